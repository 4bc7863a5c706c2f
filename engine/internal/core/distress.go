package core

import (
	"time"

	"ptt-tui/engine/internal/files/scenario"
)

// distress is what an alert and a declared emergency have in common. The member's radio, the server and the other
// radios learn of its beginning and its end at different times, so each has its own view. Whoever has missed
// either is told as soon as there is a way to them.
type distress struct {
	port *port // the member's place in the group, or in a private call
	what string
	// began and ended are the events by which a radio shows it, and stops.
	began, ended Kind

	at       time.Duration
	over     bool // at the member's radio
	overAt   time.Duration
	clearing bool // someone else has ordered its end
	warned   bool // the member has been told that it is not getting out

	atServer, overAtServer bool

	// showing has every radio that has shown it, with true if it still does.
	showing map[*Member]bool
	earlier *distress // the one whose place it takes on a radio that missed that one's end
}

func (d *distress) member() *Member { return d.port.member }

func (d *distress) heldByServer() bool { return d != nil && d.atServer && !d.overAtServer }

// forgettable reports whether it is over everywhere.
func (d *distress) forgettable() bool {
	for _, showing := range d.showing {
		if showing {
			return false
		}
	}
	return d.over && !d.heldByServer()
}

// report brings the server up to date with how things stood when the member sent a packet.
func (d *distress) report(sent time.Duration) {
	if d.at <= sent {
		d.atServer = true
		d.overAtServer = d.overAtServer || d.over && d.overAt <= sent
		d.port.call.session.After(0, d.spread)
	}
}

// concerns reports whether a member is to be shown it: those in its group or in the call that its member
// talks in, and every dispatcher.
func (d *distress) concerns(m *Member) bool {
	in := func(c *Call) bool { return c.Has(m) && c.portOf[m.radio].affiliated() }
	return d.showing != nil && m != d.member() && (m.Role >= scenario.Dispatcher || in(d.port.call) || in(d.port.route().call))
}

// spread tells each radio that is out of date, if the server or the member's own radio can reach it.
func (d *distress) spread() {
	s, from := d.port.call.session, d.member()
	for _, m := range s.Members {
		showing, seen := d.showing[m]
		missed := !seen && d.concerns(m)
		switch {
		case !showing && !missed:
		case m.onNetwork() && (showing && d.overAtServer || missed && d.heldByServer()):
			s.post(nil, m, func() { d.show(m, !d.overAtServer) })
		case s.within(from, m) && (showing && d.over || missed && !d.over):
			s.postDirect(from, m, func() { d.show(m, !d.over) })
		}
	}
}

func (d *distress) show(to *Member, on bool) {
	showing, seen := d.showing[to]
	if on && seen || !on && !showing {
		return
	}
	d.showing[to] = on
	event := Event{Kind: d.ended, Member: to, Peer: d.member(), Call: d.port.call}
	if on {
		event.Kind = d.began
		for older := d.earlier; older != nil; older = older.earlier {
			older.showing[to] = false
		}
	}
	if d.began == Declared {
		event.Text = d.what
	}
	d.port.call.session.emit(event)
}

// unheardAfter is how long a call for help may take to reach the network before its member is told.
const unheardAfter = 3 * time.Second

// warnIfUnheard tells a member, once, that their call for help is not getting out.
func (d *distress) warnIfUnheard() {
	s := d.port.call.session
	switch {
	case d.warned || d.over || d.atServer || d.showing == nil:
	case d.port.link == scenario.NoCoverage:
		d.warned = true
		s.tell(d.member(), nil, "emergency", "No coverage: your %s has not gone out, and will as soon as it can", d.what)
	case d.port.link.Networked() && s.now-max(d.at, d.member().Status.darkUntil) >= unheardAfter:
		d.warned = true
		s.tell(d.member(), nil, "emergency", "Your %s has not reached the network yet; the radio keeps trying", d.what)
	}
}

// sweep is the regular look at one that is not over everywhere.
func (d *distress) sweep() {
	if d.earlier != nil && d.earlier.forgettable() {
		d.earlier = d.earlier.earlier
	}
	d.warnIfUnheard()
	d.spread()
}
