package world

import (
	"math/rand/v2"
	"time"

	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/mcptt"
	"ptt-tui/radio"
)

// The pushers are those of NIST's ns-3 model. A spurt's time runs from the push, not from the grant.

func (b *buttons) startPushers(c *call) {
	w := b.world
	if c.Group == nil || c.Group.Pushers == nil {
		return
	}
	var crew []*participant
	for _, p := range c.participants {
		if !p.member.Human && !p.user.ReceiveOnly {
			crew = append(crew, p)
		}
	}
	model := c.Group.Pushers
	if !model.Automatic && crew != nil {
		o := &orchestrator{world: w, model: model, crew: crew, random: w.Seed.Stream("pushers", c.Name)}
		o.start()
	}
	for _, p := range crew {
		if model.Automatic {
			(&automatic{participant: p, model: model, random: w.Seed.Stream("pusher", c.Name, p.member.Name)}).wait()
		}
	}
}

// free reports whether a pusher may use the member: not in the middle of a scripted line or a private
// call, nor after being told to leave.
func (p *participant) free() bool {
	m := p.member
	buttonFree := m.press == nil || !m.press.scripted && m.press.participant == p
	return buttonFree && !p.left && !p.away && !p.world.buttons.silenced && m.selected.call.Kind == mcptt.GroupCall
}

// automatic is one member who waits, holds, and waits again, heedless of the others.
type automatic struct {
	participant *participant
	model       *setup.Pushers
	random      *rand.Rand
}

func (a *automatic) wait() {
	a.participant.world.After(max(a.model.Gap.Draw(a.random), time.Microsecond), a.push)
}

func (a *automatic) push() {
	hold := func() time.Duration { return a.model.Hold.Draw(a.random) }
	length, pr := hold(), &press{participant: a.participant.route(), done: a.wait}
	if !pr.participant.free() {
		a.participant.world.After(length, a.wait)
		return
	}
	if a.participant.link == field.ProSe {
		pr.lengthAfterWait = hold
	}
	a.participant.world.buttons.hold(pr, length)
}

// orchestrator has a group take turns, in talk sessions, with now and then a second member pressing too.
type orchestrator struct {
	world  *World
	model  *setup.Pushers
	crew   []*participant
	random *rand.Rand

	until     time.Duration // the end of the talk session
	contender *press
}

// idle draws the gap that gives something of this mean length its share of the time.
func (o *orchestrator) idle(mean time.Duration, activity float64) time.Duration {
	return time.Duration(min(o.random.ExpFloat64()*float64(mean)*(1/activity-1), float64(field.MaxDuration)))
}

func (o *orchestrator) start() {
	if o.model.SessionActivity == 1 {
		o.until = 2 * field.MaxDuration
		o.nextSpurt()
		return
	}
	o.world.After(o.idle(o.model.Sessions.Mean(), o.model.SessionActivity), func() {
		length := o.model.Sessions.Draw(o.random)
		o.until = o.world.now + length
		o.nextSpurt()
		o.world.After(length, o.start)
	})
}

func (o *orchestrator) nextSpurt() {
	// With no gap at all the next request would race the last release to the server.
	gap := max(o.idle(o.model.Spurts.Mean(), o.model.VoiceActivity), radio.CellJitter)
	if o.world.now+gap < o.until {
		o.world.After(gap, o.spurt)
	}
}

func (o *orchestrator) spurt() {
	w, talker := o.world, o.random.IntN(len(o.crew))
	length := o.push(talker, o.model.Spurts.Draw(o.random), new(press))
	if len(o.crew) > 1 && o.random.Float64() < o.model.Contention {
		rival := (talker + 1 + o.random.IntN(len(o.crew)-1)) % len(o.crew)
		wait, hold := time.Duration(o.random.Float64()*float64(length)), o.model.Spurts.Draw(o.random)
		w.After(wait, func() {
			w.buttons.lift(o.contender)
			o.contender = new(press)
			o.push(rival, hold, o.contender)
		})
	}
	if w.now+length < o.until {
		w.After(length, o.nextSpurt)
	}
}

// push holds a member's button for a length, or to the end of the talk session, and says which it was.
func (o *orchestrator) push(talker int, length time.Duration, pr *press) time.Duration {
	length = min(length, o.until-o.world.now)
	pr.participant = o.crew[talker].route()
	if pr.participant.free() {
		o.world.buttons.hold(pr, length)
	}
	return length
}
