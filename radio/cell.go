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

	dedicated            bool
	upBearer, downBearer bearer
}

// sendsUplink reports whether the radio's transmitter is on the cell in a subframe.
func (c *cellLink) sendsUplink(at int64) bool { return c.uplinks[at%int64(len(c.uplinks))] == at }

func nextSubframe(t time.Duration) int64 { return int64((t + subframe - 1) / subframe) }

func subframeStart(n int64) time.Duration { return time.Duration(n) * subframe }

// flight is a packet in the cell or the core.
type flight[P any] struct {
	net    *Network[P]
	packet P
	to     ID
	cell   *terminal[P] // whose cell link it crosses
	stage  stage
}

// stage is what a flight does when its time comes.
type stage uint8

const (
	arrive stage = iota
	queue        // in a loaded cell, wait for the scheduler
	leave        // which has now sent it
)

func (n *Network[P]) uplink(t *terminal[P], packet P) {
	t.lastUp = max(t.lastUp, nextSubframe(n.clock.Now())+uplinkSubframes+t.upDraws.Int64N(uplinkSpread))
	t.uplinks[(t.lastUp-1)%int64(len(t.uplinks))] = t.lastUp - 1
	n.fly(subframeStart(t.lastUp), Server, t, packet)
}

func (n *Network[P]) downlink(t *terminal[P], to ID, packet P) {
	atBase := nextSubframe(n.clock.Now() + n.config.CoreRoundTrip/2)
	t.lastDown = max(t.lastDown, atBase+downlinkSubframes+t.downDraws.Int64N(downlinkSpread))
	n.fly(subframeStart(t.lastDown), to, t, packet)
}

// fly takes a packet that would be over the air at a time, if the cell had nothing else to send.
func (n *Network[P]) fly(overAir time.Duration, to ID, cell *terminal[P], packet P) {
	f := reuse(&n.spareFlights)
	*f = flight[P]{net: n, packet: packet, to: to, cell: cell}
	if n.cell.running {
		f.stage = queue
		n.clock.At(overAir, f)
	} else {
		f.onward(overAir)
	}
}

func (f *flight[P]) onward(overAir time.Duration) {
	f.stage = arrive
	if f.to == Server {
		overAir += f.net.config.CoreRoundTrip / 2
	}
	f.net.clock.At(overAir, f)
}

func (f *flight[P]) Run() {
	n, t := f.net, f.cell
	switch {
	case f.stage == leave:
		f.onward(n.clock.Now())
		return
	case f.stage == queue && f.to == Server:
		f.stage = leave
		n.cell.up.carry(&t.upBearer, t.dedicated, t.id, f)
		n.cell.wake()
		return
	case f.stage == queue:
		f.stage = leave
		n.cell.down.carry(&t.downBearer, t.dedicated, t.id, f)
		n.cell.wake()
		return
	case f.to == Server || f.to == t.id:
		n.deliver(f.to, f.packet)
	default:
		t.enqueue(n.radios[f.to].alone, parcel[P]{packet: f.packet})
	}
	n.spareFlights = append(n.spareFlights, f)
}
