package review

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/message"
	"ptt-tui/engine/internal/vocab/setup"
)

// card is a transmission in a report.
type card struct {
	Transmission
	Before    *Moment // the crew's line that it followed, or nil
	Audio     template.URL
	AudioNote string
}

// Tone is the class in which the page shows the verdict.
func (c card) Tone() string {
	switch c.Verdict {
	case message.Right:
		return "met"
	case message.Wrong:
		return "missed"
	case message.Unsure:
		return "open"
	}
	return "quiet"
}

// Items lists some of a message's items.
func (card) Items(names []string) string { return strings.Join(names, ", ") }

func (r *report) addCards() {
	room := audio.Samples(mostAudio)
	all := r.Transmissions()
	for _, t := range all[:min(len(all), mostRows)] {
		c := card{Transmission: t, Before: r.lineBefore(t.moment)}
		voice, err := r.Voice(t)
		switch {
		case err != nil:
			c.AudioNote = "The voice was not recorded."
		case len(voice) > room:
			c.AudioNote = "The page has no room for more sound; ptt-tui review plays it."
		default:
			c.Audio, room = dataURL(voice), room-len(voice)
		}
		r.Cards = append(r.Cards, c)
	}
}

// lineBefore gives the last words that the person heard since they last spoke.
func (s *Session) lineBefore(own *Moment) *Moment {
	for _, m := range slices.Backward(s.Moments[:max(0, slices.Index(s.Moments, own))]) {
		switch {
		case m.Talk == nil:
		case m.Who == s.Human:
			return nil
		case m.Talk.Say != "" && m.Talk.Heard[s.Human] != nil:
			return m
		}
	}
	return nil
}

// lesson is the one thing to do better.
type lesson struct{ Advice, Evidence string }

// adviceOn names the items that were amiss, where the drill has no advice of its own on a message.
func (r *report) adviceOn(f stats.Fault) string {
	at := slices.IndexFunc(r.Cards, func(c card) bool { return c.Seconds == f.Seconds })
	if at < 0 || f.Advice != setup.Content.Advice {
		return f.Advice
	}
	c := r.Cards[at]
	if amiss := slices.Concat(c.Wrong, c.Missing); len(amiss) > 0 {
		return "Get this across, right and the first time: " + c.Items(amiss) + "."
	}
	return f.Advice
}

// chooseLesson takes the objective that cost most, or else the first coaching.
func (r *report) chooseLesson() {
	if r.Doubts != nil || r.word() == wordSoundFault {
		return
	}
	if r.scored() {
		if missed := byCost(r.Final().Drill); len(missed) > 0 {
			worst := slices.MaxFunc(missed[0].Faults, func(a, b stats.Fault) int { return cmp.Compare(a.Lost, b.Lost) })
			r.Lesson = lesson{r.adviceOn(worst), fmt.Sprintf("At %s. %s", stats.Clock(worst.Seconds), worst.Evidence)}
			return
		}
	}
	if at := slices.IndexFunc(r.Cards, func(c card) bool { return c.Advice != "" }); at >= 0 {
		r.Lesson = lesson{r.Cards[at].Advice, fmt.Sprintf("See message %d.", r.Cards[at].Number)}
	}
}
