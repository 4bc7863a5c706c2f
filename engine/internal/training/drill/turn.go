package drill

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
)

const (
	// Speech is clipped when a word's worth is missing at either end, and broken up when a third is lost.
	wordLength  = 250 * time.Millisecond
	brokenShare = 1.0 / 3
	// promptTime is how long a prompt that asks for nothing stays on show.
	promptTime = 12 * time.Second
)

// Turn is a step that the operator has yet to carry out.
type Turn struct {
	*scenario.Step
	// Acted is set once the step's action is done, or if it has none.
	Acted bool
	// Attempt counts from 1, and goes up when the crew ask again.
	Attempt int
	// Waiting is set while the turn is being judged, or the crew are asking again.
	Waiting bool

	index     int
	previous  *scenario.Step
	done      func()
	opened    time.Duration
	began     time.Duration // of this attempt
	idle      time.Duration // how long the channel has been clear in this attempt
	timed     bool          // its reply time has been taken
	ignored   int
	clipped   int
	attempted bool
}

// Turn is the operator's oldest open turn, or nil.
func (d *Director) Turn() *Turn {
	if len(d.turns) == 0 {
		return nil
	}
	return d.turns[0]
}

// Prompt is what the operator should be shown: a line, and the choices if it is a question.
func (d *Director) Prompt() (text string, choices []string) {
	switch t := d.Turn(); {
	case d.asking != nil:
		return d.asking.Text, d.asking.Choices
	case t != nil:
		return t.prompt(), nil
	case d.shown != "" && (d.session.Now()-d.shownAt < promptTime || d.silentSince >= 0):
		return d.shown, nil
	}
	return "", nil
}

// Question is the one that is being asked, or nil.
func (d *Director) Question() *scenario.Question {
	if d.asking == nil {
		return nil
	}
	return d.asking.Question
}

var instructions = map[scenario.Verb]string{
	scenario.Alert: "Press the emergency button (e, twice)", scenario.Emergency: "Press the emergency button (e, twice)",
	scenario.CancelAlert: "Cancel your alert (e, twice)", scenario.Answer: "Answer the call (Enter)", scenario.Reject: "Reject the call (h)",
	scenario.HangUp: "Hang up (h)", scenario.Leave: "Leave the call (h)", scenario.Select: "Select %s (Tab)",
	scenario.PrivateCall: "Make a private call to %s (a)",
}

// Instruction words a step's action.
func Instruction(a scenario.Action) string {
	to := strings.Join(a.To, " and ")
	if text, known := instructions[a.Do]; known {
		return strings.Replace(text, "%s", to, 1)
	}
	return strings.Join(strings.Fields(fmt.Sprintf("From the actions (a): %s %s", strings.ReplaceAll(string(a.Do), "-", " "), to)), " ")
}

func (t *Turn) prompt() string {
	var parts []string
	if !t.Acted {
		parts = append(parts, Instruction(t.Action))
	}
	on := ""
	if t.Group != "" {
		on = " on " + t.Group
	}
	switch {
	case t.Prompt != "":
		return t.Prompt
	case t.Words != nil:
		parts = append(parts, "Say"+on+": “"+t.Words.Text+"”")
	case t.Holds:
		parts = append(parts, "Talk"+on+" for "+form.FormatDuration(t.Hold))
	}
	return strings.Join(parts, ". ")
}

func (d *Director) openTurn(i int, previous *scenario.Step, done func()) {
	now := d.session.Now()
	t := &Turn{Step: &d.script[i], index: i, previous: previous, done: done, Attempt: 1, opened: now, began: now}
	t.Acted = !t.Do.Personal()
	d.turns, d.shown = append(d.turns, t), ""
	d.you.Line = d.Turn().Words
	d.session.Prompt(d.you, t.prompt())
	// An operator who is a step ahead of the script has still done it.
	for _, early := range d.unasked {
		if now-early.at < t.Within {
			d.acted(early.action)
		}
	}
	d.unasked = nil
	d.count(t)
}

// count runs a turn's clock, which stands still while the channel is busy.
func (d *Director) count(t *Turn) {
	if !slices.Contains(d.turns, t) {
		return
	}
	if t == d.Turn() && !t.Waiting && !d.you.Pressing() && !d.Audible() {
		t.idle += glance
	}
	if t.idle >= t.Within {
		d.unanswered(t)
	}
	d.session.After(glance, func() { d.count(t) })
}

func (d *Director) unanswered(t *Turn) {
	t.idle, t.ignored = 0, t.ignored+1
	called := t.previous != nil && t.previous.Speaks() && t.previous.Who == t.Partner
	switch {
	case d.leaveBy(t, scenario.IfSilent):
		d.missed(t)
	case t.ignored <= t.Retries && t.Speaks() && called:
		d.askAgain(t, t.CallAgain)
	default:
		d.missed(t)
		d.closeTurn(t)
		t.done()
	}
}

