package mcptt

import "ptt-tui/mcptt/internal/wire"

const (
	uIdle          state = "U: not permitted and Floor Idle"
	uTaken         state = "U: not permitted and Floor Taken"
	uPermitted     state = "U: permitted"
	uPendingRevoke state = "U: pending Floor Revoke"
	uSendsMedia    state = "U: not permitted but sends media"
)

// revokeLimit is how often Floor Revoke goes to a user who sends without permission. The standard leaves it open.
const revokeLimit = 5

// towards is the floor control server's machine towards one participant (TS 24.380 6.3.5).
type towards struct {
	machine
	g   *floorServer
	leg *leg

	cause   Cause
	revokes int
	t8, t9  *timer
}

func newTowards(s *Server, l *leg) *towards {
	u := &towards{g: s.floor, leg: l}
	u.machine = machine{host: s.host, name: "McpttOnNetworkFloorTowardsParticipant", peer: l.user.SSRC, state: startStop}
	u.t8 = s.timer("T8", func() {
		if u.state == uSendsMedia && u.revokes >= revokeLimit {
			u.tellFloor()
		} else {
			u.sendRevoke()
		}
	})
	u.t9 = s.timer("T9", nothing)
	return u
}

func (u *towards) start() {
	if u.g.talker == nil {
		u.enter(uIdle)
	} else {
		u.enter(uTaken)
	}
}

func (u *towards) stop() {
	stop(u.t8, u.t9)
	if u.state != startStop {
		u.enter(releasing)
		u.enter(startStop)
	}
}

func (u *towards) receive(m *wire.Floor) {
	if u.state == startStop {
		return
	}
	if m.WantAck {
		u.send(&wire.Floor{Kind: wire.Ack, Source: wire.FromServer, Acked: m.Kind})
	}
	switch m.Kind {
	case wire.Request:
		// Departure: a user who asks has stopped sending, even if its Floor Release was lost.
		if u.state == uSendsMedia {
			stop(u.t8)
			u.start()
		}
		u.g.request(u.leg, m.Priority)
	case wire.Release:
		if !u.g.release(u.leg) {
			u.tellFloor()
		}
	case wire.PositionRequest:
		u.g.sendPosition(u.leg)
	}
}

// voice reports whether the user's RTP may be forwarded.
func (u *towards) voice() bool {
	switch u.state {
	case uPermitted, uPendingRevoke:
		u.g.voice(u.leg)
		return true
	case uIdle, uTaken:
		u.enter(uSendsMedia)
		u.cause, u.revokes = noPermission, 0
		u.sendRevoke()
	}
	return false
}

// pass forwards the general machine's Floor Granted, Floor Taken or Floor Idle.
func (u *towards) pass(m *wire.Floor) {
	if u.state == startStop {
		return
	}
	u.send(m)
	switch {
	case m.Kind == wire.Granted:
		stop(u.t8)
		u.enter(uPermitted)
	case u.state == uSendsMedia, u.leg == u.g.talker, u.leg == u.g.dual.talker:
	default:
		stop(u.t8)
		u.start()
	}
}

// tellFloor sends Floor Idle or Floor Taken to match the floor.
func (u *towards) tellFloor() {
	stop(u.t8)
	u.start()
	if u.g.talker == nil {
		u.send(u.g.idleMessage())
	} else {
		u.send(u.g.takenMessage(u.g.talker))
	}
}

func (u *towards) revoke(cause Cause) {
	u.enter(uPendingRevoke)
	u.cause = cause
	u.sendRevoke()
}

func (u *towards) sendRevoke() {
	m := u.g.message(wire.Revoke)
	revokeCauses.write(m, u.cause)
	u.revokes++
	u.send(m)
	u.t8.start()
}

func (u *towards) deny(cause Cause) {
	m := u.g.message(wire.Deny)
	denyCauses.write(m, cause)
	u.send(m)
}

func (u *towards) send(m *wire.Floor) { u.host.Send(u.peer, m) }
