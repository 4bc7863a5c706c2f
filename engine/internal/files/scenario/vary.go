package scenario

import (
	"hash/crc32"
	"slices"
	"strings"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/setup"
)

// variable is a name under vary.
type variable struct {
	values []wordings
	drawn  int
}

// wordings are the ways to say one value. Lines use the first, and expect takes any.
type wordings []string

// pick chooses among n by the seed, so that the next seed always picks another.
func (r *reader) pick(n int, what string) int {
	return int((r.Seed + uint64(crc32.ChecksumIEEE([]byte(what)))) % uint64(n))
}

func (r *reader) readVariables(v form.Value) {
	r.variables = map[string]*variable{}
	for _, name := range v.Keys() {
		values := v.Key(name).Items(1000)
		switch {
		case len(values) == 0:
			v.Key(name).Fail("%s needs some values, such as [first, second]", name)
		case values[0].Mapping():
			r.readRows(values, r.pick(len(values), name))
		default:
			r.define(name, values, r.pick(len(values), name))
		}
	}
}

// readRows reads names that are drawn as one, such as a street and its hydrant.
func (r *reader) readRows(rows []form.Value, drawn int) {
	for _, name := range rows[0].Keys() {
		var column []form.Value
		for _, row := range rows {
			if !row.Mapping() || !row.Has(name) {
				row.Fail("every row of this list needs %s, as the first has", name)
			}
			row.Keys() // which are the writer's own in every row
			column = append(column, row.Key(name))
		}
		r.define(name, column, drawn)
	}
}

func (r *reader) define(name string, values []form.Value, drawn int) {
	defined := &variable{drawn: drawn}
	for _, value := range values {
		var ways wordings
		for _, way := range oneOrList(value) {
			ways = append(ways, way.Text("", maxLine))
		}
		if ways == nil {
			value.Fail("this value of %s is an empty list", name)
			ways = wordings{""}
		}
		defined.values = append(defined.values, ways)
	}
	if r.variables[form.Fold(name)] != nil {
		values[0].Fail("vary has the name %s twice", name)
	}
	r.variables[form.Fold(name)] = defined
}

func oneOrList(v form.Value) []form.Value {
	if v.List() {
		return v.Items(1000)
	}
	return []form.Value{v}
}

// variable gives the one that a placeholder names, or nil.
func (r *reader) variable(placeholder string) *variable {
	return r.variables[form.Fold(strings.Trim(placeholder, "{}"))]
}

// fill puts the drawn values into a text. Any other placeholder is left to unknown.
func (r *reader) fill(text string, unknown func(placeholder string) string) string {
	return setup.Placeholder.ReplaceAllStringFunc(text, func(name string) string {
		if v := r.variable(name); v != nil {
			return v.values[v.drawn][0]
		}
		return unknown(name)
	})
}

// varied reads a text, or one of a list of them, and fills in its {variables}. It keeps the marks for later.
func (r *reader) varied(v form.Value, marks ...string) (chosen string) {
	choices := oneOrList(v)
	for i, choice := range choices {
		text := r.fill(choice.Text("", maxLine), func(name string) string {
			if !slices.Contains(marks, form.Fold(name)) {
				choice.Fail("%s is not one of the names under vary", name)
			}
			return form.Fold(name)
		})
		if len([]rune(text)) > 2*maxLine {
			choice.Fail("with its variables filled in this is longer than the limit of %d characters", 2*maxLine)
		}
		if i == r.pick(len(choices), choices[0].Text("", maxLine)) {
			chosen = text
		}
	}
	return chosen
}

// maxWordings bounds the ways in which one phrase's variables are filled in.
const maxWordings = 200

// wordingsOf gives a phrase in every wording of its drawn values. If changed is not nil, that variable has another value.
func (r *reader) wordingsOf(phrase string, changed *variable, value int) []string {
	all := []string{phrase}
	for _, name := range setup.Placeholder.FindAllString(phrase, -1) {
		v := r.variable(name)
		if v == nil {
			continue
		}
		ways := v.values[v.drawn]
		if v == changed {
			ways = v.values[value]
		}
		var filled []string
		for _, text := range all {
			for _, way := range ways {
				filled = append(filled, strings.Replace(text, name, way, 1))
			}
		}
		all = filled[:min(len(filled), maxWordings)]
	}
	return all
}

// rivalsOf gives a phrase with each other value that one of its variables could have had.
func (r *reader) rivalsOf(phrase string) (rivals []string) {
	for _, name := range setup.Placeholder.FindAllString(phrase, -1) {
		v := r.variable(name)
		for value := 0; v != nil && value < len(v.values) && len(rivals) < maxWordings; value++ {
			if value != v.drawn {
				rivals = append(rivals, r.wordingsOf(phrase, v, value)...)
			}
		}
	}
	return rivals
}
