package sound_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/device"
	"ptt-tui/engine/internal/files/prefs"
	"ptt-tui/engine/internal/run/sound"
	"ptt-tui/engine/internal/testbed"
)

func TestACardThatCannotOpenSaysWhy(t *testing.T) {
	testbed.Isolate(t)
	for backend, why := range map[string]string{sound.NoBackend: "turned off in the settings or by --backend none", "gramophone": `no sound back end "gramophone"`} {
		card := sound.Open(prefs.Settings{Backend: backend})
		<-card.Ready()
		stop := card.Play(make(audio.Clip, audio.Rate))
		_, err := card.Device()
		stop()
		if err == nil || !strings.Contains(err.Error(), why) || card.Calibrated() {
			t.Errorf("%s gave %v", backend, err)
		}
		testbed.Equal(t, "why it is silent", card.Silent(), err)
		card.Close()
	}
}

func TestACardThatIsStillOpeningHoldsNobodyUp(t *testing.T) {
	card := new(sound.Card) // which is never ready
	card.Play(make(audio.Clip, audio.Rate))()
	testbed.Equal(t, "why it is silent", card.Silent(), nil)
	testbed.Equal(t, "whether it is calibrated", card.Calibrated(), false)
	card.Close()
}

func open(t *testing.T, settings prefs.Settings) (*sound.Card, *device.Card) {
	t.Helper()
	settings.Backend, settings.Output = "pulse", "voice"
	card := sound.Open(settings)
	t.Cleanup(card.Close)
	opened, err := card.Wait()
	testbed.Check(t, err)
	return card, opened
}

func TestOnAVirtualCard(t *testing.T) {
	testbed.VirtualCard(t)
	calibrations := map[string]prefs.Calibration{"pulse | microphone | voice": {Correction: 12.5}}
	listener, listening := open(t, prefs.Settings{Calibrations: calibrations})
	player, playing := open(t, prefs.Settings{Calibrations: calibrations, Input: sound.NoBackend})

	t.Run("a calibration belongs to its pair of devices", func(t *testing.T) {
		testbed.Equal(t, "which are calibrated", []bool{listener.Calibrated(), player.Calibrated()}, []bool{true, false})
		testbed.Equal(t, "the corrections", []time.Duration{listening.Status().Correction, playing.Status().Correction}, []time.Duration{12500 * time.Microsecond, 0})
		testbed.Equal(t, "the player's microphone", playing.Status().Input+playing.Status().InputProblem, "")
	})

	t.Run("a clip plays on until it is stopped", func(t *testing.T) {
		// The first 300 ms are silent, so what is heard comes from later blocks.
		clip := make(audio.Clip, 60*audio.Rate)
		for i := 3 * audio.Rate / 10; i < len(clip); i++ {
			clip[i] = int16(8000 * math.Sin(2*math.Pi*500*float64(i)/audio.Rate))
		}
		hears := func(least, most float64) func() bool {
			return func() bool {
				_, samples := listening.Listen()
				level := audio.Clip(samples).Level()
				return len(samples) > 0 && level >= least && level <= most
			}
		}
		stop := player.Play(clip)
		testbed.Await(t, "the tone", hears(5000, 6300))
		stop()
		testbed.Await(t, "silence", hears(0, 0))
		testbed.Equal(t, "why it is silent", player.Silent(), nil)
	})
}
