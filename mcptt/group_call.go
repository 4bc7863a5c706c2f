package mcptt

import (
	"cmp"
	"math"
	"time"

	"ptt-tui/mcptt/internal/wire"
)

const (
	s1StartStop      state = "S1: start-stop"
	s2Waiting        state = "S2: waiting for call announcement"
	s3InCall         state = "S3: part of ongoing call"
	s4Pending        state = "S4: pending user action without confirm indication"
	s5PendingConfirm state = "S5: pending user action with confirm indication"
	s6Ignoring       state = "S6: ignoring incoming call announcements"
	s7Released       state = "S7: waiting for call announcement after call release"
)

// probeWait is the longest that a member waits before answering a probe.
const probeWait = time.Second / 12

// groupCall is off-network basic group call control (TS 24.379 10.2.2).
type groupCall struct {
	machine
	c     *Client
	floor *offFloor
	types *groupType

	stored       wire.Call // the call's announcement
	owesResponse bool

	tfg1, tfg2, tfg3, tfg4, tfg5, tfg6 *timer
}

func newGroupCall(c *Client, floor *offFloor) *groupCall {
	g := &groupCall{machine: c.machine("McpttCallMachineGrpBasic", s1StartStop), c: c, floor: floor}
	g.types = newGroupType(g)
	g.tfg1 = c.timer("TFG1", g.nobodyAnswered)
	g.tfg2 = c.timer("TFG2", g.announce)
	g.tfg3 = c.timer("TFG3", g.probe)
	g.tfg4 = c.timer("TFG4", func() { g.ignore(NoAnswer) })
	g.tfg5 = c.timer("TFG5", func() { g.enter(s1StartStop) })
	g.tfg6 = c.timer("TFG6", func() { g.ignore(callTooLong) })
	return g
}

func (g *groupCall) status() callStatus {
	switch g.state {
	case s2Waiting:
		return settingUp
	case s3InCall:
		return inCall
	case s4Pending, s5PendingConfirm:
		return ringing
	}
	return noCall
}

func (g *groupCall) call() {
	if g.state == s6Ignoring && g.age() < g.tfg6.value {
		g.join(false)
		return
	}
	stop(g.tfg5)
	g.tfg1.start()
	g.probe()
	g.enter(s2Waiting)
}

// rejoin joins a call that is being ignored, or else probes once. An answer is taken as any announcement is.
func (g *groupCall) rejoin() {
	switch {
	case g.state == s6Ignoring && g.age() < g.tfg6.value:
		g.join(false)
	case g.state == s1StartStop:
		g.c.send(&wire.Call{Kind: wire.Probe, Group: g.c.config.URI})
	case g.state == s3InCall:
		g.announce() // which anyone who knows better corrects
	}
}

func (g *groupCall) leave() {
	switch g.status() {
	case settingUp:
		stop(g.tfg3)
		g.enter(s7Released)
		g.c.callDown(leftCall)
	case inCall, ringing:
		g.ignore(leftCall)
	}
}

func (g *groupCall) answer(accept bool) {
	switch {
	case g.status() != ringing:
	case accept:
		g.join(g.state == s5PendingConfirm)
	default:
		g.ignore(rejected)
	}
}

func (g *groupCall) changeType(t CallType) {
	if g.state == s3InCall {
		g.types.change(t)
		return
	}
	g.c.setType(t)
	if t != Normal && g.status() == noCall {
		g.call()
	} else if t != Normal {
		g.answer(true)
	}
}

func (g *groupCall) receive(message Message) {
	m, ok := message.(*wire.Call)
	switch {
	case !ok:
	case m.Kind == wire.Announcement:
		g.announced(m)
	case g.state != s3InCall:
	case m.Kind == wire.Probe:
		g.respond()
	case m.Kind == wire.EmergencyEnd, m.Kind == wire.PerilEnd:
		g.types.ended(m)
	}
}

// respond announces the call soon, unless another member does first.
func (g *groupCall) respond() {
	if !g.owesResponse {
		g.owesResponse = true
		g.tfg2.startFor(time.Duration(g.host.Random() * float64(probeWait)))
	}
}

func (g *groupCall) announced(m *wire.Call) {
	switch g.state {
	case s1StartStop:
		g.stored = *m
		if !g.c.config.AskUser {
			g.join(m.Confirm)
			return
		}
		g.tfg4.start()
		if m.Confirm {
			g.enter(s5PendingConfirm)
		} else {
			g.enter(s4Pending)
		}
		g.host.Notify(Notice{Kind: Ringing, Peer: g.c.config.ssrcOf(m.Originator)})
	case s2Waiting:
		g.stored = *m
		g.join(false)
	case s3InCall:
		g.announcedInCall(m)
	case s4Pending, s5PendingConfirm:
		g.stored = *m
	case s6Ignoring, s7Released:
		g.stored = *m
		stop(g.tfg1)
		g.tfg5.start()
		g.enter(s6Ignoring)
	}
}

