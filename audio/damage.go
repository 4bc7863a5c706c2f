package audio

import (
	"math"
	"slices"
)

const (
	// overload, in full scales, is more than a lossy codec overshoots by, even on clipped speech.
	overload = 3
	// outOfRange stands for any sample that is larger or is no number. It is an overload even as one of 64 channels.
	outOfRange = 1000
	// Loud noise is within 12 dB of full scale, and most of it has no pitch, for longer than consonants last (600 ms).
	loudNoiseLevel    = 8200
	noiseBlock        = 2 * FrameSamples
	shortestLoudNoise = 15
)

// silenceOverloads clears 80 ms either side of each overload, which covers the frame that a decoder
// misread, and gives the number of samples cleared.
func silenceOverloads(samples []float32, rate int) (silenced int) {
	reach := rate * 80 / 1000
	cleared, until := 0, 0
	for i, s := range samples {
		if s > overload || s < -overload {
			until = i + reach
			cleared = max(cleared, i-reach)
		}
		if i < until {
			clear(samples[cleared : i+1])
			silenced += i + 1 - cleared
			cleared = i + 1
		}
	}
	return silenced
}

// silenceLoudNoise clears each stretch of it, with a block either side, and gives the number of samples cleared.
func silenceLoudNoise(clip Clip) (silenced int) {
	for start := 0; start < len(clip); start += noiseBlock {
		end, noisy := start, 0
		for ; end+noiseBlock <= len(clip) && rms(clip[end:end+noiseBlock]) >= loudNoiseLevel; end += noiseBlock {
			if pitchless(clip[end : end+noiseBlock]) {
				noisy++
			}
		}
		if noisy >= shortestLoudNoise && 3*noisy*noiseBlock > 2*(end-start) {
			noise := clip[max(0, start-noiseBlock):min(len(clip), end+noiseBlock)]
			clear(noise)
			silenced += len(noise)
		}
		start = end
	}
	return silenced
}

// pitchless tells noise from a loud vowel, siren or alarm, each of which repeats itself within 20 ms.
func pitchless(block Clip) bool {
	for lag := Rate / 500; lag <= FrameSamples; lag++ {
		var both, early, late int64
		for i, s := range block[:FrameSamples] {
			x, y := int64(s), int64(block[i+lag])
			both, early, late = both+x*y, early+x*x, late+y*y
		}
		if float64(both) > math.Sqrt(float64(early)*float64(late))/2 {
			return false
		}
	}
	return true
}

// limitBursts turns down whatever is at loudNoiseLevel and 12 dB above most of the recording, or is within 6 dB of
// full scale. Brief damage cannot be told from a shout or a slammed door, and neither of those is harmed.
func limitBursts(clip Clip) {
	var levels []float64
	for frame := range slices.Chunk(clip, FrameSamples) {
		levels = append(levels, rms(frame))
	}
	active := slices.DeleteFunc(slices.Sorted(slices.Values(levels)), func(level float64) bool { return level < quietestSpeech })
	if len(active) == 0 {
		return
	}
	ceiling := min(2*loudNoiseLevel, max(loudNoiseLevel, 4*active[len(active)/2]))
	// The gain slides from one edge of a frame to the other, since a step would click.
	edge := func(n int) float64 {
		return ceiling / max(ceiling, levels[max(n-1, 0)], levels[min(n, len(levels)-1)])
	}
	for i, s := range clip {
		n, share := i/FrameSamples, float64(i%FrameSamples)/FrameSamples
		clip[i] = Clamp(float64(s) * (edge(n)*(1-share) + edge(n+1)*share))
	}
}
