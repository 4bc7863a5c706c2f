package study

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/internal/draw/plot"
)

// personOf makes a participant from a table whose first line names the columns. Rows count unless it says otherwise.
func personOf(id, table string) *person {
	p, lines := &person{ID: id, Number: 1}, strings.Split(table, "\n")
	for i, line := range lines[1:] {
		row := Row{"valid": "1", "practice": "0", "order": fmt.Sprint(i + 1)}
		for column, name := range strings.Split(lines[0], ",") {
			row[name] = strings.Split(line, ",")[column]
		}
		p.rows = append(p.rows, row)
	}
	return p
}

func wantTables(t *testing.T, a *Analysis, want string) {
	t.Helper()
	var lines []string
	for _, table := range a.Tables() {
		lines = append(lines, table.Title)
		for _, row := range table.Rows {
			lines = append(lines, strings.Join(row, "|"))
		}
	}
	if got := strings.Join(lines, "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func wantNotes(t *testing.T, a *Analysis, want ...string) {
	t.Helper()
	if !slices.Equal(a.Notes, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(a.Notes, "\n"), strings.Join(want, "\n"))
	}
}

func ratedAnalysis(t *testing.T) *Analysis {
	const columns = "condition,achieved_ms,access_ms,quality,difficulty,word,pair\n"
	d := designOf(t, "practice: 0\nconditions: [{name: long}, {name: short}, {name: unused}]\n"+
		"questions: [quality, difficulty, {id: word, ask: W, choices: [x, z], scale: no}, {id: pair, ask: P, choices: [a, b]}]")
	return analyse(d, []*person{
		personOf("A", columns+"long,390,80,2,1,x,1\nlong,410,80,3,0,x,1\nshort,100,70,5,0,z,2"),
		personOf("B", columns+"long,400,90,2.6,1,z,1"),
	}, 0)
}

// With two participants the interval is the mean, give or take 12.706 times half their difference.
func TestRatingsAreMeansOverParticipants(t *testing.T) {
	a := ratedAnalysis(t)
	wantTables(t, a, `quality: How would you rate the connection?
condition|delay|access|n|mean (95%)|G.107 (indicative)
long|400 ms|85 ms|2|2.55 (1.91 to 3.19)|3.56
short|100 ms|70 ms|1|5.00|4.41
unused|-|-|0|-|-
difficulty: Did you have any difficulty talking or hearing?
condition|delay|access|n|share yes (95%)
long|400 ms|85 ms|2|0.75 (0.00 to 1.00)
short|100 ms|70 ms|1|0.00
unused|-|-|0|-
word: W
condition|delay|access|answers
long|400 ms|85 ms|x: 2, z: 1
short|100 ms|70 ms|z: 1
unused|-|-|
pair: P
condition|delay|access|n|mean (95%)
long|400 ms|85 ms|2|1.00 (1.00 to 1.00)
short|100 ms|70 ms|1|2.00
unused|-|-|0|-`)
	wantNotes(t, a, "B has not finished.")
	text := a.Text()
	if !strings.HasPrefix(text, "design: 2 participants, 4 trials\n\nquality:") || !strings.Contains(text, "Student's t") || strings.Contains(text, "Report:") {
		t.Error(text)
	}
}

func TestRatingsArePlottedAgainstTheDelayThatVariesMore(t *testing.T) {
	a := ratedAnalysis(t)
	charts := a.Charts()
	if len(charts) != 3 || len(charts[1].Series) != 1 || !slices.Equal(charts[0].Y, []float64{1, 5}) || charts[0].XLabel != "mouth-to-ear, ms" {
		t.Fatalf("%+v", charts)
	}
	long, predicted := charts[0].Series[0].Points[0], charts[0].Series[1].Points
	if long.X != 400 || !near(long.Y, 2.55, 1e-9) || !near(long.High, 3.185, 0.001) || !slices.Equal(predicted, []plot.Point{{X: 100, Y: 4.41}, {X: 400, Y: 3.56}}) {
		t.Errorf("%+v", charts[0])
	}
	a.Conditions[0].Access, a.Conditions[2].Access = new(380.0), new(70.0)
	if chart := a.Charts()[0]; chart.XLabel != "access time, ms" || len(chart.Series[0].Points) != 2 {
		t.Errorf("%+v", chart)
	}
}

