package world

import (
	"errors"
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/mcptt"
)

// An emergency belongs to a member and their group, not to the call that carries it just now. Calls come and
// go with patches, links and coverage, and each is given its type from the declarations kept here.

// declaration is one member's emergency or imminent peril.
type declaration struct {
	distress
	byAlert bool // made by talking under an alert, so the member's rank ends with the alert
	inGroup bool // the group has had it, and not only an ad hoc group that the member was moved to
	aired   bool // off-network

	clearedBy *member // someone else, with the right; the radio may not know yet
	clearedAt time.Duration
}

// stands reports whether nobody has ended the declaration, whoever knows of it.
func (d *declaration) stands() bool { return !d.over && d.clearedBy == nil }

// carriedBy reports whether a call is one that the declaration makes urgent.
func (d *declaration) carriedBy(c *call) bool {
	if c.Style == event.AdHoc && !c.Closed && c.has(d.member()) && slices.Contains(c.byRadio[d.member().radio].sources, d.participant) {
		return true // even before the order has reached the radio
	}
	return d.participant.route().call == c || d.inGroup && (d.participant.call == c || d.participant.call.patch == c)
}

// emergencies holds every declaration that a radio or the server still knows of.
type emergencies struct {
	world *World
	list  []*declaration
}

// in lists the declarations that a call carries and that pass a test.
func (e *emergencies) in(c *call, counts func(*declaration) bool) (found []*declaration) {
	for _, d := range e.list {
		if d.carriedBy(c) && counts(d) {
			found = append(found, d)
		}
	}
	return found
}

func highest(list []*declaration) (level mcptt.CallType) {
	for _, d := range list {
		level = max(level, d.level)
	}
	return level
}

// heldBy lists the declarations that a participant's own radio holds in its call.
func (e *emergencies) heldBy(p *participant) []*declaration {
	return e.in(p.call, func(d *declaration) bool { return d.member() == p.member && !d.over })
}

// ofOthers lists other members' declarations in a participant's call, on its side of the network's edge.
func (e *emergencies) ofOthers(p *participant) []*declaration {
	return e.in(p.call, func(d *declaration) bool {
		if p.link == field.ProSe {
			return d.member() != p.member && d.stands()
		}
		return d.member() != p.member && d.heldByServer() && d.clearedBy != p.member
	})
}

// own is the member's own state in a call, which gives rank at the floor, and the type that they want the call to have.
func (e *emergencies) own(p *participant) (rank, call mcptt.CallType) {
	for _, d := range e.heldBy(p) {
		call = max(call, d.level)
		if !d.byAlert || p.member.Status.Alerting {
			rank = max(rank, d.level)
		}
	}
	return rank, call
}

// inTrouble reports whether a member has an alert or a declaration of their own.
func (e *emergencies) inTrouble(m *member) bool {
	return m.Status.Alerting || slices.ContainsFunc(e.list, func(d *declaration) bool { return d.member() == m && !d.over && !d.byAlert })
}

// urgency is the server's mcptt.Config.Urgency for a call.
func (e *emergencies) urgency(c *call, ssrc uint32) mcptt.CallType {
	m := e.world.bySSRC(ssrc)
	switch {
	case c.Kind == mcptt.BroadcastCall:
		return mcptt.Normal
	case m != nil && m.alert.heldByServer():
		return mcptt.Emergency
	}
	return highest(e.in(c, func(d *declaration) bool { return d.heldByServer() && (m == nil || d.member() == m && !d.byAlert) }))
}

// declare carries out the emergency and imminent-peril actions on a participant. If that stands for several of the
// member's groups, as a patch may, the one that they mean is given too.
func (e *emergencies) declare(p, group *participant, level mcptt.CallType) error {
	w, m := e.world, p.member
	private := p.call.Kind == mcptt.PrivateCall
	switch {
	case level == mcptt.ImminentPeril && p.call.Kind == mcptt.BroadcastCall:
		return errors.New("a broadcast cannot change its type")
	case level == mcptt.ImminentPeril && private:
		return errors.New("only a group call can be an imminent peril call")
	case p.call.Kind == mcptt.BroadcastCall, private && !p.inCall, p.call.oneWay:
		// Nobody could answer there, so the emergency goes to the member's group.
		if p.call.Kind != mcptt.GroupCall {
			w.calls.hangUp(p)
		}
		w.calls.choose(m.home)
		p, group = m.selected, m.home
	}
	if group.route() != p {
		group = p.group()
	}
	if _, held := e.own(group.route()); level == mcptt.ImminentPeril && max(held, p.client.Type()) == mcptt.Emergency {
		return errors.New("the call is an emergency already")
	}
	e.add(group, level, false)
	w.calls.tend(m)
	w.buttons.insist(m.press)
	return nil
}

