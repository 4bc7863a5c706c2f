// Package stats turns the event stream into a session's summary.
package stats

import (
	"maps"
	"math"
	"slices"
	"time"
)

// Histogram counts delays to four significant figures, and no finer than 0.1 ms, so that its memory
// stays flat however long a run is.
type Histogram struct {
	counts      map[time.Duration]int
	n           int
	sum         float64
	least, most time.Duration
}

// Add counts one delay.
func (h *Histogram) Add(d time.Duration) {
	if h.n == 0 {
		h.counts, h.least = map[time.Duration]int{}, d
	}
	step := 100 * time.Microsecond
	for d >= 10000*step {
		step *= 10
	}
	h.counts[d.Round(step)]++
	h.n, h.sum, h.least, h.most = h.n+1, h.sum+float64(d), min(h.least, d), max(h.most, d)
}

// Share is the part of the delays that are less than limit.
func (h *Histogram) Share(limit time.Duration) float64 {
	below := 0
	for d, count := range h.counts {
		if d < limit {
			below += count
		}
	}
	return ratio(below, h.n)
}

// Quantiles gives, in milliseconds, the least delay that each share of the delays does not exceed.
// The shares must be in order, and the histogram not empty.
func (h *Histogram) Quantiles(shares ...float64) []float64 {
	const rounding = 1e-9 // 0.07 x 100 is a little over 7
	var values []float64
	seen := 0
	for _, d := range slices.Sorted(maps.Keys(h.counts)) {
		seen += h.counts[d]
		for len(values) < len(shares) && float64(seen) >= shares[len(values)]*float64(h.n)-rounding {
			values = append(values, Millis(max(h.least, min(d, h.most))))
		}
	}
	return values
}

// Spread is a distribution in brief, in milliseconds.
type Spread struct {
	Count int     `json:"count"`
	Mean  float64 `json:"mean"`
	Min   float64 `json:"min"`
	P5    float64 `json:"p5"`
	P25   float64 `json:"p25"`
	P50   float64 `json:"p50"`
	P75   float64 `json:"p75"`
	P95   float64 `json:"p95"`
	P99   float64 `json:"p99"`
	Max   float64 `json:"max"`
	// Curve holds the delay at each fiftieth of the distribution, for plots.
	Curve []float64 `json:"curve,omitempty"`
}

const curvePoints = 50

// Spread is nil for an empty histogram.
func (h *Histogram) Spread() *Spread {
	if h.n == 0 {
		return nil
	}
	q, shares := h.Quantiles(0.05, 0.25, 0.5, 0.75, 0.95, 0.99), make([]float64, curvePoints)
	for i := range shares {
		shares[i] = (float64(i) + 0.5) / curvePoints
	}
	return &Spread{
		Count: h.n, Mean: Millis(time.Duration(h.sum / float64(h.n))), Min: Millis(h.least), Max: Millis(h.most),
		P5: q[0], P25: q[1], P50: q[2], P75: q[3], P95: q[4], P99: q[5], Curve: h.Quantiles(shares...),
	}
}

// Millis is a delay in milliseconds, to the microsecond.
func Millis(d time.Duration) float64 { return math.Round(float64(d)/1e3) / 1e3 }

func ratio[T int | time.Duration](part, whole T) float64 {
	if whole == 0 {
		return 0
	}
	return math.Round(1e6*float64(part)/float64(whole)) / 1e6
}
