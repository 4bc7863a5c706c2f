package audio

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAnOverloadIsSilencedFor80MillisecondsEitherSide(t *testing.T) {
	samples := slices.Repeat([]float32{0.5}, 1000) // at 1 kHz
	samples[100], samples[101], samples[300], samples[350], samples[900] = 3, -3, 3.1, -3.1, 9
	want := slices.Clone(samples)
	clear(want[220:430])
	clear(want[820:980])
	if got := silenceOverloads(samples, 1000); got != 370 || !slices.Equal(samples, want) {
		t.Errorf("%d silenced: %v", got, samples)
	}
}

func TestLoudNoiseMustLastAndBeMostlyPitchless(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	// blocks has q for quiet, n for noise at just the level that counts, and t for a tone as loud.
	blocks := func(kinds string) (clip Clip) {
		for _, kind := range kinds {
			for i := range noiseBlock {
				switch {
				case kind == 'q':
					clip = append(clip, 1)
				case kind == 'n' && random.IntN(2) == 0, kind == 't' && i%320 < 160:
					clip = append(clip, loudNoiseLevel)
				default:
					clip = append(clip, -loudNoiseLevel)
				}
			}
		}
		return clip
	}
	const fifteen = "nnnnnnnnnnnnnnn"
	for kinds, want := range map[string][2]int{
		"qqq" + fifteen + "qqq":           {2, 19},
		"qq" + fifteen:                    {1, 17},
		"qq" + fifteen + "tttttttqq":      {1, 25},
		"q" + fifteen[:7] + "q" + fifteen: {8, 24},
		fifteen[1:] + "q":                 {},
		"qq" + fifteen + "ntttttttt":      {},
	} {
		clip := blocks(kinds)
		wanted := slices.Clone(clip)
		clear(wanted[want[0]*noiseBlock : want[1]*noiseBlock])
		if got := silenceLoudNoise(clip); got != (want[1]-want[0])*noiseBlock || !slices.Equal(clip, wanted) {
			t.Errorf("%s: %d blocks silenced, want those from %d to %d", kinds, got/noiseBlock, want[0], want[1])
		}
	}
}

func TestEachStretchOfLoudNoiseIsCounted(t *testing.T) {
	random, m := rand.New(rand.NewPCG(1, 1)), &mixer{rate: Rate, samples: make([]float32, 60*noiseBlock)}
	for _, start := range []int{2, 22} {
		for i := range 15 * noiseBlock {
			m.samples[start*noiseBlock+i] = 2*random.Float32() - 1
		}
	}
	m.samples[50*noiseBlock] = 9 // and 160 ms for an overload
	if got := m.asDecoded().silenced; got != (17+17+4)*noiseBlock {
		t.Errorf("%d blocks", got/noiseBlock)
	}
}

func TestABurstIsTurnedDownWithASlide(t *testing.T) {
	for usual, ceiling := range map[int16]int16{130: 8200, 3000: 12000, 6000: 16400} {
		clip := slices.Concat(level(0, 9*FrameSamples), level(usual, 3*FrameSamples), level(2*ceiling-1000, FrameSamples), level(usual, 2*FrameSamples))
		gain := float64(ceiling) / float64(2*ceiling-1000)
		limitBursts(clip)
		const middle = FrameSamples / 2
		got := Clip{clip[10*FrameSamples+middle], clip[11*FrameSamples+middle], clip[12*FrameSamples+middle], clip[13*FrameSamples], clip[14*FrameSamples]}
		want := Clip{usual, Clamp(float64(usual) * (1 + gain) / 2), ceiling, Clamp(float64(usual) * gain), usual}
		if !slices.Equal(got, want) {
			t.Errorf("%v, want %v", got, want)
		}
	}
}
