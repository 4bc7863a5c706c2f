package core

import (
	"cmp"
	"slices"
	"time"

	"ptt-tui/mcptt"
)

// A radio asks for the floor again by itself, with the button still down, when its talk is moved to another
// call and when its member is in trouble.

const (
	// A radio in trouble looks each insistPoll for a chance to ask again, but asks only once each insistPause.
	insistPoll  = 100 * time.Millisecond
	insistPause = time.Second
	// insistFor is how long a simulated member in trouble holds a button that is getting them nowhere.
	insistFor = 10 * time.Second
)

// followRoute moves a held press to the call where its member's talk now goes.
func (s *Session) followRoute(pr *press) {
	if pr == nil || pr.port.call.Kind != mcptt.GroupCall {
		return
	}
	from := pr.port
	if to := from.group().route(); to != from && (!from.present() || from.route() != from) {
		s.renew(pr, to, mcptt.Cause("moved to "+to.call.Name))
	}
}

// renew ends whatever a press has come to, and makes it afresh on a port.
func (s *Session) renew(pr *press, to *port, cause mcptt.Cause) {
	from, m := pr.port, pr.port.member
	if from.spurt != nil {
		from.spurt.stop(string(cause), nil)
	}
	if from.asking {
		from.conclude(Event{Member: m, Call: from.call, Text: string(cause)}, Failed)
	}
	from.client.Withdraw()
	s.emit(Event{Kind: Released, Member: m, Call: from.call, Renewed: true})
	pr.port, pr.renewedAt = to, s.now
	s.request(pr, true)
}

// inTrouble reports whether a press is made with emergency or imminent-peril rank.
func (pr *press) inTrouble() bool {
	p := pr.port
	if p.call.Kind != mcptt.GroupCall && p.client.Idle() {
		p = p.member.selected
	}
	rank, _ := p.call.session.emergencies.own(p)
	return (rank > mcptt.Normal || p.member.Status.Alerting) && pr.port.call.Style != Ambient && p.call.Kind != mcptt.BroadcastCall &&
		!p.user.ReceiveOnly && !p.member.Status.Inhibited
}

// insist keeps the press of a member in trouble asking, for as long as it is held and has not got the floor.
func (s *Session) insist(pr *press) {
	if pr == nil || pr.insisting || !pr.inTrouble() {
		return
	}
	pr.insisting = true
	since := s.now
	var look func()
	look = func() {
		p := pr.port
		switch {
		case p.member.press != pr:
		case !pr.inTrouble() || pr.timedOut || !pr.stubborn && s.now-since >= insistFor:
			pr.insisting = false
			if !p.asking && p.spurt == nil && !pr.stubborn {
				s.lift(pr)
			}
		case p.asking || p.spurt != nil && !p.spurt.Stray:
			since = s.now
			s.After(insistPoll, look)
		default:
			s.askAgain(pr)
			s.After(insistPoll, look)
		}
	}
	s.After(0, look)
}

// askAgain renews a press if it now stands a chance.
func (s *Session) askAgain(pr *press) {
	p := pr.port
	if p.call.Kind != mcptt.GroupCall && p.client.Idle() {
		p = p.member.selected
	}
	rested := pr.renewedAt == 0 || s.now-pr.renewedAt >= insistPause
	if !rested || p.barred() != "" || p.member.dark(s.now) || p.inCall && p.link.Networked() && !p.hasCompany() {
		return
	}
	mine := p.ownRank()
	if !slices.ContainsFunc(p.call.talkers, func(t *Spurt) bool {
		return t.port != p && obstacle(t.port, p) == NoLoss && !mine.outranks(t.port.ownRank())
	}) {
		s.renew(pr, p, "asking again")
	}
}

// floorRank is a member's standing at the floor, as floor control compares it.
type floorRank struct {
	urgency             mcptt.CallType
	authority, priority uint8
}

func (p *port) ownRank() floorRank {
	rank := floorRank{authority: p.user.Authority, priority: p.user.Priority}
	rank.urgency, _ = p.call.session.emergencies.own(p)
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
