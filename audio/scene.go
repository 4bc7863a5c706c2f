package audio

import (
	"math"
	"math/rand/v2"
)

// Scene is what surrounds a talker's mouth. Its zero value leaves speech untouched.
type Scene struct {
	Noisy bool
	SNR   float64 // dB of active speech over the noise
	Mask  bool    // a breathing mask
	// NarrowBand keeps only 300 to 3400 Hz, as a land mobile radio does.
	NarrowBand bool
}

// sceneFilter applies a Scene to one talk spurt.
type sceneFilter struct {
	Scene
	noise          *rand.Rand
	rumble         float64
	resonance, low biquad
	band           [4]biquad
}

// rumblePole tilts white noise towards the low frequencies of pumps and traffic.
const rumblePole = 0.9

func newSceneFilter(s Scene, seed uint64) *sceneFilter {
	// A face piece is a small cavity behind a membrane: it booms, and it swallows the consonants.
	return &sceneFilter{Scene: s, noise: rand.New(rand.NewPCG(seed, 0)), resonance: peaking(800, 2, 6), low: lowPass(2200),
		band: [4]biquad{highPass(300), lowPass(3400), lowPass(3400), lowPass(3400)}}
}

func (s *sceneFilter) apply(f *Frame, speechLevel float64) {
	if s.Scene == (Scene{}) {
		return
	}
	if speechLevel == 0 {
		speechLevel = SpeechLevel
	}
	noiseLevel := speechLevel * math.Pow(10, -s.SNR/20) * math.Sqrt(1-rumblePole*rumblePole)
	for i, sample := range f {
		v := float64(sample)
		if s.Mask {
			v = 0.8 * s.low.next(s.resonance.next(v))
		}
		if s.Noisy {
			s.rumble = rumblePole*s.rumble + s.noise.NormFloat64()
			v += noiseLevel * s.rumble
		}
		for stage := 0; s.NarrowBand && stage < len(s.band); stage++ {
			v = s.band[stage].next(v)
		}
		f[i] = Clamp(v)
	}
}

// biquad is a second-order filter, with coefficients by Bristow-Johnson's formulas.
type biquad struct{ b0, b1, b2, a1, a2, z1, z2 float64 }

func (q *biquad) next(x float64) float64 {
	y := q.b0*x + q.z1
	q.z1, q.z2 = q.b1*x-q.a1*y+q.z2, q.b2*x-q.a2*y
	return y
}

func lowPass(hertz float64) biquad {
	sin, cos := math.Sincos(2 * math.Pi * hertz / Rate)
	alpha := sin / math.Sqrt2
	a0 := 1 + alpha
	return biquad{b0: (1 - cos) / 2 / a0, b1: (1 - cos) / a0, b2: (1 - cos) / 2 / a0, a1: -2 * cos / a0, a2: (1 - alpha) / a0}
}

func highPass(hertz float64) biquad {
	q := lowPass(hertz)
	gain := (1 - q.a1 + q.a2) / 4
	q.b0, q.b1, q.b2 = gain, -2*gain, gain
	return q
}

func peaking(hertz, q, decibels float64) biquad {
	sin, cos := math.Sincos(2 * math.Pi * hertz / Rate)
	alpha, gain := sin/(2*q), math.Pow(10, decibels/40)
	a0 := 1 + alpha/gain
	return biquad{b0: (1 + alpha*gain) / a0, b1: -2 * cos / a0, b2: (1 - alpha*gain) / a0, a1: -2 * cos / a0, a2: (1 - alpha/gain) / a0}
}
