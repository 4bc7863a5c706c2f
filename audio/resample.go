package audio

import (
	"math"
	"sync"
)

const (
	sincLobes  = 16
	sincPhases = 256
	// passband keeps the filter's transition below the lower rate's Nyquist frequency.
	passband = 0.9
)

// sincTable is one side of a Blackman-windowed sinc.
var sincTable = sync.OnceValue(func() []float32 {
	table := make([]float32, sincLobes*sincPhases+2)
	table[0] = 1
	for i := 1; i < sincLobes*sincPhases; i++ {
		x := math.Pi * float64(i) / sincPhases
		table[i] = float32(math.Sin(x) / x * (0.42 + 0.5*math.Cos(x/sincLobes) + 0.08*math.Cos(2*x/sincLobes)))
	}
	return table
})

// Interpolator reads sound between its samples, band-limited for a change of rate and with no delay.
// It reads at any position, which lets a microphone follow an earpiece whose clock drifts from its own.
type Interpolator struct {
	table []float32
	scale float64
}

// NewInterpolator suits sound at one rate that is wanted at another.
func NewInterpolator(from, to int) Interpolator {
	return Interpolator{table: sincTable(), scale: passband * min(1, float64(to)/float64(from))}
}

// Reach is how many samples on either side of a position At reads.
func (p Interpolator) Reach() int { return int(math.Ceil(sincLobes / p.scale)) }

// At is the sound at a position in samples. It is silent beyond both ends.
func (p Interpolator) At(samples []float32, position float64) float32 {
	reach := sincLobes / p.scale
	first, last := max(0, int(math.Ceil(position-reach))), min(len(samples)-1, int(math.Floor(position+reach)))
	step := p.scale * sincPhases
	phase, sum := (float64(first)-position)*step, float32(0)
	for i := first; i <= last; i++ {
		x := math.Abs(phase)
		k := int(x)
		sum += samples[i] * (p.table[k] + float32(x-float64(k))*(p.table[k+1]-p.table[k]))
		phase += step
	}
	return sum * float32(p.scale)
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
