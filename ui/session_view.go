package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/charmbracelet/x/ansi"

	"ptt-tui/engine/view"
)

func (s *sessionScreen) view(width, height int) string {
	v := s.now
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
	body = append(append(body, banner(v.State, v.Headline, v.Detail, width, bannerRoom)...), s.notices(width)...)
	footer := []string{
		keys("l", "link", "u", "queueing", "+/-", "delay", "c", "contend", "x", "pre-empt", "m", "monitor", "p", "pause"),
		spread(strong.Render(s.button.label()), keys("t", "mode", "a", "actions", "?", "help", "q", "quit"), width),
	}
	if v.Drill {
		footer[0] = keys("e e", "emergency", "Enter", "answer", "h", "hang up", "Tab", "next call", "m", "monitor", "p", "pause")
	}
	if v.Console != nil {
		footer[0] = keys("Tab", "next group", "g", "groups, locations, crew", "Enter", "answer", "h", "hang up", "p", "pause")
	}
	room := height - len(body) - len(footer)
	switch {
	case s.menu != nil:
		body, footer = append(body, s.menu.lines(width, room+1)...), []string{keys("type", "to search", "↑↓", "move", "Enter", "do it", "Esc", "back")}
	case v.Choices != nil: // the captions would give the answer away
		for i, choice := range v.Choices {
			body = append(body, keys(fmt.Sprint("   ", i+1), " "+choice))
		}
		body = append(body, "", quiet.Render("   Press the number of your answer."))
	case s.help:
		body = append(body, s.helpLines()...)
	case v.Console != nil && s.pane != crewPane:
		body = append(body, console(v, s.pane, width, room)...)
	default:
		body = append(body, details(v, width, room)...)
	}
	return frame(width, height, body, footer...)
}

