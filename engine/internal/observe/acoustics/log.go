// Package acoustics tells a person at a microphone from what else it hears: the talk of the room, and the
// earpiece. It goes by levels and by when the key was down, and knows nothing of words.
package acoustics

import (
	"math"
	"slices"

	"ptt-tui/audio"
)

const (
	// second is in frames, as are all positions and lengths that the package keeps to itself.
	second = audio.Rate / audio.FrameSamples
	// memory is how far back the room and the leak are judged.
	memory = 45 * second
	// audible is the least level of speech, 48 dB below full scale, as for audio.SpeechDetector.
	audible = 130
)

// frame is 20 ms of the session.
type frame struct {
	heard  float64 // the microphone's level, less the permit tone
	played float64 // the earpiece's energy
	treble float64 // and that of its steps from sample to sample
	tone   bool    // the microphone has the permit tone's pitch
	keyed  bool
}

// Log keeps the recent levels of a microphone and an earpiece, on one clock. Positions are in samples.
type Log struct {
	frames          []frame
	dropped         int   // frames before the first
	heard           int   // frames that the microphone has completed
	last            int16 // the earpiece's latest sample
	partial         []int16
	keys            []keyChange // those that the microphone has yet to reach
	down            bool
	since, released int     // the frames at which the key last went down and up
	leak            Leak    // as it was last known
	own             float64 // the person's level, once a turn has left no doubt of it
}

type keyChange struct {
	frame int
	down  bool
}

func (l *Log) frame(i int) *frame {
	for l.dropped+len(l.frames) <= i {
		l.frames = append(l.frames, frame{})
	}
	return &l.frames[i-l.dropped]
}

// Key notes that the person's key went down or up.
func (l *Log) Key(at int, down bool) {
	l.keys = append(l.keys, keyChange{at / audio.FrameSamples, down})
}

// Hear takes the microphone's next samples.
func (l *Log) Hear(samples []int16) {
	for len(samples) > 0 {
		n := min(len(samples), audio.FrameSamples-len(l.partial))
		l.partial, samples = append(l.partial, samples[:n]...), samples[n:]
		if len(l.partial) == audio.FrameSamples {
			l.complete()
		}
	}
}

func (l *Log) complete() {
	f := l.frame(l.heard)
	f.heard, f.tone = levelWithoutTone(l.partial)
	for ; len(l.keys) > 0 && l.keys[0].frame <= l.heard; l.keys = l.keys[1:] {
		f.keyed = true
		if l.keys[0].down && !l.down {
			l.since = l.heard
		}
		l.down = l.keys[0].down
	}
	f.keyed = f.keyed || l.down
	if f.keyed && !l.down {
		l.released = l.heard
	}
	l.heard++
	l.partial = l.partial[:0]

	// A turn is judged for some seconds after its end, however long it was.
	keepFrom := l.heard - memory
	if l.down || l.heard < l.released+5*second {
		keepFrom = l.since - memory
	}
	if old := keepFrom - l.dropped; old > memory {
		l.frames, l.dropped = slices.Delete(l.frames, 0, old), keepFrom
	}
}

// Play takes what the earpiece is given. Each position is given once.
func (l *Log) Play(at int, samples []int16) {
	for i, s := range samples {
		step := float64(s) - float64(l.last)
		l.last = s
		// Sound that is far ahead of the microphone means that the microphone has stopped.
		if f := (at + i) / audio.FrameSamples; s != 0 && f >= l.dropped && f < l.heard+memory {
			l.frame(f).played += float64(s) * float64(s)
			l.frame(f).treble += step * step
		}
	}
}

// span gives the frames that the microphone has completed between two, and the number of the first.
func (l *Log) span(from, to int) (frames []frame, first int) {
	from = min(max(from, l.dropped), l.heard)
	return l.frames[from-l.dropped : max(from, min(to, l.heard))-l.dropped], from
}

func (f frame) playedLevel() float64 { return math.Sqrt(f.played / audio.FrameSamples) }

func (f frame) trebleLevel() float64 { return math.Sqrt(f.treble / audio.FrameSamples) }

// brightLevel counts hissing sounds for more, since a small earpiece leaks those most.
func (f frame) brightLevel() float64 { return math.Sqrt((f.played + 25*f.treble) / audio.FrameSamples) }

// toneBlock is 5 ms, which holds nine whole cycles of the permit tone.
const toneBlock, toneCycles = audio.Rate / 200, 9

var toneWave = func() (wave [toneBlock]struct{ sin, cos float64 }) {
	for i := range wave {
		wave[i].sin, wave[i].cos = math.Sincos(2 * math.Pi * toneCycles * float64(i) / toneBlock)
	}
	return wave
}()

// levelWithoutTone gives a frame's level, or if the permit tone stands out in it, the level of what lies beneath.
// That tone is known by its pitch because it may be the first sound that the earpiece makes.
func levelWithoutTone(samples []int16) (level float64, tone bool) {
	const standsOut = 0.7
	total, beneath := 0.0, math.Inf(1)
	for block := range slices.Chunk(samples, toneBlock) {
		var energy, sin, cos float64
		for i, s := range block {
			v := float64(s)
			energy, sin, cos = energy+v*v, sin+v*toneWave[i].sin, cos+v*toneWave[i].cos
		}
		pitched := 2 * (sin*sin + cos*cos) / toneBlock
		tone = tone || pitched > standsOut*energy && pitched > toneBlock*audible*audible/4
		total, beneath = total+energy, min(beneath, max(0, energy-pitched))
	}
	if tone {
		return math.Sqrt(beneath / toneBlock), true
	}
	return math.Sqrt(total / audio.FrameSamples), false
}

// quantile sorts some values, and gives the one that a share of them lie below. Of none it gives 0.
func quantile(values []float64, share float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[min(len(values)-1, int(share*float64(len(values))))]
}
