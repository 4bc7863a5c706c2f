package core

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
)

// port is a member's part in a call, and the mcptt.Host of its client.
type port struct {
	call    *Call
	member  *Member
	index   int
	user    mcptt.User
	link    scenario.Link
	via     *Member       // whose cell link carries it: the member's own, or a relay's
	follows *port         // the group port whose link a broadcast or private call shares
	client  *mcptt.Client // nil for a covert listener
	muted   bool          // the client is being replaced, and its notices no longer count
	leaving bool          // the radio is taking itself out of a call that it has no more part in
	away    bool          // not affiliated

	// A group port's talk goes to its adHoc or its patch, if the radio has been told of one. Their sources lead back.
	patch, adHoc *port
	sources      []*port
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
	spurt     *Spurt
	transit   time.Duration // an adaptive buffer's estimate of the slowest packet
}

// pickUp is how long a simulated member lets a call ring.
const pickUp = 2 * time.Second

func (p *port) connect() {
	config := &p.call.on
	if p.link == scenario.ProSe {
		config = &p.call.off
	}
	p.client = mcptt.NewClient(config, p.user, p)
	p.transit, p.forgotten, p.ignored = 0, 0, false
}

// disconnect ends whatever the client was doing, before it is replaced.
func (p *port) disconnect(cause mcptt.Cause) {
	p.stopTalking(cause)
	if p.inCall || p.ringing || !p.client.Idle() && p.call.Kind != mcptt.GroupCall {
		p.Notify(mcptt.Notice{Kind: mcptt.CallDown, Cause: cause})
	}
}

// stopTalking ends the port's spurt, or its request for the floor, behind its client's back.
func (p *port) stopTalking(cause mcptt.Cause) {
	if p.spurt != nil && p.spurt.Stray {
		p.spurt.stop(string(cause), nil)
	} else if p.spurt != nil {
		p.Notify(mcptt.Notice{Kind: mcptt.Revoked, Cause: cause})
	}
	if p.asking {
		p.Notify(mcptt.Notice{Kind: mcptt.Failed, Cause: cause})
	}
}

func (p *port) Now() time.Duration     { return p.call.session.now }
func (p *port) WakeAt(t time.Duration) { p.call.session.At(t, p) }
func (p *port) Random() float64        { return p.member.random.Float64() }
func (p *port) Run()                   { p.client.Tick() }

func (p *port) Send(_ uint32, m mcptt.Message) {
	p.call.session.emit(Event{Kind: Sent, Member: p.member, Call: p.call, Message: m})
	p.transmit(packet{message: m})
}

// passedOn lists the notices that become events and nothing more.
var passedOn = [...]Kind{
	mcptt.Offered: Offered, mcptt.TimeWarning: Warned, mcptt.FloorTaken: Taken, mcptt.FloorIdle: Idle,
	mcptt.RingingBack: RingingBack, mcptt.Merged: Merged,
	mcptt.AlertHeard: AlertHeard,
}

func (p *port) Notify(n mcptt.Notice) {
	s := p.call.session
	e := Event{Member: p.member, Call: p.call, Peer: s.bySSRC(n.Peer), Text: string(n.Cause)}
	if p.muted && n.Kind != mcptt.StateChanged {
		return
	}
	switch n.Kind {
	case mcptt.StateChanged:
		e.Kind, e.Machine, e.From, e.To = Changed, n.Machine, n.From, n.To
		s.emit(e)
	case mcptt.Granted:
		p.granted(e)
	case mcptt.Denied:
		p.conclude(e, Denied)
		p.refuse(0, n.Cause)
	case mcptt.Failed:
		p.conclude(e, Failed)
		p.refuse(0, n.Cause)
	case mcptt.Abandoned:
		p.conclude(e, Abandoned)
	case mcptt.Queued:
		p.queued, e.Kind, e.N = true, Queued, n.Position
		s.emit(e)
	case mcptt.Revoked:
		if t := p.spurt; t != nil {
			t.stop(e.Text, e.Peer)
			p.refuse(t.Length, n.Cause)
		}
	case mcptt.TypeChanged:
		p.retyped(e, n)
	case mcptt.AlertRaised, mcptt.AlertCancelled:
		p.alerted(e.Peer, n)
	case mcptt.Ringing:
		p.rung(e)
	case mcptt.CallUp:
		p.callUp(e, n)
	case mcptt.CallDown:
		p.callDown(e, n.Cause)
	default:
		e.Kind = passedOn[n.Kind]
		s.emit(e)
	}
}

func (p *port) granted(e Event) {
	if p.queued {
		p.conclude(e, AfterWait)
	} else {
		p.conclude(e, Immediate)
	}
	p.startSpurt(&Spurt{Planned: p.call.session.plan(p.member.press)})
}