func (g *groupCall) announcedInCall(m *wire.Call) {
	if m.ID != g.stored.ID || m.Originator != g.stored.Originator {
		if wins(m, &g.stored) {
			g.merge(m)
		} else if m.Type != g.stored.Type {
			g.respond() // Departure: the other call is not left to find out at the next refresh
		}
		return
	}
	g.types.announced(m)
	if m.Type != g.stored.Type && m.Changed < g.stored.Changed {
		g.respond() // Departure: nor is a member who has missed a change of type
	}
	// Someone has said it for me, so that about one member announces in each interval.
	if m.Type == g.stored.Type && (!g.owesResponse || m.ProbeResponse) {
		g.owesResponse = false
		g.awaitRefresh()
	}
}

// wins decides a merge: the higher type, then the earlier start, then the lower call ID.
func wins(theirs, mine *wire.Call) bool {
	return cmp.Or(
		cmp.Compare(groupTypeOf(mine.Type), groupTypeOf(theirs.Type)),
		cmp.Compare(theirs.Started, mine.Started),
		cmp.Compare(theirs.ID, mine.ID),
		cmp.Compare(theirs.Originator, mine.Originator),
	) < 0
}

func (g *groupCall) merge(winner *wire.Call) {
	g.stored = *winner
	g.c.closeMedia(callsMerged)
	g.c.originator = false
	g.host.Notify(Notice{Kind: Merged, Peer: g.c.config.ssrcOf(winner.Originator)})
	g.types.adopt()
	g.run(false)
}

// nobodyAnswered is TFG1: there seems to be no call, so this user starts one.
func (g *groupCall) nobodyAnswered() {
	if g.state == s7Released {
		g.enter(s1StartStop)
		return
	}
	stop(g.tfg3)
	c, now := g.c, g.seconds()
	g.stored = wire.Call{
		Kind: wire.Announcement, ID: c.newCallID(), Type: groupTypeCodes[c.callType],
		Refresh: uint16(min(g.tfg2.value.Milliseconds(), math.MaxUint16)), Started: now, Changed: now,
		Group: c.config.URI, SDP: c.offNetworkSDP(), Originator: c.user.URI, Changer: c.user.URI, Confirm: c.config.Confirm,
	}
	g.announce()
	g.types.adopt()
	if c.callType != Normal {
		g.types.echo.recount()
	}
	g.enter(s3InCall)
	c.callUp(true)
	g.run(true)
}

func (g *groupCall) join(confirm bool) {
	stop(g.tfg1, g.tfg3, g.tfg4, g.tfg5)
	c := g.c
	if confirm {
		c.send(&wire.Call{Kind: wire.GroupAccept, ID: g.stored.ID, Type: g.stored.Type, Group: c.config.URI, Sender: c.user.URI})
	}
	wanted, declared := c.callType, c.declared
	g.types.adopt()
	if wanted > c.callType {
		g.types.change(wanted)
		c.declared = declared
	}
	g.enter(s3InCall)
	c.callUp(false)
	g.run(false)
}

// run starts floor control and the timers of a call in progress.
func (g *groupCall) run(originator bool) {
	g.owesResponse = false
	g.tfg6.startFor(g.tfg6.value - g.age())
	g.awaitRefresh()
	g.floor.start(originator)
}

func (g *groupCall) ignore(cause Cause) {
	stop(g.tfg2, g.tfg4, g.tfg6)
	g.tfg5.start()
	g.types.clear()
	g.enter(s6Ignoring)
	g.c.callDown(cause)
}

func (g *groupCall) probe() {
	g.c.send(&wire.Call{Kind: wire.Probe, Group: g.c.config.URI})
	g.tfg3.start()
}

func (g *groupCall) announce() {
	m := g.stored
	m.ProbeResponse, g.owesResponse = g.owesResponse, false
	g.c.send(&m)
	g.awaitRefresh()
}

func (g *groupCall) awaitRefresh() {
	g.tfg2.startFor(time.Duration(float64(g.tfg2.value) * (2 + 2*g.host.Random()) / 3))
}

func (g *groupCall) seconds() uint64 { return uint64(g.host.Now() / time.Second) }

func (g *groupCall) since(seconds uint64) time.Duration {
	return g.host.Now() - time.Duration(min(seconds, g.seconds()))*time.Second
}

func (g *groupCall) age() time.Duration { return g.since(g.stored.Started) }
