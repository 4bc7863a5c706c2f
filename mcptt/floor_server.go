package mcptt

import (
	"math"
	"slices"
	"time"

	"ptt-tui/mcptt/internal/wire"
)

const (
	gIdle          state = "G: Floor Idle"
	gTaken         state = "G: Floor Taken"
	gPendingRevoke state = "G: Pending Floor Revoke"
)

// floorServer is the floor control server's general machine (TS 24.380 6.3.4).
type floorServer struct {
	machine
	s    *Server
	dual *dualFloor

	talker   *leg
	claim    claim // the talker's
	queue    queue
	sequence uint16

	t7, t20        *repeater
	t1, t2, t3, t4 *timer
}

func newFloorServer(s *Server) *floorServer {
	g := &floorServer{machine: machine{host: s.host, name: "McpttOnNetworkFloorArbitrator", state: startStop}, s: s}
	g.dual = newDualFloor(g)
	g.t1, g.t3 = s.timer("T1", g.burstEnded), s.timer("T3", g.burstEnded)
	g.t2 = s.timer("T2", func() {
		g.talker.towards.t9.start()
		g.revoke(TalkedTooLong)
	})
	g.t4 = s.timer("T4", func() {
		if s.callType == Normal {
			s.end()
		} else {
			g.t4.start() // an emergency or an imminent peril stays until it is cleared
		}
	})
	g.t7 = s.repeater("T7", "C7", g.sendIdle, nothing)
	g.t20 = s.repeater("T20", "C20", g.sendGranted, nothing)
	return g
}

// start is 'Start-stop' (6.3.4.2) when the call is set up by caller's offer.
func (g *floorServer) start(caller *leg, offer *wire.Media) {
	for _, l := range g.s.legs {
		if l.joined {
			l.towards.start()
		}
	}
	if offer.Implicit {
		g.request(caller, offer.Priority)
	}
	if g.talker == nil && len(g.queue) == 0 && !g.t4.running {
		g.idle()
	}
}

func (g *floorServer) stop() {
	stop(g.t1, g.t2, g.t3, g.t4, g.t7.timer, g.t20.timer)
	g.dual.stop()
	g.talker, g.queue = nil, nil
	if g.state != startStop {
		g.enter(releasing)
		g.enter(startStop)
	}
}

func (g *floorServer) claimOf(l *leg, priority uint8) claim {
	c := claim{ssrc: l.user.SSRC, urgency: g.s.urgency(l), authority: l.user.Authority, priority: min(priority, g.s.ceiling(l))}
	if c.urgency == Emergency { // the request may have left before the user declared it
		c.priority = g.s.ceiling(l)
	}
	return c
}

// request grants, queues or denies a Floor Request, or pre-empts for it.
func (g *floorServer) request(l *leg, priority uint8) {
	config, c := g.s.config, g.claimOf(l, priority)
	switch {
	case l == g.talker:
		if g.state == gTaken {
			g.sendGranted()
		}
	case l == g.dual.talker:
		g.dual.sendGranted()
	case l.user.ReceiveOnly, config.Kind == BroadcastCall && l != g.s.caller:
		l.towards.deny(listenOnly)
	case l.towards.t9.running && c.urgency == Normal:
		l.towards.deny(retryAfter)
	case g.talker == nil && g.alone(l):
		l.towards.deny(alone)
	case g.talker == nil:
		if g.queue.position(c.ssrc) == 0 {
			g.queue.insert(c)
		}
		g.serve(len(g.queue) > 1)
	case g.queue.position(c.ssrc) > 0:
		// Departure: even without queueing, or a pre-emptor would give up before T3 ends a lost talker's turn.
		g.sendPosition(l) // the request is a repeat
	case g.preEmpts(c):
		g.preEmpt(l, c)
	case !l.queueing, config.CutIn:
		l.towards.deny(floorBusy)
	default:
		if refusal := g.queue.admit(c, config); refusal != "" {
			l.towards.deny(refusal)
		} else {
			g.tellPositions(g.queue.position(c.ssrc))
		}
	}
}

