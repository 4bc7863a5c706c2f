package core

import (
	"fmt"
	"slices"
	"time"

	"ptt-tui/engine/internal/scenario"
)

// alert is one raising of a member's emergency alert. Call control carries it to those who are there at the
// time; whoever it missed, at its beginning or its end, is told as soon as there is a way to them.
type alert struct {
	port   *port // the member's place in the group
	at     time.Duration
	over   bool // at the radio
	overAt time.Duration

	atServer, overAtServer bool

	// showing has every radio that has shown the alert, with true if it still does.
	showing map[*Member]bool
}

func (a *alert) heldByServer() bool { return a != nil && a.atServer && !a.overAtServer }

// alerts holds every alert that a radio or the server still knows of, oldest first.
type alerts struct {
	session *Session
	list    []*alert
}

func (as *alerts) raise(group *port) {
	s, m := as.session, group.member
	if m.Status.Alerting {
		return
	}
	group.away = false // an alert affiliates its member
	m.alert = &alert{port: group, at: s.now, showing: map[*Member]bool{}}
	as.list = append(as.list, m.alert)
	as.set(m, true)
	s.warnIfUnheard(group, "alert")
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
		return fmt.Errorf("%s", noCoverage)
	}
	atRadio := func() {
		if m.alert == a && !a.over {
			as.cancel(m)
			s.tell(m, by, "alert-cleared", "%s has cleared your alert", by.Name)
		}
	}
	if by.cellPort() == nil {
		s.send(by, m, atRadio)
		return nil
	}
	s.send(by, nil, func() {
		s.mail(by, m, atRadio)
		if a.over || !m.onNetwork() { // the radio will not be saying so
			a.overAtServer = true
			as.spread(a)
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
		if a.port.member == m && a.at <= sent {
			a.atServer = true
			a.overAtServer = a.overAtServer || a.over && a.overAt <= sent
			as.session.After(0, func() { as.spread(a) })
		}
	}
}

// heard is call control telling a radio that a member's alert has begun or ended. A message that was held up on
// its way may be out of date, and then changes nothing.
func (as *alerts) heard(p *port, of *Member, raised bool) {
	for _, a := range as.list {
		over := a.overAtServer || a.over && p.link == scenario.ProSe
		if a.port.member == of && raised != over {
			as.show(a, p.member, raised)
		}
	}
}

func (as *alerts) show(a *alert, to *Member, on bool) {
	showing, seen := a.showing[to]
	if on && seen || !on && !showing {
		return
	}
	a.showing[to] = on
	event := Event{Kind: AlertCancelled, Member: to, Peer: a.port.member, Call: a.port.call}
	if on {
		event.Kind = AlertRaised
		for _, older := range as.list[:max(0, slices.Index(as.list, a))] {
			if older.port.member == a.port.member {
				older.showing[to] = false // its end never came, and this one takes its place
			}
		}
	}
	as.session.emit(event)
}

// concerns reports whether a member is to be shown an alert: those in its group or in the call that the member
// talks in, and every dispatcher.
func (a *alert) concerns(m *Member) bool {
	in := func(c *Call) bool { return c.Has(m) && c.portOf[m.radio].affiliated() }
	return m != a.port.member && (m.Role >= scenario.Dispatcher || in(a.port.call) || in(a.port.route().call))
}

// spread tells each radio that is out of date, if the server or the member's own radio can reach it.
func (as *alerts) spread(a *alert) {
	s, from := as.session, a.port.member
	for _, m := range s.Members {
		showing, seen := a.showing[m]
		missed := !seen && a.concerns(m)
		switch {
		case !showing && !missed:
		case m.onNetwork() && (showing && a.overAtServer || missed && a.heldByServer()):
			s.post(nil, m, func() { as.show(a, m, !a.overAtServer) })
		case s.within(from, m) && (showing && a.over || missed && !a.over):
			s.postDirect(from, m, func() { as.show(a, m, !a.over) })
		}
	}
}

func (as *alerts) sweep() {
	as.list = slices.DeleteFunc(as.list, func(a *alert) bool {
		for _, showing := range a.showing {
			if showing {
				return false
			}
		}
		return a.over && !a.heldByServer()
	})
	for _, a := range as.list {
		as.spread(a)
	}
}
