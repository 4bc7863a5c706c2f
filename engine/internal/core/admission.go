package core

import (
	"cmp"
	"slices"
	"time"

	"ptt-tui/mcptt"
)

// admission is a call's standing with the network, which decides whether a free floor may be given out.
type admission struct {
	lastUsed     time.Duration
	waitingSince time.Duration // 0 when it is not waiting
	lastAsked    time.Duration
}

// patience is how often a waiting call's gate is tried again.
const patience = 20 * time.Millisecond

// The ranks of calls, when there are too few bearers.
const (
	ordinaryRank = iota
	preEmptiveRank
	perilRank
	emergencyRank
	systemRank
)

func (c *Call) rank() int {
	switch t := c.server.Type(); {
	case c.Style == System:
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
func (c *Call) gate(uint32) (wait bool, refusal mcptt.Cause) {
	s := c.session
	for _, over := range s.Incident.passing {
		if len(over.talkers) > 0 && slices.Contains(over.over, c) && c.rank() < perilRank {
			return false, over.inProgress()
		}
	}
	if s.now-c.lastAsked > 2*patience { // whoever was waiting has given up
		c.waitingSince = 0
	}
	if refusal = c.unjoined(); refusal == "" && !c.takeBearer() {
		refusal = mcptt.NoResources
	}
	if refusal == "" || c.waitingSince > 0 && s.now-c.waitingSince >= s.Scenario.Incident.QueueTime {
		c.waitingSince, c.lastUsed = 0, s.now
		return false, refusal
	}
	if c.waitingSince == 0 {
		c.waitingSince = s.now
		s.After(patience, c.retry)
	}
	c.lastAsked = s.now
	return true, ""
}

// retry looks for the moment when the gate would open or time out. Only then is the server asked, since
// each asking sends the queue its positions again.
func (c *Call) retry() {
	s := c.session
	if c.waitingSince == 0 || c.Closed || !c.Busy() {
		c.waitingSince = 0
		return
	}
	c.lastAsked = s.now
	if s.now-c.waitingSince >= s.Scenario.Incident.QueueTime || c.unjoined() == "" && c.takeBearer() {
		c.server.Reconsider()
		c.waitingSince = 0
		return
	}
	s.After(patience, c.retry)
}

// takeBearer reports whether the call has one of the cell's bearers, getting it one if it can.
func (c *Call) takeBearer() bool {
	s, in := c.session, &c.session.Incident
	limit, hang := s.Scenario.Incident.Bearers, s.Scenario.Incident.HangTime
	if limit == 0 {
		return true
	}
	// A grant that is on its way has no spurt yet.
	in.bearers = slices.DeleteFunc(in.bearers, func(h *Call) bool {
		return h.Closed || len(h.talkers) == 0 && s.now-h.lastUsed > hang && (h.waitingSince > 0 || h == c || !h.Busy())
	})
	if slices.Contains(in.bearers, c) {
		return true
	}
	if slices.ContainsFunc(s.Calls, c.waitsBehind) || len(in.bearers) >= limit && !c.evict() {
		return false
	}
	in.bearers, c.lastUsed = append(in.bearers, c), s.now
	return true
}

// waitsBehind orders the calls that wait for a bearer: by rank, and then by time.
func (c *Call) waitsBehind(other *Call) bool {
	if other == c || other.waitingSince == 0 || other.unjoined() != "" || slices.Contains(c.session.Incident.bearers, other) {
		return false
	}
	// One that cannot take a bearer from those running must not hold up one that can.
	if len(c.session.Incident.bearers) >= c.session.Scenario.Incident.Bearers && other.victim() == nil {
		return false
	}
	return cmp.Or(cmp.Compare(c.rank(), other.rank()), cmp.Compare(other.waitingSince, cmp.Or(c.waitingSince, c.session.now+1))) < 0
}

// victim is the lowest call that this one may end. A system call and an emergency never end each other.
func (c *Call) victim() (lowest *Call) {
	for _, h := range c.session.Incident.bearers {
		spared := c.rank() == systemRank && h.rank() >= perilRank
		if h.rank() < c.rank() && !spared && (lowest == nil || h.rank() < lowest.rank()) {
			lowest = h
		}
	}
	return lowest
}

func (c *Call) evict() bool {
	s, lowest := c.session, c.victim()
	if lowest != nil {
		s.Incident.bearers = slices.DeleteFunc(s.Incident.bearers, func(h *Call) bool { return h == lowest })
		s.After(0, func() { lowest.server.Revoke(mcptt.NoResources) })
	}
	return lowest != nil
}

func (c *Call) inProgress() mcptt.Cause {
	return mcptt.Cause(map[Style]string{Announcement: "an announcement", System: "a system call"}[c.Style] + " is in progress")
}

// silenceOthers ends the spurts of the groups that an announcement or a system call is over.
func (c *Call) silenceOthers() {
	for _, lower := range c.over {
		if !lower.Closed && lower.rank() < perilRank {
			lower.server.Revoke(c.inProgress())
		}
	}
}
