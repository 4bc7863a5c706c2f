// Package audio is speech as a radio carries it: 20 ms frames of 16 kHz mono, codecs, playout, tones
// and sound files. Only its subpackage device touches a sound card.
package audio

import (
	"math"
	"time"
)

// Rate is the sampling rate of everything in this package.
const Rate = 16000

// FrameTime and FrameSamples are the length of one voice packet.
const (
	FrameTime    = 20 * time.Millisecond
	FrameSamples = 320
)

const sampleTime = time.Second / Rate

// Frame is one packet's worth of sound.
type Frame [FrameSamples]int16

// Samples is the index of the first sample at or after t.
func Samples(t time.Duration) int { return int((t + sampleTime - 1) / sampleTime) }

// Duration is how long n samples last.
func Duration(n int) time.Duration { return time.Duration(n) * sampleTime }

// Source is sound that can be read at any offset.
type Source interface {
	// Read fills all of dst from sample offset on, with silence wherever the sound has not begun or has ended.
	Read(dst []int16, offset int)
	// Level is the RMS of the sound while it is active, or 0 if that is not known.
	Level() float64
}

// Clip is a recording.
type Clip []int16

// Read implements Source.
func (c Clip) Read(dst []int16, offset int) {
	clear(dst)
	if offset < len(c) && -offset < len(dst) {
		copy(dst[max(0, -offset):], c[max(0, offset):])
	}
}

// Level implements Source. As in ITU-T P.56, pauses are left out: frames 16 dB or more below the whole.
func (c Clip) Level() float64 {
	floor, sum, active := rms(c)/6.3, 0.0, 0
	for at := 0; at < len(c); at += FrameSamples {
		if level := rms(c[at:min(at+FrameSamples, len(c))]); level > floor {
			sum, active = sum+level*level, active+1
		}
	}
	return math.Sqrt(sum / float64(max(active, 1)))
}

// Duration is how long the clip lasts.
func (c Clip) Duration() time.Duration { return Duration(len(c)) }

// SpeechLevel is the active level of the built-in voices: 20 dB below full scale.
const SpeechLevel = 3277

func rms(samples []int16) float64 {
	sum := 0.0
	for _, s := range samples {
		sum += float64(s) * float64(s)
	}
	return math.Sqrt(sum / float64(max(len(samples), 1)))
}

// Clamp rounds v to a sample, clipping at full scale.
func Clamp(v float64) int16 { return int16(math.Round(max(-32768, min(32767, v)))) }