func (g *floorServer) alone(l *leg) bool {
	for _, other := range g.s.legs {
		if other != l && other.joined {
			return false
		}
	}
	return true
}

// preEmpts reports whether a claim beats everyone who is talking.
//
// Departure: in a cut-in group any request does, except against a user in trouble.
func (g *floorServer) preEmpts(c claim) bool {
	if g.s.config.CutIn && g.claim.urgency == Normal {
		return true
	}
	return c.outranks(g.claim) && (g.dual.talker == nil || c.outranks(g.dual.claim))
}

func (g *floorServer) preEmpt(l *leg, c claim) {
	config := g.s.config
	if g.hasSecondFloor() {
		g.dual.grant(l, c)
		return
	}
	// Without queueing only one pre-emptor can wait for the talker to stop.
	if len(g.queue) > 0 && (config.CutIn || !config.Queueing) {
		if (!config.CutIn || g.queue[0].urgency > Normal) && !c.outranks(g.queue[0]) {
			l.towards.deny(floorBusy)
			return
		}
		g.s.bySSRC[g.queue.pop().ssrc].towards.deny(floorBusy)
	}
	g.queue.insert(c)
	if g.state == gTaken {
		g.revoke(PreEmpted)
	}
	g.tellPositions(g.queue.position(c.ssrc))
}

// grant enters 'G: Floor Taken' (6.3.4.4).
func (g *floorServer) grant(c claim, fromQueue bool) {
	stop(g.t4, g.t7.timer)
	g.talker, g.claim = g.s.bySSRC[c.ssrc], c
	g.enter(gTaken)
	g.t1.start()
	if fromQueue {
		g.t20.recount()
	}
	g.sendGranted()
	g.tellAll(g.takenMessage(g.talker), g.talker)
}

// revoke enters 'G: pending Floor Revoke' (6.3.4.5).
func (g *floorServer) revoke(cause Cause) {
	stop(g.t1, g.t2, g.t20.timer)
	g.enter(gPendingRevoke)
	g.talker.towards.revoke(cause)
	if g.s.config.CutIn {
		g.t3.startFor(0)
	} else {
		g.t3.start()
	}
}

// voice handles RTP from a user who has the floor.
func (g *floorServer) voice(l *leg) {
	if l != g.talker {
		g.dual.voice()
		return
	}
	g.t1.start()
	if g.state == gTaken {
		stop(g.t20.timer)
		g.t2.startUnlessRunning()
	}
}

// release handles a user who no longer wants the floor, and reports whether the user had it.
func (g *floorServer) release(l *leg) bool {
	switch l {
	case g.talker:
		g.burstEnded()
	case g.dual.talker:
		g.dual.end()
	default:
		at := g.queue.position(l.user.SSRC)
		if g.queue.remove(l.user.SSRC) {
			g.tellPositions(at)
			if g.talker == nil {
				g.serve(true)
			}
		}
		return false
	}
	return true
}

// revokeIfAlone stops a talker whose last listener has gone.
func (g *floorServer) revokeIfAlone() {
	if g.state == gTaken && g.s.config.Kind == GroupCall && g.alone(g.talker) {
		g.revoke(alone)
	}
}

func (g *floorServer) burstEnded() {
	stop(g.t1, g.t2, g.t3, g.t20.timer)
	g.talker = nil
	if g.dual.talker != nil {
		g.dual.promote()
		return
	}
	g.idle()
	if g.s.config.Kind == BroadcastCall {
		g.s.end()
	}
}

// idle enters 'G: Floor Idle' (6.3.4.3).
func (g *floorServer) idle() {
	stop(g.t4)
	g.enter(gIdle)
	g.serve(true)
}

