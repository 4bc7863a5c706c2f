package world

import (
	"errors"
	"fmt"
	"slices"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/vocab/topic"
	"ptt-tui/mcptt"
)

// private reports whether a call is one between two members who both know of it.
func (c *call) private() bool { return c.Kind == mcptt.PrivateCall && c.Style == "" }

// private gives the call between two members, with each on a link that can reach the other if they have one.
func (cs *calls) private(a, b *member) *call {
	if a.Number > b.Number {
		a, b = b, a
	}
	links := linksBetween(a, b)
	at := slices.IndexFunc(a.participants, func(p *participant) bool { return p.call.private() && p.call.has(b) })
	if at < 0 {
		c := cs.add(newCall(event.Call{ID: cs.nextID(), Name: a.Name + " + " + b.Name, Kind: mcptt.PrivateCall}), []*setup.Membership{a.membership(), b.membership()})
		c.participants[0].follows, c.participants[1].follows = links[0], links[1]
		c.connect()
		return c
	}
	c := a.participants[at].call
	if c.participants[0].client.Idle() && c.participants[1].client.Idle() {
		for i, p := range c.participants {
			p.follows = links[i]
			p.move(p.follows.link, p.follows.via)
			p.setPresence(true)
		}
	}
	return c
}

// linksBetween gives the group participants whose links a private call shares: those of a group that both are in, or
// else any two on the same side of the network's edge, or else each member's own.
func linksBetween(a, b *member) [2]*participant {
	best, bestScore := [2]*participant{a.home, b.home}, 0
	for _, p := range a.groups() {
		for _, q := range b.groups() {
			score := 0
			if (p.link == field.ProSe) == (q.link == field.ProSe) {
				score += 2
			}
			if p.call == q.call {
				score++
			}
			if score > bestScore {
				best, bestScore = [2]*participant{p, q}, score
			}
		}
	}
	return best
}

// engaged reports whether a member is in a private call, or about to be, other than one.
func (m *member) engaged(except *call) bool {
	return slices.ContainsFunc(m.participants, func(p *participant) bool {
		return p.call.private() && p.call != except && !p.left && (!p.client.Idle() || !p.peer().client.Idle() && !p.peer().inCall)
	})
}

// peer is the other end of a private call.
func (p *participant) peer() *participant { return p.call.participants[1-p.index] }

func (cs *calls) callPrivately(m *member, a *action.PrivateCall) error {
	w := cs.world
	peer := w.byName[a.Member]
	c := cs.private(m, peer)
	p := c.byRadio[m.radio]
	switch far := p.peer(); {
	case p.link == field.NoCoverage:
		return errors.New(string(noCoverage))
	case a.CheckAvailable && (peer.Status.Busy || peer.Status.Inhibited || far.link == field.NoCoverage):
		return fmt.Errorf("%s is not available", peer.Name)
	case a.CheckAvailable && peer.engaged(c):
		return fmt.Errorf("%s is busy in another private call", peer.Name)
	case a.CheckAvailable && w.emergencies.inTrouble(peer):
		return fmt.Errorf("%s is busy with an emergency", peer.Name)
	case (p.link == field.ProSe) != (far.link == field.ProSe):
		return fmt.Errorf("%s cannot be reached: one is on the network and the other off it", peer.Name)
	}
	w.dispatch.settle(CallBack, peer.Member, m.Member)
	cs.choose(p)
	p.left, p.peer().left = false, false
	p.start(mcptt.CallOptions{ManualAnswer: a.ManualAnswer, NoFloorControl: a.NoFloorControl})
	return nil
}

// takeCall gives the button to a call that comes in, unless it is needed where it is.
func (cs *calls) takeCall(p *participant) {
	m, now := p.member, p.member.selected
	switch {
	case now == p:
	case cs.world.emergencies.inTrouble(m), now.call.private() && !now.client.Idle():
		if p.inCall {
			cs.world.tell(m, p.peer().member, topic.PrivateCall, "%s is on a private call to you; your button stays with %s", p.peer().member.Name, now.call.Name)
		}
	default:
		cs.choose(p)
	}
}
