package radio

import (
	"math"
	"slices"
)

// Discipline is how a cell shares itself out.
type Discipline uint8

// The disciplines.
const (
	// ProportionalFair serves the greatest weight x spectral efficiency / past throughput, as in Kim et al.,
	// "Dynamic resource scheduling for MCPTT users in a public-safety LTE network" (2018). Here every user
	// has the same efficiency.
	ProportionalFair Discipline = iota
	RoundRobin
	FIFO
	FairQueuing // weighted, by least service so far
)

// Disciplines names them, in order.
var Disciplines = []string{"proportional-fair", "round-robin", "fifo", "weighted-fair"}

// averagingSubframes is how many subframes past throughput is averaged over.
const averagingSubframes = 100

// bearer is one user's queue in one direction.
type bearer struct {
	weight  float64
	queue   []datagram
	head    int
	average float64 // bytes a subframe, as of served
	served  int64   // the subframe in which it last was
	service float64 // bytes over weight, on the scheduler's virtual clock
	total   float64
}

type datagram struct {
	bytes float64
	order int64
	sent  Task // nil for background traffic
}

func (b *bearer) waiting() int { return len(b.queue) - b.head }

// scheduler shares one direction of a cell, a subframe at a time.
type scheduler struct {
	discipline Discipline
	capacity   float64 // bytes a subframe
	active     []*bearer
	now, count int64
	virtual    float64
}

func newScheduler(discipline Discipline, mbps float64) *scheduler {
	return &scheduler{discipline: discipline, capacity: mbps * 1e6 / 8 * subframe.Seconds()}
}

func (s *scheduler) enqueue(b *bearer, bytes float64, sent Task) {
	if b.waiting() == 0 {
		b.queue, b.head, b.service = b.queue[:0], 0, max(b.service, s.virtual)
		b.average, b.served = b.average*math.Pow(1-1.0/averagingSubframes, float64(s.now-b.served)), s.now
		s.active = append(s.active, b)
	} else if b.head > len(b.queue)/2 {
		b.queue, b.head = b.queue[:copy(b.queue, b.queue[b.head:])], 0
	}
	s.count++
	b.queue = append(b.queue, datagram{bytes, s.count, sent})
}

// claim is a bearer's case for being served next; the greatest wins.
func (s *scheduler) claim(b *bearer) float64 {
	switch s.discipline {
	case RoundRobin:
		return 0 // the first in line
	case FIFO:
		return -float64(b.queue[b.head].order)
	case FairQueuing:
		return -b.service
	}
	return b.weight / (b.average + 1e-9)
}

// serve runs one subframe. What the winner cannot fill goes to the next.
func (s *scheduler) serve() {
	s.now++
	for _, b := range s.active {
		b.average, b.served = b.average*(1-1.0/averagingSubframes), s.now
	}
	for room := s.capacity; room > 0 && len(s.active) > 0; {
		best, strongest := 0, math.Inf(-1)
		for i, b := range s.active {
			if claim := s.claim(b); claim > strongest {
				best, strongest = i, claim
			}
		}
		b := s.active[best]
		used := s.drain(b, room)
		s.virtual = b.service
		room -= used
		b.total += used
		b.average += used / averagingSubframes
		b.service += used / b.weight
		s.active = append(s.active[:best], s.active[best+1:]...)
		if b.waiting() > 0 {
			s.active = append(s.active, b)
		}
	}
}

func (s *scheduler) drain(b *bearer, room float64) (used float64) {
	for b.waiting() > 0 {
		d := &b.queue[b.head]
		if d.bytes > room-used {
			d.bytes -= room - used
			return room
		}
		used += d.bytes
		b.head++
		if d.sent != nil {
			d.sent.Run()
		}
		if s.discipline == FIFO { // the next oldest may be someone else's
			break
		}
	}
	return used
}

// saturate runs the scheduler for some subframes with users who always have more to send.
func (s *scheduler) saturate(users []*bearer, subframes int) {
	// Turns go on from one subframe to the next, since under FIFO whoever always came first would gain by it.
	short := func(b *bearer) bool { return float64(b.waiting()-1)*dataBytes < s.capacity }
	for turn := 0; subframes > 0; subframes-- {
		for ; slices.ContainsFunc(users, short); turn++ {
			if b := users[turn%len(users)]; short(b) || s.discipline == FIFO {
				s.enqueue(b, dataBytes, nil)
			}
		}
		s.serve()
	}
}

// Throughputs runs the scheduler for a minute with a user of each weight who always has more to send, and
// gives their Mbit/s.
func Throughputs(discipline Discipline, mbps float64, weights []float64) []float64 {
	const subframes = 60_000
	s, users := newScheduler(discipline, mbps), make([]*bearer, len(weights))
	for i, weight := range weights {
		users[i] = &bearer{weight: weight}
	}
	s.saturate(users, subframes)
	rates := make([]float64, len(users))
	for i, b := range users {
		rates[i] = b.total * 8 / 1e6 / (subframes * subframe.Seconds())
	}
	return rates
}