// serve gives a free floor to the head of the queue, if the gate lets it.
func (g *floorServer) serve(waited bool) {
	for len(g.queue) > 0 {
		wait, refusal := false, Cause("")
		if gate := g.s.config.Gate; gate != nil {
			wait, refusal = gate(g.queue[0].ssrc)
		}
		switch {
		case refusal != "":
			g.s.bySSRC[g.queue.pop().ssrc].towards.deny(refusal)
			continue
		case wait:
			stop(g.t4, g.t7.timer) // Floor Idle would send the queued away
			g.enter(gIdle)
			for _, l := range g.s.legs {
				switch u := l.towards; {
				case g.queue.position(l.user.SSRC) > 0:
					stop(u.t8)
					u.start()
					g.sendPosition(l)
				case u.state != startStop && u.state != uIdle:
					u.tellFloor()
				}
			}
		default:
			g.grant(g.queue.pop(), waited)
			g.tellPositions(1)
		}
		return
	}
	g.enter(gIdle)
	if !g.t4.running {
		g.t7.begin()
		g.t4.start()
	}
}

// rerank gives a new rank to each claim that is stale, and lets the head of the queue pre-empt if it now can.
func (g *floorServer) rerank(stale func(claim) bool) {
	fresh := func(c claim) claim {
		l := g.s.bySSRC[c.ssrc]
		return g.claimOf(l, g.s.ceiling(l))
	}
	changed := false
	if g.talker != nil && stale(g.claim) {
		g.claim, changed = fresh(g.claim), true
	}
	if g.dual.talker != nil && stale(g.dual.claim) {
		g.dual.claim, changed = fresh(g.dual.claim), true
	}
	for _, c := range slices.Clone(g.queue) {
		if stale(c) && g.queue.update(fresh(c)) {
			changed = true
		}
	}
	switch {
	case !changed || len(g.queue) == 0:
	case g.talker == nil:
		g.serve(true)
	case g.state == gTaken && g.preEmpts(g.queue[0]):
		g.preEmptFromQueue()
	default:
		g.tellPositions(1)
	}
}

func (g *floorServer) preEmptFromQueue() {
	if g.hasSecondFloor() {
		g.dual.grantHead()
	} else {
		g.revoke(PreEmpted)
	}
	g.tellPositions(1)
}

func (g *floorServer) hasSecondFloor() bool {
	return g.s.config.DualFloor && !g.s.config.CutIn && g.state == gTaken && g.dual.talker == nil
}

func (g *floorServer) message(kind wire.FloorKind) *wire.Floor {
	return &wire.Floor{Kind: kind, Indicator: g.s.config.indicator(g.s.callType)}
}

func (g *floorServer) grantedMessage(c claim, limit *timer) *wire.Floor {
	m := g.message(wire.Granted)
	m.Priority, m.WantAck = c.priority, g.s.config.Acknowledge
	m.Duration = uint16(min((limit.left()+time.Second-1)/time.Second, math.MaxUint16))
	return m
}

func (g *floorServer) takenMessage(talker *leg) *wire.Floor {
	m := g.message(wire.Taken)
	g.sequence++
	m.Talker, m.MayRequest, m.Sequence = talker.user.URI, g.s.config.Kind != BroadcastCall, g.sequence
	return m
}

func (g *floorServer) idleMessage() *wire.Floor {
	m := g.message(wire.Idle)
	g.sequence++
	m.Sequence = g.sequence
	return m
}

func (g *floorServer) sendGranted() { g.talker.towards.pass(g.grantedMessage(g.claim, g.t2)) }

func (g *floorServer) sendIdle() { g.tellAll(g.idleMessage(), nil) }

func (g *floorServer) tellAll(m *wire.Floor, except *leg) {
	for _, l := range g.s.legs {
		if l != except {
			l.towards.pass(m)
		}
	}
}

// tellPositions tells everyone from a position onwards where they now stand.
func (g *floorServer) tellPositions(from int) {
	for _, c := range g.queue[from-1:] {
		if l := g.s.bySSRC[c.ssrc]; g.s.config.Queueing && !g.s.config.CutIn && l.queueing {
			g.sendPosition(l)
		}
	}
}

func (g *floorServer) sendPosition(l *leg) {
	m := g.message(wire.PositionInfo)
	m.Queue = []wire.Waiting{g.queue.place(l.user.SSRC)}
	l.towards.send(m)
}
