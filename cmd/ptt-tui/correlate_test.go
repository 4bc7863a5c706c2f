package main

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
)

// locate finds by cross-correlation where sought lies in heard, in ms, and how well it matches there.
func locate(heard, sought audio.Clip) (ms, match float64) {
	size := 1 << bits.Len(uint(len(heard)+len(sought)))
	fft := fourier.NewFFT(size)
	spectrum := func(clip audio.Clip) []complex128 {
		samples := make([]float64, size)
		for i, s := range clip {
			samples[i] = float64(s)
		}
		return fft.Coefficients(nil, samples)
	}
	product := spectrum(heard)
	for i, v := range spectrum(sought) {
		product[i] *= cmplx.Conj(v)
	}
	at, peak := 0, 0.0
	for i, v := range fft.Sequence(nil, product)[:len(heard)] {
		if v > peak {
			at, peak = i, v
		}
	}
	found := heard[at:min(len(heard), at+len(sought))]
	return 1000 * float64(at) / audio.Rate, peak / float64(size) / math.Sqrt(energy(found)*energy(sought)+1)
}

func energy(clip audio.Clip) (sum float64) {
	for _, s := range clip {
		sum += float64(s) * float64(s)
	}
	return sum
}

// during is the part of a recording between two times in seconds.
func during(clip audio.Clip, from, to float64) audio.Clip {
	return clip[min(len(clip), int(from*audio.Rate)):min(len(clip), int(to*audio.Rate))]
}

// strength is the share of a clip's energy that is at one pitch.
func strength(clip audio.Clip, hertz float64) float64 {
	sum := complex(0, 0)
	for i, s := range clip {
		sum += cmplx.Rect(float64(s), 2*math.Pi*hertz*float64(i)/audio.Rate)
	}
	return 2 * math.Pow(cmplx.Abs(sum), 2) / float64(len(clip)) / (energy(clip) + 1)
}

// speech is a line of the synthetic voice bank.
func speech(t testing.TB, voiceName, text string) audio.Clip {
	u := voice.FromBank(voiceName, text)
	if u == nil {
		t.Fatalf("%q is not in the bank", text)
	}
	clip := make(audio.Clip, u.Len())
	u.Read(clip, 0)
	return clip
}

const humHertz = 613

// hum stands for a voice where a test only asks whether sound got through. Unlike speech found by
// correlation, it is still recognised after a glitch.
func hum() audio.Clip {
	clip := make(audio.Clip, audio.Rate)
	for i := range clip {
		clip[i] = int16(8000 * math.Sin(2*math.Pi*humHertz*float64(i)/audio.Rate))
	}
	return clip
}

func hasHum(clip audio.Clip) bool {
	for piece := range slices.Chunk(clip, audio.Rate/10) {
		if len(piece) == audio.Rate/10 && strength(piece, humHertz) > 0.7 {
			return true
		}
	}
	return false
}
