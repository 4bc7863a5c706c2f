package study

import (
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/stats"
)

func thresholdDesign(t *testing.T) *Design {
	source, err := scenario.Read("../../../scripts/studies/1-delay-threshold.yaml")
	if err != nil {
		t.Fatal(err)
	}
	d, err := Parse(source)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// exactly stands in for the engine, so that hundreds of studies can be run. The command's tests use the engine.
func exactly(sc *scenario.Scenario) *behaviour {
	return &behaviour{finished: true, mouthToEar: []float64{stats.Millis(sc.MouthToEar + sc.ExtraDelay)}}
}

func cohort(t *testing.T, d *Design, l Listeners, count int) (people []*person) {
	for i := range count {
		one := newListener(d, l, i+1)
		if err := one.run(t.Context(), exactly); err != nil {
			t.Fatal(err)
		}
		people = append(people, &person{ID: one.participant, Number: i + 1, Simulated: "yes", trials: trials{rows: one.rows}})
	}
	return people
}

func TestThresholdsComeBack(t *testing.T) {
	d := thresholdDesign(t)
	thresholds := []float64{250, 100, 150, 400, 600}
	if testing.Short() {
		thresholds = thresholds[:1]
	}
	for _, ms := range thresholds {
		a := analyse(d, cohort(t, d, Listeners{Threshold: time.Duration(ms) * time.Millisecond}, 24), 0)
		t.Logf("%g ms came back as %g", ms, *a.Threshold)
		if math.Abs(*a.Threshold/ms-1) > 0.1 {
			t.Error("which is more than 10% out")
		}
	}
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	if testing.Short() {
		t.Skip("a long statistical run")
	}
	const truth, studies = 250, 200
	d, listeners := thresholdDesign(t), Listeners{Threshold: truth * time.Millisecond}
	pooled, single := 0, 0
	for seed := range uint64(studies) {
		d.Seed = seed
		people := cohort(t, d, listeners, 12)
		if i := analyse(d, people, 0).Interval; i[0] <= truth && truth <= i[1] {
			pooled++
		}
		if f := d.individual(people[0], 0, 200).Fitted; f != nil && f.Interval != nil && f.Interval[0] <= truth && truth <= f.Interval[1] {
			single++
		}
	}
	t.Logf("of %d: %d pooled intervals and %d of one listener", studies, pooled, single)
	// Three standard errors either side of 95%.
	if least, most := 181, 199; min(pooled, single) < least || max(pooled, single) > most {
		t.Errorf("want from %d to %d", least, most)
	}
}

func TestTooLittleDataIsNotFitted(t *testing.T) {
	d := thresholdDesign(t)
	people := cohort(t, d, Listeners{Threshold: 250 * time.Millisecond}, 1)
	people[0].rows = people[0].rows[:d.Practice+5]
	if a := analyse(d, people, 0); a.Threshold != nil || len(a.Conditions[0].People[0].Problems) == 0 {
		t.Errorf("%+v", a)
	}
}

func TestDelayImpairmentIsG107s(t *testing.T) {
	for ms, want := range map[float64]float64{100: 0, 200: 3.044, 400: 24.070, 1000: 43.790} {
		if got := delayImpairment(ms); math.Abs(got-want) > 0.001 {
			t.Errorf("Idd at %g ms is %g, want %g", ms, got, want)
		}
	}
}

func TestTheLatinSquareIsBalanced(t *testing.T) {
	for n := 2; n <= 7; n++ {
		each := 1 + n%2
		places, follows := map[[2]int]int{}, map[[2]int]int{}
		for row := range n * each {
			order := williams(n, row)
			for i, condition := range order {
				places[[2]int{i, condition}]++
				if i > 0 {
					follows[[2]int{order[i-1], condition}]++
				}
			}
		}
		for _, counts := range []map[[2]int]int{places, follows} {
			for pair, count := range counts {
				if count != each {
					t.Errorf("of %d conditions, %v comes %d times", n, pair, count)
				}
			}
		}
	}
}

func FuzzDesign(f *testing.F) {
	files, _ := filepath.Glob("../../../scripts/studies/*.yaml")
	for _, file := range files {
		data, _ := os.ReadFile(file)
		f.Add(data)
	}
	f.Add([]byte("task: exchange\nlines: [a, b]\nset: {audio.mask: yes}\nconditions: [{loss: 1%}]\nquestions: [{id: a, ask: b, choices: [c, d]}]"))
	f.Setenv("PATH", "")
	f.Fuzz(func(t *testing.T, data []byte) {
		d, err := Parse(scenario.Source{Name: "f", Dir: t.TempDir(), Data: data})
		if err != nil {
			return
		}
		if again, err := parseStored(scenario.Source{Name: "f", Data: d.Resolved}); err != nil || string(again.Resolved) != string(d.Resolved) {
			t.Fatalf("the stored design does not load as itself: %v\n%s", err, d.Resolved)
		}
	})
}
