package core

import (
	"math/rand/v2"
	"time"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
)

// server is the mcptt.Host of a call's server.
type server struct {
	*mcptt.Server
	call   *Call
	random *rand.Rand

	wasRunning bool
}

func (v *server) Now() time.Duration     { return v.call.session.now }
func (v *server) WakeAt(t time.Duration) { v.call.session.At(t, v) }
func (v *server) Random() float64        { return v.random.Float64() }

func (v *server) Run() {
	if v.call.server == v {
		v.Tick()
	}
}

func (v *server) Send(to uint32, m mcptt.Message) {
	s := v.call.session
	p := v.call.portOf[s.bySSRC(to).radio]
	s.emit(Event{Kind: Sent, Peer: p.member, Call: v.call, Message: m})
	v.transmit(p, packet{message: m})
}

func (v *server) transmit(to *port, pk packet) {
	pk.server = v
	if to.link.Networked() {
		v.call.session.net.FromServer(to.member.radio, to.via.radio, pk)
	}
}

func (v *server) Notify(n mcptt.Notice) {
	s := v.call.session
	s.emit(Event{Kind: Changed, Peer: s.bySSRC(n.Peer), Call: v.call, Machine: n.Machine, From: n.From, To: n.To})
	// Whoever left the last call has not left this one.
	if v.Running() && !v.wasRunning {
		for _, p := range v.call.ports {
			p.left = p.left && (p.link == scenario.ProSe || !p.client.Idle())
			p.ignored = false
		}
	}
	v.wasRunning = v.Running()
}
