// Package drill plays a scenario's script as people would, and scores the operator's part in it.
package drill

import (
	"math/rand/v2"
	"slices"
	"time"

	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/scenario"
)

const (
	// A crew member answers after a human pause, between these.
	leastPause = 600 * time.Millisecond
	mostPause  = 1400 * time.Millisecond
	// opening is when a script that gives no time begins, and closing how long the last words have to be heard.
	opening = time.Second
	closing = 1500 * time.Millisecond
	// glance is how often someone who waits for the channel looks at it, and courtesy how long it must be clear.
	glance   = 100 * time.Millisecond
	courtesy = 300 * time.Millisecond
	// persistence is how often a crew member tries a line that is refused or cut off.
	persistence = 4
)

// Director plays the script.
type Director struct {
	session *core.Session
	script  []scenario.Step
	random  *rand.Rand
	*watch

	jumps   []int // how often each step's goto has been taken
	waiters []*waiter
	turns   []*Turn // open ones, oldest first
	asking  *question
	shown   string // the latest prompt of a step that is no turn
	shownAt time.Duration
	ended   bool
}

// Direct subscribes a director. Call it before the session starts.
func Direct(s *core.Session) *Director {
	d := &Director{session: s, script: s.Scenario.Script, random: s.Stream("director"), jumps: make([]int, len(s.Scenario.Script))}
	d.watch = newWatch(s, d)
	if len(d.script) > 0 || s.Scenario.Drill != nil {
		s.Subscribe(d.watch)
	}
	return d
}

// begin schedules every sequence's first step. Timed ones wait in line, which keeps the agenda short.
func (d *Director) begin() {
	var timed []int
	for i := range d.script {
		switch step := &d.script[i]; {
		case step.Timed:
			timed = append(timed, i)
		case step.When != "":
			d.arm(i, step.Times)
		case i == 0:
			d.session.After(opening, func() { d.run(0, nil) })
		}
	}
	slices.SortStableFunc(timed, func(a, b int) int { return int(max(-1, min(1, d.script[a].At-d.script[b].At))) })
	d.runTimed(timed)
}

func (d *Director) runTimed(steps []int) {
	if len(steps) > 0 {
		d.session.After(d.script[steps[0]].At-d.session.Now(), func() {
			for ; len(steps) > 0 && d.script[steps[0]].At <= d.session.Now(); steps = steps[1:] {
				d.run(steps[0], nil)
			}
			d.runTimed(steps)
		})
	}
}

func (d *Director) arm(i, times int) {
	if times > 0 {
		step := &d.script[i]
		d.await(step.When, step.For, scenario.MaxDuration, func(bool) {
			d.arm(i, times-1)
			d.run(i, nil)
		})
	}
}

// run starts a step. previous is the step that led to it, or nil.
func (d *Director) run(i int, previous *scenario.Step) {
	step := &d.script[i]
	start := func() {
		if pause := d.pause(step, previous); pause > 0 {
			d.session.After(pause, func() { d.perform(i, previous) })
		} else {
			d.perform(i, previous)
		}
	}
	if step.WaitFor == "" {
		start()
		return
	}
	d.await(step.WaitFor, step.For, step.Within, func(happened bool) {
		if happened || !d.branch(i, scenario.IfSilent) {
			start()
		}
	})
}

func (d *Director) between(least, most time.Duration) time.Duration {
	return least + time.Duration(d.random.Int64N(int64(most-least)+1))
}

func (d *Director) pause(step, previous *scenario.Step) time.Duration {
	switch {
	case step.After != nil:
		return d.between(step.After[0], step.After[1])
	case previous == nil && step.When == "":
		return 0
	case step.Do == scenario.End:
		return closing + d.session.ExtraDelay
	case d.operators(step) || step.Who == "":
		return 0
	}
	return d.between(leastPause, mostPause)
}

// operators reports whether a step is for the person at the controls.
func (d *Director) operators(step *scenario.Step) bool {
	return d.you != nil && step.Who == d.you.Name && (step.Speaks() || step.Do.Personal())
}

