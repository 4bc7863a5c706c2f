package world

import (
	"fmt"
	"slices"
	"strings"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/mcptt"
	"ptt-tui/radio"
)

// call is an event.Call with its server, and each member's client.
type call struct {
	*event.Call
	world        *World
	participants []*participant
	byRadio      []*participant // by radio
	// Members on the network and members off it hold separate calls under the one name.
	on, off   mcptt.Config
	server    *server
	air       radio.Group
	broadcast *call
	talkers   []*spurt
	covert    []*participant // those who are sent its voice without being in it
	over      []*call        // the groups that a patch joins, or that an announcement silences
	patch     *call          // the two-way patch that a group is in
	oneWay    bool           // only its maker talks
	admission
}

func newCall(public event.Call) *call {
	c := &call{Call: &public}
	c.CallState, c.Config = c, &c.on
	return c
}

// inner finds the call behind one that the world has given out.
func inner(public *event.Call) *call { return public.CallState.(*call) }

// public is the call as others see it, or nil for nil.
func (c *call) public() *event.Call {
	if c == nil {
		return nil
	}
	return c.Call
}

// of gives a member's part in the call, or nil.
func (c *call) of(m *event.Member) *participant { return c.byRadio[m.Number-1] }

func (c *call) bySSRC(ssrc uint32) *participant { return c.byRadio[event.NumberIn(ssrc)-1] }

func (c *call) has(m *member) bool { return c.byRadio[m.radio] != nil }

// Has implements event.CallState.
func (c *call) Has(m *event.Member) bool { return c.of(m) != nil }

// Place implements event.CallState.
func (c *call) Place(m *event.Member) event.Place {
	p := c.of(m)
	if p == nil {
		p = c.world.members[m.Number-1].home
	}
	relays := p.link == field.Relay && p.via == p.member
	return event.Place{Affiliated: p.affiliated(), Link: p.link, Relays: relays, Priority: int(p.user.Priority), InCall: p.inCall}
}

// Busy implements event.CallState.
func (c *call) Busy() bool {
	return slices.ContainsFunc(c.participants, func(p *participant) bool { return p.asking || p.spurt != nil })
}

// Links implements event.CallState.
func (c *call) Links() string {
	var links []string
	for _, p := range c.participants {
		if !slices.Contains(links, string(p.link)) {
			links = append(links, string(p.link))
		}
	}
	return strings.Join(links, ", ")
}

// connect gives the call a new server and new clients, on the links that its participants now have.
func (c *call) connect() {
	c.server = &server{call: c, random: c.world.Seed.Stream("server", c.Name, fmt.Sprint(c.Kind, c.world.now))}
	c.server.Server = mcptt.NewServer(&c.on, c.server)
	for _, p := range c.participants {
		if p.follows != nil {
			p.link, p.via = p.follows.link, p.follows.via
		}
		p.connect()
		p.awayAtServer, p.onAir = !p.present() || p.link == field.ProSe, p.present() && p.link == field.ProSe
		c.server.SetAway(p.user.SSRC, p.awayAtServer)
	}
	c.gatherAir()
}

// gatherAir lists the radios that listen to the call on the sidelink.
func (c *call) gatherAir() {
	c.air.Radios = c.air.Radios[:0]
	for _, p := range c.participants {
		if p.onAir {
			c.air.Radios = append(c.air.Radios, p.member.radio)
		}
	}
}
