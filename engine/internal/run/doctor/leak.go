package doctor

import (
	"fmt"
	"math"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/observe/acoustics"
	"ptt-tui/engine/view"
)

// The probe waits for the devices' clocks to settle, and its last sound is awaited for as long as a leak can take.
const probeWait, probeEcho = audio.Rate / 2, audio.Rate * 3 / 4

// leakTest speaks into the earpiece, and listens for that in the microphone.
type leakTest struct {
	origin int // the card's position at the start
	probe  audio.Clip
	log    acoustics.Log
	heard  int

	over, known bool
	leak        acoustics.Leak
}

func newLeakTest(origin int, hasMicrophone bool) *leakTest {
	t := &leakTest{origin: origin, over: !hasMicrophone}
	words := voice.FromBank(voice.Names()[0], "Stand by. Loud and clear.")
	t.probe = make(audio.Clip, probeWait+words.Len())
	words.Read(t.probe[probeWait:], 0)
	return t
}

// play puts the probe in a block for the earpiece. A person who starts to record cuts it short.
func (t *leakTest) play(at int, block []int16, recording bool) {
	if t.over {
		return
	}
	if at -= t.origin; recording || at > len(t.probe)+probeEcho {
		t.leak, t.known = t.log.Leak()
		t.over = true
		return
	}
	t.probe.Read(block, at)
	t.log.Play(at, block)
}

func (t *leakTest) hear(at int, samples []int16) {
	if at -= t.origin; t.over || at+len(samples) <= t.heard || len(samples) == 0 {
		return
	}
	t.log.Hear(make([]int16, max(0, at-t.heard)))
	t.log.Hear(samples[max(0, t.heard-at):])
	t.heard = at + len(samples)
}

func (t *leakTest) finding(dead bool) view.Finding {
	// A leak 40 dB down is too soft to be taken for speech.
	const harmless = 0.01
	f := view.Finding{Topic: "Leak"}
	switch {
	case !t.over:
		f.Text = "testing: please be quiet while the voice speaks"
	case !t.known:
		f.Text, f.Advice = "not tested", "Open the check again, and let the voice finish."
	case t.leak.Gain > harmless:
		decibels := int(math.Round(20 * math.Log10(t.leak.Gain)))
		f.Text = fmt.Sprintf("the earpiece leaks into the microphone (%d dB, %d ms)", decibels, t.leak.Delay().Milliseconds())
		f.Advice = "Use a headset, turn the volume down, or move them apart."
	case dead:
		f.Text = "none that a silent microphone can show"
	default:
		f.Text = "none: the microphone does not hear the earpiece"
	}
	return f
}
