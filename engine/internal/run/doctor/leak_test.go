package doctor

import (
	"math/rand/v2"
	"testing"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/view"
)

// probed runs the test with a microphone that hears the earpiece some samples later, and maybe someone's talk.
func probed(gain float64, delay int, talk audio.Source, interruptAt int) view.Finding {
	const origin, block = 12345, 80
	test, random := newLeakTest(origin, true), rand.New(rand.NewPCG(1, 1))
	var played audio.Clip
	for at := 0; !test.over; at += block {
		out, in, room := make([]int16, block), make([]int16, block), make([]int16, block)
		test.play(origin+at, out, at == interruptAt)
		played = append(played, out...)
		played.Read(in, at-delay)
		talk.Read(room, at)
		for i := range in {
			in[i] = audio.Clamp(gain*float64(in[i]) + 0.2*float64(room[i]) + 10*random.NormFloat64())
		}
		test.hear(origin+at, in)
	}
	return test.finding(false)
}

func TestALeakIsMeasured(t *testing.T) {
	const leaks, none = "Leak: the earpiece leaks into the microphone ", "Leak: none: the microphone does not hear the earpiece"
	for want, got := range map[string]view.Finding{
		leaks + "(-6 dB, 0 ms) / Use a":    probed(0.5, 0, audio.Clip{}, -1),
		leaks + "(-30 dB, 400 ms) / Use a": probed(0.0316, 6400, audio.Clip{}, -1),
		none:                               probed(0.003, 320, audio.Clip{}, -1),
		"Leak: not tested / Open the":      probed(0.5, 0, audio.Clip{}, 8000),
	} {
		if line := lines([]view.Finding{got})[0]; line != want {
			t.Errorf("%q, want %q", line, want)
		}
	}
}

func TestTalkInTheRoomIsNoLeakAndHidesNone(t *testing.T) {
	for seed := range uint64(30) {
		talk := voice.Chatter(voice.Speaker{CallSign: "Engine 2", Voice: voice.Names()[int(seed)%len(voice.Names())]}, 6*audio.Rate, seed)
		if without, with := probed(0, 0, talk, -1), probed(0.5, 800, talk, -1); without.Advice != "" || with.Advice == "" {
			t.Errorf("seed %d: %v without a leak, and %v with one", seed, without, with)
		}
	}
}
