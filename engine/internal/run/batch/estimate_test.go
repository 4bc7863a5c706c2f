package batch

import (
	"strings"
	"testing"

	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/testbed"
)

func spread(base float64) *stats.Spread {
	return &stats.Spread{Mean: base + 1, P50: base + 2, P95: base + 3, P99: base + 4}
}

func runOf(seed uint64, g stats.Group) *stats.Summary {
	g.Name, g.Link = "=G", "relay"
	return &stats.Summary{Seed: seed, Groups: []*stats.Group{&g}}
}

func scoredRun(score int, passed bool) *stats.Summary {
	run := runOf(5, stats.Group{})
	run.Drill, run.Score, run.Passed = new(stats.Drill), &score, &passed
	return run
}

func experimentOf(runs ...*stats.Summary) *Experiment {
	setting := &Setting{summaries: runs, Groups: estimate(runs)}
	setting.sumScores()
	return &Experiment{Scenario: "Fire", Runs: len(runs), Settings: []*Setting{setting}}
}

func TestTheTableHasARowForEachRun(t *testing.T) {
	busy := runOf(4, stats.Group{
		Presses: 20, Shares: map[string]float64{"I": 0.4, "Q": 0.3, "D": 0.15, "F": 0.1, "A": 0.05}, Frames: 8, LostFrames: 2, DoubleTalks: 6, SplitCalls: 7,
		Immediate: spread(10), Access: spread(20), Network: spread(30), MouthToEar: spread(40),
	})
	x := &Experiment{Runs: 2, Keys: []string{"k"}, Settings: []*Setting{
		{Values: []string{"a"}, summaries: []*stats.Summary{busy, scoredRun(70, true)}},
		{Values: []string{"-b"}, summaries: []*stats.Summary{scoredRun(0, false)}},
	}}
	unmeasured := strings.Repeat(",", 22)
	testbed.Equal(t, "the table", x.Text(), "k,run,seed,group,link,presses,share_I,share_Q,share_D,share_F,share_A,"+
		"immediate_mean_ms,immediate_p50_ms,immediate_p95_ms,immediate_p99_ms,access_mean_ms,access_p50_ms,access_p95_ms,access_p99_ms,"+
		"network_mean_ms,network_p50_ms,network_p95_ms,network_p99_ms,mouth_to_ear_mean_ms,mouth_to_ear_p50_ms,mouth_to_ear_p95_ms,mouth_to_ear_p99_ms,"+
		"lost_frame_share,double_talks,split_calls,score,passed\n"+
		"a,1,4,'=G,relay,20,0.4,0.3,0.15,0.1,0.05,11,12,13,14,21,22,23,24,31,32,33,34,41,42,43,44,0.25,6,7,,\n"+
		"a,2,5,'=G,relay,0"+unmeasured+",0,0,70,true\n"+
		"'-b,3,5,'=G,relay,0"+unmeasured+",0,0,0,false\n")
}

// The interval of two values is 12.706 times half their difference.
func TestEachMeasureIsAveragedOverTheRunsThatHaveIt(t *testing.T) {
	first := stats.Group{Presses: 2, Shares: map[string]float64{"I": 1}, Access: spread(20), Network: spread(30)}
	second := stats.Group{Presses: 4, Shares: map[string]float64{"I": 0.5, "D": 0.5}}
	testbed.Equal(t, "the text", experimentOf(runOf(1, first), runOf(2, second)).Text(), `Fire: mean of 2 runs, with its 95% confidence interval

=G
  presses                      3.0  ±    12.7
  share_I                    0.750  ±   3.177
  share_Q                    0.000  ±   0.000
  share_D                    0.250  ±   3.177
  share_F                    0.000  ±   0.000
  share_A                    0.000  ±   0.000
  network_mean_ms             31.0
  network_p50_ms              32.0
  network_p95_ms              33.0
  network_p99_ms              34.0
  double_talks                 0.0  ±     0.0
  split_calls                  0.0  ±     0.0
`)
	first.Shares["Q"] = 0.5
	testbed.Contains(t, experimentOf(runOf(1, first)).Text(), "  access_p99_ms               24.0\n")
}

func TestScoresTakeThePlaceOfMeasures(t *testing.T) {
	testbed.Equal(t, "the text", experimentOf(scoredRun(68, false), scoredRun(72, true)).Text(),
		"Fire: mean of 2 runs, with its 95% confidence interval\n\nScore 70.0 ± 25.4; passed 1 of 2\n")
	testbed.Contains(t, experimentOf(scoredRun(68, false)).Text(), "  presses ")
}
