// Package world is the deterministic engine: a scenario's members, calls and links on virtual time. Actions go in
// and events come out. The same scenario and the same inputs give the same events, however the clock is advanced.
package world

import (
	"time"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/radio"
)

// World is one run of a scenario. It holds the clock and the event stream, and each of its parts owns the rest.
type World struct {
	// LastWords, if set, gives the events that close the record, once every spurt has ended.
	LastWords func() []event.Event

	agenda
	stream
	Scenario *setup.Scenario
	Seed     setup.Seed

	members []*member // by radio
	byName  map[string]*member

	buttons     buttons
	calls       calls
	spurts      spurts
	routes      routes
	bearers     bearers
	post        post
	registry    registry
	emergencies emergencies
	alerts      alerts
	dispatch    dispatch

	end      time.Duration
	until    time.Duration // of the present advance
	finished bool
}

// New sets a world up at time 0. Add its sinks, then Start it.
func New(sc *setup.Scenario, seed uint64) *World {
	w := &World{Scenario: sc, Seed: setup.Seed(seed), byName: map[string]*member{}, end: sc.Duration}
	w.buttons = buttons{world: w}
	w.calls = calls{world: w}
	w.spurts = spurts{extraDelay: sc.ExtraDelay}
	w.routes = routes{world: w, net: radio.New(sc.Network, w.Seed.For("cell"), &w.agenda, w.routes.deliver)}
	w.post = post{world: w, letters: make([][]*letter, len(sc.Members))}
	w.registry = registry{world: w}
	w.emergencies = emergencies{world: w}
	w.alerts = alerts{world: w}
	w.dispatch = dispatch{world: w, listensTo: map[*member]*member{}}
	for _, described := range sc.Members {
		w.addMember(described)
	}
	w.routes.start()
	for _, g := range sc.Groups {
		w.calls.addGroup(g)
	}
	return w
}

// Start begins the event stream and starts the pushers. The humans, if there are any, are left to the inputs.
func (w *World) Start(humans ...*event.Member) {
	began := &event.Began{Seed: w.Seed, Humans: humans}
	for _, m := range humans {
		m.Human = true
	}
	if len(humans) > 0 {
		began.Member = humans[0]
	}
	w.emit(began)
	for _, c := range w.calls.groups() {
		w.buttons.startPushers(c)
	}
	w.At(sweepEvery/2, &w.registry)
}

// AdvanceTo runs everything that is due up to and at t, or at the session's end if that is sooner.
func (w *World) AdvanceTo(t time.Duration) {
	w.until = min(t, w.end)
	w.runUntil(&w.until)
	w.now = max(w.now, w.until)
}

// EndAt moves the session's end forward to t.
func (w *World) EndAt(t time.Duration) {
	w.end = min(w.end, max(t, w.now))
	w.until = min(w.until, w.end)
}

// End is when the session ends, as far as is known.
func (w *World) End() time.Duration { return w.end }

// Over reports whether the clock has reached the end.
func (w *World) Over() bool { return w.now >= w.end }

// Apply carries out an input at the present time.
func (w *World) Apply(c action.Command) {
	w.AdvanceTo(w.now)
	w.emit(&event.Input{Head: event.Head{Member: w.Member(c.Who)}, Command: c})
	w.act(c)
	w.AdvanceTo(w.now)
}

// Do carries out a command for a task that runs inside the session, and reports whether it could.
func (w *World) Do(c action.Command) bool {
	w.emit(&event.Acted{Head: event.Head{Member: w.Member(c.Who)}, Command: c})
	return w.act(c)
}

// Finish accounts for the spurts that are still open, and ends the event stream.
func (w *World) Finish() {
	if w.finished {
		return
	}
	w.finished, w.end = true, w.now
	w.spurts.cutShort()
	if w.LastWords != nil {
		for _, e := range w.LastWords() {
			w.emit(e)
		}
	}
	w.emit(&event.Ended{Groups: w.Groups()})
}
