package world

import (
	"errors"
	"slices"
	"strings"
	"time"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/mcptt"
)

// dispatch owns what dispatchers have set up, and what they have been asked.
type dispatch struct {
	world     *World
	requests  []Request // oldest first
	passing   []*call   // announcements, system calls and ambient listening
	listensTo map[*member]*member
}

// Request is something that a member waits for another to do.
type Request struct {
	For      Wish
	From, To *event.Member // with no To, any dispatcher
	At       time.Duration
	Priority int
}

// Wish is what a Request is for.
type Wish uint8

// The wishes.
const (
	CallBack Wish = iota
	HigherPriority
)

// file adds a request, in place of any like it.
func (d *dispatch) file(r Request) {
	d.settle(r.For, r.From, r.To)
	d.requests = append(d.requests, r)
}

// settle takes a member's request off the list, and gives it.
func (d *dispatch) settle(wish Wish, from, by *event.Member) (found *Request) {
	d.requests = slices.DeleteFunc(d.requests, func(r Request) bool {
		mine := r.For == wish && r.From == from && (r.To == nil || r.To == by)
		if mine {
			found = &r
		}
		return mine
	})
	return found
}

// callMany makes a member's next press reach many groups, for one spurt.
func (d *dispatch) callMany(by *member, c *call, reaches func(*call, *member) bool) error {
	guests := guestList{{member: by}}
	for _, group := range d.world.calls.list {
		for _, m := range group.affiliated() {
			if group.Kind == mcptt.GroupCall && !group.Closed && reaches(group, m) {
				guests.add(m, nil)
				c.over = append(c.over, group)
			}
		}
	}
	if !slices.ContainsFunc(guests[1:], func(g guest) bool { return g.member.cellRoute() != nil }) {
		return errors.New("nobody on the network would hear it")
	}
	c.Kind, c.over = mcptt.BroadcastCall, slices.Compact(c.over)
	d.world.calls.choose(d.makeCall(c, guests).participants[0])
	return nil
}

func (d *dispatch) announce(by *member, group string) error {
	top, err := d.world.calls.group(group)
	if err != nil {
		return err
	}
	below := func(c *call) bool { return c.Group != nil && d.world.Scenario.Below(c.Group, top.Group) }
	return d.callMany(by, newCall(event.Call{Name: "Announcement to " + group, Style: event.Announcement}), func(c *call, _ *member) bool {
		return below(c) || c.Style == event.Patch && slices.ContainsFunc(c.over, below)
	})
}

// systemCall reaches everyone, or an agency or an area, but not those in an emergency.
func (d *dispatch) systemCall(by *member, to string) error {
	c := newCall(event.Call{Name: strings.TrimSuffix("System call to "+to, " to "), Style: event.System})
	return d.callMany(by, c, func(_ *call, m *member) bool {
		urgent := d.world.emergencies.inTrouble(m) || slices.ContainsFunc(m.participants, func(p *participant) bool { return p.inCall && p.client.Type() != mcptt.Normal })
		return !urgent && (to == "" || strings.EqualFold(m.Agency, to) || strings.EqualFold(m.Area, to))
	})
}
