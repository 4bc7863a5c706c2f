package mcptt

import "ptt-tui/mcptt/internal/wire"

const (
	p0StartStop state = "P0: start-stop"
	p1Ignoring  state = "P1: ignoring same call id"
	p2Calling   state = "P2: waiting for call response"
	p3Releasing state = "P3: waiting for release response"
	p4InCall    state = "P4: part of ongoing call"
	p5Pending   state = "P5: pending"
)

// privateCall is off-network private call control (TS 24.379 11.2.2).
type privateCall struct {
	machine
	c     *Client
	floor *offFloor
	types *privateType
	peer  string

	setup    *wire.Call
	accepted bool // in P5: the callee has answered, and awaits the ACCEPT ACK
	rung     bool // in P2: the user has been told that the callee is being rung

	tfp1, tfp3, tfp4 *repeater
	tfp2, tfp5, tfp7 *timer
}

func newPrivateCall(c *Client, floor *offFloor) *privateCall {
	p := &privateCall{machine: c.machine("McpttCallMachinePrivate", p0StartStop), c: c, floor: floor}
	for _, u := range c.config.Users {
		if u.SSRC != c.user.SSRC {
			p.peer = u.URI
		}
	}
	p.types = newPrivateType(p)
	p.tfp1 = c.repeater("TFP1", "CFP1", func() { c.send(p.setup) }, func() {
		if c.options.ManualAnswer {
			p.tfp2.start()
		} else {
			p.end(NoAnswer)
		}
	})
	p.tfp3 = c.repeater("TFP3", "CFP3", func() { p.send(wire.CallRelease) }, p.rest)
	p.tfp4 = c.repeater("TFP4", "CFP4", func() { p.send(wire.Accept) }, func() {
		p.release(NoAnswer) // Departure: the caller may think the call is up, and must be told
	})
	p.tfp2 = c.timer("TFP2", func() {
		if p.state == p5Pending {
			p.reject(p.setup, wire.ReasonFailed)
		}
		p.end(NoAnswer)
	})
	p.tfp5 = c.timer("TFP5", func() { p.end(callTooLong) })
	p.tfp7 = c.timer("TFP7", func() { p.enter(p0StartStop) })
	return p
}

func (p *privateCall) status() callStatus {
	switch {
	case p.state == p4InCall:
		return inCall
	case p.state == p5Pending && !p.accepted:
		return ringing
	case p.state == p5Pending, p.state == p2Calling:
		return settingUp
	}
	return noCall
}

func (p *privateCall) call() {
	p.stopTimers()
	p.setup, p.rung = p.newSetup(p.c.newCallID(), p.c.callType), false
	if p.c.options.ManualAnswer {
		p.setup.Mode = 1
	}
	p.tfp1.begin()
	p.enter(p2Calling)
}

func (p *privateCall) newSetup(id uint16, t CallType) *wire.Call {
	m := &wire.Call{Kind: wire.Setup, ID: id, Type: wire.TypePrivate, Originator: p.c.user.URI, Callee: p.peer, SDP: p.c.offNetworkSDP()}
	if t == Emergency {
		m.Type = wire.TypeEmergencyPrivate
	}
	return m
}

func (p *privateCall) leave() {
	switch p.status() {
	case ringing:
		p.answer(false)
	case settingUp, inCall:
		p.release(leftCall)
	}
}

func (p *privateCall) release(cause Cause) {
	p.stopTimers()
	p.types.clear()
	p.tfp3.begin()
	p.enter(p3Releasing)
	p.c.callDown(cause)
}

func (p *privateCall) answer(accept bool) {
	switch {
	case p.status() != ringing:
	case accept:
		stop(p.tfp2)
		p.accepted = true
		p.tfp4.begin()
	default:
		p.reject(p.setup, wire.ReasonRejected)
		p.end(rejected)
	}
}

func (p *privateCall) changeType(t CallType) {
	if p.state == p4InCall {
		p.types.change(t)
		return
	}
	p.c.setType(t)
	if t == Emergency && p.status() == noCall {
		p.call()
	}
}

