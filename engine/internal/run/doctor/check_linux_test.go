package doctor

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/internal/files/prefs"
	"ptt-tui/engine/view"
)

// virtualCard starts scripts/virtual-card, and gives settings under which the microphone hears the earpiece.
func virtualCard(t *testing.T) prefs.Settings {
	if _, err := exec.LookPath("pulseaudio"); err != nil && os.Getenv("CI") == "" {
		t.Skip("pulseaudio is missing; scripts/test installs it")
	}
	dir, err := os.MkdirTemp("", "card") // short, for the socket's sake
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	t.Setenv("PULSE_SERVER", "unix:"+filepath.Join(dir, "server"))
	t.Setenv("HOME", dir)
	t.Setenv("XDG_CONFIG_HOME", dir)
	server := exec.Command("../../../../scripts/virtual-card", dir)
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = server.Process.Kill()
		_ = server.Wait()
	})
	settings := prefs.Settings{Backend: "pulse", Output: "voice"}
	for limit := time.Now().Add(30 * time.Second); ; time.Sleep(10 * time.Millisecond) {
		l, err := List(settings)
		if err == nil && l.Input == "microphone" && l.Output == "voice" {
			return settings
		} else if time.Now().After(limit) {
			t.Fatalf("the card did not start: %+v, %v", l, err)
		}
	}
}

func TestTheCheckFindsAMicrophoneThatIsDead(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits for the voice that tests for a leak")
	}
	settings := virtualCard(t)
	settings.Output = "earpiece"
	got := lines(await(t, started(t, settings), "the check to settle", settled).Findings)
	if !slices.Contains(got, "Microphone: microphone / It gives") || !slices.Contains(got, "Leak: none that a silent microphone can show") {
		t.Errorf("%q", got)
	}
}

func TestTheCheckHearsItsOwnToneAndPlaysItBack(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits for the voice that tests for a leak")
	}
	c := started(t, virtualCard(t))
	onlyZeros := func(p view.SoundCheck) bool {
		return slices.Contains(lines(p.Findings), "Microphone: microphone / It gives")
	}
	await(t, c, "the check to settle", settled)
	// The meter shows a tone for a quarter of a second, which a stalled machine can miss. So there are five tries.
	for range 5 {
		if recordsAndPlaysBack(t, c) {
			if onlyZeros(c.Snapshot()) {
				t.Error("the microphone is still said to give only zeros")
			}
			return
		}
	}
	t.Error("the tone was never heard both while recording and in the playback")
}

func recordsAndPlaysBack(t *testing.T, c *Check) bool {
	loud := func(p view.SoundCheck) bool { return p.Level > 0.5 } // the tone, 23 dB below full scale, is at 0.62
	c.Record(true)
	recording, heard := poll(c, 2*time.Second, loud)
	await(t, c, "the meter to fall", func(p view.SoundCheck) bool { return p.Level < 0.45 })
	c.Record(false)
	playback, heardAgain := poll(c, 2*time.Second, loud)
	await(t, c, "the end of the playback", func(p view.SoundCheck) bool { return p.Settled && !p.Playing })
	return heard && !recording.Playing && heardAgain && playback.Playing
}

func TestCalibrationNeedsAMicrophone(t *testing.T) {
	settings := virtualCard(t)
	settings.Input = "none"
	if _, err := Calibrate(t.Context(), &settings); err == nil || !strings.Contains(err.Error(), "needs a microphone") || settings.Calibrations != nil {
		t.Errorf("%v, and it remembers %v", err, settings.Calibrations)
	}
}
