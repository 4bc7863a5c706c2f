package form

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

// Limits that keep a hostile or runaway file small.
const (
	maxDepth = 32
	maxNodes = 200_000
	maxMarks = 250_000
)

type kind uint8

const (
	empty kind = iota
	scalar
	list
	mapping
)

// node is a YAML value as it was typed. Scalars stay text, so that the call sign 007 keeps its zeros.
type node struct {
	kind  kind
	line  int
	from  string // the --set option that made it, if one did
	text  string
	quote bool    // written back as text even if it looks like a number
	items []*node // of a list, or the values of a mapping
	keys  []*node
}

var (
	// curlyQuoted is a value that a word processor has put in typographic quotes.
	curlyQuoted = regexp.MustCompile(`(^\s*|[:\-] +|[\[{,] *)(?:[“„]([^“”]*)[”“]|‘([^‘]*)’)( *(?:$|[,\]}]| #))`)
	// windowsPath is a path in double quotes, where YAML would take its backslashes for escapes.
	windowsPath = regexp.MustCompile(`"([^"'\\]*(?:\\[^"'\\]+)+\.(?i:wav|mp3|flac|ogg|csv))"`)
	tabIndent   = regexp.MustCompile(`^ *\t\s*[^\s#]`)
)

func parseYAML(file, text string) (root *node, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			root, err = nil, &Problem{File: file, Line: 1, Cause: fmt.Sprintf("this cannot be read as YAML (%v)", cause)}
		}
	}()
	lines, marks := strings.Split(text, "\n"), 0
	for i, line := range lines {
		// The lexer takes 400 bytes a token, so its tokens are bounded before it runs.
		if marks += countMarks(line); marks > maxMarks {
			return nil, &Problem{File: file, Line: i + 1, Cause: fmt.Sprintf("the file has more than the limit of %d punctuation marks", maxMarks)}
		}
		if tabIndent.MatchString(line) {
			return nil, &Problem{File: file, Line: i + 1, Cause: "this line is indented with a tab; use spaces"}
		}
		lines[i] = windowsPath.ReplaceAllString(straighten(line), "'$1'")
	}
	tokens := lexer.Tokenize(strings.Join(lines, "\n"))
	if err := cmp.Or(checkSize(file, tokens), checkComments(file, tokens)); err != nil {
		return nil, err
	}
	parsed, err := parser.Parse(tokens, 0)
	if fault := yaml.Error(nil); errors.As(err, &fault) && fault.GetToken() != nil {
		return nil, explainSyntax(file, lines, fault.GetToken().Position.Line, fault.GetMessage())
	} else if err != nil {
		return nil, &Problem{File: file, Line: 1, Cause: err.Error()}
	}
	b := &builder{file: file, anchors: map[string]ast.Node{}}
	root = &node{line: 1}
	for _, document := range parsed.Docs {
		if _, directive := document.Body.(*ast.DirectiveNode); document.Body == nil || directive {
			continue
		} else if root.kind != empty {
			return nil, &Problem{File: file, Line: document.Body.GetToken().Position.Line, Cause: "a second document begins here; remove the --- above"}
		}
		root = b.build(document.Body, 0)
	}
	return root, b.err
}

// countMarks counts the characters that can begin or end a YAML token.
func countMarks(line string) (n int) {
	for _, r := range line {
		if strings.ContainsRune(`,:-?[]{}&*!|>#"'`, r) {
			n++
		}
	}
	return n
}

// straighten turns typographic quotes around a value into YAML's own, unless they are inside such quotes already.
func straighten(line string) string {
	for from := 0; ; {
		m := curlyQuoted.FindStringSubmatchIndex(line[from:])
		if m == nil {
			return line
		}
		start, end := from+m[3], from+m[8]
		inner := line[from+max(m[4], m[6]) : from+max(m[5], m[7])]
		if strings.Count(strings.ReplaceAll(line[:start], `\"`, ""), `"`)%2 == 1 {
			from = end
			continue
		}
		quoted := strconv.Quote(inner)
		line, from = line[:start]+quoted+line[end:], start+len(quoted)
	}
}

