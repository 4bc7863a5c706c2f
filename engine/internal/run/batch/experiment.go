package batch

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/stats"
)

// maxRuns bounds an experiment, over all its settings.
const maxRuns = 100_000

// Sweep is a key with several values to try.
type Sweep struct {
	Key    string
	Values []string
}

// listKeys take a list as one value.
var listKeys = []string{"errorrates", "members", "groups", "script", "steps", "objectives", "questions", "scan", "to"}

// SplitSweeps sorts key=value overrides into those with one value and those with a list of them.
func SplitSweeps(overrides []string) (fixed []string, sweeps []Sweep) {
	for _, assignment := range overrides {
		key, value, _ := strings.Cut(assignment, "=")
		values := form.SplitList(value)
		takesList := slices.Contains(listKeys, form.Fold(key[strings.LastIndex(key, ".")+1:]))
		if inner, ok := strings.CutPrefix(values[0], "["); ok && len(values) == 1 && !takesList && strings.HasSuffix(inner, "]") {
			values = form.SplitList(strings.TrimSuffix(inner, "]"))
		}
		if len(values) == 1 || strings.HasPrefix(key, "--") {
			fixed = append(fixed, assignment)
		} else {
			sweeps = append(sweeps, Sweep{strings.TrimSpace(key), values})
		}
	}
	return fixed, sweeps
}

// Experiment is the result of running every combination of some settings several times.
type Experiment struct {
	Version  int        `json:"version"`
	Scenario string     `json:"scenario"`
	Runs     int        `json:"runs"`
	Keys     []string   `json:"swept,omitempty"`
	Settings []*Setting `json:"settings"`
	Warnings []string   `json:"warnings,omitempty"`
}

// Setting is one combination of the swept values.
type Setting struct {
	Values []string        `json:"values,omitempty"`
	Groups []GroupEstimate `json:"groups"`
	Score  *stats.Estimate `json:"score,omitempty"`
	Passed *int            `json:"runs_passed,omitempty"`

	scenario  *scenario.Scenario
	summaries []*stats.Summary
}

// RunExperiment runs each setting with seeds counting up from the scenario's, on every core.
func RunExperiment(ctx context.Context, source scenario.Source, overrides []string, runs int, o Options) (*Experiment, error) {
	x, err := plan(source, overrides, runs, o)
	if err != nil {
		return nil, err
	}
	var (
		mutex  sync.Mutex
		shares float64
	)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	total := runs * len(x.Settings)
	for i := 0; i < total && ctx.Err() == nil; i++ {
		group.Go(func() error {
			setting, own, done := x.Settings[i/runs], o, 0.0
			if o.Out != "" {
				own.Out = filepath.Join(o.Out, runName(i))
			}
			if o.Progress != nil {
				own.Progress = func(share float64) {
					mutex.Lock()
					defer mutex.Unlock()
					shares, done = shares+share-done, share
					o.Progress(shares / float64(total))
				}
			}
			sc, err := setting.scenario.Reseeded(setting.scenario.Seed + uint64(i%runs))
			if err == nil {
				setting.summaries[i%runs], err = Run(ctx, sc, nil, own)
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	for _, setting := range x.Settings {
		if slices.Contains(setting.summaries, nil) {
			return nil, context.Canceled
		}
		setting.Groups = estimate(setting.summaries)
		setting.sumScores()
	}
	return x, x.save(o.Out)
}

func runName(index int) string { return fmt.Sprintf("run-%03d", index+1) }

// plan checks every setting before any is run.
func plan(source scenario.Source, overrides []string, runs int, o Options) (*Experiment, error) {
	fixed, sweeps := SplitSweeps(overrides)
	x := &Experiment{Version: stats.SummaryVersion, Runs: runs, Settings: []*Setting{{}}}
	for _, sweep := range sweeps {
		var wider []*Setting
		for _, setting := range x.Settings[:min(len(x.Settings), maxRuns)] {
			for _, value := range sweep.Values {
				wider = append(wider, &Setting{Values: append(slices.Clone(setting.Values), value)})
			}
		}
		x.Keys, x.Settings = append(x.Keys, sweep.Key), wider
	}
	if runs < 1 || runs > maxRuns || runs*len(x.Settings) > maxRuns {
		return nil, form.Errorf("--runs must be at least 1, and with all swept values make at most %d runs", maxRuns)
	}
	for _, setting := range x.Settings {
		own := slices.Clone(fixed)
		for i, value := range setting.Values {
			own = append(own, x.Keys[i]+"="+value)
		}
		var err error
		if setting.scenario, err = scenario.Parse(source, own...); err != nil {
			return nil, err
		}
		if _, err = Check(setting.scenario, o); err != nil {
			return nil, err
		}
		setting.summaries, x.Scenario, x.Warnings = make([]*stats.Summary, runs), setting.scenario.Name, setting.scenario.Warnings
	}
	if o.Out == "" {
		return x, nil
	}
	if _, err := os.Lstat(filepath.Join(o.Out, x.csvName())); err == nil {
		return nil, &form.Problem{File: o.Out, Cause: "this folder already holds " + x.csvName() + ", which is never overwritten; choose another with --out"}
	}
	return x, errors.Join(record.Vacant(o.Out), record.Vacant(filepath.Join(o.Out, runName(0))))
}

func (x *Experiment) csvName() string {
	if x.Keys != nil {
		return "sweep.csv"
	}
	return "runs.csv"
}

func (x *Experiment) save(dir string) error {
	if dir == "" {
		return nil
	}
	return errors.Join(record.WriteFile(filepath.Join(dir, x.csvName()), []byte(x.CSV())), record.WriteJSON(filepath.Join(dir, record.SummaryFile), x))
}
