package core

import (
	"math/rand/v2"
	"time"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
	"ptt-tui/radio"
)

// The pushers are those of NIST's ns-3 model. A spurt's time runs from the push, not from the grant.

func (s *Session) startPushers(c *Call) {
	if c.Group == nil || c.Group.Pushers == nil {
		return
	}
	var crew []*port
	for _, p := range c.ports {
		if !p.member.Human && !p.user.ReceiveOnly {
			crew = append(crew, p)
		}
	}
	model := c.Group.Pushers
	if !model.Automatic && crew != nil {
		o := &orchestrator{session: s, model: model, crew: crew, random: s.Stream("pushers", c.Name)}
		o.start()
	}
	for _, p := range crew {
		if model.Automatic {
			(&automatic{port: p, model: model, random: s.Stream("pusher", c.Name, p.member.Name)}).wait()
		}
	}
}

// free reports whether a pusher may use the member: not in the middle of a scripted line or a private
// call, nor after being told to leave.
func (p *port) free() bool {
	m := p.member
	return !p.left && !p.away && !p.call.session.hushed && m.selected.call.Kind == mcptt.GroupCall && (m.press == nil || !m.press.scripted && m.press.port == p)
}

// automatic is one member who waits, holds, and waits again, heedless of the others.
type automatic struct {
	port   *port
	model  *scenario.Pushers
	random *rand.Rand
}

func (a *automatic) wait() {
	a.port.call.session.After(max(a.model.Gap.Draw(a.random), time.Microsecond), a.push)
}

func (a *automatic) push() {
	hold := func() time.Duration { return a.model.Hold.Draw(a.random) }
	length, pr := hold(), &press{port: a.port.route(), done: a.wait}
	if !pr.port.free() {
		a.port.call.session.After(length, a.wait)
		return
	}
	if a.port.link == scenario.ProSe {
		pr.patient = hold
	}
	a.port.call.session.hold(pr, length)
}

// orchestrator has a group take turns, in talk sessions, with now and then a second member pressing too.
type orchestrator struct {
	session *Session
	model   *scenario.Pushers
	crew    []*port
	random  *rand.Rand

	until     time.Duration // the end of the talk session
	contender *press
}

// idle draws the gap that gives something of this mean length its share of the time.
func (o *orchestrator) idle(mean time.Duration, activity float64) time.Duration {
	return time.Duration(min(o.random.ExpFloat64()*float64(mean)*(1/activity-1), float64(scenario.MaxDuration)))
}

func (o *orchestrator) start() {
	if o.model.SessionActivity == 1 {
		o.until = 2 * scenario.MaxDuration
		o.nextSpurt()
		return
	}
	o.session.After(o.idle(o.model.Sessions.Mean(), o.model.SessionActivity), func() {
		length := o.model.Sessions.Draw(o.random)
		o.until = o.session.now + length
		o.nextSpurt()
		o.session.After(length, o.start)
	})
}

func (o *orchestrator) nextSpurt() {
	// With no gap at all the next request would race the last release to the server.
	gap := max(o.idle(o.model.Spurts.Mean(), o.model.VoiceActivity), radio.CellJitter)
	if o.session.now+gap < o.until {
		o.session.After(gap, o.spurt)
	}
}

func (o *orchestrator) spurt() {
	s, talker := o.session, o.random.IntN(len(o.crew))
	length := o.push(talker, o.model.Spurts.Draw(o.random), new(press))
	if len(o.crew) > 1 && o.random.Float64() < o.model.Contention {
		rival := (talker + 1 + o.random.IntN(len(o.crew)-1)) % len(o.crew)
		wait, hold := time.Duration(o.random.Float64()*float64(length)), o.model.Spurts.Draw(o.random)
		s.After(wait, func() {
			s.lift(o.contender)
			o.contender = new(press)
			o.push(rival, hold, o.contender)
		})
	}
	if s.now+length < o.until {
		s.After(length, o.nextSpurt)
	}
}

// push holds a member's button for a length, or to the end of the talk session, and says which it was.
func (o *orchestrator) push(member int, length time.Duration, pr *press) time.Duration {
	length = min(length, o.until-o.session.now)
	if pr.port = o.crew[member].route(); pr.port.free() {
		o.session.hold(pr, length)
	}
	return length
}
