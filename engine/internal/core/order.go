package core

import (
	"fmt"
	"slices"
	"time"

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
	direct   bool // its last sending was by the sidelink
	arrived  bool
}

// send sends an order until it arrives. If it never does, its sender is told.
func (s *Session) send(from, to *Member, do func()) {
	(&order{session: s, from: from, to: to, do: do}).repeat(orderTries)
}

// post sends an order once, for a sender who will see by itself whether to send it again.
func (s *Session) post(from, to *Member, do func()) {
	(&order{session: s, from: from, to: to, do: do}).transmit()
}

// postDirect is post by the sidelink, even between members who also have the network.
func (s *Session) postDirect(from, to *Member, do func()) {
	(&order{session: s, from: from, to: to, do: do}).transmitDirect()
}

func (o *order) repeat(left int) {
	s := o.session
	switch {
	case o.arrived:
	case left > 0:
		o.transmit()
		s.After(orderRepeat, func() { o.repeat(left - 1) })
	case o.from != nil && o.to != nil:
		s.tell(o.from, o.to, "no-answer", "No answer from the radio of %s", o.to.Name)
	case o.from != nil:
		s.tell(o.from, nil, "no-answer", "No answer from the network")
	}
}

func (o *order) transmit() {
	s := o.session
	if o.from == nil {
		o.arrive(radio.Server)
		return
	}
	switch cell := o.from.cellPort(); {
	case o.from.dark(s.now):
	case cell != nil && (o.to == nil || o.to.cellPort() != nil):
		o.direct = false
		s.net.ToServer(o.from.radio, cell.via.radio, packet{order: o})
	case o.to != nil:
		o.transmitDirect()
	}
}

func (o *order) transmitDirect() {
	if !o.session.within(o.from, o.to) {
		return
	}
	// A period carries one destination, so an order rides with the group's traffic where it can.
	air := &o.to.air
	if shared := &o.from.directPort().call.air; slices.Contains(shared.Radios, o.to.radio) {
		air = shared
	}
	o.direct = true
	o.session.net.Direct(o.from.radio, air, packet{order: o})
}

func (o *order) arrive(at radio.ID) {
	switch {
	case o.arrived:
	case o.to == nil || at == o.to.radio && o.stillReaches():
		o.arrived = true
		o.do()
	case at == radio.Server && o.to.cellPort() != nil:
		o.session.net.FromServer(o.to.radio, o.to.cellPort().via.radio, packet{order: o})
	}
}

// stillReaches reports whether the addressee is still on the link that the order came by.
func (o *order) stillReaches() bool {
	if o.direct {
		return o.to.directPort() != nil
	}
	return o.to.cellPort() != nil
}

// letter is an order that changes a radio's state. The server holds it for as long as the radio is out of
// reach, and a radio gets its letters in the order in which they were written.
type letter struct {
	do        func()
	delivered bool
	overdue   *Member // who wrote it, once they have been told that it has not arrived
}

// mail has the server send a member a letter. Whoever gave the order, if anyone did, is told if it is delayed.
func (s *Session) mail(by, to *Member, do func()) {
	l := &letter{do: do}
	to.letters = append(to.letters, l)
	s.deliverMail(to)
	if by == nil || by == to {
		return
	}
	s.After(orderTries*orderRepeat, func() {
		if !l.delivered {
			l.overdue = by
			s.tell(by, to, "no-answer", "No answer from the radio of %s; the order waits until it is on the network", to.Name)
		}
	})
}

func (s *Session) deliverMail(to *Member) {
	if len(to.letters) == 0 || !to.onNetwork() {
		return
	}
	batch := slices.Clone(to.letters)
	s.post(nil, to, func() {
		for _, l := range batch {
			if l.delivered {
				continue
			}
			l.delivered, to.letters = true, to.letters[1:]
			l.do()
			if l.overdue != nil {
				s.tell(l.overdue, to, Receipt, "Your order has now reached %s", to.Name)
			}
		}
		s.tend(to)
	})
}

// tell puts a service's message for a member in the event stream.
func (s *Session) tell(m, other *Member, topic, format string, args ...any) {
	s.emit(Event{Kind: Service, Member: m, Peer: other, Topic: topic, Text: fmt.Sprintf(format, args...)})
}
