package device

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"time"

	"gonum.org/v1/gonum/dsp/fourier"

	"ptt-tui/audio"
)

const (
	sweeps       = 6
	sweepSamples = audio.Rate / 4
	// Each sweep is sought from searchBefore ahead of it until the next one. The first waits for the clocks to settle.
	sweepEvery   = audio.Rate
	searchBefore = audio.Rate / 8
	settle       = 4 * audio.Rate

	leastMatch   = 0.3 // correlation; noise alone stays below 0.1
	widestSpread = time.Millisecond
)

// Calibration is the measured delay of a loop from earpiece to microphone.
type Calibration struct {
	Reported   time.Duration // the round trip by the devices' own account
	Correction time.Duration // what must be added to that
	Spread     time.Duration // between the earliest and the latest sweep
	Match      float64       // the weakest sweep's correlation
}

// Calibrate plays sweeps on a card that has just been opened, and finds them in the microphone by
// cross-correlation. It refuses a weak or unsteady result.
func (c *Card) Calibrate(ctx context.Context) (Calibration, error) {
	if c.mic == nil {
		return Calibration{}, errors.New("calibration needs a microphone: " + c.status.InputProblem)
	}
	start := c.Due() + settle
	played := make(audio.Clip, start+sweeps*sweepEvery)
	for i := range sweeps {
		copy(played[start+i*sweepEvery:], sweep())
	}
	var heard audio.Clip
	var reported []time.Duration
	for at := 0; len(heard) < len(played); time.Sleep(callbackPoll) {
		block := make([]int16, max(0, c.Due()-at))
		played.Read(block, at)
		c.Play(at, block)
		at += len(block)
		_, samples := c.Listen()
		heard = append(heard, samples...)
		s := c.Status()
		if s.InputProblem+s.OutputProblem != "" {
			return Calibration{}, errors.New(s.InputProblem + s.OutputProblem)
		} else if ctx.Err() != nil {
			return Calibration{}, ctx.Err()
		}
		reported = append(reported, s.InputDelay+s.OutputDelay)
	}
	result, err := findSweeps(heard[start-searchBefore:])
	result.Reported = median(reported)
	return result, err
}

const callbackPoll = 5 * time.Millisecond

// sweep rises through the speech band.
func sweep() audio.Clip {
	const low, high = 300.0, 3400.0
	clip := make(audio.Clip, sweepSamples)
	for i := range clip {
		share := float64(i) / sweepSamples
		phase := 2 * math.Pi * float64(i) / audio.Rate * (low + (high-low)*share/2)
		clip[i] = audio.Clamp(2 * audio.SpeechLevel * min(1, 20*share, 20*(1-share)) * math.Sin(phase))
	}
	return clip
}

func findSweeps(heard audio.Clip) (Calibration, error) {
	result := Calibration{Match: 1}
	var lags []time.Duration
	for i := range sweeps {
		lag, match := correlate(heard[i*sweepEvery:(i+1)*sweepEvery], sweep())
		lags, result.Match = append(lags, audio.Duration(lag-searchBefore)), min(result.Match, match)
	}
	result.Correction, result.Spread = median(lags), slices.Max(lags)-slices.Min(lags)
	switch {
	case result.Match < leastMatch:
		return result, fmt.Errorf("the test sound came back too weak (match %.2f, need %.2f): "+
			"hold the earpiece against the microphone or join them with a cable, and turn the volume up", result.Match, leastMatch)
	case result.Spread > widestSpread:
		return result, fmt.Errorf("the delay is unsteady: it varied by %v, and may by %v; "+
			"close other programs, and use a wired headset", result.Spread, widestSpread)
	}
	return result, nil
}

// correlate finds where sought lies in heard, and how well it matches there, from 0 to 1, whichever way up.
func correlate(heard, sought audio.Clip) (lag int, match float64) {
	fft := fourier.NewFFT(len(heard))
	spectrum := func(clip audio.Clip) []complex128 {
		samples := make([]float64, len(heard))
		for i, s := range clip {
			samples[i] = float64(s)
		}
		return fft.Coefficients(nil, samples)
	}
	product := spectrum(heard)
	for i, v := range spectrum(sought) {
		product[i] *= cmplx.Conj(v)
	}
	peak := 0.0
	for at, v := range fft.Sequence(nil, product)[:len(heard)-len(sought)] {
		if v = math.Abs(v) / float64(len(heard)); v > peak {
			lag, peak = at, v
		}
	}
	return lag, peak / math.Sqrt(energy(heard[lag:lag+len(sought)])*energy(sought)+1)
}

func energy(clip audio.Clip) (sum float64) {
	for _, s := range clip {
		sum += float64(s) * float64(s)
	}
	return sum
}

func median(values []time.Duration) time.Duration {
	return slices.Sorted(slices.Values(values))[len(values)/2]
}
