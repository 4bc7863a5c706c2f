package form

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// YAML writes the document back as it was understood: keys and choices in their usual spelling, aliases
// expanded, overrides applied and defaults filled in.
func (d *Document) YAML() []byte {
	var out strings.Builder
	d.root.block(&out, "", "")
	return []byte(out.String())
}

// YAML is a value as it was typed, on one line, for a reader that hands it on.
func (v Value) YAML() string {
	v.node.keepText()
	return v.node.flow()
}

func (n *node) keepText() {
	n.quote = true
	for _, child := range slices.Concat(n.keys, n.items) {
		child.keepText()
	}
}

const lineWidth = 110

// block writes a mapping or list, one entry a line. The first line opens with lead in place of indent.
func (n *node) block(out *strings.Builder, indent, lead string) {
	for i, item := range n.items {
		if item.blank() {
			continue
		}
		head := lead + "- "
		if n.kind == mapping {
			head = lead + n.keys[i].flow() + ": "
		}
		lead = indent
		switch line := item.flow(); {
		case item.kind == scalar || len(head)+len(line) <= lineWidth:
			out.WriteString(head + line + "\n")
		case n.kind == list:
			item.block(out, indent+"  ", head)
		default:
			out.WriteString(strings.TrimRight(head, " ") + "\n")
			item.block(out, indent+"  ", indent+"  ")
		}
	}
}

func (n *node) blank() bool {
	return n.kind != scalar && !slices.ContainsFunc(n.items, func(item *node) bool { return !item.blank() })
}

var (
	bare     = regexp.MustCompile(`^\pL[\pL\pN _./-]*$`)
	reserved = regexp.MustCompile(`^(?i:null|true|false|yes|no|on|off|y|n)$| $`)
)

func (n *node) flow() string {
	if n.kind == scalar {
		if n.quote && (!bare.MatchString(n.text) || reserved.MatchString(n.text)) {
			return strconv.Quote(n.text)
		}
		return n.text
	}
	var parts []string
	for i, item := range n.items {
		if item.blank() {
			continue
		} else if n.kind == mapping {
			parts = append(parts, n.keys[i].flow()+": "+item.flow())
		} else {
			parts = append(parts, item.flow())
		}
	}
	if n.kind == mapping {
		return "{" + strings.Join(parts, ", ") + "}"
	}
	return "[" + strings.Join(parts, ", ") + "]"
}