// notices always takes a line, so that the screen does not jump.
func (s *sessionScreen) notices(width int) (lines []string) {
	if s.now.Alarm != "" {
		lines = append(lines, alarming.Render(centre("! "+s.now.Alarm+" !", width)))
	}
	prompt := s.now.Prompt
	if time.Since(s.armed) < armedFor {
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

func (s *sessionScreen) helpLines() []string {
	return []string{
		"Hold the key or the left mouse button, wait for three beeps, then speak.",
		keys("t", "hold or toggle. Without key release (tmux, xterm) letting go is late"),
		keys("l", "next link: on-network, relay, ProSe   ", "u", "queueing on or off"),
		keys("+ -", "extra mouth-to-ear delay            ", "p", "pause"),
		keys("c", "someone presses now                   ", "x", "someone pre-empts now"),
		keys("m", "hear yourself: live, after, off       ", "Tab", "select your next call"),
		keys("e e", "raise or cancel an emergency alert  ", "Enter", "answer", "h", "hang up"),
		keys("a", "everything else: private, broadcast and emergency calls, dual floor…"),
		"",
		"Timeline: ▆ talks  ░ requests  ▒ queued  x denied  ! cut off",
		"Tones: three beeps, talk; low tone, refused or cut off; two pips, queued",
	}
}

// details shares the room between the crew, the measurements and the log.
func details(v *view.Snapshot, width, room int) []string {
	figures := []string{
		fit(quiet.Render("Queue ")+numbered(v.Queue), width/2-2) + quiet.Render(" Access time ") + cmp.Or(v.Access, "-"),
		quiet.Render("Mouth-to-ear ") + cmp.Or(v.Latency, "-"),
	}
	if parts := quiet.Render(" = " + v.LatencyParts); v.LatencyParts != "" && ansi.StringWidth(figures[1]+parts) <= width {
		figures[1] += parts
	} else if width < 110 {
		figures = append(figures, quiet.Render(strings.TrimSuffix("           = "+v.LatencyParts, "= ")))
	}
	if len(v.OtherCalls) > 0 {
		figures = append(figures, quiet.Render("Other calls (Tab) ")+strings.Join(v.OtherCalls, " · "))
	}
	lines := append(crewTable(v, width, max(2, (room-len(figures))*3/5)), figures...)
	lines = append(lines, quiet.Render(strings.Repeat("─", width)))
	return append(lines, logLines(v.Log, width, room-len(lines))...)
}

func numbered(names []string) string {
	var parts []string
	for i, name := range names {
		parts = append(parts, fmt.Sprintf("%d. %s", i+1, name))
	}
	return cmp.Or(strings.Join(parts, "  "), "empty")
}

// cellTime is how long one column of the timeline is.
const cellTime = 500 * time.Millisecond

func crewTable(v *view.Snapshot, width, room int) []string {
	crew, hidden := visibleCrew(v.Crew, room-1)
	nameWidth := 8
	for _, m := range v.Crew {
		nameWidth = max(nameWidth, min(ansi.StringWidth(m.Name)+1, width/5))
	}
	row := func(name, link, priority, state string) string {
		return fit(name, nameWidth) + " " + fit(link, 11) + fmt.Sprintf("%3s ", priority) + fit(state, 11)
	}
	cells := max(0, min(width-ansi.StringWidth(row("", "", "", "")), 200))
	title := " Crew"
	if hidden > 0 {
		title = fmt.Sprintf(" +%d more", hidden)
	}
	axis := spread(fmt.Sprintf("-%.0fs", (time.Duration(cells)*cellTime).Seconds()), "now", cells)
	lines := []string{quiet.Render(row(title, "Link", "Pri", "State") + axis)}
	for _, m := range crew {
		style, mark := plain.Bold(m.Active), " "
		if m.You {
			mark = "▸"
		}
		lines = append(lines, style.Render(row(mark+m.Name, m.Link, fmt.Sprint(m.Priority), m.State))+timeline(m.Turns, v.Now, cellTime, cells))
	}
	return lines
}

// visibleCrew keeps the operator and those most lately active, in their usual order.
func visibleCrew(crew []view.Member, room int) (shown []view.Member, hidden int) {
	if len(crew) <= room {
		return crew, 0
	}
	latest := func(m view.Member) time.Duration {
		if m.You {
			return 1 << 62
		} else if len(m.Turns) == 0 {
			return -1
		}
		return m.Turns[len(m.Turns)-1].To
	}
	ranked := slices.Clone(crew)
	slices.SortStableFunc(ranked, func(a, b view.Member) int { return cmp.Compare(latest(b), latest(a)) })
	for _, m := range crew {
		if slices.ContainsFunc(ranked[:room], func(kept view.Member) bool { return kept.Name == m.Name }) {
			shown = append(shown, m)
		}
	}
	return shown, len(crew) - room
}

// marks are the timeline's symbols. Where turns share a cell, the later in this list shows.
var marks = []struct {
	state  view.State
	symbol string
	paint  func(...string) string
}{
	{view.Idle, "·", quiet.Render}, {view.Requesting, "░", careful.Render}, {view.Queued, "▒", careful.Render},
	{view.Talk, "▆", good.Render}, {view.Denied, "x", bad.Render}, {view.PreEmpted, "!", bad.Render},
}

// timeline draws the cells that end with the one holding end.
func timeline(turns []view.Turn, end, cell time.Duration, cells int) string {
	ranks, first := make([]int, cells), int(end/cell)-cells+1
	for _, t := range turns {
		rank := 0
		for i, m := range marks {
			if m.state == t.State {
				rank = i
			}
		}
		for i := max(0, int(t.From/cell)-first); i <= min(cells-1, int(min(t.To, end)/cell)-first); i++ {
			ranks[i] = max(ranks[i], rank)
		}
	}
	var line strings.Builder
	for i := 0; i < cells; {
		n := 1
		for i+n < cells && ranks[i+n] == ranks[i] {
			n++
		}
		line.WriteString(marks[ranks[i]].paint(strings.Repeat(marks[ranks[i]].symbol, n)))
		i += n
	}
	return line.String()
}

func logLines(log []view.Line, width, room int) (lines []string) {
	for i := len(log) - 1; i >= 0 && len(lines) < room; i-- {
		entry, style, mark := log[i], quiet, "· "
		if entry.Caption {
			style, mark = plain, "» "
		} else if entry.Warning {
			style, mark = careful.Bold(true), "! "
		}
		stamp := fmt.Sprintf("%5s ", clock(entry.At))
		wrapped := wrap(mark+entry.Text, width-len(stamp)-2)
		wrapped = wrapped[:min(len(wrapped), 3, room)]
		for j, text := range wrapped {
			if wrapped[j] = strings.Repeat(" ", len(stamp)+2) + style.Render(text); j == 0 {
				wrapped[j] = quiet.Render(stamp) + style.Render(text)
			}
		}
		lines = append(wrapped, lines...)
	}
	return lines[max(0, len(lines)-max(0, room)):]
}
