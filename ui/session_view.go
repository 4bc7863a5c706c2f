package ui

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/charmbracelet/x/ansi"

	"ptt-tui/engine/view"
)

func (s *sessionScreen) view(width, height int) string {
	v := s.snapshot
	sound := v.Sound
	if v.Level >= 0 {
		sound += "  mic " + meter(v.Level, 10)
	}
	body := []string{
		spread(strong.Render(v.You)+" on "+strong.Render(v.Call)+quiet.Render(" · "+v.Title), clock(v.Now)+" / "+clock(v.End), width),
		spread(strings.Join(v.Settings, " · "), sound, width),
	}
	bannerRoom := height
	if v.Console != nil { // the console needs the lines more
		bannerRoom -= 10
	}
	body = append(body, banner(v.State, v.Headline, v.Detail, width, bannerRoom)...)
	body = append(body, s.notices(width)...)
	footer := []string{situationHelp(v), spread(strong.Render(s.button.label()), sessionHelp, width)}
	if s.actions != nil {
		footer = []string{searchHelp}
	}
	room := height - len(body) - len(footer)
	switch {
	case s.actions != nil:
		body = append(body, s.actions.lines(width, room)...)
	case v.Choices != nil: // the captions would give the answer away
		body = append(body, choiceLines(v.Choices, "   ")...)
		body = append(body, "", quiet.Render("   Press the number of your answer."))
	case s.showsHelp:
		body = append(body, fullHelp()...)
	case v.Console != nil && s.pane != crewPane:
		body = append(body, console(v, s.pane, width, room)...)
	default:
		body = append(body, details(v, width, room)...)
	}
	return frame(width, height, body, footer...)
}

// situationHelp lists the keys that matter most in this kind of session.
func situationHelp(v *view.Snapshot) string {
	switch {
	case v.Console != nil:
		return consoleHelp
	case v.Drill:
		return drillHelp
	}
	return practiceHelp
}

// notices always takes a line, so that the screen does not jump.
func (s *sessionScreen) notices(width int) (lines []string) {
	if s.snapshot.Alarm != "" {
		lines = append(lines, alarming.Render(centre("! "+s.snapshot.Alarm+" !", width)))
	}
	prompt := s.snapshot.Prompt
	if time.Since(s.armedAt) < armedFor {
		prompt = "Press e again to raise or cancel the emergency alert"
	}
	if prompt != "" {
		for _, line := range wrap("▶ "+prompt, width) {
			lines = append(lines, chosen.Render(fit(line, width)))
		}
	}
	if lines == nil {
		return []string{""}
	}
	return lines[:min(len(lines), 4)]
}

// details shares the room between the crew, the measurements and the log.
func details(v *view.Snapshot, width, room int) []string {
	figures := []string{
		fit(quiet.Render("Queue ")+numbered(v.Queue), width/2-2) + quiet.Render(" Access time ") + cmp.Or(v.Access, "-"),
		quiet.Render("Mouth-to-ear ") + cmp.Or(v.Latency, "-"),
	}
	parts := quiet.Render(" = " + v.LatencyParts)
	if v.LatencyParts != "" && ansi.StringWidth(figures[1]+parts) <= width {
		figures[1] += parts
	} else if width < 110 {
		figures = append(figures, quiet.Render(strings.TrimSuffix("           = "+v.LatencyParts, "= ")))
	}
	if len(v.OtherCalls) > 0 {
		figures = append(figures, quiet.Render("Other calls (Tab) ")+strings.Join(v.OtherCalls, " · "))
	}
	lines := append(crewTable(v, width, max(2, (room-len(figures))*3/5)), figures...)
	lines = append(lines, rule(width))
	return append(lines, logLines(v.Log, width, room-len(lines))...)
}

func numbered(names []string) string {
	var parts []string
	for i, name := range names {
		parts = append(parts, fmt.Sprintf("%d. %s", i+1, name))
	}
	return cmp.Or(strings.Join(parts, "  "), "empty")
}

// logLines gives the end of the log.
func logLines(log []view.Line, width, room int) (lines []string) {
	for i := len(log) - 1; i >= 0 && len(lines) < room; i-- {
		entry := entryLines(log[i], width)
		lines = append(entry[:min(len(entry), 3, room)], lines...)
	}
	return lines[max(0, len(lines)-max(0, room)):]
}

func entryLines(entry view.Line, width int) []string {
	style, mark := quiet, "· "
	if entry.Caption {
		style, mark = plain, "» "
	} else if entry.Warning {
		style, mark = caution.Bold(true), "! "
	}
	stamp := fmt.Sprintf("%5s ", clock(entry.At))
	indent := len(stamp) + 2
	lines := wrap(mark+entry.Text, width-indent)
	margin := quiet.Render(stamp)
	for i, text := range lines {
		lines[i] = margin + style.Render(text)
		margin = strings.Repeat(" ", indent)
	}
	return lines
}
