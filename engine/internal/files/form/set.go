package form

import (
	"fmt"
	"strconv"
	"strings"
)

// Set overrides a key, given as "network.sidelink.period=80ms". An item of a list is picked by its index
// from 0, by its name, or with * for all.
func (d *Document) Set(assignment string) error {
	origin := "--set " + assignment
	// A flag that stands for a key passes itself as "--flag key=value", to be named in messages.
	if flag, rest, ok := strings.Cut(assignment, " "); ok && strings.HasPrefix(flag, "--") {
		origin, assignment = flag, rest
	}
	path, text, ok := strings.Cut(assignment, "=")
	if !ok || strings.TrimSpace(path) == "" || strings.TrimSpace(text) == "" {
		return &Problem{File: origin, Cause: "write it as key=value, such as network.core_round_trip=100ms"}
	}
	steps := strings.Split(strings.NewReplacer("[", ".", "]", "").Replace(strings.TrimSpace(path)), ".")
	return d.root.set(steps, origin, func() (*node, error) {
		value, err := parseYAML(origin, text)
		if err == nil {
			value.claim(origin)
		}
		return value, err
	})
}

func (n *node) claim(origin string) {
	n.from = origin
	for _, child := range append(n.keys[:len(n.keys):len(n.keys)], n.items...) {
		child.claim(origin)
	}
}

func (n *node) set(steps []string, origin string, value func() (*node, error)) error {
	if len(steps) == 0 {
		v, err := value()
		if err == nil {
			*n = *v
		}
		return err
	}
	if n.kind == scalar {
		return &Problem{File: origin, Cause: fmt.Sprintf("%q is a single value, and has no %q", n.text, steps[0])}
	}
	if n.kind != list {
		known := len(n.keys)
		child := n.child(steps[0])
		if len(n.keys) > known {
			n.keys[known].from, child.from = origin, origin
		}
		return child.set(steps[1:], origin, value)
	}
	choices, found := []string{"*"}, false
	for i, item := range n.items {
		name := item.text
		if at := item.index("name"); at >= 0 {
			name = item.items[at].text
		}
		choices = append(choices, strings.TrimSuffix(strconv.Itoa(i)+" or "+name, " or "))
		if steps[0] != "*" && steps[0] != strconv.Itoa(i) && (name == "" || Fold(steps[0]) != Fold(name)) {
			continue
		}
		found = true
		if len(steps) > 1 {
			item.expand("name")
		}
		if err := item.set(steps[1:], origin, value); err != nil {
			return err
		}
	}
	if !found {
		return &Problem{File: origin, Cause: fmt.Sprintf("the list has no item %q; the choices are %s", steps[0], strings.Join(choices, ", "))}
	}
	return nil
}

// expand turns a single value into a mapping that holds it under key.
func (n *node) expand(key string) {
	if n.kind == scalar {
		value := *n
		*n = node{line: n.line, from: n.from}
		*n.child(key) = value
	}
}

// SplitList splits "a,b,c" at the commas that are outside brackets and quotes.
func SplitList(text string) []string {
	var parts []string
	depth, quoted, start := 0, false, 0
	for i, r := range text {
		switch {
		case r == '"':
			quoted = !quoted
		case quoted:
		case r == '[' || r == '{':
			depth++
		case r == ']' || r == '}':
			depth--
		case r == ',' && depth == 0:
			parts, start = append(parts, strings.TrimSpace(text[start:i])), i+1
		}
	}
	return append(parts, strings.TrimSpace(text[start:]))
}
