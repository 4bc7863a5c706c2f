package form

import (
	"fmt"
	"strings"

	"github.com/goccy/go-yaml/token"
)

// Limits that keep a hostile or runaway file small, and quick to refuse.
const (
	maxDepth    = 32
	maxNodes    = 200_000
	maxMarks    = 250_000
	maxKeys     = 1000 // of one mapping
	maxKeyBytes = 1000
	maxExpanded = 16 * MaxText
)

// countMarks counts the characters that can begin or end a YAML token.
func countMarks(line string) (n int) {
	for _, r := range line {
		if strings.ContainsRune(`,:-?[]{}&*!|>#"'`, r) {
			n++
		}
	}
	return n
}

// level is a mapping or a list that is open at some token.
type level struct {
	column  int // of its keys, or 0 if it is in brackets
	braces  bool
	entries int
}

// nesting follows a file's levels from token to token.
type nesting []level

func (n nesting) inBrackets() bool { return len(n) > 0 && n[len(n)-1].column == 0 }

// follow gives the levels that are open after a token.
func (n nesting) follow(t *token.Token) nesting {
	switch t.Type {
	case token.SequenceStartType, token.MappingStartType:
		return append(n, level{braces: t.Type == token.MappingStartType})
	case token.SequenceEndType, token.MappingEndType:
		if n.inBrackets() {
			return n[:len(n)-1]
		}
	case token.CollectEntryType:
		if n.inBrackets() && n[len(n)-1].braces {
			n[len(n)-1].entries++
		}
	case token.SequenceEntryType:
		return n.enter(t.Position.Column, 0)
	case token.MappingKeyType:
		return n.enter(t.Position.Column, 1)
	case token.MappingValueType:
		return n.enter(keyStart(t).Position.Column, 1)
	}
	return n
}

// enter counts an entry that begins in a column, which closes the levels further in.
func (n nesting) enter(column, keys int) nesting {
	if n.inBrackets() {
		return n
	}
	for len(n) > 0 && n[len(n)-1].column > column {
		n = n[:len(n)-1]
	}
	if len(n) == 0 || n[len(n)-1].column < column {
		n = append(n, level{column: max(1, column)})
	}
	n[len(n)-1].entries += keys
	return n
}

// keyStart is the first token of the key before a colon.
func keyStart(colon *token.Token) *token.Token {
	first := colon
	for range 4 { // a tag, an anchor's mark and name, and the key
		before := first.Prev
		if before == nil || before.Position.Line != colon.Position.Line || before.Indicator == token.BlockStructureIndicator {
			break
		}
		first = before
	}
	return first
}

// checkSize comes before the parser, whose work grows with the square of the depth and of a mapping's keys.
func checkSize(file string, tokens token.Tokens) error {
	var open nesting
	for i, t := range tokens {
		open = open.follow(t)
		var cause string
		switch {
		case len(open) > maxDepth:
			cause = fmt.Sprintf("nesting is deeper than the limit of %d", maxDepth)
		case len(open) > 0 && open[len(open)-1].entries > maxKeys:
			cause = fmt.Sprintf("there are more than the limit of %d keys in one place", maxKeys)
		case t.Type == token.MappingValueType && t.Prev != nil && len(t.Prev.Value) > maxKeyBytes:
			cause = "this is too long for a key; put text that has a colon in double quotes"
		case i > 2*maxNodes:
			cause = fmt.Sprintf("the file has more than the limit of %d values", maxNodes)
		default:
			continue
		}
		return &Problem{File: file, Line: t.Position.Line, Cause: cause}
	}
	return nil
}
