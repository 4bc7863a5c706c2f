package mcptt

import "ptt-tui/mcptt/internal/wire"

// claimIn reads a Floor Request. Authority is not on the wire: it comes from the group's configuration.
func (f *offFloor) claimIn(request *wire.Floor) claim {
	return claim{
		ssrc: request.SSRC, uri: request.User, urgency: urgencyIn(request.Indicator),
		authority: f.c.config.standing(request.SSRC).authority, priority: request.Priority,
	}
}

func (f *offFloor) message(kind wire.FloorKind) *wire.Floor {
	m := f.c.floorMessage(kind)
	m.User = f.c.user.URI
	own := f.c.rank().urgency
	m.Indicator = f.c.config.indicator(max(own, f.c.callType)) | f.c.config.indicator(own)
	return m
}

func (f *offFloor) sendTaken() { f.c.send(f.message(wire.Taken)) }

func (f *offFloor) sendRequest() {
	m := f.message(wire.Request)
	m.Priority = f.c.claim.priority
	f.c.send(m)
}

func (f *offFloor) sendPositionRequest() {
	f.c.send(&wire.Floor{Kind: wire.PositionRequest, SSRC: f.c.user.SSRC, User: f.c.user.URI})
}

// sendGranted names the grantee and hands it the rest of the queue.
func (f *offFloor) sendGranted() {
	m := f.message(wire.Granted)
	m.Grantee, m.User, m.Priority = f.grantee.ssrc, f.grantee.uri, f.grantee.priority
	for i, c := range f.queue {
		m.Queue = append(m.Queue, wire.Waiting{SSRC: c.ssrc, User: c.uri, Position: uint8(i + 1), Priority: c.priority})
	}
	f.c.send(m)
}

func (f *offFloor) sendPosition(asker *wire.Floor) {
	place := f.queue.place(asker.SSRC)
	place.SSRC, place.User = asker.SSRC, asker.User
	m := f.message(wire.PositionInfo)
	m.Queue = []wire.Waiting{place}
	f.c.send(m)
}

func (f *offFloor) deny(request *wire.Floor, cause Cause) {
	m := f.message(wire.Deny)
	m.User = request.User
	denyCauses.write(m, cause)
	f.c.send(m)
}
