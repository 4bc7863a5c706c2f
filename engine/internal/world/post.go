package world

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/topic"
	"ptt-tui/radio"
)

// post carries the services' messages between radios and the server.
type post struct {
	world   *World
	letters [][]*letter // that the server holds, by radio
}

// An order is sent again each orderRepeat until it arrives, orderTries times in all.
const (
	orderRepeat = time.Second
	orderTries  = 5
)

// order is a service message: a tone, a request, a remote command. It crosses the same links as everything
// else, but has no wire format, so captures and traces leave it out.
type order struct {
	world    *World
	from, to *member // nil is the server
	do       func()
	direct   bool // its last sending was by the sidelink
	arrived  bool
}

// send sends an order until it arrives. If it never does, its sender is told.
func (po *post) send(from, to *member, do func()) {
	(&order{world: po.world, from: from, to: to, do: do}).repeat(orderTries)
}

// sendOnce sends an order once, for a sender who will see by itself whether to send it again.
func (po *post) sendOnce(from, to *member, do func()) {
	(&order{world: po.world, from: from, to: to, do: do}).transmit()
}

// sendDirect is sendOnce by the sidelink, even between members who also have the network.
func (po *post) sendDirect(from, to *member, do func()) {
	(&order{world: po.world, from: from, to: to, do: do}).transmitDirect()
}

func (o *order) packet() packet { return packet{envelope: &envelope{order: o}} }

func (o *order) repeat(left int) {
	w := o.world
	switch {
	case o.arrived:
	case left > 0:
		o.transmit()
		w.After(orderRepeat, func() { o.repeat(left - 1) })
	case o.from != nil && o.to != nil:
		w.tell(o.from, o.to, topic.NoAnswer, "No answer from the radio of %s", o.to.Name)
	case o.from != nil:
		w.tell(o.from, nil, topic.NoAnswer, "No answer from the network")
	}
}

func (o *order) transmit() {
	w := o.world
	if o.from == nil {
		o.arrive(radio.Server)
		return
	}
	switch cell := o.from.cellRoute(); {
	case o.from.inGap(w.now):
	case cell != nil && (o.to == nil || o.to.cellRoute() != nil):
		o.direct = false
		w.routes.net.ToServer(o.from.radio, cell.via.radio, o.packet())
	case o.to != nil:
		o.transmitDirect()
	}
}

func (o *order) transmitDirect() {
	if !o.world.routes.within(o.from, o.to) {
		return
	}
	// A period carries one destination, so an order rides with the group's traffic where it can.
	air := &o.to.air
	if shared := &o.from.directRoute().call.air; slices.Contains(shared.Radios, o.to.radio) {
		air = shared
	}
	o.direct = true
	o.world.routes.net.Direct(o.from.radio, air, o.packet())
}

func (o *order) arrive(at radio.ID) {
	switch {
	case o.arrived:
	case o.to == nil || at == o.to.radio && o.stillReaches():
		o.arrived = true
		o.do()
	case at == radio.Server && o.to.cellRoute() != nil:
		o.world.routes.net.FromServer(o.to.radio, o.to.cellRoute().via.radio, o.packet())
	}
}

// stillReaches reports whether the addressee is still on the link that the order came by.
func (o *order) stillReaches() bool {
	if o.direct {
		return o.to.directRoute() != nil
	}
	return o.to.cellRoute() != nil
}

// letter is an order that changes a radio's state. The server holds it for as long as the radio is out of
// reach, and a radio gets its letters in the order in which they were written.
type letter struct {
	do        func()
	delivered bool
	overdue   *member // who wrote it, once they have been told that it has not arrived
}

// mail has the server send a member a letter. Whoever gave the order, if anyone did, is told if it is delayed.
func (po *post) mail(by, to *member, do func()) {
	l := &letter{do: do}
	po.letters[to.radio] = append(po.letters[to.radio], l)
	po.deliverMail(to)
	if by == nil || by == to {
		return
	}
	po.world.After(orderTries*orderRepeat, func() {
		if !l.delivered {
			l.overdue = by
			po.world.tell(by, to, topic.NoAnswer, "No answer from the radio of %s; the order waits until it is on the network", to.Name)
		}
	})
}

func (po *post) deliverMail(to *member) {
	if len(po.letters[to.radio]) == 0 || !to.onNetwork() {
		return
	}
	batch := slices.Clone(po.letters[to.radio])
	po.sendOnce(nil, to, func() {
		for _, l := range batch {
			if l.delivered {
				continue
			}
			l.delivered = true
			po.letters[to.radio] = po.letters[to.radio][1:]
			l.do()
			if l.overdue != nil {
				po.world.tell(l.overdue, to, topic.Receipt, "Your order has now reached %s", to.Name)
			}
		}
		po.world.calls.tend(to)
	})
}
