package world

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/vocab/topic"
	"ptt-tui/mcptt"
)

// What a radio does when its client has something to tell.

// Notify implements mcptt.Host.
func (p *participant) Notify(n mcptt.Notice) {
	w := p.world
	if p.muted && n.Kind != mcptt.StateChanged {
		return
	}
	peer := w.bySSRC(n.Peer)
	head := p.headWith(peer)
	switch n.Kind {
	case mcptt.StateChanged:
		w.emitChanged(head, &n)
	case mcptt.Granted:
		p.granted(n)
	case mcptt.Denied:
		p.conclude(event.Denied, n)
		p.refuse(0, n.Cause)
	case mcptt.Failed:
		p.conclude(event.Failed, n)
		p.refuse(0, n.Cause)
	case mcptt.Abandoned:
		p.conclude(event.Abandoned, n)
	case mcptt.Queued:
		p.queued = true
		w.emit(&event.Queued{Head: head, Position: n.Position})
	case mcptt.Offered:
		w.emit(&event.Offered{Head: head})
	case mcptt.TimeWarning:
		w.emit(&event.Warned{Head: head})
	case mcptt.Revoked:
		p.revoked(n.Cause, peer)
	case mcptt.FloorTaken:
		w.emit(&event.Taken{Head: head})
	case mcptt.FloorIdle:
		w.emit(&event.Idle{Head: head})
	case mcptt.TypeChanged:
		p.retyped(head, n)
	case mcptt.AlertRaised, mcptt.AlertCancelled:
		p.alerted(peer, n)
	case mcptt.AlertHeard:
		w.emit(&event.AlertHeard{Head: head})
	case mcptt.Ringing:
		p.rung(head)
	case mcptt.RingingBack:
		w.emit(&event.RingingBack{Head: head})
	case mcptt.CallUp:
		p.callUp(n)
	case mcptt.CallDown:
		p.callDown(head, n.Cause)
	case mcptt.Merged:
		w.emit(&event.Merged{Head: head})
	}
}

func (p *participant) granted(n mcptt.Notice) {
	if p.queued {
		p.conclude(event.AfterWait, n)
	} else {
		p.conclude(event.Immediate, n)
	}
	p.startSpurt(&event.Spurt{Planned: p.world.buttons.plan(p.member.press)})
}

// conclude gives an open request its outcome.
func (p *participant) conclude(outcome event.Outcome, n mcptt.Notice) {
	if !p.asking {
		return
	}
	w := p.world
	p.asking, p.queued = false, false
	w.emit(&event.Access{Head: p.headWith(w.bySSRC(n.Peer)), Outcome: outcome, Delay: w.now - p.pressedAt, Cause: n.Cause})
}

func (p *participant) revoked(cause mcptt.Cause, by *member) {
	if t := p.spurt; t != nil {
		t.stop(cause, by)
		p.refuse(t.Length, cause)
	}
}

// pickUp is how long a simulated member lets a call ring.
const pickUp = 2 * time.Second

func (p *participant) retyped(head event.Head, n mcptt.Notice) {
	w := p.world
	p.group().shown = n.Type
	w.emit(&event.Retyped{Head: head, Type: n.Type})
	if n.Cause == mcptt.TimeLimit {
		w.emergencies.lapse(p)
	}
	w.After(0, func() { w.calls.tend(p.member) })
}

func (p *participant) alerted(of *member, n mcptt.Notice) {
	w := p.world
	if n.Cause != mcptt.TimeLimit {
		w.alerts.heard(p, of, n.Kind == mcptt.AlertRaised)
	} else if of.alert.showing[p.member] {
		w.tell(p.member, of, topic.Emergency, "%s can no longer be heard; their alert still stands", of.Name)
	}
}

func (p *participant) rung(head event.Head) {
	w := p.world
	p.ringing = true
	w.emit(&event.Ringing{Head: head})
	w.calls.takeCall(p)
	w.After(0, p.attend)
	// A script that answers or rejects for this member has the say.
	scripted := slices.ContainsFunc(w.Scenario.Script, func(step setup.Step) bool {
		answers := action.Is[*action.Answer](step.Command) || action.Is[*action.Reject](step.Command)
		inTime := !step.Timed || step.At >= w.now && step.At < w.now+w.Scenario.Timers.Durations["TFP2"]
		return step.Who == p.member.Name && answers && inTime
	})
	if !p.member.Human && !scripted {
		w.After(pickUp, func() { p.client.Answer(true) })
	}
}

func (p *participant) callUp(n mcptt.Notice) {
	w, c := p.world, p.call
	p.inCall, p.ringing, p.left, p.ignored = true, false, false, false
	p.group().shown = n.Type
	w.emit(&event.CallUp{Head: p.head(), Type: n.Type})
	if c.private() && n.Peer == 0 {
		w.calls.takeCall(p)
	}
	if len(w.emergencies.list) > 0 {
		w.After(0, func() { w.calls.tend(p.member) })
	}
	w.routes.backInTouch(p)
	w.After(aloneAfter, p.noticeAlone)
	if n.Peer == 0 || p.link != field.ProSe || c.Kind != mcptt.GroupCall {
		return
	}
	for _, other := range c.participants {
		if other != p && other.inCall && other.link == field.ProSe {
			w.emit(&event.SplitCall{Head: p.headWith(other.member)})
			return
		}
	}
}

func (p *participant) callDown(head event.Head, cause mcptt.Cause) {
	w, c, m := p.world, p.call, p.member
	p.ignored = p.ringing && cause == mcptt.NoAnswer
	p.inCall, p.ringing = false, false
	if p.leaving {
		cause = mcptt.Cause("the radio was moved to " + m.selected.call.Name)
	}
	w.emit(&event.CallDown{Head: head, Cause: cause})
	if m.selected == p && c.Kind != mcptt.GroupCall {
		w.calls.choose(m.home)
	}
	switch {
	case c.Style.Passing() && p == c.participants[0]:
		w.dispatch.retire(c)
	case c.private():
		w.emergencies.callOver(p)
	case c.Kind == mcptt.GroupCall && p.left:
		for _, other := range c.participants {
			w.After(aloneAfter, other.noticeAlone)
		}
	}
	if len(w.emergencies.list) > 0 {
		w.After(insistPoll, func() { w.calls.tend(m) })
	}
}
