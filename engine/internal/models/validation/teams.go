package validation

import (
	"context"
	"fmt"

	"ptt-tui/engine/internal/draw/plot"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/run/batch"
)

func simulate(text string, overrides ...string) *stats.Summary {
	summary, err := batch.Run(context.Background(), mustParse(text, overrides...), nil, batch.Options{})
	if err != nil {
		panic(err)
	}
	return summary
}

var percentiles = []float64{5, 25, 50, 75, 95, 99}

// ns3 holds the percentiles of 4,000 simulated seconds of NIST's example mcptt-operational-modes-static
// (psc-ns3 7.0), by team, and how near our medians must be.
var ns3 = []struct {
	measure, file string
	ours          func(*stats.Group) *stats.Spread
	published     [][]float64
	tolerance     []float64
}{
	{"Access time", "teams-access", func(g *stats.Group) *stats.Spread { return g.Immediate },
		[][]float64{{75.3, 76.2, 76.6, 77.1, 78.8, 79.0}, {75.2, 157, 207, 252, 294, 1264}, {120, 120, 120, 120, 120, 200}}, []float64{0.03, 0.2, 0}},
	{"Network latency", "teams-latency", func(g *stats.Group) *stats.Spread { return g.Network },
		[][]float64{{75, 75, 76, 77, 77, 77}, {114, 122, 161, 184, 235, 356}, {39, 47, 54, 60, 68, 70}}, []float64{0.03, 0.2, 0.2}},
}

func (r *Report) teams() {
	runs := each(2, func(i int) *stats.Summary {
		return simulate(r.threeTeams, "duration=40000s", fmt.Sprint("groups.*.queueing=", i == 1))
	})
	r.row("teams", "ms", "5%", "25%", "50%", "75%", "95%", "99%")
	for _, m := range ns3 {
		chart := plot.Chart{Title: "Three teams: " + m.measure, XLabel: "ms (up to the 95th percentile)", YLabel: "share, %", X: []float64{0}, Y: []float64{0, 100}}
		for team, g := range runs[0].Groups {
			title, s, published := m.measure+", "+g.Name, m.ours(g), m.published[team]
			r.row("teams", label(title+", ns-3", published, plainly)...)
			r.row("teams", label(title+", ours", []float64{s.P5, s.P25, s.P50, s.P75, s.P95, s.P99}, func(i int, v float64) string {
				if percentiles[i] == 50 {
					return r.relative(title, v, published[i], m.tolerance[team])
				}
				return fmt.Sprintf("%.1f", v)
			})...)
			dots := plot.Series{Name: g.Name + ", ns-3", Colour: team, Dots: true}
			for i, v := range published[:5] {
				dots.Points = append(dots.Points, plot.Point{X: v, Y: percentiles[i]})
			}
			chart.Series = append(chart.Series, plot.Series{Name: g.Name + ", ours", Colour: team, Points: plot.Cumulative(s.Curve)[:len(s.Curve)-1]}, dots)
		}
		r.Plots[m.file] = chart
	}
	relay := runs[0].Groups[1].Immediate
	r.Checks["the relay's fast quarter"] = relay.Curve[len(relay.Curve)/5] < 80 && relay.Curve[len(relay.Curve)/3] > 100
	r.Checks["the relay's tail"] = relay.P99 > 1000 && relay.P95 < 1000

	letters := []string{"I", "Q", "D", "F", "A"}
	r.row("outcomes", append(append([]string{"ProSe outcomes, %"}, letters...), "median wait, s")...)
	for i, published := range [][]float64{{64, 0, 17, 0, 20}, {61, 17, 1, 2, 20}} {
		title, g, waits := "Queueing "+[]string{"off", "on"}[i], runs[i].Groups[2], []string{"", ""}
		if g.Queued != nil {
			waits = []string{"0.84", fmt.Sprintf("%.2f", g.Queued.P50/1000)}
		}
		r.row("outcomes", append(label(title+", ns-3", published, plainly), waits[0])...)
		r.row("outcomes", append(label(title+", ours", letters, func(j int, letter string) string {
			return r.absolute(title+" "+letter, "%.1f", 100*g.Shares[letter], published[j], 5)
		}), waits[1])...)
	}
}

func (r *Report) pushers() {
	type setting struct{ voice, session, contention float64 }
	settings := []setting{{1, 0.25, 0}, {1, 0.6, 0}, {0.5, 1, 0}, {1, 0.25, 0.1}, {1, 0.25, 0.3}, {0.5, 1, 0.6}}
	groups := each(len(settings), func(i int) *stats.Group {
		s := settings[i]
		return simulate(fmt.Sprintf("duration: 30h\ngroups: [{members: [A, B, C, D], pushers: {voice_activity: %g, session_activity: %g, contention: %g}}]",
			s.voice, s.session, s.contention)).Groups[0]
	})
	r.row("pushers", "Voice activity", "Session activity", "Contention", "Busy %, formula", "Ours", "Overlap %, formula", "Ours")
	for i, s := range settings {
		busy, overlap := 100*s.voice*s.session, 200*s.contention/(1+s.contention)
		r.row("pushers", fmt.Sprint(s.voice), fmt.Sprint(s.session), fmt.Sprint(s.contention),
			fmt.Sprintf("%.1f", busy), r.absolute(fmt.Sprint("busy ", s), "%.1f", 100*groups[i].BusyShare, busy, 2),
			fmt.Sprintf("%.1f", overlap), r.absolute(fmt.Sprint("overlap ", s), "%.1f", 100*groups[i].OverlapShare, overlap, 2))
	}
}
