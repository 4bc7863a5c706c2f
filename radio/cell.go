package radio

import (
	"math/rand/v2"
	"time"
)

// subframe is LTE's unit of scheduling.
const subframe = time.Millisecond

// Radio access in an unloaded cell, in subframes. With the wait for a subframe to begin, a round trip
// takes 15 to 19 ms, as in ns-3's LTE model.
const (
	uplinkSubframes   = 11 // scheduling request, grant and data
	uplinkSpread      = 3  // and 0 to 2 more until the scheduler's turn
	downlinkSubframes = 4
	downlinkSpread    = 2
)

// CellJitter is the most by which one trip through the server, up and down, can outlast another.
const CellJitter = (uplinkSpread + downlinkSpread) * subframe

type cellLink struct {
	upDraws, downDraws *rand.Rand
	lastUp, lastDown   int64     // subframes; a bearer keeps its packets in order
	uplinks            [32]int64 // recent and coming subframes of uplink, indexed modulo the length
}

// sendsUplink reports whether the radio's transmitter is on the cell in a subframe.
func (c *cellLink) sendsUplink(at int64) bool { return c.uplinks[at%int64(len(c.uplinks))] == at }

func nextSubframe(t time.Duration) int64 { return int64((t + subframe - 1) / subframe) }

// flight is a packet in the cell or the core.
type flight[P any] struct {
	net    *Network[P]
	packet P
	to     ID
	via    *terminal[P] // the relay, when to is one of its remotes
}

func (n *Network[P]) uplink(t *terminal[P], packet P) {
	t.lastUp = max(t.lastUp, nextSubframe(n.clock.Now())+uplinkSubframes+t.upDraws.Int64N(uplinkSpread))
	t.uplinks[(t.lastUp-1)%int64(len(t.uplinks))] = t.lastUp - 1
	n.fly(time.Duration(t.lastUp)*subframe+n.config.CoreRoundTrip/2, Server, nil, packet)
}

func (n *Network[P]) downlink(t *terminal[P], to ID, packet P) {
	atBase := nextSubframe(n.clock.Now() + n.config.CoreRoundTrip/2)
	t.lastDown = max(t.lastDown, atBase+downlinkSubframes+t.downDraws.Int64N(downlinkSpread))
	var relay *terminal[P]
	if to != t.id {
		relay = t
	}
	n.fly(time.Duration(t.lastDown)*subframe, to, relay, packet)
}

func (n *Network[P]) fly(arrival time.Duration, to ID, via *terminal[P], packet P) {
	f := reuse(&n.spareFlights)
	*f = flight[P]{net: n, packet: packet, to: to, via: via}
	n.clock.At(arrival, f)
}

func (f *flight[P]) Run() {
	n := f.net
	if f.via != nil {
		f.via.enqueue(n.radios[f.to].alone, parcel[P]{packet: f.packet})
	} else {
		n.deliver(f.to, f.packet)
	}
	n.spareFlights = append(n.spareFlights, f)
}
