// Package drill plays a scenario's script as people would, and scores the operator's part in it.
package drill

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"time"

	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/world"
)

const (
	// A crew member answers after a human pause, between these.
	leastPause = 600 * time.Millisecond
	mostPause  = 1400 * time.Millisecond
	// opening is when a script that gives no time begins, and closing how long the last words have to be heard.
	opening = time.Second
	closing = 1500 * time.Millisecond
	// lookEvery is how often someone who waits for the channel looks at it, and clearTime how long it must be clear.
	lookEvery = 100 * time.Millisecond
	clearTime = 300 * time.Millisecond
	// lineTries is how often a crew member tries a line that is refused or cut off.
	lineTries = 4
)

// Director plays the script. It has the crew carry out their steps, and hands people theirs as turns.
type Director struct {
	event.NoSignalling
	// OnLine is asked for the sound of a line that the crew have made up. Whoever runs the session sets the words'
	// Recording, and then gives an action.Voiced; a replay has that already. It must not act on the world before it returns.
	OnLine func(number int, words *setup.Words)
	// OnMessage, if set, gets each person's transmission once it has been judged.
	OnMessage func(stats.Message)

	world  *world.World
	script []setup.Step
	random *rand.Rand

	parts []*Part // one for each person
	// operator is whom the script's triggers watch: a person, or one of the crew. It may be nil.
	operator *event.Member
	keyedAt  time.Duration // the operator's last press or release
	waiters  []*waiter

	jumps    []int // how often each step's goto has been taken
	branched map[branching]int
	ended    bool

	answerer  *answerer
	linesMade int
	unvoiced  map[int]madeUp

	maydays map[*event.Member]bool
	silent  bool  // the script has ordered radio silence
	refusal *bool // set if the last command is refused
}

// Direct subscribes a director, for a session with these people. Call it before the session starts.
func Direct(w *world.World, people ...*event.Member) *Director {
	sc := w.Scenario
	d := &Director{
		world: w, script: sc.Script, random: w.Seed.Stream("director"), operator: w.Member(sc.Operator),
		jumps: make([]int, len(sc.Script)), branched: map[branching]int{}, maydays: map[*event.Member]bool{},
		unvoiced: map[int]madeUp{},
	}
	d.answerer = newAnswerer(d)
	for _, m := range people {
		d.parts = append(d.parts, newPart(d, m))
	}
	if len(sc.Script) > 0 || sc.Drill != nil || people != nil {
		w.Subscribe(d)
		w.LastWords = d.results
	}
	return d
}

// Part gives a person's part, or nil for one of the crew.
func (d *Director) Part(m *event.Member) *Part {
	for _, p := range d.parts {
		if p.you == m {
			return p
		}
	}
	return nil
}

// performer gives the part of the person who is to carry a step out, or nil if it is the crew's.
func (d *Director) performer(step *setup.Step) *Part {
	if !step.Speaks() && !step.Personal() {
		return nil
	}
	return d.Part(d.world.Member(step.Who))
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
			d.world.After(opening, func() { d.run(0, nil) })
		}
	}
	slices.SortStableFunc(timed, func(a, b int) int { return cmp.Compare(d.script[a].At, d.script[b].At) })
	d.runTimed(timed)
	if replies := d.answerer.replies; replies != nil && replies.Calls != nil {
		for _, p := range d.parts {
			d.world.After(opening, func() { d.answerer.fillSilence(p, 0) })
		}
	}
}

func (d *Director) runTimed(steps []int) {
	if len(steps) > 0 {
		d.world.After(d.script[steps[0]].At-d.world.Now(), func() {
			for ; len(steps) > 0 && d.script[steps[0]].At <= d.world.Now(); steps = steps[1:] {
				d.run(steps[0], nil)
			}
			d.runTimed(steps)
		})
	}
}

// run starts a step. previous is the step that led to it, or nil.
func (d *Director) run(i int, previous *setup.Step) {
	step := &d.script[i]
	start := func() {
		if pause := d.pause(step, previous); pause > 0 {
			d.world.After(pause, func() { d.perform(i, previous) })
		} else {
			d.perform(i, previous)
		}
	}
	if step.WaitFor == "" {
		start()
		return
	}
	d.await(step.WaitFor, step.For, step.Within, func(happened bool) {
		if happened || !d.branch(i, setup.IfSilent) {
			start()
		}
	})
}

func (d *Director) between(least, most time.Duration) time.Duration {
	return least + time.Duration(d.random.Int64N(int64(most-least)+1))
}

func (d *Director) pause(step, previous *setup.Step) time.Duration {
	switch {
	case step.After != nil:
		return d.between(step.After[0], step.After[1])
	case previous == nil && step.When == "":
		return 0
	case step.Ends():
		return closing + d.world.ExtraDelay()
	case d.performer(step) != nil || step.Who == "":
		return 0
	}
	return d.between(leastPause, mostPause)
}

func (d *Director) perform(i int, previous *setup.Step) {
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
	person := d.performer(step)
	if step.Prompt != "" && person == nil {
		d.show(step.Prompt)
	}
	switch {
	case step.Ask != nil:
		d.ask(i, next)
	case person != nil:
		person.openTurn(i, previous, next)
	case step.Echoes && d.parts != nil:
		d.echo(*step, next)
		return
	case step.Echoes: // with no person there is nothing to repeat, and nobody to give it a voice
		next()
	default:
		d.ended = d.ended || step.Ends()
		d.play(*step, next)
		return
	}
	if step.Meanwhile {
		next()
	}
}

// show gives everyone a prompt that asks for nothing.
func (d *Director) show(prompt string) {
	if d.parts == nil {
		d.world.Prompt(nil, prompt)
	}
	for _, p := range d.parts {
		p.shown, p.shownAt = prompt, d.world.Now()
		d.world.Prompt(p.you, prompt)
	}
}

// next moves on by a task of its own, so that a loop of steps that take no time cannot overflow the stack.
func (d *Director) next(i int) {
	step, target := &d.script[i], setup.Following(d.script, i)
	if len(step.Goto) > 0 && !step.Ends() && (step.Repeat == 0 || d.jumps[i] < step.Repeat) {
		d.jumps[i]++
		target = step.Goto[d.random.IntN(len(step.Goto))]
	}
	if target >= 0 {
		d.world.After(time.Millisecond, func() { d.run(target, step) })
	}
}

// branch takes a step's branch if it has one, and has not taken it more often than its retries allow.
func (d *Director) branch(i int, which setup.Branch) bool {
	target, has := d.script[i].Branches[which]
	return has && d.jump(i, which, target)
}

func (d *Director) jump(i int, which setup.Branch, target int) bool {
	step := &d.script[i]
	if d.branched[branching{i, which}] > step.Retries {
		return false
	}
	d.branched[branching{i, which}]++
	d.world.After(time.Millisecond, func() { d.run(target, step) })
	return true
}

type branching struct {
	step  int
	which setup.Branch
}

// finished reports whether the drill ran to its end, rather than being left.
func (d *Director) finished() bool {
	sc := d.world.Scenario
	return d.ended || !sc.Ends() && d.world.Now() >= sc.Duration
}