func TestDoubtfulTrialsAreCounted(t *testing.T) {
	a := analyse(designOf(t, "task: permit\npractice: 0\nconditions: [{name: a}]"), []*person{
		personOf("A", "condition,quality,valid,calibrated,intended_ms,achieved_ms\na,3,0,0,200,300\na,3,1,0,200,202\na,3,1,1,200,197\na,3,1,1,,50\na,3,1,1,50,"),
		personOf("B", "condition,practice\na,1"),
	}, 0)
	wantNotes(t, a,
		"Left out, as spoiled by a glitch or the button: 1 trial.",
		"Run on an uncalibrated sound card: 1 trial.",
		"More than 2 ms from the intended delay: 1 trial. The analysis uses the delay achieved.",
		"Too little data: an interval needs at least two participants.")
	if a.Participants != 1 || a.Trials != 4 || a.Simulated || a.Conditions[0].Predicted != nil {
		t.Errorf("%+v", a)
	}
}

func TestOnlyTwentyFaultsAreNamed(t *testing.T) {
	d := designOf(t, "practice: 0\nconditions: [{name: a}]")
	for faults, last := range map[int]string{20: "A, row 20: quality is empty, and counts as missing.", 23: "There are 3 more such faults."} {
		notes := analyse(d, []*person{personOf("A", "condition"+strings.Repeat("\na", faults))}, 0).Notes
		if len(notes) != min(faults, 21)+1 || notes[len(notes)-2] != last {
			t.Errorf("%d faults: %q", faults, notes)
		}
	}
}

func TestAForcedChoiceMustNameItsStaircaseAndDelay(t *testing.T) {
	d := designOf(t, "conditions: [{name: a}, {name: b}]\nstaircase: {tracks: 2}")
	rows := personOf("A", "condition,correct,staircase,added_ms\na,1,4,0\na,1,5,").rows
	want := []string{`staircase is "5", which is not a number from 1 to 4, and counts as missing`, "the trial is left out, since it does not say what delay was added"}
	if good, bad := d.screen(rows[0]), d.screen(rows[1]); good != nil || !slices.Equal(bad, want) {
		t.Errorf("%q and %q", good, bad)
	}
}

// zigzag is a staircase's rows from a listener who is always right at twice a delay, and wrong at that delay.
func zigzag(condition string, staircase int, delay float64, cycles int) string {
	right, wrong := fmt.Sprintf("\n%s,%d,%g,1", condition, staircase, 2*delay), fmt.Sprintf("\n%s,%d,%g,0", condition, staircase, delay)
	return strings.Repeat(right+right+wrong, cycles)
}

func TestThresholdsComeFromSettledStaircasesWithEnoughTrials(t *testing.T) {
	const columns = "condition,staircase,added_ms,correct"
	d := designOf(t, "practice: 0\nconditions: [{name: a}, {name: b}]\nstaircase: {tracks: 2, down: 2, steps: [2], reversals: 4}")
	a := analyse(d, []*person{
		personOf("A", columns+zigzag("a", 1, 100, 3)+zigzag("a", 2, 100, 3)+zigzag("b", 3, 400, 5)+zigzag("b", 4, 400, 1)),
		personOf("B", columns+zigzag("a", 1, 25, 3)+zigzag("a", 2, 25, 3)+zigzag("b", 3, 400, 4)),
	}, 0)
	wantNotes(t, a, "A has not finished.", "B has not finished.",
		"A, b: staircase 4 did not settle, and is left out: it had too few reversals.",
		"B, b: staircase 4 did not settle, and is left out: it had too few reversals.",
		"B, b: too little data for a threshold: 12 usable trials of the 15 needed.",
		"Too little data for a pooled interval, which needs 5 participants with thresholds; there are 2.")
	// The fit moves with the delays, so each is a multiple of the first. A staircase gives its delay times the root of 2.
	fit := a.Conditions[0].People[0].Fitted.Millis
	inB := a.Conditions[1].People[0].Fitted.Millis
	if fit < 100 || fit > 200 || !near(inB, 4*fit, 10) {
		t.Errorf("the fits are %g and %g ms", fit, inB)
	}
	wantTables(t, a, fmt.Sprintf("Thresholds in ms: a\nparticipant|trials|fitted|staircase\npooled||%.0f|71\nA|18|%.0f|141\nB|18|%.0f|35\n"+
		"Thresholds in ms: b\nparticipant|trials|fitted|staircase\npooled||%.0f|566\nA|15|%.0[4]f|566\nB|12|-|-", fit/2, fit, fit/4, inB))
	if want := math.Sqrt(math.Sqrt(fit*inB) * fit / 4); !near(*a.Threshold, want, 0.2) || !strings.HasSuffix(a.Headline(), fmt.Sprintf("%.0f ms", want)) {
		t.Errorf("%s, want %g", a.Headline(), want)
	}
	if !strings.Contains(a.Method(), "aims at 70.7%") {
		t.Error(a.Method())
	}
}

