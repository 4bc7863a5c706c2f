package drill

import (
	"time"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
)

// play has the crew carry out a step. In a drill, and in any sequence, they wait for a clear channel and
// try again if they are refused; a plain scenario's timed step presses on the dot, once.
func (d *Director) play(step setup.Step, done func()) {
	if step.Words != nil && (!step.Timed || d.world.Scenario.Drill != nil) {
		d.say(step, lineTries, done)
		return
	}
	d.world.Play(step, done)
	if step.Meanwhile {
		done()
	}
}

func (d *Director) say(step setup.Step, tries int, done func()) {
	w, m := d.world, d.world.Member(step.Who)
	d.whenClear(m, &step, clearTime, func() {
		before := m.LastSpurt()
		w.Play(step, func() {
			if t := m.LastSpurt(); tries > 1 && (t == before || t.Length < t.Planned) {
				w.After(d.between(leastPause, mostPause), func() { d.say(step, tries-1, done) })
			} else {
				done()
			}
		})
		if step.Meanwhile {
			w.After(2*clearTime, done)
		}
	})
}

// whenClear calls do once a member's channel, which has been clear for so long, has been clear for long enough.
func (d *Director) whenClear(m *event.Member, step *setup.Step, clearFor time.Duration, do func()) {
	switch busy := m.CallFor(step.Command).Busy() || m.Pressing(); {
	case step.Interrupt || step.Declares() || !busy && clearFor >= clearTime:
		do()
	case busy:
		d.world.After(lookEvery, func() { d.whenClear(m, step, 0, do) })
	default:
		d.world.After(lookEvery, func() { d.whenClear(m, step, clearFor+lookEvery, do) })
	}
}

// keepSilence starts or ends a time in which people and pushers must stay off the air.
func (d *Director) keepSilence(on bool) {
	if on == d.silent {
		return
	}
	d.silent = on
	d.clearTheAir()
	for _, p := range d.parts {
		if on {
			p.silentSince, p.intrusions = d.world.Now(), 0
		} else {
			p.endSilence()
			p.shown = ""
		}
	}
}

func (d *Director) airIsHeld() bool {
	return d.silent || len(d.maydays) > 0 || d.answerer.holdsTheAir()
}

func (d *Director) clearTheAir() { d.world.SilencePushers(d.airIsHeld()) }

// followMaydays has a drill's crew clear the air while anyone's emergency stands.
func (d *Director) followMaydays(by *event.Member, c action.Command) {
	switch a := c.Action.(type) {
	case *action.Alert:
		d.declared(by, setup.Alerted)
	case *action.Emergency:
		d.declared(by, setup.Upgraded)
	case *action.CancelAlert:
		d.unlessRefused(func() { d.stoodDown(by) })
	case *action.ClearAlert:
		d.unlessRefused(func() { d.stoodDown(d.world.Member(a.Member)) })
	case *action.Downgrade:
		d.unlessRefused(func() {
			if !d.maydays[by] { // so it is everyone's that has been cleared
				clear(d.maydays)
			}
			d.stoodDown(by)
		})
	}
}

func (d *Director) declared(m *event.Member, trigger setup.Trigger) {
	d.maydays[m] = true
	d.fireFor(m, trigger)
	d.react()
}

func (d *Director) stoodDown(m *event.Member) {
	delete(d.maydays, m)
	d.react()
}

func (d *Director) react() {
	if d.world.Scenario.Drill != nil || d.answerer.replies != nil && d.parts != nil {
		d.world.After(reaction, d.clearTheAir)
	}
}
