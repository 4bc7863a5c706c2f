package radio

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

const ms = time.Millisecond

var baseline = [Attempts]float64{0.1, 0.1, 0.1, 0}

// bench sends packets that hold their time of sending, and keeps their delays by receiver.
type bench struct {
	*Network[time.Duration]
	now    time.Duration
	agenda []job
	delays map[ID][]time.Duration
	random *rand.Rand
}

type job struct {
	at   time.Duration
	task Task
}

func newBench(link Sidelink, radios int) *bench {
	b := &bench{delays: map[ID][]time.Duration{}, random: rand.New(rand.NewPCG(1, 2))}
	b.Network = New(Config{CoreRoundTrip: 60 * ms, Sidelink: link, Cell: Cell{Downlink: 32.4, Uplink: 22.5}}, 1, b, func(to ID, sent time.Duration) {
		b.delays[to] = append(b.delays[to], b.now-sent)
	})
	for i := range radios {
		b.AddRadio(uint64(i + 1))
	}
	return b
}

func (b *bench) Now() time.Duration { return b.now }

func (b *bench) At(t time.Duration, task Task) {
	i := slices.IndexFunc(b.agenda, func(j job) bool { return j.at > t })
	if i < 0 {
		i = len(b.agenda)
	}
	b.agenda = slices.Insert(b.agenda, i, job{t, task})
}

// repeat calls send n times, each at a random phase on a quiet network.
func (b *bench) repeat(n int, send func()) {
	for range n {
		b.now += time.Second + time.Duration(b.random.Int64N(int64(13440*ms))) // a multiple of every period
		send()
		for len(b.agenda) > 0 {
			next := b.agenda[0]
			b.agenda, b.now = b.agenda[1:], next.at
			next.task.Run()
		}
	}
}

type later func()

func (f later) Run() { f() }

// sendAt has a radio send to a group at a time.
func (b *bench) sendAt(t time.Duration, from ID, to *Group) {
	b.At(t, later(func() { b.Direct(from, to, b.now) }))
}

// nextPeriod is the start of a period that is wholly in the future, cut-off included.
func (b *bench) nextPeriod() time.Duration {
	period := b.config.Sidelink.Period
	return b.now.Truncate(period) + 2*period
}

func meanMillis(delays []time.Duration) (mean float64) {
	for _, d := range delays {
		mean += float64(d) / float64(ms) / float64(len(delays))
	}
	return mean
}

func TestSidelinkOneWayFollowsThePublishedFormula(t *testing.T) {
	for _, p := range [][Attempts]float64{baseline, {0.5, 0.4, 0.3, 0.6}} {
		for _, period := range []time.Duration{40 * ms, 120 * ms, 320 * ms} {
			const n = 40000
			b, pair := newBench(Sidelink{Period: period, ErrorRates: p}, 2), &Group{Radios: []ID{0, 1}}
			b.repeat(n, func() { b.Direct(0, pair, b.now) })
			got, all := b.delays[1], p[0]*p[1]*p[2]*p[3]
			want := 7.5 + float64(period/ms)/2 + 8.93 + 8*(p[0]+p[0]*p[1]+p[0]*p[1]*p[2]-3*all)/(1-all)
			if mean := meanMillis(got); math.Abs(mean/want-1) > 0.01 {
				t.Errorf("period %v, rates %v: mean %.2f ms, want %.2f", period, p, mean, want)
			}
			if least := slices.Min(got); least < 12930*time.Microsecond || least > 14*ms || slices.Max(got) > 3930*time.Microsecond+2*period {
				t.Errorf("period %v: delays from %v to %v", period, least, slices.Max(got))
			}
			if lost := 1 - float64(len(got))/n; math.Abs(lost-all) > 0.004 || len(b.delays[0]) > 0 {
				t.Errorf("rates %v: lost %.4f, want %.4f; the sender heard %d", p, lost, all, len(b.delays[0]))
			}
		}
	}
}

