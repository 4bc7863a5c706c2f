package study

import (
	"math"
	"time"

	"gonum.org/v1/gonum/stat"

	"ptt-tui/engine/internal/files/form"
)

// Staircase is an up/down procedure on the added delay. It moves by factors, since delays are judged by ratio.
type Staircase struct {
	Access             bool // the delay is added to access time, not to mouth-to-ear
	Start, Least, Most float64
	Steps              []float64 // the next is used after each reversal
	Down               int
	Reversals, Trials  int
	Tracks             int
}

func readStaircase(v form.Value, task string) *Staircase {
	usual := "mouth-to-ear"
	if task == permit {
		usual = "access-delay"
	}
	ms := func(key string, otherwise, least time.Duration) float64 {
		return float64(v.Key(key).Duration(otherwise, least, 5*time.Second)) / float64(time.Millisecond)
	}
	s := &Staircase{
		Access: v.Key("vary").Choice(usual, "mouth-to-ear", "access-delay") == "access-delay",
		Start:  ms("start", 800*time.Millisecond, time.Millisecond), Least: ms("least", 10*time.Millisecond, time.Millisecond), Most: ms("most", 3*time.Second, time.Millisecond),
		Down: v.Key("down").Int(3, 2, 5), Reversals: v.Key("reversals").Int(10, settledAfter, 100), Trials: v.Key("max_trials").Int(60, 1, 1000),
		Tracks: v.Key("tracks").Int(2, 1, 10),
	}
	steps := v.Key("steps").Default("[2, 1.5, 1.25]")
	for _, step := range steps.Items(20) {
		s.Steps = append(s.Steps, step.Number(2, 1.01, 10))
	}
	switch {
	case len(s.Steps) == 0:
		steps.Fail("steps needs some factors, such as [2, 1.5, 1.25]")
	case s.Start < s.Least || s.Start > s.Most:
		v.Key("start").Fail("start must lie between least and most")
	case task == permit && !s.Access, task == ownVoice && s.Access:
		v.Key("vary").Fail("the task %s gives no way to notice this delay", task)
	}
	return s
}

// settledAfter is the fewest reversals from which a threshold is taken.
const settledAfter = 4

// track is one staircase in progress.
type track struct {
	*Staircase
	level     float64 // ms
	run       int     // right answers at this level
	direction int
	trials    int
	reversals []float64
	pinned    int // times that it would have gone past a limit
}

func (s *Staircase) newTrack() *track { return &track{Staircase: s, level: s.Start} }

func (t *track) done() bool { return len(t.reversals) >= t.Reversals || t.trials >= t.Trials }

func (t *track) answer(right bool) {
	t.trials++
	direction := 1
	t.run++
	if right && t.run < t.Down {
		return
	} else if right {
		direction = -1
	}
	if direction == -t.direction {
		t.reversals = append(t.reversals, t.level)
	}
	next := t.level * math.Pow(t.Steps[min(len(t.reversals), len(t.Steps)-1)], float64(direction))
	if next < t.Least && t.level == t.Least || next > t.Most && t.level == t.Most {
		t.pinned++
	}
	t.run, t.direction, t.level = 0, direction, math.Round(max(t.Least, min(t.Most, next)))
}

// threshold is the geometric mean of an even number of the last reversals, leaving out those of the wide
// early steps. If the track did not settle it says why.
func (t *track) threshold() (ms float64, unsettled string) {
	usable := (len(t.reversals) - min(len(t.Steps)-1, 2)) &^ 1
	switch {
	case t.pinned >= 3:
		return 0, "it stayed at a limit of its range"
	case len(t.reversals) < settledAfter || usable < 2:
		return 0, "it had too few reversals"
	}
	return stat.GeometricMean(t.reversals[len(t.reversals)-usable:], nil), ""
}
