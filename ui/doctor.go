package ui

import (
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
	"ptt-tui/engine/view"
)

// doctorScreen tests the key and the sound devices, and lets them be chosen.
type doctorScreen struct {
	*app
	check engine.SoundCheck // nil while calibrating

	pressedAt   time.Time
	lastHold    time.Duration
	message     string
	choosingKey bool
	abort       func()
}

type (
	doctorTick    struct{ screen *doctorScreen }
	calibratedMsg struct{ text string }
)

const (
	meterRefresh = 60 * time.Millisecond
	volumeStep   = 3.0 // decibels
)

func (a *app) startDoctor() tea.Cmd {
	d := &doctorScreen{app: a}
	a.show(d)
	d.check = a.desk.CheckSound()
	a.button.onChange = func(down bool) {
		if d.check != nil {
			d.check.Record(down)
		}
		if down {
			d.pressedAt = time.Now()
		} else {
			d.lastHold = time.Since(d.pressedAt)
		}
	}
	return d.tick()
}

func (d *doctorScreen) tick() tea.Cmd {
	return tea.Tick(meterRefresh, func(time.Time) tea.Msg { return doctorTick{d} })
}

func (d *doctorScreen) close() {
	d.button.onChange = func(bool) {}
	if d.check != nil {
		d.check.Stop()
	} else {
		d.abort()
	}
	d.desk.Close()
}

func (d *doctorScreen) update(msg tea.Msg) tea.Cmd {
	if key, ok := msg.(tea.KeyPressMsg); ok && d.choosingKey {
		d.chooseKey(keyName(key))
		return nil
	}
	cmd, taken := d.button.handle(msg, time.Now())
	switch msg := msg.(type) {
	case doctorTick:
		if msg.screen == d {
			return d.tick()
		}
	case calibratedMsg:
		if d.check == nil {
			d.message, d.check = msg.text, d.desk.CheckSound()
		}
	case tea.KeyPressMsg:
		if name := keyName(msg); !taken && (name == "q" || name == "esc") {
			return d.leave()
		} else if !taken && d.check != nil {
			return tea.Batch(cmd, d.key(name))
		}
	}
	return cmd
}

func (d *doctorScreen) key(name string) tea.Cmd {
	step := map[string]float64{"+": volumeStep, "=": volumeStep, "-": -volumeStep, "]": volumeStep, "[": -volumeStep}[name]
	switch now := d.desk.Preferences(); name {
	case "i", "o":
		d.change(func(p *engine.Preferences) (err error) {
			*map[string]*string{"i": &p.Input, "o": &p.Output}[name], err = d.desk.NextDevice(name == "i")
			return err
		})
	case "+", "=", "-":
		d.remember(engine.Preferences{Volume: new(*now.Volume + step)})
	case "[", "]":
		d.remember(engine.Preferences{Gain: new(*now.Gain + step)})
	case "t":
		d.button.nextMode()
		d.remember(engine.Preferences{Button: d.button.mode})
	case "v":
		d.remember(engine.Preferences{RecordVoice: new(!*now.RecordVoice)})
	case "k":
		d.choosingKey, d.message = true, "Press the key that you want for push-to-talk, or Esc."
	case "c":
		return d.calibrate()
	}
	return nil
}

func (d *doctorScreen) chooseKey(name string) {
	d.choosingKey, d.message = false, ""
	if b, err := newButton(name, d.button.mode); err == nil {
		d.button.code, d.button.name = b.code, b.name
		d.remember(engine.Preferences{Key: name})
	} else if name != "esc" {
		d.message = "That key cannot be used; try a function key, Tab, Insert or a letter."
	}
}

func (d *doctorScreen) remember(p engine.Preferences) {
	d.change(func(to *engine.Preferences) error {
		*to = p
		return nil
	})
}

// change stops the sound, remembers some preferences and starts it again.
func (d *doctorScreen) change(choose func(*engine.Preferences) error) {
	d.check.Stop()
	var p engine.Preferences
	err := choose(&p)
	if err == nil {
		err = d.desk.Remember(p)
	}
	if d.message, d.check = "Remembered.", d.desk.CheckSound(); err != nil {
		d.message = err.Error()
	}
}