func TestRadiosThatSendTogetherMissEachOther(t *testing.T) {
	for mode, want := range map[HalfDuplex]float64{ControlAndData: 1.0/8 + 7.0/8/28, ControlOnly: 1.0 / 28, NoHalfDuplex: 0} {
		const n = 20000
		link := Sidelink{Period: 40 * ms, ErrorRates: baseline, HalfDuplex: mode}
		b, all := newBench(link, 3), &Group{Radios: []ID{0, 1, 2}}
		b.repeat(n, func() {
			b.Direct(0, all, b.now)
			b.Direct(1, all, b.now)
		})
		if lost := 1 - float64(len(b.delays[0]))/n; math.Abs(lost-want) > 0.008 || math.Abs(link.Collision()-want) > 1e-9 {
			t.Errorf("mode %d: lost %.4f, Collision %.4f, want %.4f", mode, lost, link.Collision(), want)
		}
		if len(b.delays[2]) != 2*n {
			t.Errorf("mode %d: a silent radio heard %d of %d", mode, len(b.delays[2]), 2*n)
		}
	}
}

func TestALongPeriodCarriesSeveralBlocks(t *testing.T) {
	b, pair := newBench(Sidelink{Period: 320 * ms}, 2), &Group{Radios: []ID{0, 1}}
	b.repeat(1, func() {
		for range packetsPerBlock + 1 {
			b.Direct(0, pair, b.now)
		}
	})
	if got := b.delays[1]; got[packetsPerBlock-1] != got[0] || got[packetsPerBlock]-got[0] != 32*ms {
		t.Errorf("delays %v", got)
	}
}

func TestASenderWithAGrantUsesThePeriodsLaterBlocks(t *testing.T) {
	const period = 120 * ms // its three blocks close 4, 36 and 68 ms in, plus the sender's subframe
	for _, c := range []struct{ sent, after time.Duration }{
		{-2 * ms, 0}, {4 * ms, 0}, {12 * ms, 32 * ms}, {36 * ms, 32 * ms}, {44 * ms, 64 * ms}, {68 * ms, 64 * ms},
	} {
		b, pair := newBench(Sidelink{Period: period}, 2), &Group{Radios: []ID{0, 1}}
		b.repeat(50, func() {
			b.sendAt(b.nextPeriod()-10*ms, 0, pair)
			b.sendAt(b.nextPeriod()+c.sent, 0, pair)
		})
		for delays := range slices.Chunk(b.delays[1], 2) {
			if after := c.sent + delays[1] - (delays[0] - 10*ms); after != c.after {
				t.Fatalf("sent %v into the period, it came %v after the first block, want %v", c.sent, after, c.after)
			}
		}
		if len(b.delays[1]) != 100 {
			t.Errorf("sent %v into the period: %d of 100 arrived", c.sent, len(b.delays[1]))
		}
	}
}

func TestDataWithNoOpenBlockWaitsForTheNextPeriod(t *testing.T) {
	const period = 120 * ms
	pair, other := &Group{Radios: []ID{0, 1}}, &Group{Radios: []ID{0, 2}}
	for name, c := range map[string]struct {
		grantFor *Group
		granted  time.Duration // when the data that takes the grant is sent
		sent     time.Duration
	}{
		"the last block has closed": {pair, -10 * ms, 76 * ms},
		"the grant is for another":  {other, -10 * ms, 20 * ms},
		"the grant is an old one":   {pair, -10*ms - period, 20 * ms},
	} {
		b := newBench(Sidelink{Period: period}, 3)
		b.repeat(1, func() {
			start := b.nextPeriod() + period
			b.sendAt(start+c.granted, 0, c.grantFor)
			b.sendAt(start+c.sent, 0, pair)
		})
		offset := c.sent + b.delays[1][len(b.delays[1])-1] - period
		if offset < Arrival(0, 0, 0) || offset > Arrival(0, 0, Subframes-1) {
			t.Errorf("%s: it arrived %v into the next period", name, offset)
		}
	}
}

