package plot

import (
	"fmt"
	"html"
	"math"
	"strings"
)

// Point is a value, with an interval if High is above Low.
type Point struct{ X, Y, Low, High float64 }

// Series is a line, or with Dots a set of markers.
type Series struct {
	Name   string
	Points []Point
	Dots   bool
	Dashed bool
	Colour int // series that belong together share one
}

// Rule is a labelled vertical line, such as a target.
type Rule struct {
	X     float64
	Label string
}

// Chart is an x-y plot. The axes cover the data, and the ranges given if those are wider.
type Chart struct {
	Title, XLabel, YLabel string
	X, Y                  []float64
	Series                []Series
	Rules                 []Rule
}

// palette is Okabe and Ito's, which colour-blind readers can tell apart.
var palette = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555"}

const width, height, left, right, top, bottom = 560, 300, 58, 150, 30, 42

// axis maps values to pixels.
type axis struct{ least, most, step, from, to float64 }

func newAxis(values []float64, from, to float64) axis {
	least, most := math.Inf(1), math.Inf(-1)
	for _, v := range values {
		least, most = min(least, v), max(most, v)
	}
	if !(most > least) {
		least, most = min(0, least), max(1, 2*most)
	}
	step := math.Pow(10, math.Floor(math.Log10((most-least)/4)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (most-least)/step > 7 {
			step *= factor
		}
	}
	return axis{step * math.Floor(least/step), step * math.Ceil(most/step), step, from, to}
}

func (a axis) at(v float64) float64 { return a.from + (v-a.least)/(a.most-a.least)*(a.to-a.from) }

func (a axis) ticks() (ticks []float64) {
	for i := 0.0; a.least+i*a.step < a.most+a.step/2; i++ {
		ticks = append(ticks, a.least+i*a.step)
	}
	return ticks
}

type canvas struct {
	strings.Builder
	x, y axis
}

func (c *canvas) text(x, y float64, attributes, text string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, attributes, html.EscapeString(text))
}

func (c *canvas) line(x1, y1, x2, y2 float64, attributes string) {
	fmt.Fprintf(c, `<path d="M%.1f %.1fL%.1f %.1f" %s/>`+"\n", x1, y1, x2, y2, attributes)
}

// axes maps the chart to an area.
func (chart Chart) axes(left, right, bottom, top float64) (x, y axis) {
	xs, ys := append([]float64(nil), chart.X...), append([]float64(nil), chart.Y...)
	for _, s := range chart.Series {
		for _, p := range s.Points {
			xs, ys = append(xs, p.X), append(ys, p.Y)
			if p.High > p.Low {
				ys = append(ys, p.Low, p.High)
			}
		}
	}
	for _, r := range chart.Rules {
		xs = append(xs, r.X)
	}
	return newAxis(xs, left, right), newAxis(ys, bottom, top)
}

// SVG draws the chart.
func (chart Chart) SVG() string {
	c := new(canvas)
	c.x, c.y = chart.axes(left, width-right, height-bottom, top)
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" width="%[1]d" role="img" font-family="sans-serif" font-size="11">`+
		"\n<title>%[3]s</title>\n"+`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n", width, height, html.EscapeString(chart.Title))
	c.text(left, 16, `font-weight="bold" font-size="13"`, chart.Title)
	for _, v := range c.x.ticks() {
		c.line(c.x.at(v), top, c.x.at(v), height-bottom, `stroke="#e4e4e4"`)
		c.text(c.x.at(v), height-bottom+14, `text-anchor="middle"`, fmt.Sprintf("%.6g", v))
	}
	for _, v := range c.y.ticks() {
		c.line(left, c.y.at(v), width-right, c.y.at(v), `stroke="#e4e4e4"`)
		c.text(left-5, c.y.at(v)+4, `text-anchor="end"`, fmt.Sprintf("%.6g", v))
	}
	c.text((left+width-right)/2, height-10, `text-anchor="middle"`, chart.XLabel)
	c.text(-(top+height-bottom)/2, 15, `text-anchor="middle" transform="rotate(-90)"`, chart.YLabel)
	for _, r := range chart.Rules {
		c.line(c.x.at(r.X), top, c.x.at(r.X), height-bottom, `stroke="#000" stroke-dasharray="2 3"`)
		c.text(-height+bottom+4, c.x.at(r.X)-4, `transform="rotate(-90)"`, r.Label)
	}
	legend := float64(top)
	for _, s := range chart.Series {
		c.draw(s, legend+4)
		if s.Name != "" {
			legend += 16
		}
	}
	return c.String() + "</svg>\n"
}

func (c *canvas) draw(s Series, legend float64) {
	colour := palette[s.Colour%len(palette)]
	stroke := `fill="none" stroke-width="1.8" stroke="` + colour + `"`
	if s.Dashed {
		stroke += ` stroke-dasharray="5 3"`
	}
	dot := func(x, y float64) { fmt.Fprintf(c, `<circle cx="%.1f" cy="%.1f" r="3.2" %s/>`+"\n", x, y, stroke) }
	var path []string
	for _, p := range s.Points {
		x, y := c.x.at(p.X), c.y.at(p.Y)
		path = append(path, fmt.Sprintf("%.1f %.1f", x, y))
		if s.Dots {
			dot(x, y)
		}
		if p.High > p.Low {
			c.line(x, c.y.at(p.Low), x, c.y.at(p.High), stroke)
		}
	}
	if !s.Dots && path != nil {
		fmt.Fprintf(c, `<path d="M%s" %s/>`+"\n", strings.Join(path, "L"), stroke)
	}
	switch {
	case s.Name == "":
		return
	case s.Dots:
		dot(width-right+18, legend)
	default:
		c.line(width-right+10, legend, width-right+26, legend, stroke)
	}
	c.text(width-right+31, legend+4, "", s.Name)
}

// Cumulative turns sorted values, evenly spaced in probability, into a curve in percent.
func Cumulative(sorted []float64) []Point {
	points := []Point{{X: sorted[0]}}
	for i, v := range sorted {
		points = append(points, Point{X: v, Y: 100 * (float64(i) + 0.5) / float64(len(sorted))})
	}
	return append(points, Point{X: sorted[len(sorted)-1], Y: 100})
}
