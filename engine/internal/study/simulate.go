package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/world"
)

// Listeners describes simulated participants.
type Listeners struct {
	Threshold time.Duration // the added delay that the typical one tells at 79.4%
	Spread    float64       // the standard deviation of the logarithm of their thresholds
}

// ParseListeners reads "threshold=250ms", which may go on ",spread=20%".
func ParseListeners(text string) (l Listeners, err error) {
	if !strings.ContainsAny(text, "=:") {
		return l, form.Errorf("--simulate takes keys and values, as in threshold=250ms, not %q", text)
	}
	pairs := strings.Split(text, ",")
	for i := range pairs {
		pairs[i] = strings.Replace(pairs[i], "=", ": ", 1)
	}
	doc, err := form.Parse("--simulate", []byte("{"+strings.Join(pairs, ", ")+"}"))
	if err == nil {
		root := doc.Root()
		l = Listeners{root.Key("threshold").Duration(0, time.Millisecond, 5*time.Second), root.Key("spread").Number(0, 0, 2)}
		err = doc.Err()
	}
	if err != nil {
		return l, form.Errorf("--simulate: %s", form.Cause(err))
	} else if l.Threshold == 0 {
		return l, form.Errorf("--simulate needs a threshold, as in threshold=250ms")
	}
	return l, nil
}

// listener is one simulated participant.
type listener struct {
	plan
	threshold float64 // ms
	bias      float64 // on the five-point scale
	random    *rand.Rand
}

// right draws whether the listener picks the longer interval. Its curve is Weibull's, on purpose with a
// slope and a share of lapses that the analysis does not assume.
func (l *listener) right(added float64) bool {
	const slope, top = 2.5, 0.49
	scale := l.threshold / math.Pow(-math.Log(1-(criterion-0.5)/top), 1/slope)
	return l.random.Float64() < 0.5+top*(1-math.Exp(-math.Pow(added/scale, slope)))
}

// choose gives the interval that the listener takes for the longer.
func (l *listener) choose(t *Trial, row Row) int {
	added, _ := l.added(row) // a row that we made has it
	if l.right(added) {
		return t.Longer
	}
	return 3 - t.Longer
}

// opinion draws a rating from 1 to 5 around G.107's, for the delay of the whole exchange.
func (l *listener) opinion(row Row) float64 {
	return max(1, min(5, predictedMOS(row.number("achieved_ms")+row.number("access_delay_ms")/2)+l.bias+0.6*l.random.NormFloat64()))
}

// perform runs one session flat out, with the listener at the button.
func (l *listener) perform(sc *scenario.Scenario) *behaviour {
	s := world.New(sc.Scenario, sc.Seed)
	t := newTask(l.Design, s)
	s.Start(t.you)
	pause := func(least, most int) {
		s.AdvanceTo(s.Now() + time.Duration(least+l.random.IntN(most-least+1))*time.Millisecond)
	}
	for pause(0, 0); !s.Over(); pause(50, 50) {
		if !t.open || s.Now() < t.replied {
			continue
		}
		pause(150, 450)
		before := t.you.LastSpurt()
		s.Apply(action.By(you, &action.Press{}))
		for t.you.LastSpurt() == before && t.you.Selected().Busy() && !t.partner.Pressing() && !s.Over() {
			pause(20, 20)
		}
		pause(900, 1400)
		s.Apply(action.By(you, &action.Release{}))
	}
	s.Finish()
	if l.Task == ownVoice && t.finished { // there is no sound card to say what was achieved
		t.mouthToEar = []float64{stats.Millis(new(t.you.LastSpurt().SoFar(t.partner)).MouthToEar())}
	}
	return &t.behaviour
}

func (l *listener) run(ctx context.Context, perform func(*scenario.Scenario) *behaviour) error {
	for t := l.next(); t != nil && ctx.Err() == nil; t = l.next() {
		intervals := l.intervals(t)
		var measured []*behaviour
		for _, sc := range intervals {
			measured = append(measured, perform(sc))
			if !measured[len(measured)-1].finished {
				return form.Errorf("in condition %q the task cannot be finished: nothing gets through its link", t.Condition.Name)
			}
		}
		row := l.newRow(t, intervals, measured)
		row["simulated"], row["valid"], row["glitches"], row["input_mode"] = "1", "1", "0", "simulated"
		if t.Longer > 0 {
			recordChoice(row, t, l.choose(t, row))
		}
		for _, q := range l.Questions {
			choice := int(math.Round((l.opinion(row) - 1) / 4 * float64(len(q.Choices)-1)))
			q.record(row, choice)
		}
		l.rows = append(l.rows, row)
	}
	return ctx.Err()
}

func newListener(d *Design, l Listeners, number int) *listener {
	one := &listener{plan: plan{Design: d, participant: fmt.Sprintf("simulated-%03d", number), number: number}}
	one.random = one.stream("listener", 0)
	one.threshold, one.bias = stats.Millis(l.Threshold)*math.Exp(l.Spread*one.random.NormFloat64()), 0.3*one.random.NormFloat64()
	return one
}

// Simulate takes simulated listeners through a design, and analyses their data. With a folder it keeps it.
func Simulate(ctx context.Context, d *Design, l Listeners, count int, dir, program string) (*Analysis, error) {
	if count < 1 || count > 1000 {
		return nil, form.Errorf("--participants must be from 1 to 1000, not %d", count)
	}
	f := new(folder)
	if dir != "" {
		var err error
		if f, err = openFolder(dir); err != nil {
			return nil, err
		} else if f.design != nil {
			return nil, &form.Problem{File: dir, Cause: "this folder holds a study already, which is never overwritten; choose another with --out"}
		} else if err := f.admit(d, true); err != nil {
			return nil, err
		}
	}
	f.people = make([]*person, count)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range f.people {
		group.Go(func() error {
			one := newListener(d, l, i+1)
			err := one.run(ctx, one.perform)
			f.people[i] = &person{Version: Version, ID: one.participant, Number: i + 1, Seed: d.Seed, trials: trials{rows: one.rows},
				Simulated: fmt.Sprintf("a simulated listener with a threshold of %.0f ms", one.threshold), Sittings: []sitting{{Program: program, FirstTrial: 1}}}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	} else if dir == "" {
		return analyse(d, f.people, bootstraps).doubting(d), nil
	}
	for _, p := range f.people {
		if err := errors.Join(f.enrol(d, p), f.save(p)); err != nil {
			return nil, err
		}
	}
	a, err := Analyse(dir)
	if err != nil {
		return nil, err
	}
	return a.doubting(d), nil
}

// doubting adds the design's warnings, for which a dry run is the best time.
func (a *Analysis) doubting(d *Design) *Analysis {
	a.Notes = append(a.Notes, d.Warnings...)
	return a
}
