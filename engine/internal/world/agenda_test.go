package world

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

// TestTheAgendaKeepsOrder holds the wheel and its heap to a plain sort, with tasks that schedule others.
func TestTheAgendaKeepsOrder(t *testing.T) {
	type run struct {
		at    time.Duration
		order int
	}
	const slot = time.Duration(1) << slotBits
	delays := []time.Duration{0, 1, slot - 1, slot, 63 * slot, 64 * slot, (wheelSlots - 1) * slot, wheelSlots * slot, time.Second, time.Hour}
	random := rand.New(rand.NewPCG(1, 2))
	var a agenda
	var planned, ran []run
	var plan func()
	plan = func() {
		delay := delays[random.IntN(len(delays))]
		mine := run{a.now + delay, len(planned)}
		planned = append(planned, mine)
		a.After(delay, func() {
			ran = append(ran, run{a.now, mine.order})
			for n := random.IntN(4); n > 0 && len(planned) < 5000; n-- {
				plan()
			}
		})
	}
	for range 50 {
		plan()
	}
	for next, found := a.Next(); found; next, found = a.Next() {
		before, limit := len(ran), next-1
		a.runUntil(&limit)
		if len(ran) != before {
			t.Fatalf("a task ran before %v", next)
		}
		limit = next + delays[random.IntN(len(delays)-1)]
		a.runUntil(&limit)
		if len(ran) == before || ran[before].at != next || a.now > limit {
			t.Fatalf("from %v until %v: %v", next, limit, ran[before:])
		}
		a.now = limit
	}
	slices.SortStableFunc(planned, func(x, y run) int { return cmp.Compare(x.at, y.at) })
	if len(ran) != 5000 || !slices.Equal(ran, planned) {
		t.Errorf("%d tasks ran, and not in the order of the %d planned", len(ran), len(planned))
	}
}

func TestATaskInThePastRunsNow(t *testing.T) {
	a, limit := agenda{now: time.Second}, time.Second
	var at time.Duration
	a.At(0, funcTask(func() { at = a.now }))
	a.runUntil(&limit)
	if at != time.Second {
		t.Errorf("it ran at %v", at)
	}
}
