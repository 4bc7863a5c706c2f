package radio

import (
	"math"
	"slices"
	"testing"
	"time"
)

// newCellBench has a cell of 1.2 Mbit/s each way, which is 150 bytes a subframe, and an idle sidelink.
func newCellBench(discipline Discipline, radios int) *bench {
	b := newBench(Sidelink{Period: 40 * ms}, 0)
	config := b.config
	config.Cell = Cell{Downlink: 1.2, Uplink: 1.2, Discipline: discipline}
	b.Network = New(config, 1, b, b.deliver)
	for i := range radios {
		b.AddRadio(uint64(i + 1))
	}
	return b
}

// talkUnderLoad has radio 0 send and receive a packet every 20 ms for 20 s, and lets the cell drain.
func (b *bench) talkUnderLoad(load float64) {
	b.repeat(1, func() {
		b.SetLoad(load)
		for frame := range time.Duration(1000) {
			b.At(b.now+5*time.Second+frame*20*ms, later(func() {
				b.ToServer(0, 0, b.now)
				b.FromServer(0, 0, b.now)
			}))
		}
		b.At(b.now+25*time.Second, later(func() { b.SetLoad(0) }))
	})
}

func TestEachWayThroughAnIdleCellTakesItsSubframes(t *testing.T) {
	b := newCellBench(FIFO, 1)
	b.repeat(200, func() {
		b.now = b.now.Truncate(ms) + ms/4
		b.ToServer(0, 0, b.now)
		b.FromServer(0, 0, b.now)
	})
	// Each has 30 ms in the core, and waits 0.75 ms for a subframe.
	const us = time.Microsecond
	for to, want := range map[ID][]time.Duration{Server: {41750 * us, 42750 * us, 43750 * us}, 0: {34750 * us, 35750 * us}} {
		if got := slices.Compact(slices.Sorted(slices.Values(b.delays[to]))); !slices.Equal(got, want) {
			t.Errorf("to %d: %v, want %v", to, got, want)
		}
	}
	if CellJitter != 5*ms {
		t.Errorf("CellJitter is %v", CellJitter)
	}
}

func TestAMissionCriticalBearerRidesOutCongestion(t *testing.T) {
	for _, discipline := range []Discipline{ProportionalFair, FairQueuing} {
		b := newCellBench(discipline, 1)
		b.SetPriority(0, 1)
		b.talkUnderLoad(2)
		// With no load the two take 41 to 44 ms and 34 to 36.
		for to, idle := range map[ID]time.Duration{Server: 44 * ms, 0: 36 * ms} {
			if got := b.delays[to]; len(got) != 1000 || slices.Max(got) > idle+20*ms || slices.Min(got) < idle-3*ms {
				t.Errorf("%s, to %d: %d packets, in %v to %v", Disciplines[discipline], to, len(got), slices.Min(got), slices.Max(got))
			}
		}
	}
}

func TestWithoutPriorityVoiceQueuesBehindDataAndIsDropped(t *testing.T) {
	b := newCellBench(RoundRobin, 1)
	b.SetPriority(0, 3)
	b.SetPriority(0, 0)
	b.talkUnderLoad(2)
	for _, to := range []ID{Server, 0} {
		// A fair share of this cell takes 200 ms over one data packet.
		if got := b.delays[to]; len(got) < 50 || len(got) > 900 || slices.Max(got) < 150*ms {
			t.Errorf("to %d: %d packets of 1000, the slowest in %v", to, len(got), slices.Max(got))
		}
	}
}

func TestPriorityWeighsBothBearers(t *testing.T) {
	b := newCellBench(FairQueuing, 1)
	b.SetPriority(0, 3)
	if radio := b.radios[0]; radio.upBearer.weight != 30 || radio.downBearer.weight != 30 {
		t.Errorf("the weights are %g and %g, want 3 times that of the class", radio.upBearer.weight, radio.downBearer.weight)
	}
}

func TestALoadedCellSendsInTheSubframeThatAnIdleOneWould(t *testing.T) {
	idle, loaded := newCellBench(FIFO, 1), newCellBench(FIFO, 1)
	idle.talkUnderLoad(0)
	loaded.talkUnderLoad(1e-9)
	for _, to := range []ID{Server, 0} {
		if !slices.EqualFunc(idle.delays[to], loaded.delays[to], func(a, b time.Duration) bool { return b-a == time.Nanosecond }) {
			t.Errorf("to %d: %v when idle, %v when loaded", to, idle.delays[to][:5], loaded.delays[to][:5])
		}
	}
}

func TestABacklogOutlastsTheLoad(t *testing.T) {
	for _, to := range []ID{Server, 0} {
		b := newCellBench(FIFO, 1)
		b.SetPriority(0, 1)
		b.repeat(1, func() {
			b.SetLoad(1e-9)
			for range 30 {
				if to == Server {
					b.ToServer(0, 0, b.now)
				} else {
					b.FromServer(0, 0, b.now)
				}
			}
			b.SetLoad(0)
		})
		// 3000 bytes fill 20 subframes.
		if got := b.delays[to]; len(got) != 30 || got[29]-got[0] < 19*ms || got[29]-got[0] > 21*ms {
			t.Errorf("to %d: %v", to, got)
		}
	}
}

