package live

import (
	"errors"
	"sync/atomic"
	"time"

	"ptt-tui/audio/device"
	"ptt-tui/engine/internal/files/prefs"
)

// NoBackend is the setting that turns sound off.
const NoBackend = "none"

// Sound is a sound card that opens in the background, so that the screen never waits for it.
// One session at a time may use it.
type Sound struct {
	ready      chan struct{}
	card       *device.Card
	err        error
	calibrated bool
	playErr    atomic.Pointer[error]
}

// OpenSound starts to open the devices that the settings name.
func OpenSound(settings prefs.Settings) *Sound {
	s := &Sound{ready: make(chan struct{})}
	go func() {
		defer close(s.ready)
		if settings.Backend == NoBackend {
			s.err = errors.New("turned off in the settings or by --backend none")
			return
		}
		s.card, s.err = device.Open(device.Options{
			Backend: settings.Backend, Input: settings.Input, Output: settings.Output, NoInput: settings.Input == NoBackend,
			Volume: settings.Volume, Gain: settings.Gain,
		})
		if s.err == nil {
			var found prefs.Calibration
			found, s.calibrated = settings.Calibrations[CalibrationKey(s.card.Status())]
			s.card.Correct(time.Duration(found.Correction * float64(time.Millisecond)))
		}
	}()
	return s
}

// CalibrationKey names a pair of devices in the settings.
func CalibrationKey(s device.Status) string { return s.Backend + " | " + s.Input + " | " + s.Output }

// Ready is closed once Wait would not wait.
func (s *Sound) Ready() <-chan struct{} { return s.ready }

// Wait gives the card once it is open, or why it cannot be.
func (s *Sound) Wait() (*device.Card, error) {
	<-s.ready
	return s.card, s.err
}

// Calibrated reports whether the open card has a stored calibration.
func (s *Sound) Calibrated() bool { return s.opened() && s.calibrated }

func (s *Sound) opened() bool {
	select {
	case <-s.ready:
		return true
	default:
		return false
	}
}

// Close stops the sound. A card that is still opening is closed when it has.
func (s *Sound) Close() {
	closeCard := func() {
		if card, err := s.Wait(); err == nil {
			card.Close()
		}
	}
	if s.opened() {
		closeCard()
	} else {
		go closeCard()
	}
}
