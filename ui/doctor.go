package ui

import (
	"context"
	"strings"
	"time"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
)

// doctorScreen tests the key and the sound devices, and lets them be chosen.
type doctorScreen struct {
	*app
	check            engine.SoundCheck // nil while calibrating
	abortCalibration func()

	pressedAt   time.Time
	lastHold    time.Duration
	message     string
	choosingKey bool
}

type (
	meterTickMsg  struct{ screen *doctorScreen }
	calibratedMsg struct{ text string }
)

const (
	meterRefresh = 60 * time.Millisecond
	volumeStep   = 3.0 // decibels
)

// The keys of the sound check.
var (
	microphoneKey = bind("i", "microphone", "i")
	earpieceKey   = bind("o", "earpiece", "o")
	moreGainKey   = bind("[/]", "gain", "]")
	lessGainKey   = unlisted("[")
	calibrateKey  = bind("c", "calibrate", "c")
	chooseKey     = bind("k", "choose the key", "k")
	keepVoiceKey  = bind("v", "keep my voice", "v")
)

func (a *app) startDoctor() tea.Cmd {
	d := &doctorScreen{app: a}
	a.show(d)
	d.check = a.desk.CheckSound()
	a.button.onChange = d.record
	return d.tick()
}

func (d *doctorScreen) record(down bool) {
	if d.check != nil {
		d.check.Record(down)
	}
	if down {
		d.pressedAt = time.Now()
	} else {
		d.lastHold = time.Since(d.pressedAt)
	}
}

func (d *doctorScreen) tick() tea.Cmd {
	return tea.Tick(meterRefresh, func(time.Time) tea.Msg { return meterTickMsg{d} })
}

func (d *doctorScreen) close() {
	d.button.disconnect()
	if d.check != nil {
		d.check.Stop()
	} else {
		d.abortCalibration()
	}
	d.desk.Close()
}

func (d *doctorScreen) update(msg tea.Msg) tea.Cmd {
	if press, ok := msg.(tea.KeyPressMsg); ok && d.choosingKey {
		d.takeAsButton(normalised(press))
		return nil
	}
	cmd, taken := d.button.handle(msg, time.Now())
	if taken {
		return cmd
	}
	switch msg := msg.(type) {
	case meterTickMsg:
		if msg.screen == d {
			return d.tick()
		}
	case calibratedMsg:
		if d.check == nil {
			d.message = msg.text
			d.check = d.desk.CheckSound()
		}
	case tea.KeyPressMsg:
		press := normalised(msg)
		if key.Matches(press, backKey) {
			return d.leave()
		}
		if d.check != nil {
			return tea.Batch(cmd, d.handleKey(press))
		}
	}
	return cmd
}

func (d *doctorScreen) handleKey(press tea.KeyPressMsg) tea.Cmd {
	now := d.desk.Preferences()
	switch {
	case key.Matches(press, microphoneKey):
		d.whileStopped(d.useNextMicrophone)
	case key.Matches(press, earpieceKey):
		d.whileStopped(d.useNextEarpiece)
	case key.Matches(press, plusKey):
		d.remember(engine.Preferences{Volume: new(*now.Volume + volumeStep)})
	case key.Matches(press, minusKey):
		d.remember(engine.Preferences{Volume: new(*now.Volume - volumeStep)})
	case key.Matches(press, moreGainKey):
		d.remember(engine.Preferences{Gain: new(*now.Gain + volumeStep)})
	case key.Matches(press, lessGainKey):
		d.remember(engine.Preferences{Gain: new(*now.Gain - volumeStep)})
	case key.Matches(press, modeKey):
		d.button.nextMode()
		d.remember(engine.Preferences{Button: string(d.button.mode)})
	case key.Matches(press, keepVoiceKey):
		d.remember(engine.Preferences{RecordVoice: new(!*now.RecordVoice)})
	case key.Matches(press, chooseKey):
		d.choosingKey = true
		d.message = "Press the key that you want for push-to-talk, or Esc."
	case key.Matches(press, calibrateKey):
		return d.calibrate()
	}
	return nil
}

func (d *doctorScreen) useNextMicrophone() error {
	name, err := d.desk.NextDevice(true)
	if err != nil {
		return err
	}
	return d.desk.Remember(engine.Preferences{Input: name})
}

func (d *doctorScreen) useNextEarpiece() error {
	name, err := d.desk.NextDevice(false)
	if err != nil {
		return err
	}
	return d.desk.Remember(engine.Preferences{Output: name})
}

func (d *doctorScreen) takeAsButton(press tea.KeyPressMsg) {
	d.choosingKey = false
	if key.Matches(press, escapeKey) {
		d.message = ""
		return
	}
	if err := d.button.useKey(press.String()); err != nil {
		d.message = "That key cannot be used; try a function key, Tab, Insert or a letter."
		return
	}
	d.remember(engine.Preferences{Key: d.button.name})
}

func (d *doctorScreen) remember(p engine.Preferences) {
	d.whileStopped(func() error { return d.desk.Remember(p) })
}

// whileStopped stops the sound, changes some preferences and starts it again.
func (d *doctorScreen) whileStopped(change func() error) {
	d.check.Stop()
	d.message = "Remembered."
	if err := change(); err != nil {
		d.message = err.Error()
	}
	d.check = d.desk.CheckSound()
}

func (d *doctorScreen) calibrate() tea.Cmd {
	d.check.Stop()
	d.check = nil
	d.message = "Calibrating for 10 seconds: hold the earpiece against the microphone."

	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan struct{})
	var text string
	go func() {
		defer close(done)
		defer cancel()
		if result, err := d.desk.Calibrate(ctx); err != nil {
			text = "Not calibrated: " + err.Error()
		} else {
			text = strings.TrimSpace(result.Text())
		}
	}()
	d.abortCalibration = func() {
		cancel()
		<-done
	}
	return func() tea.Msg {
		<-done
		return calibratedMsg{text}
	}
}
