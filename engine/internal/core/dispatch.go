package core

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
	"ptt-tui/radio"
)

// Style marks the calls that are made during a session, on someone's order.
type Style string

// The styles.
const (
	Announcement Style = "announcement"
	System       Style = "system call"
	Patch        Style = "patch"
	AdHoc        Style = "ad hoc group"
	Ambient      Style = "ambient listening"
)

// passing reports whether a call lasts only as long as its maker stays in it.
func (s Style) passing() bool { return s == Announcement || s == System || s == Ambient }

// standsIn reports whether a call takes over its members' talk from their own groups.
func (s Style) standsIn() bool { return s == Patch || s == AdHoc }

// guest is a member of a call that a dispatcher makes, with the groups whose talk it takes over.
type guest struct {
	member  *Member
	sources []*port
}

// guestList has the call's maker first.
type guestList []guest

// add puts a member on the list, or gives one who is on it another source. The source may be nil.
func (list *guestList) add(m *Member, source *port) {
	at := slices.IndexFunc(*list, func(g guest) bool { return g.member == m })
	if at < 0 {
		at = len(*list)
		*list = append(*list, guest{member: m})
	}
	if g := &(*list)[at]; source != nil && !slices.Contains(g.sources, source) {
		g.sources = append(g.sources, source)
	}
}

// seat gives a guest the best rights that they have in the groups that they come from, and no better.
func (g guest) seat(kind mcptt.Kind) *scenario.Seat {
	seat, groups := g.member.seat(), g.sources
	if groups == nil {
		groups = g.member.groupPorts()
	} else {
		seat.GroupPriority = 0
	}
	seat.ReceiveOnly = kind != mcptt.PrivateCall
	for _, p := range groups {
		seat.ReceiveOnly = seat.ReceiveOnly && p.user.ReceiveOnly
		if g.sources != nil {
			seat.GroupPriority = max(seat.GroupPriority, int(p.user.Priority))
		}
	}
	return seat
}

// link is the group port whose link the guest uses: by preference one on the network, where the call is made.
func (g guest) link() *port {
	groups := g.sources
	if groups == nil {
		groups = g.member.groupPorts()
	}
	best := groups[0]
	for _, p := range groups {
		if p.link.Networked() && !best.link.Networked() || p.link == scenario.NoCoverage && best.link == scenario.ProSe {
			best = p
		}
	}
	return best
}

// makeCall makes a dispatcher's call.
func (s *Session) makeCall(c *Call, guests guestList) *Call {
	seats := make([]*scenario.Seat, len(guests))
	for i, g := range guests {
		seats[i] = g.seat(c.Kind)
		seats[i].ReceiveOnly = seats[i].ReceiveOnly || c.oneWay && i > 0
	}
	c.ID = s.nextID()
	for i, p := range s.addCall(c, seats).ports {
		p.follows, p.sources, p.untold = guests[i].link(), guests[i].sources, !c.Style.passing()
	}
	c.connect()
	if c.Style.passing() {
		s.Incident.passing = append(s.Incident.passing, c)
	}
	return c
}

// drainTime is how long a call that is over has to deliver what is on its way.
const drainTime = 2 * time.Second

// retire ends a call that lasts only as long as its maker stays in it.
func (s *Session) retire(c *Call) {
	if c.Closed {
		return
	}
	c.Closed = true
	for _, p := range c.ports {
		if p.member.selected == p {
			s.choose(p.member.home)
		}
		p.member.ports = slices.DeleteFunc(slices.Clone(p.member.ports), func(other *port) bool { return other == p })
	}
	s.dispose(c)
}

