package form

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

// Document is a YAML file being read. Its Values note faults and carry on with defaults, so that one pass
// finds them all; Err then reports them.
type Document struct {
	file     string
	root     *node
	problems []*Problem
	warnings []string
	asked    map[*node][]string // for each mapping, the keys that the reader knows
	order    []*node

	// Shape, if set before Root is called, learns what the reader accepts.
	Shape *Shape
}

// Parse reads a YAML file's bytes.
func Parse(file string, data []byte) (*Document, error) {
	text, err := decode(file, data, MaxText)
	if err != nil {
		return nil, err
	}
	root, err := parseYAML(file, text)
	if err != nil {
		return nil, err
	}
	return &Document{file: file, root: root, asked: map[*node][]string{}}, nil
}

// Root is the whole document.
func (d *Document) Root() Value { return Value{d, d.root, "the file", d.Shape} }

// mostProblems is how many faults are reported at once.
const mostProblems = 10

// Err reports the faults. Keys that nobody asked for come first: a misspelt key often causes the rest.
func (d *Document) Err() error {
	var all []*Problem
	for _, n := range d.order {
		for _, key := range n.keys {
			if !slices.Contains(d.asked[n], key.text) {
				hint := Suggest(key.text, d.asked[n])
				if value := n.items[n.index(key.text)]; value.kind == empty && strings.Contains(hint, "choices") {
					hint = "; if it is part of the value before it, put that value in double quotes"
				}
				all = append(all, d.problem(key, fmt.Sprintf("unknown key %q%s", key.text, hint)))
			}
			if len(all) > mostProblems {
				return d.report(all)
			}
		}
	}
	return d.report(all)
}

// Warnings lists the places where the file may not say what its writer meant.
func (d *Document) Warnings() []string { return d.warnings }

// Faults reports the faults noted so far, for a reader that gives up early.
func (d *Document) Faults() error { return d.report(nil) }

func (d *Document) report(first []*Problem) error {
	slices.SortStableFunc(d.problems, func(a, b *Problem) int { return cmp.Compare(a.Line, b.Line) })
	var errs []error
	for _, p := range append(first, d.problems...) {
		if len(errs) < mostProblems {
			errs = append(errs, p)
		}
	}
	return errors.Join(errs...)
}

func (d *Document) problem(at *node, cause string) *Problem {
	if at.from != "" {
		return &Problem{File: at.from, Cause: cause}
	}
	return &Problem{File: d.file, Line: at.line, Cause: cause}
}

// Value is a place in a Document, whether or not the file fills it.
type Value struct {
	doc   *Document
	node  *node
	name  string
	shape *Shape
}

// Given reports whether the file, or a default read earlier, fills this place.
func (v Value) Given() bool { return v.node.kind != empty }

// Has reports whether a mapping fills a key, without making it a known one.
func (v Value) Has(key string) bool {
	i := v.node.index(key)
	return i >= 0 && v.node.items[i].kind != empty
}

// Asked reports whether the reader has asked a mapping for a key.
func (v Value) Asked(key string) bool { return slices.Contains(v.doc.asked[v.node], key) }

// Mapping reports whether the file has keys and values here.
func (v Value) Mapping() bool { return v.node.kind == mapping }

// Line is where the file has this value.
func (v Value) Line() int { return v.node.line }

// List reports whether the file has a list here.
func (v Value) List() bool { return v.node.kind == list }

// Keys lists the keys of a mapping whose keys are the writer's own.
func (v Value) Keys() (keys []string) {
	v.shape.note(anyKeys)
	if v.Single() || v.List() {
		v.Fail("%s needs names and values, such as \"name: value\"", v.name)
	} else if len(v.node.keys) > maxKeys { // which merged mappings can have
		v.Fail("%s has more than the limit of %d names", v.name, maxKeys)
		return nil
	}
	for _, key := range v.node.keys {
		key.quote, keys = true, append(keys, key.text)
	}
	return keys
}

// Single reports whether the file has a single value here.
func (v Value) Single() bool { return v.node.kind == scalar }

// Fail notes a fault here.
func (v Value) Fail(format string, args ...any) {
	v.doc.problems = append(v.doc.problems, v.doc.problem(v.node, fmt.Sprintf(format, args...)))
}

// Warn notes a doubt here.
func (v Value) Warn(format string, args ...any) {
	if len(v.doc.warnings) < mostProblems {
		v.doc.warnings = append(v.doc.warnings, v.doc.problem(v.node, fmt.Sprintf(format, args...)).Error())
	}
}

// Key goes into a mapping.
func (v Value) Key(key string) Value {
	n := v.node
	if n.kind == scalar || n.kind == list {
		v.Fail("%s needs keys and values, such as \"%s: …\"", v.name, key)
		*n = node{line: n.line, from: n.from}
	}
	if v.doc.asked[n] == nil {
		v.doc.order = append(v.doc.order, n)
	}
	if !slices.Contains(v.doc.asked[n], key) {
		v.doc.asked[n] = append(v.doc.asked[n], key)
	}
	child := n.child(key)
	n.keys[n.index(key)].text = key
	return Value{v.doc, child, key, v.shape.key(key)}
}

// Short lets a single value stand for a mapping that has only that key.
func (v Value) Short(key string) Value {
	v.shape.shortFor(key)
	v.node.expand(key)
	return v
}