func (d *Director) perform(i int, previous *scenario.Step) {
	step, moved := &d.script[i], false
	next := func() {
		if !moved {
			moved = true
			d.next(i)
		}
	}
	if step.Silence != nil {
		d.keepSilence(*step.Silence)
	}
	if step.Prompt != "" && !d.operators(step) {
		d.shown, d.shownAt = step.Prompt, d.session.Now()
		d.session.Prompt(d.you, step.Prompt)
	}
	switch {
	case step.Ask != nil:
		d.ask(i, next)
	case d.operators(step):
		d.openTurn(i, previous, next)
	default:
		d.ended = d.ended || step.Do == scenario.End
		d.play(*step, next)
		return
	}
	if step.Meanwhile {
		next()
	}
}

// next moves on by a task of its own, so that a loop of steps that take no time cannot overflow the stack.
func (d *Director) next(i int) {
	step, target := &d.script[i], scenario.Following(d.script, i)
	if len(step.Goto) > 0 && step.Do != scenario.End && (step.Repeat == 0 || d.jumps[i] < step.Repeat) {
		d.jumps[i]++
		target = step.Goto[d.random.IntN(len(step.Goto))]
	}
	if target >= 0 {
		d.session.After(time.Millisecond, func() { d.run(target, step) })
	}
}

// branch takes a step's branch if it has one, and has not taken it more often than its retries allow.
func (d *Director) branch(i int, which scenario.Branch) bool {
	step := &d.script[i]
	target, has := step.Branches[which]
	if !has || d.branched[branching{i, which}] > step.Retries {
		return false
	}
	d.branched[branching{i, which}]++
	d.session.After(time.Millisecond, func() { d.run(target, step) })
	return true
}

type branching struct {
	step  int
	which scenario.Branch
}

// play has the crew carry out a step. In a drill, and in any sequence, they wait for a clear channel and
// try again if they are refused; a plain scenario's timed step presses on the dot, once.
func (d *Director) play(step scenario.Step, done func()) {
	s, m := d.session, d.session.Member(step.Who)
	if step.Words == nil || step.Timed && s.Scenario.Drill == nil {
		if s.Play(step, done); step.Meanwhile {
			done()
		}
		return
	}
	var try func(left int)
	try = func(left int) {
		d.whenClear(m, &step, func() {
			before := m.LastSpurt()
			s.Play(step, func() {
				if t := m.LastSpurt(); left > 1 && (t == before || t.Length < t.Planned) {
					s.After(d.between(leastPause, mostPause), func() { try(left - 1) })
				} else {
					done()
				}
			})
			if step.Meanwhile {
				s.After(2*courtesy, done)
			}
		})
	}
	try(persistence)
}

func (d *Director) whenClear(m *core.Member, step *scenario.Step, do func()) {
	var look func(clearFor time.Duration)
	look = func(clearFor time.Duration) {
		switch busy := m.CallFor(step.Action).Busy() || m.Pressing(); {
		case step.Interrupt || step.Do.Declares() || !busy && clearFor >= courtesy:
			do()
		case busy:
			d.session.After(glance, func() { look(0) })
		default:
			d.session.After(glance, func() { look(clearFor + glance) })
		}
	}
	look(courtesy)
}

// waiter is a step that waits for a trigger.
type waiter struct {
	trigger scenario.Trigger
	done    func(happened bool)
}

func (d *Director) await(trigger scenario.Trigger, silentFor, within time.Duration, done func(happened bool)) {
	w, began := &waiter{trigger, done}, d.session.Now()
	d.waiters = append(d.waiters, w)
	d.session.After(within, func() { d.release(w, false) })
	if trigger != scenario.Silent {
		return
	}
	var look func()
	look = func() {
		if left := silentFor - (d.session.Now() - max(began, d.lastKeyed())); left <= 0 {
			d.release(w, true)
		} else if slices.Contains(d.waiters, w) {
			d.session.After(left, look)
		}
	}
	look()
}

func (d *Director) release(w *waiter, happened bool) {
	if i := slices.Index(d.waiters, w); i >= 0 {
		d.waiters = slices.Delete(d.waiters, i, i+1)
		d.session.After(0, func() { w.done(happened) })
	}
}

func (d *Director) fire(trigger scenario.Trigger) {
	for _, w := range slices.Clone(d.waiters) {
		if w.trigger == trigger {
			d.release(w, true)
		}
	}
}
