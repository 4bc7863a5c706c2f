// Package engine runs MCPTT scenarios: flat out with [Simulate], or against the real clock with a person
// at the button through a [Desk]. Both run the same deterministic simulation, so a scenario, its seed and
// the person's inputs fix every event.
package engine

import (
	"context"
	"path/filepath"
	"runtime/debug"
	"time"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/files/replies"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/run/batch"
	"ptt-tui/engine/internal/run/listen"
	"ptt-tui/engine/internal/study"
)

// ErrBadInput marks, for errors.Is, a fault in a file or an option that the user can mend.
var ErrBadInput = form.ErrBadInput

// version is set by scripts/package.
var version string

// Version names this build.
func Version() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "(devel)" && info.Main.Version != "" {
		return info.Main.Version
	}
	return "devel"
}

// Source is the text of a file that a user writes.
type Source struct {
	Name string // for messages
	Dir  string // what its paths are relative to
	Data []byte
}

// ReadSource reads a file.
func ReadSource(path string) (Source, error) {
	source, err := scenario.Read(path)
	return Source{source.Name, source.Dir, source.Data}, err
}

func (s Source) inner() scenario.Source {
	return scenario.Source{Name: s.Name, Dir: s.Dir, Data: s.Data}
}

// Scenario is a checked scenario.
type Scenario struct{ checked *scenario.Scenario }

// Load checks a scenario, after applying overrides such as "network.core_round_trip=100ms".
func Load(source Source, overrides ...string) (*Scenario, error) {
	checked, err := scenario.Parse(source.inner(), overrides...)
	if err != nil && study.IsDesign(source.inner()) {
		return nil, &form.Problem{File: source.Name, Cause: "this is a study design, not a scenario; use ptt-tui study run"}
	} else if err != nil && replies.Is(source.Data) {
		return nil, &form.Problem{File: source.Name, Cause: "these are the crew's replies, not a scenario; name the file under replies in one"}
	} else if err != nil {
		return nil, err
	}
	return &Scenario{checked}, nil
}

// Name is the scenario's name.
func (s *Scenario) Name() string { return s.checked.Name }

// Briefing is what the operator reads first.
func (s *Scenario) Briefing() string { return s.checked.Briefing }

// IsDrill reports whether the scenario has objectives.
func (s *Scenario) IsDrill() bool { return s.checked.Drill != nil }

// Drawn is the scenario as a person is about to take it. A drill that fixes no seed must not be the same every
// time, so it gets a fresh one, and its Briefing then has this attempt's details.
func (s *Scenario) Drawn() (*Scenario, error) {
	if s.checked.Drill == nil || s.checked.Seeded {
		return s, nil
	}
	checked, err := s.checked.Reseeded(uint64(time.Now().UnixMilli() % 1e9))
	if err != nil {
		return nil, err
	}
	return &Scenario{checked}, nil
}

// Again is the scenario with the next seed, which changes each of a drill's variables.
func (s *Scenario) Again() (*Scenario, error) {
	checked, err := s.checked.Reseeded(s.checked.Seed + 1)
	if err != nil {
		return nil, err
	}
	return &Scenario{checked}, nil
}

// Warnings lists what will not be as the file intends.
func (s *Scenario) Warnings() []string { return s.checked.Warnings }

// Result is the outcome of a command. It also encodes as JSON.
type Result interface {
	// Text is the result for a terminal of 80 columns.
	Text() string
}

// Summary is a session's summary.json.
type Summary = stats.Summary

// SimOptions say what a flat-out run writes.
type SimOptions struct {
	Out         string // a session folder; with none, nothing is written
	Listen      string // the member whose ear heard.wav is, in place of the operator's
	Trainee     string // model, hasty or silent; a drill gets the model trainee if this is empty
	Trace, Pcap bool
	Progress    func(share float64)
	Speech      string // a folder of recordings for the trainee to speak, which are recognised as a person's would be
}

func (o SimOptions) batch() batch.Options {
	return batch.Options{Out: o.Out, Listen: o.Listen, Trainee: o.Trainee, Trace: o.Trace, Pcap: o.Pcap, Progress: o.Progress, Program: Version()}
}

// withSpeech adds the recordings, and the recogniser if there is one.
func (o SimOptions) withSpeech() (options batch.Options, err error) {
	options = o.batch()
	if o.Speech == "" {
		return options, nil
	}
	if options.Speech, err = batch.ReadSpeech(o.Speech); err != nil {
		return options, err
	}
	if options.Recogniser, err = listen.Installed(); err != nil {
		options.NoRecogniser = err.Error()
		return options, nil
	}
	return options, options.Recogniser.Load()
}

// Simulate runs a scenario flat out, with the operator simulated too. If ctx ends first, it saves and
// returns what there is, along with ctx's error.
func Simulate(ctx context.Context, s *Scenario, o SimOptions) (*Summary, error) {
	options, err := o.withSpeech()
	if err != nil {
		return nil, err
	}
	return batch.Run(ctx, s.checked, nil, options)
}

// Replay runs a session folder's scenario again with its recorded inputs, which gives the same events.
func Replay(ctx context.Context, dir string, o SimOptions) (*Summary, error) {
	inputs, err := record.ReadInputs(dir)
	if err != nil {
		return nil, err
	}
	source, err := scenario.Read(filepath.Join(dir, record.ScenarioFile))
	if err != nil {
		return nil, err
	}
	source.Stored = true
	checked, err := scenario.Parse(source)
	if err != nil {
		return nil, err
	}
	return batch.Run(ctx, checked, inputs, o.batch())
}

// Sweeps reports whether an override has a list of values, as in "seed=1,2,3".
func Sweeps(overrides []string) bool {
	_, sweeps := batch.SplitSweeps(overrides)
	return sweeps != nil
}

// Experiment runs a scenario so many times, on every core, for each combination of the overrides' values.
func Experiment(ctx context.Context, source Source, overrides []string, runs int, o SimOptions) (Result, error) {
	options, err := o.withSpeech()
	if err != nil {
		return nil, err
	}
	return result(batch.RunExperiment(ctx, source.inner(), overrides, runs, options))
}

// result keeps a nil pointer from becoming a Result that is not nil.
func result[R Result](r R, err error) (Result, error) {
	if err != nil {
		return nil, err
	}
	return r, nil
}
