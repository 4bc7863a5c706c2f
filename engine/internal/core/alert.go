package core

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"ptt-tui/engine/internal/files/scenario"
)

// alerts holds every alert that a radio or the server still knows of, oldest first.
type alerts struct {
	session *Session
	list    []*distress
}

func (as *alerts) raise(group *port) {
	s, m := as.session, group.member
	if m.Status.Alerting && !m.alert.clearing {
		return
	}
	as.cancel(m)       // one that is being cleared gives way to a new one, which that order does not touch
	group.away = false // an alert affiliates its member
	m.alert = &distress{
		port: group, what: "alert", began: AlertRaised, ended: AlertCancelled, at: s.now, showing: map[*Member]bool{}, earlier: m.alert,
	}
	as.list = append(as.list, m.alert)
	as.set(m, true)
	m.alert.warnIfUnheard()
	// The next press is the Mayday, and must not go to a private call or a broadcast.
	if m.selected.call.Kind != group.call.Kind {
		s.choose(group)
	}
	for _, p := range m.ports {
		if p.asking || p.spurt != nil {
			s.emergencies.underAlert(p)
		}
	}
	s.tend(m)
	s.insist(m.press)
}

func (as *alerts) cancel(m *Member) {
	if !m.Status.Alerting {
		return
	}
	m.alert.over, m.alert.overAt = true, as.session.now
	as.set(m, false)
	m.alert.port.client.Alert(false)
	as.session.tend(m)
}

func (as *alerts) set(m *Member, on bool) {
	m.Status.Alerting, m.changedAt = on, as.session.now
	as.session.weigh(m)
}

// clear is someone with the right ending another's alert.
func (as *alerts) clear(by, m *Member) error {
	s, a := as.session, m.alert
	switch {
	case a == nil || !a.heldByServer() && !a.showing[by] && (a.over || !s.reaches(by, m)):
		return fmt.Errorf("%s has no alert", m.Name)
	case by.cellPort() == nil && by.directPort() == nil:
		return errors.New(string(noCoverage))
	}
	atRadio := func() {
		if m.alert == a && !a.over {
			as.cancel(m)
			s.tell(m, by, "alert-cleared", "%s has cleared your alert", by.Name)
		}
	}
	a.clearing = true
	if by.cellPort() == nil || m.cellPort() == nil && s.within(by, m) {
		s.send(by, m, atRadio)
	}
	if by.cellPort() == nil {
		return nil
	}
	s.send(by, nil, func() {
		s.mail(by, m, atRadio)
		if a.over || !m.onNetwork() { // the radio will not be saying so
			a.overAtServer = true
			a.spread()
			s.reconsider()
		}
	})
	return nil
}

// assert has a member's radio repeat an alert that its present client has not sent.
func (as *alerts) assert(p *port) {
	if a := p.member.alert; a != nil && a.port == p && !a.over {
		p.client.Alert(true)
	}
}

// report brings the server up to date with what a member had done when they sent a packet.
func (as *alerts) report(m *Member, sent time.Duration) {
	for _, a := range as.list {
		if a.member() == m {
			a.report(sent)
		}
	}
}

// heard is call control telling a radio that a member's alert has begun or ended. A message that was held up on
// its way may be out of date, and then changes nothing.
func (as *alerts) heard(p *port, of *Member, raised bool) {
	for _, a := range as.list {
		over := a.overAtServer || a.over && p.link == scenario.ProSe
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
