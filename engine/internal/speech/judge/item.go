package judge

import (
	"slices"

	"ptt-tui/engine/internal/vocab/message"
)

// brief is what is expected, made ready for matching.
type brief struct {
	items   []item
	model   text
	parties []phrase // the call signs of the speaker and of whom they call
	names   []phrase
	cancels bool // taking something back is what is asked for
}

type item struct {
	phrases []phrase
	rivals  []phrase
	frames  []phrase // the phrases, each with one value open
	class   class    // if it is a bare value
	level   bool     // its name says that a bare number is a floor's
}

func parseAll(written ...string) []phrase {
	var all []phrase
	for _, w := range written {
		all = append(all, parse(w)...)
	}
	return all
}

func newBrief(want message.Expected) *brief {
	b := &brief{model: split(want.Model), parties: parseAll(want.From, want.To)}
	b.names = append(parseAll(want.Names...), b.parties...)
	b.cancels = b.model.retraction() > 0
	for _, wanted := range want.Items {
		it := item{phrases: parseAll(wanted.Phrases...), rivals: parseAll(wanted.Rivals...)}
		it.level = slices.ContainsFunc(split(wanted.Name), func(w word) bool { return levels[w.text] })
		for _, p := range it.phrases {
			it.class = max(it.class, p.bare())
			b.cancels = b.cancels || slices.ContainsFunc(p.parts, func(p part) bool { return p.among(cancellers) })
			if it.level && (p.bare() == cardinal || p.bare() == ordinal) {
				it.phrases = append(it.phrases, onEachLevel(p.symbols())...)
			}
		}
		it.frames = opened(it.phrases)
		b.items = append(b.items, it)
	}
	return b
}

func onEachLevel(digits string) []phrase {
	return parseAll("floor "+digits, "level "+digits, "division "+digits)
}

// reading is one text, with the places at which each item's phrases are in it.
type reading struct {
	*brief
	text
	places [][]span
	signs  []span
}

func (b *brief) read(t text) reading {
	r := reading{brief: b, text: t, signs: t.find(b.names)}
	for _, it := range b.items {
		r.places = append(r.places, t.findPlainest(it.phrases))
	}
	return r
}

func (b *brief) rule(written string) []ruling {
	said, model := b.read(text(split(written)).corrected()), b.read(b.model)
	rulings := make([]ruling, len(b.items))
	for n := range b.items {
		rulings[n] = said.rule(n, model)
	}
	return rulings
}

func (r reading) rule(n int, model reading) ruling {
	places := r.own(n, model)
	if len(places) == 0 {
		return r.absent(n, model)
	}
	last := places[len(places)-1]
	if r.denied(last) && !slices.ContainsFunc(model.places[n], model.denied) {
		return ruling{outcome: wrong}
	}
	if !r.cancels && last.end <= r.retraction() {
		return ruling{outcome: wrong}
	}
	return r.hedged(n, places, model)
}

// own gives the places that truly say item n, and are not a piece of something else.
func (r reading) own(n int, model reading) []span {
	it := r.items[n]
	rivals := r.find(it.rivals)
	return slices.DeleteFunc(slices.Clone(r.places[n]), func(s span) bool {
		return slices.ContainsFunc(rivals, s.within) ||
			slices.Contains(rivals, s) && r.verbatim(s, it.rivals) && !r.verbatim(s, it.phrases) ||
			r.runsInto(s, func(next span) bool { return r.claimed(n, next) || r.countsBack(s, next) }) ||
			r.borrowed(n, s, model) || r.mismeasured(n, s, model)
	})
}

// verbatim reports whether the words at a place are a phrase's own, with none inflected or put in.
func (t text) verbatim(s span, phrases []phrase) bool {
	return slices.ContainsFunc(phrases, func(p phrase) bool {
		return slices.EqualFunc(p.parts, t[s.start:s.end], func(a part, b word) bool { return a.text == b.text })
	})
}

// countsBack reports whether a word is on the way back down from a test count.
func (t text) countsBack(count, next span) bool {
	if count.end-count.start < 3 || next.start < count.end || t[count.start].symbols != "1" {
		return false
	}
	return t.at(count.end).like(t[count.end-1]) || t.at(count.end).like(t[count.end-2])
}

// claimed reports whether words belong to a call sign, or to an item other than n.
func (r reading) claimed(n int, s span) bool {
	return slices.ContainsFunc(r.signs, s.overlaps) || r.inOther(n, s.overlaps)
}

func (r reading) inOther(n int, test func(span) bool) bool {
	for other, places := range r.places {
		if other != n && slices.ContainsFunc(places, test) {
			return true
		}
	}
	return false
}

// borrowed reports whether a match takes a value from something else, as "two" would from "Engine 2" or "floor two".
// It may if the model answer has no other.
func (r reading) borrowed(n int, s span, model reading) bool {
	if !r.lent(n, s) {
		return false
	}
	if len(model.places[n]) == 0 {
		return r.items[n].class != unclassed || r.text[s.start].numeric()
	}
	if slices.ContainsFunc(r.find(r.parties), s.within) && r.text[s.start].numeric() {
		return true
	}
	return slices.ContainsFunc(model.places[n], func(m span) bool { return !model.lent(n, m) })
}

func (r reading) lent(n int, s span) bool {
	startsIn := func(sign span) bool { return sign.start < s.start && s.start < sign.end }
	return r.owned(s) || slices.ContainsFunc(r.signs, startsIn) || r.inOther(n, s.within)
}

// mismeasured reports whether a bare number is given in another unit than the model answer's.
func (r reading) mismeasured(n int, s span, model reading) bool {
	unit := r.runsOn(s.end)
	if r.items[n].class != cardinal || !unit.among(measures) || unit.text == "over" || len(model.places[n]) == 0 {
		return false
	}
	return !slices.ContainsFunc(model.places[n], func(m span) bool {
		wanted := model.runsOn(m.end)
		return wanted.like(unit) || !wanted.among(measures)
	})
}