func (d *doctorScreen) calibrate() tea.Cmd {
	d.check.Stop()
	ctx, cancel := context.WithCancel(context.Background())
	done, text := make(chan struct{}), ""
	go func() {
		defer close(done)
		if result, err := d.desk.Calibrate(ctx); err != nil {
			text = "Not calibrated: " + err.Error()
		} else {
			text = strings.TrimSpace(result.Text())
		}
	}()
	d.check, d.message = nil, "Calibrating for 10 seconds: hold the earpiece against the microphone."
	d.abort = func() {
		cancel()
		<-done
	}
	return func() tea.Msg {
		<-done
		cancel()
		return calibratedMsg{text}
	}
}

// terminalFindings says what this terminal has shown that it can do.
func (d *doctorScreen) terminalFindings() []view.Finding {
	b, release := d.button, view.Finding{Topic: "Key release"}
	const remedy = "Use the mouse or the toggle (t), or kitty, Ghostty, foot, iTerm2 or Alacritty."
	switch {
	case b.proven:
		release.Text = "reported: true hold-to-talk"
	case b.broken:
		release.Text, release.Advice = "promised but not sent, so it is inferred", remedy
	case b.claimed:
		release.Text = "promised; hold the key to prove it"
	case os.Getenv("TMUX") != "":
		release.Text, release.Advice = "not passed on by tmux, so it is inferred, 200-800 ms late", remedy
	default:
		release.Text, release.Advice = "not reported, so it is inferred, 200-800 ms late", remedy
	}
	size := view.Finding{Topic: "Terminal", Text: fmt.Sprintf("%dx%d, colours: %s", d.width, d.height, d.terminal.colours)}
	if d.terminal.reportsFocus {
		size.Text += ", reports focus"
	}
	if d.width < 80 || d.height < 24 {
		size.Advice = "Make the window at least 80x24."
	}
	return []view.Finding{size, release}
}

func (d *doctorScreen) view(width, height int) string {
	sound := view.SoundCheck{Level: -1}
	if d.check != nil {
		sound = d.check.Snapshot()
	}
	test := "Test: " + d.button.label() + ", speak, let go and hear it"
	switch {
	case d.button.down:
		test = fmt.Sprintf("Key down for %.1f s: recording", time.Since(d.pressedAt).Seconds())
	case sound.Playing:
		test = fmt.Sprintf("Held for %.2f s: playing it back", d.lastHold.Seconds())
	case d.lastHold > 0:
		test = fmt.Sprintf("Held for %.2f s (%s). Try again if you like", d.lastHold.Seconds(), d.button.recorded())
	}
	p := d.desk.Preferences()
	levels := fmt.Sprintf("volume %+.0f dB, gain %+.0f dB", *p.Volume, *p.Gain)
	if sound.Level >= 0 {
		levels = "Level " + meter(sound.Level, 30) + "  " + levels
	}
	body := []string{strong.Render("Sound check"), chosen.Render(fit(" "+test, width)), levels}
	body = append(body, wrap(d.message, width)...)
	body = append(body, strings.Split(Findings(append(d.terminalFindings(), sound.Findings...), width), "\n")...)
	return frame(width, height, body,
		keys("i", "microphone", "o", "earpiece", "+/-", "volume", "[/]", "gain", "c", "calibrate"),
		keys("k", "choose the key", "t", "hold or toggle",
			"v", "keep my voice: "+map[bool]string{true: "yes", false: "no"}[*p.RecordVoice], "q", "back"))
}

// Findings lays out what a check found, with its advice.
func Findings(findings []view.Finding, width int) string {
	const indent = 18
	var b strings.Builder
	for _, f := range findings {
		mark, lines := "ok", wrap(f.Text, width-indent)
		if f.Advice != "" {
			mark, lines = "!!", append(lines, wrap("→ "+f.Advice, width-indent)...)
		}
		fmt.Fprintf(&b, "%s  %-*s%s\n", mark, indent-4, f.Topic, strings.Join(lines, "\n"+strings.Repeat(" ", indent)))
	}
	return b.String()
}
