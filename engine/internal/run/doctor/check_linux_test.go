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

func TestTheCheckHearsItsOwnToneAndPlaysItBack(t *testing.T) {
	c := started(t, virtualCard(t))
	onlyZeros := func(p view.SoundCheck) bool {
		return slices.Contains(lines(p.Findings), "Microphone: microphone / It gives")
	}
	if p := await(t, c, "a remark on the silence", onlyZeros); p.Playing || p.Level != 0 {
		t.Errorf("%+v", p)
	}
	c.Record(true)
	// The tone is 23 dB below full scale, which is 0.62 of the meter.
	if p := await(t, c, "the tone", func(p view.SoundCheck) bool { return p.Level > 0.5 }); p.Playing || onlyZeros(p) {
		t.Errorf("%+v", p)
	}
	await(t, c, "the meter to fall", func(p view.SoundCheck) bool { return p.Level < 0.45 })
	c.Record(false)
	await(t, c, "the tone again", func(p view.SoundCheck) bool { return p.Level > 0.5 && p.Playing })
	await(t, c, "the end of it", func(p view.SoundCheck) bool { return p.Settled && !p.Playing })
}

func TestCalibrationNeedsAMicrophone(t *testing.T) {
	settings := virtualCard(t)
	settings.Input = "none"
	if _, err := Calibrate(t.Context(), &settings); err == nil || !strings.Contains(err.Error(), "needs a microphone") || settings.Calibrations != nil {
		t.Errorf("%v, and it remembers %v", err, settings.Calibrations)
	}
}
