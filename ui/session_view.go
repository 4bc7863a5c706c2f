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
		spread(strong.Render(v.You)+" on "+strong.Render(v.Call)+quiet.Render(" · "+v.Title), modeAndClock(v), width),
		spread(strings.Join(v.Settings, " · "), sound, width),
	}
	bannerRoom := height
	if v.Console != nil { // the console needs the lines more
		bannerRoom -= 10
	}
	body = append(body, banner(v.State, v.Headline, v.Detail, width, bannerRoom)...)
	body = append(body, s.notices(width, height)...)
	footer := []string{situationHelp(v), spread(strong.Render(s.button.label()), sessionHelp, width)}
	if s.actions != nil {
		footer = []string{searchHelp}
	}
	room := height - len(body) - len(footer)
	message := messageLines(v, width, min(longestMessage, room/2))
	switch {
	case s.actions != nil:
		body = append(body, s.actions.lines(width, room)...)
	case v.Choices != nil: // the captions would give the answer away
		body = append(body, choiceLines(v.Choices, "   ")...)
		body = append(body, "", quiet.Render("   Press the number of your answer."))
		if v.Message != nil {
			body = append(body, "", verdictLine(v.Message))
		}
	case s.showsHelp:
		body = append(body, fullHelp(s.button)...)
	case v.Console != nil && s.pane != crewPane:
		body = append(body, message...)
		body = append(body, console(v, s.pane, width, room-len(message))...)
	case width >= wideWidth && room >= wideRoom:
		body = append(body, s.wideDetails(width, room)...)
	default:
		body = append(body, message...)
		body = append(body, details(v, width, room-len(message))...)
	}
	return frame(width, height, body, footer...)
}

func modeAndClock(v *view.Snapshot) string {
	times := clock(v.Now) + " / " + clock(v.End)
	if v.Mode == "" {
		return times
	}
	return strong.Render(strings.ToUpper(v.Mode)) + " · " + times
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
func (s *sessionScreen) notices(width, height int) (lines []string) {
	if s.snapshot.Alarm != "" {
		lines = append(lines, alarming.Render(centre("! "+s.snapshot.Alarm+" !", width)))
	}
	prompt := s.snapshot.Prompt
	if time.Since(s.armedAt) < armedFor {
		prompt = "Press e again to raise or cancel the emergency alert"
	}
	if prompt != "" {
		for _, line := range hang("▶ ", prompt, width) {
			lines = append(lines, chosen.Render(fit(line, width)))
		}
	}
	if lines == nil {
		return []string{""}
	}
	return lines[:min(len(lines), max(4, height/3))]
}

// details shares the room between the crew, the measurements and the log. Where it is short the log comes first.
func details(v *view.Snapshot, width, room int) []string {
	const leastCrew, leastLog = 2, 4 // the log's with its rule
	figures := figureLines(v, width)
	if room < leastCrew+len(figures)+leastLog {
		figures = otherCalls(v)
	}
	rest := room - len(figures)
	lines := append(crewTable(v, width, max(leastCrew, min(rest*3/5, rest-leastLog))), figures...)
	lines = append(lines, rule(width))
	return append(lines, logLines(v.Log, width, room-len(lines))...)
}

func figureLines(v *view.Snapshot, width int) []string {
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
	return append(figures, otherCalls(v)...)
}

func otherCalls(v *view.Snapshot) []string {
	if len(v.OtherCalls) == 0 {
		return nil
	}
	return []string{quiet.Render("Other calls (Tab) ") + strings.Join(v.OtherCalls, " · ")}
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
