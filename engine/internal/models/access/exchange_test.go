package access

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"ptt-tui/radio"
)

// trial plays exchanges on the radio package's sidelink, packet by packet. Radio 0 asks, and a packet is its sender.
type trial struct {
	exchange
	net    *radio.Network[radio.ID]
	all    *radio.Group
	random *rand.Rand
	now    time.Duration
	agenda []job

	answered time.Duration // 0 until the asker has an answer
	owing    map[radio.ID]bool
}

type job struct {
	at   time.Duration
	task radio.Task
}

type task func()

func (f task) Run() { f() }

func (t *trial) Now() time.Duration { return t.now }

func (t *trial) At(at time.Duration, task radio.Task) {
	i := len(t.agenda)
	for i > 0 && t.agenda[i-1].at > at {
		i--
	}
	t.agenda = slices.Insert(t.agenda, i, job{at, task})
}

func (t *trial) after(millis float64, do task) { t.At(t.now+time.Duration(millis*1e6), do) }

func (t *trial) deliver(to, from radio.ID) {
	send := func() { t.net.Direct(to, t.all, to) }
	switch {
	case to == 0 && t.answered == 0:
		t.answered = t.now
	case to == 0:
	case from != 0: // another has answered the probe
		t.owing[to] = false
	case t.owing[to]:
	case t.answerers == 0:
		t.owing[to] = true
		for n := range t.answers {
			t.after(float64(n)*t.answerRepeat, send)
		}
	default:
		t.owing[to] = true
		t.after(t.random.Float64()*probeWait, func() {
			if t.owing[to] {
				t.owing[to] = false
				send()
			}
		})
	}
}

// simulate gives the share of exchanges that end in time, and their mean length.
func simulate(x exchange, sidelink radio.Sidelink) (chance, mean float64) {
	const presses = 20_000
	t := &trial{exchange: x, all: new(radio.Group), random: rand.New(rand.NewPCG(1, 1))}
	t.net = radio.New(radio.Config{Sidelink: sidelink}, 1, t, t.deliver)
	for seed := range uint64(1 + max(1, x.answerers)) {
		t.all.Radios = append(t.all.Radios, t.net.AddRadio(seed))
	}
	inTime, sum := 0.0, 0.0
	for range presses {
		start := t.now.Truncate(sidelink.Period) + 3*sidelink.Period + time.Duration(t.random.Int64N(int64(sidelink.Period)))
		t.now, t.answered, t.owing = start, 0, map[radio.ID]bool{}
		for wait := 0.0; wait < x.deadline; wait += x.repeat {
			t.after(wait, func() { t.net.Direct(0, t.all, 0) })
		}
		for len(t.agenda) > 0 {
			next := t.agenda[0]
			t.agenda, t.now = t.agenda[1:], next.at
			next.task.Run()
		}
		if took := ms(t.answered - start); t.answered > 0 && took < x.deadline {
			inTime++
			sum += took
		}
	}
	return inTime / presses, sum / inTime
}

// The probes here are far apart. The sums leave out a probe that is heard while an earlier answer is still on its way,
// which makes them low by about one in a hundred when probes are close together.
func TestTheSumsAgreeWithPacketsOnTheSidelink(t *testing.T) {
	poor := [radio.Attempts]float64{0.9, 0.8, 0.8, 0.7}
	for name, c := range map[string]struct {
		exchange
		radio.Sidelink
	}{
		"a repeated answer":     {exchange{repeat: 40, deadline: 240, answerRepeat: 80, answers: 2}, radio.Sidelink{Period: 40 * time.Millisecond, ErrorRates: poor}},
		"several in one period": {exchange{repeat: 150, deadline: 450, answerRepeat: 40, answers: 4}, radio.Sidelink{Period: 160 * time.Millisecond, ErrorRates: poor}},
		"a probe":               {exchange{repeat: 250, deadline: 500, answerers: 1}, radio.Sidelink{Period: 40 * time.Millisecond, ErrorRates: poor}},
		"a probe of three":      {exchange{repeat: 150, deadline: 150, answerers: 3}, radio.Sidelink{Period: 40 * time.Millisecond}},
	} {
		c.link = newLink(c.Sidelink)
		sums := c.over(lasting(0))
		chance, mean := simulate(c.exchange, c.Sidelink)
		t.Logf("%s: %.4f in %.2f ms by sums, and %.4f in %.2f ms by packets", name, sums.chance, sums.mean(), chance, mean)
		if math.Abs(sums.chance-chance) > 0.01 || math.Abs(sums.mean()/mean-1) > 0.01 {
			t.Errorf("%s: they are more than 1%% apart", name)
		}
	}
}

func TestTheMeanArrivalWeighsEachAttempt(t *testing.T) {
	// Two thirds arrive at the first attempt, 12.43 ms in, and the rest 8 ms later.
	l := newLink(radio.Sidelink{ErrorRates: [radio.Attempts]float64{0.5, 0.5, 1, 1}})
	if want := 12.43 + 8.0/3; math.Abs(l.meanOffset()-want) > 1e-9 || l.lost != 0.25 {
		t.Errorf("%g ms, want %g; %g are lost", l.meanOffset(), want, l.lost)
	}
}
