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
	aside string // what YAML took out of the value, if that may have been meant as part of it
}

const extensions = "csv|txt|tsv|wav|mp[234]|flac|og[ga]|opus|m4[ab]|aac|amr|awb|3gp|3ga|webm|mk[av]|wma|aif[fc]?|caf|au|mov|w64|wv"

var (
	// curlyQuoted is a value that a word processor has put in typographic quotes.
	curlyQuoted = regexp.MustCompile(`(^\s*|[:\-] +|[\[{,] *)(?:[“„]([^“”]*)[”“]|‘([^‘]*)’)( *(?:$|[,\]}]| #))`)
	// windowsPath is a path in double quotes, where YAML would take its backslashes for escapes.
	windowsPath = regexp.MustCompile(`"([^"'\\]*(?:\\[^"'\\]+)+\.(?i:` + extensions + `))"`)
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
	body, err := onlyDocument(file, tokens)
	if err := cmp.Or(err, checkSize(file, body), checkComments(file, tokens), checkTags(file, tokens)); err != nil {
		return nil, err
	}
	b := &builder{file: file, anchors: map[string]ast.Node{}, asides: findAsides(tokens)}
	parsed, err := parser.Parse(body, 0)
	if fault := yaml.Error(nil); errors.As(err, &fault) && fault.GetToken() != nil {
		return nil, explainSyntax(file, lines, fault.GetToken().Position.Line, fault.GetMessage())
	} else if err != nil {
		return nil, &Problem{File: file, Line: 1, Cause: err.Error()}
	}
	if len(parsed.Docs) == 0 || parsed.Docs[0].Body == nil {
		return &node{line: 1}, nil
	}
	root = b.build(parsed.Docs[0].Body, 0)
	return root, b.err
}

// straighten turns typographic quotes around a value into YAML's own, unless they are inside such quotes already.
func straighten(line string) string {
	var out strings.Builder
	quotes := 0
	for {
		m := curlyQuoted.FindStringSubmatchIndex(line)
		if m == nil {
			return out.String() + line
		}
		before, value := line[:m[3]], line[m[3]:m[8]]
		quotes += countQuotes(before)
		if quotes%2 == 0 {
			value = strconv.Quote(line[max(m[4], m[6]):max(m[5], m[7])])
		}
		quotes += countQuotes(value)
		out.WriteString(before + value)
		line = line[m[8]:]
	}
}

func countQuotes(text string) int { return strings.Count(text, `"`) - strings.Count(text, `\"`) }

// onlyDocument drops the comments and the marks around a file's one document. The parser would stop at an
// empty document, and say nothing of what follows.
func onlyDocument(file string, tokens token.Tokens) (body token.Tokens, err error) {
	ended, directiveLine := false, 0
	for _, t := range tokens {
		switch {
		case t.Type == token.DirectiveType && body == nil:
			directiveLine = t.Position.Line
		case t.Type == token.CommentType, t.Position.Line == directiveLine:
		case t.Type == token.DocumentHeaderType, t.Type == token.DocumentEndType:
			ended = body != nil
		case ended:
			return nil, &Problem{File: file, Line: t.Position.Line, Cause: "a second document begins here; remove the --- above"}
		default:
			body = append(body, t)
		}
	}
	return body, nil
}

type builder struct {
	file    string
	anchors map[string]ast.Node
	asides  map[*token.Token]string
	nodes   int
	bytes   int
	err     error
}

func (b *builder) fail(line int, format string, args ...any) {
	if b.err == nil {
		b.err = &Problem{File: b.file, Line: line, Cause: fmt.Sprintf(format, args...)}
	}
}

func (b *builder) build(from ast.Node, depth int) *node {
	n := &node{line: from.GetToken().Position.Line, aside: b.asides[from.GetToken()]}
	b.nodes++
	if b.bytes > maxExpanded {
		b.fail(n.line, "the file is larger than the limit of %d MB, counting what its aliases repeat", maxExpanded>>20)
	} else if b.nodes > maxNodes {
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
		value := b.build(v.Value, depth+1)
		value.aside = cmp.Or(n.aside, value.aside)
		return value
	case *ast.AliasNode:
		if target := b.anchors[v.Value.GetToken().Value]; target != nil {
			return b.build(target, depth+1)
		}
		b.fail(n.line, "*%s refers to nothing; put text that starts with * in double quotes", v.Value.GetToken().Value)
	case *ast.SequenceNode:
		n.kind = list
		for i := range v.Values {
			n.items = append(n.items, b.item(v, i, depth+1))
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
	b.bytes += len(n.text)
	return n
}

func (b *builder) item(of *ast.SequenceNode, i, depth int) *node {
	n, typed := b.build(of.Values[i], depth), of.Values[i].GetToken()
	switch {
	case n.kind != empty:
	case typed.Value == "Null": // a name, since nobody lists nothing so
		n.kind, n.text = scalar, typed.Value
	case i < len(of.Entries):
		n.aside = b.asides[of.Entries[i].Start]
	}
	return n
}

func (b *builder) pairs(n *node, pairs []*ast.MappingValueNode, depth int) {
	n.kind = mapping
	var inherited []*node
	seen := map[string]bool{}
	for _, pair := range pairs {
		key, value := b.build(pair.Key, depth+1), b.build(pair.Value, depth+1)
		if value.kind == empty {
			value.aside = cmp.Or(value.aside, b.asides[pair.Start])
		}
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
