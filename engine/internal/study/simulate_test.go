package study

import (
	"context"
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"
)

// simulated takes one listener through a design, and gives its trials.
func simulated(t *testing.T, design string) (rows []Row) {
	t.Helper()
	dir := t.TempDir()
	_, err := Simulate(t.Context(), designOf(t, "codec: pcm\npractice: 0\nset: {network.core_round_trip: 60ms}\n"+design), Listeners{Threshold: time.Second}, 1, dir, "test")
	must(t, err)
	g := gridOf(t, dir, firstFile)
	for _, cells := range g[1:] {
		row := Row{}
		for i, name := range g[0] {
			row[name] = cells[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// wantWithin checks cells against ranges. A range of NaN wants an empty cell.
func wantWithin(t *testing.T, row Row, ranges map[string][2]float64) {
	t.Helper()
	for name, r := range ranges {
		if x, err := strconv.ParseFloat(row[name], 64); math.IsNaN(r[0]) != (err != nil) || x < r[0] || x > r[1] {
			t.Errorf("%s is %q, want %g to %g", name, row[name], r[0], r[1])
		}
	}
}

var empty = [2]float64{math.NaN(), math.NaN()}

// Access takes the core's 60 ms and the cell's 15 to 19. The listener waits 150 to 450 ms, and looks up every 50.
func TestAConversationIsMeasuredTurnByTurn(t *testing.T) {
	for _, task := range []string{"task: number-verification\nturns: 2", "task: exchange"} {
		row := simulated(t, task+"\nreply_time: 500ms\nconditions: [{mouth_to_ear: 300ms}]")[0]
		wantWithin(t, row, map[string][2]float64{
			"intended_ms": {300, 300}, "achieved_ms": {300, 300}, "access_ms": {75, 79}, "partner_reply_ms": {500, 500},
			"heard_gap_ms": {300 + 500 + 75 + 300, 300 + 500 + 79 + 300 + 400}, "turn_gap_ms": {150, 500}, "task_s": {6, 12},
			"simultaneous_presses": {0, 0}, "denials": {0, 0}, "lost_frames": {0, 0}, "clipped_ms": {0, 0}, "quality": {1, 5},
			"added_ms": empty, "staircase": empty,
		})
	}
}

func TestThePermitTaskMeasuresAccessAlone(t *testing.T) {
	row := simulated(t, "task: permit\nturns: 2\nconditions: [{access_delay: 200ms}]")[0]
	wantWithin(t, row, map[string][2]float64{
		"access_delay_ms": {200, 200}, "access_ms": {275, 279}, "task_s": {2 * 1.325, 2 * 2.2},
		"intended_ms": empty, "partner_reply_ms": empty, "heard_gap_ms": empty, "turn_gap_ms": empty,
	})
}

func TestTheOwnVoiceTaskEndsWhenTheVoiceHasComeBack(t *testing.T) {
	row := simulated(t, "task: own-voice\nconditions: [{mouth_to_ear: 2s}]")[0]
	wantWithin(t, row, map[string][2]float64{"achieved_ms": {2000, 2000}, "task_s": {3.125, 4}, "partner_reply_ms": empty})
}

func TestLostFramesAreCounted(t *testing.T) {
	// Six spurts of a second or so have some 350 frames.
	wantWithin(t, simulated(t, "conditions: [{mouth_to_ear: 200ms, loss: 10%}]")[0], map[string][2]float64{"lost_frames": {15, 90}})
}

func TestOnlyTheLongerIntervalHasTheAddedDelay(t *testing.T) {
	for vary, column := range map[string]string{"mouth-to-ear": "achieved_ms", "access-delay": "access_ms"} {
		for _, row := range simulated(t, "turns: 1\nstaircase: {tracks: 1, max_trials: 4, start: 300ms, vary: "+vary+"}") {
			if !near(row.number(column)-row.number("reference_"+column), row.number("added_ms"), 4) || row.flag("correct") != (row["choice"] == row["longer_interval"]) {
				t.Errorf("%s: %v", vary, row)
			}
			wantWithin(t, row, map[string][2]float64{"choice": {1, 2}, "reference_achieved_ms": {150, 150}, "reference_access_ms": {75, 79}})
		}
	}
}

func TestSimulatedOpinionFollowsG107(t *testing.T) {
	d := designOf(t, "practice: 0\nrepetitions: 5\nconditions: [{mouth_to_ear: 400ms}, {mouth_to_ear: 400ms, access_delay: 1200ms}]")
	a := analyse(d, cohort(t, d, Listeners{Threshold: time.Second}, 60), 0)
	for i, want := range []float64{3.56, 2.54} { // at 400 ms, and at 1000
		if got := a.Conditions[i].Ratings["quality"].Mean; !near(got, want, 0.15) {
			t.Errorf("condition %d is rated %.2f, want %.2f", i+1, got, want)
		}
	}
}

func TestHowASimulationIsAskedFor(t *testing.T) {
	if l, err := ParseListeners("threshold=250ms,spread=20%"); err != nil || l != (Listeners{250 * time.Millisecond, 0.2}) {
		t.Errorf("%+v, %v", l, err)
	}
	for text, want := range map[string]string{"250ms": "takes keys and values", "spread=1": "needs a threshold", "threshold=9s": "out of range", "threshold=[": "--simulate: "} {
		if _, err := ParseListeners(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v; want %q", text, err, want)
		}
	}
	d := designOf(t, oneCondition)
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for count, allowed := range map[int]bool{0: false, 1: true, 1000: true, 1001: false} {
		if _, err := Simulate(stopped, d, Listeners{Threshold: time.Second}, count, "", ""); err == nil || errors.Is(err, context.Canceled) != allowed {
			t.Errorf("%d participants: %v", count, err)
		}
	}
}

func TestASimulationKeepsAndAnalysesEveryListener(t *testing.T) {
	a, err := Simulate(t.Context(), designOf(t, "task: permit\n"+oneCondition), Listeners{Threshold: time.Second}, 2, t.TempDir(), "test")
	if err != nil || a == nil || a.Participants != 2 || !a.Simulated || a.Report == "" {
		t.Errorf("%+v, %v", a, err)
	}
}
