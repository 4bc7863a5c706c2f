package acoustics

import (
	"slices"

	"ptt-tui/audio"
)

const (
	// syllable is the shortest sound that counts, which a key's click is not.
	syllable = 3
	// alike is the ratio of two levels, 6 dB, within which they may be one talker's.
	alike = 2
	// rare is a share of the time that says nothing of the room.
	rare = 0.05
	// overLeak is by how much a sound must pass what the leak would bring.
	overLeak = 1.6
	// The person's own speech may run this far outside the time for which the key is down.
	beforeKey, afterKey = second / 2, second / 2
	// longestGap, 400 ms, is the longest within a stretch. It is more than in a quiet room, since soft sounds are lost.
	longestGap = 20
	// Settling is how many samples must follow a stretch before it is sure to have ended.
	Settling = (longestGap + syllable) * audio.FrameSamples
)

// Turn is the sound around one transmission.
type Turn struct {
	log  *Log
	from int
	leak Leak
	talk bool // the room has some
	room []moment
}

// moment is a second in which the key was up.
type moment struct {
	at    int
	level float64 // of its loudest syllable that was not the earpiece's
	leak  float64 // what the earpiece may have hidden
	// called is set if the earpiece spoke for most of it. The person was then most likely listening.
	called bool
}

// Turn surveys the leak and the room, for a transmission in which speech is sought from a position on.
func (l *Log) Turn(from int) *Turn {
	t := &Turn{log: l, from: from / audio.FrameSamples}
	frames, first := l.span(t.from-memory, t.from)
	if leak, known := findLeak(frames); known {
		l.leak = leak
	}
	t.leak = l.leak
	levels, leaks := t.unexplained(frames)
	free := 0
	for i := len(frames) - 1 - beforeKey; i >= 0; i-- {
		free++
		if slices.ContainsFunc(frames[max(0, i-afterKey):i+beforeKey], func(f frame) bool { return f.keyed }) {
			free = 0
		}
		if free == second {
			t.room = append(t.room, moment{
				at: first + i, level: peak(levels[i : i+second]), leak: slices.Max(leaks[i : i+second]), called: isCalled(frames[i : i+second]),
			})
			free = 0
		}
	}
	t.talk = t.others(l.own) > 0
	return t
}

func isCalled(frames []frame) bool {
	speaks := func(f frame) bool { return f.playedLevel() > audible }
	quarter := len(frames) / 4
	return slices.ContainsFunc(frames[:quarter], speaks) && slices.ContainsFunc(frames[3*quarter:], speaks)
}

// unexplained gives the microphone's levels, with 0 wherever the leak accounts for them, and the leak's own.
func (t *Turn) unexplained(frames []frame) (levels, leaks []float64) {
	levels, leaks = make([]float64, len(frames)), t.leak.levels(frames)
	for i, f := range frames {
		if leaks[i] *= overLeak; f.heard > leaks[i] {
			levels[i] = f.heard
		}
	}
	return levels, leaks
}

// peak is the highest level that lasts a syllable.
func peak(levels []float64) (highest float64) {
	for i := syllable; i <= len(levels); i++ {
		highest = max(highest, slices.Min(levels[i-syllable:i]))
	}
	return highest
}

// Quiet reports whether the microphone has had nobody to hear but the person, so that any speech is theirs.
func (t *Turn) Quiet() bool {
	// The permit tone follows the grant, which speech is sought up to 2 s before.
	frames, _ := t.log.span(t.from, t.from+3*second)
	toneLeaks := slices.ContainsFunc(frames, func(f frame) bool { return f.tone }) &&
		slices.ContainsFunc(frames, func(f frame) bool { return f.played > 0 })
	return !toneLeaks && !t.talk && t.leak.Gain*audio.SpeechLevel < audible/8
}

// Speech gives the stretches that are the person's, of a transmission that ended at a position.
func (t *Turn) Speech(end int) []audio.Stretch {
	levels, first, own := t.measure(end)
	if own < audible {
		return nil
	}
	found := stretches(levels, first, t.threshold(own))
	if !t.isThePersons(own, t.followsTheKey(found, end)) {
		return nil
	}
	return found
}

// Learn takes the person's level from a transmission that is over, if the room has had nothing like it.
func (t *Turn) Learn(end int) {
	const leastMoments = 3
	_, _, own := t.measure(end)
	if share, moments := shareOf(t.room, own); own >= audible && moments >= leastMoments && share < rare {
		t.log.own = own
	}
}

