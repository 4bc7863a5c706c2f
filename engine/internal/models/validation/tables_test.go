package validation

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/internal/draw/plot"
	"ptt-tui/engine/internal/models/access"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/testbed"
)

// These tests check how the tables are made and judged. Their few trials say nothing of the engine.

// cells gives a table's row, without its title.
func cells(t *testing.T, r *Report, table, title string) []string {
	t.Helper()
	_, rest, found := strings.Cut(r.Tables[table], "| "+title+" | ")
	if !found {
		t.Fatalf("there is no row %q in:\n%s", title, r.Tables[table])
	}
	row, _, _ := strings.Cut(rest, " |\n")
	return strings.Split(row, " | ")
}

func figure(t *testing.T, cell string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(strings.Fields(strings.Trim(cell, "*"))[0], 64)
	testbed.Check(t, err)
	return x
}

// expectJudged wants just those of our figures in bold that do not meet the published ones.
func expectJudged(t *testing.T, r *Report, table, ours, published string, meets func(ours, published float64) bool) {
	t.Helper()
	theirs := cells(t, r, table, published)
	for i, cell := range cells(t, r, table, ours) {
		if theirs[i] != "" && meets(figure(t, cell), figure(t, theirs[i])) == strings.HasPrefix(cell, "**") {
			t.Errorf("%s: %s is misjudged against %s", ours, cell, theirs[i])
		}
	}
}

func within(tolerance float64) func(ours, published float64) bool {
	return func(ours, published float64) bool { return math.Abs(ours-published) <= tolerance }
}

// firstPeriods leaves out the longer periods, which are slow to work out.
func firstPeriods(t *testing.T, n int) {
	all := periods
	periods = periods[:n]
	t.Cleanup(func() { periods = all })
}

func taking(mean float64) decisions {
	return decisions{right: 1, rightTime: time.Duration(mean * float64(ms))}
}

// asPublished is trials whose kept ones take just the times of the paper's Table 8, and all of them a tenth more.
func asPublished() cases {
	ours := cases{}
	for letter, means := range table8 {
		ours[letter] = make([]tally, 8)
		for i, mean := range means {
			ours[letter][i] = tally{kept: taking(mean), all: taking(1.1 * mean)}
		}
	}
	return ours
}

func TestThePapersOwnFiguresMeetItsTable8(t *testing.T) {
	r := newReport(0, 1)
	r.table8(asPublished())
	expectMet(t, r, 40)
	testbed.Equal(t, "case B, published", cells(t, r, "table-8", "B, published")[3:5], []string{"342.81", "merge"})
	testbed.Equal(t, "case B, summed", cells(t, r, "table-8", "B, ours")[3:5], []string{"342.8 (-0.0%)", "merge"})
	series := r.Plots["access-time"].Series
	testbed.Equal(t, "the last points of C", [][]plot.Point{series[4].Points[3:], series[5].Points[3:]}, [][]plot.Point{{{X: 120, Y: 503.17}}, {{X: 120, Y: 503.17}}})

	r.compare8("other", 'C', "C", []float64{226.43 * 1.029, 293.82 * 1.031, 364.47, math.NaN(), 500})
	testbed.Equal(t, "the judged cells", cells(t, r, "other", "C"), []string{"233.0 (+2.9%)", "**302.9 (+3.1%)**", "364.5 (+0.0%)", "**NaN (+NaN%)**", "**merge**"})
}

func TestUndiscardedTimesCountEveryTrial(t *testing.T) {
	r := newReport(1, 1)
	r.undiscarded(asPublished())
	testbed.Equal(t, "the first cells", []string{
		cells(t, r, "undiscarded", "B, summed")[0], cells(t, r, "undiscarded", "D")[0], cells(t, r, "every-press", "D, silent holder: mean, ms")[0],
	}, []string{"**202.9 (+10.0%)**", "**85.8 (+10.0%)**", "85.8"})
}

func TestAClosedFormIsHeldToItsTrials(t *testing.T) {
	merged := decisions{wrong: 50}
	for i, c := range []struct {
		form      access.Case
		trials    decisions
		cell      string
		decisions bool
	}{
		{access.Case{Mean: new(101.9), Wrong: 0.019}, taking(100), "101.9 (+1.9%)", true},
		{access.Case{Mean: new(102.1), Wrong: 0.02}, taking(100), "**102.1 (+2.1%)**", false},
		{access.Case{Wrong: 1}, merged, "merge", true},
		{access.Case{Wrong: 1}, taking(100), "**merge**", false},
		{access.Case{Mean: new(100.0), Wrong: 0.99}, merged, "**merge**", true},
	} {
		r := newReport(0, 1)
		testbed.Equal(t, fmt.Sprint("cell ", i), r.closedForm("x", c.form, tally{all: c.trials}), c.cell)
		testbed.Equal(t, fmt.Sprint("decisions ", i), r.Checks["x, wrong decisions"], c.decisions)
	}
	firstPeriods(t, 1)
	r := newReport(2, 1)
	r.closedForms(r.measureCases("ABCDEFGH"))
	testbed.Equal(t, "the cases that are timers alone", append(cells(t, r, "closed-forms", "A"), cells(t, r, "closed-forms", "E")...), []string{"150.0 (+0.0%)", "120.0 (+0.0%)"})
}

