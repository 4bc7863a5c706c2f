package scripts

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
)

const (
	mapAsChoice     = "a map[bool] literal stands in for if and else"
	unrelatedHeader = "the header hides a statement that its condition does not use"
)

func TestTheSourceIsPlainGo(t *testing.T) {
	root := os.DirFS("..")
	checked := 0
	err := fs.WalkDir(root, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		hidden := path != "." && strings.HasPrefix(entry.Name(), ".")
		if entry.IsDir() && hidden {
			return fs.SkipDir
		}
		if !strings.HasSuffix(path, ".go") {
			return nil
		}
		source, err := fs.ReadFile(root, path)
		if err != nil {
			return err
		}
		found, err := obscurities(path, source)
		for _, finding := range found {
			t.Error(finding)
		}
		checked++
		return err
	})
	if err != nil || checked == 0 {
		t.Fatalf("%d files were checked: %v", checked, err)
	}
}

func TestWhatCountsAsPlainGo(t *testing.T) {
	for statement, want := range map[string]string{
		`_ = map[bool]int{true: 1}[ok]`:             mapAsChoice,
		`_ = (map[bool]int{true: 1})[ok]`:           mapAsChoice,
		`_ = map[string]int{"a": 1}[name]`:          "",
		`seen := map[bool]int{}; seen[ok]++`:        "",
		`if x = 1; ok {}`:                           unrelatedHeader,
		`if x := f(); ok { g(x) }`:                  unrelatedHeader,
		`if a, b = f(); other {}`:                   unrelatedHeader,
		`if f(); ok {}`:                             unrelatedHeader,
		`if s.stop(); s.done {}`:                    unrelatedHeader,
		`if n++; ok {}`:                             unrelatedHeader,
		`if s.a = 1; s.b {}`:                        unrelatedHeader,
		`if a = 1; s.a {}`:                          unrelatedHeader,
		`if a, b = 1, 2; a > 0 {}`:                  unrelatedHeader,
		`if ok {} else if x = 1; other {}`:          unrelatedHeader,
		`switch x = 1; kind {}`:                     unrelatedHeader,
		`switch x := f(); { case ok: g(x) }`:        unrelatedHeader,
		`switch x := f(); v.(type) { case int: }`:   unrelatedHeader,
		`if err := f(); err != nil {}`:              "",
		`if s.a, err = f(); err != nil {}`:          "",
		`if a, b := f(), g(); a < b {}`:             "",
		`if s.a = f(); s.a.ok() {}`:                 "",
		`if n++; n > 3 {}`:                          "",
		`if f(&x); x > 3 {}`:                        "",
		`switch x := f(); x {}`:                     "",
		`switch x := f(); { case ok: case x > 0: }`: "",
		`switch x := f(); y := x.(type) {}`:         "",
	} {
		found, err := obscurities("a.go", []byte("package a; func _() { "+statement+" }"))
		if want != "" {
			want = "a.go:1: " + want
		}
		if got := strings.Join(found, "\n"); err != nil || got != want {
			t.Errorf("%s gives %q, %v; want %q", statement, got, err, want)
		}
	}
}

// obscurities lists the places in a file that a reader would have to stop and work out.
func obscurities(path string, source []byte) (found []string, err error) {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	for node := range ast.Preorder(file) {
		line := positions.Position(node.Pos()).Line
		if indexesBoolMapLiteral(node) {
			found = append(found, fmt.Sprintf("%s:%d: %s", path, line, mapAsChoice))
		}
		if init, conditions := header(node); init != nil && !feeds(init, conditions) {
			found = append(found, fmt.Sprintf("%s:%d: %s", path, line, unrelatedHeader))
		}
	}
	return found, nil
}

func indexesBoolMapLiteral(node ast.Node) bool {
	index, ok := node.(*ast.IndexExpr)
	if !ok {
		return false
	}
	literal, ok := ast.Unparen(index.X).(*ast.CompositeLit)
	return ok && strings.HasPrefix(types.ExprString(literal.Type), "map[bool]")
}

// header gives the init statement of an if or a switch, and whatever chooses the branch.
func header(node ast.Node) (init ast.Stmt, conditions []ast.Node) {
	switch node := node.(type) {
	case *ast.IfStmt:
		return node.Init, []ast.Node{node.Cond}
	case *ast.TypeSwitchStmt:
		return node.Init, []ast.Node{node.Assign}
	case *ast.SwitchStmt:
		if node.Tag != nil {
			conditions = append(conditions, node.Tag)
		}
		for _, clause := range node.Body.List {
			for _, condition := range clause.(*ast.CaseClause).List {
				conditions = append(conditions, condition)
			}
		}
		return node.Init, conditions
	}
	return nil, nil
}

// feeds reports whether the conditions use what the statement sets. Of one call's results, one is enough.
func feeds(init ast.Stmt, conditions []ast.Node) bool {
	used := func(target ast.Expr) bool {
		return slices.ContainsFunc(conditions, func(condition ast.Node) bool { return mentions(condition, target) })
	}
	switch init := init.(type) {
	case *ast.IncDecStmt:
		return used(init.X)
	case *ast.AssignStmt:
		if len(init.Rhs) == 1 {
			return slices.ContainsFunc(init.Lhs, used)
		}
		return !slices.ContainsFunc(init.Lhs, func(target ast.Expr) bool { return !used(target) })
	case *ast.ExprStmt:
		call, ok := init.X.(*ast.CallExpr)
		return ok && slices.ContainsFunc(call.Args, func(argument ast.Expr) bool {
			address, ok := argument.(*ast.UnaryExpr)
			return ok && address.Op == token.AND && used(address.X)
		})
	}
	return false
}

func mentions(condition ast.Node, target ast.Expr) (found bool) {
	ast.Inspect(condition, func(node ast.Node) bool {
		if expression, ok := node.(ast.Expr); ok && types.ExprString(expression) == types.ExprString(target) {
			found = true
		}
		if selector, ok := node.(*ast.SelectorExpr); ok {
			found = found || mentions(selector.X, target) // a field is not the variable of the same name
			return false
		}
		return !found
	})
	return found
}