// leaveBy ends a turn by a branch, if it has that one.
func (d *Director) leaveBy(t *Turn, which scenario.Branch) bool {
	taken := d.branch(t.index, which)
	if taken {
		d.closeTurn(t)
	}
	return taken
}

func (d *Director) askAgain(t *Turn, line *scenario.Words) {
	t.Waiting = true
	step := scenario.Step{Action: scenario.Action{Who: t.Partner, Group: t.Group}, Words: line}
	d.session.After(d.between(leastPause, mostPause)/2, func() {
		d.play(step, func() { t.Waiting, t.Attempt, t.idle, t.began = false, t.Attempt+1, 0, d.session.Now() })
	})
}

func (d *Director) closeTurn(t *Turn) {
	d.turns, d.you.Line = slices.DeleteFunc(d.turns, func(other *Turn) bool { return other == t }), nil
	if next := d.Turn(); next != nil {
		d.you.Line = next.Words
	}
}

// same reports whether an action is the one asked for, or does as well.
func same(asked, done scenario.Action) bool {
	ends := func(v scenario.Verb) bool { return v == scenario.HangUp || v == scenario.Leave }
	if asked.Do.Declares() && done.Do.Declares() || ends(asked.Do) && ends(done.Do) {
		return true
	}
	sorted := func(names []string) []string { return slices.Sorted(slices.Values(names)) }
	return asked.Do == done.Do && (asked.To == nil || slices.Equal(sorted(asked.To), sorted(done.To)))
}

// acted credits an action to the turn that asks for it, and reports whether one did.
func (d *Director) acted(a scenario.Action) bool {
	for _, t := range d.turns {
		if t.Acted || !same(t.Action, a) {
			continue
		}
		t.Acted, t.idle = true, 0
		if d.noteAction(t, true); !t.Speaks() {
			d.closeTurn(t)
			t.done()
		}
		return true
	}
	return false
}

// turnFor finds the open turn that speech on a call answers.
func (d *Director) turnFor(call *core.Call) *Turn {
	for _, t := range d.turns {
		if t.Speaks() && (t.Group == "" || d.you.CallFor(t.Action) == call) && (t.Do != scenario.PrivateCall || call.Kind == mcptt.PrivateCall) {
			return t
		}
	}
	return nil
}

// spoke decides what the crew make of the operator's spurt.
func (d *Director) spoke(u *utterance) {
	t, lost := u.turn, core.Reception{}
	if t != nil && t.Partner != "" && u.Call.Has(d.session.Member(t.Partner)) {
		lost = u.SoFar(d.session.Member(t.Partner))
	}
	clipped := -u.onset >= wordLength || u.overrun() >= wordLength || lost.LostStart >= wordLength || lost.LostEnd >= wordLength ||
		float64(lost.LostFrames) > brokenShare*float64(u.Frames) || u.mute || u.Length < wordLength
	if d.fire(scenario.Finished); clipped && u.cause == "" {
		d.fire(scenario.Clipped)
	}
	if t == nil || !slices.Contains(d.turns, t) {
		return
	}
	t.Waiting, t.idle, t.attempted = false, 0, t.attempted || !u.mute && u.Length >= wordLength
	switch {
	case u.cause != "": // they must say it again once the channel is clear
		t.Attempt++
		if !d.leaveBy(t, scenario.IfCutOff) {
			return
		}
	case clipped && d.leaveBy(t, scenario.IfClipped):
	case clipped && t.clipped < t.Retries && t.Partner != "":
		t.clipped++
		d.askAgain(t, t.SayAgain)
		return
	default:
		d.closeTurn(t)
		t.done()
	}
	d.answered(t)
}

// question is one that awaits its answer.
type question struct {
	*scenario.Question
	index int
	done  func()
}

func (d *Director) ask(i int, done func()) {
	if d.you == nil {
		done()
		return
	} else if d.asking != nil {
		d.session.After(glance, func() { d.ask(i, done) })
		return
	}
	q := &question{d.script[i].Ask, i, done}
	d.asking = q
	d.session.Prompt(d.you, q.Text)
	d.session.After(d.script[i].Within, func() {
		if d.asking == q {
			d.choose(-1)
		}
	})
}

// chose takes an answer by its number from 1.
func (d *Director) chose(a scenario.Action) {
	if n, err := strconv.Atoi(a.Target()); err == nil && d.asking != nil && n >= 1 && n <= len(d.asking.Choices) {
		d.choose(n - 1)
	}
}

func (d *Director) choose(choice int) {
	q := d.asking
	d.asking = nil
	d.noteAnswer(q.Question, choice)
	if (choice >= 0 || !d.branch(q.index, scenario.IfSilent)) && (choice == q.Answer || !d.branch(q.index, scenario.IfWrong)) {
		q.done()
	}
}