func TestAThresholdBeyondTheDelaysTriedIsNone(t *testing.T) {
	d := designOf(t, "practice: 0\nstaircase: {tracks: 1, down: 2, steps: [2]}")
	for _, cycle := range []string{"1 1 0 0", "1 1 1 1 1 1 1 1 1 1 1 1 0"} {
		table := "condition,staircase,added_ms,correct"
		for correct := range strings.FieldsSeq(strings.Repeat(cycle+" ", 5)) {
			table += "\nreference,1,100," + correct
		}
		a := analyse(d, []*person{personOf("A", table)}, 0)
		noted(t, a, "no threshold: the answers put it outside the delays that were tried")
		noted(t, a, "nobody has a threshold")
	}
}

func TestThePsychometricChartsShowCurveAnswersAndPeople(t *testing.T) {
	one := &Individual{Fitted: &Threshold{100, &[2]float64{80, 130}}}
	one.curves[logistic] = curve{logistic, math.Log(100), 1}
	for added, marks := range map[float64]string{20: "++++", 51: "+-+", 61: "--", 300: "+++++", 900: "+++++"} {
		for _, mark := range marks {
			one.answers = append(one.answers, answer{added, mark == '+'})
		}
	}
	o := &Outcome{Fitted: &Threshold{Millis: 100}, People: []*Individual{{}, one, {Fitted: &Threshold{Millis: 100}, curves: one.curves}}}
	series := o.curveChart().Series
	if curve := series[0].Points; len(curve) != 60 || curve[19].X != 100 || !near(curve[19].Y, 79.37, 0.01) {
		t.Errorf("the curve is %v", curve)
	}
	if want := []plot.Point{{X: 55, Y: 40}, {X: 300, Y: 100}}; !slices.Equal(series[1].Points, want) {
		t.Errorf("the answers are %v, want %v", series[1].Points, want)
	}
	series = o.peopleChart().Series
	want := [][]plot.Point{{{X: 2, Y: 100, Low: 80, High: 130}}, {{Y: 100}, {X: 4, Y: 100}}}
	if !reflect.DeepEqual([][]plot.Point{series[0].Points, series[1].Points}, want) || one.Fitted.String() != "100 (80 to 130)" {
		t.Errorf("%+v", series)
	}
}

func TestSimulatedDataIsCalledSoEverywhere(t *testing.T) {
	dir := t.TempDir()
	keep(t, designOf(t, forcedText), dir)
	a := again(t, dir)
	for name, text := range map[string]string{
		"the terminal": a.Text(), reportFile: got(t, dir, reportFile), columnsFile: got(t, dir, columnsFile), designFile: got(t, dir, designFile),
	} {
		if !strings.Contains(text, "SIMULATED") {
			t.Errorf("%s does not say so", name)
		}
	}
	if charts := a.Charts(); len(charts) != 2 || charts[1].Title != "Thresholds: reference (simulated)" || a.Conditions[0].MouthToEar != nil {
		t.Errorf("%+v", charts)
	}
	if _, err := Simulate(t.Context(), a.design, Listeners{Threshold: time.Second}, 1, dir, ""); err == nil || !strings.Contains(err.Error(), "holds a study already") {
		t.Error(err)
	}
}
