package drill

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/mcptt"
)

// Handle implements event.Sink.
func (d *Director) Handle(e event.Event) {
	// What the radio does by itself is not its member's doing.
	if event.IsTraffic(e) || event.IsRenewal(e) {
		return
	}
	switch e := e.(type) {
	case *event.Began:
		d.begin()
	case *event.Acted:
		d.refusal = new(bool)
		d.followMaydays(e.Member, e.Command)
	case *event.Input:
		d.refusal = new(bool)
		d.followMaydays(e.Member, e.Command)
		if voiced, is := e.Action.(*action.Voiced); is {
			d.voiced(voiced.Line, voiced.Length)
		} else if p := d.sender(e); p != nil {
			p.input(e.Command)
		}
	case *event.Refused:
		*d.refusal = true
	default:
		m := e.Header().Member
		if m != nil && m == d.operator {
			d.trigger(e)
		}
		if p := d.Part(m); p != nil {
			p.watch(e)
		}
	}
}

// sender gives the part of the person whom an input comes from. One that names nobody is the first person's.
func (d *Director) sender(e *event.Input) *Part {
	if e.Member == nil && d.parts != nil {
		return d.parts[0]
	}
	return d.Part(e.Member)
}

// unlessRefused calls do once the last command is known to have been carried out.
func (d *Director) unlessRefused(do func()) {
	refused := d.refusal
	d.world.After(0, func() {
		if !*refused {
			do()
		}
	})
}

// trigger fires whatever waits for something that has happened to the operator.
func (d *Director) trigger(e event.Event) {
	switch e := e.(type) {
	case *event.Pressed:
		d.keyedAt = e.At
		d.fire(setup.Pressed)
	case *event.Released:
		d.keyedAt = e.At
	case *event.Talking:
		d.fire(setup.Talking)
	case *event.Queued:
		d.fire(setup.Queued)
	case *event.Access:
		if e.Outcome == event.Denied {
			d.fire(setup.Denied)
		}
	case *event.Stopped:
		if e.Cause == mcptt.PreEmpted {
			d.fire(setup.PreEmpted)
		}
		if !e.Member.Human { // a person has finished only when the microphone says so
			d.fire(setup.Finished)
		}
	}
}

// waiter is a step that waits for a trigger.
type waiter struct {
	trigger setup.Trigger
	done    func(happened bool)
}

// arm starts a step each time that its trigger fires, up to so many times.
func (d *Director) arm(i, times int) {
	if times > 0 {
		step := &d.script[i]
		d.await(step.When, step.For, field.MaxDuration, func(bool) {
			d.arm(i, times-1)
			d.run(i, nil)
		})
	}
}

func (d *Director) await(trigger setup.Trigger, silentFor, within time.Duration, done func(happened bool)) {
	w := &waiter{trigger, done}
	d.waiters = append(d.waiters, w)
	d.world.After(within, func() { d.release(w, false) })
	if trigger == setup.Silent {
		d.awaitSilence(w, d.world.Now(), silentFor)
	}
}

func (d *Director) awaitSilence(w *waiter, began, silentFor time.Duration) {
	since := max(began, d.keyedAt)
	if d.operator.Human && d.operator.Pressing() {
		since = d.world.Now()
	}
	if left := since + silentFor - d.world.Now(); left <= 0 {
		d.release(w, true)
	} else if slices.Contains(d.waiters, w) {
		d.world.After(left, func() { d.awaitSilence(w, began, silentFor) })
	}
}

func (d *Director) release(w *waiter, happened bool) {
	if i := slices.Index(d.waiters, w); i >= 0 {
		d.waiters = slices.Delete(d.waiters, i, i+1)
		d.world.After(0, func() { w.done(happened) })
	}
}

// fireFor fires a trigger if the member is the operator.
func (d *Director) fireFor(m *event.Member, trigger setup.Trigger) {
	if m == d.operator {
		d.fire(trigger)
	}
}

func (d *Director) fire(trigger setup.Trigger) {
	for _, w := range slices.Clone(d.waiters) {
		if w.trigger == trigger {
			d.release(w, true)
		}
	}
}
