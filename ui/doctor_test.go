package ui

import (
	"errors"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine/view"
)

func (d *driver) openDoctor() {
	d.run(d.app.startDoctor())
	d.asked("check")
}

func TestTheSoundCheckScreen(t *testing.T) {
	t.Setenv("TMUX", "")
	drive(t, func(d *driver) {
		d.openDoctor()
		d.looksLike("doctor")
		d.fitsEverySize()
		for _, size := range [][2]int{{79, 24}, {80, 23}} {
			d.resize(size[0], size[1])
			d.sees("!!  Terminal", "→ Make the window at least 80x24.")
		}
		d.desk.sound.Level = 0
		d.sees("Level [··")
		d.press("q")
		equal(t, d.quit, true)
		d.app.show(nil)
		d.app.button.set(true)
		d.asked("stop check, close desk")
	})
}

func TestWhatTheSoundCheckSaysOfKeyReleases(t *testing.T) {
	t.Setenv("TMUX", "on")
	drive(t, func(d *driver) {
		d.openDoctor()
		d.sees("!!  Key release   not passed on by tmux")
		d.send(promisesReleases)
		d.sees("ok  Key release   promised; hold the key")
		d.send(spaceDown)
		d.pass(10 * time.Second)
		d.sees("!!  Key release   promised but not sent")
		d.send(spaceUp)
		d.sees("ok  Key release   reported")
	})
}

func TestRecordingAndPlayingBack(t *testing.T) {
	drive(t, func(d *driver) {
		d.openDoctor()
		d.send(promisesReleases, spaceDown)
		d.pass(1200 * time.Millisecond)
		d.sees("Key down for 1.2 s: recording")
		d.send(spaceUp)
		d.asked("record true, record false")
		d.desk.sound.Playing = true
		d.sees("Held for 1.20 s: playing it back")
		d.desk.sound.Playing = false
		d.sees("Held for 1.20 s (hold). Try again")
	})
}

func TestTheMeterIsRedrawnOnlyByItsOwnTicks(t *testing.T) {
	drive(t, func(d *driver) {
		stale := d.app.startDoctor()()
		start := time.Now()
		own := d.app.startDoctor()()
		equal(t, time.Since(start), 60*time.Millisecond)
		equal(t, d.app.screen.update(stale) == nil, true)
		equal(t, d.app.screen.update(own) != nil, true)
	})
}

func TestEachSettingIsRememberedWithTheSoundStopped(t *testing.T) {
	drive(t, func(d *driver) {
		d.openDoctor()
		for _, step := range []struct{ keys, remembered, shown string }{
			{"i", "remember input boom, ", "Remembered."},
			{"o", "remember output speaker, ", ""},
			{"+", "", "volume +3 dB, gain +6 dB"},
			{"=", "", "volume +6 dB, gain +6 dB"},
			{"-", "", "volume +3 dB, gain +6 dB"},
			{"]", "", "volume +3 dB, gain +9 dB"},
			{"[", "", "volume +3 dB, gain +6 dB"},
			{"t", "remember button toggle, ", "SPACE toggles talk"},
			{"t", "remember button auto, ", "hold SPACE"},
			{"v", "", "keep my voice: no"},
			{"v", "", "keep my voice: yes"},
			{"k f5", "remember key f5, ", "hold F5"},
		} {
			d.press(step.keys)
			d.asked("stop check, " + step.remembered + "check")
			d.sees(step.shown)
		}
		d.desk.err = errors.New("read-only")
		for keys, want := range map[string]string{"i": "there is no device", "o": "there is no device", "+": "read-only"} {
			d.press(keys)
			d.sees(want)
			d.asked("stop check, check")
		}
	})
}

func TestChoosingTheKey(t *testing.T) {
	drive(t, func(d *driver) {
		d.openDoctor()
		d.press("k")
		d.send(tea.FocusMsg{})
		d.sees("Press the key that you want")
		d.press("q")
		d.sees("That key cannot be used", "hold SPACE")
		d.press("k esc")
		d.sees("+6 dB\n\nok")
		d.asked("")
		equal(t, d.quit, false)
		d.press("k I i")
		d.asked("stop check, remember key i, check, record true")
	})
}

func TestCalibrating(t *testing.T) {
	drive(t, func(d *driver) {
		d.openDoctor()
		d.press("c i c")
		d.send(spaceDown, spaceUp)
		d.asked("stop check")
		d.sees("\nvolume +0 dB, gain +6 dB\nCalibrating for 10 seconds")
		d.pass(10 * time.Second)
		d.asked("check")
		d.sees("Round trip 31 ms\nok")
		d.send(calibratedMsg{"from an earlier screen"})
		d.asked("")

		d.desk.err = errors.New("too weak")
		d.press("c")
		d.pass(10 * time.Second)
		d.sees("Not calibrated: too weak")

		d.desk.take()
		d.press("c")
		d.app.show(nil)
		d.asked("stop check, abort calibration, close desk")
	})
}

func TestFindingsWrapUnderTheirText(t *testing.T) {
	got := Findings([]view.Finding{
		{Topic: "Earpiece", Text: "a wired set"},
		{Topic: "Microphone", Text: "only zeros come", Advice: "Unmute it now."},
	}, 29)
	equal(t, got, `ok  Earpiece      a wired set
!!  Microphone    only zeros
                  come
                  → Unmute it
                  now.
`)
}

func TestFaultsAreShownBeforeWhatIsWell(t *testing.T) {
	drive(t, func(d *driver) {
		for range 20 {
			d.desk.sound.Findings = append(d.desk.sound.Findings, view.Finding{Topic: "Build", Text: "fine"})
		}
		d.desk.sound.Findings = append(d.desk.sound.Findings, view.Finding{Topic: "Leak", Text: "loud", Advice: "Use a headset."})
		d.run(d.app.startDoctor())
		d.sees("ok  Earpiece", "→ Use a headset.\ni microphone")
	})
}
