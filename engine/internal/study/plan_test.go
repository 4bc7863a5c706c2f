package study

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"
)

const threeConditions = "conditions: [{name: a}, {name: b}, {name: c}]\n"

// sequence gives the name and repetition of each of a participant's trials.
func sequence(d *Design, participant string, number int) string {
	p, text := &plan{Design: d, participant: participant, number: number}, ""
	for trial := p.next(); trial != nil && len(p.rows) < 100; trial = p.next() {
		text += fmt.Sprint(trial.Condition.Name, trial.Repetition, " ")
		p.rows = append(p.rows, Row{"valid": "1"})
	}
	return strings.TrimSpace(text)
}

func TestALatinSquareMovesOnARowForEachParticipantAndBlock(t *testing.T) {
	d := designOf(t, threeConditions+"order: latin-square\nrepetitions: 2\npractice: 3")
	for number, want := range map[int]string{1: "a0 c0 a0 a1 b1 c1 b2 c2 a2", 3: "a0 c0 a0 c1 a1 b1 c2 b2 a2"} {
		if got := sequence(d, "P", number); got != want {
			t.Errorf("participant %d: %s, want %s", number, got, want)
		}
	}
}

func TestARandomOrderIsTheParticipantsOwnAndHoldsEveryCondition(t *testing.T) {
	d := designOf(t, threeConditions+"repetitions: 4\npractice: 0")
	first := sequence(d, "P01", 1)
	if first != sequence(d, "P01", 1) || first == sequence(d, "P02", 1) {
		t.Errorf("%s, and for another %s", first, sequence(d, "P02", 1))
	}
	if sorted := strings.Join(slices.Sorted(strings.FieldsSeq(first)), " "); sorted != "a1 a2 a3 a4 b1 b2 b3 b4 c1 c2 c3 c4" {
		t.Error(first)
	}
}

func TestASpoiledTrialIsTriedAgain(t *testing.T) {
	p := &plan{Design: designOf(t, threeConditions), rows: []Row{{"valid": "0"}, {"valid": "1"}, {"valid": "0"}, {"valid": "0"}}}
	if trial := p.next(); trial.Order != 2 || trial.Attempt != 3 || trial.Practice {
		t.Errorf("%+v", trial)
	}
}

func TestAForcedChoiceFollowsItsOwnStaircase(t *testing.T) {
	d := designOf(t, "conditions: [{name: a}, {name: b}]\nstaircase: {tracks: 2, max_trials: 2, start: 100ms}\npractice: 1")
	p, intervals := &plan{Design: d, rows: []Row{{"valid": "1", "practice": "1", "staircase": "1", "correct": "0"}}}, map[int]bool{}
	var trials []string
	for trial := p.next(); trial != nil && len(trials) < 20; trial = p.next() {
		trials = append(trials, fmt.Sprint(trial.Condition.Name, trial.Track, " ", trial.Added))
		intervals[trial.Longer] = true
		p.rows = append(p.rows, Row{"valid": "1", "staircase": fmt.Sprint(trial.Track), "correct": "0"},
			Row{"valid": "1", "staircase": "5", "correct": "0"}, Row{"valid": "1", "staircase": "1"}) // no staircase can use these two
	}
	slices.Sort(trials)
	if got := strings.Join(trials, ", "); got != "a1 100ms, a1 200ms, a2 100ms, a2 200ms, b3 100ms, b3 200ms, b4 100ms, b4 200ms" {
		t.Error(got)
	}
	if len(intervals) != 2 || !intervals[1] || !intervals[2] {
		t.Errorf("the longer intervals were %v", intervals)
	}
}

// answered plays right (+) and wrong (-) answers through a 1-up/2-down staircase from 80 ms.
func answered(answers string, steps ...float64) (t *track, levels []float64) {
	t = (&Staircase{Start: 80, Least: 10, Most: 320, Steps: steps, Down: 2, Reversals: 5, Trials: 30}).newTrack()
	for _, mark := range answers {
		t.answer(mark == '+')
		levels = append(levels, t.level)
	}
	return t, levels
}

