package mcptt

import "ptt-tui/mcptt/internal/wire"

const (
	b1StartStop state = "B1: start-stop"
	b2InCall    state = "B2: in-progress broadcast group call"
	b3Pending   state = "B3: pending user action"
	b4Ignoring  state = "B4: ignoring same call ID"
)

// broadcastCall is off-network broadcast group call control (TS 24.379 10.3).
type broadcastCall struct {
	machine
	c      *Client
	floor  *offFloor
	stored *wire.Call

	tfb1, tfb2, tfb3 *timer
}

func newBroadcastCall(c *Client, floor *offFloor) *broadcastCall {
	b := &broadcastCall{machine: c.machine("McpttCallMachineGrpBroadcast", b1StartStop), c: c, floor: floor}
	b.tfb1 = c.timer("TFB1", func() { b.end(callTooLong) })
	b.tfb2 = c.timer("TFB2", b.announce)
	b.tfb3 = c.timer("TFB3", func() { b.ignore(NoAnswer) })
	return b
}

func (b *broadcastCall) status() callStatus {
	switch b.state {
	case b2InCall:
		return inCall
	case b3Pending:
		return ringing
	}
	return noCall
}

func (b *broadcastCall) call() {
	c := b.c
	b.stored = &wire.Call{
		Kind: wire.Broadcast, ID: c.newCallID(), Type: wire.TypeBroadcast,
		Originator: c.user.URI, Group: c.config.URI, SDP: c.offNetworkSDP(),
	}
	b.announce()
	b.join(true)
}

func (b *broadcastCall) leave() {
	switch {
	case b.status() == noCall:
	case b.c.originator:
		b.c.send(&wire.Call{Kind: wire.BroadcastEnd, ID: b.stored.ID, Group: b.stored.Group, Originator: b.stored.Originator})
		b.end(callEnded)
	default:
		b.ignore(leftCall)
	}
}

func (b *broadcastCall) answer(accept bool) {
	switch {
	case b.state != b3Pending:
	case accept:
		b.join(false)
	default:
		b.ignore(rejected)
	}
}

func (b *broadcastCall) changeType(CallType) {}

func (b *broadcastCall) receive(message Message) {
	m, ok := message.(*wire.Call)
	if !ok {
		return
	}
	same := b.state != b1StartStop && m.ID == b.stored.ID
	switch {
	case m.Kind == wire.BroadcastEnd && same:
		b.end(callEnded)
	case m.Kind != wire.Broadcast:
	case same && b.state == b4Ignoring:
		b.tfb1.start()
	case same, b.c.originator:
	default:
		// Departure: a listener who missed the last BROADCAST END would be deaf to new ones until TFB1.
		b.end(callEnded)
		b.invited(m)
	}
}

func (b *broadcastCall) invited(m *wire.Call) {
	b.stored = m
	if !b.c.config.AskUser {
		b.join(false)
		return
	}
	b.tfb3.start()
	b.enter(b3Pending)
	b.host.Notify(Notice{Kind: Ringing, Peer: b.c.config.ssrcOf(m.Originator)})
}

func (b *broadcastCall) announce() {
	b.c.send(b.stored)
	b.tfb2.start()
}

func (b *broadcastCall) join(originator bool) {
	stop(b.tfb3)
	b.tfb1.start()
	b.enter(b2InCall)
	b.c.callUp(originator)
	b.floor.start(originator)
}

func (b *broadcastCall) ignore(cause Cause) {
	stop(b.tfb3)
	b.tfb1.start()
	b.enter(b4Ignoring)
	b.c.callDown(cause)
}

func (b *broadcastCall) end(cause Cause) {
	was := b.status()
	stop(b.tfb1, b.tfb2, b.tfb3)
	b.enter(b1StartStop)
	if was != noCall {
		b.c.callDown(cause)
	}
}
