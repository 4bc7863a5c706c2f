package acoustics

import (
	"math"
	"time"

	"gonum.org/v1/gonum/stat"

	"ptt-tui/audio"
)

const (
	// A leak is sought from 80 ms early, since devices misreport their delays, to 600 ms late, for wireless ones.
	leastLag, mostLag = -4, 30
	// lagSlack allows for tones, which are played ahead of voices, and for a delay that wanders.
	lagSlack = 3
	// reverberation is what a room keeps of a sound after a frame: 60 dB are gone in 0.6 s.
	reverberation = 0.8
	// leakEvidence is how much of the earpiece's latest sound is weighed, and leastEvidence how much is enough.
	leakEvidence, leastEvidence = 8 * second, second
)

// Leak is the way from an earpiece into a microphone. Its zero value is none.
type Leak struct {
	Gain float64 // the usual share of the earpiece's level that arrives
	most float64 // and the share of its bright level that is seldom passed
	lag  int
}

// Delay is how much later the microphone has the sound.
func (k Leak) Delay() time.Duration { return time.Duration(max(0, k.lag)) * audio.FrameTime }

// Leak finds whether the microphone's level has lately followed the earpiece's while the key was up.
// It is not known until the earpiece has played for a while.
func (l *Log) Leak() (leak Leak, known bool) {
	frames, _ := l.span(l.heard-memory, l.heard)
	return findLeak(frames)
}

func findLeak(frames []frame) (leak Leak, known bool) {
	used := evidence(frames)
	if len(used) < leastEvidence {
		return Leak{}, false
	}
	best := 0.0
	for _, level := range []func(frame) float64{frame.playedLevel, frame.trebleLevel} {
		if lag, match := bestLag(frames, used, level); match > best {
			best, leak.lag = match, lag
		}
	}
	// Two voices rise and fall together by chance, the less so the longer they go on.
	if best < min(0.85, 0.35+4/math.Sqrt(float64(len(used)))) {
		return Leak{}, true
	}
	var usual, held []float64
	reach := Leak{most: 1, lag: leak.lag}.levels(frames)
	for _, at := range used {
		if level := frames[max(0, at-leak.lag)].playedLevel(); level > 4*audible {
			usual, held = append(usual, frames[at].heard/level), append(held, frames[at].heard/reach[at])
		}
	}
	leak.Gain = quantile(usual, 0.5)
	leak.most = quantile(held, 0.95)
	return leak, true
}

// bestLag finds the lag at which the microphone best follows one of the earpiece's levels, and the correlation there.
func bestLag(frames []frame, used []int, level func(frame) float64) (lag int, match float64) {
	// Roots keep the loudest syllables from deciding alone.
	heard, played, roots := make([]float64, len(used)), make([]float64, len(used)), make([]float64, len(frames))
	for i, at := range used {
		heard[i] = math.Sqrt(frames[at].heard)
	}
	for i, f := range frames {
		roots[i] = math.Sqrt(level(f))
	}
	for try := leastLag; try <= mostLag; try++ {
		for i, at := range used {
			played[i] = roots[max(0, at-try)]
		}
		if r := stat.Correlation(heard, played, nil); r > match {
			lag, match = try, r
		}
	}
	return lag, match
}

// evidence picks the latest frames in which the key was up and the earpiece's sound could be arriving.
func evidence(frames []frame) (used []int) {
	lastPlayed := math.MinInt / 2
	for i, f := range frames[:max(0, len(frames)+leastLag)] {
		if f.playedLevel() > audible && !f.keyed {
			lastPlayed = i
		}
		if i-lastPlayed <= mostLag && !f.keyed && !f.tone {
			used = append(used, i)
		}
	}
	return used[max(0, len(used)-leakEvidence):]
}

// levels gives for each frame the most that the leak would bring to it.
func (k Leak) levels(frames []frame) []float64 {
	levels := make([]float64, len(frames))
	if k.most == 0 {
		return levels
	}
	lingering := 0.0
	for i := range frames {
		lingering *= reverberation
		for j := max(0, i-k.lag-lagSlack); j <= min(len(frames)-1, i-k.lag+lagSlack); j++ {
			lingering = max(lingering, k.most*frames[j].brightLevel())
		}
		levels[i] = lingering
	}
	return levels
}
