// Package doctor finds out what the sound devices can do, and says what to change.
package doctor

import (
	"context"
	"fmt"
	"strings"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/device"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/prefs"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/run/fault"
	"ptt-tui/engine/internal/run/sound"
	"ptt-tui/engine/internal/speech/kit"
	"ptt-tui/engine/view"
)

// Build names this build's sound back ends and codecs.
func Build() string {
	var codecs []string
	for _, c := range audio.Codecs() {
		if c.New != nil {
			codecs = append(codecs, c.Name)
		}
	}
	return fmt.Sprintf("sound: %s; codecs: %s", strings.Join(device.Backends(), ", "), strings.Join(codecs, ", "))
}

// machine reports on what does not depend on a device.
func machine() []view.Finding {
	build, speech := view.Finding{Topic: "Build", Text: Build()}, view.Finding{Topic: "Synthesiser", Text: voice.Synthesiser()}
	if audio.Codecs()[0].New == nil {
		build.Advice = "For AMR-WB and PortAudio, make the full build with scripts/run."
	}
	if speech.Text == "" {
		speech.Text, speech.Advice = "none", "Your own scripts' lines will be captions only. Install flite or espeak-ng."
	}
	return []view.Finding{recogniser(), speech, build}
}

func recogniser() view.Finding {
	if _, err := kit.Find(); err != nil {
		return view.Finding{Topic: "Recogniser", Text: "none, so your words are not judged", Advice: form.Plain(sentence(err.Error()))}
	}
	return view.Finding{Topic: "Recogniser", Text: "installed, so your words are judged"}
}

func sentence(clause string) string { return strings.ToUpper(clause[:1]) + clause[1:] }

func noSound(cause error) view.Finding {
	return view.Finding{Topic: "Earpiece", Text: form.Plain("no sound: " + cause.Error()),
		Advice: "Plug in a headset, or choose a device (ptt-tui devices). Sessions run with captions."}
}

func devices(s device.Status, calibrated, dead bool) []view.Finding {
	ear := view.Finding{Topic: "Earpiece", Text: form.Plain(fmt.Sprintf("%s (%s), %s", s.Output, s.Backend, stats.Count(s.Glitches, "glitch", "glitches")))}
	if s.OutputProblem != "" {
		ear.Text, ear.Advice = s.OutputProblem, "Plug it in again, and start again."
	}
	mic := view.Finding{Topic: "Microphone", Text: form.Plain(s.Input)}
	switch {
	case s.InputProblem != "" || s.Input == "":
		mic.Text, mic.Advice = form.Plain("none: "+s.InputProblem), "A synthetic voice will speak for you. Plug one in, or use the full build."
		return []view.Finding{ear, mic}
	case dead:
		mic.Advice = "It gives only silence. Unmute it, or allow this terminal to use it."
	}
	delay := view.Finding{Topic: "Round trip", Text: fmt.Sprintf("%.0f ms, calibrated", stats.Millis(s.InputDelay+s.OutputDelay+s.Correction))}
	if !calibrated {
		delay.Text = strings.Replace(delay.Text, "calibrated", "as reported; uncalibrated", 1)
		delay.Advice = "For studies, calibrate: the reported delay can be 15 ms out."
	}
	return []view.Finding{ear, mic, delay}
}

// Listing is the devices of a back end.
type Listing struct {
	Backend string        `json:"backend"`
	Devices []device.Info `json:"devices"`
	Input   string        `json:"chosen_input,omitempty"`
	Output  string        `json:"chosen_output,omitempty"`
}

// List lists the devices, and checks that those which the settings name are among them.
func List(settings prefs.Settings) (*Listing, error) {
	if settings.Backend == sound.NoBackend {
		return &Listing{Backend: sound.NoBackend}, nil
	}
	backend, found, err := device.List(settings.Backend)
	if err != nil {
		return nil, err
	}
	l := &Listing{Backend: backend, Devices: found}
	in, _ := device.Choose(found, settings.Input, true) // a choice that has gone marks nothing
	out, _ := device.Choose(found, settings.Output, false)
	l.Input, l.Output = in.Name, out.Name
	return l, nil
}

// Text lists the devices, marking the chosen ones.
func (l *Listing) Text() string {
	var b strings.Builder
	for _, input := range []bool{true, false} {
		heading, chosen := "Earpieces", l.Output
		if input {
			heading, chosen = "Microphones", l.Input
		}
		fmt.Fprintf(&b, "%s (%s)\n", heading, l.Backend)
		for _, d := range l.Devices {
			if d.Input == input {
				mark := " "
				if d.Name == chosen {
					mark = "*"
				}
				fmt.Fprintln(&b, strings.TrimRight(form.Plain(fmt.Sprintf("  %s %s  %s", mark, d.Name, d.Label)), " "))
			}
		}
	}
	return b.String() + "\n* is in use. To choose and remember: ptt-tui devices --input NAME --output NAME\n"
}

// Calibration is what calibrate found.
type Calibration struct {
	Devices   string  `json:"devices"`
	RoundTrip float64 `json:"round_trip_ms"`
	Reported  float64 `json:"reported_ms"`
	Spread    float64 `json:"spread_ms"`
	Match     float64 `json:"match"`
}

// Text words the result.
func (c *Calibration) Text() string {
	return form.Plain(fmt.Sprintf("Round trip %.1f ms (reported: %.1f ms), steady to %.1f ms. Remembered for %s.", c.RoundTrip, c.Reported, c.Spread, c.Devices)) + "\n"
}

// Calibrate measures the devices that the settings name, and remembers the result in them and on disk.
func Calibrate(ctx context.Context, settings *prefs.Settings) (_ *Calibration, err error) {
	defer fault.Catch(func(cause error) { err = cause })
	raw := *settings
	raw.Calibrations = nil
	opening := sound.Open(raw)
	defer opening.Close()
	card, err := opening.Wait()
	if err != nil {
		return nil, fmt.Errorf("no sound: %w", err)
	}
	found, err := card.Calibrate(ctx)
	if err != nil {
		return nil, err
	}
	c := &Calibration{
		Devices: sound.CalibrationKey(card.Status()), RoundTrip: stats.Millis(found.Reported + found.Correction),
		Reported: stats.Millis(found.Reported), Spread: stats.Millis(found.Spread), Match: found.Match,
	}
	remember := func(s *prefs.Settings) {
		if s.Calibrations == nil {
			s.Calibrations = map[string]prefs.Calibration{}
		}
		s.Calibrations[c.Devices] = prefs.Calibration{RoundTrip: c.RoundTrip, Correction: stats.Millis(found.Correction), Measured: time.Now().Truncate(time.Second)}
	}
	remember(settings)
	return c, prefs.Update(remember)
}
