// Package plot draws small charts, as text for a terminal and as SVG for pages.
package plot

import (
	"fmt"
	"math"
	"sort"
	"strings"
)

const (
	cdfWidth  = 30
	cdfHeight = 4
)

// CDF draws the cumulative distribution of some sorted milliseconds, in lines of equal width.
func CDF(title string, sorted []float64) []string {
	least, most := math.Floor(sorted[0]-0.5), math.Ceil(sorted[len(sorted)-1]+0.5)
	shares := make([]float64, cdfWidth)
	for x := range shares {
		at := least + (most-least)*float64(x+1)/cdfWidth
		shares[x] = float64(sort.Search(len(sorted), func(i int) bool { return sorted[i] > at })) / float64(len(sorted))
	}
	lines := []string{fmt.Sprintf("     %-*s", cdfWidth, title+" CDF")}
	for row, bars := range Columns(shares, cdfHeight) {
		lines = append(lines, fmt.Sprintf("%4s│%s", map[int]string{0: "100%", cdfHeight - 1: "0"}[row], bars))
	}
	from := fmt.Sprintf("%g", max(0, least))
	return append(lines, fmt.Sprintf("     %s%*s", from, cdfWidth-len(from), fmt.Sprintf("%g ms", most)))
}

// Columns draws a column for each share from 0 to 1, top row first.
func Columns(shares []float64, height int) []string {
	blocks, rows := []rune(" ▁▂▃▄▅▆▇█"), make([]string, height)
	for row := range rows {
		var line strings.Builder
		for _, share := range shares {
			line.WriteRune(blocks[max(0, min(8, int(math.Round(share*float64(8*height)))-8*(height-1-row)))])
		}
		rows[row] = line.String()
	}
	return rows
}

// Text draws a chart for a terminal: lines as dots, markers as circles with their intervals.
func (chart Chart) Text() string {
	const columns, rows = 60, 10
	x, y := chart.axes(0, columns, rows, 0)
	grid := make([][]rune, rows+1)
	for i := range grid {
		grid[i] = []rune(strings.Repeat(" ", columns+1))
	}
	mark := func(px, py float64, symbol rune) { grid[int(math.Round(y.at(py)))][int(math.Round(x.at(px)))] = symbol }
	var legend []string
	for _, dots := range []bool{false, true} {
		for _, s := range chart.Series {
			if s.Dots != dots {
				continue
			}
			symbol := "· "
			if dots {
				symbol = "o "
			}
			legend = append(legend, symbol+s.Name)
			for i, p := range s.Points {
				next := s.Points[min(i+1, len(s.Points)-1)]
				for share := 0.0; share <= 1; share += 1.0 / columns {
					if !dots {
						mark(p.X+share*(next.X-p.X), p.Y+share*(next.Y-p.Y), '·')
					} else if p.High > p.Low {
						mark(p.X, p.Low+share*(p.High-p.Low), '│')
					}
				}
				if dots {
					mark(p.X, p.Y, 'o')
				}
			}
		}
	}
	text := fmt.Sprintf("%s: %s (%s)\n", chart.Title, chart.YLabel, strings.Join(legend, ", "))
	for i, row := range grid {
		label := map[int]string{0: fmt.Sprintf("%.4g", y.most), rows / 2: fmt.Sprintf("%.4g", (y.least+y.most)/2), rows: fmt.Sprintf("%.4g", y.least)}[i]
		text += strings.TrimRight(fmt.Sprintf("%6s ┤%s", label, string(row)), " ") + "\n"
	}
	return text + fmt.Sprintf("%8s%-10.6g%*s%*.6g\n", "", x.least, 20+len(chart.XLabel)/2, chart.XLabel, 31-len(chart.XLabel)/2, x.most)
}
