package device

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"ptt-tui/audio"
)

const ms = time.Millisecond

func withBackends(t *testing.T, only ...backend) {
	built := backends
	t.Cleanup(func() { backends = built })
	backends = nil
	for _, b := range only {
		register(b)
	}
}

func TestChoosingADevice(t *testing.T) {
	devices := []Info{
		{Name: "usb-mic", Label: "Headset", Input: true}, {Name: "usb", Input: true},
		{Name: "hdmi", Output: true}, {Name: "usb-ear", Label: "Headset", Output: true, Default: true},
	}
	for _, c := range []struct {
		among []Info
		name  string
		input bool
		want  string
	}{
		{devices, "", false, "usb-ear"}, {devices, "", true, "usb-mic"}, {devices, "usb", true, "usb"},
		{devices, "headSET", true, "usb-mic"}, {devices, "HD", false, "hdmi"},
		{devices, "us", true, `2 devices match "us"; the choices are usb-mic, usb`},
		{devices, "zebra", false, `0 devices match "zebra"; the choices are hdmi, usb-ear`},
		{devices[2:], "", true, "no microphone found"}, {devices[:2], "", false, "no sound output found"},
	} {
		chosen, err := Choose(c.among, c.name, c.input)
		if err == nil && chosen.Name != c.want || err != nil && err.Error() != c.want {
			t.Errorf("%q: %+v, %v; want %s", c.name, chosen, err, c.want)
		}
	}
}

func TestBackEndsAreTriedByRankAndEachCauseIsGiven(t *testing.T) {
	withBackends(t,
		backend{name: "empty", rank: 2, list: func() ([]Info, error) { return nil, nil }},
		backend{name: "broken", rank: 1, list: func() ([]Info, error) { return nil, errors.New("tripped") }},
		backend{name: "last", rank: 3, list: func() ([]Info, error) { return nil, nil }})
	for name, want := range map[string]string{
		"":      "broken: tripped; empty: no sound output found; last: no sound output found",
		"other": `this build has no sound back end "other"; it has broken, empty, last`,
	} {
		if _, _, err := List(name); err == nil || err.Error() != want {
			t.Errorf("%q: %v", name, err)
		}
	}
}

// cable is a back end whose earpiece reaches its microphone 7 ms later than it reports. It stops after so long.
func cable(lasts time.Duration) backend {
	return backend{name: "cable", open: func(c *Card, o Options) (func(), error) {
		c.prepareEarpiece("ear", audio.Rate, 1)
		c.ear.clock.delay.Store(int64(20 * ms))
		c.ear.clock.locate(0, audio.Rate, 0)
		if !o.NoInput {
			c.prepareMicrophone("mic", audio.Rate, 1)
			c.mic.clock.delay.Store(int64(10 * ms))
			c.mic.clock.locate(0, audio.Rate, 0)
			c.mic.capture(make([]float32, audio.Samples(7*ms)))
		}
		running, stop := context.WithTimeout(context.Background(), lasts)
		go func() {
			block := make([]float32, audio.Samples(10*ms))
			for ticks := time.Tick(10 * ms); ; {
				select {
				case <-running.Done():
					return
				case <-ticks:
				}
				c.ear.fill(block)
				if c.mic != nil {
					c.mic.capture(block)
				}
			}
		}()
		return stop, nil
	}}
}

func opened(t *testing.T, o Options) *Card {
	t.Helper()
	c, err := Open(o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return c
}

func TestCalibrationFindsWhatTheDevicesDoNotReport(t *testing.T) {
	withBackends(t, cable(time.Minute))
	synctest.Test(t, func(t *testing.T) {
		found, err := opened(t, Options{}).Calibrate(t.Context())
		if err != nil || found.Reported != 30*ms || found.Correction != 7*ms || found.Spread != 0 || found.Match < 0.99 || found.Match > 1 {
			t.Errorf("%+v, %v", found, err)
		}
	})
}

func TestCalibrationStopsForItsCause(t *testing.T) {
	withBackends(t, cable(time.Second))
	synctest.Test(t, func(t *testing.T) {
		stopped, stop := context.WithCancel(t.Context())
		stop()
		for want, calibrate := range map[string]func() (Calibration, error){
			"needs a microphone": func() (Calibration, error) { return opened(t, Options{NoInput: true}).Calibrate(t.Context()) },
			"is it unplugged?":   func() (Calibration, error) { return opened(t, Options{}).Calibrate(t.Context()) },
			"context canceled":   func() (Calibration, error) { return opened(t, Options{}).Calibrate(stopped) },
		} {
			if _, err := calibrate(); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%v; want %q", err, want)
			}
		}
	})
}

func TestASampleIsHeardAtItsOwnPositionAndLevel(t *testing.T) {
	withBackends(t, cable(time.Minute))
	synctest.Test(t, func(t *testing.T) {
		c := opened(t, Options{Volume: 6.0206, Gain: -20})
		c.Correct(7 * ms)
		c.Play(1000, plateau(1000))
		time.Sleep(time.Second)
		at, heard := c.Listen()
		loud := func(s int16) bool { return s > 819 }
		if at != 0 || slices.IndexFunc(heard, loud) != 1000 || heard[1500] != 1638 || !loud(heard[1999]) || loud(heard[2000]) || c.Status().Correction != 7*ms {
			t.Errorf("from %d: it starts at %d, with level %d", at, slices.IndexFunc(heard, loud), heard[1500])
		}
	})
}

func TestADeviceThatStopsIsReportedAfterTwoAndAHalfSeconds(t *testing.T) {
	withBackends(t, cable(1005*ms))
	synctest.Test(t, func(t *testing.T) {
		c := opened(t, Options{})
		time.Sleep(3500*ms - c.now())
		want := Status{Backend: "cable", Input: "mic", Output: "ear", OutputDelay: 20 * ms, InputDelay: 10 * ms}
		if got := c.Status(); got != want {
			t.Errorf("%+v", got)
		}
		time.Sleep(ms)
		if got := c.Status(); got.InputProblem == "" || got.OutputProblem == "" {
			t.Errorf("%+v", got)
		}
	})
}

func TestALibraryThatHangsHoldsNothingUp(t *testing.T) {
	closed := make(chan time.Duration, 2)
	slowly := func(opens, closes time.Duration, sounds bool) backend {
		return backend{name: "slow", open: func(c *Card, _ Options) (func(), error) {
			time.Sleep(opens)
			c.prepareEarpiece("ear", audio.Rate, 1)
			if sounds {
				c.ear.demand(0)
			}
			return func() {
				closed <- c.now()
				time.Sleep(closes)
			}, nil
		}}
	}
	for _, c := range []struct {
		backend
		want         string
		took, closed time.Duration
	}{
		{slowly(time.Minute, 0, true), "slow: the device does not answer", 4 * time.Second, time.Minute},
		{slowly(ms, time.Minute, false), "slow: the device is open but takes no sound", 3002 * ms, 2502 * ms},
	} {
		withBackends(t, c.backend)
		synctest.Test(t, func(t *testing.T) {
			began := time.Now()
			if _, err := Open(Options{}); err == nil || err.Error() != c.want || time.Since(began) != c.took {
				t.Errorf("after %v: %v", time.Since(began), err)
			}
			time.Sleep(time.Hour)
			if len(closed) != 1 || <-closed != c.closed {
				t.Errorf("%s: it was not closed at %v", c.want, c.closed)
			}
		})
	}
}
