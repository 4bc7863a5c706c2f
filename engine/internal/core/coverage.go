package core

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
)

// switching is a change of link that is under way.
type switching struct {
	began  time.Duration
	rejoin []*port
}

// groupPorts lists the member's places in the scenario's groups.
func (m *Member) groupPorts() []*port {
	n := 0
	for n < len(m.ports) && m.ports[n].call.Group != nil && m.ports[n].call.Kind == mcptt.GroupCall {
		n++
	}
	return m.ports[:n]
}

// portOn finds one of the member's groups on a kind of link, by preference the one last selected, or gives nil.
func (m *Member) portOn(suits func(scenario.Link) bool) *port {
	if suits(m.home.link) {
		return m.home
	}
	for _, p := range m.groupPorts() {
		if suits(p.link) {
			return p
		}
	}
	return nil
}

// cellPort is a way from the member to the server, and directPort one onto the sidelink. Either may be nil.
func (m *Member) cellPort() *port { return m.portOn(scenario.Link.Networked) }
func (m *Member) directPort() *port {
	return m.portOn(func(l scenario.Link) bool { return l == scenario.ProSe })
}

func (m *Member) outOfCoverage() bool { return m.cellPort() == nil && m.directPort() == nil }

// onNetwork reports whether the server can reach the member, and knows it.
func (m *Member) onNetwork() bool { return m.registered && m.cellPort() != nil }

// within reports whether two members can talk off-network now.
func (s *Session) within(a, b *Member) bool {
	return a.directPort() != nil && b.directPort() != nil && !a.dark(s.now) && !b.dark(s.now) && s.net.InRange(a.radio, b.radio)
}

// reaches reports whether there is any way between two members.
func (s *Session) reaches(a, b *Member) bool {
	return a.cellPort() != nil && b.cellPort() != nil || s.within(a, b)
}

// onCell reports whether the member reaches the cell itself, as a relay must.
func (m *Member) onCell() bool {
	return slices.ContainsFunc(m.groupPorts(), func(p *port) bool { return p.link.Networked() && p.via == m })
}

// stranded reports whether a port has lost the relay that it goes through.
func (p *port) stranded() bool {
	return p.link == scenario.Relay && p.via != p.member && (!p.via.onCell() || !p.call.session.net.InRange(p.via.radio, p.member.radio))
}

// findRelay gives a port that is not yet connected a relay, or else ProSe until there is one.
func (p *port) findRelay() {
	p.link, p.via = p.call.session.relayOr(scenario.ProSe, p)
	p.member.fallback = p.link == scenario.ProSe
}

