// Package sound opens the sound card that a person's settings name.
package sound

import (
	"errors"
	"sync/atomic"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/device"
	"ptt-tui/engine/internal/files/prefs"
)

// NoBackend is the setting that turns sound off.
const NoBackend = "none"

// Device is an open sound card, as a session uses it. Positions are in samples on the card's own clock.
type Device interface {
	// Due is the position up to which sound must have been handed over by now.
	Due() int
	Play(at int, samples []int16)
	// Listen gives what the microphone has delivered since the last call.
	Listen() (at int, samples []int16)
	Tone(audio.Tone)
	// Rest says that nothing more will be played for now.
	Rest()
	Status() device.Status
}

// Card is a sound card that opens in the background, so that the screen never waits for it.
// One session at a time may use it.
type Card struct {
	ready      chan struct{}
	device     *device.Card
	err        error
	calibrated bool
	playErr    atomic.Pointer[error]
}

// Open starts to open the devices that the settings name.
func Open(settings prefs.Settings) *Card {
	c := &Card{ready: make(chan struct{})}
	go func() {
		defer close(c.ready)
		if settings.Backend == NoBackend {
			c.err = errors.New("turned off in the settings or by --backend none")
			return
		}
		c.device, c.err = device.Open(device.Options{
			Backend: settings.Backend, Input: settings.Input, Output: settings.Output, NoInput: settings.Input == NoBackend,
			Volume: settings.Volume, Gain: settings.Gain,
		})
		if c.err == nil {
			var found prefs.Calibration
			found, c.calibrated = settings.Calibrations[CalibrationKey(c.device.Status())]
			c.device.Correct(time.Duration(found.Correction * float64(time.Millisecond)))
		}
	}()
	return c
}

// CalibrationKey names a pair of devices in the settings.
func CalibrationKey(s device.Status) string { return s.Backend + " | " + s.Input + " | " + s.Output }

// Ready is closed once Wait would not wait.
func (c *Card) Ready() <-chan struct{} { return c.ready }

// Wait gives the card once it is open, or why it cannot be.
func (c *Card) Wait() (*device.Card, error) {
	<-c.ready
	return c.device, c.err
}

// Device is Wait, for a session.
func (c *Card) Device() (Device, error) { return c.Wait() }

// Calibrated reports whether the open card has a stored calibration.
func (c *Card) Calibrated() bool { return c.opened() && c.calibrated }

func (c *Card) opened() bool {
	select {
	case <-c.ready:
		return true
	default:
		return false
	}
}

// Close stops the sound. A card that is still opening is closed when it has.
func (c *Card) Close() {
	closeCard := func() {
		if card, err := c.Wait(); err == nil {
			card.Close()
		}
	}
	if c.opened() {
		closeCard()
	} else {
		go closeCard()
	}
}
