package mcptt

import (
	"time"

	"ptt-tui/mcptt/internal/wire"
)

const (
	uNoPermission   state = "U: has no permission"
	uPendingRequest state = "U: pending Request"
	uPermission     state = "U: has permission"
	uPendingRelease state = "U: pending Release"
	uQueued         state = "U: queued"
	releasing       state = "Releasing"
)

// earlyLimit bounds the floor messages kept while the 200 OK is awaited.
const earlyLimit = 8

// onFloor is the on-network floor participant (TS 24.380 6.2.4).
type onFloor struct {
	machine
	c      *Client
	early  []*wire.Floor
	grant  *wire.Floor // a grant from the queue that the user has yet to take
	talker uint32      // as last shown to the user
	// Until staleUntil the server's messages may answer a request that the user has since withdrawn.
	staleUntil time.Duration
	releasedAt time.Duration
	hadFloor   bool // when it was last released

	t100, t101, t104    *repeater
	t103, t132, warning *timer
}

func newOnFloor(c *Client) *onFloor {
	f := &onFloor{machine: c.machine("McpttOnNetworkFloorParticipant", startStop), c: c}
	f.t100 = c.repeater("T100", "C100", f.sendRelease, f.listen)
	f.t101 = c.repeater("T101", "C101", f.sendRequest, func() { f.refused(Failed, NoAnswer) })
	f.t104 = c.repeater("T104", "C104", func() {
		c.send(&wire.Floor{Kind: wire.PositionRequest, SSRC: c.user.SSRC})
	}, func() {
		f.release()
		c.conclude(Notice{Kind: Failed, Cause: NoAnswer})
	})
	f.t103 = c.timer("T103", func() { f.show(0) })
	f.t132 = c.timer("T132", func() {
		f.sendRelease()
		f.refused(Failed, notTaken)
	})
	// The standard leaves the warning to the client. Ours comes as early as it does off-network.
	f.warning = c.timer("T207", func() { c.host.Notify(Notice{Kind: TimeWarning}) })
	return f
}

// start is 'Start-stop' (6.2.4.2) when the call comes up with the server's answer.
func (f *onFloor) start(answer wire.Media) {
	if answer.Implicit || answer.Granted {
		f.t101.recount()
		f.enter(uPendingRequest)
		f.c.submitted, f.c.claim = f.c.asking, f.c.rank()
		if answer.Granted {
			f.talk(0)
		} else if !f.c.asking {
			f.release()
		}
	} else {
		f.enter(uNoPermission)
	}
	early := f.early
	f.early = nil
	for _, m := range early {
		f.receive(m)
	}
}

func (f *onFloor) stop() {
	f.stopAsking()
	stop(f.t103)
	f.early, f.talker = nil, 0
	if f.state != startStop {
		f.enter(releasing)
		f.enter(startStop)
	}
}

func (f *onFloor) stopAsking() {
	stop(f.t100.timer, f.t101.timer, f.t104.timer, f.t132, f.warning)
	f.grant = nil
}

func (f *onFloor) ready() bool     { return f.state == uNoPermission }
func (f *onFloor) waiting() bool   { return f.state == uQueued }
func (f *onFloor) permitted() bool { return f.state == uPermission }
func (f *onFloor) voiceOut()       {}

// rerank has nothing to do: call control tells the server, which reorders its own queue.
func (f *onFloor) rerank() {}

func (f *onFloor) press() {
	stop(f.t100.timer)
	f.t101.begin()
	f.enter(uPendingRequest)
}

func (f *onFloor) take() {
	if f.grant != nil {
		f.talk(f.grant.Duration)
	}
}

func (f *onFloor) release() {
	if f.state == uPendingRequest {
		f.staleUntil = f.host.Now() + f.t101.value
	}
	if f.state == uPermission || f.state == uPendingRequest || f.state == uQueued {
		f.stopAsking()
		f.releasedAt, f.hadFloor = f.host.Now(), f.state == uPermission
		f.t100.begin()
		f.enter(uPendingRelease)
	}
}

func (f *onFloor) askPosition() {
	if f.state == uQueued {
		f.t104.begin()
	}
}

func (f *onFloor) voiceIn(uint32) bool {
	switch f.state {
	case startStop:
		return false
	case uPendingRelease:
		switch {
		case f.c.config.DualFloor: // where another's voice does not show that our release has arrived
		case f.hadFloor:
			f.listen()
		default:
			// Departure: nor does it for a place in the queue. The button is free, but T100 runs on until the answer.
			f.enter(uNoPermission)
		}
	}
	f.t103.start()
	return true
}

func (f *onFloor) receive(m *wire.Floor) {
	if f.state == startStop {
		if f.c.call.status() == settingUp && len(f.early) < earlyLimit {
			f.early = append(f.early, m)
		}
		return
	}
	if m.WantAck {
		f.c.send(&wire.Floor{Kind: wire.Ack, SSRC: f.c.user.SSRC, Source: wire.FromParticipant, Acked: m.Kind})
	}
	switch m.Kind {
	case wire.Taken:
		f.t103.start()
		f.show(f.c.config.ssrcOf(m.Talker))
	case wire.Idle:
		stop(f.t103)
		f.show(0)
	}
	switch f.state {
	case uNoPermission:
		f.inNoPermission(m)
	case uPendingRequest:
		f.inPendingRequest(m)
	case uPermission:
		f.inPermission(m)
	case uPendingRelease:
		f.inPendingRelease(m)
	case uQueued:
		f.inQueued(m)
	}
}

