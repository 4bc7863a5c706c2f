package core

import (
	"time"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
	"ptt-tui/radio"
)

// packet is a signalling message or a voice frame in transit. It carries no sound: whoever listens
// fetches that from the spurt.
type packet struct {
	server  *server // of the call as it was when the packet left; the packet is void if that has changed
	from    *port   // nil from the server
	message mcptt.Message
	spurt   *Spurt
	frame   int
	sent    time.Duration
	order   *order // a service message, in place of all the rest
}

// transmit sends a member's packet over its link.
func (p *port) transmit(pk packet) {
	net := p.call.session.net
	pk.server, pk.from, pk.sent = p.call.server, p, p.Now()
	if p.member.dark(p.Now()) {
		return
	} else if p.link == scenario.ProSe {
		net.Direct(p.member.radio, &p.call.air, pk)
	} else if p.link.Networked() {
		net.ToServer(p.member.radio, p.via.radio, pk)
	}
}

func (s *Session) deliver(to radio.ID, pk packet) {
	if to != radio.Server && s.Members[to].dark(s.now) {
		return
	} else if pk.order != nil {
		pk.order.arrive(to)
		return
	}
	c := pk.server.call
	switch {
	case c.server != pk.server:
	case to != radio.Server && pk.spurt != nil && pk.spurt.tap(to) != nil:
		pk.spurt.tap(to).hear(pk.spurt, pk.frame)
	case to != radio.Server && !c.portOf[to].reachedFrom(pk.from):
	case to == radio.Server && pk.message != nil:
		s.emit(Event{Kind: Got, Peer: pk.from.member, Call: c, Message: pk.message})
		news := s.report(pk.from.member, pk.sent)
		c.server.Receive(pk.from.user.SSRC, pk.message)
		if news {
			s.reconsider()
		}
	case to == radio.Server:
		s.forwardVoice(pk)
	case pk.message != nil:
		p, e := c.portOf[to], Event{Kind: Got, Call: c, Message: pk.message}
		if e.Member = p.member; pk.from != nil {
			e.Peer = pk.from.member
		}
		s.emit(e)
		p.client.Receive(pk.message)
	default:
		p := c.portOf[to]
		p.hear(pk.spurt, pk.frame)
		if !p.inCall && pk.from != nil {
			p.overhear(pk.from)
		}
	}
}

func (s *Session) forwardVoice(pk packet) {
	c := pk.server.call
	if s.tapAll {
		s.emit(Event{Kind: VoiceGot, Peer: pk.from.member, Call: c, Spurt: pk.spurt, N: pk.frame})
	}
	forward := func(to *port) {
		if s.tapAll {
			s.emit(Event{Kind: VoiceSent, Peer: to.member, Call: c, Spurt: pk.spurt, N: pk.frame})
		}
		c.server.transmit(to, packet{spurt: pk.spurt, frame: pk.frame})
	}
	if !pk.spurt.Stray {
		listeners := c.server.ReceiveVoice(pk.from.user.SSRC)
		if listeners == nil {
			pk.spurt.noteDiscarded()
		}
		for _, ssrc := range listeners {
			forward(c.portOf[s.bySSRC(ssrc).radio])
		}
	}
	for _, to := range pk.spurt.taps {
		forward(to)
	}
}

// reachedFrom reports whether the port is still where a packet was sent to it: by a member, or by the server.
func (p *port) reachedFrom(member *port) bool {
	if member == nil {
		return p.link.Networked()
	}
	return p.onAir
}
