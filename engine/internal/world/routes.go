package world

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/radio"
)

// routes owns the links: which one each radio is on, and what stands between two members.
type routes struct {
	world        *World
	net          *radio.Network[packet]
	load         float64 // of the cell, by its other users
	cellPriority bool
}

// coverage is a member's state on the links.
type coverage struct {
	air       radio.Group   // the member alone, on the sidelink
	fallback  bool          // on ProSe only for want of a relay
	gapUntil  time.Duration // the end of a change of link, during which the radio neither hears nor sends
	switching *switching
}

func (r *routes) start() {
	sc := r.world.Scenario
	r.load, r.cellPriority = sc.Network.Cell.Load, sc.Incident.CellPriority
	r.weighAll()
	for _, pair := range sc.Incident.OutOfRange {
		r.net.SetRange(r.world.byName[pair[0]].radio, r.world.byName[pair[1]].radio, false)
	}
}

func (r *routes) setLoad(share float64) {
	r.load = share
	r.net.SetLoad(share)
}

func (r *routes) setCellPriority(on bool) {
	r.cellPriority = on
	r.weighAll()
}

func (r *routes) weighAll() {
	for _, m := range r.world.members {
		r.weigh(m)
	}
}

// weigh gives the cell's scheduler a member's weight. In a cell that gives no priority to all, a raised
// priority, an alert or an emergency still earns a bearer; so does a console or a gateway, which is wired.
func (r *routes) weigh(m *member) {
	raised := m.priorityGiven && m.Status.Priority > m.Priority
	wired := m.Role >= field.Dispatcher || m.Gateway != nil
	weight := 0
	if r.cellPriority || raised || wired || r.world.emergencies.inTrouble(m) {
		weight = max(1, m.Status.Priority)
	}
	r.net.SetPriority(m.radio, weight)
}

func (m *member) inGap(now time.Duration) bool { return now < m.gapUntil }

func (m *member) gatewayDelay() time.Duration {
	if m.Gateway == nil {
		return 0
	}
	return m.Gateway.MouthToEar + setup.Transcoding
}

// groupOn finds one of the member's groups on a kind of link, by preference the one last selected, or gives nil.
func (m *member) groupOn(suits func(field.Link) bool) *participant {
	if suits(m.home.link) {
		return m.home
	}
	for _, p := range m.groups() {
		if suits(p.link) {
			return p
		}
	}
	return nil
}

// cellRoute is a way from the member to the server, and directRoute one onto the sidelink. Either may be nil.
func (m *member) cellRoute() *participant { return m.groupOn(field.Link.Networked) }

func (m *member) directRoute() *participant {
	return m.groupOn(func(l field.Link) bool { return l == field.ProSe })
}

func (m *member) outOfCoverage() bool { return m.cellRoute() == nil && m.directRoute() == nil }

// onNetwork reports whether the server can reach the member, and knows it.
func (m *member) onNetwork() bool { return m.registered && m.cellRoute() != nil }

// within reports whether two members can talk off-network now.
func (r *routes) within(a, b *member) bool {
	return a.directRoute() != nil && b.directRoute() != nil && !a.inGap(r.world.now) && !b.inGap(r.world.now) && r.net.InRange(a.radio, b.radio)
}

// reaches reports whether there is any way between two members.
func (r *routes) reaches(a, b *member) bool {
	return a.cellRoute() != nil && b.cellRoute() != nil || r.within(a, b)
}

// onCell reports whether the member reaches the cell itself, as a relay must.
func (m *member) onCell() bool {
	return slices.ContainsFunc(m.groups(), func(p *participant) bool { return p.link.Networked() && p.via == m })
}
