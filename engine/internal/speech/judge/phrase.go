package judge

import (
	"slices"
	"strings"
)

// part is a word of a phrase, or a code: a run of numbers and letters, whose symbols must be said in order.
type part struct {
	word
	code    bool
	grouped bool // the code was written in pieces
	open    bool // any value of its class will do
}

// phrase is one order in which something may be said.
type phrase struct {
	parts  []part
	turned bool // it is not the order that was written
}

// parse gives the orders in which a phrase may be said, the written one first.
func parse(written string) []phrase {
	words := text(split(written))
	var parts []part
	for i, w := range words {
		last := len(parts) - 1
		switch {
		case !inCode(words, i):
			parts = append(parts, part{word: w})
		case last >= 0 && parts[last].code:
			parts[last].symbols += w.symbols
			parts[last].grouped = true
			if w.class != cardinal && w.text != "oh" {
				parts[last].class = letter
			}
		default:
			if w.class != cardinal {
				w.class = letter
			}
			parts = append(parts, part{word: w, code: true})
		}
	}
	if len(parts) == 0 {
		return nil
	}
	return append([]phrase{{parts: parts}}, turn(parts)...)
}

// inCode tells the Adam of "Adam Boy 3" from a man's name, and the A of "side A" from an article.
func inCode(words text, i int) bool {
	w, previous, next := words[i], words.at(i-1), words.at(i+1)
	beside := previous.spelled() || next.spelled()
	switch {
	case w.class == cardinal:
		return true
	case w.class == letter:
		return beside || sides[w.text] || w.symbols == w.text || previous.written == "A" || next.written == "A"
	case w.written == "A":
		return beside || next.text == "" || next.text == "side" || next.written == "A"
	case w.written == "I":
		return beside
	case w.text == "oh":
		return previous.class == cardinal
	}
	return beside && w.symbols == w.text && len(w.text) <= 3 && !grammar[w.text] && !slight[w.text] && w.text != "par"
}

// turn gives the other order of a phrase of two words: "floor two" for "second floor", "side alpha" for "alpha side".
func turn(parts []part) []phrase {
	parts = slices.DeleteFunc(slices.Clone(parts), part.optional)
	if len(parts) != 2 || parts[0].among(units) || parts[1].among(units) || parts[1].among(measures) {
		return nil
	}
	first, second := parts[0], parts[1]
	switch {
	case first.class == ordinal && second.among(levels):
		first.class, first.code = cardinal, true
	case second.class == cardinal && first.among(levels):
		second.class, second.code = ordinal, false
	case first.class == ordinal, second.among(levels), !first.code && !first.meaningful(), !second.code && !second.meaningful():
		return nil
	}
	first.pause, second.pause = false, false
	return []phrase{{parts: []part{second, first}, turned: true}}
}

func (p part) optional() bool { return !p.code && slight[p.text] }

// find gives each place where one of the phrases is said, in order.
func (t text) find(phrases []phrase) []span {
	var found []span
	for start := range t {
		end := start
		for _, p := range phrases {
			end = max(end, t.follow(p, 0, start, start))
		}
		if end > start && (len(found) == 0 || end > found[len(found)-1].end) {
			found = append(found, span{start, end})
		}
	}
	return found
}

// findPlainest is find, but a turned phrase does not share words with one that is in order, as in "medium roast medium".
func (t text) findPlainest(phrases []phrase) []span {
	inOrder := t.find(slices.DeleteFunc(slices.Clone(phrases), func(p phrase) bool { return p.turned }))
	return slices.DeleteFunc(t.find(phrases), func(s span) bool {
		return slices.ContainsFunc(inOrder, func(o span) bool { return s.overlaps(o) && s != o && !o.within(s) })
	})
}

// follow matches a phrase from its part n against the text from word i. It gives the end of the match, or 0.
func (t text) follow(p phrase, n, start, i int) int {
	if n == len(p.parts) {
		return i
	}
	this := p.parts[n]
	if i < len(t) && (i == start || t.continues(p, n, i)) {
		if taken := t.take(p, n, i); taken > 0 {
			if end := t.follow(p, n+1, start, i+taken); end > 0 {
				return end
			}
		}
		if n+1 < len(p.parts) && !this.code && !p.parts[n+1].code && this.text+p.parts[n+1].text == t[i].text {
			return t.follow(p, n+2, start, i+1)
		}
		if i > start && i-start < len(p.parts)+len(p.symbols())+2 && t.mayIntrude(p, n, i) {
			if end := t.follow(p, n, start, i+1); end > 0 {
				return end
			}
		}
	}
	if this.optional() && slices.ContainsFunc(p.parts, func(other part) bool { return !other.optional() }) {
		return t.follow(p, n+1, start, i)
	}
	return 0
}

func (p phrase) symbols() string {
	var all strings.Builder
	for _, part := range p.parts {
		all.WriteString(part.symbols)
	}
	return all.String()
}

// continues reports whether a match may go on to word i. "Third floor, two patients" does not hold "floor two".
func (t text) continues(p phrase, n, i int) bool {
	if t[i].class == cardinal && t[i-1].among(levels) && t.before(i-1).class == ordinal {
		return false
	}
	if !t[i].pause || p.parts[n].pause || fillers[t[i].text] || fillers[t[i-1].text] {
		return true
	}
	counts := t[i].class == cardinal && n == len(p.parts)-1 && t.runsOn(i+1).meaningful() && !t.runsOn(i+1).spelled()
	return !p.turned && !counts
}

