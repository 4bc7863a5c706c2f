package radio

import "math/rand/v2"

// Cell describes a cell's capacity and its other users.
type Cell struct {
	Downlink, Uplink float64 // Mbit/s
	Load             float64 // the other users' demand, as a share of capacity
	Discipline       Discipline
}

const (
	backgroundUsers = 20
	dataBytes       = 1500
	// packetBytes is any packet of ours: a voice frame with its headers.
	packetBytes = 100
	// A default bearer holds what its fair share can send in 300 ms, the delay budget of QCI 9.
	budgetSubframes = 300
	// classWeight stands for the mission-critical bearer classes (QCI 65 and 69) against QCI 9.
	classWeight = 10
)

// direction is one direction of a cell that is under load.
type direction struct {
	*scheduler
	background [backgroundUsers]bearer
	random     *rand.Rand
	untilNext  float64 // in packets, to the next background arrival
}

func newDirection(discipline Discipline, mbps float64, seed uint64) *direction {
	d := &direction{scheduler: newScheduler(discipline, mbps), random: rand.New(rand.NewPCG(seed, 7))}
	for i := range d.background {
		d.background[i].weight = 1
	}
	return d
}

// offer queues a packet on a default bearer, and drops it if that is full.
func (d *direction) offer(b *bearer, bytes float64, sent Task) {
	if float64(b.waiting()) < max(2, budgetSubframes*d.capacity/backgroundUsers/dataBytes) {
		d.enqueue(b, bytes, sent)
	}
}

func (d *direction) step(load float64) {
	for d.untilNext -= load * d.capacity / dataBytes; d.untilNext < 0; d.untilNext += d.random.ExpFloat64() {
		d.offer(&d.background[d.random.IntN(backgroundUsers)], dataBytes, nil)
	}
	d.serve()
}

// carry queues a radio's packet: on its own bearer if it has one, else behind some user's data.
func (d *direction) carry(own *bearer, dedicated bool, id ID, sent Task) {
	if dedicated {
		d.enqueue(own, packetBytes, sent)
	} else {
		d.offer(&d.background[int(id)%backgroundUsers], packetBytes, sent)
	}
}

// loadedCell runs once a subframe for as long as there is load or a backlog. An unloaded cell costs nothing.
type loadedCell struct {
	clock    Scheduler
	load     float64
	up, down *direction
	running  bool
}

func (c *loadedCell) Run() {
	c.up.step(c.load)
	c.down.step(c.load)
	if c.running = c.load > 0 || len(c.up.active)+len(c.down.active) > 0; c.running {
		c.clock.At(c.clock.Now()+subframe, c)
	}
}

func (c *loadedCell) wake() {
	if !c.running {
		c.running = true
		// Just after a subframe begins, so that packets which are ready at its start go in it.
		c.clock.At(subframeStart(nextSubframe(c.clock.Now()))+1, c)
	}
}

// SetLoad changes the other users' demand.
func (n *Network[P]) SetLoad(load float64) {
	n.cell.load = load
	if load > 0 {
		n.cell.wake()
	}
}

// SetPriority gives a radio a mission-critical bearer that is weighted by a priority from 1, or with 0
// leaves its packets among everyone's data. It takes effect with the next subframe.
func (n *Network[P]) SetPriority(id ID, priority int) {
	t := n.radios[id]
	if t.dedicated = priority > 0; t.dedicated {
		t.upBearer.weight, t.downBearer.weight = float64(classWeight*priority), float64(classWeight*priority)
	}
}