// relayOr finds a port a relay: one of its group who is on the cell and in range, by preference one who is
// marked as a relay. With none it gives another link.
func (s *Session) relayOr(otherwise scenario.Link, p *port) (scenario.Link, *Member) {
	var found *Member
	for _, other := range p.call.ports {
		m := other.member
		// A dispatcher sits at a console, unless the scenario has put one in the field as a relay.
		inField := m.Role < scenario.Dispatcher || m.CanRelay || other.link == scenario.Relay || other.index == 0 && p.call.Group.Link == scenario.Relay
		able := m != p.member && other.link.Networked() && other.via == m && m.Gateway == nil && inField && s.net.InRange(m.radio, p.member.radio)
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
	m.fallback = to == scenario.Automatic && link == scenario.ProSe
	if link != home.link || via != home.via {
		s.switchLink(m, link, via, in.Gap(link))
		s.checkRelays()
	}
	return nil
}

func (s *Session) setRange(a, b *Member, within bool) {
	s.net.SetRange(a.radio, b.radio, within)
	s.checkRelays()
}

func (s *Session) checkRelays() {
	for _, m := range s.Members {
		s.checkRelay(m)
	}
}

// checkRelay has a radio that has lost its relay find another link, and one that fell back to ProSe by itself
// return when it can. That waits while its member is talking to someone.
func (s *Session) checkRelay(m *Member) {
	for _, p := range m.groupPorts() {
		stranded := p.stranded()
		if !stranded && (!m.fallback || p.link != scenario.ProSe || m.press != nil && m.press.port.hasCompany()) {
			continue
		}
		link, via := s.relayOr(scenario.ProSe, p)
		if stranded && m.onCell() { // for another of its groups
			link, via = scenario.OnNetwork, m
		}
		if stranded || link == scenario.Relay {
			m.fallback = link == scenario.ProSe
			s.switchLink(m, link, via, s.Scenario.Incident.Gap(link))
			return
		}
	}
}

// switchLink leaves a radio deaf and dumb for a gap. A call on the network survives a move to or from a
// relay; any other move is out of one call and into another.
func (s *Session) switchLink(m *Member, link scenario.Link, via *Member, gap time.Duration) {
	change := &switching{began: s.now}
	if earlier := m.Status.switching; earlier != nil {
		change.rejoin = earlier.rejoin
	}
	m.registered = m.onNetwork() && link.Networked()
	for _, p := range m.ports {
		if p.inCall && p.call.Kind == mcptt.GroupCall && (!p.link.Networked() || !link.Networked()) {
			change.rejoin = append(change.rejoin, p)
		}
	}
	for _, p := range m.ports {
		p.move(link, via)
	}
	m.Status.switching, m.Status.darkUntil = change, s.now+gap
	s.emit(Event{Kind: Linked, Member: m, Call: m.home.call, Text: string(link)})
	s.tend(m)
	if link != scenario.NoCoverage {
		s.After(gap, func() { s.finishSwitch(m, change) })
	}
}

func (s *Session) finishSwitch(m *Member, change *switching) {
	if m.Status.switching != change {
		return
	}
	s.checkIn(m)
	s.tend(m)
	for _, was := range change.rejoin {
		p := was
		if !p.present() {
			p = was.group().route()
		}
		if !p.left && !p.call.Closed {
			_ = p.join() // one who is barred stays out
		}
	}
	for _, p := range m.ports {
		p.attend()
	}
	if home := m.home.route(); home.inCall || home.client.Idle() {
		s.backInTouch(home)
	}
}

// move puts one port on another link.
func (p *port) move(link scenario.Link, via *Member) {
	if p.link.Networked() && link.Networked() || p.link == link {
		p.link, p.via = link, via
		return
	}
	p.disconnect(linkChanged)
	if p.link != scenario.NoCoverage && link != scenario.NoCoverage { // it says that it is going, and listens no more
		p.muted = true
		p.client.Withdraw()
		p.client.Leave()
		p.muted = false
	}
	p.link, p.via = link, via
	p.connect()
}

// setLink moves a whole group to another link, with the calls that share its members' links. A call that was
// up is made again there.
func (s *Session) setLink(group *Call, link scenario.Link) {
	var callers []*port
	for _, p := range group.ports {
		if p.route().inCall {
			callers = append(callers, p)
		}
		p.disconnect(linkChanged)
		p.link, p.via = groupRoute(group, p, link)
		p.member.fallback = false
	}
	for _, p := range group.ports {
		if p.stranded() {
			p.findRelay()
		}
	}
	group.connect()
	for _, p := range group.ports {
		for _, other := range p.member.ports {
			if other.follows == p {
				other.move(p.link, p.via)
			}
		}
		s.emit(Event{Kind: Linked, Member: p.member, Call: group, Text: string(p.link)})
	}
	for _, p := range group.ports {
		p.member.registered = p.member.cellPort() != nil
	}
	s.checkRelays()
	for _, p := range group.ports {
		s.deliverMail(p.member)
		s.tend(p.member) // by which anyone in an emergency starts the call
	}
	started := slices.ContainsFunc(group.ports, func(p *port) bool { return !p.route().client.Idle() })
	if callers != nil && !started {
		_ = callers[0].route().join() // one who is barred leaves it to the next press
	}
}

// backInTouch measures a change of link, once the member has their call again.
func (s *Session) backInTouch(p *port) {
	if m := p.member; m.Status.switching != nil && p == m.home.route() && !m.dark(s.now) {
		s.emit(Event{Kind: Switched, Member: m, Call: p.call, Delay: s.now - m.Status.switching.began, Text: string(p.link)})
		m.Status.switching = nil
	}
}
