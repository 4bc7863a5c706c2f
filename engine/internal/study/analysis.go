package study

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/observe/stats"
)

// leastTrials is the fewest forced choices to which a curve is fitted.
const leastTrials = 15

// Analysis is a study's result.
type Analysis struct {
	Version      int    `json:"version"`
	Study        string `json:"study"`
	Simulated    bool   `json:"simulated"`
	Participants int    `json:"participants"`
	Trials       int    `json:"trials"`
	// Threshold is the pooled added delay at 79.4% correct; nil for ratings, or for too little data.
	Threshold  *float64    `json:"threshold_ms"`
	Interval   *[2]float64 `json:"threshold_ci95_ms,omitempty"`
	Conditions []*Outcome  `json:"conditions"`
	Notes      []string    `json:"notes,omitempty"`
	Report     string      `json:"report,omitempty"`

	design *Design
}

// Outcome is one condition's result.
type Outcome struct {
	Name       string                    `json:"name"`
	MouthToEar *float64                  `json:"achieved_ms,omitempty"`
	Access     *float64                  `json:"access_ms,omitempty"`
	Ratings    map[string]stats.Estimate `json:"ratings,omitempty"`
	Counts     map[string]map[string]int `json:"counts,omitempty"` // of answers that are no scale
	Predicted  *float64                  `json:"g107_mos_indicative,omitempty"`

	Fitted    *Threshold    `json:"fitted,omitempty"`
	Staircase *Threshold    `json:"staircase,omitempty"`
	People    []*Individual `json:"participants,omitempty"`
}

// Individual is one participant's thresholds in one condition, or why there are none.
type Individual struct {
	ID        string     `json:"participant"`
	Trials    int        `json:"trials"`
	Fitted    *Threshold `json:"fitted,omitempty"`
	Staircase *Threshold `json:"staircase,omitempty"`
	Problems  []string   `json:"problems,omitempty"`

	answers []answer
	curves  [shapes]curve
}

// Analyse analyses a study folder, and writes its report and its trials in one file.
func Analyse(dir string) (*Analysis, error) {
	f, err := openFolder(dir)
	if err != nil {
		return nil, err
	} else if f.design == nil {
		return nil, &form.Problem{File: dir, Cause: "this is not a study folder: it has no " + designFile}
	}
	a := analyse(f.design, f.people, bootstraps)
	if change := f.designChange(); change != "" {
		a.note("%s has changed since the study began (%s). The analysis uses the design as it was run.", designFile, change)
	}
	for _, p := range f.people {
		if f.settle(p) {
			a.note("The latest trials of %s are analysed, but are still in %s, since their %s is open in another program.", p.ID, waitingFile, trialsFile)
		}
	}
	if note, err := f.merge(); err != nil {
		a.note("The merged %s could not be written: %v.", trialsFile, err)
	} else if note != "" {
		a.note("%s", note)
	}
	a.Report = filepath.Join(dir, reportFile)
	if err := a.writeReport(); err != nil {
		a.Report = ""
		a.note("The report could not be written: %v.", err)
	}
	return a, nil
}

func analyse(d *Design, people []*person, resamples int) *Analysis {
	a := &Analysis{Version: Version, Study: d.Name, design: d}
	people = a.screen(people)
	a.survey(people)
	for i, c := range d.Conditions {
		o := &Outcome{Name: c.Name}
		a.rate(o, people)
		a.Conditions = append(a.Conditions, o)
		if d.Staircase != nil {
			a.measure(o, i, people, resamples)
		}
	}
	if d.Staircase != nil {
		a.poolConditions(len(people))
	} else if a.Participants < 2 {
		a.note("Too little data: an interval needs at least two participants.")
	}
	return a
}

func (a *Analysis) note(format string, args ...any) {
	a.Notes = append(a.Notes, form.Plain(fmt.Sprintf(format, args...)))
}

func (a *Analysis) survey(people []*person) {
	spoiled, uncalibrated, off := 0, 0, 0
	for _, p := range people {
		before := a.Trials
		for _, row := range p.rows {
			if !row.flag("valid") {
				spoiled++
			} else if row.counts() && row["condition"] != "" {
				a.Trials++
				if row["calibrated"] == "0" {
					uncalibrated++
				}
				if row["intended_ms"] != "" && row["achieved_ms"] != "" && math.Abs(row.number("achieved_ms")-row.number("intended_ms")) > 2 {
					off++
				}
			}
		}
		a.Simulated = a.Simulated || p.Simulated != ""
		if a.Trials > before {
			a.Participants++
		}
		if (&plan{a.design, p.ID, p.Number, p.rows}).next() != nil {
			a.note("%s has not finished.", p.ID)
		}
	}
	for i, n := range []int{spoiled, uncalibrated, off} {
		if n > 0 {
			a.note([]string{"Left out, as spoiled by a glitch or the button: %s.", "Run on an uncalibrated sound card: %s.",
				"More than 2 ms from the intended delay: %s. The analysis uses the delay achieved."}[i], stats.Count(n, "trial", "trials"))
		}
	}
}

func (p *person) in(condition string) (rows []Row) {
	for _, row := range p.rows {
		if row.counts() && row["condition"] == form.Cell(condition) {
			rows = append(rows, row)
		}
	}
	return rows
}