// checkSize comes before the parser, whose memory grows with the square of the depth.
func checkSize(file string, tokens token.Tokens) error {
	brackets, inLine, line := 0, 0, 0
	for i, t := range tokens {
		if t.Position.Line != line {
			line, inLine = t.Position.Line, 0
		}
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets--
		case token.SequenceEntryType, token.MappingKeyType:
			inLine++
		}
		if brackets+inLine > maxDepth {
			return &Problem{File: file, Line: line, Cause: fmt.Sprintf("nesting is deeper than the limit of %d", maxDepth)}
		} else if i > 2*maxNodes {
			return &Problem{File: file, Line: line, Cause: fmt.Sprintf("the file has more than the limit of %d values", maxNodes)}
		}
	}
	return nil
}

type builder struct {
	file    string
	anchors map[string]ast.Node
	nodes   int
	err     error
}

func (b *builder) fail(line int, format string, args ...any) {
	if b.err == nil {
		b.err = &Problem{File: b.file, Line: line, Cause: fmt.Sprintf(format, args...)}
	}
}

func (b *builder) build(from ast.Node, depth int) *node {
	n := &node{line: from.GetToken().Position.Line}
	if b.nodes++; b.nodes > maxNodes {
		b.fail(n.line, "the file has more than the limit of %d values, counting what its aliases repeat", maxNodes)
	} else if depth > maxDepth {
		b.fail(n.line, "nesting is deeper than the limit of %d, counting what aliases repeat", maxDepth)
	}
	if b.err != nil {
		return n
	}
	switch v := from.(type) {
	case *ast.NullNode, *ast.CommentGroupNode:
	case *ast.TagNode:
		return b.build(v.Value, depth+1)
	case *ast.AnchorNode:
		b.anchors[v.Name.GetToken().Value] = v.Value
		return b.build(v.Value, depth+1)
	case *ast.AliasNode:
		if target := b.anchors[v.Value.GetToken().Value]; target != nil {
			return b.build(target, depth+1)
		}
		b.fail(n.line, "*%s refers to nothing; put text that starts with * in double quotes", v.Value.GetToken().Value)
	case *ast.SequenceNode:
		n.kind = list
		for _, item := range v.Values {
			n.items = append(n.items, b.build(item, depth+1))
		}
	case *ast.MappingNode:
		b.pairs(n, v.Values, depth)
	case *ast.MappingValueNode:
		b.pairs(n, []*ast.MappingValueNode{v}, depth)
	case *ast.LiteralNode:
		n.kind, n.text = scalar, v.Value.Value
	case *ast.StringNode:
		n.kind, n.text = scalar, v.Value
	default:
		n.kind, n.text = scalar, from.GetToken().Value
	}
	return n
}

func (b *builder) pairs(n *node, pairs []*ast.MappingValueNode, depth int) {
	n.kind = mapping
	var inherited []*node
	seen := map[string]bool{}
	for _, pair := range pairs {
		key, value := b.build(pair.Key, depth+1), b.build(pair.Value, depth+1)
		switch {
		case pair.Key.IsMergeKey() && value.kind == list:
			inherited = append(inherited, value.items...)
		case pair.Key.IsMergeKey():
			inherited = append(inherited, value)
		case seen[Fold(key.text)]:
			b.fail(key.line, "%q is given twice; keep one of them", key.text)
		default:
			seen[Fold(key.text)] = true
			n.keys, n.items = append(n.keys, key), append(n.items, value)
		}
	}
	for _, parent := range inherited {
		for i, key := range parent.keys {
			if !seen[Fold(key.text)] {
				seen[Fold(key.text)] = true
				n.keys, n.items = append(n.keys, key), append(n.items, parent.items[i])
			}
		}
	}
}

// index finds a key of a mapping, or gives -1.
func (n *node) index(key string) int {
	key = Fold(key)
	for i, k := range n.keys {
		if Fold(k.text) == key {
			return i
		}
	}
	return -1
}

// child gives a mapping's value for a key, adding an empty one if there is none.
func (n *node) child(key string) *node {
	i := n.index(key)
	if i < 0 {
		i = len(n.keys)
		n.kind = mapping
		n.keys = append(n.keys, &node{kind: scalar, line: n.line, from: n.from, text: key})
		n.items = append(n.items, &node{line: n.line, from: n.from})
	}
	return n.items[i]
}
