package core

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"ptt-tui/engine/internal/scenario"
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

// makeCall makes a call of some members, with its maker first.
func (s *Session) makeCall(c *Call, members []*Member, listenOnly bool) *Call {
	var seats []*scenario.Seat
	for i, m := range members {
		if slices.Index(members, m) == i {
			seats = append(seats, m.seat())
			seats[len(seats)-1].ReceiveOnly = listenOnly && i > 0
		}
	}
	c.ID = s.nextID()
	for _, p := range s.addCall(c, seats).ports {
		p.follows = p.member.home
	}
	if c.connect(); c.Style.passing() {
		s.Incident.passing = append(s.Incident.passing, c)
	}
	return c
}

// lastWords is how long a call that is over has to deliver what is on its way.
const lastWords = 2 * time.Second

// retire takes a call out of use.
func (s *Session) retire(c *Call) {
	if c.Closed {
		return
	}
	c.Closed = true
	for _, p := range c.ports {
		m := p.member
		m.ports = slices.DeleteFunc(m.ports, func(other *port) bool { return other == p })
		for _, own := range m.ports {
			if own.patched == p {
				own.patched = nil
			}
		}
		if m.selected == p {
			s.choose(m.home)
		}
	}
	wait := map[bool]time.Duration{true: lastWords}[c.Style.passing()]
	s.After(wait, func() {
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
		if !p.away {
			members = append(members, p.member)
		}
	}
	return members
}

// callMany makes a member's next press reach many groups, for one spurt.
func (s *Session) callMany(by *Member, c *Call, reaches func(*Call, *Member) bool) error {
	members := []*Member{by}
	for _, group := range s.Calls {
		for _, m := range group.affiliated() {
			if group.Kind == mcptt.GroupCall && !group.Closed && m.home.link.Networked() && reaches(group, m) {
				members, c.over = append(members, m), append(c.over, group)
			}
		}
	}
	if !slices.ContainsFunc(members, func(m *Member) bool { return m != by }) {
		return errors.New("nobody on the network would hear it")
	}
	c.Kind, c.over = mcptt.BroadcastCall, slices.Compact(c.over)
	s.choose(s.makeCall(c, members, false).ports[0])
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
		urgent := m.Status.Alerting || slices.ContainsFunc(m.ports, func(p *port) bool { return p.inCall && p.client.Type() != mcptt.Normal })
		return !urgent && (to == "" || strings.EqualFold(m.Agency, to) || strings.EqualFold(m.Area, to))
	})
}

// PatchOf is the patch that a group is in, or nil.
func (s *Session) PatchOf(group *Call) *Call {
	for _, c := range s.Calls {
		if c.Style == Patch && !c.Closed && slices.Contains(c.over, group) {
			return c
		}
	}
	return nil
}

// patch joins groups into one call. In a one-way patch only its maker talks, and the groups go on as they were.
func (s *Session) patch(by *Member, names []string, oneWay bool) error {
	c, members := &Call{Name: strings.Join(names, " + "), Kind: mcptt.GroupCall, Style: Patch}, []*Member{by}
	for _, name := range names {
		group, err := s.groupCall(name)
		if err != nil {
			return err
		} else if other := s.PatchOf(group); other != nil {
			return fmt.Errorf("%s is in the patch %s already", name, other.Name)
		}
		c.over, members, c.on.Queueing = append(c.over, group), append(members, group.affiliated()...), c.on.Queueing || group.on.Queueing
	}
	s.makeCall(c, members, oneWay)
	for _, group := range c.over {
		for _, p := range group.ports {
			if !oneWay && !p.away && p.patched == nil {
				s.redirect(p, c)
			}
		}
	}
	s.choose(c.ports[0])
	s.tellAll(c, by, "patch", map[bool]string{false: "%s are patched together", true: "%s now hear dispatch on a one-way patch"}[oneWay], c.Name)
	return c.ports[0].join()
}

func (s *Session) redirect(p *port, to *Call) {
	if p.patched = to.portOf[p.member.radio]; p.member.selected == p {
		s.choose(p)
	}
}

func (s *Session) unpatch(by *Member, name string) error {
	group, err := s.groupCall(name)
	if err != nil {
		return err
	}
	c := s.PatchOf(group)
	if c == nil {
		return fmt.Errorf("%s is not patched", name)
	}
	s.tellAll(c, by, "patch", "The patch of %s is over", c.Name)
	s.retire(c)
	return nil
}

// AdHocGroup is the call into which members have been regrouped, or nil.
func (s *Session) AdHocGroup() *Call {
	for _, c := range s.Calls {
		if c.Style == AdHoc && !c.Closed {
			return c
		}
	}
	return nil
}

// regroup moves members into the ad hoc group, beside any who are there.
func (s *Session) regroup(by *Member, names []string) error {
	var moved []*Member
	for _, name := range names {
		if moved = append(moved, s.byName[name]); s.byName[name] == nil {
			return fmt.Errorf("there is no member %q", name)
		}
	}
	if old := s.AdHocGroup(); old != nil {
		moved = append(moved, old.Members()[1:]...)
		s.retire(old)
	}
	c := s.makeCall(&Call{Name: "Ad hoc", Kind: mcptt.GroupCall, Style: AdHoc}, append([]*Member{by}, moved...), false)
	for _, m := range moved {
		m.home.patched = c.portOf[m.radio]
		s.choose(m.home)
	}
	s.tellAll(c, by, "regroup", "You are now in the group %s", c.Name)
	return c.ports[0].join()
}

func (s *Session) ungroup(by *Member) error {
	c := s.AdHocGroup()
	if c == nil {
		return errors.New("nobody has been regrouped")
	}
	s.tellAll(c, by, "regroup", "%s is over; you are back in your own group", c.Name)
	s.retire(c)
	return nil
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
	c := s.makeCall(&Call{Name: "Ambient listening to " + target.Name, Kind: mcptt.PrivateCall, Style: Ambient}, []*Member{by, target}, false)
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
		c.covert[at].link, c.covert[at].via = m.home.link, m.home.via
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
