package drill

import (
	"cmp"
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/message"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/mcptt"
)

const (
	// Speech is clipped when a word's worth is missing at either end, and broken up when a third is lost.
	wordLength  = 250 * time.Millisecond
	brokenShare = 1.0 / 3
)

// turn is a step that the person has yet to carry out.
type turn struct {
	*setup.Step
	// acted is set once the step's action is done, or if it has none.
	acted bool
	// waiting is set while the turn is being judged, or the crew are asking again.
	waiting bool

	index     int
	previous  *setup.Step
	done      func()
	opened    time.Duration
	began     time.Duration // of this attempt
	idle      time.Duration // how long the channel has been clear in this attempt
	timed     bool          // its reply time has been taken
	ignored   int
	clipped   int
	attempted bool

	// Of a turn that expects something:
	number        int      // among those, from 1
	unsure, wrong int      // how often the crew have asked about such a message
	copied        []string // the items that they have
	judged        bool
}

// nextTurn is the oldest open turn, or nil.
func (p *Part) nextTurn() *turn {
	if len(p.turns) == 0 {
		return nil
	}
	return p.turns[0]
}

// within is how long a clear channel waits for the person. A file gives that only for its operator's steps.
func (t *turn) within() time.Duration { return cmp.Or(t.Within, setup.TurnTime) }

func (p *Part) openTurn(i int, previous *setup.Step, done func()) {
	now := p.world.Now()
	t := &turn{Step: &p.director.script[i], index: i, previous: previous, done: done, opened: now, began: now}
	t.acted = !t.Personal()
	if t.Expect != nil {
		p.expecting++
		t.number = p.expecting
	}
	p.turns, p.shown = append(p.turns, t), ""
	p.you.Line = p.nextTurn().Words
	p.world.Prompt(p.you, p.promptFor(t))
	// Someone who is a step ahead of the script has still done it.
	for _, early := range p.unasked {
		if now-early.at < t.within() {
			p.acted(early.command)
		}
	}
	p.unasked = nil
	p.count(t)
}

// count runs a turn's clock, which stands still while the channel is busy.
func (p *Part) count(t *turn) {
	if !slices.Contains(p.turns, t) {
		return
	}
	if t == p.nextTurn() && !t.waiting && !p.you.Pressing() && !p.hearsSomeone() {
		t.idle += lookEvery
	}
	if t.idle >= t.within() {
		p.unanswered(t)
	}
	p.world.After(lookEvery, func() { p.count(t) })
}

func (p *Part) unanswered(t *turn) {
	t.idle, t.ignored = 0, t.ignored+1
	called := t.previous != nil && t.previous.Speaks() && t.previous.Who == t.Partner
	switch {
	case p.leaveBy(t, setup.IfSilent):
		p.noteMissed(t)
	case t.ignored <= t.Retries && t.Speaks() && called:
		p.askAgain(t, t.CallAgain)
	default:
		p.noteMissed(t)
		p.closeTurn(t)
		t.done()
	}
}

// leaveBy ends a turn by a branch, if it has that one.
func (p *Part) leaveBy(t *turn, which setup.Branch) bool {
	taken := p.director.branch(t.index, which)
	if taken {
		p.closeTurn(t)
	}
	return taken
}

func (p *Part) closeTurn(t *turn) {
	if t.Speaks() {
		p.told = nil
	}
	p.turns, p.you.Line = slices.DeleteFunc(p.turns, func(other *turn) bool { return other == t }), nil
	if next := p.nextTurn(); next != nil {
		p.you.Line = next.Words
	}
}

// acted credits an action to the turn that asks for it, and reports whether one did.
func (p *Part) acted(c action.Command) bool {
	for _, t := range p.turns {
		if t.acted || !same(t.Command, c) {
			continue
		}
		t.acted, t.idle = true, 0
		p.noteAction(t, true)
		if !t.Speaks() {
			p.closeTurn(t)
			t.done()
		}
		return true
	}
	return false
}

// turnFor finds the open turn that speech on a call answers.
func (p *Part) turnFor(call *event.Call) *turn {
	for _, t := range p.turns {
		rightGroup := t.Group == "" || p.you.CallFor(t.Command) == call
		rightKind := !action.Is[*action.PrivateCall](t.Command) || call.Kind == mcptt.PrivateCall
		if t.Speaks() && rightGroup && rightKind {
			return t
		}
	}
	return nil
}

// clipped reports whether too much of a spurt was lost, at the button or on the way to whom it was meant for.
func (p *Part) clipped(u *utterance) bool {
	var lost event.Reception
	if t := u.turn; t != nil && t.Partner != "" && u.Call.Has(p.world.Member(t.Partner)) {
		lost = u.SoFar(p.world.Member(t.Partner))
	}
	atAnEnd := max(-u.onset, u.overrun(), lost.LostStart, lost.LostEnd) >= wordLength
	return atAnEnd || float64(lost.LostFrames) > brokenShare*float64(u.Frames) || u.mute || u.Length < wordLength
}

// spoke decides what the crew make of the person's spurt.
func (p *Part) spoke(u *utterance) {
	t, clipped := u.turn, p.clipped(u)
	p.director.fireFor(p.you, setup.Finished)
	if clipped && u.cause == "" {
		p.director.fireFor(p.you, setup.Clipped)
	}
	if u.release != nil {
		p.director.answerer.answer(p, u, u.release)
	}
	if t == nil || !slices.Contains(p.turns, t) {
		return
	}
	t.waiting, t.idle, t.attempted = false, 0, t.attempted || !u.mute && u.Length >= wordLength
	t.judged = t.judged || u.judgeable()
	switch verdict := u.finding.Verdict; {
	case u.cause != "": // they must say it again once the channel is clear
		if !p.leaveBy(t, setup.IfCutOff) {
			return
		}
	case p.leaveBySaid(t, u):
	case clipped && p.leaveBy(t, setup.IfClipped):
	case clipped && t.clipped < t.Retries && t.Partner != "":
		t.clipped++
		p.askAgain(t, t.SayAgain)
		return
	case verdict == message.Wrong && p.leaveBy(t, setup.IfWrong):
	case verdict == message.Unsure && p.leaveBy(t, setup.IfUnsure):
	case p.query(t, u):
		return
	default:
		p.closeTurn(t)
		t.done()
	}
	p.noteAnswered(t)
}
