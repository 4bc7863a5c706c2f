package scenario

import (
	"slices"
	"strings"
	"unicode"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/message"
	"ptt-tui/engine/internal/vocab/setup"
)

const maxItems = 20

// readExpectation reads what a step of the operator's asks of their words.
func (r *reader) readExpectation(step *setup.Step, v form.Value) {
	expect := v.Key("expect")
	names := expect.Keys()
	if len(names) > maxItems {
		expect.Fail("expect has %d items; the limit is %d", len(names), maxItems)
	}
	for _, name := range names {
		step.Expect = append(step.Expect, r.readItem(form.Tidy(form.Plain(name)), expect.Key(name)))
	}
	if step.Expect == nil || step.Speaks() {
		return
	}
	// The items themselves are the model answer.
	var model []string
	for _, item := range step.Expect {
		model = append(model, item.Phrases[0])
	}
	step.Words = r.newWords(step.Who, strings.Join(model, ", ")+".")
}

func (r *reader) readItem(name string, v form.Value) message.Item {
	item := message.Item{Name: name}
	for _, phrase := range oneOrList(v) {
		if !hasWords(r.varied(phrase)) {
			phrase.Fail("%s needs a phrase, or a list of phrases that will do", name)
		}
		template := phrase.Text("", maxLine)
		item.Phrases = append(item.Phrases, r.wordingsOf(template, nil, 0)...)
		item.Rivals = append(item.Rivals, r.rivalsOf(template)...)
	}
	if item.Phrases == nil {
		v.Fail("%s needs a phrase, or a list of phrases that will do", name)
		item.Phrases = []string{""}
	}
	slices.Sort(item.Rivals)
	item.Rivals = slices.DeleteFunc(slices.Compact(item.Rivals), func(rival string) bool {
		return slices.ContainsFunc(item.Phrases, func(phrase string) bool { return strings.EqualFold(phrase, rival) })
	})
	return item
}

func hasWords(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) })
}

// readSaid reads the branches that are taken on the operator's words.
func (r *reader) readSaid(step *setup.Step, v form.Value) {
	for _, typed := range v.Keys() {
		phrase := r.fill(form.Tidy(form.Plain(typed)), func(name string) string {
			v.Fail("%s is not one of the names under vary", name)
			return name
		})
		if !hasWords(phrase) {
			v.Fail("if_said needs a phrase and the id of a step, as in {one short: search}")
		}
		at := len(step.Said)
		step.Said = append(step.Said, setup.Said{Phrase: phrase})
		r.jumps = append(r.jumps, jump{v.Key(typed), func(to int) { step.Said[at].Goto = to }})
	}
}

func (r *reader) readPhrases(v form.Value) {
	r.Phrases = setup.Phrases{
		SayAgain:      "{operator}, {me}. Say again?",
		CallAgain:     "{operator}, {me}. Do you copy?",
		NotUnderstood: "{operator}, {me}. I heard: {heard}. What do you mean?",
		Correct:       "{operator}, {me}. Negative. I say again: {right}. Read back.",
		Confirm:       "{operator}, {me}. I copied {heard}. Confirm the {item}.",
		AskFor:        "{operator}, {me}. {heard} Give me the {item}.",
		ReadBack:      "I copy {heard}.",
	}
	if !v.Given() {
		return
	}
	r.Phrases.SayAgain = v.Key("say_again").Text(r.Phrases.SayAgain, maxLine)
	r.Phrases.CallAgain = v.Key("call_again").Text(r.Phrases.CallAgain, maxLine)
	r.readPhrase(&r.Phrases.NotUnderstood, v.Key("not_understood"), setup.HeardMark)
	r.readPhrase(&r.Phrases.Correct, v.Key("correct"), setup.ItemMark, setup.RightMark)
	r.readPhrase(&r.Phrases.Confirm, v.Key("confirm"), setup.ItemMark, setup.HeardMark)
	r.readPhrase(&r.Phrases.AskFor, v.Key("ask_for"), setup.ItemMark, setup.HeardMark)
	r.readPhrase(&r.Phrases.ReadBack, v.Key("read_back"), setup.HeardMark)
}

func (r *reader) readPhrase(phrase *string, v form.Value, marks ...string) {
	marks = append(marks, setup.OperatorMark, setup.MeMark)
	*phrase = setup.Placeholder.ReplaceAllStringFunc(v.Text(*phrase, maxLine), func(name string) string {
		if !slices.Contains(marks, form.Fold(name)) {
			v.Fail("this phrase can use %s, but not %s", strings.Join(marks, ", "), name)
		}
		return form.Fold(name)
	})
}
