package core

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
)

// This file keeps every radio in the calls that it should be in. Whatever changes that, such as an order, a
// link or an emergency, calls tend; a regular sweep makes up for the messages that were lost.

// sweepEvery is how often radios and the server compare notes, as a real system's do when they refresh a registration.
const sweepEvery = time.Second

// forgottenAfter is how many sweeps a radio stays in a call that the server no longer has it in.
const forgottenAfter = 4

type sweeper struct{ *Session }

func (s sweeper) Run() {
	s.emergencies.sweep()
	s.alerts.sweep()
	for _, m := range s.Members {
		s.checkRelay(m)
		s.checkIn(m)
		s.deliverMail(m)
		s.tend(m)
		for _, p := range m.ports {
			p.checkSession()
			p.attend()
		}
	}
	for _, c := range s.Calls {
		c.revive()
	}
	s.At(s.now+sweepEvery, s)
}

// checkIn has a radio tell the server that it is back, or of a change that no signalling has carried yet.
func (s *Session) checkIn(m *Member) {
	if m.registered && m.changedAt <= m.reportedAt || m.cellPort() == nil {
		return
	}
	sent, visit := s.now, m.Status.darkUntil
	s.post(m, nil, func() {
		if s.report(m, sent) {
			s.reconsider()
		}
		if m.registered || visit != m.Status.darkUntil || m.cellPort() == nil {
			return
		}
		m.registered = true
		s.deliverMail(m)
		s.alerts.sweep()
		s.emergencies.sweep()
		for _, p := range m.ports {
			p.attend()
		}
	})
}

// report gives the server a member's emergency state as it was when a packet left, and says whether that is news.
func (s *Session) report(m *Member, sent time.Duration) bool {
	if m.changedAt <= m.reportedAt || sent <= m.reportedAt {
		return false
	}
	m.reportedAt = sent
	s.emergencies.report(m, sent)
	s.alerts.report(m, sent)
	return true
}

// reconsider has every call's server look at the emergencies again.
func (s *Session) reconsider() {
	for _, c := range s.Calls {
		if c.server.Running() {
			c.server.Reconsider()
		}
	}
}

// affiliated reports whether a port's member has chosen to get its group's traffic.
func (p *port) affiliated() bool {
	if p.call.Style == Patch && p.sources != nil && p != p.call.ports[0] {
		return slices.ContainsFunc(p.sources, (*port).affiliated)
	}
	if p.call.Kind == mcptt.BroadcastCall && p.call.Group != nil {
		return !p.follows.away
	}
	return !p.away
}

// present reports whether a radio takes part in a port's call at all. A patch or an ad hoc group is made in the
// network, so a radio that is off it goes back to its own group.
func (p *port) present() bool {
	switch direct := p.link == scenario.ProSe; {
	case p.untold, p.dropped, !p.affiliated():
		return false
	case p.call.Style.standsIn():
		return !direct
	case p.patch != nil:
		return direct
	}
	return true
}

// tend puts a member's radio right after a change: its button, its selection, its calls and its emergencies.
func (s *Session) tend(m *Member) {
	for _, p := range m.ports {
		if p.call.Style.standsIn() && !p.link.Networked() { // another of the member's groups may still have the network
			p.follows = guest{m, p.sources}.link()
			p.move(p.follows.link, p.follows.via)
		}
	}
	if !m.selected.present() || m.selected.route() != m.selected {
		s.choose(m.selected.group())
	}
	for _, p := range m.ports {
		if p.present() {
			p.setPresence(true)
		}
	}
	s.followRoute(m.press)
	for _, p := range slices.Clone(m.ports) {
		if !p.present() {
			p.setPresence(false)
		}
	}
	if m.Status.Inhibited || m.dark(s.now) {
		return
	}
	for _, p := range m.ports {
		if p.link != scenario.NoCoverage {
			s.alerts.assert(p)
		}
		if p.link != scenario.NoCoverage && p.present() {
			s.emergencies.assert(p)
		}
	}
}