// means gives each participant's mean of a column: people, not trials, are the independent units.
func means(people []*person, condition, column string) (values []float64) {
	for _, p := range people {
		var own []float64
		for _, row := range p.in(condition) {
			if row[column] != "" {
				own = append(own, row.number(column))
			}
		}
		if own != nil {
			values = append(values, stat.Mean(own, nil))
		}
	}
	return values
}

func (a *Analysis) rate(o *Outcome, people []*person) {
	mean := func(column string) *float64 {
		if values := means(people, o.Name, column); values != nil && a.design.Staircase == nil {
			return new(tenth(stat.Mean(values, nil)))
		}
		return nil
	}
	o.MouthToEar, o.Access = mean("achieved_ms"), mean("access_ms")
	if o.MouthToEar != nil && a.design.Task != permit {
		o.Predicted = new(math.Round(100*predictedMOS(*o.MouthToEar)) / 100)
	}
	o.Ratings, o.Counts = map[string]stats.Estimate{}, map[string]map[string]int{}
	for _, q := range a.design.Questions {
		if values := means(people, o.Name, q.ID); q.Values != nil && values != nil {
			o.Ratings[q.ID] = stats.Mean(values).Within(float64(slices.Min(q.Values)), float64(slices.Max(q.Values)))
		} else if q.Values == nil {
			o.Counts[q.ID] = map[string]int{}
			for _, p := range people {
				for _, row := range p.in(o.Name) {
					if row[q.ID] != "" {
						o.Counts[q.ID][row[q.ID]]++
					}
				}
			}
		}
	}
}

func (a *Analysis) measure(o *Outcome, condition int, people []*person, resamples int) {
	o.People = make([]*Individual, len(people))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, p := range people {
		group.Go(func() error {
			o.People[i] = a.design.individual(p, condition, resamples)
			return nil
		})
	}
	_ = group.Wait() // none fails
	var fitted [shapes][]float64
	var staircase []float64
	for _, one := range o.People {
		if one.Fitted != nil {
			staircase = append(staircase, math.Log(one.Staircase.Millis))
			for s, c := range one.curves {
				fitted[s] = append(fitted[s], c.logThreshold)
			}
		}
		for _, problem := range one.Problems {
			a.note("%s, %s: %s.", one.ID, o.Name, problem)
		}
	}
	if staircase != nil {
		o.Fitted, o.Staircase = poolShapes(fitted, a.random()), pool(staircase, a.random())
	}
}

func (a *Analysis) random() *rand.Rand { return rand.New(rand.NewPCG(a.design.Seed, 1)) }

// individual uses only the trials of staircases that settled.
func (d *Design) individual(p *person, condition, resamples int) *Individual {
	one, s := &Individual{ID: form.Plain(p.ID)}, d.Staircase
	var levels []float64
	for i, t := range d.tracks(p.rows)[condition*s.Tracks:][:s.Tracks] {
		level, unsettled := t.threshold()
		number := condition*s.Tracks + i + 1
		if unsettled != "" {
			one.Problems = append(one.Problems, fmt.Sprintf("staircase %d did not settle, and is left out: %s", number, unsettled))
			continue
		}
		levels = append(levels, level)
		for _, row := range p.rows {
			added, known := d.added(row)
			if known && row.counts() && row["condition"] != "" && row.hasFlag("correct") && int(row.number("staircase")) == number {
				one.answers = append(one.answers, answer{max(0.1, added), row.flag("correct")})
			}
		}
	}
	if one.Trials = len(one.answers); one.Trials < leastTrials {
		one.Problems = append(one.Problems, fmt.Sprintf("too little data for a threshold: %d usable trials of the %d needed", one.Trials, leastTrials))
		return one
	}
	level := stat.GeometricMean(levels, nil)
	one.curves = [shapes]curve{logistic.fit(one.answers, level), weibull.fit(one.answers, level)}
	threshold := math.Exp((one.curves[logistic].logThreshold + one.curves[weibull].logThreshold) / 2)
	if !slices.ContainsFunc(one.answers, func(a answer) bool { return a.added >= threshold }) ||
		!slices.ContainsFunc(one.answers, func(a answer) bool { return a.added <= threshold }) {
		one.Problems = append(one.Problems, "no threshold: the answers put it outside the delays that were tried")
		return one
	}
	byStaircase, byFit := one.curves[logistic].resample(s, len(levels), resamples, rand.New(rand.NewPCG(d.Seed, uint64(p.Number))))
	one.Fitted, one.Staircase = around(math.Log(threshold), byFit), around(math.Log(level), byStaircase)
	return one
}

// poolConditions gives the study's one threshold: over participants, each taken over the conditions.
func (a *Analysis) poolConditions(people int) {
	var logs [shapes][]float64
	for s := range logs {
		for i := range people {
			var own []float64
			for _, o := range a.Conditions {
				if o.People[i].Fitted != nil {
					own = append(own, o.People[i].curves[s].logThreshold)
				}
			}
			if own != nil {
				logs[s] = append(logs[s], stat.Mean(own, nil))
			}
		}
	}
	if logs[0] == nil {
		a.note("Too little data: nobody has a threshold.")
		return
	}
	pooled := poolShapes(logs, a.random())
	a.Threshold, a.Interval = &pooled.Millis, pooled.Interval
	if a.Interval == nil {
		a.note("Too little data for a pooled interval, which needs %d participants with thresholds; there are %d.", leastPooled, len(logs[0]))
	}
}
