package world

import (
	"cmp"

	"ptt-tui/mcptt"
)

// floorRank is a member's standing at the floor, as floor control compares it.
type floorRank struct {
	urgency             mcptt.CallType
	authority, priority uint8
}

func (p *participant) ownRank() floorRank {
	rank := floorRank{authority: p.user.Authority, priority: p.user.Priority}
	rank.urgency, _ = p.world.emergencies.own(p)
	if p.member.Status.Alerting {
		rank.urgency = mcptt.Emergency
	}
	if rank.urgency == mcptt.Emergency {
		rank.priority = max(rank.priority, emergencyPriority)
	}
	return rank
}

// emergencyPriority is the least priority at which a member in an emergency asks for the floor.
const emergencyPriority = 7

func (r floorRank) outranks(other floorRank) bool {
	return cmp.Or(cmp.Compare(r.urgency, other.urgency), cmp.Compare(r.authority, other.authority), cmp.Compare(r.priority, other.priority)) > 0
}
