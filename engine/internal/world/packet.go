package world

import (
	"time"

	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/mcptt"
	"ptt-tui/radio"
)

// packet is a voice frame or a message in transit. It carries no sound: whoever listens fetches that from the
// spurt. It is copied at every hop, so it is kept small enough for registers.
type packet struct {
	server   *server   // of the call as it was when the packet left; the packet is void if that has changed
	envelope *envelope // nil for voice
	spurt    *spurt
	hop
}

type hop struct {
	frame     int32
	forwarded bool // by the server
}

// envelope holds a signalling message, or else a service's order.
type envelope struct {
	message mcptt.Message
	from    *participant // nil from the server
	sent    time.Duration
	order   *order
}

// transmit sends a member's packet over its link.
func (p *participant) transmit(pk packet) {
	net := p.world.routes.net
	pk.server = p.call.server
	switch {
	case p.member.inGap(p.Now()):
	case p.link == field.ProSe:
		net.Direct(p.member.radio, &p.call.air, pk)
	case p.link.Networked():
		net.ToServer(p.member.radio, p.via.radio, pk)
	}
}

// deliver takes a packet at the end of its link.
func (r *routes) deliver(to radio.ID, pk packet) {
	switch {
	case to != radio.Server && r.world.members[to].inGap(r.world.now):
	case pk.server == nil:
		pk.envelope.order.arrive(to)
	case pk.server.call.server != pk.server:
	case to == radio.Server && pk.spurt != nil:
		pk.server.forwardVoice(pk.spurt, int(pk.frame))
	case to == radio.Server:
		pk.server.receive(pk.envelope)
	case pk.spurt != nil:
		pk.spurt.arrive(to, pk.hop)
	default:
		pk.server.call.byRadio[to].receive(pk.envelope)
	}
}

func (t *spurt) arrive(to radio.ID, h hop) {
	if tap := t.tap(to); tap != nil {
		tap.hear(t, int(h.frame))
		return
	}
	p := t.participant.call.byRadio[to]
	if t.Stray || !p.stillOn(h.forwarded) { // the sidelink takes a stray spurt to everyone, but it is not for them
		return
	}
	p.hear(t, int(h.frame))
	if !p.inCall && !h.forwarded {
		p.overhear(t.participant)
	}
}

func (p *participant) receive(e *envelope) {
	if !p.stillOn(e.from == nil) {
		return
	}
	if p.world.signalling != nil {
		head := p.head()
		if e.from != nil {
			head.Peer = e.from.member.Member
		}
		p.world.emitGot(head, e.message)
	}
	p.client.Receive(e.message)
}

func (v *server) receive(e *envelope) {
	w := v.call.world
	w.emitGot(v.head(e.from.member), e.message)
	news := w.registry.report(e.from.member, e.sent)
	v.Receive(e.from.user.SSRC, e.message)
	if news {
		w.registry.reconsider()
	}
}

func (v *server) forwardVoice(t *spurt, frame int) {
	w := v.call.world
	if w.tapAll {
		w.emitVoiceGot(v.head(t.participant.member), t, frame, false)
	}
	forward := func(to *participant) {
		if w.tapAll {
			w.emitVoiceSent(v.head(to.member), t, frame)
		}
		v.transmit(to, packet{spurt: t, hop: hop{frame: int32(frame), forwarded: true}})
	}
	if !t.Stray {
		listeners := v.ReceiveVoice(t.participant.user.SSRC)
		if listeners == nil {
			t.noteDiscarded()
		}
		for _, ssrc := range listeners {
			forward(v.call.bySSRC(ssrc))
		}
	}
	for _, to := range t.taps {
		forward(to)
	}
}

// stillOn reports whether the radio is still where a packet was sent to it: on the network, or on the sidelink.
func (p *participant) stillOn(network bool) bool {
	if network {
		return p.link.Networked()
	}
	return p.onAir
}
