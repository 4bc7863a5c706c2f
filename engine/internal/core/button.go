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
	if delay := s.Scenario.AccessDelay; delay > 0 {
		pr.delayed = true
		s.After(delay, func() {
			if m.press == pr && p.asking {
				pr.delayed = false
				p.client.Press()
			}
		})
		return
	}
	p.client.Press()
}

// urgency names the call's type, unless that is normal.
func (p *port) urgency() string {
	if t := p.client.Type(); t != mcptt.Normal {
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

// refuse makes a simulated member let go when the floor is refused or taken away.
func (p *port) refuse() {
	if pr, s := p.member.press, p.call.session; pr != nil && pr.port == p && !pr.stubborn {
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
