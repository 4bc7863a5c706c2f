package ui

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"ptt-tui/engine/view"
)

func (d *doctorScreen) view(width, height int) string {
	sound := view.SoundCheck{Level: -1}
	if d.check != nil {
		sound = d.check.Snapshot()
	}
	p := d.desk.Preferences()
	levels := fmt.Sprintf("volume %+.0f dB, gain %+.0f dB", *p.Volume, *p.Gain)
	if sound.Level >= 0 {
		levels = "Level " + meter(sound.Level, 30) + "  " + levels
	}
	findings := append([]view.Finding{d.terminalFinding(), d.releaseFinding()}, sound.Findings...)
	body := []string{strong.Render("Sound check"), chosen.Render(fit(" "+d.testStatus(sound.Playing), width)), levels}
	body = append(body, wrap(d.message, width)...)
	body = append(body, findingLines(findings, width, height-len(body)-2)...)

	keepsVoice := "no"
	if *p.RecordVoice {
		keepsVoice = "yes"
	}
	return frame(width, height, body,
		helpLine(microphoneKey, earpieceKey, meaning(plusKey, "volume"), moreGainKey, calibrateKey),
		helpLine(chooseKey, meaning(modeKey, "hold or toggle"), meaning(keepVoiceKey, "keep my voice: "+keepsVoice), backKey))
}

// findingLines leaves out what is well, from the last, until what is not fits.
func findingLines(findings []view.Finding, width, room int) []string {
	for i := len(findings) - 1; i >= 0 && strings.Count(Findings(findings, width), "\n") > room; i-- {
		if findings[i].Advice == "" {
			findings = slices.Delete(findings, i, i+1)
		}
	}
	return strings.Split(Findings(findings, width), "\n")
}

// testStatus says how far the test of key, microphone and earpiece has come.
func (d *doctorScreen) testStatus(playing bool) string {
	switch {
	case d.button.down:
		return fmt.Sprintf("Key down for %.1f s: recording", time.Since(d.pressedAt).Seconds())
	case playing:
		return fmt.Sprintf("Held for %.2f s: playing it back", d.lastHold.Seconds())
	case d.lastHold > 0:
		return fmt.Sprintf("Held for %.2f s (%s). Try again if you like", d.lastHold.Seconds(), d.button.modeUsed())
	}
	return "Test: " + d.button.label() + ", speak, let go and hear it"
}

func (d *doctorScreen) terminalFinding() view.Finding {
	finding := view.Finding{Topic: "Terminal", Text: fmt.Sprintf("%dx%d, colours: %s", d.width, d.height, d.terminal.colours)}
	if d.terminal.reportsFocus {
		finding.Text += ", reports focus"
	}
	if d.width < usualWidth || d.height < usualHeight {
		finding.Advice = fmt.Sprintf("Make the window at least %dx%d.", usualWidth, usualHeight)
	}
	return finding
}

func (d *doctorScreen) releaseFinding() view.Finding {
	const (
		topic  = "Key release"
		remedy = "Use the mouse or the toggle (t), or kitty, Ghostty, foot, iTerm2 or Alacritty."
	)
	switch {
	case d.button.releaseSeen:
		return view.Finding{Topic: topic, Text: "reported: true hold-to-talk"}
	case d.button.releaseMissed:
		return view.Finding{Topic: topic, Text: "promised but not sent, so it is inferred", Advice: remedy}
	case d.button.releasePromised:
		return view.Finding{Topic: topic, Text: "promised; hold the key to prove it"}
	case os.Getenv("TMUX") != "":
		return view.Finding{Topic: topic, Text: "not passed on by tmux, so it is inferred, 200-800 ms late", Advice: remedy}
	}
	return view.Finding{Topic: topic, Text: "not reported, so it is inferred, 200-800 ms late", Advice: remedy}
}

// Findings lays out what a check found, with its advice.
func Findings(findings []view.Finding, width int) string {
	const indent = 18
	var b strings.Builder
	for _, f := range findings {
		mark := "ok"
		lines := wrap(f.Text, width-indent)
		if f.Advice != "" {
			mark = "!!"
			lines = append(lines, wrap("→ "+f.Advice, width-indent)...)
		}
		fmt.Fprintf(&b, "%s  %-*s%s\n", mark, indent-4, f.Topic, strings.Join(lines, "\n"+strings.Repeat(" ", indent)))
	}
	return b.String()
}
