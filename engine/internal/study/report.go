package study

import (
	_ "embed"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/charmbracelet/x/ansi"

	html "ptt-tui/engine/internal/draw/page"
	"ptt-tui/engine/internal/draw/plot"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/observe/stats"
)

//go:embed report.html
var reportPage string

func (a *Analysis) writeReport() error { return html.Write(a.Report, html.New(reportPage), a) }

// SimulatedNote marks every report of simulated data.
func (*Analysis) SimulatedNote() string {
	return "SIMULATED DATA: these participants are simulations. This tests the design, and says nothing about people."
}

// DesignText is the design as it was run.
func (a *Analysis) DesignText() string { return string(a.design.Resolved) }

// Method says how the figures were reached.
func (a *Analysis) Method() string {
	if s := a.design.Staircase; s != nil {
		return fmt.Sprintf("Fitted: the added delay at 79.4%% correct, between a logistic and a Weibull curve in log delay, with 2%% of lapses. Staircase: the geometric mean "+
			"of the later reversals, which aims at %.1f%%. Intervals are 95%%: by parametric bootstrap for a participant, and by bootstrap-t over "+
			"participants for a pooled geometric mean.", 100*math.Pow(0.5, 1/float64(s.Down)))
	}
	return "Means are over participants, with 95% intervals by Student's t. The G.107 score is indicative only: it is a telephony model, " +
		"used here for mouth-to-ear delay alone."
}

func (t *Threshold) String() string {
	switch {
	case t == nil:
		return "-"
	case t.Interval == nil:
		return fmt.Sprintf("%.0f", t.Millis)
	}
	return fmt.Sprintf("%.0f (%.0f to %.0f)", t.Millis, t.Interval[0], t.Interval[1])
}

// Headline is the pooled threshold in words.
func (a *Analysis) Headline() string {
	if a.Threshold == nil {
		return ""
	}
	return fmt.Sprintf("Added delay at 79.4%% correct: %s ms", &Threshold{*a.Threshold, a.Interval})
}

// Table is some rows, of which the first is the heading.
type Table struct {
	Title string
	Rows  [][]string
}

func figure(format string, v *float64) string {
	if v == nil {
		return "-"
	}
	return fmt.Sprintf(format, *v)
}

// Tables lists the results.
func (a *Analysis) Tables() (tables []Table) {
	for _, o := range a.Conditions {
		if a.design.Staircase == nil {
			break
		}
		t := Table{"Thresholds in ms: " + o.Name, [][]string{{"participant", "trials", "fitted", "staircase"}, {"pooled", "", o.Fitted.String(), o.Staircase.String()}}}
		for _, one := range o.People {
			t.Rows = append(t.Rows, []string{one.ID, fmt.Sprint(one.Trials), one.Fitted.String(), one.Staircase.String()})
		}
		tables = append(tables, t)
	}
	for _, q := range a.design.Questions {
		tables = append(tables, a.questionTable(q))
	}
	return tables
}

