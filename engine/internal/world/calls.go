package world

import (
	"fmt"
	"strings"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/mcptt"
)

// calls owns the session's calls, and keeps each radio in those that it should be in.
type calls struct {
	world   *World
	list    []*call // the groups' own come first, in order
	serials int     // made so far
	lastID  int
}

// groups lists the calls of the scenario's groups.
func (cs *calls) groups() []*call { return cs.list[:len(cs.world.Scenario.Groups)] }

// each applies a change to a group's call, or with no name to every group's.
func (cs *calls) each(group string, change func(*call)) {
	for _, c := range cs.groups() {
		if group == "" || group == c.Name {
			change(c)
		}
	}
}

// setPolicy changes groups' rules in mid-call.
func (cs *calls) setPolicy(group string, change func(*mcptt.Config)) {
	cs.each(group, func(c *call) {
		change(&c.on)
		change(&c.off)
	})
}

func (cs *calls) group(name string) (*call, error) {
	for _, c := range cs.groups() {
		if c.Name == name {
			return c, nil
		}
	}
	return nil, fmt.Errorf("there is no group %q", name)
}

func (c *call) affiliated() (members []*member) {
	for _, p := range c.participants {
		if p.affiliated() {
			members = append(members, p.member)
		}
	}
	return members
}

// serverPort gives each call a pair of UDP ports of its own at the server, for voice and floor control.
func serverPort(serial int) uint16 {
	const stride, count = 4, 10000
	return uint16(mcptt.VoicePort + serial%count*stride)
}

// uri makes an MCPTT ID that shows a name, and that its number keeps unique.
func uri(name string, number int, domain string) string {
	label := strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' {
			return r
		}
		return -1
	}, strings.ToLower(name))
	return fmt.Sprintf("sip:%s@%s.example", strings.TrimPrefix(fmt.Sprintf("%s.%d", label, number), "."), domain)
}

func (cs *calls) add(c *call, places []*setup.Membership) *call {
	w := cs.world
	c.world, c.Serial, c.byRadio = w, cs.serials, make([]*participant, len(w.members))
	cs.serials++
	c.on.Kind, c.on.Timers, c.on.Codec = c.Kind, w.Scenario.Timers, w.Scenario.Codec.RTPMap
	c.on.URI, c.on.Address = uri(c.Name, c.ID, "groups"), event.ServerAddress.String()
	for i, place := range places {
		m := w.members[place.Number-1]
		p := &participant{world: w, call: c, member: m, index: i, user: mcptt.User{
			SSRC: c.SSRC(m.Member), URI: uri(m.Name, m.Number, "users"), Address: m.Address().String(),
			Priority: uint8(place.GroupPriority), ReceiveOnly: place.ReceiveOnly, Authority: m.Role.Authority(),
		}}
		if m.priorityGiven {
			p.user.Priority = uint8(m.Status.Priority)
		}
		c.byRadio[m.radio] = p
		c.participants = append(c.participants, p)
		m.participants = append(m.participants, p)
		c.Members = append(c.Members, m.Member)
		c.on.Users = append(c.on.Users, p.user)
	}
	c.off = c.on
	c.on.Gate, c.on.ServerPort = c.gate, serverPort(c.Serial)
	c.on.Urgency = func(ssrc uint32) mcptt.CallType { return w.emergencies.urgency(c, ssrc) }
	c.off.OffNetwork, c.off.Address = true, c.Multicast().String()
	cs.list = append(cs.list, c)
	return c
}

func (cs *calls) addGroup(g *setup.Group) {
	c := newCall(event.Call{ID: g.Number, Name: g.Name, Kind: mcptt.GroupCall, Group: g})
	c.on = mcptt.Config{
		Queueing: g.Queueing, QueueLimit: g.QueueLimit, KeepPlace: g.KeepPlace, DualFloor: g.DualFloor, CutIn: g.CutIn,
		Acknowledge: g.Acknowledge, AskUser: g.AskUser,
	}
	cs.add(c, g.Memberships)
	for _, p := range c.participants {
		p.link, p.via = groupRoute(c, p, g.Link)
		if p.member.home == nil {
			p.member.home, p.member.selected = p, p
		}
	}
	for i, place := range g.Memberships {
		if place.Link != "" {
			c.participants[i].link, c.participants[i].via = place.Link, c.participants[i].member
		}
	}
	for i, place := range g.Memberships {
		if p := c.participants[i]; place.Link == field.Relay || p.stranded() {
			p.findRelay()
		}
	}
	c.connect()
}

// broadcastOf gives a group's broadcast call, which runs beside its ordinary one.
func (cs *calls) broadcastOf(group *call) *call {
	if group.broadcast == nil {
		c := newCall(event.Call{ID: group.ID, Name: group.Name, Kind: mcptt.BroadcastCall, Group: group.Group})
		c.on.Acknowledge = group.on.Acknowledge
		cs.add(c, group.Group.Memberships)
		for i, p := range c.participants {
			p.follows = group.participants[i]
		}
		c.connect()
		group.broadcast = c
	}
	return group.broadcast
}

func (cs *calls) nextID() int {
	cs.lastID = max(cs.lastID, len(cs.world.Scenario.Groups)) + 1
	return cs.lastID
}
