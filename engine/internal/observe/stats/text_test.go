package stats_test

import (
	"strings"
	"testing"

	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/testbed"
)

func TestNumbersAreWorded(t *testing.T) {
	for _, pair := range [][2]string{
		{stats.Percent(0), "0%"}, {stats.Percent(1e-9), "0.1%"}, {stats.Percent(0.1236), "12.4%"}, {stats.Percent(0.99999), "99.9%"}, {stats.Percent(1), "100%"},
		{stats.Count(0, "a", "b"), "0 b"}, {stats.Count(1, "a", "b"), "1 a"}, {stats.Count(2, "a", "b"), "2 b"},
		{stats.Clock(0), "0:00.0"}, {stats.Clock(59.99), "0:59.9"}, {stats.Clock(3725.25), "62:05.2"},
		{stats.Cell(2.0/3, true), "0.666667"}, {stats.Cell(1e7, true), "10000000"}, {stats.Cell(1, false), ""},
	} {
		testbed.Equal(t, "the words", pair[0], pair[1])
	}
}

func busySummary() *stats.Summary {
	spread := func(base float64) *stats.Spread {
		return &stats.Spread{
			Count: 8, P5: base + 1, P25: base + 2, P50: base + 3, P75: base + 4, P95: base + 5, P99: base + 6, Max: base + 7, Curve: []float64{base + 1, base + 6},
		}
	}
	return &stats.Summary{
		Scenario: "Fire", Seconds: 90.26, Seed: 4, Codec: "pcm",
		Operator: &stats.Group{
			Name: "A", Presses: 1, Shares: map[string]float64{"I": 1}, Immediate: spread(70), Verdicts: []stats.Verdict{{Measure: "never shown"}},
		},
		Groups: []*stats.Group{{
			Name: "Net", Link: "relay", Presses: 20, Shares: map[string]float64{"I": 0.4, "Q": 0.3, "D": 0.15, "F": 0.1, "A": 0.05},
			Immediate: spread(100), Queued: spread(200), Network: spread(300), MouthToEar: spread(400), Gateway: spread(500), LateEntry: spread(600),
			Switch: spread(700), LostStart: spread(33), LostEnd: spread(53), DoubleTalks: 1, SplitCalls: 1,
			Frames: 200, LostFrames: 14, LostBy: map[string]int{"no coverage": 2, "changing link": 2, "out of range": 10},
			Verdicts: []stats.Verdict{
				{Measure: "access time", Source: "TIA", Limit: 500, Needed: 0.99, Share: 1, Met: true}, {Measure: "lost end", Source: "TIA", Share: 0.5},
			},
		}, {Name: "Quiet", Link: "prose"}},
		Other: &stats.Group{Name: "Private calls", Presses: 2, Shares: map[string]float64{"I": 1}, Immediate: spread(80)},
	}
}

func TestASummaryIsLaidOutForATerminal(t *testing.T) {
	testbed.Golden(t, "summary.txt", busySummary().Text())
}

func TestALiveSummaryHasItsSoundInPlaceOfPlots(t *testing.T) {
	for want, live := range map[string]stats.Live{
		"No sound.": {},
		"Sound: pulse, no microphone, 0 glitches.": {Backend: "pulse"},
		"Sound: pulse, uncalibrated, 1 glitch.":    {Backend: "pulse", Microphone: "m", Glitches: 1},
		"Sound: pulse, calibrated, 2 glitches.":    {Backend: "pulse", Microphone: "m", Glitches: 2, Calibrated: true},
	} {
		s := busySummary()
		live.InputMode, s.Live = "hold", &live
		if text := s.Text(); !strings.HasSuffix(text, "\n\nButton: hold. "+want+"\n") || strings.Contains(text, "CDF") || strings.Contains(text, "TIA") {
			t.Errorf("want %q and no plots or verdicts in:\n%s", want, text)
		}
	}
}

func TestAVerdictGivesItsReason(t *testing.T) {
	for want, s := range map[string]stats.Summary{
		"PASSED: 70":     {Score: new(70), Passed: new(true), Drill: &stats.Drill{Finished: true}},
		"NOT PASSED: 69": {Score: new(69), Passed: new(false), Drill: &stats.Drill{Finished: true}},
		"NOT PASSED (a required objective was missed): 70": {Score: new(70), Passed: new(false), Drill: &stats.Drill{Finished: true}},
		"NOT PASSED (the drill's duration ran out): 90":    {Score: new(90), Passed: new(false), Drill: &stats.Drill{OutOfTime: true}},
		"NOT PASSED (left before the end): 90":             {Score: new(90), Passed: new(false), Drill: &stats.Drill{}},
	} {
		s.Drill.PassMark = 70
		testbed.Equal(t, "the verdict", s.Verdict(), want+" of 100, pass mark 70")
	}
}

func TestADebriefListsEachLostPoint(t *testing.T) {
	missed := stats.Objective{Title: "Answer every call", Status: stats.Missed, Required: true, Points: 1.0 / 3, Possible: 1, Faults: []stats.Fault{
		{Seconds: 5, Lost: 1.0 / 3, Evidence: "No answer.", Advice: "Only the last advice is shown."},
		{Seconds: 65.5, Lost: 1.0 / 3, Evidence: strings.Repeat("Long evidence. ", 5) + "The end.", Advice: "Always answer."},
	}}
	missed.Scale(50)
	s := busySummary()
	s.Score, s.Passed, s.Drill = new(67), new(false), &stats.Drill{PassMark: 70, Finished: true, Note: "The words were not judged.", Objectives: []stats.Objective{
		{Title: "Keep it short", Status: stats.Met, Points: 50, Possible: 50}, missed, {Title: "No dead air", Status: stats.Unmeasured, Why: "no microphone"},
	}}
	testbed.Equal(t, "the debrief", s.Text(), `Fire: 1m30.3s, seed 4, codec pcm
NOT PASSED: 67 of 100, pass mark 70

  ok   Keep it short              50.0 of 50.0
  MISS Answer every call          16.7 of 50.0, required
       0:05.0 (-16.7) No answer.
       1:05.5 (-16.7) Long evidence. Long evidence. Long evidence. Long
       evidence. Long evidence. The end.
       → Always answer.
  --   No dead air                unmeasured: no microphone

The words were not judged.
`)
}
