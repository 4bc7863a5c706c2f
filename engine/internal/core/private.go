package core

import (
	"errors"
	"fmt"
	"slices"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
)

// private reports whether a call is one between two members who both know of it.
func (c *Call) private() bool { return c.Kind == mcptt.PrivateCall && c.Style == "" }

// privateCall gives the call between two members, with each on a link that can reach the other if they have one.
func (s *Session) privateCall(a, b *Member) *Call {
	if a.Number > b.Number {
		a, b = b, a
	}
	links := linksBetween(a, b)
	at := slices.IndexFunc(a.ports, func(p *port) bool { return p.call.private() && p.call.Has(b) })
	if at < 0 {
		c := s.addCall(&Call{ID: s.nextID(), Name: a.Name + " + " + b.Name, Kind: mcptt.PrivateCall}, []*scenario.Seat{a.seat(), b.seat()})
		c.ports[0].follows, c.ports[1].follows = links[0], links[1]
		c.connect()
		return c
	}
	c := a.ports[at].call
	if c.ports[0].client.Idle() && c.ports[1].client.Idle() {
		for i, p := range c.ports {
			p.follows = links[i]
			p.move(p.follows.link, p.follows.via)
			p.setPresence(true)
		}
	}
	return c
}

// linksBetween gives the group ports whose links a private call shares: those of a group that both are in, or
// else any two on the same side of the network's edge, or else each member's own.
func linksBetween(a, b *Member) [2]*port {
	best, bestScore := [2]*port{a.home, b.home}, 0
	for _, p := range a.groupPorts() {
		for _, q := range b.groupPorts() {
			score := 0
			if (p.link == scenario.ProSe) == (q.link == scenario.ProSe) {
				score += 2
			}
			if p.call == q.call {
				score++
			}
			if score > bestScore {
				best, bestScore = [2]*port{p, q}, score
			}
		}
	}
	return best
}

// engaged reports whether a member is in a private call, or about to be, other than one.
func (m *Member) engaged(except *Call) bool {
	return slices.ContainsFunc(m.ports, func(p *port) bool {
		return p.call.private() && p.call != except && !p.left && (!p.client.Idle() || !p.peer().client.Idle() && !p.peer().inCall)
	})
}

// peer is the other end of a private call.
func (p *port) peer() *port { return p.call.ports[1-p.index] }

func (s *Session) callPrivately(m *Member, a scenario.Action) error {
	peer := s.byName[a.Target()]
	if peer == nil || peer == m {
		return fmt.Errorf("there is no other member %q", a.Target())
	}
	c := s.privateCall(m, peer)
	p := c.portOf[m.radio]
	switch far := p.peer(); {
	case p.link == scenario.NoCoverage:
		return errors.New(string(noCoverage))
	case a.CheckAvailable && (peer.Status.Busy || peer.Status.Inhibited || far.link == scenario.NoCoverage):
		return fmt.Errorf("%s is not available", peer.Name)
	case a.CheckAvailable && peer.engaged(c):
		return fmt.Errorf("%s is busy in another private call", peer.Name)
	case a.CheckAvailable && s.emergencies.inTrouble(peer):
		return fmt.Errorf("%s is busy with an emergency", peer.Name)
	case (p.link == scenario.ProSe) != (far.link == scenario.ProSe):
		return fmt.Errorf("%s cannot be reached: one is on the network and the other off it", peer.Name)
	}
	s.Incident.settle(m, peer, scenario.CallBack)
	s.choose(p)
	p.left, p.peer().left = false, false
	p.start(mcptt.CallOptions{ManualAnswer: a.ManualAnswer, NoFloorControl: a.NoFloorControl})
	return nil
}

// takeCall gives the button to a call that comes in, unless it is needed where it is.
func (s *Session) takeCall(p *port) {
	m, now := p.member, p.member.selected
	switch {
	case now == p:
	case s.emergencies.inTrouble(m), now.call.private() && !now.client.Idle():
		if p.inCall {
			s.tell(m, p.peer().member, "private-call", "%s is on a private call to you; your button stays with %s", p.peer().member.Name, now.call.Name)
		}
	default:
		s.choose(p)
	}
}
