package engine_test

import (
	"os"
	"path/filepath"
	"testing"

	"ptt-tui/engine"
	"ptt-tui/engine/internal/testbed"
)

func TestAScenarioIsReadAndLoaded(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "quiz.yaml")
	testbed.Write(t, path, quiz)
	file, err := engine.ReadSource(path)
	testbed.Check(t, err)
	testbed.Equal(t, "the source", file, engine.Source{Name: path, Dir: dir, Data: []byte(quiz)})
	s, err := engine.Load(file, "name=Other", "seed=5")
	testbed.Check(t, err)
	testbed.Equal(t, "its texts", append(s.Warnings(), s.Name(), s.Briefing()), []string{"Other", "Report your alarm."})

	again, err := s.Again()
	testbed.Check(t, err)
	summary, err := engine.Simulate(t.Context(), again, engine.SimOptions{})
	testbed.Check(t, err)
	testbed.Equal(t, "the next seed", summary.Seed, 6)
	testbed.Equal(t, "the program", summary.Program, engine.Version())
}

func TestWhatIsNoScenarioIsRefused(t *testing.T) {
	_, err := engine.Load(source(design))
	testbed.Refused(t, err, "test.yaml: this is a study design, not a scenario; use ptt-tui study run")
	_, err = engine.Load(source("name: x"))
	testbed.Refused(t, err, "test.yaml:1: a scenario needs groups")
}

func TestASimulationWritesWhatItIsAskedAndCanBeReplayed(t *testing.T) {
	testbed.Isolate(t)
	first, second, progress := t.TempDir(), t.TempDir(), 0.0
	simulate(t, talk, engine.SimOptions{Out: first, Listen: "B", Trace: true, Pcap: true, Progress: func(share float64) { progress = share }})
	testbed.Contains(t, testbed.List(t, first), "heard.wav", "messages.dat", "capture.pcap")
	testbed.Equal(t, "the progress", progress, 1)
	_, err := engine.Replay(t.Context(), first, engine.SimOptions{Out: second})
	testbed.Check(t, err)
	testbed.Equal(t, "the events", testbed.Read(t, second, "events.jsonl"), testbed.Read(t, first, "events.jsonl"))

	stored := filepath.Join(first, "scenario.yaml")
	testbed.Write(t, stored, talk+"audio: {codec: amr-wb}")
	summary, err := engine.Replay(t.Context(), first, engine.SimOptions{})
	testbed.Check(t, err)
	testbed.Equal(t, "the codec, whether or not this build has it", summary.Codec, "amr-wb")

	refused := func(dir, words string) {
		t.Helper()
		_, err := engine.Replay(t.Context(), dir, engine.SimOptions{})
		testbed.Refused(t, err, words)
	}
	testbed.Write(t, stored, "name: x")
	refused(first, "a scenario needs groups")
	testbed.Check(t, os.Remove(stored))
	refused(first, "scenario.yaml")
	refused(t.TempDir(), "this is not a session folder")
}

func TestAnExperimentRunsEachValue(t *testing.T) {
	testbed.Equal(t, "which overrides sweep", []bool{engine.Sweeps([]string{"seed=1"}), engine.Sweeps([]string{"seed=1,2"})}, []bool{false, true})
	result, err := engine.Experiment(t.Context(), source(talk), []string{"seed=4,9"}, 1, engine.SimOptions{})
	testbed.Check(t, err)
	testbed.Contains(t, result.Text(), "\n4,1,4,G,on-network,1,", "\n9,2,9,G,on-network,1,")
	result, err = engine.Experiment(t.Context(), source(talk), nil, 0, engine.SimOptions{})
	testbed.Refused(t, err, "--runs")
	testbed.Equal(t, "the result of a failure", result, nil)
}
