package validation

import (
	"fmt"
	"math"
	"regexp"
	"runtime/debug"
	"strings"

	"ptt-tui/engine/internal/draw/plot"
)

// Report is every comparison, as Markdown tables and plots by name.
type Report struct {
	Tables map[string]string
	Plots  map[string]plot.Chart
	// Checks says of each comparison that has a tolerance whether it was met.
	Checks map[string]bool

	threeTeams string
	trials     int
	seed       uint64
}

func newReport(trials int, seed uint64) *Report {
	return &Report{Tables: map[string]string{}, Plots: map[string]plot.Chart{}, Checks: map[string]bool{}, trials: trials, seed: seed}
}

// Measure runs everything, with so many trials for each figure of the paper's.
func Measure(threeTeams []byte, trials int) *Report {
	defer debug.SetGCPercent(debug.SetGCPercent(800)) // a million short sessions on a small heap
	r := newReport(trials, 1)
	r.threeTeams = string(threeTeams)
	ours := r.measureCases("ABCDEFGH")
	r.table8(ours)
	r.undiscarded(ours)
	r.closedForms(ours)
	r.halfDuplex(ours['D'])
	r.table5(ours['C'])
	r.table6()
	r.teams()
	r.busyTeams()
	r.pushers()
	r.cell()
	return r
}

// row adds a row to a table. The first is its heading.
func (r *Report) row(table string, cells ...string) {
	first := r.Tables[table] == ""
	r.Tables[table] += "| " + strings.Join(cells, " | ") + " |\n"
	if first {
		r.Tables[table] += strings.Repeat("|---", len(cells)) + "|\n"
	}
}

// check records a comparison, and sets a miss in bold.
func (r *Report) check(name string, met bool, text string) string {
	r.Checks[name] = met
	if !met {
		return "**" + text + "**"
	}
	return text
}

// relative compares within a share of the published value.
func (r *Report) relative(name string, ours, published, tolerance float64) string {
	off := ours/published - 1
	if ours == published {
		off = 0
	}
	return r.check(name, math.Abs(off) <= tolerance, fmt.Sprintf("%.1f (%+.1f%%)", ours, 100*off))
}

// absolute compares within a difference.
func (r *Report) absolute(name, format string, ours, published, tolerance float64) string {
	return r.check(name, math.Abs(ours-published) <= tolerance, fmt.Sprintf(format, ours))
}

var marker = regexp.MustCompile(`(?s)<!-- (\S+) -->\n.*?<!-- end -->`)

// Fill replaces the tables between a page's markers.
func (r *Report) Fill(page string) string {
	return marker.ReplaceAllStringFunc(page, func(old string) string {
		name := marker.FindStringSubmatch(old)[1]
		return "<!-- " + name + " -->\n" + r.Tables[name] + "<!-- end -->"
	})
}
