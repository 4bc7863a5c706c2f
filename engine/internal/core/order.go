package core

import (
	"fmt"
	"time"

	"ptt-tui/engine/internal/scenario"
	"ptt-tui/radio"
)

// An order is sent again each orderRepeat until it arrives, orderTries times in all.
const (
	orderRepeat = time.Second
	orderTries  = 5
)

// order is a service message: a tone, a request, a remote command. It crosses the same links as everything
// else, but has no wire format, so captures and traces leave it out.
type order struct {
	session  *Session
	from, to *Member // nil is the server
	do       func()
	arrived  bool
}

// send sends an order. If it never arrives, its sender is told.
func (s *Session) send(from, to *Member, do func()) {
	(&order{session: s, from: from, to: to, do: do}).try(orderTries)
}

func (o *order) try(left int) {
	s := o.session
	switch pk := (packet{order: o}); {
	case o.arrived:
		return
	case left == 0:
		if o.from != nil && o.to != nil {
			s.tell(o.from, o.to, "no-answer", "No answer from the radio of %s", o.to.Name)
		} else if o.from != nil {
			s.tell(o.from, nil, "no-answer", "No answer from the network")
		}
		return
	case o.from == nil:
		o.arrive(radio.Server)
	case o.from.dark(s.now):
	case o.from.home.link.Networked():
		s.net.ToServer(o.from.radio, o.from.home.via.radio, pk)
	case o.from.home.link == scenario.ProSe && o.to != nil && o.to.home.link == scenario.ProSe:
		s.net.Direct(o.from.radio, &o.from.home.call.air, pk)
	}
	s.After(orderRepeat, func() { o.try(left - 1) })
}

func (o *order) arrive(at radio.ID) {
	switch {
	case o.arrived:
	case o.to == nil || at == o.to.radio:
		o.arrived = true
		o.do()
	case at == radio.Server && o.to.home.link.Networked():
		o.session.net.FromServer(o.to.radio, o.to.home.via.radio, packet{order: o})
	}
}

// tell puts a service's message for a member in the event stream.
func (s *Session) tell(m, other *Member, topic, format string, args ...any) {
	s.emit(Event{Kind: Service, Member: m, Peer: other, Topic: topic, Text: fmt.Sprintf(format, args...)})
}

// tellAll has the server tell everyone in a call.
func (s *Session) tellAll(c *Call, by *Member, topic, format, name string) {
	for _, m := range c.Members() {
		s.send(nil, m, func() { s.tell(m, by, topic, format, name) })
	}
}