func TestAStaircaseTakesSmallerStepsAfterEachReversal(t *testing.T) {
	track, levels := answered("++-+-++-++-", 4, 2, 1.25)
	if want := []float64{80, 20, 40, 40, 80, 80, 64, 80, 80, 64, 80}; !slices.Equal(levels, want) || !track.done() {
		t.Fatalf("%v, want %v and its end", levels, want)
	}
	// The reversals are 20, 80, 64, 80 and 64. Two are of the wide steps, and an even number are taken.
	if got, unsettled := track.threshold(); math.Abs(got-math.Sqrt(80*64)) > 1e-9 || unsettled != "" {
		t.Errorf("%g, %s", got, unsettled)
	}
}

func TestWhenAStaircaseHasSettled(t *testing.T) {
	for answers, want := range map[string]string{
		"++-++-":           "it had too few reversals",
		"++-++-++":         "",
		"----++-++-":       "",
		"-----++-++-":      "it stayed at a limit of its range",
		"++++++++++-++-++": "",
		"++++++++++++-++-": "it stayed at a limit of its range",
	} {
		track, _ := answered(answers, 2)
		if _, got := track.threshold(); got != want {
			t.Errorf("%s: %q, want %q", answers, got, want)
		}
	}
	track, _ := answered("++-++-++", 2, 2, 2, 2)
	if got, unsettled := track.threshold(); math.Abs(got-math.Sqrt(40*80)) > 1e-9 || unsettled != "" {
		t.Errorf("two reversals are left out at most, and two are enough: %g, %s", got, unsettled)
	}
}

func TestARowSumsUpBothIntervals(t *testing.T) {
	const ms = time.Millisecond
	p := &plan{Design: designOf(t, "procedure: forced-choice"), participant: "P07", number: 7}
	trial := &Trial{Order: 4, Attempt: 1, Condition: p.Conditions[0], Track: 2, Longer: 2, Added: 90 * ms}
	row := p.newRow(trial, p.intervals(trial), []*behaviour{
		{began: time.Second, ended: 3 * time.Second, mouthToEar: []float64{149, 151}, access: []float64{70}, turnGaps: []float64{100},
			clipped: []float64{5}, simultaneous: 1, denials: 2, lost: 3},
		{began: time.Second, ended: 4500 * ms, mouthToEar: []float64{241.2346}, access: []float64{80}, turnGaps: []float64{-40},
			replyTimes: []float64{400}, heardGaps: []float64{900}, clipped: []float64{7}, simultaneous: 4, denials: 5, lost: 6},
	})
	want := "map[access_delay_ms:0 access_ms:80 achieved_ms:241.235 added_ms:90 attempt:1 clipped_ms:12 condition:reference denials:7 heard_gap_ms:900 " +
		"intended_ms:240 longer_interval:2 lost_frames:9 order:4 participant:P07 participant_number:7 partner_reply_ms:400 practice:0 " +
		"reference_access_ms:70 reference_achieved_ms:150 simultaneous_presses:5 staircase:2 task_s:5.5 turn_gap_ms:30]"
	if got := fmt.Sprint(row); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestTheAddedDelayIsAsItCameOut(t *testing.T) {
	d := designOf(t, "procedure: forced-choice")
	for want, row := range map[float64]Row{
		91: {"added_ms": "90", "achieved_ms": "241", "reference_achieved_ms": "150"},
		90: {"added_ms": "90", "achieved_ms": "241"},
		80: {"added_ms": "80", "reference_achieved_ms": "150"},
	} {
		if got, known := d.added(row); got != want || !known {
			t.Errorf("%v gives %g", row, got)
		}
	}
}

func TestAChoiceTellsWhetherItWasRightWhenTheFlagHasGone(t *testing.T) {
	for _, c := range []struct {
		row          Row
		right, known bool
	}{
		{Row{"choice": "2", "longer_interval": "2"}, true, true}, {Row{"choice": "1", "longer_interval": "2"}, false, true},
		{Row{"choice": "1"}, false, false}, {Row{"longer_interval": "1"}, false, false},
	} {
		if right, known := c.row.right(); right != c.right || known != c.known {
			t.Errorf("%+v", c)
		}
	}
}

func TestWithOneStepSizeEveryReversalCounts(t *testing.T) {
	track, _ := answered("++--++-++", 2) // which turns at 40, 160, 80 and 160
	if got, _ := track.threshold(); !near(got, math.Pow(40*160*80*160, 0.25), 1e-9) {
		t.Errorf("%g from %v", got, track.reversals)
	}
}
