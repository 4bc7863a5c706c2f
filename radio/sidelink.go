package radio

import (
	"math/rand/v2"
	"time"
)

// The timing of ProSe mode 2, as in Sun, Garey, Rouil and Varin, "Access Time Analysis of MCPTT
// Off-Network Mode over LTE" (NIST, 2019).
const (
	// CutOff is how long before a period data must be ready, for its sender to take a grant in that period. A radio
	// that holds a grant fills each of the period's blocks as long before the block's first attempt.
	CutOff = 4 * time.Millisecond
	// Attempts is how often each transport block is sent, with no acknowledgement.
	Attempts = 4
	// Subframes is the length of the control channel, the number of subframes that a sender picks from,
	// and the spacing of attempts.
	Subframes = 8

	airTime        = 930 * time.Microsecond
	blockSubframes = Attempts * Subframes
	// packetsPerBlock voice packets of 100 bytes with their headers about fill a 10 MHz subframe at QPSK.
	packetsPerBlock = 8
)

// HalfDuplex says where a radio that sends is deaf.
type HalfDuplex uint8

// A real radio is deaf on both channels. The other settings serve comparisons with published models.
const (
	ControlAndData HalfDuplex = iota
	ControlOnly
	NoHalfDuplex
)

// Sidelink describes the direct link between radios.
type Sidelink struct {
	Period     time.Duration
	ErrorRates [Attempts]float64
	HalfDuplex HalfDuplex
}

// Arrival is how far into a period a block arrives, counting block, attempt and the sender's subframe from 0.
func Arrival(block, attempt, pick int) time.Duration {
	return time.Duration(Subframes+block*blockSubframes+attempt*Subframes+pick)*subframe + airTime
}

// Blocks is how many transport blocks a period has room for.
func (s Sidelink) Blocks() int {
	return max(1, (int(s.Period/subframe)-Subframes)/blockSubframes)
}

// Closing is how far into a period a block takes its last data, counting as for Arrival.
func Closing(block, pick int) time.Duration {
	return Arrival(block, 0, pick) - airTime - CutOff
}

// Jitter is the most by which one packet of a steady voice stream can outlast another, when the sender serves that
// many destinations in turn. The fastest just makes a block; the slowest just misses one, and needs every attempt.
func (s Sidelink) Jitter(destinations int) time.Duration {
	return time.Duration(destinations)*s.Period + Arrival(0, Attempts-1, Subframes-1) - Arrival(0, 0, 0)
}

// Collision is the chance that a radio misses a block because it sends the same block of the same period.
func (s Sidelink) Collision() float64 {
	const control, data = 2.0 / (Subframes * (Subframes - 1)), 1.0 / Subframes
	return [...]float64{ControlAndData: 1 - (1-control)*(1-data), ControlOnly: control, NoHalfDuplex: 0}[s.HalfDuplex]
}

// Group is a sidelink destination.
type Group struct{ Radios []ID }

type parcel[P any] struct {
	packet  P
	forward bool // the receiver is a relay, and passes it to the server
}

type outbox[P any] struct {
	to      *Group
	parcels []parcel[P]
}

// sidelinkState is a radio's sending side. As a Task it runs at each cut-off for which it has data.
type sidelinkState[P any] struct {
	net                  *Network[P]
	self                 *terminal[P]
	alone                *Group
	sendDraws, hearDraws *rand.Rand

	beyond []ID // the radios that are out of range

	outboxes  []outbox[P]
	turn      int
	scheduled bool

	// The last two periods' picks: a late attempt can fall after the next period's cut-off.
	period int64
	picks  [2]pick
	grant  grant[P]
}

// pick is what a sender chose for one period.
type pick struct {
	period  int64
	control uint8 // a bit for each of the two subframes in which it announces
	data    int
	blocks  uint64 // a bit for each block that has data
}

// grant is a sender's right to every block of one period, for one destination. Data that turns up during the
// period takes the next of them, so a repeated request often leaves the following period free for its answer.
type grant[P any] struct {
	to   *Group
	pick *pick
	size int // parcels in a block

	index   int       // of the first block that may still take data
	filling *block[P] // that block, if it has any yet
}

func (s *sidelinkState[P]) enqueue(to *Group, p parcel[P]) {
	if s.grant.to == to && s.load(p) {
		return
	}
	i := 0
	for i < len(s.outboxes) && s.outboxes[i].to != to {
		i++
	}
	if i == len(s.outboxes) {
		s.outboxes = append(s.outboxes, outbox[P]{to: to})
	}
	s.outboxes[i].parcels = append(s.outboxes[i].parcels, p)
	s.schedule()
}

