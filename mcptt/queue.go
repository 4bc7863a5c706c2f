package mcptt

import (
	"slices"

	"ptt-tui/mcptt/internal/wire"
)

// claim is a request for the floor, waiting or granted.
type claim struct {
	ssrc     uint32
	uri      string
	callType CallType
	priority uint8
}

// outranks compares call type, then priority. An equal never pre-empts.
func (c claim) outranks(other claim) bool {
	if c.callType != other.callType {
		return c.callType > other.callType
	}
	return c.priority > other.priority
}

// queue holds waiting claims by rank, and in order of arrival within a rank.
type queue []claim

// position counts from 1; it is 0 for a user who is not waiting.
func (q queue) position(ssrc uint32) int {
	return 1 + slices.IndexFunc(q, func(c claim) bool { return c.ssrc == ssrc })
}

// admit queues c once, or says why it cannot.
func (q *queue) admit(c claim, config *Config) (refusal Cause) {
	switch {
	case q.position(c.ssrc) > 0:
	case !config.Queueing:
		return floorBusy
	case config.QueueLimit > 0 && len(*q) >= config.QueueLimit, len(*q) >= wire.NotQueued-1:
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
