package core

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"ptt-tui/engine/internal/scenario"
	"ptt-tui/mcptt"
)

// switching is a change of link that is under way.
type switching struct {
	began  time.Duration
	rejoin []*port
}

// cellLink reports whether the member reaches the cell itself, in a call.
func (m *Member) cellLink(c *Call) bool {
	p := c.portOf[m.radio]
	return p.link.Networked() && p.via == m
}

// relayOr finds a port a relay: one of its group who is on the cell and in range, by preference one who is
// marked as a relay. With none it gives another link.
func (s *Session) relayOr(otherwise scenario.Link, p *port) (scenario.Link, *Member) {
	var found *Member
	for _, other := range p.call.ports {
		m := other.member
		able := m != p.member && m.cellLink(p.call) && m.Gateway == nil && m.Role < scenario.Dispatcher && s.net.InRange(m.radio, p.member.radio)
		if able && (found == nil || m.CanRelay && !found.CanRelay) {
			found = m
		}
	}
	if found == nil {
		return otherwise, p.member
	}
	return scenario.Relay, found
}

// changeCoverage moves a member, in all their calls.
func (s *Session) changeCoverage(m *Member, to string) error {
	in, home := &s.Scenario.Incident, m.home
	link, via := scenario.Link(to), m
	switch {
	case m.Gateway != nil:
		return fmt.Errorf("%s is behind a gateway", m.Name)
	case to == scenario.NewCell && !home.link.Networked():
		return errors.New("only a radio on the network can change cell")
	case to == scenario.NewCell:
		s.switchLink(m, home.link, home.via, in.Handover)
		return nil
	case to == scenario.Automatic:
		link, via = s.relayOr(scenario.ProSe, home)
	case link == scenario.Relay:
		if link, via = s.relayOr("", home); link == "" {
			return errors.New("nobody in range is on the network to be a relay")
		}
	case link != scenario.OnNetwork && link != scenario.ProSe && link != scenario.NoCoverage:
		return fmt.Errorf("there is no coverage %q", to)
	}
	if link == home.link && via == home.via {
		return nil
	}
	s.switchLink(m, link, via, map[scenario.Link]time.Duration{scenario.OnNetwork: in.ToNetwork, scenario.Relay: in.ToRelay, scenario.ProSe: in.ToProSe}[link])
	if via != m || !link.Networked() {
		s.strandRemotes(m, func(*Member) bool { return true })
	}
	return nil
}

// strandRemotes sends those who have lost their relay to find another link.
func (s *Session) strandRemotes(relay *Member, lost func(*Member) bool) {
	for _, m := range s.Members {
		if m != relay && m.home.via == relay && lost(m) {
			_ = s.changeCoverage(m, scenario.Automatic) // which always finds something
		}
	}
}

func (s *Session) setRange(a, b *Member, within bool) {
	if s.net.SetRange(a.radio, b.radio, within); !within {
		s.strandRemotes(a, func(m *Member) bool { return m == b })
		s.strandRemotes(b, func(m *Member) bool { return m == a })
	}
}

// switchLink leaves a radio deaf and dumb for a gap. A call on the network survives a move to or from a
// relay; any other move is out of one call and into another.
func (s *Session) switchLink(m *Member, link scenario.Link, via *Member, gap time.Duration) {
	change := &switching{began: s.now}
	if earlier := m.Status.switching; earlier != nil {
		change.rejoin = earlier.rejoin
	}
	for _, p := range slices.Clone(m.ports) {
		if p.inCall && p.call.Kind == mcptt.GroupCall && (!p.link.Networked() || !link.Networked()) {
			change.rejoin = append(change.rejoin, p)
		}
		p.move(link, via)
	}
	m.Status.switching, m.Status.darkUntil = change, s.now+gap
	s.emit(Event{Kind: Linked, Member: m, Call: m.home.call, Text: string(link)})
	if link == scenario.NoCoverage {
		return
	}
	s.After(gap, func() {
		if m.Status.switching != change {
			return
		}
		for _, p := range change.rejoin {
			if !p.call.Closed {
				_ = p.join() // one who is barred stays out
			}
		}
		if m.Status.Alerting {
			m.Status.alertedIn.client.Alert(true)
		}
		if home := m.home.route(); home.inCall || !slices.Contains(change.rejoin, home) {
			s.backInTouch(home)
		}
	})
}

func (p *port) move(link scenario.Link, via *Member) {
	if p.link.Networked() && link.Networked() {
		p.link, p.via = link, via
		return
	}
	const cause = "the link changed"
	leaves := p.link.Networked() && link == scenario.ProSe
	if p.disconnect(cause); leaves { // it tells the server that it is going, and listens no more
		p.muted = true
		p.client.Leave()
		p.muted = false
	}
	p.link, p.via = link, via
	p.connect()
	if link != scenario.NoCoverage { // of which nobody can tell the server
		p.call.server.SetAway(p.user.SSRC, p.away || link == scenario.ProSe)
	}
	p.call.gatherAir()
}

// backInTouch measures a change of link, once the member has their call again.
func (s *Session) backInTouch(p *port) {
	if m := p.member; m.Status.switching != nil && p == m.home.route() && !m.dark(s.now) {
		s.emit(Event{Kind: Switched, Member: m, Call: p.call, Delay: s.now - m.Status.switching.began, Text: string(p.link)})
		m.Status.switching = nil
	}
}

// aloneAfter gives the others time to join before a member is told that there are none.
const aloneAfter = time.Second

func (p *port) noticeAlone() {
	company := func(other *port) bool {
		return other != p && (other.inCall || other.ringing) && other.link.Networked() == p.link.Networked()
	}
	if p.inCall && p.call.Kind == mcptt.GroupCall && !slices.ContainsFunc(p.call.ports, company) {
		p.call.session.tell(p.member, nil, "alone", "You are alone in %s", p.call.Name)
	}
}
