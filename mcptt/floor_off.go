package mcptt

import "ptt-tui/mcptt/internal/wire"

const (
	oSilence        state = "O: silence"
	oNoPermission   state = "O: has no permission"
	oPermission     state = "O: has permission"
	oPendingRequest state = "O: pending request"
	oPendingGranted state = "O: pending granted"
	oQueued         state = "O: queued"
)

// offFloor is the off-network floor participant (TS 24.380 7.2.3). There is no server: whoever talks arbitrates.
type offFloor struct {
	machine
	c    *Client
	open bool // a call is up; Start-stop alone does not say, since T230 also leads there

	arbitrator uint32
	candidate  uint32 // granted the floor, but not yet heard
	queue      queue
	grantee    claim
	grant      *wire.Floor // a grant from the queue that the user has yet to take

	t201, t204, t205             *repeater
	t203, t206, t207, t230, t233 *timer
}

func newOffFloor(c *Client) *offFloor {
	f := &offFloor{machine: c.machine("McpttOffNetworkFloorParticipant", startStop), c: c}
	f.t201 = c.repeater("T201", "C201", f.sendRequest, f.seize)
	f.t204 = c.repeater("T204", "C204", f.sendPositionRequest, func() { f.leaveQueue(noAnswer) })
	f.t205 = c.repeater("T205", "C205", f.sendGranted, f.grantUnanswered)
	f.t203 = c.timer("T203", f.mediaEnded)
	f.t206 = c.timer("T206", func() {
		c.host.Notify(Notice{Kind: TimeWarning})
		f.t207.start()
	})
	f.t207 = c.timer("T207", func() {
		c.revoked(TalkedTooLong, 0)
		f.release()
	})
	f.t230 = c.timer("T230", func() { f.enter(startStop) })
	f.t233 = c.timer("T233", f.grantNotTaken)
	return f
}

// start is 'Start-stop' (7.2.3.2) when the call comes up.
func (f *offFloor) start(originator bool) {
	f.open = true
	switch {
	case originator:
		f.grantee = f.c.rank()
		f.sendGranted()
		f.talk()
	case f.c.config.Kind == GroupCall:
		f.silence()
	default:
		f.t203.start()
		f.enter(oNoPermission)
	}
}

func (f *offFloor) stop() {
	f.forget()
	f.open = false
	f.enter(startStop)
}

func (f *offFloor) forget() {
	stop(f.t201.timer, f.t204.timer, f.t205.timer, f.t203, f.t206, f.t207, f.t230, f.t233)
	f.arbitrator, f.candidate, f.queue, f.grant = 0, 0, nil, nil
}

func (f *offFloor) ready() bool     { return f.state != oPendingGranted }
func (f *offFloor) waiting() bool   { return f.state == oQueued }
func (f *offFloor) permitted() bool { return f.state == oPermission }

func (f *offFloor) press() {
	stop(f.t230)
	f.t201.begin()
	f.enter(oPendingRequest)
}

func (f *offFloor) take() {
	if f.grant != nil {
		f.accept(f.grant)
	}
}

func (f *offFloor) release() {
	switch f.state {
	case oPermission:
		f.passOn()
	case oPendingRequest:
		f.c.send(f.message(wire.Release))
		f.silence()
	case oQueued:
		f.c.send(f.message(wire.Release))
		f.listen()
	}
}

func (f *offFloor) askPosition() {
	if f.state == oQueued {
		f.t204.begin()
	}
}

func (f *offFloor) voiceOut() {
	if f.state == oPermission && !f.t207.running {
		f.t206.startUnlessRunning()
	}
}

func (f *offFloor) voiceIn(from uint32) bool {
	switch {
	case !f.open, f.state == oPermission:
		return false
	case f.state == startStop, f.state == oSilence:
		f.follow(from)
		f.listen()
	case f.state == oPendingGranted:
		if from != f.grantee.ssrc {
			return false
		}
		f.forget()
		f.follow(from)
		f.listen()
	case !f.trust(from):
		return false
	case f.state == oPendingRequest:
		f.t201.count = 1 // never seize the floor from a talker who can be heard
	}
	f.t203.start()
	return true
}

