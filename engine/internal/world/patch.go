package world

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/topic"
	"ptt-tui/mcptt"
)

// Patches and the ad hoc group are made and ended at the server. Each radio follows when the order reaches it.

// patchOf is the patch that a group is in, or nil.
func (d *dispatch) patchOf(group *call) *call {
	for _, c := range d.world.calls.list {
		if c.Style == event.Patch && !c.Closed && slices.Contains(c.over, group) {
			return c
		}
	}
	return nil
}

// patch joins groups into one call. In a one-way patch only its maker talks, and the groups go on as they were.
func (d *dispatch) patch(by *member, names []string, oneWay bool) error {
	c := newCall(event.Call{Name: strings.Join(names, " + "), Kind: mcptt.GroupCall, Style: event.Patch})
	c.oneWay = oneWay
	guests := guestList{{member: by}}
	for _, name := range names {
		group, err := d.patchable(name)
		if err != nil {
			return err
		}
		c.over = append(c.over, group)
		c.on.Queueing = c.on.Queueing || group.on.Queueing
		for _, p := range group.participants {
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
	d.openCall(d.makeCall(c, guests), by, func(p *participant) {
		for _, source := range p.sources {
			if !oneWay {
				source.patch = p
			}
		}
		if p.affiliated() {
			d.world.tell(p.member, by, topic.Patch, "%s", news)
		}
		if p.member == by {
			d.world.calls.choose(p)
		}
	})
	return nil
}

func (d *dispatch) patchable(name string) (*call, error) {
	group, err := d.world.calls.group(name)
	if err != nil {
		return nil, err
	}
	if other := d.patchOf(group); other != nil {
		return nil, fmt.Errorf("%s is in the patch %s already", name, other.Name)
	}
	if !slices.ContainsFunc(group.participants, func(p *participant) bool { return p.link != field.ProSe }) {
		return nil, fmt.Errorf("%s is off the network, and nothing bridges it to a patch", name)
	}
	return group, nil
}

// openCall sends each member of a new call the order to take part. Its maker starts it.
func (d *dispatch) openCall(c *call, by *member, obey func(*participant)) {
	d.orderAll(c, by, func(p *participant) {
		p.untold = false
		obey(p)
		if p.member == by {
			d.world.After(0, func() { _ = p.join() }) // if the maker cannot, the first press does
		}
	})
}

// closeCall ends a patch or an ad hoc group. With news, its members are told.
func (d *dispatch) closeCall(c *call, by *member, about topic.Topic, news string) {
	c.Closed = true
	for _, group := range c.over {
		group.patch = nil
	}
	d.orderAll(c, by, func(p *participant) {
		if news != "" && p.affiliated() {
			d.world.tell(p.member, by, about, "%s", news)
		}
		p.drop()
	})
}

// orderAll mails an order to each member of a call. Its giver needs none, and obeys once the others' are on their way.
func (d *dispatch) orderAll(c *call, by *member, obey func(*participant)) {
	w := d.world
	own := c.byRadio[by.radio]
	if len(w.post.letters[by.radio]) > 0 {
		own = nil
	}
	for _, p := range c.participants {
		if p != own {
			w.post.mail(by, p.member, func() { obey(p) })
		}
	}
	if own != nil {
		obey(own)
		w.calls.tend(by)
	}
}

func (d *dispatch) unpatch(by *member, name string) error {
	group, err := d.world.calls.group(name)
	if err != nil {
		return err
	}
	c := d.patchOf(group)
	if c == nil {
		return fmt.Errorf("%s is not patched", name)
	}
	d.closeCall(c, by, topic.Patch, "The patch of "+c.Name+" is over")
	return nil
}

// adHocGroup is the call into which members have been regrouped, or nil.
func (d *dispatch) adHocGroup() *call {
	for _, c := range d.world.calls.list {
		if c.Style == event.AdHoc && !c.Closed {
			return c
		}
	}
	return nil
}

// regroup moves members into the ad hoc group, beside any who are there. They still hear their own groups.
func (d *dispatch) regroup(by *member, names []string) error {
	w := d.world
	guests := guestList{{member: by}}
	for _, name := range names {
		m := w.byName[name]
		if m == nil {
			return fmt.Errorf("there is no member %q", name)
		}
		guests.add(m, m.home)
	}
	old := d.adHocGroup()
	if old != nil {
		for _, p := range old.participants {
			for _, source := range p.sources {
				guests.add(p.member, source)
			}
		}
	}
	c := d.makeCall(newCall(event.Call{Name: "Ad hoc", Kind: mcptt.GroupCall, Style: event.AdHoc}), guests)
	d.openCall(c, by, func(p *participant) {
		for _, source := range p.sources {
			source.adHoc = p
		}
		if p.sources == nil {
			w.tell(by, nil, topic.Receipt, "You have made the group %s", c.Name)
			return
		}
		if m := p.member; m.selected.call.Kind == mcptt.GroupCall && !w.emergencies.inTrouble(m) {
			w.calls.choose(p.sources[0])
		}
		w.tell(p.member, by, topic.Regroup, "You are now in the group %s", c.Name)
	})
	if old != nil {
		d.closeCall(old, by, "", "")
	}
	return nil
}

func (d *dispatch) ungroup(by *member) error {
	c := d.adHocGroup()
	if c == nil {
		return errors.New("nobody has been regrouped")
	}
	d.closeCall(c, by, topic.Regroup, c.Name+" is over; you are back in your own group")
	return nil
}
