//go:build portaudio

package device

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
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

func TestPortAudioOpensTheDevicesThatAreNamed(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the stand-in devices are ALSA's")
	}
	config := filepath.Join(t.TempDir(), "alsa.conf")
	const devices = `pcm.default { type null }
pcm.test-ear { type asym; playback.pcm { type null } }
pcm.test-mic { type asym; capture.pcm { type null } }`
	if err := os.WriteFile(config, []byte(devices), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("ALSA_CONFIG_PATH", config)
	t.Setenv("PULSE_SERVER", config+"-absent")
	_, listed, err := List("portaudio")
	listed = slices.DeleteFunc(listed, func(d Info) bool { return d.Name != "default" && !strings.HasPrefix(d.Name, "test-") })
	want := []Info{
		{Name: "test-ear", Output: true}, {Name: "test-mic", Input: true},
		{Name: "default", Input: true, Default: true}, {Name: "default", Output: true, Default: true},
	}
	if err != nil || !slices.Equal(listed, want) {
		t.Fatalf("%+v, %v", listed, err)
	}
	for o, want := range map[Options][2]string{
		{Input: "test-mic", Output: "test-ear"}: {"test-mic", "test-ear"},
		{NoInput: true}:                         {"", "default"},
		{Input: "test-ear"}:                     {"", "default"},
	} {
		o.Backend = "portaudio"
		c, err := Open(o)
		if err != nil {
			t.Fatal(err)
		}
		s := c.Status()
		c.Close()
		if [2]string{s.Input, s.Output} != want || (s.InputProblem != "") != (o.Input == "test-ear") || s.OutputDelay <= 0 {
			t.Errorf("%+v gives %+v", o, s)
		}
	}
}