func (f *offFloor) receive(m *wire.Floor) {
	if !f.open {
		return
	}
	switch f.state {
	case startStop, oSilence:
		f.inSilence(m)
	case oNoPermission:
		f.inNoPermission(m)
	case oPermission:
		f.inPermission(m)
	case oPendingRequest:
		f.inPendingRequest(m)
	case oPendingGranted:
		f.inPendingGranted(m)
	case oQueued:
		f.inQueued(m)
	}
}

// inSilence is 'O: silence' (7.2.3.3).
func (f *offFloor) inSilence(m *wire.Floor) {
	switch {
	case m.Kind == wire.Taken:
		f.follow(m.SSRC)
		f.listen()
	case m.Kind == wire.Granted && !f.forMe(m):
		f.arbitrator = m.SSRC
		f.expect(m.Grantee)
		f.listen()
	case m.Kind == wire.Request && f.c.config.Kind == PrivateCall:
		stop(f.t230)
		f.handOver(claimIn(m))
	}
}

// inNoPermission is 'O: has no permission' (7.2.3.4).
func (f *offFloor) inNoPermission(m *wire.Floor) {
	switch {
	case m.Kind == wire.Granted && !f.forMe(m) && f.trust(m.SSRC):
		f.expect(m.Grantee)
	case m.Kind == wire.Release && (m.SSRC == f.arbitrator || m.SSRC == f.candidate):
		f.silence()
	}
}

// inPermission is 'O: has permission' (7.2.3.5).
func (f *offFloor) inPermission(m *wire.Floor) {
	switch m.Kind {
	case wire.Request:
		f.arbitrate(m)
	case wire.Release:
		f.queue.remove(m.SSRC)
	case wire.PositionRequest:
		f.sendPosition(m)
	}
}

func (f *offFloor) arbitrate(request *wire.Floor) {
	rival := claimIn(request)
	switch {
	case f.c.config.Kind == BroadcastCall:
		f.deny(request, listenOnly)
	case rival.outranks(f.c.claim):
		f.c.revoked(PreEmpted, rival.ssrc)
		f.queue.remove(rival.ssrc)
		f.handOver(rival)
	case request.Indicator&wire.Queueing == 0:
		f.deny(request, floorBusy)
	default:
		rival.callType = Normal // a queue passes from talker to talker with priorities only
		if refusal := f.queue.admit(rival, f.c.config); refusal != "" {
			f.deny(request, refusal)
		} else {
			f.sendPosition(request)
		}
	}
}

// inPendingRequest is 'O: pending request' (7.2.3.6).
func (f *offFloor) inPendingRequest(m *wire.Floor) {
	switch {
	case m.Kind == wire.Request:
		mine, rival := f.c.claim, claimIn(m)
		if rival.outranks(mine) || !mine.outranks(rival) && rival.ssrc > mine.ssrc {
			f.t201.recount() // the rival finishes counting first
		}
	case m.Kind == wire.Taken:
		f.follow(m.SSRC)
		f.t201.recount()
	case m.Kind == wire.Granted && !f.forMe(m):
		f.expect(m.Grantee)
		f.t201.recount()
	case !f.forMe(m) || !f.trust(m.SSRC):
	case m.Kind == wire.Granted:
		f.accept(m)
	case m.Kind == wire.Deny:
		f.denied(m)
	case m.Kind == wire.PositionInfo:
		stop(f.t201.timer)
		f.t203.startUnlessRunning()
		f.enter(oQueued)
		f.notePosition(m)
	}
}

// inPendingGranted is 'O: pending granted' (7.2.3.7).
func (f *offFloor) inPendingGranted(m *wire.Floor) {
	switch {
	case m.Kind == wire.Request && m.SSRC != f.grantee.ssrc:
		f.queue.remove(m.SSRC)
		f.deny(m, floorBusy)
	case m.Kind == wire.Release:
		f.queue.remove(m.SSRC)
	}
}

