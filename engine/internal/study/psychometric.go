package study

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat"
)

// criterion is the share correct at the threshold: where a 1-up/3-down staircase settles.
var criterion = math.Cbrt(0.5)

const (
	lapses = 0.02
	// A staircase says little about the slope, so a weak log-normal prior keeps the fit from becoming a step.
	usualSlope, slopeSpread = 3.0, 0.7
	bootstraps              = 200
)

// answer is one forced choice.
type answer struct {
	added float64 // ms
	right bool
}

// shape is the form of a psychometric function, in the logarithm of the added delay. Nobody knows which of
// the two usual ones a listener follows, a staircase cannot tell, and their thresholds differ by some 4%.
// So both are fitted.
type shape int

const (
	logistic shape = iota
	weibull
	shapes
)

// curve is a psychometric function, from chance to 1 - lapses.
type curve struct {
	shape                  shape
	logThreshold, logSlope float64
}

// criterionOffset is the argument at which each shape reaches the criterion.
var criterionOffset = [shapes]float64{
	logistic: math.Log((criterion - 0.5) / (1 - lapses - criterion)),
	weibull:  math.Log(math.Log((0.5 - lapses) / (1 - lapses - criterion))),
}

// at gives the share correct, and its derivative by the shape's argument.
func (c curve) at(added float64) (share, derivative float64) {
	e := math.Exp(min(50, math.Exp(c.logSlope)*(math.Log(added)-c.logThreshold)+criterionOffset[c.shape]))
	f, slope := e/(1+e), e/(1+e)/(1+e)
	if c.shape == weibull {
		f = 1 - math.Exp(-e)
		slope = e * (1 - f)
	}
	return 0.5 + (0.5-lapses)*f, (0.5 - lapses) * slope
}

// fit finds the most probable curve, starting from a guess at the threshold.
func (s shape) fit(answers []answer, guess float64) curve {
	cost := func(gradient, x []float64) float64 {
		c, fromPrior := curve{s, x[0], x[1]}, (x[1]-math.Log(usualSlope))/slopeSpread
		sum := fromPrior * fromPrior / 2
		gradient[0], gradient[1] = 0, fromPrior/slopeSpread
		for _, a := range answers {
			share, derivative := c.at(a.added)
			if !a.right {
				share, derivative = 1-share, -derivative
			}
			pull := derivative / share * math.Exp(c.logSlope)
			sum, gradient[0], gradient[1] = sum-math.Log(share), gradient[0]+pull, gradient[1]-pull*(math.Log(a.added)-c.logThreshold)
		}
		return sum
	}
	start, scratch := []float64{math.Log(guess), math.Log(usualSlope)}, make([]float64, 2)
	// A line search that fails has still come as near as rounding allows.
	result, _ := optimize.Minimize(optimize.Problem{
		Func: func(x []float64) float64 { return cost(scratch, x) }, Grad: func(gradient, x []float64) { cost(gradient, x) },
	}, start, &optimize.Settings{GradientThreshold: 1e-3, MajorIterations: 50}, &optimize.BFGS{})
	if result == nil {
		return curve{s, start[0], start[1]}
	}
	return curve{s, result.X[0], result.X[1]}
}

// Threshold is an added delay with its 95% interval, where one can be given.
type Threshold struct {
	Millis   float64     `json:"ms"`
	Interval *[2]float64 `json:"ci95_ms,omitempty"`
}

func tenth(v float64) float64 { return math.Round(10*v) / 10 }

func newThreshold(log, low, high float64) *Threshold {
	t := &Threshold{Millis: tenth(math.Exp(log))}
	if high > low {
		t.Interval = &[2]float64{tenth(math.Exp(low)), tenth(math.Exp(high))}
	}
	return t
}

func middle95(values []float64) (low, high float64) {
	if len(values) < 20 {
		return 0, 0
	}
	slices.Sort(values)
	return stat.Quantile(0.025, stat.LinInterp, values, nil), stat.Quantile(0.975, stat.LinInterp, values, nil)
}

// resample runs the same staircases again and again with a listener who follows the fitted curve: a parametric
// bootstrap. It gives the logarithms of the thresholds, by the staircases and by the fit.
func (c curve) resample(s *Staircase, tracks, times int, random *rand.Rand) (byStaircase, byFit []float64) {
	for range times {
		var answers []answer
		var levels []float64
		for range tracks {
			t := s.newTrack()
			for !t.done() {
				share, _ := c.at(t.level)
				answers = append(answers, answer{t.level, random.Float64() < share})
				t.answer(answers[len(answers)-1].right)
			}
			if level, unsettled := t.threshold(); unsettled == "" {
				levels = append(levels, level)
			}
		}
		if levels != nil {
			level := stat.GeometricMean(levels, nil)
			byStaircase, byFit = append(byStaircase, math.Log(level)), append(byFit, c.shape.fit(answers, level).logThreshold)
		}
	}
	return byStaircase, byFit
}

// around gives an estimate the interval that its bootstrap's scatter implies.
func around(log float64, replicates []float64) *Threshold {
	low, high := middle95(replicates)
	if high == low {
		return newThreshold(log, 0, 0)
	}
	centre := stat.Mean(replicates, nil)
	return newThreshold(log, log-(high-centre), log-(low-centre))
}

// leastPooled is the fewest participants whose thresholds can be resampled to any purpose.
const leastPooled = 5

// pool gives the geometric mean of the participants' thresholds. Its interval is a bootstrap-t over
// participants, which keeps its coverage in small groups where the percentile method does not.
func pool(logs []float64, random *rand.Rand) *Threshold {
	mean, deviation := stat.MeanStdDev(logs, nil)
	var ratios []float64
	for sample := make([]float64, len(logs)); len(logs) >= leastPooled && deviation > 0 && len(ratios) < 10*bootstraps; {
		for i := range sample {
			sample[i] = logs[random.IntN(len(logs))]
		}
		if m, d := stat.MeanStdDev(sample, nil); d > deviation/1e6 {
			ratios = append(ratios, (m-mean)/d)
		}
	}
	low, high := middle95(ratios)
	return newThreshold(mean, mean-high*deviation, mean-low*deviation)
}

// poolShapes pools each shape's thresholds. Its interval spans theirs, since the doubt about the shape does
// not shrink with more participants.
func poolShapes(logs [shapes][]float64, random *rand.Rand) *Threshold {
	a, b := pool(logs[logistic], random), pool(logs[weibull], random)
	t := &Threshold{Millis: tenth(math.Sqrt(a.Millis * b.Millis))}
	if a.Interval != nil && b.Interval != nil {
		t.Interval = &[2]float64{min(a.Interval[0], b.Interval[0]), max(a.Interval[1], b.Interval[1])}
	}
	return t
}

// predictedMOS is the opinion that ITU-T G.107 predicts from one-way delay alone.
func predictedMOS(ms float64) float64 {
	r := 93.2 - delayImpairment(ms)
	return 1 + 0.035*r + 7e-6*r*(r-60)*(100-r)
}

func delayImpairment(ms float64) float64 {
	if ms <= 100 {
		return 0
	}
	x := math.Log2(ms / 100)
	return 25 * (math.Pow(1+math.Pow(x, 6), 1.0/6) - 3*math.Pow(1+math.Pow(x/3, 6), 1.0/6) + 2)
}
