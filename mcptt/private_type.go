package mcptt

import "ptt-tui/mcptt/internal/wire"

const (
	q0Waiting   state = "Q0: wiating for the call to be established" // as in ns-3's traces
	q1Private   state = "Q1: in-progress private call"
	q2Emergency state = "Q2: in-progress emergency private call"
)

// privateType is off-network private call type control (TS 24.379 11.2.3).
type privateType struct {
	machine
	p *privateCall

	tfp1, tfp6 *repeater
	tfp8       *timer
}

func newPrivateType(p *privateCall) *privateType {
	c := p.c
	t := &privateType{machine: c.machine("McpttCallTypeMachinePrivate", q0Waiting), p: p}
	giveUp := func() { p.end(NoAnswer) }
	t.tfp1 = c.repeater("TFP1", "CFP1", func() { c.send(p.newSetup(p.setup.ID, Emergency)) }, giveUp)
	t.tfp6 = c.repeater("TFP6", "CFP6", func() { p.send(wire.EmergencyCancel) }, giveUp)
	t.tfp8 = c.timer("TFP8", func() {
		c.retype(Normal, TimeLimit)
		t.normal()
	})
	return t
}

// adopt takes the type that a SETUP REQUEST asks for.
func (t *privateType) adopt(setup *wire.Call) {
	if setup.Type == wire.TypeEmergencyPrivate {
		t.emergency()
		t.tfp8.start()
	} else {
		t.normal()
	}
}

func (t *privateType) change(to CallType) {
	switch {
	case to == Emergency && t.state == q1Private:
		t.emergency()
		t.tfp1.begin()
	case to == Normal && t.state == q2Emergency:
		t.normal()
		t.tfp6.begin()
	}
}

func (t *privateType) receive(m *wire.Call) {
	p := t.p
	switch {
	case m.Kind == wire.Setup && m.Type == wire.TypeEmergencyPrivate:
		if media, err := wire.ParseMedia(m.SDP); err != nil || media.Codec != p.c.config.Codec {
			p.reject(m, wire.ReasonFailed)
			return
		}
		p.send(wire.Accept)
		t.adopt(m)
	case m.Kind == wire.Accept:
		// Departure: a repeated ACCEPT of the set-up is acknowledged too, or one lost ACK would end the call.
		p.send(wire.AcceptAck)
		if t.tfp1.running {
			stop(t.tfp1.timer)
			t.tfp8.start()
		}
	case m.Kind == wire.Reject && t.tfp1.running:
		t.normal()
	case m.Kind == wire.EmergencyCancel:
		p.send(wire.EmergencyCancelAck)
		t.normal()
	case m.Kind == wire.EmergencyCancelAck:
		stop(t.tfp6.timer)
	}
}

func (t *privateType) emergency() {
	stop(t.tfp6.timer)
	t.enter(q2Emergency)
	t.p.c.setType(Emergency)
}

func (t *privateType) normal() {
	stop(t.tfp1.timer, t.tfp8)
	t.enter(q1Private)
	t.p.c.setType(Normal)
}

func (t *privateType) clear() {
	stop(t.tfp1.timer, t.tfp6.timer, t.tfp8)
	t.enter(q0Waiting)
}
