package stats_test

import (
	"math"
	"testing"
	"time"

	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/testbed"
)

const us, ms = time.Microsecond, time.Millisecond

func histogram(delays ...time.Duration) *stats.Histogram {
	h := new(stats.Histogram)
	for _, d := range delays {
		h.Add(d)
	}
	return h
}

func TestTheSpreadOfOneToAHundred(t *testing.T) {
	h := histogram()
	testbed.Equal(t, "the spread of nothing", h.Spread(), nil)
	testbed.Equal(t, "the share of nothing", h.Share(ms), 0)
	for i := range time.Duration(100) {
		h.Add((i*37%100 + 1) * ms)
	}
	got := *h.Spread()
	testbed.Equal(t, "the points of the curve", len(got.Curve), 50)
	for i, point := range got.Curve {
		testbed.Equal(t, "a point of the curve", point, float64(2*i+1))
	}
	got.Curve = nil
	testbed.Equal(t, "the spread", got, stats.Spread{Count: 100, Mean: 50.5, Min: 1, P5: 5, P25: 25, P50: 50, P75: 75, P95: 95, P99: 99, Max: 100})
	testbed.Equal(t, "the share under 31 ms", h.Share(31*ms), 0.3)
}

func TestDelaysAreKeptToFourFigures(t *testing.T) {
	h := histogram(0, 1249*us, 1250*us, 999_940*us, 1_000_400*us, 12_345_600*us, time.Hour)
	testbed.Equal(t, "the delays", h.Quantiles(0.2, 0.4, 0.5, 0.7, 0.8), []float64{1.2, 1.3, 999.9, 1000, 12350})
	testbed.Equal(t, "a lone delay that rounds down", histogram(1234*us).Quantiles(0.5), []float64{1.234})
	testbed.Equal(t, "a lone delay that rounds up", histogram(1284*us).Quantiles(0.5, 1), []float64{1.284, 1.284})
	testbed.Equal(t, "a share of repeated delays", histogram(ms, ms, 2*ms).Share(2*ms), 0.666667)
	testbed.Equal(t, "milliseconds", stats.Millis(1_234_567), 1.235)
}

func TestAMeanHasStudentsInterval(t *testing.T) {
	e := stats.Mean([]float64{1, 2, 3, 4, 5})
	half := 2.776445 * math.Sqrt(2.5/5) // t for 4 degrees of freedom, from a table
	testbed.Equal(t, "the number and the mean", []float64{float64(e.N), e.Mean}, []float64{5, 3})
	testbed.Near(t, "the low end", *e.Low, 3-half, 1e-5)
	testbed.Near(t, "the high end", *e.High, 3+half, 1e-5)
	testbed.Equal(t, "cut to a narrow scale", e.Within(2, 4), stats.Estimate{N: 5, Mean: 3, Low: new(2.0), High: new(4.0)})
	testbed.Equal(t, "cut to a wide scale", e.Within(0, 9), e)
	testbed.Near(t, "the high end of two values", *stats.Mean([]float64{0, 2}).High, 1+12.706205, 1e-5)
	testbed.Equal(t, "one value", stats.Mean([]float64{7}).Within(0, 1), stats.Estimate{N: 1, Mean: 7})
}
