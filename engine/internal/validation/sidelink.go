package validation

import (
	"fmt"
	"math"
	"slices"
	"time"

	"ptt-tui/engine/internal/access"
	"ptt-tui/engine/internal/plot"
)

// The published figures here are from Sun, Garey, Rouil and Varin, "Access Time Analysis of MCPTT
// Off-Network Mode over LTE", Wireless Communications and Mobile Computing, 2019.

var periods = []int{40, 60, 80, 120, 160, 240, 280, 320}

// The modes of half duplex that are compared: ours, and the one under which the paper's figures come out.
const full, controlOnly = "full", "control-only"

func heading(first string, n int) []string {
	cells := []string{first}
	for _, period := range periods[:n] {
		cells = append(cells, fmt.Sprintf("T = %d", period))
	}
	return cells
}

func label[T any](first string, values []T, format func(int, T) string) []string {
	cells := []string{first}
	for i, v := range values {
		cells = append(cells, format(i, v))
	}
	return cells
}

func plainly(_ int, v float64) string { return fmt.Sprint(v) }

func (r *Report) across(n int, letter byte, halfDuplex string, more func(period int) []string) []tally {
	return each(n, func(i int) tally {
		l := sidelink{period: periods[i], halfDuplex: halfDuplex}
		if more != nil {
			l.more = more(periods[i])
		}
		return l.measure(letter, r.trials)
	})
}

var table8 = map[byte][]float64{
	'A': {150, 150, 150, 150, 150, 150, 150, 150},
	'B': {184.46, 221.95, 263.45, 342.81},
	'C': {226.43, 293.82, 364.47, 503.17},
	'D': {78.03, 108.13, 138.98, 199.63, 260.22, 379.80, 440.32, 500.85},
	'E': {120, 180, 240, 360, 480, 720, 840, 960},
}

func (r *Report) table8() {
	r.row("table-8", heading("Mean access time, ms", len(periods))...)
	r.row("closed-forms", heading("Closed form, ms (against our simulation)", len(periods))...)
	chart := plot.Chart{Title: "Off-network access time", XLabel: "sidelink period, ms", YLabel: "mean access time, ms", Y: []float64{0}}
	ours := map[byte][]tally{}
	forms := each(len(periods), func(i int) []access.Case { return sidelink{period: periods[i]}.closedForms() })
	for _, letter := range []byte("ABCDEFGH") {
		ours[letter] = r.across(len(periods), letter, full, nil)
		r.row("closed-forms", label(string(letter), ours[letter], func(i int, t tally) string {
			form, name := forms[i][letter-'A'], fmt.Sprintf("closed form %c %d", letter, periods[i])
			if form.Mean == nil || t.right == 0 {
				return r.check(name, form.Mean == nil && t.right == 0, "merge")
			}
			return r.relative(name, *form.Mean, t.mean(), 0.02)
		})...)
	}
	// The paper adds a probe's round trip to a floor request's, each measured from a random moment.
	summed := func(joins, preEmpts []tally) []tally {
		sums := make([]tally, len(periods))
		for i := range periods {
			if joins[i].right > 0 {
				mean := joins[i].mean() - ours['E'][i].mean() + preEmpts[i].mean()
				sums[i] = tally{right: 1, sum: time.Duration(mean * float64(time.Millisecond))}
			}
		}
		return sums
	}
	lighter := r.across(len(periods), 'D', controlOnly, nil)
	for colour, letter := range []byte("ABCDE") {
		name, shown := string(letter), ours[letter]
		r.row("table-8", label(name+", published", periods, func(i, _ int) string {
			if i >= len(table8[letter]) {
				return "merge"
			}
			return fmt.Sprint(table8[letter][i])
		})...)
		switch letter {
		case 'B':
			shown = summed(ours['C'], ours['D'])
			r.compare8(letter, "B, ours, summed", shown, 0.03)
			r.compare8(letter, "B, ours, summed, control-only", summed(r.across(len(periods), 'C', controlOnly, nil), lighter), 0.03)
			r.compare8(letter, "B, ours, chained", ours[letter], math.Inf(1))
		case 'D':
			r.compare8(letter, "D, ours", shown, 0.03)
			r.compare8(letter, "D, ours, control-only", lighter, 0.03)
		default:
			r.compare8(letter, name+", ours", shown, 0.03)
		}
		line, dots := plot.Series{Name: name + ", ours", Colour: colour}, plot.Series{Name: name + ", published", Colour: colour, Dots: true}
		for i, published := range table8[letter] {
			line.Points = append(line.Points, plot.Point{X: float64(periods[i]), Y: shown[i].mean()})
			dots.Points = append(dots.Points, plot.Point{X: float64(periods[i]), Y: published})
		}
		chart.Series = append(chart.Series, line, dots)
	}
	r.Plots["access-time"] = chart
}