func (a *Analysis) questionTable(q Question) Table {
	t := Table{q.ID + ": " + q.Text, [][]string{{"condition", "delay", "access", "n", "mean (95%)"}}}
	if q.ID == "quality" {
		t.Rows[0] = append(t.Rows[0], "G.107 (indicative)")
	} else if q.Values == nil {
		t.Rows[0] = append(t.Rows[0][:3], "answers")
	} else if yes := slices.Index(q.Values, 1); slices.Contains(q.Values, 0) && len(q.Values) == 2 && yes >= 0 {
		t.Rows[0][4] = "share " + strings.ToLower(q.Choices[yes]) + " (95%)"
	}
	for _, o := range a.Conditions {
		row, e := []string{o.Name, figure("%.0f ms", o.MouthToEar), figure("%.0f ms", o.Access)}, o.Ratings[q.ID]
		switch {
		case q.Values == nil:
			var counts []string
			for _, choice := range slices.Sorted(maps.Keys(o.Counts[q.ID])) {
				counts = append(counts, fmt.Sprint(choice, ": ", o.Counts[q.ID][choice]))
			}
			row = append(row, strings.Join(counts, ", "))
		case e.N == 0:
			row = append(row, "0", "-")
		case e.Low == nil:
			row = append(row, "1", fmt.Sprintf("%.2f", e.Mean))
		default:
			row = append(row, fmt.Sprint(e.N), fmt.Sprintf("%.2f (%.2f to %.2f)", e.Mean, *e.Low, *e.High))
		}
		if q.ID == "quality" {
			row = append(row, figure("%.2f", o.Predicted))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// Charts plots the results.
func (a *Analysis) Charts() (charts []plot.Chart) {
	for _, o := range a.Conditions {
		if o.Fitted != nil {
			charts = append(charts, o.curveChart(), o.peopleChart())
		}
	}
	for _, q := range a.design.Questions {
		if chart := a.ratingChart(q); chart.Series[0].Points != nil {
			charts = append(charts, chart)
		}
	}
	for i := range charts {
		if a.Simulated {
			charts[i].Title += " (simulated)"
		}
	}
	return charts
}

func (a *Analysis) ratingChart(q Question) plot.Chart {
	chart := plot.Chart{Title: q.ID, XLabel: "mouth-to-ear, ms", YLabel: "mean, with 95% interval", X: []float64{0}}
	if q.Values != nil {
		chart.Y = []float64{float64(slices.Min(q.Values)), float64(slices.Max(q.Values))}
	}
	// Whichever delay the conditions vary more goes along the axis.
	delay := func(o *Outcome) *float64 { return o.MouthToEar }
	if a.span(func(o *Outcome) *float64 { return o.Access }) > a.span(delay) {
		chart.XLabel, delay = "access time, ms", func(o *Outcome) *float64 { return o.Access }
	}
	rated, predicted := plot.Series{Name: "rated", Dots: true}, plot.Series{Name: "G.107, indicative", Dashed: true, Colour: 6}
	for _, o := range a.Conditions {
		if e, x := o.Ratings[q.ID], delay(o); e.N > 0 && x != nil {
			point := plot.Point{X: *x, Y: e.Mean}
			if e.Low != nil {
				point.Low, point.High = *e.Low, *e.High
			}
			rated.Points = append(rated.Points, point)
			if o.Predicted != nil && q.ID == "quality" {
				predicted.Points = append(predicted.Points, plot.Point{X: *x, Y: *o.Predicted})
			}
		}
	}
	slices.SortFunc(predicted.Points, func(a, b plot.Point) int { return int(a.X - b.X) })
	chart.Series = []plot.Series{rated}
	if predicted.Points != nil {
		chart.Series = append(chart.Series, predicted)
	}
	return chart
}

func (a *Analysis) span(of func(*Outcome) *float64) float64 {
	least, most := math.Inf(1), math.Inf(-1)
	for _, o := range a.Conditions {
		if v := of(o); v != nil {
			least, most = min(least, *v), max(most, *v)
		}
	}
	return most - least
}

// curveChart sets the participants' mean curve against their answers, in bins a third of an octave wide.
func (o *Outcome) curveChart() plot.Chart {
	type bin struct{ sum, right, n float64 }
	bins, mean, widest := map[int]bin{}, plot.Series{Name: "mean fitted curve"}, 3*o.Fitted.Millis
	for x := widest / 60; x <= widest; x += widest / 60 {
		var shares []float64
		for _, one := range o.People {
			if one.Fitted != nil {
				share, _ := one.curves[logistic].at(x)
				shares = append(shares, 100*share)
			}
		}
		mean.Points = append(mean.Points, plot.Point{X: x, Y: stats.Mean(shares).Mean})
	}
	for _, one := range o.People {
		for _, a := range one.answers {
			key := int(3 * math.Log2(a.added))
			b := bins[key]
			b.sum += a.added
			b.n++
			if a.right {
				b.right++
			}
			bins[key] = b
		}
	}
	seen := plot.Series{Name: "answers", Dots: true, Colour: 1}
	for _, key := range slices.Sorted(maps.Keys(bins)) {
		if b := bins[key]; b.n >= 5 && b.sum/b.n <= widest {
			seen.Points = append(seen.Points, plot.Point{X: b.sum / b.n, Y: 100 * b.right / b.n})
		}
	}
	return plot.Chart{Title: "Psychometric function: " + o.Name, XLabel: "added delay, ms", YLabel: "correct, %", X: []float64{0}, Y: []float64{50, 100},
		Series: []plot.Series{mean, seen}, Rules: []plot.Rule{{X: o.Fitted.Millis, Label: "threshold"}}}
}

func (o *Outcome) peopleChart() plot.Chart {
	fitted := plot.Series{Name: "fitted", Dots: true}
	for i, one := range o.People {
		if t := one.Fitted; t != nil && t.Interval != nil {
			fitted.Points = append(fitted.Points, plot.Point{X: float64(i + 1), Y: t.Millis, Low: t.Interval[0], High: t.Interval[1]})
		}
	}
	ends := []plot.Point{{Y: o.Fitted.Millis}, {X: float64(len(o.People) + 1), Y: o.Fitted.Millis}}
	return plot.Chart{Title: "Thresholds: " + o.Name, XLabel: "participant", YLabel: "added delay, ms", Y: []float64{0},
		Series: []plot.Series{fitted, {Name: "pooled", Points: ends, Dashed: true, Colour: 1}}}
}

// Text is the analysis for a terminal.
func (a *Analysis) Text() string {
	var b strings.Builder
	paragraph := func(text string) {
		if text != "" {
			fmt.Fprintf(&b, "%s\n", ansi.Wrap(text, 79, ""))
		}
	}
	paragraph(fmt.Sprintf("%s: %s, %s", a.Study, stats.Count(a.Participants, "participant", "participants"), stats.Count(a.Trials, "trial", "trials")))
	if a.Simulated {
		paragraph(a.SimulatedNote())
	}
	paragraph(a.Headline())
	for _, t := range a.Tables() {
		fmt.Fprintf(&b, "\n%s\n", t.Title)
		columns := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
		for _, row := range t.Rows {
			fmt.Fprintf(columns, "  %s\n", strings.Join(row, "\t"))
		}
		_ = columns.Flush() // a strings.Builder takes everything
	}
	for _, chart := range a.Charts() {
		b.WriteString("\n" + chart.Text())
	}
	b.WriteString("\n")
	for _, note := range a.Notes {
		paragraph("Note: " + note)
	}
	paragraph(a.Method())
	if a.Report != "" {
		fmt.Fprintf(&b, "Report: %s\n", form.Plain(a.Report))
	}
	return b.String()
}