// mayIntrude reports whether word i may stand before part n, as in "the roof is now open" and "two adult patients".
func (t text) mayIntrude(p phrase, n, i int) bool {
	w := t[i]
	if slight[w.text] || fillers[w.text] || asides[w.text] && !p.turned {
		return true
	}
	counted := n == 1 && !p.turned && p.parts[0].class == cardinal && t[i-1].class == cardinal && !p.parts[n].among(measures)
	return counted && !w.pause && !t.at(i+1).pause && w.meaningful() && !w.numeric() && !w.among(measures) && !w.among(levels)
}

// take gives the number of words, from word i, that say part n of a phrase.
func (t text) take(p phrase, n, i int) int {
	this, w := p.parts[n], t[i]
	switch {
	case this.open:
		return t.takeAny(this, i)
	case this.code && w.class == unclassed && !t.mayStandIn(p, n, i):
		return 0
	case this.code:
		return t.takeCode(this, i)
	case this.like(w), len(p.parts) > 1 && negators[this.text] && (negators[w.text] || w.text == "zero"):
		return 1
	case w.text+t.runsOn(i+1).text == this.text, prefixes[w.text] && "un"+t.runsOn(i+1).text == this.text:
		return 2
	case this.symbols == this.text:
		return t.takeCode(this, i) // an abbreviation, spelled out
	}
	return 0
}

// mayStandIn reports whether a word such as "to" or "a" can start a code. It cannot in "go to floor three".
func (t text) mayStandIn(p phrase, n, i int) bool {
	switch {
	case soundalikes[t[i].text] == "", len(p.parts[n].symbols) > 1:
		return true
	case t[i].symbols == t[i].text:
		return n > 0 || t[i].written == "A" && (len(p.parts) > 1 || t.at(i+1).pause)
	case n == 0 && len(p.parts) > 1 && t.before(i).class == cardinal:
		return true // "Engine 2, two story house" is often written with "to"
	case n > 0:
		return !p.turned && (t.at(i+1).pause || t.before(i).among(units))
	}
	return t.at(i+1).pause && t[i].text != "too" && t[i].text != "oh"
}

func (t text) takeCode(code part, start int) int {
	rest := code.symbols
	for i := start; i < len(t); i++ {
		w := t[i]
		said := w.symbols
		if (w.text == "o" || w.text == "oh") && (rest[0] == '0' || rest[0] == 'o') {
			said = rest[:1]
		}
		if i > start && w.pause && !code.grouped && len(code.symbols) < 3 {
			return 0
		}
		switch {
		case said != "" && w.class != ordinal && strings.HasPrefix(rest, said):
			rest = rest[len(said):]
		case i > start && w.text == "or" && t[i-1].symbols == "9": // niner
		case i == start || !fillers[w.text] && w.text != "dash" && w.text != "and":
			return 0
		}
		if rest == "" {
			return i + 1 - start
		}
	}
	return 0
}

// takeAny takes whatever value stands in the place of an open part.
func (t text) takeAny(open part, start int) int {
	fits := func(w word) bool {
		switch {
		case open.class == unclassed:
			return w.meaningful() && !w.numeric() && !asides[w.text]
		case open.class == letter && len(open.symbols) > 1:
			return w.spelled()
		}
		return w.class == open.class
	}
	if !fits(t[start]) {
		return 0
	}
	end := start + 1
	for open.code && fits(t.at(end)) && (!t[end].pause || open.grouped) {
		end++
	}
	return end - start
}

// opened gives the phrases that differ from these in one value.
func opened(phrases []phrase) []phrase {
	var frames []phrase
	for _, p := range phrases {
		for n, this := range p.parts {
			measure := n > 0 && this.among(measures) && this.text != "over"
			unit := n+1 < len(p.parts) && this.among(units) && p.parts[n+1].code
			qualifier := n == len(p.parts)-2 && !p.turned && this.meaningful() && p.parts[n+1].meaningful() && p.parts[n+1].class == unclassed
			if !this.code && (this.class == letter || qualifier && this.class == strength) {
				this.class = unclassed
			}
			if this.class == unclassed && !qualifier && !measure && !unit {
				continue
			}
			frame := phrase{parts: slices.Clone(p.parts), turned: p.turned}
			this.open = true
			frame.parts[n] = this
			frames = append(frames, frame)
		}
	}
	return frames
}

// bare gives the class of a phrase that is a value and nothing else, such as "three" or "north".
func (p phrase) bare() class {
	parts := slices.DeleteFunc(slices.Clone(p.parts), part.optional)
	if len(parts) != 1 || parts[0].class == letter && !parts[0].code {
		return unclassed
	}
	return parts[0].class
}

// runsInto reports whether a match is only a piece of a longer number or spelling. Words that are accounted for
// do not lengthen it.
func (t text) runsInto(s span, accounted func(span) bool) bool {
	joins := func(inner, outer word, at int) bool {
		spelling := slices.ContainsFunc(t[s.start:s.end], func(w word) bool { return w.class == letter })
		same := outer.class == cardinal && inner.class == cardinal || spelling && inner.spelled() && outer.spelled()
		decimal := inner.class == cardinal && outer.text == "point" && t.at(at-1).class == cardinal && t.at(at+1).class == cardinal
		return decimal || same && !accounted(one(at))
	}
	return joins(t[s.start], t.before(s.start), s.start-1) || joins(t[s.end-1], t.runsOn(s.end), s.end)
}
