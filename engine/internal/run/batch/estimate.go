package batch

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/observe/stats"
)

// GroupEstimate is a group's measures over several runs.
type GroupEstimate struct {
	Name     string                    `json:"name"`
	Measures map[string]stats.Estimate `json:"measures"`
}

// measure is one number that a run gives for a group, or does not if there was nothing to measure.
type measure struct {
	name string
	of   func(*stats.Group) (float64, bool)
}

var measures = func() []measure {
	all := []measure{{"presses", func(g *stats.Group) (float64, bool) { return float64(g.Presses), true }}}
	for _, letter := range strings.Split("IQDFA", "") {
		all = append(all, measure{"share_" + letter, func(g *stats.Group) (float64, bool) { return g.Shares[letter], g.Presses > 0 }})
	}
	for i, name := range []string{"immediate", "access", "network", "mouth_to_ear"} {
		for j, figure := range []string{"mean", "p50", "p95", "p99"} {
			all = append(all, measure{name + "_" + figure + "_ms", func(g *stats.Group) (float64, bool) {
				s := []*stats.Spread{g.Immediate, g.Access, g.Network, g.MouthToEar}[i]
				if s == nil {
					return 0, false
				}
				return []float64{s.Mean, s.P50, s.P95, s.P99}[j], true
			}})
		}
	}
	return append(all,
		measure{"lost_frame_share", func(g *stats.Group) (float64, bool) {
			return float64(g.LostFrames) / float64(max(1, g.Frames)), g.Frames > 0
		}},
		measure{"double_talks", func(g *stats.Group) (float64, bool) { return float64(g.DoubleTalks), true }},
		measure{"split_calls", func(g *stats.Group) (float64, bool) { return float64(g.SplitCalls), true }},
	)
}()

func estimate(runs []*stats.Summary) (groups []GroupEstimate) {
	for i, first := range runs[0].Groups {
		g := GroupEstimate{Name: first.Name, Measures: map[string]stats.Estimate{}}
		for _, m := range measures {
			var values []float64
			for _, run := range runs {
				if v, ok := m.of(run.Groups[i]); ok {
					values = append(values, v)
				}
			}
			if values != nil {
				g.Measures[m.name] = stats.Mean(values)
			}
		}
		groups = append(groups, g)
	}
	return groups
}

func (s *Setting) sumScores() {
	var scores []float64
	passed := 0
	for _, run := range s.summaries {
		if run.Drill == nil {
			return
		}
		scores = append(scores, float64(*run.Score))
		if *run.Passed {
			passed++
		}
	}
	s.Score, s.Passed = new(stats.Mean(scores)), &passed
}

// CSV has a row for each run and group.
func (x *Experiment) CSV() string {
	var text strings.Builder
	out := csv.NewWriter(&text)
	header := append(slices.Clone(x.Keys), "run", "seed", "group", "link")
	for _, m := range measures {
		header = append(header, m.name)
	}
	header = append(header, "score", "passed")
	rows := [][]string{header}
	for i, setting := range x.Settings {
		for j, run := range setting.summaries {
			for _, g := range run.Groups {
				row := append(slices.Clone(setting.Values), strconv.Itoa(i*x.Runs+j+1), strconv.FormatUint(run.Seed, 10), g.Name, g.Link)
				for k := range row {
					row[k] = form.Cell(row[k])
				}
				for _, m := range measures {
					row = append(row, stats.Cell(m.of(g)))
				}
				score, passed := "", ""
				if run.Drill != nil {
					score, passed = strconv.Itoa(*run.Score), strconv.FormatBool(*run.Passed)
				}
				rows = append(rows, append(row, score, passed))
			}
		}
	}
	_ = out.WriteAll(rows) // a strings.Builder takes everything
	return text.String()
}

// Text is the CSV of a sweep, and otherwise each measure with its confidence interval.
func (x *Experiment) Text() string {
	if x.Keys != nil {
		return x.CSV()
	}
	var b strings.Builder
	fmt.Fprintf(&b, "%s: mean of %d runs, with its 95%% confidence interval\n", x.Scenario, x.Runs)
	if s := x.Settings[0]; s.Score != nil && s.Score.High != nil {
		fmt.Fprintf(&b, "\nScore %.1f ± %.1f; passed %d of %d\n", s.Score.Mean, *s.Score.High-s.Score.Mean, *s.Passed, x.Runs)
		return b.String()
	}
	for _, g := range x.Settings[0].Groups {
		fmt.Fprintf(&b, "\n%s\n", g.Name)
		for _, m := range measures {
			e, ok := g.Measures[m.name]
			// With nobody queued, access time is the immediate grants' over again.
			repeats := strings.HasPrefix(m.name, "access") && g.Measures["share_Q"].Mean == 0
			if !ok || repeats {
				continue
			}
			format := "%10.1f"
			if strings.Contains(m.name, "share") {
				format = "%10.3f"
			}
			fmt.Fprintf(&b, "  %-22s"+format, m.name, e.Mean)
			if e.Low != nil {
				fmt.Fprintf(&b, "  ±"+strings.Replace(format, "10", "8", 1), *e.High-e.Mean)
			}
			b.WriteString("\n")
		}
	}
	return b.String()
}