func (p *port) conclude(e Event, outcome Outcome) {
	if !p.asking {
		return
	}
	e.Kind, e.Outcome, e.Delay = Access, outcome, p.Now()-p.pressedAt
	p.asking, p.queued = false, false
	p.call.session.emit(e)
}

func (p *port) retyped(e Event, n mcptt.Notice) {
	s := p.call.session
	p.group().shown = n.Type
	e.Kind, e.Text = Retyped, n.Type.String()
	s.emit(e)
	if n.Cause == mcptt.TimeLimit {
		s.emergencies.lapse(p)
	}
	s.After(0, func() { s.tend(p.member) })
}

func (p *port) alerted(of *Member, n mcptt.Notice) {
	s := p.call.session
	if n.Cause != mcptt.TimeLimit {
		s.alerts.heard(p, of, n.Kind == mcptt.AlertRaised)
	} else if of.alert.showing[p.member] {
		s.tell(p.member, of, "emergency", "%s can no longer be heard; their alert still stands", of.Name)
	}
}

func (p *port) rung(e Event) {
	s := p.call.session
	p.ringing, e.Kind = true, Ringing
	s.emit(e)
	s.takeCall(p)
	s.After(0, p.attend)
	// A script that answers or rejects for this member has the say.
	scripted := slices.ContainsFunc(s.Scenario.Script, func(step scenario.Step) bool {
		return step.Who == p.member.Name && (step.Do == scenario.Answer || step.Do == scenario.Reject) &&
			(!step.Timed || step.At >= s.now && step.At < s.now+s.Scenario.Timers.Durations["TFP2"])
	})
	if !p.member.Human && !scripted {
		s.After(pickUp, func() { p.client.Answer(true) })
	}
}

func (p *port) callUp(e Event, n mcptt.Notice) {
	s, c := p.call.session, p.call
	p.inCall, p.ringing, p.left, p.ignored = true, false, false, false
	p.group().shown = n.Type
	e.Kind, e.Text, e.Peer = CallUp, n.Type.String(), nil
	s.emit(e)
	if c.private() && n.Peer == 0 {
		s.takeCall(p)
	}
	if len(s.emergencies.list) > 0 {
		s.After(0, func() { s.tend(p.member) })
	}
	s.backInTouch(p)
	s.After(aloneAfter, p.noticeAlone)
	if n.Peer == 0 || p.link != scenario.ProSe || c.Kind != mcptt.GroupCall {
		return
	}
	for _, other := range c.ports {
		if other != p && other.inCall && other.link == scenario.ProSe {
			s.emit(Event{Kind: SplitCall, Member: p.member, Peer: other.member, Call: c})
			return
		}
	}
}

func (p *port) callDown(e Event, cause mcptt.Cause) {
	s, c, m := p.call.session, p.call, p.member
	if p.leaving {
		e.Text = "the radio was moved to " + m.selected.call.Name
	}
	p.ignored = p.ringing && cause == mcptt.NoAnswer
	p.inCall, p.ringing, e.Kind = false, false, CallDown
	s.emit(e)
	if m.selected == p && c.Kind != mcptt.GroupCall {
		s.choose(m.home)
	}
	switch {
	case c.Style.passing() && p == c.ports[0]:
		s.retire(c)
	case c.private():
		s.emergencies.callOver(p)
	case c.Kind == mcptt.GroupCall && p.left:
		for _, other := range c.ports {
			s.After(aloneAfter, other.noticeAlone)
		}
	}
	if len(s.emergencies.list) > 0 {
		s.After(insistPoll, func() { s.tend(m) })
	}
}

// route is where the member's talk on this port goes.
func (p *port) route() *port {
	switch {
	case p.link == scenario.ProSe:
	case p.adHoc != nil:
		return p.adHoc
	case p.patch != nil:
		return p.patch
	}
	return p
}

// group is the port that a patch's or an ad hoc group's stands for: route, backwards. Any other is its own.
func (p *port) group() *port {
	switch {
	case slices.Contains(p.sources, p.member.home), p.sources == nil && p.call.Style != "" && !p.present():
		return p.member.home
	case p.sources != nil:
		return p.sources[0]
	}
	return p
}

// start starts or joins the port's call, of the type that the member's emergencies give it.
func (p *port) start(options mcptt.CallOptions) {
	s := p.call.session
	if p.call.Kind == mcptt.GroupCall {
		p.client.SetUrgency(s.emergencies.prepare(p))
	}
	p.client.Call(options)
}

// choose makes a call the one that its member's button works on.
func (s *Session) choose(p *port) {
	m := p.member
	if p.call.Group != nil && p.call.Kind == mcptt.GroupCall {
		m.home = p
	}
	if p = p.route(); m.selected != p {
		m.selected = p
		s.emit(Event{Kind: Selected, Member: m, Call: p.call})
	}
}