func TestARadioIsDeafOnlyInTheBlocksThatItFills(t *testing.T) {
	const n, control, either = 10000, 1.0 / 28, 1.0/8 + 7.0/8/28
	for sent, want := range map[time.Duration]float64{20 * ms: either, 50 * ms: control} {
		b := newBench(Sidelink{Period: 120 * ms}, 2)
		pair := &Group{Radios: []ID{0, 1}}
		b.repeat(n, func() {
			start := b.nextPeriod()
			b.sendAt(start-100*ms, 0, pair)
			b.sendAt(start+20*ms, 0, pair)
			b.sendAt(start-100*ms, 1, pair)
			b.sendAt(start+sent, 1, pair)
		})
		second := slices.DeleteFunc(b.delays[1], func(d time.Duration) bool { return d > 100*ms })
		if lost := 1 - float64(len(second))/n; math.Abs(lost-want) > 0.01 {
			t.Errorf("a listener who sends %v into the period lost %.4f of second blocks, want %.4f", sent, lost, want)
		}
	}
}

func TestJitterCoversASteadyStream(t *testing.T) {
	for _, period := range []time.Duration{40 * ms, 60 * ms, 120 * ms, 320 * ms} {
		link := Sidelink{Period: period, ErrorRates: [Attempts]float64{0.5, 0.5, 0.5, 0}}
		b, pair := newBench(link, 2), &Group{Radios: []ID{0, 1}}
		for range 200 {
			b.delays[1] = nil
			b.repeat(1, func() {
				for frame := range time.Duration(100) {
					b.sendAt(b.now+frame*20*ms, 0, pair)
				}
			})
			// A listener's buffer starts with the first packet.
			if late := slices.Max(b.delays[1]) - b.delays[1][0]; late > link.Jitter(1) || len(b.delays[1]) != 100 {
				t.Fatalf("period %v: of %d packets, one outlasted the first by %v", period, len(b.delays[1]), late)
			}
		}
	}
}

func TestCellAddsFifteenToNineteenMillisecondsToTheCore(t *testing.T) {
	b := newBench(Sidelink{Period: 40 * ms}, 1)
	record := b.deliver
	b.deliver = func(to ID, sent time.Duration) {
		if to == Server {
			b.FromServer(0, 0, sent)
		} else {
			record(to, sent)
		}
	}
	b.repeat(5000, func() { b.ToServer(0, 0, b.now) })
	if least, most := slices.Min(b.delays[0]), slices.Max(b.delays[0]); least < 75*ms || least > 76*ms || most > 79*ms || most < 78*ms {
		t.Errorf("round trips from %v to %v", least, most)
	}
}

func TestARelayServesItsRemotesInTurn(t *testing.T) {
	b := newBench(Sidelink{Period: 40 * ms}, 4)
	b.repeat(3000, func() {
		for to := range ID(4) {
			b.FromServer(to, 0, b.now)
		}
	})
	own := meanMillis(b.delays[0])
	remotes := meanMillis(slices.Concat(b.delays[1], b.delays[2], b.delays[3]))
	if want := own + 36.43 + 40; own > 36 || math.Abs(remotes-want) > 1.5 {
		t.Errorf("the relay's own take %.1f ms and its remotes' %.1f, want %.1f", own, remotes, want)
	}
}

func TestEachDisciplineSharesAsItShould(t *testing.T) {
	weighted, equal := []float64{18.514, 9.257, 4.629}, []float64{10.8, 10.8, 10.8}
	for discipline, want := range map[Discipline][]float64{ProportionalFair: weighted, FairQueuing: weighted, RoundRobin: equal, FIFO: equal} {
		for i, got := range Throughputs(discipline, 32.4, []float64{4, 2, 1}) {
			if math.Abs(got/want[i]-1) > 0.02 {
				t.Errorf("%s: user %d gets %.2f Mbit/s, want %.2f", Disciplines[discipline], i, got, want[i])
			}
		}
	}
}

