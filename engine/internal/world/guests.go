package world

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/mcptt"
)

// The calls that a dispatcher makes, and who is in them.

// guest is a member of a call that a dispatcher makes, with the groups whose talk it takes over.
type guest struct {
	member  *member
	sources []*participant
}

// guestList has the call's maker first.
type guestList []guest

// add puts a member on the list, or gives one who is on it another source. The source may be nil.
func (list *guestList) add(m *member, source *participant) {
	at := slices.IndexFunc(*list, func(g guest) bool { return g.member == m })
	if at < 0 {
		at = len(*list)
		*list = append(*list, guest{member: m})
	}
	if g := &(*list)[at]; source != nil && !slices.Contains(g.sources, source) {
		g.sources = append(g.sources, source)
	}
}

// membership gives a guest the best rights that they have in the groups that they come from, and no better.
func (g guest) membership(kind mcptt.Kind) *setup.Membership {
	place, groups := g.member.membership(), g.sources
	if groups == nil {
		groups = g.member.groups()
	} else {
		place.GroupPriority = 0
	}
	place.ReceiveOnly = kind != mcptt.PrivateCall
	for _, p := range groups {
		place.ReceiveOnly = place.ReceiveOnly && p.user.ReceiveOnly
		if g.sources != nil {
			place.GroupPriority = max(place.GroupPriority, int(p.user.Priority))
		}
	}
	return place
}

// link is the group participant whose link the guest uses: by preference one on the network, where the call is made.
func (g guest) link() *participant {
	groups := g.sources
	if groups == nil {
		groups = g.member.groups()
	}
	best := groups[0]
	for _, p := range groups {
		if p.link.Networked() && !best.link.Networked() || p.link == field.NoCoverage && best.link == field.ProSe {
			best = p
		}
	}
	return best
}

// makeCall makes a dispatcher's call.
func (d *dispatch) makeCall(c *call, guests guestList) *call {
	places := make([]*setup.Membership, len(guests))
	for i, g := range guests {
		places[i] = g.membership(c.Kind)
		places[i].ReceiveOnly = places[i].ReceiveOnly || c.oneWay && i > 0
	}
	c.ID = d.world.calls.nextID()
	for i, p := range d.world.calls.add(c, places).participants {
		p.follows, p.sources, p.untold = guests[i].link(), guests[i].sources, !c.Style.Passing()
	}
	c.connect()
	if c.Style.Passing() {
		d.passing = append(d.passing, c)
	}
	return c
}

// drainTime is how long a call that is over has to deliver what is on its way.
const drainTime = 2 * time.Second

// retire ends a call that lasts only as long as its maker stays in it.
func (d *dispatch) retire(c *call) {
	if c.Closed {
		return
	}
	c.Closed = true
	for _, p := range c.participants {
		if p.member.selected == p {
			d.world.calls.choose(p.member.home)
		}
		p.member.participants = slices.DeleteFunc(slices.Clone(p.member.participants), func(other *participant) bool { return other == p })
	}
	d.dispose(c)
}

// drop is a radio learning that a patch or an ad hoc group is over.
func (p *participant) drop() {
	p.dropped = true
	for _, source := range p.sources {
		if source.patch == p {
			source.patch = nil
		}
		if source.adHoc == p {
			source.adHoc = nil
		}
	}
}

// forget takes a dropped participant off its radio. With the last one goes the call.
func (d *dispatch) forget(p *participant) {
	m := p.member
	m.participants = slices.DeleteFunc(slices.Clone(m.participants), func(other *participant) bool { return other == p })
	p.left = false
	d.world.emergencies.callOver(p)
	if !slices.ContainsFunc(p.call.participants, func(other *participant) bool { return slices.Contains(other.member.participants, other) }) {
		d.dispose(p.call)
	}
}

func (d *dispatch) dispose(c *call) {
	w := d.world
	w.After(drainTime, func() {
		for _, p := range c.participants {
			p.disconnect("the call ended")
			p.connect()
		}
		c.server = &server{call: c, Server: mcptt.NewServer(&c.on, c.server)} // which voids what is still in transit
		gone := func(other *call) bool { return other == c }
		d.passing = slices.DeleteFunc(d.passing, gone)
		w.calls.list = slices.DeleteFunc(w.calls.list, gone)
	})
}
