package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"strings"
)

// replacements is the set of faults of Gremlins 0.6, with its optional ones. Gremlins itself cannot draw a sample,
// and to try every mutant here would take hours.
var replacements = map[token.Token][]token.Token{
	token.ADD: {token.SUB},
	token.SUB: {token.ADD},
	token.MUL: {token.QUO},
	token.QUO: {token.MUL},
	token.REM: {token.MUL},
	token.INC: {token.DEC},
	token.DEC: {token.INC},

	token.EQL:  {token.NEQ},
	token.NEQ:  {token.EQL},
	token.LSS:  {token.LEQ, token.GEQ},
	token.LEQ:  {token.LSS, token.GTR},
	token.GTR:  {token.GEQ, token.LEQ},
	token.GEQ:  {token.GTR, token.LSS},
	token.LAND: {token.LOR},
	token.LOR:  {token.LAND},

	token.AND:     {token.OR},
	token.OR:      {token.AND},
	token.XOR:     {token.AND},
	token.AND_NOT: {token.AND},
	token.SHL:     {token.SHR},
	token.SHR:     {token.SHL},

	token.ADD_ASSIGN:     {token.ASSIGN, token.SUB_ASSIGN},
	token.SUB_ASSIGN:     {token.ASSIGN, token.ADD_ASSIGN},
	token.MUL_ASSIGN:     {token.ASSIGN, token.QUO_ASSIGN},
	token.QUO_ASSIGN:     {token.ASSIGN, token.MUL_ASSIGN},
	token.REM_ASSIGN:     {token.ASSIGN},
	token.AND_ASSIGN:     {token.ASSIGN, token.OR_ASSIGN},
	token.OR_ASSIGN:      {token.ASSIGN, token.AND_ASSIGN},
	token.XOR_ASSIGN:     {token.ASSIGN, token.AND_ASSIGN},
	token.AND_NOT_ASSIGN: {token.ASSIGN, token.AND_ASSIGN},
	token.SHL_ASSIGN:     {token.ASSIGN, token.SHR_ASSIGN},
	token.SHR_ASSIGN:     {token.ASSIGN, token.SHL_ASSIGN},

	token.BREAK:    {token.CONTINUE},
	token.CONTINUE: {token.BREAK},
}

// mutant is a file with one token replaced.
type mutant struct {
	pkg           string // import path
	source        string // the file as it stands
	at            token.Position
	before, after token.Token
}

// mutantsOf lists every mutant of a file, whether it compiles or not.
func mutantsOf(pkg, path, source string) ([]mutant, error) {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	var mutants []mutant
	for node := range ast.Preorder(file) {
		before, at := operator(node)
		for _, after := range replacements[before] {
			mutants = append(mutants, mutant{pkg, source, positions.Position(at), before, after})
		}
	}
	return mutants, nil
}

func operator(node ast.Node) (token.Token, token.Pos) {
	switch node := node.(type) {
	case *ast.BinaryExpr:
		return node.Op, node.OpPos
	case *ast.UnaryExpr:
		if node.Op == token.SUB {
			return node.Op, node.OpPos
		}
	case *ast.AssignStmt:
		return node.Tok, node.TokPos
	case *ast.IncDecStmt:
		return node.Tok, node.TokPos
	case *ast.BranchStmt:
		return node.Tok, node.TokPos
	}
	return token.ILLEGAL, token.NoPos
}

// text is the whole file with the fault in it.
func (m mutant) text() string {
	return m.source[:m.at.Offset] + m.after.String() + m.source[m.at.Offset+len(m.before.String()):]
}

func (m mutant) String() string {
	line := strings.Split(m.source, "\n")[m.at.Line-1]
	return fmt.Sprintf("%s: %s -> %s\n\t%s", m.at, m.before, m.after, strings.TrimSpace(line))
}
