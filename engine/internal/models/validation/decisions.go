package validation

import (
	"fmt"
	"slices"
)

// halfDuplex compares with the paper's Tables 4 and 7.
func (r *Report) halfDuplex(requests []tally) {
	// The paper times a probe until it is answered, however long that takes.
	const patient, duplex = "timers.TFG1=2s", "network.sidelink.half_duplex=none"
	n := len(periods)
	r.row("discarded", heading("Share of samples discarded", n)...)
	r.row("two-senders", heading("Periods with two senders : with one", n)...)
	for _, c := range []struct {
		timer              string
		letter             byte
		ours               []tally
		discarded, senders []float64
	}{
		{"TFG3", 'C', r.across(n, 'C', with(patient)),
			[]float64{0.132, 0.140, 0.092, 0.059, 0.052, 0.024, 0.025, 0.026}, []float64{0.510, 0.667, 0.670, 0.576, 0.573, 0.524, 0.530, 0.534}},
		{"T201", 'D', requests,
			[]float64{0.112, 0.126, 0.071, 0.058, 0.051, 0.024, 0.025, 0.025}, []float64{0.603, 0.723, 0.581, 0.575, 0.573, 0.523, 0.529, 0.534}},
	} {
		title := c.timer + " = T"
		r.row("discarded", label(title+", published", c.discarded, plainly)...)
		r.row("discarded", label(title+", ours", c.ours, func(i int, t tally) string {
			return r.absolute(fmt.Sprintf("discarded %s %d", title, periods[i]), "%.3f", t.discardedShare(), c.discarded[i], 0.015)
		})...)
		// Only a radio that is never deaf shows who sent in a period.
		r.row("two-senders", label(title+", published", c.senders, plainly)...)
		r.row("two-senders", label(title+", ours", r.across(n, c.letter, with(patient, duplex)), func(_ int, t tally) string {
			return fmt.Sprintf("%.3f", t.sharedRatio())
		})...)
		r.row("discarded", label(c.timer+" = 6T, ours (published: 0)", r.across(n, c.letter, timer(c.timer, 6, patient)), func(i int, t tally) string {
			return r.check(fmt.Sprintf("discarded %s = 6T %d", c.timer, periods[i]), t.discardedShare() == 0 && t.shared == 0, fmt.Sprintf("%.3f", t.discardedShare()))
		})...)
	}
}

func (r *Report) table5(joins []tally) {
	add := func(title string, ours []tally, pick func(tally) decisions, published []float64) {
		r.row("table-5", label(title, ours, func(i int, t tally) string {
			return r.absolute(fmt.Sprintf("table 5 %s %d", title, periods[i]), "%.3f", pick(t).wrongShare(), published[i], 0.03)
		})...)
	}
	long, short := []float64{0.169, 0.384, 0.504, 0.894}, []float64{0.176, 0.378, 0.513, 0.904}
	r.row("table-5", heading("Chance of a second call", 4)...)
	r.row("table-5", label("TFG3 = 6T, published", long, plainly)...)
	add("TFG3 = 6T, ours, none discarded", r.across(4, 'C', timer("TFG3", 6)), everyTrial, long)
	r.row("table-5", label("TFG3 = T, published", short, plainly)...)
	add("TFG3 = T, ours, by the paper's method", joins[:4], keptTrials, short)
	add("TFG3 = T, ours, none discarded", joins[:4], everyTrial, short)
}

func (r *Report) table6() {
	const lossy, factor = "network.sidelink.error_rates=[0.1,0.1,0.1,0.1]", 3
	// The rarest of these happen 4 times in 10,000.
	often := Report{trials: 5 * r.trials, seed: r.seed}
	add := func(title string, link setting, published []float64) []tally {
		ours := often.across(4, 'D', link)
		r.row("table-6", label(title, ours, func(i int, t tally) string {
			ratio := t.all.wrongRatio()
			met := ratio <= factor*published[i] && published[i] <= factor*ratio
			return r.check(fmt.Sprintf("table 6 %s %d", title, periods[i]), met, fmt.Sprintf("%.4f", ratio))
		})...)
		return ours
	}
	baseline, bad := []float64{0.026, 0.018, 0.0007, 0.0004}, []float64{0.126, 0.145, 0.075, 0.060}
	r.row("table-6", heading("Floor seized, wrong : right", 4)...)
	r.row("table-6", label("T201 = T, published", baseline, plainly)...)
	defaults := add("T201 = T, ours", with(), baseline)
	add("T201 = T, ours, with ns-3's T205 of 80 ms", with("timers.T205=80ms", "timers.C205=4"), baseline)
	r.row("table-6", label("Lossy, published", bad, plainly)...)
	add("Lossy, ours", with(lossy), bad)
	add("Lossy, ours, T205 = 2T (fitted)", timer("T205", 2, lossy, "timers.C205=4"), bad)
	add("T201 = 6T, ours (published: 0)", timer("T201", 6), make([]float64, 4))

	r.Checks["table 6: a longer period seizes less"] = slices.IsSortedFunc(defaults, func(a, b tally) int { return b.all.wrong - a.all.wrong })
	worse := r.across(4, 'D', with("network.sidelink.error_rates=[0.5,0.5,0.5,0.5]"))
	for i, t := range worse {
		r.Checks[fmt.Sprint("table 6: more loss seizes more ", periods[i])] = t.all.wrongRatio() > defaults[i].all.wrongRatio()
	}
}