// inQueued is 'O: queued' (7.2.3.8).
func (f *offFloor) inQueued(m *wire.Floor) {
	switch {
	case m.Kind == wire.Granted && !f.forMe(m):
		f.expect(m.Grantee)
		f.notePosition(m)
	case !f.forMe(m) || !f.trust(m.SSRC):
	case m.Kind == wire.Granted:
		first := f.grant == nil
		f.grant = m
		if first {
			f.t233.start()
			f.c.offered()
		}
	case m.Kind == wire.Deny:
		f.denied(m)
	case m.Kind == wire.PositionInfo:
		stop(f.t204.timer)
		f.notePosition(m)
	}
}

// seize takes a floor that nobody answered for.
func (f *offFloor) seize() {
	f.c.send(f.message(wire.Taken))
	f.talk()
}

func (f *offFloor) accept(grant *wire.Floor) {
	f.talk()
	for _, w := range grant.Queue {
		f.queue = append(f.queue, claim{ssrc: w.SSRC, uri: w.User, priority: w.Priority})
	}
}

func (f *offFloor) talk() {
	f.forget()
	f.enter(oPermission)
	f.c.granted()
}

func (f *offFloor) listen() {
	stop(f.t201.timer, f.t204.timer, f.t230, f.t233)
	f.grant = nil
	f.t203.start()
	f.enter(oNoPermission)
}

func (f *offFloor) silence() {
	f.forget()
	f.t230.start()
	f.enter(oSilence)
	f.host.Notify(Notice{Kind: FloorIdle})
}

func (f *offFloor) denied(m *wire.Floor) {
	f.listen()
	f.c.conclude(Notice{Kind: Denied, Cause: denyCauses.read(m)})
}

func (f *offFloor) leaveQueue(cause Cause) {
	f.silence()
	f.c.conclude(Notice{Kind: Failed, Cause: cause})
}

// passOn gives the floor to the head of the queue, or frees it.
func (f *offFloor) passOn() {
	if len(f.queue) > 0 {
		f.handOver(f.queue.pop())
		return
	}
	f.c.send(f.message(wire.Release))
	f.silence()
}

func (f *offFloor) handOver(to claim) {
	stop(f.t206, f.t207)
	f.grantee = to
	f.t205.begin()
	f.enter(oPendingGranted)
}

func (f *offFloor) grantUnanswered() {
	if len(f.queue) > 0 {
		f.t233.start()
	} else {
		f.silence()
	}
}

func (f *offFloor) grantNotTaken() {
	if f.state == oQueued {
		f.leaveQueue(notTaken)
	} else {
		f.passOn()
	}
}

// mediaEnded is T203: the talker has not been heard for a while.
func (f *offFloor) mediaEnded() {
	switch f.state {
	case oNoPermission:
		f.silence()
	case oPendingRequest:
		f.arbitrator, f.candidate = 0, 0
	case oQueued:
		if f.grant == nil {
			f.forget()
			f.press()
		}
	}
}

// trust reports whether a sender may speak for the floor. A candidate who does becomes the arbitrator.
func (f *offFloor) trust(from uint32) bool {
	if from == f.arbitrator {
		return true
	}
	if from == f.candidate || f.arbitrator == 0 && f.candidate == 0 && f.state != oQueued {
		f.follow(from)
		return true
	}
	return false
}

func (f *offFloor) follow(talker uint32) {
	if talker != f.arbitrator && talker != f.candidate {
		f.host.Notify(Notice{Kind: FloorTaken, Peer: talker})
	}
	f.arbitrator, f.candidate = talker, 0
}

func (f *offFloor) expect(talker uint32) {
	if talker != f.candidate {
		f.host.Notify(Notice{Kind: FloorTaken, Peer: talker})
	}
	f.candidate = talker
	f.t203.start()
}

func (f *offFloor) forMe(m *wire.Floor) bool {
	if m.Kind == wire.PositionInfo {
		return len(m.Queue) > 0 && m.Queue[0].User == f.c.user.URI
	}
	return m.User == f.c.user.URI
}

func (f *offFloor) notePosition(m *wire.Floor) {
	for _, w := range m.Queue {
		if w.User == f.c.user.URI && w.Position != wire.NotQueued {
			f.host.Notify(Notice{Kind: Queued, Position: int(w.Position)})
		}
	}
}