func (p *privateCall) receive(message Message) {
	m, ok := message.(*wire.Call)
	switch {
	case !ok:
	case p.state == p0StartStop || m.ID != p.setup.ID:
		if m.Kind == wire.Setup {
			p.invited(m)
		}
	case m.Kind == wire.CallRelease:
		p.send(wire.ReleaseAck)
		if p.status() != noCall {
			p.end(callEnded)
		}
	case p.state == p2Calling:
		p.inCalling(m)
	case p.state == p3Releasing && m.Kind == wire.ReleaseAck:
		p.rest()
	case p.state == p5Pending && m.Kind == wire.AcceptAck:
		p.heardPeer()
	case p.state == p4InCall:
		p.types.receive(m)
	}
}

func (p *privateCall) invited(m *wire.Call) {
	// Departure: when two users call each other at once, the lower call ID is answered, not both refused.
	if p.state == p2Calling && m.ID > p.setup.ID {
		return
	}
	if p.state == p4InCall || p.state == p5Pending {
		p.end(callEnded) // the peer would not call again unless it had left
	}
	p.stopTimers()
	p.setup, p.accepted = m, false
	media, err := wire.ParseMedia(m.SDP)
	if err != nil || media.Codec != p.c.config.Codec {
		p.reject(m, wire.ReasonFailed)
		p.rest()
		return
	}
	p.c.options = CallOptions{ManualAnswer: m.Mode == 1, NoFloorControl: !media.Floor}
	p.enter(p5Pending)
	if !p.c.options.ManualAnswer {
		p.answer(true)
		return
	}
	p.send(wire.Ringing)
	p.tfp2.start()
	p.host.Notify(Notice{Kind: Ringing, Peer: p.c.config.ssrcOf(m.Originator)})
}

func (p *privateCall) inCalling(m *wire.Call) {
	switch {
	case m.Kind == wire.Ringing && !p.rung:
		p.rung = true
		p.host.Notify(Notice{Kind: RingingBack})
	case m.Kind == wire.Accept:
		p.send(wire.AcceptAck)
		p.establish(true)
	case m.Kind == wire.Reject && m.Reason == wire.ReasonRejected:
		p.end(rejected)
	case m.Kind == wire.Reject && m.Reason == wire.ReasonBusy:
		p.end(calleeBusy)
	case m.Kind == wire.Reject:
		p.end(NoAnswer)
	}
}

// heardPeer completes the callee's set-up: the caller's media or floor control proves as much as its ACCEPT ACK.
func (p *privateCall) heardPeer() {
	if p.state == p5Pending && p.accepted {
		p.establish(false)
	}
}

func (p *privateCall) establish(originator bool) {
	p.stopTimers()
	p.tfp5.start()
	wanted, declared := p.c.callType, p.c.declared
	p.types.adopt(p.setup)
	p.enter(p4InCall)
	p.c.callUp(originator)
	if !p.c.options.NoFloorControl {
		p.floor.start(originator)
	}
	if wanted > p.c.callType {
		p.types.change(wanted)
		p.c.declared = declared
	}
}

func (p *privateCall) end(cause Cause) {
	p.rest()
	p.c.callDown(cause)
}

func (p *privateCall) rest() {
	p.stopTimers()
	p.types.clear()
	p.tfp7.start()
	p.enter(p1Ignoring)
}

func (p *privateCall) stopTimers() {
	stop(p.tfp1.timer, p.tfp3.timer, p.tfp4.timer, p.tfp2, p.tfp5, p.tfp7)
}

func (p *privateCall) send(kind wire.CallKind) {
	m := &wire.Call{Kind: kind, ID: p.setup.ID, Originator: p.setup.Originator, Callee: p.setup.Callee}
	if kind == wire.Accept {
		m.SDP = p.c.offNetworkSDP()
	}
	p.c.send(m)
}

func (p *privateCall) reject(setup *wire.Call, reason uint8) {
	p.c.send(&wire.Call{Kind: wire.Reject, ID: setup.ID, Reason: reason, Originator: setup.Originator, Callee: setup.Callee})
}
