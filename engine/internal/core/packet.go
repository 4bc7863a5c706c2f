package core

import (
	"ptt-tui/engine/internal/scenario"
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
}

// transmit sends a member's packet over its link.
func (p *port) transmit(pk packet) {
	net := p.call.session.net
	pk.server, pk.from = p.call.server, p
	if p.link == scenario.ProSe {
		net.Direct(p.member.radio, &p.call.air, pk)
	} else {
		net.ToServer(p.member.radio, p.via.radio, pk)
	}
}

func (s *Session) deliver(to radio.ID, pk packet) {
	c := pk.server.call
	switch {
	case c.server != pk.server:
	case to == radio.Server && pk.message != nil:
		s.emit(Event{Kind: Got, Peer: pk.from.member, Call: c, Message: pk.message})
		c.server.Receive(pk.from.user.SSRC, pk.message)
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
		c.portOf[to].hear(pk.spurt, pk.frame)
	}
}

func (s *Session) forwardVoice(pk packet) {
	c := pk.server.call
	if s.tapAll {
		s.emit(Event{Kind: VoiceGot, Peer: pk.from.member, Call: c, Spurt: pk.spurt, N: pk.frame})
	}
	for _, ssrc := range c.server.ReceiveVoice(pk.from.user.SSRC) {
		to := c.portOf[ssrc-1]
		if s.tapAll {
			s.emit(Event{Kind: VoiceSent, Peer: to.member, Call: c, Spurt: pk.spurt, N: pk.frame})
		}
		c.server.transmit(to, packet{spurt: pk.spurt, frame: pk.frame})
	}
}
