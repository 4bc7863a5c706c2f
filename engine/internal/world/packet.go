package world

import (
	"time"

	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/mcptt"
	"ptt-tui/radio"
)

// packet is a signalling message or a voice frame in transit. It carries no sound: whoever listens
// fetches that from the spurt.
type packet struct {
	server  *server      // of the call as it was when the packet left; the packet is void if that has changed
	from    *participant // nil from the server
	message mcptt.Message
	spurt   *spurt
	frame   int
	sent    time.Duration
	order   *order // a service message, in place of all the rest
}

// transmit sends a member's packet over its link.
func (p *participant) transmit(pk packet) {
	net := p.call.world.routes.net
	pk.server, pk.from, pk.sent = p.call.server, p, p.Now()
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
	case pk.order != nil:
		pk.order.arrive(to)
	case pk.server.call.server != pk.server:
	case to != radio.Server:
		pk.server.call.deliverToRadio(to, &pk)
	case pk.message != nil:
		pk.server.receive(&pk)
	default:
		pk.server.forwardVoice(&pk)
	}
}

func (c *call) deliverToRadio(to radio.ID, pk *packet) {
	if tap := pk.spurt.tap(to); tap != nil {
		tap.hear(pk.spurt, pk.frame)
		return
	}
	switch p := c.byRadio[to]; {
	case !p.reachedFrom(pk.from):
	case pk.message != nil:
		head := p.head()
		if pk.from != nil {
			head.Peer = pk.from.member.Member
		}
		c.world.emitGot(head, pk.message)
		p.client.Receive(pk.message)
	default:
		p.hear(pk.spurt, pk.frame)
		if !p.inCall && pk.from != nil {
			p.overhear(pk.from)
		}
	}
}

func (v *server) receive(pk *packet) {
	w := v.call.world
	w.emitGot(v.head(pk.from.member), pk.message)
	news := w.registry.report(pk.from.member, pk.sent)
	v.Receive(pk.from.user.SSRC, pk.message)
	if news {
		w.registry.reconsider()
	}
}

func (v *server) forwardVoice(pk *packet) {
	w, t := v.call.world, pk.spurt
	if w.tapAll {
		w.emitVoiceGot(v.head(pk.from.member), t, pk.frame, false)
	}
	forward := func(to *participant) {
		if w.tapAll {
			w.emitVoiceSent(v.head(to.member), t, pk.frame)
		}
		v.transmit(to, packet{spurt: t, frame: pk.frame})
	}
	if !t.Stray {
		listeners := v.ReceiveVoice(pk.from.user.SSRC)
		if listeners == nil {
			t.noteDiscarded()
		}
		for _, ssrc := range listeners {
			forward(v.call.byRadio[w.bySSRC(ssrc).radio])
		}
	}
	for _, to := range t.taps {
		forward(to)
	}
}

// reachedFrom reports whether the participant is still where a packet was sent to it: by a member, or by the server.
func (p *participant) reachedFrom(member *participant) bool {
	if member == nil {
		return p.link.Networked()
	}
	return p.onAir
}
