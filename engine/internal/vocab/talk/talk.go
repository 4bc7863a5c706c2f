// Package talk holds the distributions of how long people talk and wait.
package talk

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"sort"
	"time"

	"ptt-tui/engine/internal/files/form"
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

// table is a cumulative distribution, straight between its points.
type table struct{ seconds, shares []float64 }

var otherUnit = regexp.MustCompile(`(?i)(^|[^a-z])(ms|msec|milliseconds?|min|minutes?)($|[^a-z])`)
var shareColumn = regexp.MustCompile(`(?i)prob|cdf|cumul|share|percent`)

// ParseCDF reads an agency's own distribution: rows of seconds and cumulative probability.
func ParseCDF(file string, data []byte) (Lengths, error) {
	csv, err := form.ParseTable(file, data)
	if err != nil {
		return nil, err
	}
	fault := func(line int, format string, args ...any) (Lengths, error) {
		return nil, &form.Problem{File: file, Line: line, Cause: fmt.Sprintf(format, args...)}
	}
	if len(csv.Rows) == 0 {
		return fault(1, "there are no rows of numbers; write seconds,cumulative_probability on each line")
	} else if first := csv.Rows[0]; len(first.Values) != 2 {
		return fault(first.Line, "a row needs 2 numbers, seconds and cumulative probability, and this has %d", len(first.Values))
	}
	length, share := 0, 1
	if len(csv.Header) == 2 {
		if shareColumn.MatchString(csv.Header[0]) && !shareColumn.MatchString(csv.Header[1]) {
			length, share = 1, 0
		}
		if otherUnit.MatchString(csv.Header[length]) {
			return fault(csv.Rows[0].Line-1, "the column %q is not in seconds; convert it", csv.Header[length])
		}
	}
	var t table
	for i, row := range csv.Rows {
		x, p := row.Values[length], row.Values[share]
		switch {
		case x < 0 || x > 86400:
			return fault(row.Line, "%g seconds is out of range; it must be from 0 to 86400", x)
		case p < 0 || p > 1.001:
			return fault(row.Line, "the cumulative probability %g is not between 0 and 1; if it is a percentage, add a %% sign", p)
		case i > 0 && (x < t.seconds[i-1] || p < t.shares[i-1]):
			return fault(row.Line, "this row is less than the one before; sort by seconds, and give cumulative probabilities")
		}
		t.seconds, t.shares = append(t.seconds, x), append(t.shares, min(p, 1))
	}
	last := len(t.shares) - 1
	if t.shares[last] < 0.999 {
		return fault(csv.Rows[last].Line, "the last cumulative probability is %g, and must be 1", t.shares[last])
	}
	t.shares[last] = 1
	if t.Mean() < 10*time.Millisecond {
		return fault(csv.Rows[last].Line, "the mean length is under 10 ms; the lengths must be in seconds")
	}
	return t, nil
}

func (t table) Draw(r *rand.Rand) time.Duration {
	u := r.Float64()
	i := sort.SearchFloat64s(t.shares, u)
	if i == 0 {
		return seconds(t.seconds[0])
	}
	return seconds(t.seconds[i-1] + (t.seconds[i]-t.seconds[i-1])*(u-t.shares[i-1])/(t.shares[i]-t.shares[i-1]))
}

func (t table) Mean() time.Duration {
	mean := t.shares[0] * t.seconds[0]
	for i := 1; i < len(t.shares); i++ {
		mean += (t.shares[i] - t.shares[i-1]) * (t.seconds[i] + t.seconds[i-1]) / 2
	}
	return seconds(mean)
}
