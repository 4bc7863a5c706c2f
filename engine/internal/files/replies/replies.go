// Package replies reads the rules by which the crew answer in free practice.
package replies

import (
	_ "embed"
	"slices"
	"strings"
	"time"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/setup"
)

// Version is the newest format.
const Version = 1

const (
	maxItems = 500
	maxLine  = 1000
)

// Standard is the file that ships with the program.
//
//go:embed standard.yaml
var Standard string

// Is reports whether a file is meant as replies, and not as a scenario.
func Is(data []byte) bool {
	doc, err := form.Parse("", data)
	return err == nil && doc.Root().Has("rules") && !doc.Root().Has("groups")
}

type reader struct {
	*setup.Replies
	ids   []string
	after []form.Value
}

// Parse checks a file. It also gives its doubts about it.
func Parse(file string, data []byte) (replies *setup.Replies, warnings []string, err error) {
	doc, err := form.Parse(file, data)
	if err != nil {
		return nil, nil, err
	}
	root := doc.Root()
	if root.Key("version").Version(Version) > Version {
		return nil, nil, doc.Faults()
	}
	r := &reader{Replies: &setup.Replies{Lists: map[string][]string{}}}
	r.read(root)
	if err := doc.Err(); err != nil {
		return nil, nil, err
	}
	return r.Replies, doc.Warnings(), nil
}

func (r *reader) read(root form.Value) {
	r.Dispatch = phrases(root.Key("dispatch"))
	lists := root.Key("lists")
	for _, name := range lists.Keys() {
		values := phrases(lists.Key(name))
		if values == nil {
			lists.Key(name).Fail("%s needs some words, such as [ambulance, engine]", name)
		}
		r.Lists[mark(name)] = values
	}
	for _, item := range root.Key("rules").Items(maxItems) {
		r.Rules = append(r.Rules, r.readRule(item))
	}
	if r.Rules == nil {
		root.Key("rules").Fail(`rules needs at least one, such as {hear: radio check, say: "{operator}, {me}. Loud and clear."}`)
	}
	for _, item := range root.Key("calls").Items(maxItems) {
		by := setup.Party(item.Key("by").Choice(string(setup.Dispatch), string(setup.Dispatch), string(setup.Unit)))
		r.Calls = append(r.Calls, setup.Rule{ID: r.readID(item), By: by, Say: r.line(item.Key("say"), false)})
	}
	r.Quiet = root.Key("quiet").Duration(20*time.Second, 2*time.Second, time.Hour)
	if line := root.Key("without_recogniser"); line.Given() {
		r.Unrecognised = r.line(line, false)
	}
	for _, after := range r.after {
		if name := after.Text("", maxLine); !slices.Contains(r.ids, form.Fold(name)) {
			after.Fail("no rule or call has the id %q%s", name, form.Suggest(name, r.ids))
		}
	}
}

func (r *reader) readRule(v form.Value) setup.Rule {
	rule := setup.Rule{ID: r.readID(v), Hear: phrases(v.Key("hear")), Say: r.line(v.Key("say"), true)}
	for _, to := range v.Key("to").Items(maxItems) {
		rule.To = append(rule.To, setup.Party(to.Choice("", string(setup.Dispatch), string(setup.Unit), string(setup.AllUnits), string(setup.Nobody))))
	}
	rule.By = setup.Party(v.Key("by").Choice("", string(setup.Dispatch), string(setup.Unit), string(setup.AllUnits)))
	if after := v.Key("after"); after.Given() {
		rule.After = form.Fold(after.Text("", maxLine))
		r.after = append(r.after, after)
	}
	if silence := v.Key("silence"); silence.Given() {
		rule.Silence = new(silence.Bool(false))
	}
	return rule
}

func (r *reader) readID(v form.Value) string {
	id := form.Fold(v.Key("id").Text("", maxLine))
	if id != "" {
		r.ids = append(r.ids, id)
	}
	return id
}

func mark(name string) string { return "{" + form.Fold(strings.Trim(name, "{}")) + "}" }

// line reads something to say. Only an answer can repeat what was heard.
func (r *reader) line(v form.Value, answers bool) string {
	text := v.Text("", maxLine)
	if text == "" {
		v.Fail("this needs say: the words that the crew answer with")
	}
	return setup.Placeholder.ReplaceAllStringFunc(text, func(typed string) string {
		name := mark(typed)
		switch {
		case name == setup.OperatorMark, name == setup.MeMark:
		case !answers:
			v.Fail("only {operator} and {me} can be used here, not %s", typed)
		case name != setup.HeardMark && r.Lists[name] == nil:
			v.Fail("%s is not {operator}, {me}, {heard} or one of the names under lists", typed)
		}
		return name
	})
}

func phrases(v form.Value) (list []string) {
	for _, item := range v.Items(maxItems) {
		text := item.Text("", maxLine)
		if text == "" {
			item.Fail("this needs some words")
		}
		list = append(list, text)
	}
	return list
}
