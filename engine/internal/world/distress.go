package world

import (
	"time"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/topic"
	"ptt-tui/mcptt"
)

// distress is what an alert and a declared emergency have in common. The member's radio, the server and the other
// radios learn of its beginning and its end at different times, so each has its own view. Whoever has missed
// either is told as soon as there is a way to them.
type distress struct {
	participant *participant // the member's place in the group, or in a private call
	// level is the type of call that a declaration asks for, and Normal for an alert.
	level mcptt.CallType

	at       time.Duration
	over     bool // at the member's radio
	overAt   time.Duration
	clearing bool // someone else has ordered its end
	warned   bool // the member has been told that it is not getting out

	atServer, overAtServer bool

	// showing has every radio that has shown it, with true if it still does.
	showing map[*member]bool
	earlier *distress // the one whose place it takes on a radio that missed that one's end
}

func (d *distress) member() *member { return d.participant.member }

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
		d.participant.world.After(0, d.spread)
	}
}

// concerns reports whether a member is to be shown it: those in its group or in the call that its member
// talks in, and every dispatcher.
func (d *distress) concerns(m *member) bool {
	in := func(c *call) bool { return c.has(m) && c.byRadio[m.radio].affiliated() }
	return d.showing != nil && m != d.member() && (m.Role >= field.Dispatcher || in(d.participant.call) || in(d.participant.route().call))
}

// spread tells each radio that is out of date, if the server or the member's own radio can reach it.
func (d *distress) spread() {
	w, from := d.participant.world, d.member()
	for _, m := range w.members {
		showing, seen := d.showing[m]
		missed := !seen && d.concerns(m)
		switch {
		case !showing && !missed:
		case m.onNetwork() && (showing && d.overAtServer || missed && d.heldByServer()):
			w.post.sendOnce(nil, m, func() { d.show(m, !d.overAtServer) })
		case w.routes.within(from, m) && (showing && d.over || missed && !d.over):
			w.post.sendDirect(from, m, func() { d.show(m, !d.over) })
		}
	}
}

func (d *distress) show(to *member, on bool) {
	showing, seen := d.showing[to]
	if on && seen || !on && !showing {
		return
	}
	d.showing[to] = on
	for older := d.earlier; on && older != nil; older = older.earlier {
		older.showing[to] = false
	}
	d.participant.world.emit(d.news(to, on))
}

// news is the event by which a radio shows it, or stops.
func (d *distress) news(to *member, on bool) event.Event {
	head := event.Head{Member: to.Member, Peer: d.member().Member, Call: d.participant.call.Call}
	switch alert := d.level == mcptt.Normal; {
	case alert && on:
		return &event.AlertRaised{Head: head}
	case alert:
		return &event.AlertCancelled{Head: head}
	case on:
		return &event.Declared{Head: head, Type: d.level}
	}
	return &event.StoodDown{Head: head, Type: d.level}
}

func (d *distress) name() string {
	if d.level == mcptt.Normal {
		return "alert"
	}
	return d.level.String()
}

// unheardAfter is how long a call for help may take to reach the network before its member is told.
const unheardAfter = 3 * time.Second

// warnIfUnheard tells a member, once, that their call for help is not getting out.
func (d *distress) warnIfUnheard() {
	w := d.participant.world
	switch {
	case d.warned || d.over || d.atServer || d.showing == nil:
	case d.participant.link == field.NoCoverage:
		d.warned = true
		w.tell(d.member(), nil, topic.Emergency, "No coverage: your %s has not gone out, and will as soon as it can", d.name())
	case d.participant.link.Networked() && w.now-max(d.at, d.member().gapUntil) >= unheardAfter:
		d.warned = true
		w.tell(d.member(), nil, topic.Emergency, "Your %s has not reached the network yet; the radio keeps trying", d.name())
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