// Items gives the items of a list of at most so many. A lone item counts as a list of one.
func (v Value) Items(most int) []Value {
	n, shape := v.node, v.shape.items()
	if n.kind == scalar || n.kind == mapping {
		lone := *n
		*n = node{kind: list, line: n.line, from: n.from, items: []*node{&lone}}
	}
	if len(n.items) > most {
		v.Fail("%s has %d items; the limit is %d", v.name, len(n.items), most)
		return nil
	}
	items := make([]Value, len(n.items))
	for i, item := range n.items {
		items[i] = Value{v.doc, item, "an item of " + v.name, shape}
	}
	return items
}

// Default fills an empty place with YAML text.
func (v Value) Default(yaml string) Value {
	if !v.Given() {
		if value, err := parseYAML("", yaml); err == nil {
			value.line = v.node.line
			*v.node = *value
		}
	}
	return v
}

// Rewrite replaces the text that YAML will write here.
func (v Value) Rewrite(text string) { v.store(text, true) }

func (v Value) store(text string, quote bool) {
	*v.node = node{kind: scalar, line: v.node.line, from: v.node.from, text: text, quote: quote}
}

func (v Value) scalar() (string, bool) {
	if v.node.kind == list || v.node.kind == mapping {
		v.Fail("%s needs a single value; put text that has a colon, comma or bracket in double quotes", v.name)
	}
	return strings.TrimSpace(v.node.text), v.node.kind == scalar
}

// Text reads one line of at most so many characters. An empty default stays unwritten.
func (v Value) Text(otherwise string, most int) string {
	v.shape.note(anyText)
	return v.text(otherwise, most, " ")
}

// Paragraphs reads text that keeps its line breaks.
func (v Value) Paragraphs(most int) string {
	v.shape.note(anyText)
	return v.text("", most, "\n")
}

// Path reads the name of a file, with its spaces and accents as they were typed.
func (v Value) Path(most int) string {
	typed := strings.TrimSpace(v.node.text)
	v.Text("", most)
	return typed
}

func (v Value) text(otherwise string, most int, lineBreak string) string {
	v.checkAside()
	text, ok := v.scalar()
	if !ok {
		text = otherwise
	}
	var lines []string
	for line := range strings.Lines(text) {
		if line = strings.Join(strings.Fields(line), " "); line != "" || lineBreak != " " {
			lines = append(lines, line)
		}
	}
	text = norm.NFC.String(strings.Join(lines, lineBreak))
	switch words := strings.Join(lines, " "); {
	case Plain(words) != words:
		v.Fail("%s holds a control character; remove it", v.name)
	case len([]rune(text)) > most:
		v.Fail("%s is longer than the limit of %d characters", v.name, most)
	case ok || text != "":
		v.Rewrite(text)
	}
	return text
}

// Choice reads one of the choices, however it is capitalised or spaced.
func (v Value) Choice(otherwise string, choices ...string) string {
	v.shape.allow(choices)
	text, ok := v.scalar()
	if !ok {
		return v.text(otherwise, math.MaxInt, " ")
	}
	for _, choice := range choices {
		if Fold(choice) == Fold(text) {
			v.Rewrite(choice)
			return choice
		}
	}
	v.Fail("%s cannot be %q%s", v.name, text, Suggest(text, choices))
	return otherwise
}

// read parses a single value, checks it and writes it back in its usual form.
func read[T any](v Value, otherwise T, parse func(string) (T, error), format func(T) string) T {
	value := otherwise
	if text, ok := v.scalar(); ok {
		parsed, err := parse(text)
		if err != nil {
			v.Fail("%s: %v", v.name, err)
			return otherwise
		}
		value = parsed
	}
	v.store(format(value), false)
	return value
}

func within[T cmp.Ordered](parse func(string) (T, error), format func(T) string, least, most T) func(string) (T, error) {
	return func(text string) (T, error) {
		value, err := parse(text)
		if err == nil && (cmp.Less(value, least) || value > most) {
			err = fmt.Errorf("%s is out of range; it must be from %s to %s", text, format(least), format(most))
		}
		return value, err
	}
}

// Bool reads true or false, yes or no, on or off.
func (v Value) Bool(otherwise bool) bool {
	v.shape.note(yesOrNo)
	return read(v, otherwise, ParseBool, strconv.FormatBool)
}

// Optional is Bool for a rare option, whose default is not worth writing out.
func (v Value) Optional(otherwise bool) bool {
	v.shape.note(yesOrNo)
	if !v.Given() {
		return otherwise
	}
	return v.Bool(otherwise)
}

// Int reads a whole number.
func (v Value) Int(otherwise, least, most int) int {
	v.shape.note(wholeNumber)
	return read(v, otherwise, within(parseInt, strconv.Itoa, least, most), strconv.Itoa)
}

// Number reads a number, with a decimal point or comma, or a percentage.
func (v Value) Number(otherwise, least, most float64) float64 {
	v.shape.note(anyNumber)
	format := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	return read(v, otherwise, within(parseNumber, format, least, most), format)
}

// Duration reads a length of time.
func (v Value) Duration(otherwise, least, most time.Duration) time.Duration {
	v.shape.note(lengthOfTime)
	return read(v, otherwise, within(ParseDuration, FormatDuration, least, most), FormatDuration)
}

// Version reads a format's version, and refuses one that is newer than this program.
func (v Value) Version(newest int) int {
	version := v.Int(newest, 1, math.MaxInt32)
	if version > newest {
		v.Fail("this file is version %d, and this ptt-tui reads up to version %d; use a newer ptt-tui", version, newest)
	}
	return version
}
