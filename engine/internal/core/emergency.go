package core

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
)

// An emergency belongs to a member and their group, not to the call that carries it just now. Calls come and
// go with patches, links and coverage, and each is given its type from the declarations kept here.

// declaration is one member's emergency or imminent peril.
type declaration struct {
	distress
	level   mcptt.CallType
	byAlert bool // made by talking under an alert, so the member's rank ends with the alert
	inGroup bool // the group has had it, and not only an ad hoc group that the member was moved to
	aired   bool // off-network

	clearedBy *Member // someone else, with the right; the radio may not know yet
	clearedAt time.Duration
}

// stands reports whether nobody has ended the declaration, whoever knows of it.
func (d *declaration) stands() bool { return !d.over && d.clearedBy == nil }

// carriedBy reports whether a call is one that the declaration makes urgent.
func (d *declaration) carriedBy(c *Call) bool {
	if c.Style == AdHoc && !c.Closed && c.Has(d.member()) && slices.Contains(c.portOf[d.member().radio].sources, d.port) {
		return true // even before the order has reached the radio
	}
	return d.port.route().call == c || d.inGroup && (d.port.call == c || d.port.call.patch == c)
}

// emergencies holds every declaration that a radio or the server still knows of.
type emergencies struct {
	session *Session
	list    []*declaration
}

