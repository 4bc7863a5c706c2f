package judge

import (
	"slices"
	"strings"
)

// absent rules on an item that was not said: it is wrong if another value was.
func (r reading) absent(n int, model reading) ruling {
	it := r.items[n]
	others := r.others(n, nil, slices.Concat(r.find(it.rivals), r.find(it.frames)), model)
	if len(others) == 0 {
		return ruling{outcome: missing}
	}
	return ruling{outcome: wrong, instead: r.quote(others[0])}
}

// others keeps those candidates that are offered as another value of item n, each once.
func (r reading) others(n int, places, candidates []span, model reading) []span {
	parties := r.find(r.parties)
	var kept []span
	for _, s := range candidates {
		excused := slices.ContainsFunc(places, s.overlaps) || slices.ContainsFunc(kept, s.overlaps) ||
			slices.ContainsFunc(parties, s.overlaps) || r.owned(s) || r.denied(s) || s.end <= r.retraction() ||
			slices.ContainsFunc(places, func(count span) bool { return r.countsBack(count, s) }) ||
			r.inOther(n, func(other span) bool {
				return s == other || s.within(other) || r.items[n].class != unclassed && s.overlaps(other)
			})
		if !excused && !r.inModel(s, model) {
			kept = append(kept, s)
		}
	}
	return kept
}

// inModel reports whether the model answer offers the same words, outside its call signs.
func (r reading) inModel(s span, model reading) bool {
	return slices.ContainsFunc(model.find(parse(r.quote(s))), func(m span) bool {
		return !model.owned(m) && !slices.ContainsFunc(model.signs, m.within) && !model.denied(m) &&
			!model.inOther(-1, m.within)
	})
}

// hedged rules on an item that was said. Other values make it wrong if they are listed with it, or are several. One
// that stands apart may be about something else, as in "second floor, with fire on the third floor".
func (r reading) hedged(n int, places []span, model reading) ruling {
	it := r.items[n]
	known := r.others(n, places, r.find(it.rivals), model)
	framed := r.others(n, places, r.find(it.frames), model)
	for _, s := range r.others(n, places, slices.Concat(known, framed, r.neighbours(places)), model) {
		if slices.ContainsFunc(places, func(place span) bool { return r.listed(place, s) }) {
			return ruling{outcome: wrong, instead: r.quote(s)}
		}
	}
	if it.class != unclassed {
		// A number or a colour elsewhere in the message is a rival only if it is said of the same thing.
		loose := r.distinct(slices.Concat(known, framed))
		unrelated := func(s span) bool { return s.end-s.start == 1 && !r.parallel(places[0], s) }
		framed = slices.DeleteFunc(framed, unrelated)
		if len(framed) > 0 && r.runsOn(framed[0].end).meaningful() && r.runsOn(framed[0].end).like(r.runsOn(places[0].end)) {
			known = append(known, framed[0])
		}
		if it.class == cardinal {
			known = slices.DeleteFunc(known, func(s span) bool { return unrelated(s) && r.describes(s) })
		}
		if loose >= 3 && len(known)+len(framed) == 0 && it.class != cardinal {
			return ruling{outcome: wrong}
		}
	}
	switch rivals := slices.Concat(known, framed); {
	case len(known) > 0, r.distinct(rivals) > 1:
		return ruling{outcome: wrong, instead: r.quote(rivals[0])}
	case len(framed) > 0 && r.weighty(framed[0]), r.inCatalogue(n, places[0], model):
		return ruling{outcome: doubtful}
	}
	return ruling{outcome: found}
}

func (t text) distinct(places []span) int {
	seen := set{}
	for _, s := range places {
		seen[strings.ToLower(t.quote(s))] = true
	}
	return len(seen)
}

// weighty reports whether words hold a value of a known class.
func (t text) weighty(s span) bool {
	return slices.ContainsFunc(t[s.start:s.end], func(w word) bool { return w.class != unclassed })
}

// describes reports whether a number is said of something that is named beside it.
func (t text) describes(s span) bool {
	return t.runsOn(s.end).meaningful() || t.before(s.start).meaningful()
}

// parallel reports whether two values are said of the same thing: "three people, four people".
func (t text) parallel(a, b span) bool {
	after, otherAfter := t.runsOn(a.end), t.runsOn(b.end)
	if after.meaningful() || otherAfter.meaningful() {
		return after.like(otherAfter)
	}
	return t.subject(a.start).like(t.subject(b.start)) || t.subject(b.start).text == ""
}

// subject gives the last meaningful word before word i in its clause, or an empty one.
func (t text) subject(i int) word {
	for ; t.before(i).text != ""; i-- {
		if t.before(i).meaningful() {
			return t.before(i)
		}
	}
	return word{}
}

// neighbours gives the lone values beside each place, as in "first, second floor" and "latte or mocha".
func (t text) neighbours(places []span) []span {
	var beside []span
	for _, s := range places {
		for _, step := range []int{-1, 1} {
			i, or := s.end, false
			if step < 0 {
				i = s.start - 1
			}
			for ; connectors[t.at(i).text] || fillers[t.at(i).text]; i += step {
				or = or || t[i].text == "or"
			}
			w := t.at(i)
			kin := w.class != unclassed && slices.ContainsFunc(t[s.start:s.end], func(own word) bool { return own.class == w.class && !own.like(w) })
			lone := step < 0 && (t[s.start].class == w.class || t.at(i).pause) || step > 0 && !t.runsOn(i+1).meaningful()
			if kin && lone || or && w.meaningful() && !vague[w.text] {
				beside = append(beside, one(i))
			}
		}
	}
	return beside
}

var vague = setOf("more less something anything anyone thereabouts")

// listed reports whether two values stand side by side as choices.
func (t text) listed(place, other span) bool {
	first, second := place, other
	if other.start < place.start {
		first, second = other, place
	}
	between := t[first.end:second.start]
	if slices.ContainsFunc(between, func(w word) bool { return !connectors[w.text] && !fillers[w.text] }) {
		return false
	}
	if slices.ContainsFunc(between, func(w word) bool { return w.text == "or" }) {
		return true
	}
	if other.end-other.start > 1 || t[other.start].class != cardinal {
		return true
	}
	// "Pulse 90, three patients" and "three, 50 percent air" are not lists.
	if other == first {
		return !t.before(other.start).meaningful() || t.before(other.start).numeric() || t.at(place.end).pause
	}
	return !t.runsOn(other.end).among(measures)
}

// inCatalogue reports whether an item stands in a row of lone words that nothing accounts for, which may be a list
// of values that are not known to be its rivals.
func (r reading) inCatalogue(n int, place span, model reading) bool {
	const enough = 3
	if !r.at(place.end).pause && !r.at(place.start).pause {
		return false
	}
	lone := func(i int) bool {
		return r.at(i).meaningful() && r.at(i).pause && r.at(i+1).pause && !r.claimed(n, one(i)) && !r.countsBack(place, one(i)) &&
			!r.inModel(one(i), model) && !slices.ContainsFunc(r.places[n], one(i).overlaps)
	}
	start, end := place.start, place.end
	for lone(start - 1) {
		start--
	}
	for lone(end) {
		end++
	}
	return place.start-start+end-place.end >= enough
}
