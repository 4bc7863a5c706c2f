package access

import (
	"math"

	"ptt-tui/radio"
)

// probeWait is the longest wait before a probe is answered.
const probeWait = 1000.0 / 12

// arrival is a moment at which the asker may first hear an answer.
type arrival struct {
	period         int
	offset, chance float64
	askerGranted   bool // the asker has a grant for that period
}

// answering follows the answers to one run of requests.
type answering struct {
	exchange
	asks []uint
	// granted is the period for which the answerer has a grant to begin with. The asker has heard its first block.
	granted int
	// chances holds, by period and block, the chance that the answer first arrives there at each of the offsets.
	// A lone answer's offset does not depend on what went before, so lone holds its chance undivided.
	chances [][]float64
	lone    []float64
	// unheard is, by period, the chance that comes back to no request being answered.
	unheard []float64
}

// arrivals lists when an answer may first arrive, for requests in the given blocks.
func (x exchange) arrivals(asks []uint, answererGranted int) []arrival {
	a := answering{exchange: x, asks: asks, granted: answererGranted}
	a.chances = make([][]float64, len(asks)*x.blocks)
	a.lone = make([]float64, len(a.chances))
	a.unheard = make([]float64, len(asks)+1)
	a.hearRequests()
	var list []arrival
	for i, chances := range a.chances {
		period, block := i/x.blocks, i%x.blocks
		for j, o := range x.offsets {
			chance := a.lone[i] * o.chance
			if chances != nil {
				chance += chances[j]
			}
			if chance > negligible {
				list = append(list, arrival{period, x.start(slot{0, block}) + o.at, chance, asks[period] != 0})
			}
		}
	}
	return list
}

func (a *answering) hearRequests() {
	unheard := 1.0
	for period, blocks := range a.asks {
		unheard += a.unheard[period]
		for block := range a.blocks {
			heard := unheard * (1 - a.lost)
			if blocks&(1<<block) == 0 || heard < negligible {
				continue
			}
			unheard -= heard
			for _, o := range a.offsets {
				a.answer(a.start(slot{period, block})+o.at, heard*o.chance)
			}
			if a.firstOnly {
				return
			}
		}
	}
}

func (a *answering) answer(heardAt, chance float64) {
	if a.answerers > 0 {
		a.answerProbe(heardAt, chance)
		return
	}
	for pick := range radio.Subframes {
		a.repeatAnswer(sender{granted: a.granted, gone: 1, pick: float64(pick)}, heardAt, chance/radio.Subframes)
	}
}

func (a *answering) index(s slot) int { return s.period*a.blocks + s.block }

// picks divides a chance by how the two radios' picks for a period fall.
type picks struct{ apart, sameData, sameControl float64 }

func (a *answering) pick(period int, chance float64) (p picks) {
	if a.asks[period] != 0 && period != a.granted {
		p.sameControl = chance * a.controlClash
	}
	p.sameData = (chance - p.sameControl) * a.dataClash
	p.apart = chance - p.sameControl - p.sameData
	return p
}

// try takes from p the chance that an answer in a slot of its period arrives, and gives that.
func (a *answering) try(p *picks, s slot) float64 {
	arrives := p.apart * (1 - a.lost)
	p.apart *= a.lost
	if a.asks[s.period]&(1<<s.block) == 0 {
		arrives += p.sameData * (1 - a.lost)
		p.sameData *= a.lost
	}
	return arrives
}

// repeatAnswer follows an answer that is sent at once, and repeated.
func (a *answering) repeatAnswer(answerer sender, heardAt, chance float64) {
	last := slot{period: noGrant}
	var p picks
	for n := 0; n < a.answers && chance > negligible; n++ {
		s := a.send(&answerer, heardAt+float64(n)*a.answerRepeat)
		if s.period >= len(a.asks) || a.firstOnly && n > 0 {
			return
		}
		if s == last {
			continue
		}
		if s.period != last.period {
			p = a.pick(s.period, chance)
		}
		arrives := a.try(&p, s)
		a.lone[a.index(s)] += arrives
		last, chance = s, chance-arrives
	}
}

// answerProbe follows the answerers, who each wait for a random time. Those who are due in the same period as the
// earliest all answer. So do those who are due before they hear that answer, a period later.
func (a *answering) answerProbe(heardAt, chance float64) {
	dueBy := func(t float64) float64 { return min(1, (t-heardAt)/probeWait) }
	all := func(each float64) float64 { return math.Pow(max(0, each), float64(a.answerers)) }
	for period, earlier := a.periodFor(heardAt), 0.0; earlier < 1 && period+1 < len(a.asks); period++ {
		begins := float64(period) * a.period
		due := dueBy(begins-a.cutOff) - earlier
		later := 1 - earlier - due
		// unanswered is the chance that this is the first period with an answer, and that none has arrived, when
		// each answerer's has with the given chance.
		unanswered := func(first, second float64) float64 { return all(later+due-first-second) - all(later-second) }
		first := a.race(slot{period, 0}, due, func(arrived float64) float64 { return chance * unanswered(arrived, 0) })
		second := 0.0
		if !a.firstOnly {
			stragglers := dueBy(begins+a.meanOffset()) - earlier - due
			second = a.race(slot{period + 1, 0}, stragglers, func(arrived float64) float64 { return chance * unanswered(first, arrived) })
		}
		a.startOver(period, chance*unanswered(first, second))
		earlier += due
	}
}

// startOver takes the chance that the answers of a period were all lost. One that was lost to the channel, and not
// to a clash with the asker, leaves its sender able to hear that same period's request.
func (a *answering) startOver(period int, chance float64) {
	apart := a.pick(period, 1).apart
	toChannel := 0.0
	if a.lost > 0 && !a.firstOnly {
		toChannel = apart * a.lost / (apart*a.lost + 1 - apart)
	}
	a.unheard[period] += chance * toChannel
	a.unheard[period+1] += chance * (1 - toChannel)
}

// race adds the earliest of the answers in a slot, which each answerer sends with the given chance. It gives the
// chance that any one answerer's arrives; unanswered turns such a chance into that of none having done so.
func (a *answering) race(s slot, sends float64, unanswered func(arrived float64) float64) float64 {
	p := a.pick(s.period, sends)
	arrives, at := a.try(&p, s), a.index(s)
	if a.chances[at] == nil {
		a.chances[at] = make([]float64, len(a.offsets))
	}
	arrived, before := 0.0, unanswered(0)
	for i, o := range a.offsets {
		arrived += arrives * o.chance
		after := unanswered(arrived)
		a.chances[at][i] += before - after
		before = after
	}
	return arrived
}
