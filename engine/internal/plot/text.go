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