// setPresence takes a radio out of a call that it has no part in, and tells the server and the sidelink
// whom to reach.
func (p *port) setPresence(present bool) {
	if !present && !p.client.Idle() {
		p.leaving = true
		p.client.Leave()
		p.leaving = false
	}
	direct := p.link == scenario.ProSe
	if p.link != scenario.NoCoverage && p.awayAtServer != (!present || direct) {
		p.awayAtServer = !present || direct
		p.call.server.SetAway(p.user.SSRC, p.awayAtServer)
		p.call.session.After(0, p.attend)
	}
	if p.onAir != (present && direct) {
		p.onAir = present && direct
		p.call.gatherAir()
	}
	if p.dropped {
		p.call.session.forget(p)
	}
}

// attend brings a radio into a call that is going on without it.
func (p *port) attend() {
	s, c, m := p.call.session, p.call, p.member
	if p.inCall || p.left || !p.present() || m.dark(s.now) || c.Closed {
		return
	}
	switch {
	case p.link == scenario.ProSe:
		if i := slices.IndexFunc(c.ports, p.hearsInCall); i >= 0 {
			p.overhear(c.ports[i])
		}
	case !p.link.Networked() || !m.registered:
	case p.ringing:
		p.answerIfUrgent(c.server.Type())
	case !p.client.Idle(), p.ignored && c.server.Type() == mcptt.Normal:
	case c.server.Running():
		p.joinedAt = s.now
		c.server.Invite(p.user.SSRC)
	}
}

// revive starts a group's call for an emergency whose own member cannot, so that the others still see it.
func (c *Call) revive() {
	s := c.session
	if c.Kind != mcptt.GroupCall || c.Closed || c.server.Running() || s.emergencies.urgency(c, 0) == mcptt.Normal {
		return
	}
	for _, p := range c.ports {
		if p.link.Networked() && p.barred() == "" && !p.left && !p.member.dark(s.now) {
			p.start(mcptt.CallOptions{})
			return
		}
	}
}

func (p *port) hearsInCall(other *port) bool {
	return other.inCall && other.link == scenario.ProSe && p.call.session.net.InRange(other.member.radio, p.member.radio)
}

// overhear is an off-network radio noticing a call that it is not in.
func (p *port) overhear(from *port) {
	s := p.call.session
	switch {
	case p.left || !from.inCall || p.call.Kind != mcptt.GroupCall:
	case p.ringing:
		p.answerIfUrgent(from.client.Type())
	case p.ignored && from.client.Type() == mcptt.Normal:
	case p.client.Idle() && s.now >= p.probeAt:
		p.probeAt, p.joinedAt = s.now+probePeriods*s.Scenario.Network.Sidelink.Period, s.now
		p.client.Rejoin()
	}
}

// probePeriods leaves a radio that has probed for a call silent long enough to hear the answer.
const probePeriods = 6

// answerIfUrgent keeps a group's emergency from waiting on a ring.
func (p *port) answerIfUrgent(t mcptt.CallType) {
	if t > mcptt.Normal && p.call.Kind == mcptt.GroupCall {
		p.client.Answer(true)
	}
}

// checkSession ends a call that only the radio still believes in, since every message that ended it was lost.
func (p *port) checkSession() {
	if !p.inCall || !p.link.Networked() || p.call.server.Joined(p.user.SSRC) {
		p.forgotten = 0
		return
	}
	p.forgotten++
	if p.forgotten >= forgottenAfter {
		p.disconnect("the network dropped the call")
		p.connect()
	}
}

// aloneAfter gives the others time to join before a member is told that there are none.
const aloneAfter = time.Second

// hasCompany reports whether anyone else is in the call, on the port's side of the network's edge.
func (p *port) hasCompany() bool {
	return slices.ContainsFunc(p.call.ports, func(other *port) bool {
		return other != p && (other.inCall || other.ringing) && other.link.Networked() == p.link.Networked()
	})
}

func (p *port) noticeAlone() {
	if p.inCall && p.call.Kind == mcptt.GroupCall && !p.hasCompany() {
		p.call.session.tell(p.member, nil, "alone", "You are alone in %s", p.call.Name)
	}
}
