// Package talk holds the distributions of how long people talk and wait.
package talk

import (
	"math"
	"math/rand/v2"
	"sort"
	"time"
)

// Lengths is a distribution of lengths of time.
type Lengths interface {
	Draw(r *rand.Rand) time.Duration
	Mean() time.Duration
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

// Normal is a normal distribution whose negative draws become 0.
type Normal struct{ Mean, Deviation time.Duration }

// Draw draws a length.
func (n Normal) Draw(r *rand.Rand) time.Duration {
	return max(0, n.Mean+time.Duration(r.NormFloat64()*float64(n.Deviation)))
}

// Spurts and Sessions are our least-squares fits to the distributions that the US National Institute of
// Standards and Technology derived from public-safety call logs: 8,381 talk spurts and 4,606 talk sessions.
// Each ends at the longest that NIST logged.
var (
	Spurts   Lengths = mixture{60.8, []logNormal{{0.5161, 4.517, 0.6351}, {0.4626, 3.680, 0.2649}, {0.0213, 1.087, 1.6174}}}
	Sessions Lengths = mixture{79.5, []logNormal{{0.5731, 9.195, 0.5632}, {0.3826, 4.162, 0.2871}, {0.0443, 13.386, 0.7033}}}
)

type logNormal struct{ weight, median, sigma float64 }

type mixture struct {
	longest float64
	parts   []logNormal
}

func (m mixture) Draw(r *rand.Rand) time.Duration {
	u, part := r.Float64(), m.parts[0]
	for _, part = range m.parts {
		if u -= part.weight; u < 0 {
			break
		}
	}
	return seconds(min(m.longest, part.median*math.Exp(part.sigma*r.NormFloat64())))
}

func (m mixture) Mean() time.Duration {
	below := func(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }
	mean := 0.0
	for _, p := range m.parts {
		z := math.Log(m.longest/p.median) / p.sigma
		mean += p.weight * (p.median*math.Exp(p.sigma*p.sigma/2)*below(z-p.sigma) + m.longest*below(-z))
	}
	return seconds(mean)
}

// Table is a cumulative distribution, straight between its points. Both lists rise, and the last share is 1.
type Table struct{ Seconds, Shares []float64 }

func (t Table) Draw(r *rand.Rand) time.Duration {
	u := r.Float64()
	i := sort.SearchFloat64s(t.Shares, u)
	if i == 0 {
		return seconds(t.Seconds[0])
	}
	return seconds(t.Seconds[i-1] + (t.Seconds[i]-t.Seconds[i-1])*(u-t.Shares[i-1])/(t.Shares[i]-t.Shares[i-1]))
}

func (t Table) Mean() time.Duration {
	mean := t.Shares[0] * t.Seconds[0]
	for i := 1; i < len(t.Shares); i++ {
		mean += (t.Shares[i] - t.Shares[i-1]) * (t.Seconds[i] + t.Seconds[i-1]) / 2
	}
	return seconds(mean)
}
