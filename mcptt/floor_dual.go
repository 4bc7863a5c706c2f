package mcptt

import "ptt-tui/mcptt/internal/wire"

const dTaken state = "D: Floor Taken"

// dualFloor lets an overriding user talk while the first talker goes on (TS 24.380 6.3.6).
type dualFloor struct {
	machine
	g      *floorServer
	talker *leg
	claim  claim

	t11, t12 *timer
	t20      *repeater
}

func newDualFloor(g *floorServer) *dualFloor {
	d := &dualFloor{machine: machine{host: g.host, name: "McpttOnNetworkFloorDualControl", state: startStop}, g: g}
	d.t11 = g.s.timer("T11", d.end)
	d.t12 = g.s.timer("T12", func() {
		d.talker.towards.revoke(TalkedTooLong)
		d.end()
	})
	d.t20 = g.s.repeater("T20", "C20", d.sendGranted, nothing)
	return d
}

func (d *dualFloor) grant(l *leg, c claim) {
	d.talker, d.claim = l, c
	d.enter(dTaken)
	d.t11.start()
	d.sendGranted()
	d.g.tellAll(dual(d.g.idleMessage()), l)
	d.g.tellAll(dual(d.g.takenMessage(l)), l)
}

// grantHead gives the second floor to the head of the queue, who will not ask again if Floor Granted is lost.
func (d *dualFloor) grantHead() {
	head := d.g.queue.pop()
	d.grant(d.g.s.bySSRC[head.ssrc], head)
	d.t20.recount()
}

func (d *dualFloor) sendGranted() { d.talker.towards.pass(dual(d.g.grantedMessage(d.claim, d.t12))) }

func (d *dualFloor) voice() {
	stop(d.t20.timer)
	d.t11.start()
	d.t12.startUnlessRunning()
}

// end leaves the floor to the first talker.
func (d *dualFloor) end() {
	overrider := d.talker
	d.stop()
	d.g.tellAll(dual(d.g.idleMessage()), overrider)
	d.g.tellAll(d.g.takenMessage(d.g.talker), d.g.talker)
	// Someone may have been waiting only for the overrider.
	if g := d.g; g.state == gTaken && len(g.queue) > 0 && g.preEmpts(g.queue[0]) {
		g.preEmptFromQueue()
	}
}

// promote makes the overrider the only talker, once the first has stopped.
func (d *dualFloor) promote() {
	g := d.g
	g.talker, g.claim = d.talker, d.claim
	g.t1.startFor(d.t11.left())
	g.t2.startFor(d.t12.left())
	d.stop()
	g.enter(gTaken)
	g.tellAll(dual(g.idleMessage()), g.talker)
	g.tellAll(g.takenMessage(g.talker), g.talker)
	if len(g.queue) > 0 && g.queue[0].outranks(g.claim) {
		d.grantHead()
		g.tellPositions(1)
	}
}

func (d *dualFloor) stop() {
	stop(d.t11, d.t12, d.t20.timer)
	d.talker = nil
	d.enter(startStop)
}

func dual(m *wire.Floor) *wire.Floor {
	m.Indicator |= wire.DualFloor
	return m
}
