package world

import "ptt-tui/engine/internal/vocab/field"

// How a radio finds a relay, and what it does when it loses one.

// stranded reports whether a participant has lost the relay that it goes through.
func (p *participant) stranded() bool {
	return p.link == field.Relay && p.via != p.member && (!p.via.onCell() || !p.world.routes.net.InRange(p.via.radio, p.member.radio))
}

// findRelay gives a participant that is not yet connected a relay, or else ProSe until there is one.
func (p *participant) findRelay() {
	p.link, p.via = p.world.routes.relayOr(field.ProSe, p)
	p.member.fallback = p.link == field.ProSe
}

// relayOr finds a participant a relay: one of its group who is on the cell and in range, by preference one who is
// marked as a relay. With none it gives another link.
func (r *routes) relayOr(otherwise field.Link, p *participant) (field.Link, *member) {
	var found *member
	for _, other := range p.call.participants {
		m := other.member
		// A dispatcher sits at a console, unless the scenario has put one in the field as a relay.
		inField := m.Role < field.Dispatcher || m.CanRelay || other.link == field.Relay || other.index == 0 && p.call.Group.Link == field.Relay
		able := m != p.member && other.link.Networked() && other.via == m && m.Gateway == nil && inField && r.net.InRange(m.radio, p.member.radio)
		if able && (found == nil || m.CanRelay && !found.CanRelay) {
			found = m
		}
	}
	if found == nil {
		return otherwise, p.member
	}
	return field.Relay, found
}

func (r *routes) setRange(a, b *member, within bool) {
	r.net.SetRange(a.radio, b.radio, within)
	r.checkRelays()
}

func (r *routes) checkRelays() {
	for _, m := range r.world.members {
		r.checkRelay(m)
	}
}

// checkRelay has a radio that has lost its relay find another link, and one that fell back to ProSe by itself
// return when it can. That waits while its member is talking to someone.
func (r *routes) checkRelay(m *member) {
	for _, p := range m.groups() {
		stranded := p.stranded()
		if !stranded && (!m.fallback || p.link != field.ProSe || m.press != nil && m.press.participant.hasCompany()) {
			continue
		}
		link, via := r.relayOr(field.ProSe, p)
		if stranded && m.onCell() { // for another of its groups
			link, via = field.OnNetwork, m
		}
		if stranded || link == field.Relay {
			m.fallback = link == field.ProSe
			r.switchLink(m, link, via, r.world.Scenario.Incident.Gap(link))
			return
		}
	}
}

// groupRoute is how a member travels when the whole group is on one link. The first member is the relay.
func groupRoute(c *call, p *participant, link field.Link) (field.Link, *member) {
	if p.member.Gateway != nil { // wired to the core
		return field.OnNetwork, p.member
	}
	if link == field.Relay {
		return link, c.participants[0].member
	}
	return link, p.member
}