func TestTheDiscardedShareIsJudgedAgainstThePapers(t *testing.T) {
	firstPeriods(t, 2)
	keeping := func(kept int) tally { return tally{all: decisions{right: 1000}, kept: decisions{right: kept}} }
	r := newReport(10, 1)
	r.halfDuplex([]tally{keeping(874), keeping(858)})
	testbed.Equal(t, "requests", cells(t, r, "discarded", "T201 = T, ours"), []string{"0.126", "**0.142**"})
	for _, title := range []string{"TFG3 = 6T, ours (published: 0)", "T201 = 6T, ours (published: 0)"} {
		testbed.Equal(t, title, cells(t, r, "discarded", title), []string{"0.000", "0.000"})
	}
}

func TestSecondCallsAreJudgedAgainstThePapers(t *testing.T) {
	split := func(wrong int) decisions { return decisions{wrong: wrong, right: 1000 - wrong} }
	r := newReport(10, 1)
	r.table5([]tally{{kept: split(205), all: split(207)}, {kept: split(347), all: split(349)}, {kept: split(513), all: split(0)}, {kept: split(904), all: split(1000)}})
	testbed.Equal(t, "kept trials", cells(t, r, "table-5", "TFG3 = T, ours, by the paper's method"), []string{"0.205", "**0.347**", "0.513", "0.904"})
	testbed.Equal(t, "all trials", cells(t, r, "table-5", "TFG3 = T, ours, none discarded"), []string{"**0.207**", "0.349", "**0.000**", "**1.000**"})
	expectJudged(t, r, "table-5", "TFG3 = 6T, ours, none discarded", "TFG3 = 6T, published", within(0.03))
}

func TestSeizuresAreJudgedWithinAFactorOfThree(t *testing.T) {
	r := newReport(12, 1)
	r.table6()
	threefold := func(ours, published float64) bool { return ours/published >= 1.0/3 && ours/published <= 3 }
	for ours, published := range map[string]string{
		"T201 = T, ours": "T201 = T, published", "T201 = T, ours, with ns-3's T205 of 80 ms": "T201 = T, published",
		"Lossy, ours": "Lossy, published", "Lossy, ours, T205 = 2T (fitted)": "Lossy, published",
	} {
		expectJudged(t, r, "table-6", ours, published, threefold)
	}
	testbed.Equal(t, "a patient timer", cells(t, r, "table-6", "T201 = 6T, ours (published: 0)"), []string{"0.0000", "0.0000", "0.0000", "0.0000"})
	testbed.Equal(t, "five times the trials", cells(t, r, "table-6", "T201 = T, ours")[0], fmt.Sprintf("%.4f", sidelink{period: 40}.measure('D', 60, 1).all.wrongRatio()))
	usual := cells(t, r, "table-6", "T201 = T, ours")
	for i, worse := range r.across(4, 'D', with("network.sidelink.error_rates=[0.5,0.5,0.5,0.5]")) {
		name := fmt.Sprint("table 6: more loss seizes more ", periods[i])
		testbed.Equal(t, name, r.Checks[name], worse.all.wrongRatio() > figure(t, usual[i]))
	}
}

func TestTheThreeTeamsAreJudgedAgainstNS3(t *testing.T) {
	r := newReport(0, 1)
	r.threeTeams = testbed.Read(t, "../../../../scripts/scenarios/4-three-teams.yaml") + "script: [{at: 1000s, do: end}]"
	r.teams()
	queueing := simulate(r.threeTeams, "groups.*.queueing=yes").Groups[2]
	outcomes := cells(t, r, "outcomes", "Queueing on, ours")
	testbed.Near(t, "the percentage queued", figure(t, outcomes[1]), 100*queueing.Shares["Q"], 0.05)
	testbed.Near(t, "the median wait", figure(t, outcomes[5]), queueing.Queued.P50/1000, 0.005)
	testbed.Equal(t, "the wait with no queue", cells(t, r, "outcomes", "Queueing off, ours")[5], "")
	for _, title := range []string{"Queueing off", "Queueing on"} {
		expectJudged(t, r, "outcomes", title+", ours", title+", ns-3", within(5))
	}
	testbed.Equal(t, "ProSe's quartiles", cells(t, r, "teams", "Access time, ProSe, ours")[1:4], []string{"120.0", "120.0 (+0.0%)", "120.0"})
	testbed.Equal(t, "the relay's shape", []bool{r.Checks["the relay's fast quarter"], r.Checks["the relay's tail"]}, []bool{true, true})
	series := r.Plots["teams-latency"].Series
	testbed.Equal(t, "the end of ns-3's dots", series[5].Points[4:], []plot.Point{{X: 68, Y: 95}})
	testbed.Equal(t, "the end of our curve", series[4].Points[len(series[4].Points)-1].Y, 95)
}

func TestALoadedCellMustFailOnlyThoseWithNoPriority(t *testing.T) {
	call := func(access, mouthToEar float64, lost int) *stats.Group {
		return &stats.Group{Immediate: &stats.Spread{P99: access}, MouthToEar: &stats.Spread{P99: mouthToEar}, Frames: 1000, LostFrames: lost}
	}
	light, protected, swamped := cellSetting{load: 0.99}, cellSetting{load: 1.5, priority: true}, cellSetting{load: 1}
	for i, c := range []struct {
		setting cellSetting
		call    *stats.Group
		want    bool
	}{
		{light, call(299, 149, 9), true}, {light, call(300, 149, 9), false}, {light, call(299, 150, 9), false}, {light, call(299, 149, 10), false},
		{protected, call(299, 149, 9), true}, {protected, call(999, 999, 500), false},
		{swamped, call(299, 149, 9), false}, {swamped, call(999, 999, 200), false}, {swamped, call(999, 999, 201), true},
	} {
		testbed.Equal(t, fmt.Sprint("case ", i), c.setting.explains(c.call), c.want)
	}
}
