package world

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/mcptt"
)

// switching is a change of link that is under way.
type switching struct {
	began  time.Duration
	rejoin []*participant
}

// changeCoverage moves a member, in all their calls.
func (r *routes) changeCoverage(m *member, to string) error {
	in, home := &r.world.Scenario.Incident, m.home
	link, via := field.Link(to), m
	switch {
	case m.Gateway != nil:
		return fmt.Errorf("%s is behind a gateway", m.Name)
	case to == action.NewCell && !home.link.Networked():
		return errors.New("only a radio on the network can change cell")
	case to == action.NewCell:
		r.switchLink(m, home.link, home.via, in.Handover)
		return nil
	case to == action.Automatic:
		link, via = r.relayOr(field.ProSe, home)
	case link == field.Relay:
		link, via = r.relayOr("", home)
		if link == "" {
			return errors.New("nobody in range is on the network to be a relay")
		}
	}
	m.fallback = to == action.Automatic && link == field.ProSe
	if link != home.link || via != home.via {
		r.switchLink(m, link, via, in.Gap(link))
		r.checkRelays()
	}
	return nil
}

// switchLink leaves a radio deaf and dumb for a gap. A call on the network survives a move to or from a
// relay; any other move is out of one call and into another.
func (r *routes) switchLink(m *member, link field.Link, via *member, gap time.Duration) {
	w := r.world
	change := &switching{began: w.now}
	if earlier := m.switching; earlier != nil {
		change.rejoin = earlier.rejoin
	}
	m.registered = m.onNetwork() && link.Networked()
	for _, p := range m.participants {
		if p.inCall && p.call.Kind == mcptt.GroupCall && (!p.link.Networked() || !link.Networked()) {
			change.rejoin = append(change.rejoin, p)
		}
	}
	for _, p := range m.participants {
		p.move(link, via)
	}
	m.switching, m.gapUntil = change, w.now+gap
	w.emit(&event.Linked{Head: m.home.head(), Link: link})
	w.calls.tend(m)
	if link != field.NoCoverage {
		w.After(gap, func() { r.finishSwitch(m, change) })
	}
}

func (r *routes) finishSwitch(m *member, change *switching) {
	if m.switching != change {
		return
	}
	r.world.registry.checkIn(m)
	r.world.calls.tend(m)
	for _, was := range change.rejoin {
		p := was
		if !p.present() {
			p = was.group().route()
		}
		if !p.left && !p.call.Closed {
			_ = p.join() // one who is barred stays out
		}
	}
	for _, p := range m.participants {
		p.attend()
	}
	if home := m.home.route(); home.inCall || home.client.Idle() {
		r.backInTouch(home)
	}
}

// move puts one participant on another link.
func (p *participant) move(link field.Link, via *member) {
	if p.link.Networked() && link.Networked() || p.link == link {
		p.link, p.via = link, via
		return
	}
	p.disconnect(linkChanged)
	if p.link != field.NoCoverage && link != field.NoCoverage { // it says that it is going, and listens no more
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
func (r *routes) setLink(group *call, link field.Link) {
	w := r.world
	var callers []*participant
	for _, p := range group.participants {
		if p.route().inCall {
			callers = append(callers, p)
		}
		p.disconnect(linkChanged)
		p.link, p.via = groupRoute(group, p, link)
		p.member.fallback = false
	}
	for _, p := range group.participants {
		if p.stranded() {
			p.findRelay()
		}
	}
	group.connect()
	for _, p := range group.participants {
		for _, other := range p.member.participants {
			if other.follows == p {
				other.move(p.link, p.via)
			}
		}
		w.emit(&event.Linked{Head: p.head(), Link: p.link})
	}
	for _, p := range group.participants {
		p.member.registered = p.member.cellRoute() != nil
	}
	r.checkRelays()
	for _, p := range group.participants {
		w.post.deliverMail(p.member)
		w.calls.tend(p.member) // by which anyone in an emergency starts the call
	}
	started := slices.ContainsFunc(group.participants, func(p *participant) bool { return !p.route().client.Idle() })
	if callers != nil && !started {
		_ = callers[0].route().join() // one who is barred leaves it to the next press
	}
}

// backInTouch measures a change of link, once the member has their call again.
func (r *routes) backInTouch(p *participant) {
	w := r.world
	if m := p.member; m.switching != nil && p == m.home.route() && !m.inGap(w.now) {
		w.emit(&event.Switched{Head: p.head(), Link: p.link, Gap: w.now - m.switching.began})
		m.switching = nil
	}
}
