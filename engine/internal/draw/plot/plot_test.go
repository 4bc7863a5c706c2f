package plot

import (
	"slices"
	"strings"
	"testing"
)

func TestAxesEndOnRoundNumbers(t *testing.T) {
	for _, c := range []struct{ values, ticks []float64 }{
		{[]float64{0, 7}, []float64{0, 1, 2, 3, 4, 5, 6, 7}},
		{[]float64{3, 11}, []float64{2, 4, 6, 8, 10, 12}},
		{[]float64{-120, 130}, []float64{-150, -100, -50, 0, 50, 100, 150}},
		{[]float64{0, 390}, []float64{0, 100, 200, 300, 400}},
		{[]float64{30, 30}, []float64{0, 10, 20, 30, 40, 50, 60}},
	} {
		if got := newAxis(c.values, 0, 1).ticks(); !slices.Equal(got, c.ticks) {
			t.Errorf("%v gives %v, want %v", c.values, got, c.ticks)
		}
	}
}

// chart spans 0 to 4 and 10 to 50. In SVG a step along is 88 pixels from 58, and a step up 57 from 258.
var chart = Chart{
	Title: "A <title>", XLabel: "along", YLabel: "up", X: []float64{0},
	Series: []Series{
		{Name: "seen", Dots: true, Colour: 8, Points: []Point{{X: 1, Y: 30, Low: 20, High: 50}, {X: 3, Y: 40}}},
		{Points: []Point{{X: 0, Y: 10}, {X: 1, Y: 10}}},
		{},
		{Name: "fit", Dashed: true, Points: []Point{{X: 1, Y: 10}, {X: 3, Y: 20}}},
	},
	Rules: []Rule{{X: 4, Label: "limit"}},
}

func TestSVGPutsEachPartInItsPlace(t *testing.T) {
	const orange, blue = `fill="none" stroke-width="1.8" stroke="#d55e00"`, `fill="none" stroke-width="1.8" stroke="#0072b2"`
	lines := strings.Split(chart.SVG(), "\n")
	for _, want := range []string{
		`<title>A &lt;title&gt;</title>`,
		`<path d="M146.0 30.0L146.0 258.0" stroke="#e4e4e4"/>`,
		`<text x="146.0" y="272.0" text-anchor="middle">1</text>`,
		`<path d="M58.0 201.0L410.0 201.0" stroke="#e4e4e4"/>`,
		`<text x="53.0" y="205.0" text-anchor="end">20</text>`,
		`<text x="234.0" y="290.0" text-anchor="middle">along</text>`,
		`<text x="-144.0" y="15.0" text-anchor="middle" transform="rotate(-90)">up</text>`,
		`<path d="M410.0 30.0L410.0 258.0" stroke="#000" stroke-dasharray="2 3"/>`,
		`<text x="-254.0" y="406.0" transform="rotate(-90)">limit</text>`,
		`<circle cx="146.0" cy="144.0" r="3.2" ` + orange + `/>`,
		`<path d="M146.0 201.0L146.0 30.0" ` + orange + `/>`,
		`<circle cx="322.0" cy="87.0" r="3.2" ` + orange + `/>`,
		`<circle cx="428.0" cy="34.0" r="3.2" ` + orange + `/>`,
		`<text x="441.0" y="38.0" >seen</text>`,
		`<path d="M58.0 258.0L146.0 258.0" ` + blue + `/>`,
		`<path d="M146.0 258.0L322.0 201.0" ` + blue + ` stroke-dasharray="5 3"/>`,
		`<path d="M420.0 50.0L436.0 50.0" ` + blue + ` stroke-dasharray="5 3"/>`,
		`<text x="441.0" y="54.0" >fit</text>`,
	} {
		if !slices.Contains(lines, want) {
			t.Errorf("no %s", want)
		}
	}
	// 4 open it, 20 are the grid, 4 the labels and the rule, 9 the series, and 2 close it.
	if len(lines) != 39 {
		t.Errorf("%d lines:\n%s", len(lines), chart.SVG())
	}
}

func TestTextDrawsMarkersOverLines(t *testing.T) {
	const want = `A <title>: up (· , · , · fit, o seen)
    50 ┤               │
       ┤               │
       ┤               │
       ┤               │                             o
       ┤               │
    30 ┤               o
       ┤               │
       ┤               │
       ┤               │                  ············
       ┤                      ············
    10 ┤······················
        0                          along                            4
`
	if got := chart.Text(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestColumnsRiseInEighths(t *testing.T) {
	if got, want := Columns([]float64{0, 1.0 / 16, 0.5, 0.75, 1, 2}, 2), []string{"   ▄██", " ▁████"}; !slices.Equal(got, want) {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestACDFStepsUpAtEachValue(t *testing.T) {
	// From 100 to 130, a column is a millisecond.
	want := []string{
		"     Delay CDF                     ",
		"100%│                            ██",
		"    │                   ███████████",
		"    │         █████████████████████",
		"   0│██████████████████████████████",
		"     100                     130 ms",
	}
	if got := CDF("Delay", []float64{101, 110, 120, 129}); !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestCumulativePutsEachValueInTheMiddleOfItsShare(t *testing.T) {
	want := []Point{{X: 3}, {X: 3, Y: 25}, {X: 8, Y: 75}, {X: 8, Y: 100}}
	if got := Cumulative([]float64{3, 8}); !slices.Equal(got, want) {
		t.Errorf("%v, want %v", got, want)
	}
}
