package ui

import (
	"fmt"
	"strings"
	"time"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"ptt-tui/engine/view"
)

// Text keeps the terminal's own colours, or takes ones that read on both light and dark. Colour only
// ever repeats what words and shapes say.
var (
	plain    = lipgloss.NewStyle()
	strong   = plain.Bold(true)
	quiet    = plain.Faint(true)
	chosen   = plain.Reverse(true)
	good     = plain.Foreground(lipgloss.Color("34"))
	caution  = plain.Foreground(lipgloss.Color("166"))
	bad      = plain.Foreground(lipgloss.Color("160"))
	alarming = onColour("160").Bold(true)
)

func onColour(background string) lipgloss.Style {
	return plain.Background(lipgloss.Color(background)).Foreground(lipgloss.Color("231"))
}

func stateStyle(state view.State) lipgloss.Style {
	switch state {
	case view.Talk:
		return onColour("28")
	case view.Requesting, view.Queued, view.YourTurn, view.Calling:
		return onColour("130")
	case view.Denied, view.PreEmpted, view.TimedOut:
		return onColour("124")
	case view.Receiving, view.Ringing:
		return onColour("25")
	}
	return onColour("240")
}

// fit cuts or pads text to a width.
func fit(text string, width int) string {
	text = ansi.Truncate(text, max(0, width), "…")
	return text + strings.Repeat(" ", max(0, width-ansi.StringWidth(text)))
}

func centre(text string, width int) string {
	return fit(strings.Repeat(" ", max(0, width-ansi.StringWidth(text))/2)+text, width)
}

// spread puts one text at the left and one at the right. The right has half the line, or what the left leaves.
func spread(left, right string, width int) string {
	right = ansi.Truncate(right, max(width/2, width-ansi.StringWidth(left)-1), "…")
	return fit(left, width-ansi.StringWidth(right)-1) + " " + right
}

func wrap(text string, width int) []string {
	return strings.Split(ansi.Wrap(text, max(1, width), ""), "\n")
}

// hang wraps a text beside a label, which only its first line has.
func hang(label, text string, width int) []string {
	indent := ansi.StringWidth(label)
	lines := wrap(text, width-indent)
	for i, line := range lines {
		lines[i] = label + line
		label = strings.Repeat(" ", indent)
	}
	return lines
}

// frame fits a body and a footer to the screen.
func frame(width, height int, body []string, footer ...string) string {
	lines := make([]string, max(0, height-len(footer)))
	copy(lines, body)
	lines = append(lines, footer...)
	for i, line := range lines {
		lines[i] = ansi.Truncate(line, width, "…")
	}
	return strings.Join(lines, "\n")
}

func rule(width int) string { return quiet.Render(strings.Repeat("─", width)) }

// heading is a rule with a title in it.
func heading(title string, width int) string {
	return quiet.Render("── ") + title + " " + rule(max(0, width-ansi.StringWidth(title)-4))
}

// choiceLines numbers the answers to a question from 1.
func choiceLines(choices []string, indent string) (lines []string) {
	for i, choice := range choices {
		lines = append(lines, strong.Render(fmt.Sprint(indent, i+1))+"  "+choice)
	}
	return lines
}

func clock(t time.Duration) string {
	s := int(t / time.Second)
	if s >= 3600 {
		return fmt.Sprintf("%d:%02d:%02d", s/3600, s/60%60, s%60)
	}
	return fmt.Sprintf("%d:%02d", s/60, s%60)
}

func meter(level float64, width int) string {
	lit := int(min(1, level)*float64(width) + 0.5)
	style := good
	if level > 0.97 {
		style = bad
	}
	return "[" + style.Render(strings.Repeat("■", lit)) + quiet.Render(strings.Repeat("·", width-lit)) + "]"
}