// in lists the declarations that a call carries and that pass a test.
func (e *emergencies) in(c *Call, counts func(*declaration) bool) (found []*declaration) {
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

// heldBy lists the declarations that a port's own radio holds in its call.
func (e *emergencies) heldBy(p *port) []*declaration {
	return e.in(p.call, func(d *declaration) bool { return d.member() == p.member && !d.over })
}

// ofOthers lists other members' declarations in a port's call, on its side of the network's edge.
func (e *emergencies) ofOthers(p *port) []*declaration {
	return e.in(p.call, func(d *declaration) bool {
		if p.link == scenario.ProSe {
			return d.member() != p.member && d.stands()
		}
		return d.member() != p.member && d.heldByServer() && d.clearedBy != p.member
	})
}

// own is the member's own state in a call, which gives rank at the floor, and the type that they want the call to have.
func (e *emergencies) own(p *port) (rank, call mcptt.CallType) {
	for _, d := range e.heldBy(p) {
		call = max(call, d.level)
		if !d.byAlert || p.member.Status.Alerting {
			rank = max(rank, d.level)
		}
	}
	return rank, call
}

// inTrouble reports whether a member has an alert or a declaration of their own.
func (e *emergencies) inTrouble(m *Member) bool {
	return m.Status.Alerting || slices.ContainsFunc(e.list, func(d *declaration) bool { return d.member() == m && !d.over && !d.byAlert })
}

// urgency is the server's mcptt.Config.Urgency for a call.
func (e *emergencies) urgency(c *Call, ssrc uint32) mcptt.CallType {
	m := e.session.bySSRC(ssrc)
	switch {
	case c.Kind == mcptt.BroadcastCall:
		return mcptt.Normal
	case m != nil && m.alert.heldByServer():
		return mcptt.Emergency
	}
	return highest(e.in(c, func(d *declaration) bool { return d.heldByServer() && (m == nil || d.member() == m && !d.byAlert) }))
}

// declare carries out the emergency and imminent-peril actions on a port. If that stands for several of the
// member's groups, as a patch may, the one that they mean is given too.
func (e *emergencies) declare(p, group *port, level mcptt.CallType) error {
	s, m := e.session, p.member
	private := p.call.Kind == mcptt.PrivateCall
	switch {
	case level == mcptt.ImminentPeril && p.call.Kind == mcptt.BroadcastCall:
		return errors.New("a broadcast cannot change its type")
	case level == mcptt.ImminentPeril && private:
		return errors.New("only a group call can be an imminent peril call")
	case p.call.Kind == mcptt.BroadcastCall, private && !p.inCall, p.call.oneWay:
		// Nobody could answer there, so the emergency goes to the member's group.
		if p.call.Kind != mcptt.GroupCall {
			s.hangUp(p)
		}
		s.choose(m.home)
		p, group = m.selected, m.home
	}
	if group.route() != p {
		group = p.group()
	}
	if _, held := e.own(group.route()); level == mcptt.ImminentPeril && max(held, p.client.Type()) == mcptt.Emergency {
		return errors.New("the call is an emergency already")
	}
	e.add(group, level, false)
	s.tend(m)
	s.insist(m.press)
	return nil
}

// add records a declaration, in place of any that the member has in that group.
func (e *emergencies) add(group *port, level mcptt.CallType, byAlert bool) {
	group.away, group.route().left = false, false // an emergency affiliates its member, and brings them back into the call
	if slices.ContainsFunc(e.list, func(d *declaration) bool { return d.port == group && d.stands() && d.level == level && !d.byAlert }) {
		return
	}
	d := &declaration{level: level, byAlert: byAlert, inGroup: group.adHoc == nil}
	d.distress = distress{port: group, what: level.String(), began: Declared, ended: StoodDown, at: e.session.now}
	if !byAlert { // which is on show already
		d.showing = map[*Member]bool{}
	}
	for _, old := range e.list {
		if old.port != group || byAlert && !old.byAlert && old.stands() { // an alert leaves a declared peril as it is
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
	e.session.weigh(group.member)
	d.warnIfUnheard()
}

// underAlert makes the call in which an alerting member talks an emergency.
func (e *emergencies) underAlert(p *port) {
	standing := slices.DeleteFunc(e.heldBy(p), func(d *declaration) bool { return !d.stands() })
	if !p.member.Status.Alerting || p.call.Kind == mcptt.BroadcastCall || p.call.Style == Ambient || highest(standing) == mcptt.Emergency {
		return
	}
	if p.group().route() == p {
		p = p.group()
	}
	e.add(p, mcptt.Emergency, true)
}

func (e *emergencies) end(d *declaration) {
	d.over, d.overAt = true, e.session.now
	d.port.cleared = true
	d.member().changedAt = e.session.now
	e.session.weigh(d.member())
	e.session.After(0, d.spread)
}

// downgrade ends the member's own emergency in a call or, if they have none, everyone's that they may.
func (e *emergencies) downgrade(p *port) error {
	s, m := e.session, p.member
	own, others := e.heldBy(p), e.ofOthers(p)
	switch {
	case p.call.Kind == mcptt.BroadcastCall:
		return errors.New("a broadcast cannot change its type")
	case own != nil:
		for _, d := range own {
			e.end(d)
		}
		if others != nil {
			s.tell(m, others[0].member(), "emergency", "Your own emergency is over; that of %s still stands", others[0].member().Name)
		}
	case p.link == scenario.NoCoverage:
		return errors.New(string(noCoverage))
	case p.client.Type() == mcptt.Normal && (others == nil || p.link == scenario.ProSe):
		if at := slices.IndexFunc(e.list, func(d *declaration) bool { return d.member() == m && !d.over }); at >= 0 {
			return fmt.Errorf("this call is a normal one; select %s to end the emergency there", e.list[at].port.route().call.Name)
		}
		return errors.New("the call is a normal one already")
	default:
		if err := e.clear(m, others); err != nil {
			return err
		}
	}
	p.group().cleared = true
	if rest := highest(e.ofOthers(p)); p.inCall || rest == mcptt.Normal {
		p.client.SetUrgency(mcptt.Normal, rest)
	}
	return nil
}

func (e *emergencies) clear(by *Member, list []*declaration) error {
	for _, d := range list {
		// What a cancelled alert has left behind is also for whoever outranks its member to tidy up.
		withdrawn := d.byAlert && !d.member().Status.Alerting && by.Status.Priority > d.member().Status.Priority
		if by.Role < scenario.Supervisor && !withdrawn {
			return fmt.Errorf("only %s, who declared it, or a supervisor or above may clear it", d.member().Name)
		}
	}
	for _, d := range list {
		d.clearedBy, d.clearedAt = by, e.session.now
	}
	by.changedAt = e.session.now
	return nil
}

// learnCleared is a member's radio finding out that someone has cleared its emergency.
func (e *emergencies) learnCleared(d *declaration) {
	if d.over {
		return
	}
	e.end(d)
	p := d.port.route()
	e.session.tell(p.member, d.clearedBy, "emergency", "%s has cleared your %s", d.clearedBy.Name, d.level)
	if p.inCall {
		p.client.SetUrgency(mcptt.Normal, highest(e.ofOthers(p)))
	}
}

// lapse ends a member's declarations in a call whose off-network time limit has run out.
func (e *emergencies) lapse(p *port) {
	for _, d := range e.heldBy(p) {
		e.end(d)
	}
	e.session.tell(p.member, nil, "emergency", "The emergency in %s has lapsed: the time limit in the scenario's timers ran out", p.call.Name)
}

// callOver deals with the declarations in a call that has ended for good. Unless the member has hung up,
// their emergency goes on in their own group.
func (e *emergencies) callOver(p *port) {
	for _, d := range slices.Clone(e.list) {
		if d.port != p || d.over && d.overAtServer {
			continue
		}
		if home := p.member.home; d.stands() && !d.byAlert && !p.left && highest(e.heldBy(home.route())) <= d.level {
			e.add(home, d.level, false)
			e.session.tell(p.member, nil, "emergency", "Your %s goes on in %s", d.level, home.route().call.Name)
		}
		e.end(d)
		d.overAtServer = true
	}
}

// report brings the server up to date with what a member had done when they sent a packet.
func (e *emergencies) report(m *Member, sent time.Duration) {
	s := e.session
	for _, d := range e.list {
		if d.member() == m {
			if !d.atServer && d.at <= sent && d.stands() {
				e.summon(d)
			}
			d.report(sent)
		}
		if d.clearedBy == m && d.clearedAt <= sent && !d.overAtServer {
			d.overAtServer = true
			s.After(0, d.spread)
			s.mail(m, d.member(), func() { e.learnCleared(d) })
		}
	}
}

// summon brings those who have left a call back into it for a new emergency. They may leave again.
func (e *emergencies) summon(d *declaration) {
	call := d.port.route().call
	for _, p := range call.ports {
		if p.member != d.member() && call.Kind == mcptt.GroupCall && (p.link == scenario.ProSe) == (d.port.link == scenario.ProSe) {
			p.left = false
			e.session.After(0, p.attend)
		}
	}
}

// assert has a radio say what it holds, wherever its call does not show it.
func (e *emergencies) assert(p *port) {
	if p.call.Kind == mcptt.BroadcastCall || len(e.list) == 0 && p.client.Type() == mcptt.Normal {
		return
	}
	for _, d := range e.heldBy(p) {
		d.inGroup = d.inGroup || p.call.Style != AdHoc
		if d.clearedBy != nil && p.inCall && p.client.Type() < d.level {
			e.learnCleared(d)
		}
		if p.link == scenario.ProSe && !d.aired {
			d.aired = true
			d.spread()
			e.summon(d)
		}
	}
	rank, level := e.own(p)
	shown := p.client.Type()
	switch standing := max(level, highest(e.ofOthers(p))); {
	case p.client.Idle():
		if level > mcptt.Normal && !p.left && p.call.Kind == mcptt.GroupCall && p.group().route() == p {
			p.client.SetUrgency(rank, level)
		}
	case p.link == scenario.ProSe && p.inCall && p.group().cleared && shown > standing:
		// Radios that missed the clearing have brought the emergency back.
		p.client.SetUrgency(rank, standing)
	case !p.ringing || level > mcptt.Normal:
		p.client.SetUrgency(rank, max(shown, level))
	}
}

// prepare gives a radio that is about to start a call, or ask for the floor, the type and rank to do it with.
// Off-network there is no server to remember others' emergencies, so a radio brings along what it last showed.
func (e *emergencies) prepare(p *port) (rank, call mcptt.CallType) {
	rank, call = e.own(p)
	if p.client.Idle() && p.link == scenario.ProSe {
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
		if d.clearedBy != nil && !d.over && e.session.within(d.clearedBy, d.member()) {
			e.session.postDirect(d.clearedBy, d.member(), func() { e.learnCleared(d) })
		}
	}
}
