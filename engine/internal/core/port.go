package core

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/scenario"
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
	patched *port         // where the member's talk goes while the group is patched or regrouped
	muted   bool          // the client is being replaced, and its notices no longer count
	away    bool          // not affiliated

	inCall    bool
	ringing   bool
	left      bool // of the member's own accord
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
	p.client, p.transit = mcptt.NewClient(config, p.user, p), 0
}

// disconnect ends whatever the client was doing, before it is replaced.
func (p *port) disconnect(cause mcptt.Cause) {
	if p.spurt != nil && p.spurt.Stray {
		p.spurt.stop(string(cause), nil)
	} else if p.spurt != nil {
		p.Notify(mcptt.Notice{Kind: mcptt.Revoked, Cause: cause})
	}
	if p.asking {
		p.Notify(mcptt.Notice{Kind: mcptt.Failed, Cause: cause})
	}
	if p.inCall || p.ringing {
		p.Notify(mcptt.Notice{Kind: mcptt.CallDown, Cause: cause})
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
	mcptt.AlertRaised: AlertRaised, mcptt.AlertCancelled: AlertCancelled, mcptt.AlertHeard: AlertHeard,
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
	case mcptt.Failed:
		p.conclude(e, Failed)
	case mcptt.Abandoned:
		p.conclude(e, Abandoned)
	case mcptt.Queued:
		p.queued, e.Kind, e.N = true, Queued, n.Position
		s.emit(e)
	case mcptt.Revoked:
		spoken := s.now - p.spurt.Start
		p.spurt.stop(e.Text, e.Peer)
		p.refuse(spoken)
	case mcptt.TypeChanged:
		e.Kind, e.Text = Retyped, n.Type.String()
		s.emit(e)
	case mcptt.Ringing:
		p.rung(e)
	case mcptt.CallUp:
		p.callUp(e, n)
	case mcptt.CallDown:
		p.callDown(e)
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
	e.Kind, e.Outcome, e.Delay = Access, outcome, p.Now()-p.pressedAt
	p.asking, p.queued = false, false
	p.call.session.emit(e)
	if outcome == Denied || outcome == Failed {
		p.refuse(0)
	}
}

func (p *port) rung(e Event) {
	s := p.call.session
	p.ringing, e.Kind = true, Ringing
	s.emit(e)
	s.choose(p)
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
	p.inCall, p.ringing, p.left = true, false, false
	e.Kind, e.Text, e.Peer = CallUp, n.Type.String(), nil
	s.emit(e)
	if c.Kind == mcptt.PrivateCall && c.Style == "" {
		s.choose(p)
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

func (p *port) callDown(e Event) {
	s, m := p.call.session, p.member
	p.inCall, p.ringing, e.Kind = false, false, CallDown
	s.emit(e)
	if m.selected == p && p.call.Kind != mcptt.GroupCall {
		s.choose(m.home)
	}
	if c := p.call; c.Style.passing() && p == c.ports[0] {
		s.retire(c)
	} else if c.Kind == mcptt.GroupCall && p.left {
		for _, other := range c.ports {
			s.After(aloneAfter, other.noticeAlone)
		}
	}
}

// route is where the member's talk on this port goes.
func (p *port) route() *port {
	if p.patched != nil {
		return p.patched
	}
	return p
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
