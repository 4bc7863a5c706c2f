package judge

import "slices"

var (
	cancellers = setOf("cancel disregard ignore scratch forget belay")
	// carriers pass a denial on: "I do not think that we are on the second floor".
	carriers = setOf(`on in at to for from with by near any some more longer even yet really actually currently quite
		need want have got see think believe going go located declare call request require send get use take say said
		sign that this there it we i you last previous`)
	// afterNo are the carriers that a bare "no" passes through. It does not in "No, I am on the second floor".
	afterNo  = setOf("more longer need sign further other")
	refusals = setOf("needed required necessary correct right true it")
	// wholes are what a canceller takes back when it takes back the message.
	wholes = setOf("that all everything it this last help")
)

// denied reports whether the words around a match say that it is not so.
func (t text) denied(s span) bool {
	return t.deniedBefore(s) || t.deniedAfter(s)
}

func (t text) deniedBefore(s span) bool {
	const reach = 8
	described := false // one unknown word has been passed, as in "no visible smoke"
	for i := s.start; i > s.start-reach; i-- {
		w, next := t.before(i), t.at(i)
		switch {
		case w.text == "no":
			return i == s.start || next.among(afterNo) || described
		case prefixes[w.text]:
			return i == s.start
		case w.text == "nobody", w.text == "none", w.text == "nothing":
			return !slices.ContainsFunc(t[i:s.start], func(between word) bool { return grammar[between.text] })
		case negators[w.text], w.among(cancellers), w.text == "except", w.text == "instead" && next.text == "of":
			return next.text != "that" || !negators[w.text] || i+1 == s.start
		case w.text == "than":
			return t.before(i-1).text == "rather" || t.before(i-1).text == "other"
		case w.text == "negative":
			return next.text == "on" || next.text == "for"
		case w.text == "or" && t.before(i-1).meaningful():
			i, described = i-1, true
		case slight[w.text], fillers[w.text], w.among(carriers), w.text != "" && w.like(t[s.start]):
		case i == s.start && w.meaningful() && len(w.stems) == 1 && !t[s.start].numeric() && !t[s.start].among(units):
			described = true
		default:
			return false
		}
	}
	return false
}

// deniedAfter finds "the Mayday is cancelled", "rescue team not needed" and "injuries none".
func (t text) deniedAfter(s span) bool {
	i := s.end
	for slight[t.runsOn(i).text] {
		i++
	}
	w := t.runsOn(i)
	if w.text == "no" && t.runsOn(i+1).text == "longer" {
		i++
		w.text = "not"
	}
	switch w.text {
	case "cancelled", "wrong", "incorrect":
		return true
	case "not":
		return refusals[t.runsOn(i+1).text]
	case "none", "negative":
		return t.at(i + 1).pause
	}
	return false
}

// retraction gives the place of the last "cancel that" or "disregard", which takes back all before it, or 0.
func (t text) retraction() int {
	for i, w := range slices.Backward(t) {
		if !w.among(cancellers) || negators[t.before(i).text] {
			continue
		}
		object := t.runsOn(i + 1)
		if slight[object.text] {
			object = t.runsOn(i + 2)
		}
		if object.text == "" || wholes[object.text] {
			return i
		}
	}
	return 0
}

// corrected gives a text with each correction made. What follows "correction" replaces the last words like it, and
// if there are none, the word before.
func (t text) corrected() text {
	for {
		mark := slices.IndexFunc(t, func(w word) bool { return w.text == correction })
		if mark < 0 {
			return t
		}
		t = t.correct(mark)
	}
}

func (t text) correct(mark int) text {
	end := min(mark+2, len(t))
	for !t.at(end).pause && t[end].text != correction {
		end++
	}
	earlier, later := slices.Clone(t[:mark]), slices.Clone(t[mark+1:])
	if len(later) == 0 || len(earlier) == 0 {
		return append(earlier, later...)
	}
	later[0].pause = true
	clause := later[:end-mark-1]
	old, replacement := earlier.counterpart(clause)
	if replacement.end-replacement.start < len(clause) && slices.ContainsFunc(clause[replacement.end:], word.meaningful) {
		// The clause says more than the replacement, so it stays where it is.
		earlier = slices.Delete(earlier, old.start, old.end)
		return append(earlier, later...)
	}
	clause[replacement.start].pause = earlier[old.start].pause
	if negators[clause.before(replacement.start+1).text] || clause.deniedBefore(replacement) {
		replacement.start = 0
	}
	earlier = slices.Replace(earlier, old.start, old.end, clause[replacement.start:replacement.end]...)
	return append(earlier, later[replacement.end:]...)
}

// counterpart finds the words that a correcting clause replaces, and those of the clause that replace them. They
// are the longest stretches whose words agree in turn, by being the same or of one class.
func (t text) counterpart(clause text) (old, replacement span) {
	old, replacement = one(len(t)-1), span{0, len(clause)}
	best := 0
	for i := range t {
		for j := range clause {
			score, a, b := t.agreement(i, clause, j)
			if score > 0 && score >= best {
				best, old, replacement = score, span{i, a}, span{j, b}
			}
		}
	}
	// In "Oak Street, correction, Elm Street" only Street agrees, and the word before it is what changes.
	if best > 0 && clause.before(replacement.start).meaningful() {
		replacement.start--
		if t.before(old.start).meaningful() {
			old.start--
		}
	}
	return old, replacement
}

func (t text) agreement(i int, clause text, j int) (score, end, clauseEnd int) {
	if t[i].spelled() && t.before(i).spelled() || clause[j].spelled() && clause.before(j).spelled() {
		return 0, i, j
	}
	for i < len(t) && j < len(clause) {
		a, b := t[i], clause[j]
		switch {
		case a.spelled() && b.spelled():
			score++
			for t.runsOn(i + 1).spelled() {
				i++
			}
			for clause.runsOn(j + 1).spelled() {
				j++
			}
		case a.like(b) && a.meaningful():
			score += 2
		case a.class != unclassed && a.class == b.class:
			score++
		case !a.like(b) || score == 0:
			return score, i, j
		}
		i, j = i+1, j+1
	}
	return score, i, j
}