func (r *Report) compare8(letter byte, title string, ours []tally, tolerance float64) {
	r.row("table-8", label(title, ours, func(i int, t tally) string {
		name := fmt.Sprintf("table 8 %s %d", title, periods[i])
		if i >= len(table8[letter]) {
			return r.check(name, t.right == 0, "merge")
		}
		return r.relative(name, t.mean(), table8[letter][i], tolerance)
	})...)
}

// timer sets a timer to so many periods.
func timer(name string, times int, more ...string) func(period int) []string {
	return func(period int) []string {
		return append([]string{fmt.Sprintf("timers.%s=%dms", name, times*period)}, more...)
	}
}

func (r *Report) table5() {
	r.row("table-5", heading("Chance of a second call", 4)...)
	for i, published := range [][]float64{{0.169, 0.384, 0.504, 0.894}, {0.176, 0.378, 0.513, 0.904}} {
		times, setting := []int{6, 1}[i], []string{"TFG3 = 6T", "TFG3 = T"}[i]
		r.row("table-5", label(setting+", published", published, plainly)...)
		for _, mode := range []string{full, controlOnly}[:i+1] {
			title := setting + map[string]string{full: ", ours", controlOnly: ", ours, control-only"}[mode]
			r.row("table-5", label(title, r.across(4, 'C', mode, timer("TFG3", times)), func(j int, t tally) string {
				form := sidelink{period: periods[j], halfDuplex: mode, more: timer("TFG3", times)(periods[j])}.closedForms()['C'-'A']
				r.Checks[fmt.Sprintf("closed form of %s %d", title, periods[j])] = math.Abs(form.Wrong-t.wrongShare()) < 0.02
				return r.absolute(fmt.Sprintf("table 5 %s %d", title, periods[j]), "%.3f", t.wrongShare(), published[j], 0.03)
			})...)
		}
	}
}

func (r *Report) table6() {
	const lossy = "network.sidelink.error_rates=[0.1,0.1,0.1,0.1]"
	ratio := func(t tally) float64 { return float64(t.wrong) / float64(t.right) }
	add := func(title string, ours []tally) []tally {
		r.row("table-6", label(title, ours, func(_ int, t tally) string { return fmt.Sprintf("%.4f", ratio(t)) })...)
		return ours
	}
	r.row("table-6", heading("Floor seized, wrong : right", 4)...)
	r.row("table-6", label("T201 = T, published", []float64{0.026, 0.018, 0.0007, 0.0004}, plainly)...)
	short := add("T201 = T, ours", r.across(4, 'D', full, nil))
	add("T201 = T, ours, control-only", r.across(4, 'D', controlOnly, nil))
	r.row("table-6", label("Lossy, published", []float64{0.126, 0.145, 0.075, 0.060}, plainly)...)
	add("Lossy, ours", r.across(4, 'D', full, timer("T201", 1, lossy)))
	worse := add("Error rates of 0.5, ours", r.across(4, 'D', full, timer("T201", 1, "network.sidelink.error_rates=[0.5,0.5,0.5,0.5]")))
	r.row("table-6", label("T201 = 6T, published", []float64{0, 0, 0, 0}, plainly)...)
	long := add("T201 = 6T, ours", r.across(4, 'D', full, timer("T201", 6)))
	r.Checks["table 6: a longer period seizes less"] = ratio(short[0]) > ratio(short[1]) && ratio(short[1]) > ratio(short[3]) && short[3].wrong > 0
	r.Checks["table 6: more loss seizes more"] = ratio(worse[0]) > ratio(short[0]) && ratio(worse[3]) > ratio(short[3])
	r.Checks["table 6: a long T201 never seizes"] = !slices.ContainsFunc(long, func(t tally) bool { return t.wrong > 0 })

	r.row("half-duplex", heading("First answers lost", 4)...)
	for i, ours := range [][]tally{short, r.across(4, 'D', full, timer("T201", 2)), long} {
		title := []string{"T201 = T", "T201 = 2T", "T201 = 6T"}[i]
		r.row("half-duplex", label(title, ours, func(j int, t tally) string {
			return r.check(fmt.Sprint("half duplex ", title, periods[j]), t.missed > 0 == (i == 0), fmt.Sprintf("%.3f", float64(t.missed)/float64(t.answers)))
		})...)
	}
}
