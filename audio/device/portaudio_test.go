//go:build portaudio

package device

import (
	"testing"
	"time"

	"github.com/gordonklaus/portaudio"
)

func TestALateCallbackIsTimedByThePromptOnes(t *testing.T) {
	r := newRoom(48000, 48000)
	r.Play(0, nil)
	clock, end := newCallbackClock(r.Card, 1000), int64(0)
	for _, c := range []struct {
		came, frames, at, period time.Duration
		flags                    portaudio.StreamCallbackFlags
		glitches                 int
	}{
		{came: 13, frames: 10, at: 13, period: 10},
		{came: 29, frames: 10, at: 23, period: 10, flags: portaudio.PrimingOutput},
		{came: 29, frames: 5, at: 28, period: 10},
		{came: 46, frames: 20, at: 46, period: 20, flags: portaudio.OutputUnderflow, glitches: 1},
	} {
		r.time = c.came * ms
		end += int64(c.frames)
		at, period := clock.tick(end, int(c.frames), c.flags)
		if at.Round(ms) != c.at*ms || period != c.period*ms || r.Status().Glitches != c.glitches {
			t.Errorf("%+v: at %v, period %v, %d glitches", c, at, period, r.Status().Glitches)
		}
	}
}
