// Package radio decides when, and whether, a packet arrives: through an LTE cell and its core, over the
// ProSe sidelink, or through a relay that joins the two. It knows nothing of what packets hold.
package radio

import (
	"math/rand/v2"
	"slices"
	"time"
)

// Scheduler is the virtual clock that a Network runs on.
type Scheduler interface {
	Now() time.Duration
	// At runs task at t, after everything already scheduled for t.
	At(t time.Duration, task Task)
}

// Task is something to do later.
type Task interface{ Run() }

// ID names a radio, from 0 in the order they were added.
type ID int32

// Server is the far end of the core network.
const Server ID = -1

// Config describes the links.
type Config struct {
	CoreRoundTrip time.Duration // base station to server and back
	Cell          Cell
	Sidelink      Sidelink
}

// Network carries packets of type P between radios and the server.
type Network[P any] struct {
	config  Config
	clock   Scheduler
	deliver func(to ID, packet P)
	radios  []*terminal[P]
	cell    *loadedCell

	spareFlights []*flight[P]
	spareBlocks  []*block[P]
}

// terminal is one radio. Each of its links draws from its own random stream.
type terminal[P any] struct {
	id ID
	cellLink
	sidelinkState[P]
}

// New makes a network that hands each packet that arrives to deliver. The seed is for the cell's other users.
func New[P any](config Config, seed uint64, clock Scheduler, deliver func(to ID, packet P)) *Network[P] {
	c := config.Cell
	n := &Network[P]{config: config, clock: clock, deliver: deliver, cell: &loadedCell{
		clock: clock, up: newDirection(c.Discipline, c.Uplink, seed), down: newDirection(c.Discipline, c.Downlink, seed+1),
	}}
	n.SetLoad(c.Load)
	return n
}

// AddRadio adds a radio whose random draws depend only on seed.
func (n *Network[P]) AddRadio(seed uint64) ID {
	stream := func(link uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, link*0x9e3779b97f4a7c15)) }
	t := &terminal[P]{id: ID(len(n.radios))}
	t.upDraws, t.downDraws, t.sendDraws, t.hearDraws = stream(1), stream(2), stream(3), stream(4)
	t.net, t.self, t.period = n, t, -1
	t.alone = &Group{Radios: []ID{t.id}}
	n.radios = append(n.radios, t)
	return t.id
}

// ToServer sends a packet up through the cell link of via: from itself, or the relay that it reaches by sidelink.
func (n *Network[P]) ToServer(from, via ID, packet P) {
	if from == via {
		n.uplink(n.radios[from], packet)
	} else {
		n.radios[from].enqueue(n.radios[via].alone, parcel[P]{packet: packet, forward: true})
	}
}

// FromServer sends a packet down through the cell link of via: to itself, or its relay.
func (n *Network[P]) FromServer(to, via ID, packet P) {
	n.downlink(n.radios[via], to, packet)
}

// Direct sends a packet by sidelink to every other radio of a group.
func (n *Network[P]) Direct(from ID, to *Group, packet P) {
	n.radios[from].enqueue(to, parcel[P]{packet: packet})
}

// SetRange says whether two radios can hear each other on the sidelink. At first all can.
func (n *Network[P]) SetRange(a, b ID, within bool) {
	for _, pair := range [][2]ID{{a, b}, {b, a}} {
		t := n.radios[pair[0]]
		t.beyond = slices.DeleteFunc(t.beyond, func(id ID) bool { return id == pair[1] })
		if !within {
			t.beyond = append(t.beyond, pair[1])
		}
	}
}

// InRange reports whether two radios can hear each other on the sidelink.
func (n *Network[P]) InRange(a, b ID) bool { return !slices.Contains(n.radios[a].beyond, b) }

// reuse takes a spare value, or makes one: a long run sends tens of millions of packets.
func reuse[T any](spare *[]*T) *T {
	last := len(*spare) - 1
	if last < 0 {
		return new(T)
	}
	v := (*spare)[last]
	*spare = (*spare)[:last]
	return v
}
