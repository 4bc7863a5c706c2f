package audio

import "math"

const (
	shortestPitch = Rate / 400
	longestPitch  = Rate / 66
	// A loss fades to silence over fadeSamples, and real speech returns over rejoinSamples.
	fadeSamples   = 3 * FrameSamples
	rejoinSamples = Rate / 250
)

// concealer hides lost frames for codecs that have no concealment of their own, by repeating the last
// pitch period and fading it out, in the manner of G.711 Appendix I but with no added delay.
type concealer struct {
	history [2 * FrameSamples]int16
	pitch   int
	filled  int // samples made up since the loss began
}

func (c *concealer) conceal(out *Frame) {
	if c.filled == 0 {
		c.pitch = c.findPitch()
	}
	for i := range out {
		out[i] = Clamp(c.next())
	}
}

func (c *concealer) next() float64 {
	gain := max(0, 1-float64(c.filled)/fadeSamples)
	sample := c.history[len(c.history)-c.pitch+c.filled%c.pitch]
	c.filled++
	return gain * float64(sample)
}

// remember takes a good frame, and smooths its start if it ends a loss.
func (c *concealer) remember(f *Frame) {
	if c.filled > 0 {
		for i := range rejoinSamples {
			share := float64(i) / rejoinSamples
			f[i] = Clamp(share*float64(f[i]) + (1-share)*c.next())
		}
		c.filled = 0
	}
	copy(c.history[:], c.history[FrameSamples:])
	copy(c.history[FrameSamples:], f[:])
}

func (c *concealer) findPitch() int {
	recent := c.history[FrameSamples:]
	best, bestScore := longestPitch, 0.0
	for lag := shortestPitch; lag <= longestPitch; lag++ {
		match, energy := 0.0, 1.0
		for i, s := range recent {
			earlier := float64(c.history[FrameSamples+i-lag])
			match, energy = match+float64(s)*earlier, energy+earlier*earlier
		}
		if score := match / math.Sqrt(energy); score > bestScore {
			best, bestScore = lag, score
		}
	}
	return best
}
