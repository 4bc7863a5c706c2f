package acoustics

import (
	"slices"

	"ptt-tui/audio"
)

// faint, 75 dB below full scale, is more than a dead input's own noise and less than a quiet room.
const faint = 6

// Faint reports whether some sound varies no more than a dead input does.
func Faint(samples []int16) bool {
	var sum, squares float64
	for _, s := range samples {
		sum, squares = sum+float64(s), squares+float64(s)*float64(s)
	}
	n := float64(max(1, len(samples)))
	return squares/n-sum*sum/(n*n) < faint*faint
}

// Pulse watches a person's transmissions for a dead microphone.
type Pulse struct {
	gated   bool // the microphone is as good as dead between words, as those that suppress noise are
	doubted bool // the last transmission had nothing in it
}

// Fault takes a transmission's sound, and says why its microphone was dead, or gives "".
func (p *Pulse) Fault(sound audio.Clip) string {
	const shortest, block = audio.Rate / 4, audio.Rate / 10
	if len(sound) <= shortest {
		return ""
	}
	dead, live := 0, 0
	for samples := range slices.Chunk(sound[:len(sound)-len(sound)%block], block) {
		if Faint(samples) {
			dead++
		} else {
			live++
		}
	}
	// The click of a mute switch is no sign of life.
	if live > 1 || live >= dead {
		p.gated, p.doubted = dead > 0, false
		return ""
	}
	// Through a gated microphone a person who says nothing sounds dead too, so only a second time counts.
	forgiven := p.gated && !p.doubted
	p.doubted = true
	switch {
	case forgiven:
		return ""
	case slices.ContainsFunc(sound, func(s int16) bool { return s != 0 }):
		return "the microphone gives only silence (the faint noise of a dead input)"
	}
	return "the microphone gives only silence (all zeros)"
}
