// Package core is the deterministic engine: a scenario's members, calls and links on virtual time.
// The same scenario and the same inputs give the same events, however the clock is advanced.
package core

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"time"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/radio"
)

// Session is one run of a scenario.
type Session struct {
	agenda
	Scenario *scenario.Scenario
	Members  []*Member
	Calls    []*Call // the groups' own come first, in order

	// ExtraDelay is what is added to mouth-to-ear at present.
	ExtraDelay time.Duration
	Incident   Incident

	emergencies emergencies
	alerts      alerts

	seed     uint64
	serials  int // calls made so far
	net      *radio.Network[packet]
	byName   map[string]*Member
	sinks    []Sink
	event    Event
	spurts   int
	open     []*Spurt // not yet accounted for
	hushed   bool
	tapAll   bool
	end      time.Duration
	finished bool
}

// Member is a person with a radio.
type Member struct {
	*scenario.Member
	// Human is set for a member whose button is pressed only by inputs.
	Human bool
	// Mute is set for a member who holds the floor but sends no voice, as the published models assume.
	Mute bool
	// Line is what a human has been asked to say, for a built-in voice to say in their place.
	Line   *scenario.Words
	Status Status

	radio          radio.ID
	random, losses *rand.Rand
	ports          []*port
	selected       *port
	home           *port // the group to which the selection returns
	press          *press
	last           *Spurt
	backlog        []func() // scripted lines that wait for the last to end
	tapped         bool

	air      radio.Group // the member alone, on the sidelink
	fallback bool        // on ProSe only for want of a relay
	alert    *distress   // the latest
	letters  []*letter   // that the server holds for the radio
	// registered is set while the server knows the radio to be on the network.
	registered bool
	// The member's emergency state last changed at changedAt, and the server knows it as of reportedAt.
	changedAt, reportedAt time.Duration
}

// Selected is the call that the member's button works on.
func (m *Member) Selected() *Call { return m.selected.call }

// Home is the group call that the member last selected.
func (m *Member) Home() *Call { return m.home.call }

// LastSpurt is the member's latest, or nil.
func (m *Member) LastSpurt() *Spurt { return m.last }

// Pressing reports whether the member's button is down.
func (m *Member) Pressing() bool { return m.press != nil }

// Calls lists the calls that the member can take part in.
func (m *Member) Calls() []*Call {
	var calls []*Call
	for _, p := range m.ports {
		if !p.untold {
			calls = append(calls, p.call)
		}
	}
	return calls
}

// New sets a session up at time 0. Add its sinks, then Start it.
func New(sc *scenario.Scenario, seed uint64) *Session {
	s := &Session{Scenario: sc, seed: seed, byName: map[string]*Member{}, ExtraDelay: sc.ExtraDelay, end: sc.Duration}
	s.emergencies.session, s.alerts.session = s, s
	s.net = radio.New(sc.Network, s.SeedFor("cell"), &s.agenda, s.deliver)
	for _, described := range sc.Members {
		m := &Member{Member: described, radio: s.net.AddRadio(s.SeedFor("radio", described.Name)), random: s.Stream("member", described.Name)}
		m.losses, m.Status = s.Stream("losses", m.Name), newStatus(described)
		m.air.Radios = []radio.ID{m.radio}
		m.registered, m.changedAt, m.reportedAt = true, -1, -1
		s.Members, s.byName[m.Name] = append(s.Members, m), m
	}
	s.startIncident()
	for _, g := range sc.Groups {
		s.addGroupCall(g)
	}
	return s
}

// SeedFor derives a seed from the session's and some names, so that nobody's draws depend on another's.
func (s *Session) SeedFor(names ...string) uint64 {
	h := fnv.New64a()
	fmt.Fprintf(h, "%d%q", s.seed, names)
	return rand.NewPCG(h.Sum64(), s.seed).Uint64()
}

// Stream is the random stream for some names.
func (s *Session) Stream(names ...string) *rand.Rand {
	seed := s.SeedFor(names...)
	return rand.New(rand.NewPCG(seed, ^seed))
}

// Seed is the session's seed.
func (s *Session) Seed() uint64 { return s.seed }

// Member finds a member by exact name, or gives nil.
func (s *Session) Member(name string) *Member { return s.byName[name] }

// Subscribe adds a sink.
func (s *Session) Subscribe(sink Sink) { s.sinks = append(s.sinks, sink) }

// Tap asks for an event for each voice packet that reaches a member; with nil, for every voice packet.
func (s *Session) Tap(m *Member) {
	if m == nil {
		s.tapAll = true
	} else {
		m.tapped = true
	}
}

// Start begins the event stream and starts the pushers. A human, if not nil, is left to the inputs.
func (s *Session) Start(human *Member) {
	if human != nil {
		human.Human = true
	}
	s.emit(Event{Kind: Began, Member: human})
	for _, c := range s.Calls {
		s.startPushers(c)
	}
	s.At(sweepEvery/2, sweeper{s})
}

// AdvanceTo runs everything that is due up to and at t, or at the session's end if that is sooner.
func (s *Session) AdvanceTo(t time.Duration) {
	for s.step(min(t, s.end)) {
	}
	s.now = max(s.now, min(t, s.end))
}

// EndAt moves the session's end forward to t.
func (s *Session) EndAt(t time.Duration) { s.end = min(s.end, max(t, s.now)) }

// End is when the session ends, as far as is known.
func (s *Session) End() time.Duration { return s.end }

// Over reports whether the clock has reached the end.
func (s *Session) Over() bool { return s.now >= s.end }

// Apply carries out an input at the present time.
func (s *Session) Apply(a scenario.Action) {
	s.AdvanceTo(s.now)
	s.emit(Event{Kind: Input, Member: s.byName[a.Who], Action: &a})
	s.act(a)
	s.AdvanceTo(s.now)
}

// Do carries out an action for a task that runs inside the session.
func (s *Session) Do(a scenario.Action) {
	s.emit(Event{Kind: Acted, Member: s.byName[a.Who], Action: &a})
	s.act(a)
}

// Finish accounts for the spurts that are still open, and ends the event stream.
func (s *Session) Finish() {
	if s.finished {
		return
	}
	s.finished, s.end = true, s.now
	for len(s.open) > 0 {
		s.open[0].cutShort()
	}
	s.emit(Event{Kind: Ended})
}