// inNoPermission is 'U: has no permission' (6.2.4.3).
func (f *onFloor) inNoPermission(m *wire.Floor) {
	if m.Kind == wire.Idle || m.Kind == wire.Taken {
		stop(f.t100.timer)
	}
	// Departure: a grant that nobody waits for is handed back, or it would block the floor until T1.
	// So is a place in the queue whose Floor Release was lost, or it could yet pre-empt someone. A position that
	// comes soon after the release has only crossed with it.
	placed := m.Kind == wire.PositionInfo && len(m.Queue) > 0 && m.Queue[0].Position != wire.NotQueued
	if m.Kind == wire.Granted || placed && f.host.Now() >= f.releasedAt+f.t100.value {
		f.t100.begin()
		f.enter(uPendingRelease)
	}
}

// inPendingRequest is 'U: pending Request' (6.2.4.4).
func (f *onFloor) inPendingRequest(m *wire.Floor) {
	switch m.Kind {
	case wire.Granted:
		f.talk(m.Duration)
	case wire.Deny:
		f.refused(Denied, denyCauses.read(m))
	case wire.Taken:
		// A request that may pre-empt outlives someone else's grant. Departure: so does one that may be
		// queued, since the server will hold a place for it.
		// Floor Taken carries no rank, so the talker's comes from the group's configuration.
		config := f.c.config
		if !config.Queueing && !config.CutIn && !f.c.claim.outranks(config.standing(f.talker)) {
			f.refused(Denied, floorBusy)
		}
	case wire.PositionInfo:
		stop(f.t101.timer)
		f.enter(uQueued)
		f.notePosition(m)
	}
}

// inPermission is 'U: has permission' (6.2.4.5).
func (f *onFloor) inPermission(m *wire.Floor) {
	switch {
	case m.Kind == wire.Revoke:
		f.c.revoked(revokeCauses.read(m), 0)
		f.release()
	case m.Kind == wire.Taken && m.Indicator&wire.DualFloor == 0 && f.host.Now() >= f.staleUntil:
		// Departure: the Floor Revoke was lost and the floor has moved on, so talking is pointless.
		f.c.revoked(PreEmpted, f.talker)
		f.release()
	}
}

// inPendingRelease is 'U: pending Release' (6.2.4.6).
func (f *onFloor) inPendingRelease(m *wire.Floor) {
	if m.Kind == wire.Idle || m.Kind == wire.Taken {
		f.listen()
	}
}

// inQueued is 'U: queued' (6.2.4.9).
func (f *onFloor) inQueued(m *wire.Floor) {
	switch {
	case m.Kind == wire.Granted && f.grant == nil:
		stop(f.t104.timer)
		f.grant = m
		f.t132.start()
		f.c.offered()
	case m.Kind == wire.Deny:
		f.refused(Denied, denyCauses.read(m))
	case m.Kind == wire.Idle && m.Indicator&wire.DualFloor == 0, m.Kind == wire.Revoke:
		f.refused(Failed, placeLost)
	case m.Kind == wire.Taken && f.grant == nil && m.Indicator&wire.DualFloor == 0:
		// Departure: a new position should follow. If none does, this user's own turn may have come and been missed.
		f.t104.recount()
	case m.Kind == wire.PositionInfo:
		stop(f.t104.timer)
		f.notePosition(m)
	}
}

func (f *onFloor) talk(seconds uint16) {
	f.stopAsking()
	stop(f.t103)
	f.talker = 0
	if ahead := time.Duration(seconds)*time.Second - f.warning.value; ahead > 0 {
		f.warning.startFor(ahead)
	}
	f.enter(uPermission)
	f.c.granted()
}

func (f *onFloor) listen() {
	f.stopAsking()
	f.enter(uNoPermission)
}

func (f *onFloor) refused(kind NoticeKind, cause Cause) {
	f.listen()
	f.c.conclude(Notice{Kind: kind, Cause: cause})
}

func (f *onFloor) notePosition(m *wire.Floor) {
	switch {
	case len(m.Queue) == 0:
	case m.Queue[0].Position == wire.NotQueued:
		f.refused(Failed, placeLost)
	default:
		f.host.Notify(Notice{Kind: Queued, Position: int(m.Queue[0].Position)})
	}
}

// show tells the user who has the floor, when that changes.
func (f *onFloor) show(talker uint32) {
	switch talker {
	case f.talker:
	case 0:
		f.host.Notify(Notice{Kind: FloorIdle})
	default:
		f.host.Notify(Notice{Kind: FloorTaken, Peer: talker})
	}
	f.talker = talker
}

func (f *onFloor) sendRequest() {
	m := f.c.floorMessage(wire.Request)
	m.Priority = f.c.claim.priority
	f.c.send(m)
}

func (f *onFloor) sendRelease() {
	m := f.c.floorMessage(wire.Release)
	m.WantAck = f.c.config.Acknowledge
	f.c.send(m)
}
