package mcptt

import "ptt-tui/mcptt/internal/wire"

// What the off-network floor participant does with each message, state by state.

func (f *offFloor) receive(m *wire.Floor) {
	if !f.open {
		return
	}
	if m.Kind == wire.Taken && f.overruled(m) && f.state != oPendingRequest {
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
		f.handOver(f.claimIn(m))
	}
}

// inNoPermission is 'O: has no permission' (7.2.3.4).
func (f *offFloor) inNoPermission(m *wire.Floor) {
	switch {
	case m.Kind == wire.Granted && !f.forMe(m) && f.trust(m.SSRC):
		f.expect(m.Grantee)
	// Departure: whoever takes the floor found nobody holding it, so a talker still awaited here is gone.
	case m.Kind == wire.Taken && f.candidate != 0:
		f.follow(m.SSRC)
		f.t203.start()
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
	rival := f.claimIn(request)
	switch {
	case f.c.config.Kind == BroadcastCall:
		f.deny(request, listenOnly)
	case rival.outranks(f.c.claim):
		f.yield(rival)
	case request.Indicator&wire.Queueing == 0:
		f.deny(request, floorBusy)
	default:
		if refusal := f.queue.admit(rival, f.c.config); refusal != "" {
			f.deny(request, refusal)
		} else {
			f.sendPosition(request)
		}
	}
}

func (f *offFloor) yield(rival claim) {
	f.c.revoked(PreEmpted, rival.ssrc)
	f.queue.remove(rival.ssrc)
	f.handOver(rival)
}

// inPendingRequest is 'O: pending request' (7.2.3.6).
func (f *offFloor) inPendingRequest(m *wire.Floor) {
	switch {
	case m.Kind == wire.Request:
		mine, rival := f.c.claim, f.claimIn(m)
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
		// Departure: a request that would pre-empt the grantee is left for the grantee to hear.
		if !f.claimIn(m).outranks(f.grantee) {
			f.deny(m, floorBusy)
		}
	// Departure: a grantee who lets go before any of its voice is heard has had its turn. Left waiting for that
	// voice, this radio would deny everyone, and then grant the floor a second time from its old queue.
	case m.Kind == wire.Granted && m.SSRC == f.grantee.ssrc && !f.forMe(m):
		f.forget()
		f.arbitrator = m.SSRC
		f.expect(m.Grantee)
		f.listen()
	case m.Kind == wire.Release && m.SSRC == f.grantee.ssrc:
		stop(f.t233)
		f.passOn()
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
		if f.c.claim.urgency > Normal { // a queue passes from talker to talker with priorities only
			f.askAgain()
		}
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
