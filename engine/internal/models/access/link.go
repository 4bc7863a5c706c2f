package access

import (
	"math"
	"time"

	"ptt-tui/radio"
)

func ms(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

// negligible is a chance too small to follow further.
const negligible = 1e-12

// link is the sidelink in milliseconds and chances. Times count from the start of period 0.
type link struct {
	period, cutOff float64
	blocks         int
	// lost is the chance that every attempt fails. Two radios that send in one period miss all of each other's
	// blocks with the chance controlClash, and otherwise those that both fill with the chance dataClash.
	lost, controlClash, dataClash float64
	// offsets is when in its period the first block arrives, given that it does, in order of time.
	offsets []outcome
}

type outcome struct{ at, chance float64 }

func newLink(s radio.Sidelink) link {
	l := link{period: ms(s.Period), cutOff: ms(radio.CutOff), blocks: s.Blocks(), lost: 1}
	l.controlClash = min(s.Collision(), radio.Sidelink{HalfDuplex: radio.ControlOnly}.Collision())
	l.dataClash = 1 - (1-s.Collision())/(1-l.controlClash)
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

// periodFor is the first period whose cut-off is not before t.
func (l link) periodFor(t float64) int { return int(math.Ceil((t + l.cutOff) / l.period)) }

// slot is one block of one period.
type slot struct{ period, block int }

// start is the time from which a slot's offsets count.
func (l link) start(s slot) float64 {
	return float64(s.period)*l.period + ms(radio.Arrival(s.block, 0, 0)-radio.Arrival(0, 0, 0))
}

const (
	// noGrant is a period before any that a message can fall in.
	noGrant = math.MinInt
	// meanPick stands for a sender's subframe where that only moves the moment at which its blocks close.
	meanPick = (radio.Subframes - 1) / 2.0
)

// sender is a radio with messages to send.
type sender struct {
	granted int     // the latest period for which it has a grant
	gone    int     // how many of that period's blocks are known to have left
	pick    float64 // its subframe
}

// send gives the slot of a message that is ready at t: the next open block if the sender has a grant, or else
// the first of the next period, for which it takes one.
func (l link) send(s *sender, t float64) slot {
	next := l.periodFor(t)
	if s.granted == next-1 {
		for block := s.gone; block < l.blocks; block++ {
			if t <= float64(s.granted)*l.period+ms(radio.Closing(block, 0))+s.pick {
				return slot{s.granted, block}
			}
		}
	}
	s.granted, s.gone = next, 0
	return slot{next, 0}
}

func (l link) meanOffset() (mean float64) {
	for _, o := range l.offsets {
		mean += o.at * o.chance
	}
	return mean
}
