package world

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/topic"
)

// alerts holds every alert that a radio or the server still knows of, oldest first.
type alerts struct {
	world *World
	list  []*distress
}

func (as *alerts) raise(group *participant) {
	w, m := as.world, group.member
	if m.Status.Alerting && !m.alert.clearing {
		return
	}
	as.cancel(m)       // one that is being cleared gives way to a new one, which that order does not touch
	group.away = false // an alert affiliates its member
	m.alert = &distress{participant: group, at: w.now, showing: map[*member]bool{}, earlier: m.alert}
	as.list = append(as.list, m.alert)
	as.set(m, true)
	m.alert.warnIfUnheard()
	// The next press is the Mayday, and must not go to a private call or a broadcast.
	if m.selected.call.Kind != group.call.Kind {
		w.calls.choose(group)
	}
	for _, p := range m.participants {
		if p.asking || p.spurt != nil {
			w.emergencies.underAlert(p)
		}
	}
	w.calls.tend(m)
	w.buttons.insist(m.press)
}

func (as *alerts) cancel(m *member) {
	if !m.Status.Alerting {
		return
	}
	m.alert.over, m.alert.overAt = true, as.world.now
	as.set(m, false)
	m.alert.participant.client.Alert(false)
	as.world.calls.tend(m)
}

func (as *alerts) set(m *member, on bool) {
	m.Status.Alerting, m.changedAt = on, as.world.now
	as.world.routes.weigh(m)
}

// clear is someone with the right ending another's alert.
func (as *alerts) clear(by, m *member) error {
	w, a := as.world, m.alert
	switch {
	case a == nil || !a.heldByServer() && !a.showing[by] && (a.over || !w.routes.reaches(by, m)):
		return fmt.Errorf("%s has no alert", m.Name)
	case by.cellRoute() == nil && by.directRoute() == nil:
		return errors.New(string(noCoverage))
	}
	atRadio := func() {
		if m.alert == a && !a.over {
			as.cancel(m)
			w.tell(m, by, topic.AlertCleared, "%s has cleared your alert", by.Name)
		}
	}
	a.clearing = true
	if by.cellRoute() == nil || m.cellRoute() == nil && w.routes.within(by, m) {
		w.post.send(by, m, atRadio)
	}
	if by.cellRoute() == nil {
		return nil
	}
	w.post.send(by, nil, func() {
		w.post.mail(by, m, atRadio)
		if a.over || !m.onNetwork() { // the radio will not be saying so
			a.overAtServer = true
			a.spread()
			w.registry.reconsider()
		}
	})
	return nil
}

// assert has a member's radio repeat an alert that its present client has not sent.
func (as *alerts) assert(p *participant) {
	if a := p.member.alert; a != nil && a.participant == p && !a.over {
		p.client.Alert(true)
	}
}

// report brings the server up to date with what a member had done when they sent a packet.
func (as *alerts) report(m *member, sent time.Duration) {
	for _, a := range as.list {
		if a.member() == m {
			a.report(sent)
		}
	}
}

// heard is call control telling a radio that a member's alert has begun or ended. A message that was held up on
// its way may be out of date, and then changes nothing.
func (as *alerts) heard(p *participant, of *member, raised bool) {
	for _, a := range as.list {
		over := a.overAtServer || a.over && p.link == field.ProSe
		if a.member() == of && raised != over {
			a.show(p.member, raised)
		}
	}
}

func (as *alerts) sweep() {
	as.list = slices.DeleteFunc(as.list, (*distress).forgettable)
	for _, a := range as.list {
		a.sweep()
	}
}
