package core

import (
	"time"

	"ptt-tui/engine/internal/scenario"
	"ptt-tui/mcptt"
)

// press is one push of a member's button, and what a simulated member means to do with it.
type press struct {
	port *port
	// words are spoken from the grant, and the button let go at their end.
	words *scenario.Words
	// until is when a timed press ends; 0 leaves it to someone else.
	until time.Duration
	// stubborn presses are held whatever the floor does. Others are let go when refused or cut off.
	stubborn bool
	// patient, if set, keeps a press down past its time while it is queued, and gives its length from the grant.
	patient  func() time.Duration
	overtime bool
	delayed  bool // the client has yet to hear of it
	scripted bool
	done     func()
}

// push presses a member's button, letting go of any earlier press first.
func (s *Session) push(pr *press) {
	p, m := pr.port, pr.port.member
	if m.press != nil {
		s.lift(m.press)
	}
	m.press = pr
	s.emit(Event{Kind: Pressed, Member: m, Call: p.call, N: int(p.client.Priority()), Text: p.urgency()})
	if !p.asking {
		p.asking, p.pressedAt = true, s.now
	}
	if cause := p.barred(); cause != "" {
		pr.delayed = true
		p.Notify(mcptt.Notice{Kind: mcptt.Failed, Cause: cause})
		return
	}
	delay := s.Scenario.AccessDelay + max(0, m.Status.darkUntil-s.now)
	if m.Gateway != nil {
		delay += m.Gateway.Access
	}
	if pr.delayed = delay > 0; !pr.delayed {
		p.pressClient()
		return
	}
	s.After(delay, func() {
		if m.press == pr && p.asking {
			pr.delayed = false
			p.pressClient()
		}
	})
}

func (p *port) pressClient() {
	// While a member's alert stands, all their calls are emergency calls.
	if p.member.Status.Alerting && p.client.Type() != mcptt.Emergency {
		p.client.SetType(mcptt.Emergency)
	}
	p.client.Press()
}

// urgency names the call's type, unless that is normal.
func (p *port) urgency() string {
	if p.member.Status.Alerting {
		return mcptt.Emergency.String()
	} else if t := p.client.Type(); t != mcptt.Normal {
		return t.String()
	}
	return ""
}

// hold is push, and a release after d.
func (s *Session) hold(pr *press, d time.Duration) {
	pr.until = s.now + d
	s.push(pr)
	s.After(d, func() {
		if pr.overtime = pr.patient != nil && pr.port.queued; !pr.overtime {
			s.lift(pr)
		}
	})
}

// lift lets a press go, unless it is over already.
func (s *Session) lift(pr *press) {
	if pr == nil || pr.port.member.press != pr {
		return
	}
	p, m := pr.port, pr.port.member
	m.press = nil
	s.emit(Event{Kind: Released, Member: m, Call: p.call})
	if p.spurt != nil {
		p.spurt.stop("", nil)
	}
	if pr.delayed && p.asking && !p.queued {
		p.Notify(mcptt.Notice{Kind: mcptt.Abandoned})
	} else if pr.stubborn {
		p.client.Release()
	} else {
		p.client.Withdraw() // nobody would be there to take a kept place
	}
	if pr.done != nil {
		pr.done()
	}
	if len(m.backlog) > 0 {
		s.After(breath, m.nextLine)
	}
}

// breath is the pause between two scripted lines of one member.
const breath = 300 * time.Millisecond

func (m *Member) nextLine() {
	if len(m.backlog) > 0 && (m.press == nil || !m.press.scripted) {
		line := m.backlog[0]
		m.backlog = m.backlog[1:]
		line()
	}
}

// refuse makes a simulated member let go when the floor is refused, or taken away after so much was spoken.
// Someone behind a gateway cannot be stopped: the rest of what they say goes to the dispatchers.
func (p *port) refuse(spoken time.Duration) {
	pr, s := p.member.press, p.call.session
	switch {
	case pr == nil || pr.port != p:
	case p.member.Gateway != nil && !pr.delayed:
		s.After(0, func() {
			if p.member.press == pr && p.spurt == nil && !p.asking {
				stray := &Spurt{Stray: true, Planned: s.plan(pr)}
				if pr.words != nil {
					stray.Skip, stray.Planned = spoken, max(0, stray.Planned-spoken)
				}
				p.startSpurt(stray)
			}
		})
	case !pr.stubborn:
		s.After(0, func() { s.lift(pr) })
	}
}

// plan says for how long a member who has just been granted the floor will talk, or gives 0 if that is
// up to someone else.
func (s *Session) plan(pr *press) time.Duration {
	var length time.Duration
	switch {
	case pr.words != nil:
		length = pr.words.Length + s.Scenario.Codec.Delay
	case pr.overtime:
		length = pr.patient()
	default:
		return max(0, pr.until-s.now)
	}
	s.After(length, func() { s.lift(pr) })
	return length
}
