package mcptt

import (
	"time"

	"ptt-tui/mcptt/internal/wire"
)

const (
	oSilence        state = "O: silence"
	oNoPermission   state = "O: has no permission"
	oPermission     state = "O: has permission"
	oPendingRequest state = "O: pending request"
	oPendingGranted state = "O: pending granted"
	oQueued         state = "O: queued"
)

// takenInterval is how often a talker in trouble repeats Floor Taken.
const takenInterval = 500 * time.Millisecond

// offFloor is the off-network floor participant (TS 24.380 7.2.3). There is no server: whoever talks arbitrates.
type offFloor struct {
	machine
	c    *Client
	open bool // a call is up; Start-stop alone does not say, since T230 also leads there

	arbitrator uint32
	urgency    CallType      // the arbitrator's, as its last Floor Taken gave it
	heardAt    time.Duration // when the arbitrator or the candidate was last heard of
	candidate  uint32        // granted the floor, but not yet heard
	queue      queue
	grantee    claim
	grant      *wire.Floor // a grant from the queue that the user has yet to take

	t201, t204, t205             *repeater
	t203, t206, t207, t230, t233 *timer
	takenRepeat                  *timer
}

func newOffFloor(c *Client) *offFloor {
	f := &offFloor{machine: c.machine("McpttOffNetworkFloorParticipant", startStop), c: c}
	f.t201 = c.repeater("T201", "C201", f.sendRequest, f.seize)
	f.t204 = c.repeater("T204", "C204", f.sendPositionRequest, func() { f.leaveQueue(NoAnswer) })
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
	f.takenRepeat = c.timer("", func() {
		f.sendTaken()
		f.repeatTaken()
	})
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
	stop(f.t201.timer, f.t204.timer, f.t205.timer, f.t203, f.t206, f.t207, f.t230, f.t233, f.takenRepeat)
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
	} else if f.state == oQueued && f.c.claim.urgency > Normal {
		f.askAgain()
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

func (f *offFloor) rerank() {
	switch f.state {
	case oPendingRequest:
		f.press()
	case oQueued:
		f.askAgain()
	case oPermission:
		f.repeatTaken()
		if len(f.queue) > 0 && f.queue[0].outranks(f.c.claim) {
			f.yield(f.queue[0])
		}
	}
}

// askAgain has the arbitrator judge a queued request anew. A kept place waits for the button, since the
// answer may be the floor itself.
func (f *offFloor) askAgain() {
	if f.grant == nil && f.c.button { // or its turn has come anyway
		stop(f.t204.timer)
		f.press()
	}
}

// repeatTaken keeps a talker in trouble saying so.
//
// Departure: RTP carries no rank, so a radio that missed the first word, or that follows a hidden talker,
// would never turn to the emergency.
func (f *offFloor) repeatTaken() {
	if f.c.talking && f.c.claim.urgency > Normal {
		f.takenRepeat.startFor(takenInterval)
	} else {
		stop(f.takenRepeat)
	}
}

// overruled handles Floor Taken from a user in trouble, and reports whether that user now has the floor.
func (f *offFloor) overruled(taken *wire.Floor) bool {
	urgency := urgencyIn(taken.Indicator)
	switch {
	case urgency == Normal:
		return false
	case f.state == oPermission || f.state == oPendingGranted:
		if f.state == oPermission && urgency <= f.c.claim.urgency {
			return false
		}
		f.giveWay(taken.SSRC)
	case taken.SSRC == f.arbitrator:
	case f.arbitrator != 0 && urgency <= f.urgency:
		return false
	case f.state == oQueued:
		expected := taken.SSRC == f.candidate
		f.follow(taken.SSRC)
		if !expected { // and so has not been handed the queue
			f.askAgain()
		}
	case f.state == oPendingRequest:
		f.follow(taken.SSRC)
	default:
		f.follow(taken.SSRC)
		f.listen()
	}
	f.urgency = urgency
	return true
}

func (f *offFloor) giveWay(to uint32) {
	f.c.revoked(PreEmpted, to)
	f.forget()
	f.follow(to)
	f.listen()
}

func (f *offFloor) voiceOut() {
	if f.state == oPermission && !f.t207.running {
		f.t206.startUnlessRunning()
	}
}

func (f *offFloor) voiceIn(from uint32) bool {
	switch {
	case !f.open:
		return false
	case f.state == oPermission:
		// Departure: of two who have both come to talk, the lower in rank gives way on hearing the other.
		if !f.c.config.standing(from).outranks(f.c.claim) {
			return false
		}
		f.giveWay(from)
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
	case !f.trust(from) && !f.supplants(from):
		return false
	case f.state == oPendingRequest:
		f.t201.count = 1 // never seize the floor from a talker who can be heard
	}
	f.heardAt = f.host.Now()
	f.t203.start()
	return true
}

// supplants turns to a new talker once the old one has been silent for as long as it takes to seize the floor.
//
// Departure: the standard keeps to a vanished talker until T203, and so loses the next one's first four seconds.
func (f *offFloor) supplants(talker uint32) bool {
	if f.host.Now()-f.heardAt < time.Duration(f.t201.limit)*f.t201.value {
		return false
	}
	f.follow(talker)
	if f.state == oQueued {
		f.askAgain()
	}
	return true
}

// seize takes a floor that nobody answered for.
func (f *offFloor) seize() {
	f.sendTaken()
	f.talk()
}

func (f *offFloor) accept(grant *wire.Floor) {
	f.talk()
	for _, w := range grant.Queue {
		f.queue = append(f.queue, claim{ssrc: w.SSRC, uri: w.User, authority: f.c.config.standing(w.SSRC).authority, priority: w.Priority})
	}
}

func (f *offFloor) talk() {
	f.forget()
	f.enter(oPermission)
	f.c.granted()
	f.repeatTaken()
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
	stop(f.t206, f.t207, f.takenRepeat)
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
		switch {
		case f.grant != nil:
		case f.c.button:
			f.forget()
			f.press()
		default:
			f.leaveQueue(placeLost)
		}
	}
}

// trust reports whether a sender may speak for the floor. A candidate who does becomes the arbitrator.
func (f *offFloor) trust(from uint32) bool {
	if from == f.arbitrator && from != f.candidate { // a call's originator grants the floor to itself, and is both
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
	if talker != f.arbitrator {
		f.urgency = Normal
	}
	f.arbitrator, f.candidate, f.heardAt = talker, 0, f.host.Now()
}

func (f *offFloor) expect(talker uint32) {
	if talker != f.candidate {
		f.host.Notify(Notice{Kind: FloorTaken, Peer: talker})
	}
	f.candidate, f.heardAt = talker, f.host.Now()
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
