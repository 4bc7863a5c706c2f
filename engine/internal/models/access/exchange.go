package access

import (
	"slices"

	"ptt-tui/radio"
)

// exchange is a request that is repeated until it is answered or a deadline passes.
type exchange struct {
	link
	repeat, deadline float64
	// The answer is repeated every so often, so many times. With answerers, each of them instead sends it once,
	// after a random wait, and again for each later request.
	answerRepeat float64
	answers      int
	answerers    int
	// firstOnly follows only the first request and the first answer.
	firstOnly bool
}

// requests gives, for each period, a bit for each block that carries a request, when the first is made at start.
func (x exchange) requests(asker sender, start float64) []uint {
	// The periods run on until any first answer has come, since one that is late is not lost.
	asks := make([]uint, x.periodFor(start+x.deadline+probeWait)+3)
	// The paper lets an exchange run to its end before it holds it against the deadline.
	for t := 0.0; t < x.deadline || x.firstOnly; t += x.repeat {
		s := x.send(&asker, start+t)
		if s.period >= len(asks) {
			break
		}
		asks[s.period] |= 1 << s.block
	}
	return asks
}

// span sums up the times of the exchanges that end in time.
type span struct {
	chance, sum, least, most float64
	// answered is the chance of an answer, in time or not.
	answered float64
}

func (s span) mean() float64 { return s.sum / s.chance }

func (s *span) add(other span, weight, shift float64) {
	s.answered += weight * other.answered
	if weight*other.chance < negligible {
		return
	}
	if s.chance == 0 {
		s.least = other.least + shift
	}
	s.chance, s.sum = s.chance+weight*other.chance, s.sum+weight*(other.sum+shift*other.chance)
	s.least, s.most = min(s.least, other.least+shift), max(s.most, other.most+shift)
}

// sequel is what follows an answer.
type sequel func(arrival) span

// lasting is a sequel that always takes the same time.
func lasting(t float64) sequel {
	return func(arrival) span { return fixed(t) }
}

func fixed(t float64) span { return span{chance: 1, sum: t, least: t, most: t, answered: 1} }

// sum adds up the arrivals of an exchange that began at start.
func (x exchange) sum(arrivals []arrival, start float64, next sequel) (s span) {
	for _, a := range arrivals {
		if took := float64(a.period)*x.period + a.offset - start; took < x.deadline {
			s.add(next(a), a.chance, took)
		} else {
			s.answered += a.chance
		}
	}
	return s
}

// remembering is arrivals with a memory, since most starting times put their requests in the same blocks as others.
func (x exchange) remembering(answererGranted int) func(asks []uint) []arrival {
	var asked [][]uint
	var lists [][]arrival
	return func(asks []uint) []arrival {
		i := slices.IndexFunc(asked, func(other []uint) bool { return slices.Equal(other, asks) })
		if i < 0 {
			i = len(asked)
			asked, lists = append(asked, asks), append(lists, x.arrivals(asks, answererGranted))
		}
		return lists[i]
	}
}

// strip is the width in ms of the strips in which the wait for the first period is integrated.
const strip = 0.25

// over sums the exchange for a press at a uniformly random moment.
func (x exchange) over(next sequel) (s span) {
	arrivals := x.remembering(noGrant)
	for wait := x.cutOff + strip/2; wait < x.cutOff+x.period; wait += strip {
		asks := x.requests(sender{granted: noGrant, pick: meanPick}, -wait)
		s.add(x.sum(arrivals(asks), -wait, next), strip/x.period, 0)
	}
	s.least, s.most = s.least-strip/2, s.most+strip/2
	return s
}

// first is over for the first request and the first answer alone.
func (x exchange) first() span {
	x.firstOnly = true
	return x.over(lasting(0))
}

// after is the exchange as the sequel of another. It starts in period 0, for which the answerer has a grant.
func (x exchange) after() sequel {
	known, arrivals := map[arrival]span{}, x.remembering(0)
	return func(a arrival) span {
		a.period, a.chance = 0, 0
		s, ok := known[a]
		if ok {
			return s
		}
		for pick := range radio.Subframes {
			asker := sender{granted: noGrant, pick: float64(pick)}
			if a.askerGranted {
				asker.granted = 0
			}
			s.add(x.sum(arrivals(x.requests(asker, a.offset)), a.offset, lasting(0)), 1.0/radio.Subframes, 0)
		}
		known[a] = s
		return s
	}
}
