package world

import (
	"math/rand/v2"
	"time"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/mcptt"
)

// server is the mcptt.Host of a call's server.
type server struct {
	*mcptt.Server
	call   *call
	random *rand.Rand

	wasRunning bool
}

func (v *server) Now() time.Duration     { return v.call.world.now }
func (v *server) WakeAt(t time.Duration) { v.call.world.At(t, v) }
func (v *server) Random() float64        { return v.random.Float64() }

func (v *server) Run() {
	if v.call.server == v {
		v.Tick()
	}
}

func (v *server) Send(to uint32, m mcptt.Message) {
	w := v.call.world
	p := v.call.bySSRC(to)
	w.emitSent(v.head(p.member), m)
	v.transmit(p, packet{envelope: &envelope{message: m}})
}

func (v *server) transmit(to *participant, pk packet) {
	pk.server = v
	if to.link.Networked() {
		v.call.world.routes.net.FromServer(to.member.radio, to.via.radio, pk)
	}
}

func (v *server) Notify(n mcptt.Notice) {
	w := v.call.world
	w.emitChanged(v.head(w.bySSRC(n.Peer)), &n)
	// Whoever left the last call has not left this one.
	if v.Running() && !v.wasRunning {
		for _, p := range v.call.participants {
			p.left = p.left && (p.link == field.ProSe || !p.client.Idle())
			p.ignored = false
		}
	}
	v.wasRunning = v.Running()
}

// head begins an event that happens at the server, towards a member who may be nil.
func (v *server) head(towards *member) event.Head {
	return event.Head{Peer: towards.public(), Call: v.call.Call}
}
