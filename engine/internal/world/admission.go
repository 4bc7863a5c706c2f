package world

import (
	"cmp"
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/mcptt"
)

// bearers owns the cell's bearers, when the scenario limits them.
type bearers struct {
	holders []*call
}

// admission is a call's standing with the network, which decides whether a free floor may be given out.
type admission struct {
	lastUsed     time.Duration
	waitingSince time.Duration // 0 when it is not waiting
	lastAsked    time.Duration
}

// gateRetry is how often a waiting call's gate is tried again.
const gateRetry = 20 * time.Millisecond

// The ranks of calls, when there are too few bearers.
const (
	ordinaryRank = iota
	preEmptiveRank
	perilRank
	emergencyRank
	systemRank
)

func (c *call) rank() int {
	switch t := c.server.Type(); {
	case c.Style == event.System:
		return systemRank
	case t == mcptt.Emergency:
		return emergencyRank
	case t == mcptt.ImminentPeril:
		return perilRank
	case c.Group != nil && c.Group.PreEmptive:
		return preEmptiveRank
	}
	return ordinaryRank
}

// gate is the server's mcptt.Config.Gate.
func (c *call) gate(uint32) (wait bool, refusal mcptt.Cause) {
	w := c.world
	for _, over := range w.dispatch.passing {
		if len(over.talkers) > 0 && slices.Contains(over.over, c) && c.rank() < perilRank {
			return false, over.inProgress()
		}
	}
	if w.now-c.lastAsked > 2*gateRetry { // whoever was waiting has given up
		c.waitingSince = 0
	}
	refusal = c.unjoined()
	if refusal == "" && !c.takeBearer() {
		refusal = mcptt.NoResources
	}
	if refusal == "" || c.waitingSince > 0 && w.now-c.waitingSince >= w.Scenario.Incident.QueueTime {
		c.waitingSince, c.lastUsed = 0, w.now
		return false, refusal
	}
	if c.waitingSince == 0 {
		c.waitingSince = w.now
		w.After(gateRetry, c.retry)
	}
	c.lastAsked = w.now
	return true, ""
}

// retry looks for the moment when the gate would open or time out. Only then is the server asked, since
// each asking sends the queue its positions again.
func (c *call) retry() {
	w := c.world
	if c.waitingSince == 0 || c.Closed || !c.Busy() {
		c.waitingSince = 0
		return
	}
	c.lastAsked = w.now
	if w.now-c.waitingSince >= w.Scenario.Incident.QueueTime || c.unjoined() == "" && c.takeBearer() {
		c.server.Reconsider()
		c.waitingSince = 0
		return
	}
	w.After(gateRetry, c.retry)
}

// takeBearer reports whether the call has one of the cell's bearers, getting it one if it can.
func (c *call) takeBearer() bool {
	w := c.world
	limit, hang := w.Scenario.Incident.Bearers, w.Scenario.Incident.HangTime
	if limit == 0 {
		return true
	}
	// A grant that is on its way has no spurt yet.
	w.bearers.holders = slices.DeleteFunc(w.bearers.holders, func(h *call) bool {
		return h.Closed || len(h.talkers) == 0 && w.now-h.lastUsed > hang && (h.waitingSince > 0 || h == c || !h.Busy())
	})
	if slices.Contains(w.bearers.holders, c) {
		return true
	}
	if slices.ContainsFunc(w.calls.list, c.waitsBehind) || len(w.bearers.holders) >= limit && !c.evict() {
		return false
	}
	w.bearers.holders = append(w.bearers.holders, c)
	c.lastUsed = w.now
	return true
}

// waitsBehind orders the calls that wait for a bearer: by rank, and then by time.
func (c *call) waitsBehind(other *call) bool {
	if other == c || other.waitingSince == 0 || other.unjoined() != "" || slices.Contains(c.world.bearers.holders, other) {
		return false
	}
	// One that cannot take a bearer from those running must not hold up one that can.
	if len(c.world.bearers.holders) >= c.world.Scenario.Incident.Bearers && other.victim() == nil {
		return false
	}
	return cmp.Or(cmp.Compare(c.rank(), other.rank()), cmp.Compare(other.waitingSince, cmp.Or(c.waitingSince, c.world.now+1))) < 0
}

// victim is the lowest call that this one may end. A system call and an emergency never end each other.
func (c *call) victim() (lowest *call) {
	for _, h := range c.world.bearers.holders {
		spared := c.rank() == systemRank && h.rank() >= perilRank
		if h.rank() < c.rank() && !spared && (lowest == nil || h.rank() < lowest.rank()) {
			lowest = h
		}
	}
	return lowest
}

func (c *call) evict() bool {
	w, lowest := c.world, c.victim()
	if lowest != nil {
		w.bearers.holders = slices.DeleteFunc(w.bearers.holders, func(h *call) bool { return h == lowest })
		w.After(0, func() { lowest.server.Revoke(mcptt.NoResources) })
	}
	return lowest != nil
}

func (c *call) inProgress() mcptt.Cause {
	if c.Style == event.System {
		return "a system call is in progress"
	}
	return "an announcement is in progress"
}

// silenceOthers ends the spurts of the groups that an announcement or a system call is over.
func (c *call) silenceOthers() {
	for _, lower := range c.over {
		if !lower.Closed && lower.rank() < perilRank {
			lower.server.Revoke(c.inProgress())
		}
	}
}
