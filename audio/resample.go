package audio

import "math"

const (
	sincLobes = 16
	// The filter is worked out for so many positions between two samples.
	sincPhases = 128
	// passband keeps the filter's transition below the lower rate's Nyquist frequency.
	passband = 0.9
)

// windowedSinc is the filter, under a Blackman window, at so many lobes from its middle.
func windowedSinc(lobes float64) float64 {
	x := math.Pi * math.Abs(lobes)
	switch {
	case x == 0:
		return 1
	case x >= math.Pi*sincLobes:
		return 0
	}
	return math.Sin(x) / x * (0.42 + 0.5*math.Cos(x/sincLobes) + 0.08*math.Cos(2*x/sincLobes))
}

// Interpolator reads sound between its samples, band-limited for a change of rate and with no delay.
// It reads at any position, which lets a microphone follow an earpiece whose clock drifts from its own.
type Interpolator struct {
	reach int
	// weights has a row for each phase and one more, each for the 2 x reach samples around a position.
	weights []float32
}

// NewInterpolator suits sound at one rate that is wanted at another.
func NewInterpolator(from, to int) Interpolator {
	scale := passband * min(1, float64(to)/float64(from))
	p := Interpolator{reach: int(math.Ceil(sincLobes / scale))}
	for phase := range sincPhases + 1 {
		for tap := range 2 * p.reach {
			distance := float64(tap+1-p.reach) - float64(phase)/sincPhases
			p.weights = append(p.weights, float32(scale*windowedSinc(scale*distance)))
		}
	}
	return p
}

// Reach is how many samples on either side of a position At reads.
func (p Interpolator) Reach() int { return p.reach }

// At is the sound at a position in samples. It is silent beyond both ends.
func (p Interpolator) At(samples []float32, position float64) float32 {
	whole := math.Floor(position)
	first, taps := int(whole)+1-p.reach, 2*p.reach
	from, to := max(0, first), min(len(samples), first+taps)
	if from >= to {
		return 0
	}
	phase := (position - whole) * sincPhases
	row := min(int(phase), sincPhases-1)
	samples = samples[from:to]
	lower := p.weights[row*taps+from-first:][:len(samples)]
	upper := p.weights[(row+1)*taps+from-first:][:len(samples)]
	var below, above float32
	for i, sample := range samples {
		below += sample * lower[i]
		above += sample * upper[i]
	}
	return below + float32(phase-float64(row))*(above-below)
}

// toClip converts samples between -1 and 1, at any rate.
func toClip(samples []float32, rate int) Clip {
	clip := make(Clip, int64(len(samples))*Rate/int64(rate))
	p := NewInterpolator(rate, Rate)
	for i := range clip {
		if rate == Rate {
			clip[i] = Clamp(32768 * float64(samples[i]))
		} else {
			clip[i] = Clamp(32768 * float64(p.At(samples, float64(i)*float64(rate)/Rate)))
		}
	}
	return clip
}