func TestTheOtherUsersOfferTheLoadAskedFor(t *testing.T) {
	const subframes = 20_000
	d := newDirection(RoundRobin, 32.4, 1)
	for range subframes {
		d.step(0.4)
	}
	for i, user := range d.background {
		if mbps := user.total * 8 / 1000 / subframes; math.Abs(mbps/(0.4*32.4/20)-1) > 0.1 {
			t.Errorf("user %d gets %.3f Mbit/s", i, mbps)
		}
	}
}

func TestADefaultBearerHoldsWhatItsShareSendsIn300Milliseconds(t *testing.T) {
	// A twentieth of 40 Mbit/s is 75,000 bytes in that time. No cell holds fewer than two packets.
	for mbps, want := range map[float64]int{40: 50, 0.1: 2} {
		d := newDirection(FIFO, mbps, 1)
		for range 100 {
			d.carry(nil, false, 23, nil)
		}
		if got := d.background[3].waiting(); got != want {
			t.Errorf("at %g Mbit/s it holds %d packets, want %d", mbps, got, want)
		}
	}
}

func TestARemoteReachesTheServerThroughItsRelay(t *testing.T) {
	b := newCellBench(FIFO, 2)
	b.repeat(2000, func() { b.ToServer(1, 0, b.now) })
	// 36.43 ms of sidelink, which ends 0.07 ms before a subframe; 12 of uplink; 30 of core.
	if got := b.delays[Server]; len(got) != 2000 || math.Abs(meanMillis(got)-78.5) > 0.7 || len(b.delays) != 1 {
		t.Errorf("%d packets in %.2f ms", len(got), meanMillis(got))
	}
}

func TestTheUplinkTakesItsSubframeFromTheSidelink(t *testing.T) {
	for _, busy := range []ID{0, 1} {
		b, pair := newBench(Sidelink{Period: 40 * ms}, 2), &Group{Radios: []ID{0, 1}}
		const n = 4000
		b.repeat(n, func() {
			start := b.nextPeriod()
			b.sendAt(start-10*ms, 0, pair)
			// It is on the air 10 to 12 ms later, in one of the 8 subframes that the first attempt may take.
			b.At(start, later(func() { b.ToServer(busy, busy, b.now) }))
		})
		repeated := slices.DeleteFunc(slices.Clone(b.delays[1]), func(d time.Duration) bool { return d < 26*ms })
		if share := float64(len(repeated)) / n; len(b.delays[1]) != n || math.Abs(share-1.0/8) > 0.015 {
			t.Errorf("radio %d on the uplink: %.3f of %d blocks needed a second attempt", busy, share, len(b.delays[1]))
		}
	}
}

func TestTheSchedulersOrderOfService(t *testing.T) {
	for discipline, want := range map[Discipline]string{FIFO: "aaabbb", RoundRobin: "ababab", FairQueuing: "abbaba"} {
		s, order := newScheduler(discipline, 0.8), ""
		for i, name := range []string{"a", "b"} {
			user := &bearer{weight: float64(1 + i)}
			for range 3 {
				s.enqueue(user, 100, later(func() { order += name }))
			}
		}
		for range 6 {
			s.serve()
		}
		if order != want {
			t.Errorf("%s serves %s, want %s", Disciplines[discipline], order, want)
		}
	}
}

func TestPastThroughputFadesWhetherOrNotAUserWaits(t *testing.T) {
	s, user := newScheduler(ProportionalFair, 8), &bearer{weight: 1}
	s.enqueue(user, 500, nil)
	for range 51 {
		s.serve()
	}
	s.enqueue(user, 200, nil)
	s.serve()
	if want := 5*math.Pow(0.99, 51) + 2; math.Abs(user.average-want) > 1e-9 {
		t.Errorf("%g bytes a subframe, want %g", user.average, want)
	}
}

func TestEachDirectionHasItsOwnCapacity(t *testing.T) {
	b := newBench(Sidelink{Period: 40 * ms}, 1)
	b.cell.up = newDirection(FIFO, 0.08, 1) // a packet takes 10 subframes
	b.SetPriority(0, 1)
	b.talkUnderLoad(1e-9)
	if up, down := slices.Min(b.delays[Server]), slices.Max(b.delays[0]); up < 50*ms || down > 37*ms {
		t.Errorf("up takes at least %v, and down at most %v", up, down)
	}
}

func TestFIFOKeepsTheOrderOfArrivalWithinASubframe(t *testing.T) {
	s, order := newScheduler(FIFO, 8), ""
	users := map[rune]*bearer{'a': {weight: 1}, 'b': {weight: 1}}
	for _, name := range "abaabb" {
		s.enqueue(users[name], 100, later(func() { order += string(name) }))
	}
	s.serve()
	if order != "abaabb" {
		t.Error(order)
	}
}

func TestAQueueThatNeverEmptiesDoesNotGrow(t *testing.T) {
	s, user := newScheduler(RoundRobin, 12), &bearer{weight: 1}
	s.saturate([]*bearer{user}, 1000)
	if len(user.queue) > 10 || user.total != 1000*1500 {
		t.Errorf("it has %d places after sending %g bytes", len(user.queue), user.total)
	}
}