// add records a declaration, in place of any that the member has in that group.
func (e *emergencies) add(group *participant, level mcptt.CallType, byAlert bool) {
	group.away, group.route().left = false, false // an emergency affiliates its member, and brings them back into the call
	if slices.ContainsFunc(e.list, func(d *declaration) bool {
		return d.participant == group && d.stands() && d.level == level && !d.byAlert
	}) {
		return
	}
	d := &declaration{byAlert: byAlert, inGroup: group.adHoc == nil}
	d.distress = distress{participant: group, level: level, at: e.world.now}
	if !byAlert { // which is on show already
		d.showing = map[*member]bool{}
	}
	for _, old := range e.list {
		if old.participant != group || byAlert && !old.byAlert && old.stands() { // an alert leaves a declared peril as it is
			continue
		}
		if !old.over {
			d.inGroup = d.inGroup || old.inGroup
			e.end(old)
		}
		if !old.byAlert {
			d.earlier = &old.distress
		}
	}
	e.list = append(e.list, d)
	group.member.changedAt = d.at
	e.world.routes.weigh(group.member)
	d.warnIfUnheard()
}

// underAlert makes the call in which an alerting member talks an emergency.
func (e *emergencies) underAlert(p *participant) {
	standing := slices.DeleteFunc(e.heldBy(p), func(d *declaration) bool { return !d.stands() })
	if !p.member.Status.Alerting || p.call.Kind == mcptt.BroadcastCall || p.call.Style == event.Ambient || highest(standing) == mcptt.Emergency {
		return
	}
	if p.group().route() == p {
		p = p.group()
	}
	e.add(p, mcptt.Emergency, true)
}

// report brings the server up to date with what a member had done when they sent a packet.
func (e *emergencies) report(m *member, sent time.Duration) {
	w := e.world
	for _, d := range e.list {
		if d.member() == m {
			if !d.atServer && d.at <= sent && d.stands() {
				e.summon(d)
			}
			d.report(sent)
		}
		if d.clearedBy == m && d.clearedAt <= sent && !d.overAtServer {
			d.overAtServer = true
			w.After(0, d.spread)
			w.post.mail(m, d.member(), func() { e.learnCleared(d) })
		}
	}
}

// summon brings those who have left a call back into it for a new emergency. They may leave again.
func (e *emergencies) summon(d *declaration) {
	call := d.participant.route().call
	for _, p := range call.participants {
		if p.member != d.member() && call.Kind == mcptt.GroupCall && (p.link == field.ProSe) == (d.participant.link == field.ProSe) {
			p.left = false
			e.world.After(0, p.attend)
		}
	}
}

// assert has a radio say what it holds, wherever its call does not show it.
func (e *emergencies) assert(p *participant) {
	if p.call.Kind == mcptt.BroadcastCall || len(e.list) == 0 && p.client.Type() == mcptt.Normal {
		return
	}
	for _, d := range e.heldBy(p) {
		d.inGroup = d.inGroup || p.call.Style != event.AdHoc
		if d.clearedBy != nil && p.inCall && p.client.Type() < d.level {
			e.learnCleared(d)
		}
		if p.link == field.ProSe && !d.aired {
			d.aired = true
			d.spread()
			e.summon(d)
		}
	}
	e.catchUp(p)
	rank, level := e.own(p)
	shown := p.client.Type()
	switch standing := max(level, highest(e.ofOthers(p))); {
	case p.client.Idle():
		if level > mcptt.Normal && !p.left && p.call.Kind == mcptt.GroupCall && p.group().route() == p {
			p.client.SetUrgency(rank, level)
		}
	case p.link == field.ProSe && p.inCall && p.group().cleared && shown > standing:
		// Radios that missed the clearing have brought the emergency back.
		p.client.SetUrgency(rank, standing)
	case !p.ringing || level > mcptt.Normal:
		p.client.SetUrgency(rank, max(shown, level))
	}
}

// catchUp has an off-network radio ask after its call's type, when it shows someone's emergency but has missed
// every announcement of it. The next regular one may be ten seconds away.
func (e *emergencies) catchUp(p *participant) {
	if !p.inCall || p.link != field.ProSe || p.call.Kind != mcptt.GroupCall {
		return
	}
	for _, d := range e.ofOthers(p) {
		told := d.showing[p.member] || d.byAlert && d.member().alert.showing[p.member]
		if from := d.participant.route(); told && p.hearsInCall(from) && from.client.Type() > p.client.Type() {
			p.probe()
		}
	}
}

// prepare gives a radio that is about to start a call, or ask for the floor, the type and rank to do it with.
// Off-network there is no server to remember others' emergencies, so a radio brings along what it last showed.
func (e *emergencies) prepare(p *participant) (rank, call mcptt.CallType) {
	rank, call = e.own(p)
	if p.client.Idle() && p.link == field.ProSe {
		call = max(call, min(p.group().shown, highest(e.ofOthers(p))))
	} else if p.client.Idle() {
		call = max(call, highest(e.ofOthers(p)))
	}
	return rank, max(call, p.client.Type())
}

// sweep forgets what is over everywhere, and passes on a clearing that was made off-network.
func (e *emergencies) sweep() {
	e.list = slices.DeleteFunc(e.list, func(d *declaration) bool { return d.forgettable() })
	for _, d := range e.list {
		d.sweep()
		if d.clearedBy != nil && !d.over && e.world.routes.within(d.clearedBy, d.member()) {
			e.world.post.sendDirect(d.clearedBy, d.member(), func() { e.learnCleared(d) })
		}
	}
}
