package world

import (
	"slices"
	"strings"
	"time"

	"ptt-tui/mcptt"
)

// In a confirmed call the permit waits for named members. A member in trouble waits for nobody.

// unconfirmed names those of the group's confirming members who are missing, as a cause.
func (c *call) unconfirmed(there func(*participant) bool) mcptt.Cause {
	if c.Group == nil || c.Kind != mcptt.GroupCall {
		return ""
	}
	var missing []string
	for _, name := range c.Group.Confirm {
		if !there(c.byRadio[c.world.byName[name].radio]) {
			missing = append(missing, name)
		}
	}
	if missing == nil {
		return ""
	}
	return mcptt.Cause("not confirmed by " + strings.Join(missing, ", "))
}

// unjoined is unconfirmed as the server sees it.
func (c *call) unjoined() mcptt.Cause {
	if c.server.Type() > mcptt.Normal {
		return ""
	}
	return c.unconfirmed(func(p *participant) bool { return c.server.Joined(p.user.SSRC) })
}

// rollCall is an off-network press that waits for the confirming members, whom its radio asks itself.
type rollCall struct {
	press       *press
	participant *participant
	began       time.Duration
	answered    []*participant
}

// needsRollCall reports whether a press must wait for a roll call before it goes to floor control.
func (p *participant) needsRollCall() bool {
	_, level := p.world.emergencies.prepare(p)
	return p.onAir && level == mcptt.Normal && p.call.unconfirmed(func(other *participant) bool { return other == p }) != ""
}

func (p *participant) callRoll(pr *press) {
	pr.rollCall = true
	p.start(mcptt.CallOptions{})
	(&rollCall{press: pr, participant: p, began: p.Now(), answered: []*participant{p}}).ask()
}

// settled reports whether the roll call is over, and if need be passes the press on.
func (r *rollCall) settled() bool {
	p := r.participant
	switch {
	case p.member.press != r.press || r.press.participant != p || !r.press.delayed || !p.asking:
	case r.missing() == "" || !p.needsRollCall():
		p.submit(r.press)
	default:
		return false
	}
	return true
}

func (r *rollCall) missing() mcptt.Cause {
	return r.participant.call.unconfirmed(func(p *participant) bool { return slices.Contains(r.answered, p) })
}

func (r *rollCall) ask() {
	p, w := r.participant, r.participant.world
	waited := w.now - r.began
	switch {
	case r.settled():
		return
	case waited >= w.Scenario.Incident.QueueTime:
		p.Notify(mcptt.Notice{Kind: mcptt.Denied, Cause: r.missing()})
		return
	case waited >= time.Second && !p.queued:
		p.Notify(mcptt.Notice{Kind: mcptt.Queued, Position: 1})
	}
	for _, name := range p.call.Group.Confirm {
		if other := p.call.byRadio[w.byName[name].radio]; !slices.Contains(r.answered, other) {
			w.post.sendDirect(p.member, other.member, func() { r.answer(other) })
		}
	}
	w.After(probePeriods*w.Scenario.Network.Sidelink.Period, r.ask)
}

func (r *rollCall) answer(from *participant) {
	if from.inCall && from.onAir {
		from.world.post.sendDirect(from.member, r.participant.member, func() {
			r.answered = append(r.answered, from)
			r.settled()
		})
	}
}
