package world

import (
	"errors"
	"fmt"
	"slices"

	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/topic"
	"ptt-tui/mcptt"
)

// How emergencies end.

func (e *emergencies) end(d *declaration) {
	d.over, d.overAt = true, e.world.now
	d.participant.cleared = true
	d.member().changedAt = e.world.now
	e.world.routes.weigh(d.member())
	e.world.After(0, d.spread)
}

// downgrade ends the member's own emergency in a call or, if they have none, everyone's that they may.
func (e *emergencies) downgrade(p *participant) error {
	w, m := e.world, p.member
	own, others := e.heldBy(p), e.ofOthers(p)
	switch {
	case p.call.Kind == mcptt.BroadcastCall:
		return errors.New("a broadcast cannot change its type")
	case own != nil:
		for _, d := range own {
			e.end(d)
		}
		if others != nil {
			w.tell(m, others[0].member(), topic.Emergency, "Your own emergency is over; that of %s still stands", others[0].member().Name)
		}
	case p.link == field.NoCoverage:
		return errors.New(string(noCoverage))
	case p.client.Type() == mcptt.Normal && (others == nil || p.link == field.ProSe):
		if at := slices.IndexFunc(e.list, func(d *declaration) bool { return d.member() == m && !d.over }); at >= 0 {
			return fmt.Errorf("this call is a normal one; select %s to end the emergency there", e.list[at].participant.route().call.Name)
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

func (e *emergencies) clear(by *member, list []*declaration) error {
	for _, d := range list {
		// What a cancelled alert has left behind is also for whoever outranks its member to tidy up.
		withdrawn := d.byAlert && !d.member().Status.Alerting && by.Status.Priority > d.member().Status.Priority
		if by.Role < field.Supervisor && !withdrawn {
			return fmt.Errorf("only %s, who declared it, or a supervisor or above may clear it", d.member().Name)
		}
	}
	for _, d := range list {
		d.clearedBy, d.clearedAt = by, e.world.now
	}
	by.changedAt = e.world.now
	return nil
}

// learnCleared is a member's radio finding out that someone has cleared its emergency.
func (e *emergencies) learnCleared(d *declaration) {
	if d.over {
		return
	}
	e.end(d)
	p := d.participant.route()
	e.world.tell(p.member, d.clearedBy, topic.Emergency, "%s has cleared your %s", d.clearedBy.Name, d.level)
	if p.inCall {
		p.client.SetUrgency(mcptt.Normal, highest(e.ofOthers(p)))
	}
}

// lapse ends a member's declarations in a call whose off-network time limit has run out.
func (e *emergencies) lapse(p *participant) {
	for _, d := range e.heldBy(p) {
		e.end(d)
	}
	e.world.tell(p.member, nil, topic.Emergency, "The emergency in %s has lapsed: the time limit in the scenario's timers ran out", p.call.Name)
}

// callOver deals with the declarations in a call that has ended for good. Unless the member has hung up,
// their emergency goes on in their own group.
func (e *emergencies) callOver(p *participant) {
	for _, d := range slices.Clone(e.list) {
		if d.participant != p || d.over && d.overAtServer {
			continue
		}
		if home := p.member.home; d.stands() && !d.byAlert && !p.left && highest(e.heldBy(home.route())) <= d.level {
			e.add(home, d.level, false)
			e.world.tell(p.member, nil, topic.Emergency, "Your %s goes on in %s", d.level, home.route().call.Name)
		}
		e.end(d)
		d.overAtServer = true
	}
}
