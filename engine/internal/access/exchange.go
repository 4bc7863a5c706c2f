package access

import (
	"math"
	"time"

	"ptt-tui/radio"
)

func ms(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

// negligible is a chance too small to follow further.
const negligible = 1e-12

// link is the sidelink in milliseconds and chances.
type link struct {
	period, cutOff  float64
	lost, collision float64
	// offsets is when in its period a block arrives, given that it does.
	offsets []outcome
}

type outcome struct{ at, chance float64 }

func newLink(s radio.Sidelink) link {
	l := link{period: ms(s.Period), cutOff: ms(radio.CutOff), lost: 1, collision: s.Collision()}
	for attempt, rate := range s.ErrorRates {
		for pick := range radio.Subframes {
			if chance := l.lost * (1 - rate) / radio.Subframes; chance > 0 {
				l.offsets = append(l.offsets, outcome{ms(radio.Arrival(0, attempt, pick)), chance})
			}
		}
		l.lost *= rate
	}
	for i := range l.offsets {
		l.offsets[i].chance /= 1 - l.lost
	}
	return l
}

// periodFor is the first period, counting from the one that starts at 0, whose cut-off is not before t.
func (l link) periodFor(t float64) int { return int(math.Ceil((t + l.cutOff) / l.period)) }

// exchange is a request that is repeated until it is answered or a deadline passes.
type exchange struct {
	link
	repeat, deadline float64
	// The answer is repeated every so often, so many times. With answerers, it is instead sent once, after
	// the least of that many waits, and again for each later request.
	answerRepeat float64
	answers      int
	answerers    int
}

// probeWait is the longest wait before a probe is answered.
const probeWait = 1000.0 / 12

// answerPeriods gives, for each period, the chance that the first answer arrives in it, when the request
// is made wait ms before period 0 starts.
func (x exchange) answerPeriods(wait float64) []float64 {
	periods := max(0, int(math.Ceil((x.deadline-wait)/x.period)))
	asks, chances := make([]bool, periods), make([]float64, periods)
	for t := 0.0; t < x.deadline; t += x.repeat {
		if k := x.periodFor(t - wait); k < periods {
			asks[k] = true
		}
	}
	// unheard[k] is the chance that at period k no request is being answered, and none has been.
	unheard := make([]float64, periods+1)
	unheard[0] = 1
	try := func(k int, chance float64) (failed float64) {
		if k >= periods {
			return 0
		}
		arrives := 1 - x.lost
		if asks[k] {
			arrives *= 1 - x.collision
		}
		chances[k] += chance * arrives
		return chance * (1 - arrives)
	}
	for k := range periods {
		heard := 0.0
		if asks[k] {
			heard = unheard[k] * (1 - x.lost)
		}
		if unheard[k+1] += unheard[k] - heard; heard < negligible {
			continue
		}
		for _, o := range x.offsets {
			if at := float64(k)*x.period + o.at; x.answerers == 0 {
				x.repeatAnswer(at, heard*o.chance, try)
			} else {
				x.answerProbe(at, heard*o.chance, func(k int, chance float64) { unheard[min(k+1, periods)] += try(k, chance) })
			}
		}
	}
	return chances
}

func (x exchange) repeatAnswer(heardAt, chance float64, try func(int, float64) float64) {
	for n, last := 0, -1; n < x.answers && chance > negligible; n++ {
		if k := x.periodFor(heardAt + float64(n)*x.answerRepeat); k != last {
			last, chance = k, try(k, chance)
		}
	}
}

func (x exchange) answerProbe(heardAt, chance float64, try func(int, float64)) {
	for k, before := x.periodFor(heardAt), 0.0; before < 1; k++ {
		by := 1 - math.Pow(1-min(1, (float64(k)*x.period-x.cutOff-heardAt)/probeWait), float64(x.answerers))
		try(k, chance*(by-before))
		before = by
	}
}

// span sums up the times of the exchanges that end in time.
type span struct{ chance, sum, least, most float64 }

func (s *span) add(other span, weight, shift float64) {
	if weight*other.chance < negligible {
		return
	}
	if s.chance == 0 {
		s.least = other.least + shift
	}
	s.chance, s.sum = s.chance+weight*other.chance, s.sum+weight*(other.sum+shift*other.chance)
	s.least, s.most = min(s.least, other.least+shift), max(s.most, other.most+shift)
}

// instant is what follows an exchange that nothing follows.
func instant(float64) span { return span{chance: 1} }

// from sums the exchange for one wait. It is followed by next, which is given the answer's offset in its period.
func (x exchange) from(wait float64, next func(offset float64) span) (s span) {
	for k, chance := range x.answerPeriods(wait) {
		for _, o := range x.offsets {
			if total := wait + float64(k)*x.period + o.at; total < x.deadline && chance > 0 {
				s.add(next(o.at), chance*o.chance, total)
			}
		}
	}
	return s
}

// slice is the width in ms of the strips in which the wait for the first period is integrated.
const slice = 0.25

// over sums the exchange for a press at a uniformly random moment.
func (x exchange) over(next func(offset float64) span) (s span) {
	for wait := x.cutOff + slice/2; wait < x.cutOff+x.period; wait += slice {
		s.add(x.from(wait, next), slice/x.period, 0)
	}
	s.least, s.most = s.least-slice/2, s.most+slice/2
	return s
}

// after is how an exchange goes when it starts at an offset in a period.
func (x exchange) after() func(offset float64) span {
	known := map[float64]span{}
	return func(offset float64) span {
		s, ok := known[offset]
		if !ok {
			s = x.from(float64(x.periodFor(offset))*x.period-offset, instant)
			known[offset] = s
		}
		return s
	}
}
