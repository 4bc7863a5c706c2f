package stats

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a mean, with its 95% confidence interval when there are two values or more.
type Estimate struct {
	N    int      `json:"n"`
	Mean float64  `json:"mean"`
	Low  *float64 `json:"ci95_low,omitempty"`
	High *float64 `json:"ci95_high,omitempty"`
}

// Mean estimates a mean from independent values, by Student's t.
func Mean(values []float64) Estimate {
	mean, deviation := stat.MeanStdDev(values, nil)
	e := Estimate{N: len(values), Mean: mean}
	if n := float64(len(values)); n > 1 {
		half := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * deviation / math.Sqrt(n)
		e.Low, e.High = new(mean-half), new(mean+half)
	}
	return e
}

// Within cuts the interval at the ends of a scale, beyond which the true mean cannot lie.
func (e Estimate) Within(least, most float64) Estimate {
	if e.Low != nil {
		e.Low, e.High = new(max(least, *e.Low)), new(min(most, *e.High))
	}
	return e
}

// Cell writes a number for a CSV file, or nothing if it is not known.
func Cell(v float64, known bool) string {
	if !known {
		return ""
	}
	return strconv.FormatFloat(math.Round(v*1e6)/1e6, 'f', -1, 64)
}
