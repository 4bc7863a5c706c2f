package world

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/topic"
	"ptt-tui/mcptt"
)

// This file keeps every radio in the calls that it should be in. Whatever changes that, such as an order, a
// link or an emergency, calls tend.

// forgottenAfter is how many sweeps a radio stays in a call that the server no longer has it in.
const forgottenAfter = 4

// affiliated reports whether a participant's member has chosen to get its group's traffic.
func (p *participant) affiliated() bool {
	if p.call.Style == event.Patch && p.sources != nil && p != p.call.participants[0] {
		return slices.ContainsFunc(p.sources, (*participant).affiliated)
	}
	if p.call.Kind == mcptt.BroadcastCall && p.call.Group != nil {
		return !p.follows.away
	}
	return !p.away
}

// present reports whether a radio takes part in the call at all. A patch or an ad hoc group is made in the
// network, so a radio that is off it goes back to its own group.
func (p *participant) present() bool {
	direct := p.link == field.ProSe
	switch {
	case p.untold, p.dropped, !p.affiliated():
		return false
	case p.call.Style.StandsIn():
		return !direct
	case p.patch != nil:
		return direct
	}
	return true
}

// tend puts a member's radio right after a change: its button, its selection, its calls and its emergencies.
func (cs *calls) tend(m *member) {
	w := cs.world
	for _, p := range m.participants {
		if p.call.Style.StandsIn() && !p.link.Networked() { // another of the member's groups may still have the network
			p.follows = guest{m, p.sources}.link()
			p.move(p.follows.link, p.follows.via)
		}
	}
	if !m.selected.present() || m.selected.route() != m.selected {
		cs.choose(m.selected.group())
	}
	for _, p := range m.participants {
		if p.present() {
			p.setPresence(true)
		}
	}
	w.buttons.followRoute(m.press)
	for _, p := range slices.Clone(m.participants) {
		if !p.present() {
			p.setPresence(false)
		}
	}
	if m.Status.Inhibited || m.inGap(w.now) {
		return
	}
	for _, p := range m.participants {
		if p.link != field.NoCoverage {
			w.alerts.assert(p)
		}
		if p.link != field.NoCoverage && p.present() {
			w.emergencies.assert(p)
		}
	}
}

// setPresence takes a radio out of a call that it has no part in, and tells the server and the sidelink
// whom to reach.
func (p *participant) setPresence(present bool) {
	if !present && !p.client.Idle() {
		p.leaving = true
		p.client.Leave()
		p.leaving = false
	}
	direct := p.link == field.ProSe
	if p.link != field.NoCoverage && p.awayAtServer != (!present || direct) {
		p.awayAtServer = !present || direct
		p.call.server.SetAway(p.user.SSRC, p.awayAtServer)
		p.world.After(0, p.attend)
	}
	if p.onAir != (present && direct) {
		p.onAir = present && direct
		p.call.gatherAir()
	}
	if p.dropped {
		p.world.dispatch.forget(p)
	}
}

// attend brings a radio into a call that is going on without it.
func (p *participant) attend() {
	w, c, m := p.world, p.call, p.member
	if p.inCall || p.left || !p.present() || m.inGap(w.now) || c.Closed {
		return
	}
	switch {
	case p.link == field.ProSe:
		if i := slices.IndexFunc(c.participants, p.hearsInCall); i >= 0 {
			p.overhear(c.participants[i])
		}
	case !p.link.Networked() || !m.registered:
	case p.ringing:
		p.answerIfUrgent(c.server.Type())
	case !p.client.Idle(), p.ignored && c.server.Type() == mcptt.Normal:
	case c.server.Running():
		p.joinedAt = w.now
		c.server.Invite(p.user.SSRC)
	}
}

// revive starts a group's call for an emergency whose own member cannot, so that the others still see it.
func (c *call) revive() {
	w := c.world
	if c.Kind != mcptt.GroupCall || c.Closed || c.server.Running() || w.emergencies.urgency(c, 0) == mcptt.Normal {
		return
	}
	for _, p := range c.participants {
		if p.link.Networked() && p.barred() == "" && !p.left && !p.member.inGap(w.now) {
			p.start(mcptt.CallOptions{})
			return
		}
	}
}

func (p *participant) hearsInCall(other *participant) bool {
	return other.inCall && other.link == field.ProSe && p.world.routes.net.InRange(other.member.radio, p.member.radio)
}

// overhear is an off-network radio noticing a call that it is not in.
func (p *participant) overhear(from *participant) {
	w := p.world
	switch {
	case p.left || !from.inCall || p.call.Kind != mcptt.GroupCall:
	case p.ringing:
		p.answerIfUrgent(from.client.Type())
	case p.ignored && from.client.Type() == mcptt.Normal:
	case p.client.Idle() && w.now >= p.probeAt:
		p.joinedAt = w.now
		p.probe()
	}
}

// probe asks the other radios how the call stands, unless an answer may still be on its way.
func (p *participant) probe() {
	if w := p.world; w.now >= p.probeAt {
		p.probeAt = w.now + probePeriods*w.Scenario.Network.Sidelink.Period
		p.client.Rejoin()
	}
}

// probePeriods leaves a radio that has probed for a call silent long enough to hear the answer.
const probePeriods = 6

// answerIfUrgent keeps a group's emergency from waiting on a ring.
func (p *participant) answerIfUrgent(t mcptt.CallType) {
	if t > mcptt.Normal && p.call.Kind == mcptt.GroupCall {
		p.client.Answer(true)
	}
}

// checkSession ends a call that only the radio still believes in, since every message that ended it was lost.
func (p *participant) checkSession() {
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

// hasCompany reports whether anyone else is in the call, on the participant's side of the network's edge.
func (p *participant) hasCompany() bool {
	return slices.ContainsFunc(p.call.participants, func(other *participant) bool {
		return other != p && (other.inCall || other.ringing) && other.link.Networked() == p.link.Networked()
	})
}

func (p *participant) noticeAlone() {
	if p.inCall && p.call.Kind == mcptt.GroupCall && !p.hasCompany() {
		p.world.tell(p.member, nil, topic.Alone, "You are alone in %s", p.call.Name)
	}
}
