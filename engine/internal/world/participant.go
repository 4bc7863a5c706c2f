package world

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/mcptt"
)

// participant is a member's part in a call, and the mcptt.Host of its client.
type participant struct {
	world   *World
	call    *call
	member  *member
	index   int
	user    mcptt.User
	link    field.Link
	via     *member       // whose cell link carries it: the member's own, or a relay's
	follows *participant  // the group participant whose link a broadcast or private call shares
	client  *mcptt.Client // nil for a covert listener
	muted   bool          // the client is being replaced, and its notices no longer count
	leaving bool          // the radio is taking itself out of a call that it has no more part in
	away    bool          // not affiliated

	// A group participant's talk goes to its adHoc or its patch, if the radio has been told of one. Their sources lead back.
	patch, adHoc *participant
	sources      []*participant
	// A dispatcher's call is untold until the order that makes it reaches the radio, and dropped once the one that ends it has.
	untold, dropped bool

	awayAtServer, onAir bool
	probeAt             time.Duration // when the radio may next look for a call that it overhears
	forgotten           int           // sweeps for which the server has not had the radio in its call
	shown               mcptt.CallType
	cleared             bool // the radio has cleared an emergency in this group, and will say so again if it comes back

	inCall    bool
	ringing   bool
	left      bool // of the member's own accord
	ignored   bool // the last ring went unanswered, and is repeated only for an emergency
	asking    bool
	queued    bool
	pressedAt time.Duration
	joinedAt  time.Duration // in the middle of a spurt, until some of it is heard
	spurt     *spurt
	transit   time.Duration // an adaptive buffer's estimate of the slowest packet
}

func (p *participant) connect() {
	config := &p.call.on
	if p.link == field.ProSe {
		config = &p.call.off
	}
	p.client = mcptt.NewClient(config, p.user, p)
	p.transit, p.forgotten, p.ignored = 0, 0, false
}

// disconnect ends whatever the client was doing, before it is replaced.
func (p *participant) disconnect(cause mcptt.Cause) {
	p.stopTalking(cause)
	if p.inCall || p.ringing || !p.client.Idle() && p.call.Kind != mcptt.GroupCall {
		p.Notify(mcptt.Notice{Kind: mcptt.CallDown, Cause: cause})
	}
}

// stopTalking ends the participant's spurt, or its request for the floor, behind its client's back.
func (p *participant) stopTalking(cause mcptt.Cause) {
	if p.spurt != nil && p.spurt.Stray {
		p.spurt.stop(cause, nil)
	} else if p.spurt != nil {
		p.Notify(mcptt.Notice{Kind: mcptt.Revoked, Cause: cause})
	}
	if p.asking {
		p.Notify(mcptt.Notice{Kind: mcptt.Failed, Cause: cause})
	}
}

func (p *participant) Now() time.Duration     { return p.world.now }
func (p *participant) WakeAt(t time.Duration) { p.world.At(t, p) }
func (p *participant) Random() float64        { return p.member.random.Float64() }
func (p *participant) Run()                   { p.client.Tick() }

func (p *participant) Send(_ uint32, m mcptt.Message) {
	p.world.emitSent(p.head(), m)
	p.transmit(packet{envelope: &envelope{message: m, from: p, sent: p.Now()}})
}

// route is where the member's talk on this participant goes.
func (p *participant) route() *participant {
	switch {
	case p.link == field.ProSe:
	case p.adHoc != nil:
		return p.adHoc
	case p.patch != nil:
		return p.patch
	}
	return p
}

// group is the participant that a patch's or an ad hoc group's stands for: route, backwards. Any other is its own.
func (p *participant) group() *participant {
	switch {
	case slices.Contains(p.sources, p.member.home), p.sources == nil && p.call.Style != "" && !p.present():
		return p.member.home
	case p.sources != nil:
		return p.sources[0]
	}
	return p
}

// start starts or joins the participant's call, of the type that the member's emergencies give it.
func (p *participant) start(options mcptt.CallOptions) {
	w := p.world
	if p.call.Kind == mcptt.GroupCall {
		p.client.SetUrgency(w.emergencies.prepare(p))
	}
	p.client.Call(options)
}

// head begins an event that happens to the member in the call.
func (p *participant) head() event.Head {
	return event.Head{Member: p.member.Member, Call: p.call.Call}
}

// headWith is head with another party, who may be nil.
func (p *participant) headWith(peer *member) event.Head {
	return event.Head{Member: p.member.Member, Peer: peer.public(), Call: p.call.Call}
}

const (
	inhibited     mcptt.Cause = "the radio has been inhibited by dispatch"
	noCoverage    mcptt.Cause = "no coverage"
	notAffiliated mcptt.Cause = "not affiliated to this group"
	linkChanged   mcptt.Cause = "the link changed"
)

// barred says why a member cannot use a call at all.
func (p *participant) barred() mcptt.Cause {
	switch {
	case p.member.Status.Inhibited:
		return inhibited
	case p.link == field.NoCoverage:
		return noCoverage
	case !p.affiliated():
		return notAffiliated
	case !p.present():
		return "the radio is not in this call"
	}
	return ""
}
