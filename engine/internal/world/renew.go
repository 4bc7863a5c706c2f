package world

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/event"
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
func (b *buttons) followRoute(pr *press) {
	if pr == nil || pr.participant.call.Kind != mcptt.GroupCall {
		return
	}
	from := pr.participant
	if to := from.group().route(); to != from && (!from.present() || from.route() != from) {
		b.renew(pr, to, mcptt.Cause("moved to "+to.call.Name))
	}
}

// renew ends whatever a press has come to, and makes it afresh on a participant.
func (b *buttons) renew(pr *press, to *participant, cause mcptt.Cause) {
	from := pr.participant
	if from.spurt != nil {
		from.spurt.stop(cause, nil)
	}
	from.conclude(event.Failed, mcptt.Notice{Cause: cause})
	from.client.Withdraw()
	b.world.emit(&event.Released{Head: from.head(), Renewed: true})
	pr.participant, pr.renewedAt = to, b.world.now
	b.request(pr, true)
}

// inTrouble reports whether a press is made with emergency or imminent-peril rank.
func (pr *press) inTrouble() bool {
	p := pr.participant
	if p.call.Kind != mcptt.GroupCall && p.client.Idle() {
		p = p.member.selected
	}
	rank, _ := p.world.emergencies.own(p)
	return (rank > mcptt.Normal || p.member.Status.Alerting) && pr.participant.call.Style != event.Ambient && p.call.Kind != mcptt.BroadcastCall &&
		!p.user.ReceiveOnly && !p.member.Status.Inhibited
}

// insist keeps the press of a member in trouble asking, for as long as it is held and has not got the floor.
func (b *buttons) insist(pr *press) {
	w := b.world
	if pr == nil || pr.insisting || !pr.inTrouble() {
		return
	}
	pr.insisting = true
	since := w.now
	var look func()
	look = func() {
		p := pr.participant
		switch {
		case p.member.press != pr:
		case !pr.inTrouble() || pr.timedOut || !pr.steady && w.now-since >= insistFor:
			pr.insisting = false
			if !p.asking && p.spurt == nil && !pr.steady {
				b.lift(pr)
			}
		case p.asking || p.spurt != nil && !p.spurt.Stray:
			since = w.now
			w.After(insistPoll, look)
		default:
			b.askAgain(pr)
			w.After(insistPoll, look)
		}
	}
	w.After(0, look)
}

// askAgain renews a press if it now stands a chance.
func (b *buttons) askAgain(pr *press) {
	p := pr.participant
	if p.call.Kind != mcptt.GroupCall && p.client.Idle() {
		p = p.member.selected
	}
	rested := pr.renewedAt == 0 || b.world.now-pr.renewedAt >= insistPause
	if !rested || p.barred() != "" || p.member.inGap(b.world.now) || p.inCall && p.link.Networked() && !p.hasCompany() {
		return
	}
	mine := p.ownRank()
	if !slices.ContainsFunc(p.call.talkers, func(t *spurt) bool {
		return t.participant != p && obstacle(t.participant, p) == event.NoLoss && !mine.outranks(t.participant.ownRank())
	}) {
		b.renew(pr, p, "asking again")
	}
}
