package core

import (
	"slices"
	"strings"
	"time"

	"ptt-tui/mcptt"
)

// In a confirmed call the permit waits for named members. A member in trouble waits for nobody.

// unconfirmed names those of the group's confirming members who are missing, as a cause.
func (c *Call) unconfirmed(there func(*port) bool) mcptt.Cause {
	if c.Group == nil || c.Kind != mcptt.GroupCall {
		return ""
	}
	var missing []string
	for _, name := range c.Group.Confirm {
		if !there(c.portOf[c.session.byName[name].radio]) {
			missing = append(missing, name)
		}
	}
	if missing == nil {
		return ""
	}
	return mcptt.Cause("not confirmed by " + strings.Join(missing, ", "))
}

// unjoined is unconfirmed as the server sees it.
func (c *Call) unjoined() mcptt.Cause {
	if c.server.Type() > mcptt.Normal {
		return ""
	}
	return c.unconfirmed(func(p *port) bool { return c.server.Joined(p.user.SSRC) })
}

// rollCall is an off-network press that waits for the confirming members, whom its radio asks itself.
type rollCall struct {
	press    *press
	port     *port
	began    time.Duration
	answered []*port
}

// needsRollCall reports whether a press must wait for a roll call before it goes to floor control.
func (p *port) needsRollCall() bool {
	_, level := p.call.session.emergencies.prepare(p)
	return p.onAir && level == mcptt.Normal && p.call.unconfirmed(func(other *port) bool { return other == p }) != ""
}

func (p *port) callRoll(pr *press) {
	pr.rollCall = true
	p.start(mcptt.CallOptions{})
	(&rollCall{press: pr, port: p, began: p.Now(), answered: []*port{p}}).ask()
}

// settled reports whether the roll call is over, and if need be passes the press on.
func (r *rollCall) settled() bool {
	p := r.port
	switch {
	case p.member.press != r.press || r.press.port != p || !r.press.delayed || !p.asking:
	case r.missing() == "" || !p.needsRollCall():
		p.submit(r.press)
	default:
		return false
	}
	return true
}

func (r *rollCall) missing() mcptt.Cause {
	return r.port.call.unconfirmed(func(p *port) bool { return slices.Contains(r.answered, p) })
}

func (r *rollCall) ask() {
	p, s := r.port, r.port.call.session
	waited := s.now - r.began
	switch {
	case r.settled():
		return
	case waited >= s.Scenario.Incident.QueueTime:
		p.Notify(mcptt.Notice{Kind: mcptt.Denied, Cause: r.missing()})
		return
	case waited >= time.Second && !p.queued:
		p.Notify(mcptt.Notice{Kind: mcptt.Queued, Position: 1})
	}
	for _, name := range p.call.Group.Confirm {
		if other := p.call.portOf[s.byName[name].radio]; !slices.Contains(r.answered, other) {
			s.postDirect(p.member, other.member, func() { r.answer(other) })
		}
	}
	s.After(probePeriods*s.Scenario.Network.Sidelink.Period, r.ask)
}

func (r *rollCall) answer(from *port) {
	if from.inCall && from.onAir {
		from.call.session.postDirect(from.member, r.port.member, func() {
			r.answered = append(r.answered, from)
			r.settled()
		})
	}
}
