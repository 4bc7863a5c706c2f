package core

import (
	"time"

	"ptt-tui/engine/internal/files/scenario"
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

	grants    int
	rollCall  bool // it waits for a confirmed call's members, not in the queue
	timedOut  bool // the talk-time limit has ended it
	insisting bool
	renewedAt time.Duration
}

// push presses a member's button, letting go of any earlier press first.
func (s *Session) push(pr *press) {
	m := pr.port.member
	if m.press != nil {
		s.lift(m.press)
	}
	if pr.port.call.Kind == mcptt.GroupCall && !pr.port.present() { // it has changed while the line waited its turn
		pr.port = pr.port.group().route()
	}
	m.press = pr
	s.request(pr, false)
	s.insist(pr)
}

// request is the radio acting on its button.
func (s *Session) request(pr *press, renewed bool) {
	p, m := pr.port, pr.port.member
	s.emit(Event{Kind: Pressed, Member: m, Call: p.call, N: int(p.ownRank().priority), Text: p.urgency(), Renewed: renewed})
	if !p.asking {
		p.asking, p.pressedAt = true, s.now
	}
	pr.delayed = true
	delay := s.Scenario.AccessDelay + max(0, m.Status.darkUntil-s.now)
	if m.Gateway != nil {
		delay += m.Gateway.Access
	}
	if delay == 0 || p.barred() != "" {
		p.act(pr)
		return
	}
	asked := p.pressedAt
	s.After(delay, func() {
		if m.press == pr && pr.port == p && pr.delayed && p.asking && p.pressedAt == asked {
			p.act(pr)
		}
	})
}

// act passes a press on, once the radio's own delays are over.
func (p *port) act(pr *press) {
	if cause := p.barred(); cause != "" {
		p.Notify(mcptt.Notice{Kind: mcptt.Failed, Cause: cause})
		return
	}
	p.left = false
	p.call.session.emergencies.underAlert(p)
	if !p.queued && p.needsRollCall() {
		p.callRoll(pr)
	} else {
		p.submit(pr)
	}
}

func (p *port) submit(pr *press) {
	pr.delayed = false
	rank, call := p.call.session.emergencies.prepare(p)
	p.client.SetUrgency(rank, call)
	p.client.Press()
}

// urgency names the call's type, unless that is normal.
func (p *port) urgency() string {
	_, t := p.call.session.emergencies.prepare(p)
	if t = max(t, p.ownRank().urgency); t != mcptt.Normal {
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
	if pr.stubborn {
		p.client.Release()
	} else {
		p.client.Withdraw() // nobody would be there to take a kept place
	}
	keepsPlace := p.queued && p.call.on.KeepPlace && pr.stubborn && !pr.rollCall
	if pr.delayed && !keepsPlace {
		p.Notify(mcptt.Notice{Kind: mcptt.Abandoned})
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
func (p *port) refuse(spoken time.Duration, cause mcptt.Cause) {
	pr, s := p.member.press, p.call.session
	if pr == nil || pr.port != p {
		return
	}
	pr.timedOut = cause == mcptt.TalkedTooLong
	switch {
	case p.member.Gateway != nil && !pr.delayed:
		s.After(0, func() {
			if p.member.press == pr && pr.port == p && p.spurt == nil && !p.asking {
				stray := &Spurt{Stray: true, Planned: s.plan(pr)}
				if pr.words != nil {
					stray.Skip, stray.Planned = spoken, max(0, stray.Planned-spoken)
				}
				p.startSpurt(stray)
			}
		})
	case !pr.stubborn:
		s.After(0, func() {
			s.insist(pr)
			if pr.port == p && !p.asking && (!pr.insisting || pr.timedOut) {
				s.lift(pr)
			}
		})
	default:
		s.After(0, func() { s.insist(pr) })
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
	pr.grants++
	grant := pr.grants
	s.After(length, func() {
		// A line that was cut short and is being asked for again will be said from its beginning.
		if pr.grants == grant && !pr.port.asking && (pr.port.spurt != nil || !pr.insisting) {
			s.lift(pr)
		}
	})
	return length
}