// drop is a radio learning that a patch or an ad hoc group is over.
func (p *port) drop() {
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

// forget takes a dropped port off its radio. With the last one goes the call.
func (s *Session) forget(p *port) {
	m := p.member
	m.ports = slices.DeleteFunc(slices.Clone(m.ports), func(other *port) bool { return other == p })
	p.left = false
	s.emergencies.callOver(p)
	if !slices.ContainsFunc(p.call.ports, func(other *port) bool { return slices.Contains(other.member.ports, other) }) {
		s.dispose(p.call)
	}
}

func (s *Session) dispose(c *Call) {
	s.After(drainTime, func() {
		for _, p := range c.ports {
			p.disconnect("the call ended")
			p.connect()
		}
		c.server = &server{call: c, Server: mcptt.NewServer(&c.on, c.server)} // which voids what is still in transit
		gone := func(other *Call) bool { return other == c }
		s.Incident.passing, s.Calls = slices.DeleteFunc(s.Incident.passing, gone), slices.DeleteFunc(s.Calls, gone)
	})
}

func (s *Session) groupCall(name string) (*Call, error) {
	for _, c := range s.Calls[:len(s.Scenario.Groups)] {
		if c.Name == name {
			return c, nil
		}
	}
	return nil, fmt.Errorf("there is no group %q", name)
}

func (c *Call) affiliated() (members []*Member) {
	for _, p := range c.ports {
		if p.affiliated() {
			members = append(members, p.member)
		}
	}
	return members
}

// callMany makes a member's next press reach many groups, for one spurt.
func (s *Session) callMany(by *Member, c *Call, reaches func(*Call, *Member) bool) error {
	guests := guestList{{member: by}}
	for _, group := range s.Calls {
		for _, m := range group.affiliated() {
			if group.Kind == mcptt.GroupCall && !group.Closed && reaches(group, m) {
				guests.add(m, nil)
				c.over = append(c.over, group)
			}
		}
	}
	if !slices.ContainsFunc(guests[1:], func(g guest) bool { return g.member.cellPort() != nil }) {
		return errors.New("nobody on the network would hear it")
	}
	c.Kind, c.over = mcptt.BroadcastCall, slices.Compact(c.over)
	s.choose(s.makeCall(c, guests).ports[0])
	return nil
}

func (s *Session) announce(by *Member, group string) error {
	top, err := s.groupCall(group)
	if err != nil {
		return err
	}
	below := func(c *Call) bool { return c.Group != nil && s.Scenario.Below(c.Group, top.Group) }
	return s.callMany(by, &Call{Name: "Announcement to " + group, Style: Announcement}, func(c *Call, _ *Member) bool {
		return below(c) || c.Style == Patch && slices.ContainsFunc(c.over, below)
	})
}

// systemCall reaches everyone, or an agency or an area, but not those in an emergency.
func (s *Session) systemCall(by *Member, to string) error {
	c := &Call{Name: strings.TrimSuffix("System call to "+to, " to "), Style: System}
	return s.callMany(by, c, func(_ *Call, m *Member) bool {
		urgent := s.emergencies.inTrouble(m) || slices.ContainsFunc(m.ports, func(p *port) bool { return p.inCall && p.client.Type() != mcptt.Normal })
		return !urgent && (to == "" || strings.EqualFold(m.Agency, to) || strings.EqualFold(m.Area, to))
	})
}

// ambientTime is how long a radio's microphone is opened for.
const ambientTime = 15 * time.Second

// listenAround opens another radio's microphone, with nothing to show for it there.
func (s *Session) listenAround(by, target *Member) error {
	switch {
	case target.Human:
		return errors.New("a real person's microphone is never opened unseen")
	case target.press != nil:
		return fmt.Errorf("%s is using the radio", target.Name)
	}
	c := s.makeCall(&Call{Name: "Ambient listening to " + target.Name, Kind: mcptt.PrivateCall, Style: Ambient}, guestList{{member: by}, {member: target}})
	c.ports[0].client.Call(mcptt.CallOptions{NoFloorControl: true})
	s.After(time.Second+2*s.Scenario.Network.CoreRoundTrip, func() {
		end := func() {
			c.ports[0].client.Leave()
			s.retire(c)
		}
		if !c.ports[1].inCall || target.press != nil {
			s.tell(by, target, "ambient", "%s did not open its microphone", target.Name)
			end()
			return
		}
		s.hold(&press{port: c.ports[1], scripted: true, done: func() { s.After(time.Second, end) }}, ambientTime)
	})
	return nil
}

// tapsFor lists those outside a call who are to get a spurt: every dispatcher for a stray one, and for a
// private call whoever listens to either party. Off-network nothing passes the server to be copied.
func (s *Session) tapsFor(stray bool, talker *port) (taps []*port) {
	c := talker.call
	if !stray && (c.Kind != mcptt.PrivateCall || !talker.link.Networked()) {
		return nil
	}
	for _, m := range s.Members {
		target := m.Status.listensTo
		if m == talker.member || stray && m.Role < scenario.Dispatcher || !stray && (target == nil || !c.Has(target) || c.Has(m)) {
			continue
		}
		at := slices.IndexFunc(c.covert, func(p *port) bool { return p.member == m })
		if at < 0 {
			at, c.covert = len(c.covert), append(c.covert, &port{call: c, member: m, index: len(c.ports) + len(c.covert)})
		}
		own := cmp.Or(m.cellPort(), m.home)
		c.covert[at].link, c.covert[at].via = own.link, own.via
		taps = append(taps, c.covert[at])
	}
	return taps
}

func (t *Spurt) tap(at radio.ID) *port {
	for _, p := range t.taps {
		if p.member.radio == at {
			return p
		}
	}
	return nil
}

// listener is the port behind one of a spurt's receptions.
func (c *Call) listener(i int) *port {
	if i < len(c.ports) {
		return c.ports[i]
	}
	return c.covert[i-len(c.ports)]
}
