package validation

import (
	"fmt"
	"math"

	"ptt-tui/engine/internal/draw/plot"
	"ptt-tui/engine/internal/models/access"
)

// The published figures here and in decisions.go are from Sun, Garey, Rouil and Varin, "Access Time Analysis of
// MCPTT Off-Network Mode over LTE", Wireless Communications and Mobile Computing, 2019.

var periods = []int{40, 60, 80, 120, 160, 240, 280, 320}

func heading(first string, n int) []string {
	return label(first, periods[:n], func(_, period int) string { return fmt.Sprintf("T = %d", period) })
}

func label[T any](first string, values []T, format func(int, T) string) []string {
	cells := []string{first}
	for i, v := range values {
		cells = append(cells, format(i, v))
	}
	return cells
}

func plainly(_ int, v float64) string { return fmt.Sprint(v) }

// setting gives the link for a period.
type setting func(period int) sidelink

// with sets the same things at every period.
func with(overrides ...string) setting {
	return func(period int) sidelink { return sidelink{period: period, more: overrides} }
}

// timer sets a timer to so many periods.
func timer(name string, times int, more ...string) setting {
	return func(period int) sidelink {
		return sidelink{period: period, more: append([]string{fmt.Sprintf("timers.%s=%dms", name, times*period)}, more...)}
	}
}

// across measures a case at the first n periods.
func (r *Report) across(n int, letter byte, link setting) []tally {
	return each(n, func(i int) tally { return link(periods[i]).measure(letter, r.trials, r.seed) })
}

// cases holds the trials at default timers, by case and then by period.
type cases map[byte][]tally

func (r *Report) measureCases(letters string) cases {
	ours := cases{}
	for _, letter := range []byte(letters) {
		ours[letter] = r.across(len(periods), letter, with())
	}
	return ours
}

// means gives a case's mean access time by period, of the trials that pick selects; NaN if none was right.
func (c cases) means(letter byte, pick func(tally) decisions) []float64 {
	means := make([]float64, len(periods))
	for i, t := range c[letter] {
		means[i] = pick(t).mean()
	}
	return means
}

// summed is case B as the paper has it: a probe's round trip and a floor request's, each from a random moment.
func (c cases) summed(pick func(tally) decisions) []float64 {
	sums, silences, requests := c.means('C', pick), c.means('E', pick), c.means('D', pick)
	for i := range sums {
		sums[i] += requests[i] - silences[i]
	}
	return sums
}

func everyTrial(t tally) decisions { return t.all }
func keptTrials(t tally) decisions { return t.kept }

var table8 = map[byte][]float64{
	'A': {150, 150, 150, 150, 150, 150, 150, 150},
	'B': {184.46, 221.95, 263.45, 342.81},
	'C': {226.43, 293.82, 364.47, 503.17},
	'D': {78.03, 108.13, 138.98, 199.63, 260.22, 379.80, 440.32, 500.85},
	'E': {120, 180, 240, 360, 480, 720, 840, 960},
}

// table8 compares mean access times by the paper's method.
func (r *Report) table8(ours cases) {
	r.row("table-8", heading("Mean access time, ms", len(periods))...)
	chart := plot.Chart{Title: "Off-network access time, by the paper's method", XLabel: "sidelink period, ms", YLabel: "mean access time, ms", Y: []float64{0}}
	for colour, letter := range []byte("ABCDE") {
		name, means := string(letter), ours.means(letter, keptTrials)
		if letter == 'B' {
			means = ours.summed(keptTrials)
		}
		r.row("table-8", label(name+", published", periods, func(i, _ int) string {
			if i >= len(table8[letter]) {
				return "merge"
			}
			return fmt.Sprint(table8[letter][i])
		})...)
		r.compare8("table-8", letter, name+", ours", means)
		line, dots := plot.Series{Name: name + ", ours", Colour: colour}, plot.Series{Name: name + ", published", Colour: colour, Dots: true}
		for i, published := range table8[letter] {
			line.Points = append(line.Points, plot.Point{X: float64(periods[i]), Y: means[i]})
			dots.Points = append(dots.Points, plot.Point{X: float64(periods[i]), Y: published})
		}
		chart.Series = append(chart.Series, line, dots)
	}
	r.Plots["access-time"] = chart
}

func (r *Report) compare8(table string, letter byte, title string, means []float64) {
	r.row(table, label(title, means, func(i int, mean float64) string {
		name := fmt.Sprintf("%s %s %d", table, title, periods[i])
		if i >= len(table8[letter]) {
			return r.check(name, math.IsNaN(mean), "merge")
		}
		return r.relative(name, mean, table8[letter][i], 0.03)
	})...)
}

// undiscarded gives the access times that a user meets, who cannot discard a press.
func (r *Report) undiscarded(ours cases) {
	const table = "undiscarded"
	r.row(table, heading("None discarded, ms (against Table 8)", len(periods))...)
	r.compare8(table, 'B', "B, summed", ours.summed(everyTrial))
	r.compare8(table, 'C', "C", ours.means('C', everyTrial))
	r.compare8(table, 'D', "D", ours.means('D', everyTrial))

	audible := r.across(len(periods), 'D', func(period int) sidelink { return sidelink{period: period, audible: true} })
	both := func(_ int, t tally) string { return fmt.Sprintf("%.1f", t.all.meanOfBoth()) }
	doubleTalk := func(_ int, t tally) string { return fmt.Sprintf("%.4f", t.doubleTalkShare()) }
	r.row("every-press", heading("Every press", len(periods))...)
	r.row("every-press", label("D, silent holder: mean, ms", ours['D'], both)...)
	r.row("every-press", label("D, talking holder: mean, ms", audible, both)...)
	r.row("every-press", label("D, silent holder: two have the floor", ours['D'], doubleTalk)...)
	r.row("every-press", label("D, talking holder: two have the floor", audible, doubleTalk)...)
}

func (r *Report) closedForms(ours cases) {
	r.row("closed-forms", heading("Closed form, ms (against our simulation)", len(periods))...)
	forms := each(len(periods), func(i int) []access.Case { return sidelink{period: periods[i]}.closedForms() })
	for _, letter := range []byte("ABCDEFGH") {
		r.row("closed-forms", label(string(letter), ours[letter], func(i int, t tally) string {
			return r.closedForm(fmt.Sprintf("closed form %c %d", letter, periods[i]), forms[i][letter-'A'], t)
		})...)
	}
}

// closedForm holds a case's closed form to its trials.
func (r *Report) closedForm(name string, form access.Case, t tally) string {
	r.Checks[name+", wrong decisions"] = math.Abs(form.Wrong-t.all.wrongShare()) < 0.02
	if form.Mean == nil || t.all.right == 0 {
		return r.check(name, form.Mean == nil && t.all.right == 0, "merge")
	}
	return r.relative(name, *form.Mean, t.all.mean(), 0.02)
}
