package mcptt

import (
	"cmp"
	"slices"

	"ptt-tui/mcptt/internal/wire"
)

// claim is a request for the floor, waiting or granted.
type claim struct {
	ssrc      uint32
	uri       string
	urgency   CallType // the user's own state, not the call's type
	authority uint8
	priority  uint8
}

// outranks compares urgency, then authority, then priority. An equal never pre-empts.
func (c claim) outranks(other claim) bool {
	return cmp.Or(
		cmp.Compare(c.urgency, other.urgency),
		cmp.Compare(c.authority, other.authority),
		cmp.Compare(c.priority, other.priority),
	) > 0
}

// queue holds waiting claims by rank, and in order of arrival within a rank.
type queue []claim

// position counts from 1; it is 0 for a user who is not waiting.
func (q queue) position(ssrc uint32) int {
	return 1 + slices.IndexFunc(q, func(c claim) bool { return c.ssrc == ssrc })
}

// admit queues c once, or says why it cannot. A user in trouble is not held to the queue's limit.
func (q *queue) admit(c claim, config *Config) (refusal Cause) {
	switch {
	case q.position(c.ssrc) > 0:
		q.update(c)
	case !config.Queueing:
		return floorBusy
	case config.QueueLimit > 0 && len(*q) >= config.QueueLimit && c.urgency == Normal, len(*q) >= wire.NotQueued-1:
		return queueFull
	default:
		q.insert(c)
	}
	return ""
}

func (q *queue) insert(c claim) {
	at := slices.IndexFunc(*q, c.outranks)
	if at < 0 {
		at = len(*q)
	}
	*q = slices.Insert(*q, at, c)
}

// update gives a waiting user a new rank, and reports whether it differs from the old one.
func (q *queue) update(c claim) bool {
	at := q.position(c.ssrc)
	if at == 0 || (*q)[at-1] == c {
		return false
	}
	q.remove(c.ssrc)
	q.insert(c)
	return true
}

func (q *queue) remove(ssrc uint32) bool {
	at := q.position(ssrc)
	if at > 0 {
		*q = slices.Delete(*q, at-1, at)
	}
	return at > 0
}

func (q *queue) pop() claim {
	head := (*q)[0]
	*q = slices.Delete(*q, 0, 1)
	return head
}

// place is a user's Queue Info.
func (q queue) place(ssrc uint32) wire.Waiting {
	at := q.position(ssrc)
	if at == 0 {
		return wire.Waiting{Position: wire.NotQueued}
	}
	return wire.Waiting{Position: uint8(at), Priority: q[at-1].priority}
}
