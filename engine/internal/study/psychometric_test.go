package study

import (
	"math"
	"math/rand/v2"
	"testing"
)

func near(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance }

func TestEachCurveRisesFromChanceThroughTheCriterion(t *testing.T) {
	for s := range shapes {
		c := curve{s, math.Log(200), math.Log(2)}
		for added, want := range map[float64]float64{1e-6: 0.5, 200: 0.793701, 1e9: 0.98} {
			if got, _ := c.at(added); !near(got, want, 1e-6) {
				t.Errorf("shape %d at %g ms: %g, want %g", s, added, got, want)
			}
		}
		const step = 1e-6 // in log delay, which the slope doubles
		share, derivative := c.at(300)
		if next, _ := c.at(300 * math.Exp(step)); !near(derivative, (next-share)/(2*step), 1e-5) {
			t.Errorf("shape %d: the derivative is %g, and the difference %g", s, derivative, (next-share)/(2*step))
		}
	}
}

func TestTheFitIsTheMostProbableCurve(t *testing.T) {
	var answers []answer
	for added, right := range map[float64]int{50: 5, 100: 6, 200: 7, 400: 9, 800: 10} {
		for i := range 10 {
			answers = append(answers, answer{added, i < right})
		}
	}
	logPosterior := func(c curve) float64 {
		sum := -math.Pow((c.logSlope-math.Log(3))/0.7, 2) / 2
		for _, a := range answers {
			share, _ := c.at(a.added)
			if !a.right {
				share = 1 - share
			}
			sum += math.Log(share)
		}
		return sum
	}
	for s := range shapes {
		best := s.fit(answers, 120)
		for _, step := range [][2]float64{{0.01, 0}, {-0.01, 0}, {0, 0.01}, {0, -0.01}} {
			if other := (curve{s, best.logThreshold + step[0], best.logSlope + step[1]}); logPosterior(other) > logPosterior(best) {
				t.Errorf("%+v is more probable than the fit, %+v", other, best)
			}
		}
	}
}

func TestTheBootstrapsListenerFollowsTheCurve(t *testing.T) {
	s := &Staircase{Start: 800, Least: 10, Most: 3000, Steps: []float64{2, 1.5, 1.25}, Down: 3, Reversals: 10, Trials: 60}
	byStaircase, byFit := curve{logistic, math.Log(200), math.Log(3)}.resample(s, 2, 60, rand.New(rand.NewPCG(1, 1)))
	for _, logs := range [][]float64{byStaircase, byFit} {
		if got := pool(logs, rand.New(rand.NewPCG(1, 1))).Millis; len(logs) != 60 || !near(got, 200, 20) {
			t.Errorf("%d replicates around %g ms", len(logs), got)
		}
	}
}

func TestAnIntervalMirrorsTheBootstrapsScatter(t *testing.T) {
	// The mean is 5.1, and the middle 95% runs from 5 to 6.
	replicates := make([]float64, 20)
	for i := range replicates {
		replicates[i] = 5
	}
	replicates[0], replicates[1] = 6, 6
	if got := around(math.Log(100), replicates[:19]); got.Interval != nil || got.Millis != 100 {
		t.Errorf("19 replicates are too few for an interval: %v", got)
	}
	if got := around(math.Log(100), replicates); got.Interval == nil || *got.Interval != [2]float64{40.7, 110.5} {
		t.Errorf("%v, want 100 times exp(-0.9) to exp(0.1)", got)
	}
}

func TestAPooledIntervalIsCloseToStudents(t *testing.T) {
	var logs []float64
	for i := range 21 {
		logs = append(logs, math.Log(200)+0.05*float64(i-10))
	}
	random := rand.New(rand.NewPCG(1, 1))
	// The standard error is 0.0677, and t for 20 degrees of freedom 2.086.
	if got := pool(logs, random); got.Millis != 200 || !near(got.Interval[0], 173.7, 3) || !near(got.Interval[1], 230.3, 3) {
		t.Error(got)
	}
	if four, five, alike := pool(logs[:4], random), pool(logs[:5], random), pool(make([]float64, 5), random); four.Interval != nil || five.Interval == nil || alike.Interval != nil {
		t.Errorf("an interval needs five who differ: %v, %v, %v", four, five, alike)
	}
	if got := poolShapes([shapes][]float64{logs, make([]float64, 5)}, random); got.Millis != 14.1 || got.Interval != nil {
		t.Errorf("between 200 ms and 1 ms with no interval: %v", got)
	}
}

// G.107 gives R = 93.2 as 4.41, and Annex B gives R = 69.13 as 3.56.
func TestPredictedOpinion(t *testing.T) {
	for ms, want := range map[float64]float64{50: 4.409, 400: 3.556} {
		if got := predictedMOS(ms); !near(got, want, 0.001) {
			t.Errorf("%g ms: %g, want %g", ms, got, want)
		}
	}
}

func TestThePooledIntervalSpansThoseOfBothShapes(t *testing.T) {
	var logs [shapes][]float64
	for i := range 9 {
		logs[logistic] = append(logs[logistic], math.Log(100)+0.001*float64(i-4))
		logs[weibull] = append(logs[weibull], math.Log(400)+0.001*float64(i-4))
	}
	if got := poolShapes(logs, rand.New(rand.NewPCG(1, 1))); got.Millis != 200 || !near(got.Interval[0], 99.8, 0.2) || !near(got.Interval[1], 400.8, 0.4) {
		t.Error(got)
	}
}
