package world

import (
	"container/heap"
	"math/bits"
	"time"

	"ptt-tui/radio"
)

// agenda is the virtual clock. It runs tasks by time, and in order of scheduling within a time.
//
// Nearly all tasks are packets and frames, due within a few tens of milliseconds. They go on a wheel of short
// slots, which takes and gives each at a fixed cost. The rest wait in a heap until the wheel comes round to them.
type agenda struct {
	now   time.Duration
	count uint64

	slots    [wheelSlots]slot
	occupied [wheelSlots / 64]uint64 // a bit for each slot
	first    int64                   // no task is in an earlier slot, or on the wheel a full turn later
	later    distant
}

const (
	slotBits   = 20 // so a slot is about a millisecond
	wheelSlots = 128
)

func slotOf(t time.Duration) int64 { return int64(t >> slotBits) }

// slot holds its entries in order. Those before next have run.
type slot struct {
	entries []entry
	next    int
}

type entry struct {
	at   time.Duration
	task radio.Task
}

// Now is the virtual time.
func (a *agenda) Now() time.Duration { return a.now }

// At schedules a task.
func (a *agenda) At(t time.Duration, task radio.Task) {
	t = max(t, a.now)
	if slotOf(t) < a.first+wheelSlots {
		a.place(entry{t, task})
		return
	}
	a.count++
	heap.Push(&a.later, distantEntry{entry{t, task}, a.count})
}

func (a *agenda) place(e entry) {
	index := uint(slotOf(e.at)) % wheelSlots
	s := &a.slots[index]
	a.occupied[index/64] |= 1 << (index % 64)
	s.entries = append(s.entries, e)
	for i := len(s.entries) - 1; i > s.next && s.entries[i-1].at > e.at; i-- {
		s.entries[i-1], s.entries[i] = e, s.entries[i-1]
	}
}

type funcTask func()

func (f funcTask) Run() { f() }

// After calls do after d. With 0 it is how to act on an event, since a sink must not act at once.
func (a *agenda) After(d time.Duration, do func()) { a.At(a.now+d, funcTask(do)) }

// Next is the time of the next task, if there is one.
func (a *agenda) Next() (time.Duration, bool) {
	if ahead, found := a.nextOccupied(); found {
		s := &a.slots[uint(a.first+ahead)%wheelSlots]
		return s.entries[s.next].at, true
	}
	if len(a.later) > 0 {
		return a.later[0].at, true
	}
	return 0, false
}

// nextOccupied counts the empty slots from the first.
func (a *agenda) nextOccupied() (ahead int64, found bool) {
	for ahead < wheelSlots {
		index := uint(a.first+ahead) % wheelSlots
		if rest := a.occupied[index/64] >> (index % 64); rest != 0 {
			return ahead + int64(bits.TrailingZeros64(rest)), true
		}
		ahead += int64(64 - index%64)
	}
	return 0, false
}

// runUntil runs every task that is due up to and at a time, which the tasks themselves may bring forward.
func (a *agenda) runUntil(limit *time.Duration) {
	for {
		at, found := a.Next()
		if !found || at > *limit {
			return
		}
		a.turnTo(slotOf(at))
		index := uint(a.first) % wheelSlots
		s := &a.slots[index]
		for len(s.entries) > 0 && s.entries[s.next].at <= *limit {
			e := s.entries[s.next]
			s.next++
			if s.next == len(s.entries) {
				s.entries, s.next = s.entries[:0], 0
				a.occupied[index/64] &^= 1 << (index % 64)
			}
			a.now = e.at
			e.task.Run()
		}
	}
}

// turnTo makes a slot the first, and puts on the wheel the tasks that are now within its reach.
func (a *agenda) turnTo(first int64) {
	a.first = first
	for len(a.later) > 0 && slotOf(a.later[0].at) < first+wheelSlots {
		a.place(heap.Pop(&a.later).(distantEntry).entry)
	}
}

// distant is a heap.Interface.
type distant []distantEntry

type distantEntry struct {
	entry
	order uint64
}

func (d distant) Len() int      { return len(d) }
func (d distant) Swap(i, j int) { d[i], d[j] = d[j], d[i] }
func (d *distant) Push(e any)   { *d = append(*d, e.(distantEntry)) }

func (d distant) Less(i, j int) bool {
	return d[i].at < d[j].at || d[i].at == d[j].at && d[i].order < d[j].order
}

func (d *distant) Pop() any {
	last := (*d)[len(*d)-1]
	*d = (*d)[:len(*d)-1]
	return last
}
