package audio

import "math"

const (
	// speechBlock is the resolution of speech detection: 5 ms.
	speechBlock = Rate / 200
	// Speech is overFloor times the room's noise (12 dB), at least quietestSpeech (48 dB below full
	// scale), and lasts shortestSpeech blocks (40 ms), which a key's click does not.
	overFloor      = 4
	quietestSpeech = 130
	shortestSpeech = 8
	// floorRise lets the noise estimate climb by 3 dB a second.
	floorRise = 1.0017
	// longestPause, in blocks (250 ms), is the longest gap within one stretch of speech.
	longestPause = 50
)

// Stretch is some speech with no long pause in it, from sample Start up to End.
type Stretch struct{ Start, End int }

// SpeechDetector finds speech in a microphone's sound by its level. It knows nothing of words.
type SpeechDetector struct {
	// Stretches holds what was found, oldest first. The last may still grow. The caller may drop old ones.
	Stretches []Stretch

	block   [speechBlock]int16
	heard   int
	floor   float64
	loudFor int
	recent  float64
}

// Hear takes the next samples.
func (d *SpeechDetector) Hear(samples []int16) {
	for _, s := range samples {
		d.block[d.heard%speechBlock] = s
		if d.heard++; d.heard%speechBlock == 0 {
			d.judge(rms(d.block[:]))
		}
	}
}

func (d *SpeechDetector) judge(level float64) {
	d.recent = max(level, 0.97*d.recent)
	switch {
	case d.floor == 0:
		d.floor = max(level, quietestSpeech/overFloor)
	case level < d.floor:
		d.floor = max(0.9*d.floor+0.1*level, quietestSpeech/overFloor)
	default:
		d.floor *= floorRise
	}
	if level <= overFloor*d.floor {
		d.loudFor = 0
		return
	}
	if d.loudFor++; d.loudFor < shortestSpeech {
		return
	}
	start := d.heard - d.loudFor*speechBlock
	if last := len(d.Stretches) - 1; last >= 0 && start-d.Stretches[last].End <= longestPause*speechBlock {
		d.Stretches[last].End = d.heard
	} else {
		d.Stretches = append(d.Stretches, Stretch{start, d.heard})
	}
}

// Settled is the sample before which Stretches will not change, except for one that runs past it.
func (d *SpeechDetector) Settled() int { return d.heard - (longestPause+shortestSpeech)*speechBlock }

// Meter is the recent level from 0 to 1, over the 60 dB below full scale.
func (d *SpeechDetector) Meter() float64 { return max(0, 1+math.Log10(max(d.recent, 1)/32768)/3) }
