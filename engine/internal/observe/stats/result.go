package stats

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"ptt-tui/engine/internal/vocab/message"
	"ptt-tui/engine/internal/vocab/setup"
)

// Withheld is why a score that is good enough is still no pass.
type Withheld string

// The reasons.
const (
	SoundFault   Withheld = "sound-fault"
	NoMicrophone Withheld = "no-microphone"
	Practice     Withheld = "practice"
	Unconfirmed  Withheld = "awaits-instructor" // a message was never heard well enough to judge
)

// Total shares 100 points among the objectives that were measured, each of which has its points as shares of 1.
func (d *Drill) Total() (score int) {
	var earned, possible float64
	for _, o := range d.Objectives {
		if o.Status != Unmeasured {
			earned += o.Weight * o.Points
			possible += o.Weight
		}
	}
	if possible == 0 {
		return 0
	}
	for i := range d.Objectives {
		if o := &d.Objectives[i]; o.Status != Unmeasured {
			o.Scale(100 * o.Weight / possible)
		}
	}
	return int(math.Round(100 * earned / possible))
}

// GoodEnough reports whether a score passes, unless the pass is withheld.
func (d *Drill) GoodEnough(score int) bool {
	measured := slices.ContainsFunc(d.Objectives, func(o Objective) bool { return o.Status != Unmeasured })
	return d.Finished && measured && score >= d.PassMark && !slices.ContainsFunc(d.Objectives, Objective.fails)
}

// fails reports whether an objective fails the drill by itself. Messages that were put right do so only if they
// were several, and most of them, or the crew could be made to dictate every answer.
func (o Objective) fails() bool {
	lasting := slices.ContainsFunc(o.Faults, func(f Fault) bool { return !f.Mended })
	return o.Required && (lasting || len(o.Faults) > max(1, o.Chances/2))
}

// mendedShare is what a message loses if it is wrong at first, and put right when the crew ask.
const mendedShare = 0.5

// MarkContent marks the content objective from the verdicts, with its points as shares of 1. Each turn is one
// chance, and so is each Unspoken fault that the objective has already. It reports whether any turn's last word was unsure.
func MarkContent(o *Objective, messages []Message, advice string) (unconfirmed bool) {
	turns := map[int][]Message{}
	last := 0
	for _, m := range messages {
		if m.Turn > 0 && m.Verdict != "" {
			turns[m.Turn] = append(turns[m.Turn], m)
			last = max(last, m.Turn)
		}
	}
	var unspoken []Fault
	for _, f := range o.Faults {
		if f.Unspoken {
			f.Lost, f.Advice = 1, cmp.Or(advice, setup.Content.Advice)
			unspoken = append(unspoken, f)
		}
	}
	o.Status, o.Chances, o.Points, o.Possible, o.Faults = Unmeasured, len(unspoken), 0, 0, unspoken
	for turn := 1; turn <= last; turn++ {
		tries := turns[turn]
		if tries == nil {
			continue
		}
		wrong := slices.IndexFunc(tries, func(m Message) bool { return m.Verdict == message.Wrong })
		right := slices.ContainsFunc(tries, func(m Message) bool { return m.Verdict == message.Right })
		unsure := !right && tries[len(tries)-1].Verdict == message.Unsure
		unconfirmed = unconfirmed || unsure
		if wrong >= 0 || !unsure {
			o.Chances++
		}
		if wrong >= 0 {
			o.Faults = append(o.Faults, tries[wrong].fault(right || unsure, advice))
		}
	}
	if o.Chances == 0 {
		return unconfirmed
	}
	slices.SortStableFunc(o.Faults, func(a, b Fault) int { return cmp.Compare(a.Seconds, b.Seconds) })
	o.Why, o.Status, o.Points, o.Possible = "", Met, 1, 1
	for i := range o.Faults {
		o.Faults[i].Lost /= float64(o.Chances)
		o.Status, o.Points = Missed, max(0, o.Points-o.Faults[i].Lost)
	}
	return unconfirmed
}

func (m Message) fault(mended bool, advice string) Fault {
	f := Fault{Seconds: m.Seconds, Lost: 1, Evidence: m.Evidence(), Advice: cmp.Or(advice, setup.Content.Advice), Mended: mended}
	if mended {
		f.Lost = mendedShare
		f.Evidence += " The crew had to ask."
	}
	return f
}

// Evidence words what was heard, and what was amiss.
func (m Message) Evidence() string {
	text := fmt.Sprintf("Heard: “%s”", m.Heard)
	if m.Heard == "" {
		text = "No words were heard."
	}
	if m.Wrong != nil {
		text += " Wrong: " + strings.Join(m.Wrong, ", ") + "."
	}
	if m.Missing != nil {
		text += " Missing: " + strings.Join(m.Missing, ", ") + "."
	}
	return text
}
