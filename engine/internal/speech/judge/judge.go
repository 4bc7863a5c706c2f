// Package judge decides whether words hold the items of a message. It works on text alone, so a replay gives the
// same verdict. docs/speech-accuracy.md has the rules.
package judge

import (
	"slices"

	"ptt-tui/engine/internal/vocab/message"
)

// outcome is what became of one item.
type outcome int

const (
	missing outcome = iota
	found
	wrong
	doubtful
)

// ruling is an outcome, with the words that were said in the place of a wrong item.
type ruling struct {
	outcome outcome
	instead string
}

// Message judges what was heard. An item is doubtful if the recogniser's readings disagree on whether it was said.
func Message(heard message.Heard, want message.Expected) message.Finding {
	var finding message.Finding
	if len(want.Items) == 0 {
		return finding
	}
	brief := newBrief(want)
	rulings := brief.rule(heard.Text)
	for _, other := range heard.Others {
		for i, second := range brief.rule(other) {
			if (second.outcome == found) != (rulings[i].outcome == found) {
				rulings[i].outcome = doubtful
			}
		}
	}
	for i, r := range rulings {
		name := want.Items[i].Name
		switch {
		case r.outcome == found:
			finding.Found = append(finding.Found, name)
		case r.outcome == doubtful, heard.Unclear && heard.Text != "":
			finding.Doubtful = append(finding.Doubtful, name)
		case r.outcome == missing:
			finding.Missing = append(finding.Missing, name)
		default:
			finding.Wrong = append(finding.Wrong, name)
			if finding.Instead == nil {
				finding.Instead = map[string]string{}
			}
			if r.instead != "" {
				finding.Instead[name] = r.instead
			}
		}
	}
	switch {
	case len(finding.Missing)+len(finding.Wrong) > 0:
		finding.Verdict = message.Wrong
	case len(finding.Doubtful) > 0:
		finding.Verdict = message.Unsure
	default:
		finding.Verdict = message.Right
	}
	return finding
}

// Mentions reports whether a text holds a phrase, in any of the ways that it may be said.
func Mentions(text, phrase string) bool { return Index(text, phrase) >= 0 }

// Index gives the place among a text's words, from 0, at which it first holds a phrase, or -1.
func Index(written, phrase string) int {
	t := text(split(written))
	places := t.mentions(parse(phrase))
	if len(places) == 0 {
		return -1
	}
	return t[places[0].start].position
}

// Says reports whether a text holds a phrase, and does not deny it, correct it or take it back.
func Says(written, phrase string) bool {
	t := text(split(written)).corrected()
	places := t.mentions(parse(phrase))
	if len(places) == 0 {
		return false
	}
	last := places[len(places)-1]
	return !t.denied(last) && last.end > t.retraction()
}

// mentions gives the places of a phrase, but for those that are a piece of another number or of a call sign.
func (t text) mentions(phrases []phrase) []span {
	return slices.DeleteFunc(t.find(phrases), func(s span) bool {
		return t.owner(s.start).among(units) || t.runsInto(s, t.owned)
	})
}

// owner gives the word, such as Engine or floor, that a number belongs to, or an empty one.
func (t text) owner(i int) word {
	w := t.before(i)
	if t.at(i).class == cardinal && (units[w.text] || levels[w.text] && t.before(i-1).class != ordinal) {
		return w
	}
	return word{}
}

func (t text) owned(s span) bool { return t.owner(s.start).text != "" }
