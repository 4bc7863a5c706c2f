package core

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
)

// Patches and the ad hoc group are made and ended at the server. Each radio follows when the order reaches it.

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
	c := &Call{Name: strings.Join(names, " + "), Kind: mcptt.GroupCall, Style: Patch, oneWay: oneWay}
	guests := guestList{{member: by}}
	for _, name := range names {
		group, err := s.patchable(name)
		if err != nil {
			return err
		}
		c.over = append(c.over, group)
		c.on.Queueing = c.on.Queueing || group.on.Queueing
		for _, p := range group.ports {
			guests.add(p.member, p)
		}
	}
	news := c.Name + " now hear dispatch on a one-way patch"
	if !oneWay {
		news = c.Name + " are patched together"
		for _, group := range c.over {
			group.patch = c
		}
	}
	s.openCall(s.makeCall(c, guests), by, func(p *port) {
		for _, source := range p.sources {
			if !oneWay {
				source.patch = p
			}
		}
		if p.affiliated() {
			s.tell(p.member, by, "patch", "%s", news)
		}
		if p.member == by {
			s.choose(p)
		}
	})
	return nil
}

func (s *Session) patchable(name string) (*Call, error) {
	group, err := s.groupCall(name)
	if err != nil {
		return nil, err
	}
	if other := s.PatchOf(group); other != nil {
		return nil, fmt.Errorf("%s is in the patch %s already", name, other.Name)
	}
	if !slices.ContainsFunc(group.ports, func(p *port) bool { return p.link != scenario.ProSe }) {
		return nil, fmt.Errorf("%s is off the network, and nothing bridges it to a patch", name)
	}
	return group, nil
}

// openCall sends each member of a new call the order to take part. Its maker starts it.
func (s *Session) openCall(c *Call, by *Member, obey func(*port)) {
	s.orderAll(c, by, func(p *port) {
		p.untold = false
		obey(p)
		if p.member == by {
			s.After(0, func() { _ = p.join() }) // if the maker cannot, the first press does
		}
	})
}

// closeCall ends a patch or an ad hoc group. With news, its members are told.
func (s *Session) closeCall(c *Call, by *Member, topic, news string) {
	c.Closed = true
	for _, group := range c.over {
		group.patch = nil
	}
	s.orderAll(c, by, func(p *port) {
		if news != "" && p.affiliated() {
			s.tell(p.member, by, topic, "%s", news)
		}
		p.drop()
	})
}

// orderAll mails an order to each member of a call. Its giver needs none, and obeys once the others' are on their way.
func (s *Session) orderAll(c *Call, by *Member, obey func(*port)) {
	own := c.portOf[by.radio]
	if len(by.letters) > 0 {
		own = nil
	}
	for _, p := range c.ports {
		if p != own {
			s.mail(by, p.member, func() { obey(p) })
		}
	}
	if own != nil {
		obey(own)
		s.tend(by)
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
	s.closeCall(c, by, "patch", "The patch of "+c.Name+" is over")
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

// regroup moves members into the ad hoc group, beside any who are there. They still hear their own groups.
func (s *Session) regroup(by *Member, names []string) error {
	guests := guestList{{member: by}}
	for _, name := range names {
		m := s.byName[name]
		if m == nil {
			return fmt.Errorf("there is no member %q", name)
		}
		guests.add(m, m.home)
	}
	old := s.AdHocGroup()
	if old != nil {
		for _, p := range old.ports {
			for _, source := range p.sources {
				guests.add(p.member, source)
			}
		}
	}
	c := s.makeCall(&Call{Name: "Ad hoc", Kind: mcptt.GroupCall, Style: AdHoc}, guests)
	s.openCall(c, by, func(p *port) {
		for _, source := range p.sources {
			source.adHoc = p
		}
		if p.sources == nil {
			s.tell(by, nil, Receipt, "You have made the group %s", c.Name)
			return
		}
		if m := p.member; m.selected.call.Kind == mcptt.GroupCall && !s.emergencies.inTrouble(m) {
			s.choose(p.sources[0])
		}
		s.tell(p.member, by, "regroup", "You are now in the group %s", c.Name)
	})
	if old != nil {
		s.closeCall(old, by, "", "")
	}
	return nil
}

func (s *Session) ungroup(by *Member) error {
	c := s.AdHocGroup()
	if c == nil {
		return errors.New("nobody has been regrouped")
	}
	s.closeCall(c, by, "regroup", c.Name+" is over; you are back in your own group")
	return nil
}
