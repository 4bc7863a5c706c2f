package study

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"time"

	"ptt-tui/engine/internal/files/scenario"
)

// Trial is one trial, before it is run.
type Trial struct {
	Order, Attempt int
	Practice       bool
	Condition      *Condition
	Repetition     int
	// In a forced choice: the staircase from 1, the delay added, and the interval, 1 or 2, that has it.
	Track, Longer int
	Added         time.Duration
}

// plan is a participant's way through a design. What comes next depends only on the rows so far, so a
// run that is resumed goes on exactly as it would have.
type plan struct {
	*Design
	participant string
	number      int
	rows        []Row
}

func (p *plan) stream(what string, n int) *rand.Rand {
	h := fnv.New64a()
	fmt.Fprintf(h, "%d %q %s %d", p.Seed, p.participant, what, n)
	return rand.New(rand.NewPCG(rand.NewPCG(h.Sum64(), 1).Uint64(), p.Seed))
}

// progress gives how many trials count so far, and how often the next has been tried.
func (p *plan) progress() (done, attempts int) {
	for _, row := range p.rows {
		attempts++
		if row.flag("valid") {
			done, attempts = done+1, 0
		}
	}
	return done, attempts
}

// next is nil when the participant has finished.
func (p *plan) next() *Trial {
	done, attempts := p.progress()
	t := &Trial{Order: done + 1, Attempt: attempts + 1, Practice: done < p.Practice}
	random := p.stream("trial", t.Order)
	switch n := len(p.Conditions); {
	case p.Staircase != nil:
		return p.nextChoice(t, random)
	case t.Practice: // the first and the last condition show the range
		t.Condition = p.Conditions[(done%2)*(n-1)]
	case done-p.Practice >= n*p.Repetitions:
		return nil
	default:
		block := (done - p.Practice) / n
		order := p.stream("block", block).Perm(n)
		if p.Latin {
			order = williams(n, p.number-1+block)
		}
		t.Condition, t.Repetition = p.Conditions[order[(done-p.Practice)%n]], block+1
	}
	return t
}

func (p *plan) nextChoice(t *Trial, random *rand.Rand) *Trial {
	tracks := p.tracks(p.rows)
	var open []int
	for i, track := range tracks {
		if !track.done() {
			open = append(open, i)
		}
	}
	if open == nil {
		return nil
	}
	chosen := open[random.IntN(len(open))]
	// A repeat after a glitch draws its interval afresh, or the spoiled try would give the answer away.
	t.Condition, t.Longer = p.Conditions[chosen/p.Staircase.Tracks], 1+p.stream(fmt.Sprint("interval ", t.Attempt), t.Order).IntN(2)
	t.Added = time.Duration(tracks[chosen].level * float64(time.Millisecond))
	if !t.Practice {
		t.Track = chosen + 1
	}
	return t
}

// tracks plays some rows through fresh staircases.
func (d *Design) tracks(rows []Row) []*track {
	tracks := make([]*track, len(d.Conditions)*d.Staircase.Tracks)
	for i := range tracks {
		tracks[i] = d.Staircase.newTrack()
	}
	for _, row := range rows {
		n := int(row.number("staircase"))
		right, known := row.right()
		if !row.counts() || !known || n < 1 || n > len(tracks) {
			continue
		}
		if level := row.number("added_ms"); level > 0 { // the same, unless a row before it has been taken out
			tracks[n-1].level = level
		}
		tracks[n-1].answer(right)
	}
	return tracks
}

// williams is a row of a balanced Latin square: over n rows, or 2n when n is odd, each condition comes
// equally often in each place and straight after each other.
func williams(n, row int) []int {
	order := make([]int, n)
	for i := range order {
		offset := (i + 1) / 2
		if i%2 == 0 {
			offset = n - i/2
		}
		at := i
		if n%2 == 1 && row/n%2 == 1 {
			at = n - 1 - i
		}
		order[at] = (offset + row) % n
	}
	return order
}

// intervals gives the scenario of each of a trial's intervals.
func (p *plan) intervals(t *Trial) []*scenario.Scenario {
	intervals := make([]*scenario.Scenario, 1+min(t.Longer, 1))
	for i := range intervals {
		var mouthToEar, access time.Duration
		if i+1 == t.Longer && p.Staircase.Access {
			access = t.Added
		} else if i+1 == t.Longer {
			mouthToEar = t.Added
		}
		intervals[i] = t.Condition.Scenario.Delayed(p.stream(fmt.Sprint("session ", t.Attempt, i), t.Order).Uint64()>>32, mouthToEar, access)
	}
	return intervals
}
