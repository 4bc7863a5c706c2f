package validation

import (
	"fmt"

	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/radio"
)

// cell compares the scheduler with the 10 MHz field test of Kim et al. (2018), and shows what load does to a call.
func (r *Report) cell() {
	const tolerance = 0.05
	r.row("cell", "Mbit/s", "Super user", "MCPTT user", "Other user")
	for _, c := range []struct {
		title              string
		capacity           float64
		weights, published []float64
	}{
		{"Downlink, equal", 32.4, []float64{1, 1, 1}, []float64{10.8, 10.8, 10.8}},
		{"Downlink, 4:2:1", 32.4, []float64{4, 2, 1}, []float64{18.9, 8.9, 4.5}},
		{"Uplink, equal", 22.5, []float64{1, 1, 1}, []float64{7.5, 7.5, 7.5}},
		{"Uplink, 4:2:1", 22.5, []float64{4, 2, 1}, []float64{11.5, 6.3, 3.3}},
	} {
		r.row("cell", label(c.title+", field test", c.published, plainly)...)
		r.row("cell", label(c.title+", ours", radio.Throughputs(radio.ProportionalFair, c.capacity, c.weights), func(i int, v float64) string {
			return r.relative(fmt.Sprint(c.title, i), v, c.published[i], tolerance)
		})...)
	}

	settings := []cellSetting{{0, true, 0}, {0.69, false, 0}, {1.5, false, 0}, {1.5, true, 0}, {1.5, true, radio.FairQueuing}, {1.5, true, radio.RoundRobin}, {1.5, true, radio.FIFO}}
	groups := each(len(settings), func(i int) *stats.Group {
		s := settings[i]
		return simulate(fmt.Sprintf("duration: 30m\ntimers: {T4: 1h}\nnetwork: {cell: {load: %g, priority: %t, scheduler: %s}}\n"+
			"groups: [{members: [A, B, C, D], pushers: {voice_activity: 0.5}}]\nscript: [{at: 0s, who: A, do: join}]",
			s.load, s.priority, radio.Disciplines[s.scheduler])).Groups[0]
	})
	r.row("load", "Load", "Priority", "Scheduler", "Access time, 99%, ms", "Mouth-to-ear, 99%, ms", "Voice frames lost")
	for i, s := range settings {
		g := groups[i]
		r.row("load", fmt.Sprint(s.load), fmt.Sprint(s.priority), radio.Disciplines[s.scheduler],
			fmt.Sprintf("%.0f", g.Immediate.P99), fmt.Sprintf("%.0f", g.MouthToEar.P99), stats.Percent(lostShare(g)))
		if s.scheduler == radio.ProportionalFair {
			r.Checks[fmt.Sprint("load ", s)] = s.explains(g)
		}
	}
}

// cellSetting is a cell in which a call is made.
type cellSetting struct {
	load      float64
	priority  bool
	scheduler radio.Discipline
}

// explains reports whether a call went as it should: well where there is room or priority, and otherwise badly.
func (s cellSetting) explains(g *stats.Group) bool {
	if s.load < 1 || s.priority {
		return g.Immediate.P99 < 300 && g.MouthToEar.P99 < 150 && lostShare(g) < 0.01
	}
	return lostShare(g) > 0.2
}

func lostShare(g *stats.Group) float64 { return float64(g.LostFrames) / float64(g.Frames) }
