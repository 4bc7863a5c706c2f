package main

import (
	"bytes"
	"cmp"
	"fmt"
	"go/constant"
	"go/format"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/txtar"
)

// describe gives a surface: for each package that others can import, a Go file of its exported declarations.
//
// A type of an internal package that those declarations reach is declared in the same file, as package_Name.
// Thus it may move or be renamed, while its fields and methods are held to the promise.
func describe(all []*types.Package) (*txtar.Archive, error) {
	surface := &txtar.Archive{}
	slices.SortFunc(all, func(a, b *types.Package) int { return cmp.Compare(a.Path(), b.Path()) })
	for _, pkg := range all {
		if pkg.Name() == "main" || isInternal(pkg) {
			continue
		}
		source, err := describePackage(pkg)
		if err != nil {
			return nil, fmt.Errorf("describing %s: %w", pkg.Path(), err)
		}
		surface.Files = append(surface.Files, txtar.File{Name: pkg.Path(), Data: source})
	}
	return surface, nil
}

func isInternal(pkg *types.Package) bool {
	return slices.Contains(strings.Split(pkg.Path(), "/"), "internal")
}

// describer writes the declarations of one package.
type describer struct {
	pkg     *types.Package
	body    bytes.Buffer
	seen    map[string]*types.Package // by path
	imports map[string]bool
	reached map[types.Object]bool
	pending []types.Object // reached, and yet to be declared
}

func describePackage(pkg *types.Package) ([]byte, error) {
	d := &describer{pkg: pkg, seen: map[string]*types.Package{}, imports: map[string]bool{}, reached: map[types.Object]bool{}}
	for _, name := range pkg.Scope().Names() {
		if object := pkg.Scope().Lookup(name); object.Exported() {
			d.reach(object)
		}
	}
	for len(d.pending) > 0 {
		next := d.pending[0]
		d.pending = d.pending[1:]
		d.declare(next)
	}
	var file bytes.Buffer
	fmt.Fprintf(&file, "package %s\n", pkg.Name())
	for _, path := range slices.Sorted(maps.Keys(d.imports)) {
		fmt.Fprintf(&file, "import %q\n", path)
	}
	file.Write(d.body.Bytes())
	return format.Source(file.Bytes())
}

func (d *describer) reach(object types.Object) {
	if !d.reached[object] {
		d.reached[object] = true
		d.pending = append(d.pending, object)
	}
}

func (d *describer) line(format string, args ...any) { fmt.Fprintf(&d.body, format+"\n", args...) }

func (d *describer) declare(object types.Object) {
	switch object := object.(type) {
	case *types.Const:
		d.declareConstant(object)
	case *types.Var:
		d.line("var %s %s", object.Name(), d.spell(object.Type()))
	case *types.Func:
		if object.Signature().TypeParams().Len() > 0 { // go/types insists on a body for these
			d.line("func %s {}", d.signature(object))
		} else {
			d.line("func %s", d.signature(object))
		}
	case *types.TypeName:
		d.declareType(object)
	}
}

func (d *describer) declareConstant(c *types.Const) {
	value := c.Val().ExactString()
	if c.Type() == types.Typ[types.UntypedRune] {
		code, _ := constant.Int64Val(c.Val())
		value = strconv.QuoteRune(rune(code))
	} else if c.Val().Kind() == constant.Float {
		value = "1.0 * " + value // it is a whole number or a fraction, which would otherwise be an integer
	}
	if basic, ok := c.Type().(*types.Basic); ok && basic.Info()&types.IsUntyped != 0 {
		d.line("const %s = %s", c.Name(), value)
		return
	}
	d.line("const %s %s = %s", c.Name(), d.spell(c.Type()), value)
}

func (d *describer) declareType(object *types.TypeName) {
	name := d.name(object)
	switch t := object.Type().(type) {
	case *types.Alias:
		d.line("type %s%s = %s", name, d.typeParameters(t.TypeParams()), d.spell(t.Rhs()))
	case *types.Named:
		d.line("type %s%s %s", name, d.typeParameters(t.TypeParams()), d.definition(t.Underlying()))
		methods := slices.SortedFunc(t.Methods(), func(a, b *types.Func) int { return cmp.Compare(a.Name(), b.Name()) })
		for _, method := range methods {
			if method.Exported() || sealsAnInterface(method) {
				d.line("func (%s) %s", d.spell(method.Signature().Recv().Type()), d.signature(method))
			}
		}
	}
}

// sealsAnInterface reports whether an unexported method is one that an interface of its package asks for.
func sealsAnInterface(method *types.Func) bool {
	scope := method.Pkg().Scope()
	return slices.ContainsFunc(scope.Names(), func(name string) bool {
		t := scope.Lookup(name).Type()
		wanted, _, _ := types.LookupFieldOrMethod(t, false, method.Pkg(), method.Name())
		return types.IsInterface(t) && wanted != nil
	})
}

func (d *describer) typeParameters(list *types.TypeParamList) string {
	if list.Len() == 0 {
		return ""
	}
	var parameters []string
	for p := range list.TypeParams() {
		parameters = append(parameters, p.Obj().Name()+" "+d.spell(p.Constraint()))
	}
	return "[" + strings.Join(parameters, ", ") + "]"
}

func (d *describer) signature(f *types.Func) string {
	return f.Name() + strings.TrimPrefix(d.spell(f.Signature()), "func")
}

// definition spells the right-hand side of a type's declaration, with a line for each field or method.
func (d *describer) definition(t types.Type) string {
	switch t := t.(type) {
	case *types.Struct:
		return "struct {\n" + strings.Join(d.fields(t), "\n") + "\n}"
	case *types.Interface:
		if t.IsMethodSet() {
			var methods []string
			for method := range t.Methods() {
				methods = append(methods, d.signature(method))
			}
			return "interface {\n" + strings.Join(methods, "\n") + "\n}"
		}
	}
	return d.spell(t)
}

func (d *describer) fields(t *types.Struct) (lines []string) {
	for field := range t.Fields() {
		if !field.Embedded() && !field.Exported() {
			continue
		}
		spelled := d.spell(field.Type())
		if field.Embedded() {
			lines = append(lines, spelled)
		}
		renamed := strings.HasSuffix(spelled, "_"+field.Name())
		if !field.Embedded() || renamed {
			lines = append(lines, field.Name()+" "+spelled)
		}
	}
	if !types.Comparable(t) { // which may be the doing of a field that is left out
		lines = append(lines, "_ func()")
	}
	return lines
}

// markedName is how spell has go/types write a declared type, which it can do only by the type's package.
var markedName = regexp.MustCompile("\x00([^\x00]+)\x00\\.([\\pL\\pN_]+)")

// spell writes a type as this file knows it.
func (d *describer) spell(t types.Type) string {
	marked := types.TypeString(t, func(pkg *types.Package) string {
		d.seen[pkg.Path()] = pkg
		return "\x00" + pkg.Path() + "\x00"
	})
	return markedName.ReplaceAllStringFunc(marked, func(match string) string {
		parts := markedName.FindStringSubmatch(match)
		return d.name(d.seen[parts[1]].Scope().Lookup(parts[2]))
	})
}

// name gives a type's name in this file, and sees to it that the type is imported or declared.
func (d *describer) name(object types.Object) string {
	home := object.Pkg()
	local := home.Path() == d.pkg.Path()
	if !local && !isInternal(home) {
		d.imports[home.Path()] = true
		return home.Name() + "." + object.Name()
	}
	d.reach(object)
	if local {
		return object.Name()
	}
	return home.Name() + "_" + object.Name()
}