func (s *sidelinkState[P]) schedule() {
	if s.scheduled {
		return
	}
	length := s.net.config.Sidelink.Period
	s.scheduled = true
	s.period = max(s.period+1, int64((s.net.clock.Now()+CutOff+length-1)/length))
	s.net.clock.At(time.Duration(s.period)*length-CutOff, s)
}

// Run takes a grant for the coming period. It carries data for one destination, so a relay serves its remotes in turn.
func (s *sidelinkState[P]) Run() {
	s.scheduled = false
	for s.turn = (s.turn + 1) % len(s.outboxes); len(s.outboxes[s.turn].parcels) == 0; {
		s.turn = (s.turn + 1) % len(s.outboxes)
	}
	box := &s.outboxes[s.turn]
	first := s.sendDraws.IntN(Subframes)
	second := (first + 1 + s.sendDraws.IntN(Subframes-1)) % Subframes
	chosen := &s.picks[s.period%2]
	*chosen = pick{period: s.period, control: 1<<first | 1<<second, data: s.sendDraws.IntN(Subframes)}
	// A backlog too large for the period's blocks gets a wider allocation rather than a longer wait.
	blocks := s.net.config.Sidelink.Blocks()
	s.grant = grant[P]{to: box.to, pick: chosen, size: max(packetsPerBlock, (len(box.parcels)+blocks-1)/blocks)}
	for _, p := range box.parcels {
		s.load(p)
	}
	box.parcels = box.parcels[:0]
	for i := range s.outboxes {
		if len(s.outboxes[i].parcels) > 0 {
			s.schedule()
		}
	}
}

// load puts a parcel in the grant's first block that is still open and has room, and reports whether there was one.
func (s *sidelinkState[P]) load(p parcel[P]) bool {
	g, link := &s.grant, &s.net.config.Sidelink
	elapsed := s.net.clock.Now() - time.Duration(g.pick.period)*link.Period
	for ; g.index < link.Blocks(); g.index++ {
		if elapsed <= Closing(g.index, g.pick.data) {
			if g.filling == nil {
				g.filling = s.startBlock()
			}
			if len(g.filling.parcels) < g.size {
				g.filling.parcels = append(g.filling.parcels, p)
				return true
			}
		}
		g.filling = nil
	}
	return false
}

// startBlock schedules the grant's next block, empty as yet.
func (s *sidelinkState[P]) startBlock() *block[P] {
	g := &s.grant
	g.pick.blocks |= 1 << g.index
	b := reuse(&s.net.spareBlocks)
	*b = block[P]{sender: s.self, pick: *g.pick, index: g.index, parcels: b.parcels[:0], waiting: b.waiting[:0]}
	for _, id := range g.to.Radios {
		if id != s.self.id && s.net.InRange(s.self.id, id) {
			b.waiting = append(b.waiting, s.net.radios[id])
		}
	}
	b.schedule()
	return b
}

// block is a transport block on the air. As a Task it runs at the end of each attempt.
type block[P any] struct {
	sender         *terminal[P]
	pick           pick
	index, attempt int
	parcels        []parcel[P]
	waiting        []*terminal[P]
}

func (b *block[P]) schedule() {
	n := b.sender.net
	n.clock.At(time.Duration(b.pick.period)*n.config.Sidelink.Period+Arrival(b.index, b.attempt, b.pick.data), b)
}

func (b *block[P]) Run() {
	n := b.sender.net
	link := &n.config.Sidelink
	now := int64(n.clock.Now() / subframe)
	// The uplink comes first: it takes the subframe from the sidelink, at either end.
	sent := !b.sender.sendsUplink(now)
	still := b.waiting[:0]
	for _, t := range b.waiting {
		switch {
		case b.deafens(t.picks[b.pick.period%2], link.HalfDuplex):
		case !sent || t.sendsUplink(now) || t.hearDraws.Float64() < link.ErrorRates[b.attempt]:
			still = append(still, t)
		default:
			b.open(t)
		}
	}
	b.waiting = still
	if b.attempt++; b.attempt < Attempts && len(still) > 0 {
		b.schedule()
	} else {
		n.spareBlocks = append(n.spareBlocks, b)
	}
}

// deafens reports whether a receiver's own sending hides this block: both copies of its announcement, or,
// since a sender keeps its subframe, all four attempts.
func (b *block[P]) deafens(own pick, mode HalfDuplex) bool {
	if own.period != b.pick.period || own.blocks == 0 || mode == NoHalfDuplex {
		return false
	}
	return own.control == b.pick.control || mode == ControlAndData && own.data == b.pick.data && own.blocks&(1<<b.index) != 0
}

func (b *block[P]) open(t *terminal[P]) {
	for _, p := range b.parcels {
		if p.forward {
			t.net.uplink(t, p.packet)
		} else {
			t.net.deliver(t.id, p.packet)
		}
	}
}
