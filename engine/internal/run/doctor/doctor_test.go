package doctor

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/device"
	"ptt-tui/engine/internal/files/prefs"
	"ptt-tui/engine/internal/run/sound"
	"ptt-tui/engine/internal/speech/kit"
	"ptt-tui/engine/view"
)

// lines gives each finding with the first two words of its advice.
func lines(findings []view.Finding) (all []string) {
	for _, f := range findings {
		advice := strings.Fields(f.Advice)
		all = append(all, strings.TrimSuffix(f.Topic+": "+f.Text+" / "+strings.Join(advice[:min(2, len(advice))], " "), " / "))
	}
	return all
}

func TestWhatIsSaidOfTheDevices(t *testing.T) {
	const ms = time.Millisecond
	working := device.Status{Backend: "pulse", Input: "mic", Output: "ear\x1b", Glitches: 1, InputDelay: 10 * ms, OutputDelay: 30 * ms, Correction: 7 * ms}
	const ear = "Earpiece: ear� (pulse), 1 glitch"
	gone, deaf := working, working
	gone.InputProblem, gone.OutputProblem = "it stopped", "so did this"
	deaf.Input = ""
	for _, c := range []struct {
		status            device.Status
		calibrated, zeros bool
		want              []string
	}{
		{working, true, false, []string{ear, "Microphone: mic", "Round trip: 47 ms, calibrated"}},
		{working, false, true, []string{ear, "Microphone: mic / It gives", "Round trip: 47 ms, as reported; uncalibrated / For studies,"}},
		{gone, true, true, []string{"Earpiece: so did this / Plug it", "Microphone: none: it stopped / A synthetic"}},
		{deaf, true, false, []string{ear, "Microphone: none:  / A synthetic"}},
	} {
		if got := lines(devices(c.status, c.calibrated, c.zeros)); !slices.Equal(got, c.want) {
			t.Errorf("%q, want %q", got, c.want)
		}
	}
}

func TestWhatIsSaidOfTheMachine(t *testing.T) {
	t.Setenv("PATH", "")
	t.Setenv(kit.Variable, t.TempDir())
	want := []string{"Recogniser: none, so your words are not judged / There is", "Synthesiser: none / Your own", "codecs: amr-wb, pcm, g711"}
	if audio.Codecs()[0].New == nil {
		want[2] = "codecs: pcm, g711 / For AMR-WB"
	}
	if got := lines(machine()); !slices.EqualFunc(got, want, strings.HasSuffix) {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestAListingMarksTheChosenDevices(t *testing.T) {
	l := Listing{Backend: "pulse", Input: "usb", Output: "hdmi", Devices: []device.Info{
		{Name: "usb", Label: "Headset", Output: true}, {Name: "usb", Label: "Headset", Input: true}, {Name: "hdmi", Output: true},
	}}
	if want := "Microphones (pulse)\n  * usb  Headset\nEarpieces (pulse)\n    usb  Headset\n  * hdmi\n\n"; !strings.HasPrefix(l.Text(), want) {
		t.Error(l.Text())
	}
}

func poll(c *Check, longest time.Duration, wanted func(view.SoundCheck) bool) (picture view.SoundCheck, found bool) {
	for limit := time.Now().Add(longest); !found && time.Now().Before(limit); time.Sleep(2 * time.Millisecond) {
		picture = c.Snapshot()
		found = wanted(picture)
	}
	return picture, found
}

// await waits for a picture that must come. The limit is only there to end a test that has failed.
func await(t *testing.T, c *Check, what string, wanted func(view.SoundCheck) bool) view.SoundCheck {
	t.Helper()
	picture, found := poll(c, 30*time.Second, wanted)
	if !found {
		t.Fatalf("waited in vain for %s: %+v", what, picture)
	}
	return picture
}

func started(t *testing.T, settings prefs.Settings) *Check {
	opening := sound.Open(settings)
	t.Cleanup(opening.Close)
	c := StartCheck(opening)
	t.Cleanup(c.Stop)
	return c
}

func settled(picture view.SoundCheck) bool { return picture.Settled }

func TestWithSoundTurnedOff(t *testing.T) {
	off := prefs.Settings{Backend: "none"}
	picture := await(t, started(t, off), "the check to settle", settled)
	if got := lines(picture.Findings); picture.Level >= 0 || len(got) != 4 || !strings.HasPrefix(got[0], "Earpiece: no sound: turned off") {
		t.Errorf("%+v", picture)
	}
	if l, err := List(off); err != nil || l.Backend != "none" || l.Devices != nil {
		t.Errorf("%+v, %v", l, err)
	}
	_, calibrateErr := Calibrate(t.Context(), &off)
	_, listErr := List(prefs.Settings{Backend: "zebra"})
	if text := errors.Join(calibrateErr, listErr).Error(); !strings.HasPrefix(text, "no sound: turned off") || !strings.Contains(text, `no sound back end "zebra"`) {
		t.Error(text)
	}
}
