package world

import (
	"math/rand/v2"
	"slices"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/mcptt"
	"ptt-tui/radio"
)

// member is an event.Member with their radio. Each part of the world keeps its own state of them here.
type member struct {
	*event.Member
	radio          radio.ID
	random, losses *rand.Rand
	tapped         bool

	participants []*participant // the member in each of their calls
	selected     *participant
	home         *participant // the group to which the selection returns

	keying
	coverage
	registration
	last          *event.Spurt
	alert         *distress // the latest
	priorityGiven bool      // by dispatch, so that it holds in every call
}

func (w *World) addMember(described *setup.Member) {
	m := &member{
		Member: &event.Member{Member: described, Status: field.Status{
			Priority: described.Priority, Location: described.Location, WithholdLocation: described.WithholdLocation,
			Scan: described.Scan, ScanOne: described.ScanOne, OverriderOnly: described.OverriderOnly,
		}},
		radio:        w.routes.net.AddRadio(w.Seed.For("radio", described.Name)),
		random:       w.Seed.Stream("member", described.Name),
		losses:       w.Seed.Stream("losses", described.Name),
		registration: registration{registered: true, changedAt: -1, reportedAt: -1},
	}
	m.MemberState = m
	m.air.Radios = []radio.ID{m.radio}
	w.members = append(w.members, m)
	w.byName[m.Name] = m
}

// bySSRC finds a member by their source in any call. The server's, 0, gives nil.
func (w *World) bySSRC(ssrc uint32) *member {
	if ssrc == 0 {
		return nil
	}
	return w.members[event.NumberIn(ssrc)-1]
}

// public is the member as others see them, or nil for nil.
func (m *member) public() *event.Member {
	if m == nil {
		return nil
	}
	return m.Member
}

// The methods of event.MemberState.

func (m *member) Selected() *event.Call                { return m.selected.call.Call }
func (m *member) Home() *event.Call                    { return m.home.call.Call }
func (m *member) CallFor(c action.Command) *event.Call { return m.participantFor(c).call.Call }
func (m *member) Pressing() bool                       { return m.press != nil }
func (m *member) LastSpurt() *event.Spurt              { return m.last }
func (m *member) Attention(c *event.Call) (int, bool)  { return m.attention(inner(c)) }

func (m *member) Calls() (calls []*event.Call) {
	for _, p := range m.participants {
		if !p.untold {
			calls = append(calls, p.call.Call)
		}
	}
	return calls
}

// participantFor is where the member would speak after a command.
func (m *member) participantFor(c action.Command) *participant {
	switch c.Action.(type) {
	case *action.Broadcast, *action.PrivateCall, *action.Announce, *action.SystemCall: // which select a call of their own
		return m.selected
	}
	if p := m.group(c.Group); p != nil {
		return p.route()
	}
	return m.selected
}

func (m *member) group(name string) *participant {
	for _, p := range m.participants {
		if p.call.Kind == mcptt.GroupCall && p.call.Group != nil && p.call.Name == name {
			return p
		}
	}
	return nil
}

// groups lists the member's places in the scenario's groups.
func (m *member) groups() []*participant {
	n := 0
	for n < len(m.participants) && m.participants[n].call.Group != nil && m.participants[n].call.Kind == mcptt.GroupCall {
		n++
	}
	return m.participants[:n]
}

// membership is the member's place in a call that is no group's.
func (m *member) membership() *setup.Membership {
	return &setup.Membership{Member: m.Member.Member, GroupPriority: m.Status.Priority}
}

// attention puts emergencies first, then calls to the member alone or to everyone, then the selected call, and then
// the scan list in its order.
func (m *member) attention(c *call) (rank int, foreground bool) {
	const listed = 1 << 12
	p, scan := c.byRadio[m.radio], m.Status.Scan
	place := slices.Index(scan, c.Name)
	switch {
	case c.Style == event.Ambient && c.participants[0].member != m:
		return 0, false
	case p == nil || c.Kind != mcptt.GroupCall:
		rank = listed + 2
	case p == m.selected:
		rank = listed + 1
	case scan == nil || c.Group == nil:
		rank = 1
	case place >= 0:
		rank = listed - place
	default:
		return 0, false
	}
	if p != nil && p.client.Type() != mcptt.Normal {
		return listed + 2 + int(p.client.Type()), true
	}
	return rank, rank > listed
}