// measure gives the levels from a little before the turn up to the present, and the peak within the turn.
func (t *Turn) measure(end int) (levels []float64, first int, own float64) {
	const lead = 3 * second // for speech that began sooner, and for the leak's delay
	frames, first := t.log.span(t.from-lead, t.log.heard)
	levels, _ = t.unexplained(frames)
	index := func(frame int) int { return max(0, min(len(levels), frame-first)) }
	return levels, first, peak(levels[index(t.from):index(max(t.from, end/audio.FrameSamples))])
}

// shareOf gives the part of some moments that were about as loud as a level, and of how many that can be told.
func shareOf(moments []moment, level float64) (share float64, told int) {
	as := 0
	for _, m := range moments {
		switch {
		case m.level > level/alike:
			as++
			told++
		case m.leak < level/alike:
			told++
		}
	}
	return float64(as) / float64(max(1, told)), told
}

// followsTheKey reports whether some speech began soon after the press, and ended near the release.
func (t *Turn) followsTheKey(speech []audio.Stretch, end int) bool {
	from := t.from * audio.FrameSamples
	speech = slices.DeleteFunc(slices.Clone(speech), func(s audio.Stretch) bool { return s.End <= from || s.Start >= end })
	if len(speech) == 0 {
		return false
	}
	onset, overrun := speech[0].Start-from, speech[len(speech)-1].End-end
	return onset > -audio.Rate/3 && onset < 3*audio.Rate/2 && overrun > -audio.Rate && overrun < audio.Rate/3
}

// isThePersons decides whose a level is. People also talk with the key up, to rehearse or to ask something, so the
// more a level is like theirs, the more of the time the room must have had it.
func (t *Turn) isThePersons(level float64, followsTheKey bool) bool {
	// A peak of closeTalk, 20 dB below full scale, is seldom reached but by a mouth at the microphone.
	const closeTalk, longListened = audio.SpeechLevel, 8
	known := t.log.own
	share, _ := shareOf(t.room, level)
	// The person falls silent when they are called, and the room does not.
	overCalls, listened := shareOf(slices.DeleteFunc(slices.Clone(t.room), func(m moment) bool { return !m.called }), level)
	switch {
	case known > 0 && level > known/alike:
		return true
	case overCalls < rare && (followsTheKey || listened >= longListened):
		return true
	case known > 0:
		return share < rare
	case level > closeTalk:
		return share < 0.6
	}
	return share < 0.2
}

// others is the level that the room's talk reaches, or 0 if there is none. own is the person's, or 0 if it is not known.
func (t *Turn) others(own float64) float64 {
	var levels []float64
	for _, m := range t.room {
		// The soft ends of the person's own remarks are not the room.
		remark := own > 0 && slices.ContainsFunc(t.room, func(near moment) bool {
			return near.level > own/alike && max(near.at-m.at, m.at-near.at) <= second
		})
		if !remark {
			levels = append(levels, m.level)
		}
	}
	// Talk that is nearly audible will soon be so.
	if level := quantile(levels, 0.95); level > audible*0.7 {
		return level
	}
	return 0
}

// threshold lies above the room's talk, but far enough below the person's peak to catch most of their syllables.
func (t *Turn) threshold(own float64) float64 {
	// These are fitted, to blame nobody for the room and yet catch most late syllables.
	const overRoom, underOwn = 1.3, 3.5
	above := overRoom * t.others(own)
	return max(audible, min(own/alike, max(above, min(own/underOwn, 2*above))))
}

// stretches finds the syllables above a threshold, and joins those that are close.
func stretches(levels []float64, first int, threshold float64) (found []audio.Stretch) {
	// A syllable's softer edges count too, but for less time than a drill forgives.
	const edge = 3
	run := 0
	for i, level := range levels {
		run++
		if level <= threshold {
			run = 0
		}
		if run < syllable {
			continue
		}
		from, to := i+1-run, i+1
		soft := max(audible, threshold/alike)
		for from > max(0, i+1-run-edge) && levels[from-1] > soft {
			from--
		}
		for to < min(len(levels), i+1+edge) && levels[to] > soft {
			to++
		}
		s := audio.Stretch{Start: (first + from) * audio.FrameSamples, End: (first + to) * audio.FrameSamples}
		if last := len(found) - 1; last >= 0 && s.Start-found[last].End <= longestGap*audio.FrameSamples {
			found[last].End = s.End
		} else {
			found = append(found, s)
		}
	}
	return found
}
