package batch

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/testbed"
)

func TestAListOfValuesIsASweep(t *testing.T) {
	single := []string{"seed=1", "seed=[1]", `name="a,b"`, "groups.0.members=[A,B]", "members=[A,B]", "x.Error_Rates=[0,0,0,0]", "--link a=1,2", "x=[1,2", "x=1]"}
	fixed, sweeps := SplitSweeps(append([]string{" seed =1, 2", "a.loss=[0,0.1]", "a.members=[A,B],[C]", "x=[1],[2]"}, single...))
	testbed.Equal(t, "the fixed overrides", fixed, single)
	testbed.Equal(t, "the sweeps", sweeps, []Sweep{
		{"seed", []string{"1", "2"}}, {"a.loss", []string{"0", "0.1"}}, {"a.members", []string{"[A,B]", "[C]"}}, {"x", []string{"[1]", "[2]"}},
	})
}

func TestEveryCombinationIsRunWithEverySeed(t *testing.T) {
	dir := t.TempDir()
	var shares []float64
	x, err := RunExperiment(t.Context(), testbed.Source(talk), []string{"seed=7", "duration=4s,6s", "groups.G.link=relay,prose"}, 3,
		Options{Out: dir, Progress: func(share float64) { shares = append(shares, share) }})
	testbed.Check(t, err)
	var got []string
	for _, setting := range x.Settings {
		line := fmt.Sprint(setting.Values, " of ", setting.Groups[0].Measures["presses"].N)
		for _, run := range setting.summaries {
			line += fmt.Sprintf(", %d %g %s", run.Seed, run.Seconds, run.Groups[0].Link)
		}
		got = append(got, line)
	}
	testbed.Equal(t, "the runs", got, []string{
		"[4s relay] of 3, 7 4 relay, 8 4 relay, 9 4 relay", "[4s prose] of 3, 7 4 prose, 8 4 prose, 9 4 prose",
		"[6s relay] of 3, 7 6 relay, 8 6 relay, 9 6 relay", "[6s prose] of 3, 7 6 prose, 8 6 prose, 9 6 prose",
	})
	testbed.Equal(t, "whether progress only rises", slices.IsSorted(shares), true)
	testbed.Near(t, "the last progress", shares[len(shares)-1], 1, 1e-9)

	files := strings.Fields(testbed.List(t, dir))
	testbed.Equal(t, "the first and last files", append(files[:1], files[11:]...), []string{"run-001", "run-012", "summary.json", "sweep.csv"})
	testbed.Contains(t, testbed.Read(t, dir, "run-005", record.ScenarioFile), "seed: 8\n", "duration: 4s\n", "link: prose\n")
	testbed.Equal(t, "the table", testbed.Read(t, dir, "sweep.csv"), x.Text())
	testbed.Contains(t, testbed.Read(t, dir, record.SummaryFile), `"scenario": "test"`, `"runs": 3`, `"groups.G.link"`)
}

func TestRepeatedDrillsHaveAMeanScore(t *testing.T) {
	t.Chdir(t.TempDir())
	x, err := RunExperiment(t.Context(), testbed.Source(quiz), nil, 2, Options{})
	testbed.Check(t, err)
	testbed.Contains(t, x.Text(), "Score 100.0 ± 0.0; passed 2 of 2")
	testbed.Equal(t, "the files, with no folder given", testbed.List(t, "."), "")
}

func TestAnExperimentIsCheckedBeforeAnythingIsRun(t *testing.T) {
	const tooMany = "--runs must be at least 1, and with all swept values make at most 100000 runs"
	for _, c := range []struct {
		overrides []string
		runs      int
		options   Options
		present   string
		fault     string
	}{
		{runs: 0, fault: tooMany},
		{runs: 100_001, fault: tooMany},
		{runs: 1 << 62, overrides: []string{"seed=1,2"}, fault: tooMany},
		{runs: 50_001, overrides: []string{"seed=1,2"}, fault: tooMany},
		{runs: 100_000, options: Options{Trainee: "x"}, fault: "--trainee cannot be"},
		{runs: 1, overrides: []string{"duration=1s,soon"}, fault: `"soon" is not a length of time`},
		{runs: 1, present: "runs.csv", fault: "already holds runs.csv, which is never overwritten"},
		{runs: 1, overrides: []string{"seed=1,2"}, present: "sweep.csv", fault: "already holds sweep.csv"},
		{runs: 1, present: "summary.json", fault: "already holds summary.json"},
		{runs: 2, present: "run-001/events.jsonl", fault: "already holds events.jsonl"},
	} {
		c.options.Out = t.TempDir()
		if c.present != "" {
			testbed.Write(t, filepath.Join(c.options.Out, c.present), "")
		}
		before := testbed.List(t, c.options.Out)
		_, err := RunExperiment(t.Context(), testbed.Source(talk), c.overrides, c.runs, c.options)
		testbed.Refused(t, err, c.fault)
		testbed.Equal(t, "the folder", testbed.List(t, c.options.Out), before)
	}
}

func TestAnExperimentEndsAtItsFirstFailure(t *testing.T) {
	dir := t.TempDir()
	testbed.Write(t, filepath.Join(dir, "run-002", record.EventsFile), "")
	_, err := RunExperiment(t.Context(), testbed.Source(talk), nil, 2, Options{Out: dir})
	testbed.Refused(t, err, "run-002: this folder already holds")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = RunExperiment(ctx, testbed.Source(talk), nil, 2, Options{})
	testbed.Equal(t, "the error of one that is stopped", err, context.Canceled)
}