func TestAChangeOfWeightTakesEffectAtOnce(t *testing.T) {
	s, users := newScheduler(ProportionalFair, 30), []*bearer{{weight: 1}, {weight: 1}}
	s.saturate(users, 2000)
	users[0].weight, users[0].total, users[1].total = 3, 0, 0
	s.saturate(users, 2000)
	if math.Abs(users[0].total/users[1].total-3) > 0.3 {
		t.Errorf("shares of %.0f and %.0f", users[0].total, users[1].total)
	}
}

func TestRadiosOutOfRangeDoNotHearEachOther(t *testing.T) {
	b, all := newBench(Sidelink{Period: 40 * ms}, 3), &Group{Radios: []ID{0, 1, 2}}
	b.SetRange(2, 0, false)
	b.repeat(5, func() { b.Direct(0, all, b.now) })
	b.SetRange(0, 2, true)
	b.repeat(1, func() { b.Direct(0, all, b.now) })
	if len(b.delays[1]) != 6 || len(b.delays[2]) != 1 {
		t.Errorf("heard %d and %d", len(b.delays[1]), len(b.delays[2]))
	}
}

func TestTheSidelinksTimetable(t *testing.T) {
	const us = time.Microsecond
	for name, c := range map[string]struct{ got, want time.Duration }{
		"the first arrival":              {Arrival(0, 0, 0), 8930 * us},
		"block 2, attempt 3, subframe 5": {Arrival(2, 3, 5), (8+64+24+5)*ms + 930*us},
		"block 1 closes":                 {Closing(1, 2), (8 + 32 + 2 - 4) * ms},
		"jitter for three destinations":  {Sidelink{Period: 40 * ms}.Jitter(3), (120 + 24 + 7) * ms},
	} {
		if c.got != c.want {
			t.Errorf("%s: %v, want %v", name, c.got, c.want)
		}
	}
	for period, want := range map[time.Duration]int{40 * ms: 1, 70 * ms: 1, 80 * ms: 2, 320 * ms: 9} {
		if got := (Sidelink{Period: period}).Blocks(); got != want {
			t.Errorf("a period of %v has %d blocks, want %d", period, got, want)
		}
	}
}

func TestABacklogWidensItsBlocks(t *testing.T) {
	b, pair := newBench(Sidelink{Period: 80 * ms}, 2), &Group{Radios: []ID{0, 1}}
	b.repeat(1, func() {
		for range 40 {
			b.Direct(0, pair, b.now)
		}
	})
	if got := b.delays[1]; len(got) != 40 || got[19] != got[0] || got[20] != got[0]+32*ms || got[39] != got[20] {
		t.Errorf("want two blocks of 20: %v", got)
	}
}

func TestDataMustBeReadyByTheCutOff(t *testing.T) {
	for before, periods := range map[time.Duration]time.Duration{CutOff: 0, CutOff - 1: 1} {
		b, pair := newBench(Sidelink{Period: 40 * ms}, 2), &Group{Radios: []ID{0, 1}}
		b.repeat(1, func() { b.sendAt(b.nextPeriod()-before, 0, pair) })
		if got := (b.delays[1][0] - before) / (40 * ms); got != periods {
			t.Errorf("ready %v before a period, it waits %d periods, want %d", before, got, periods)
		}
	}
}

func TestTheDestinationIsChosenAtTheCutOff(t *testing.T) {
	b := newBench(Sidelink{Period: 40 * ms}, 4)
	to := []*Group{{Radios: []ID{1}}, {Radios: []ID{2}}, {Radios: []ID{3}}}
	b.repeat(1, func() {
		start := b.nextPeriod()
		b.sendAt(start-30*ms, 0, to[0])
		b.sendAt(start-20*ms, 0, to[1])
		b.sendAt(start-10*ms, 0, to[2])
	})
	// The turn starts after the first destination, so the periods serve the second, the third and the first.
	for id, want := range map[ID]time.Duration{2: 20 * ms, 3: 50 * ms, 1: 110 * ms} {
		if offset := b.delays[id][0] - want; offset < Arrival(0, 0, 0) || offset > Arrival(0, 0, Subframes-1) {
			t.Errorf("radio %d waited %v", id, b.delays[id][0])
		}
	}
}
