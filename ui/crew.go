package ui

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/charmbracelet/x/ansi"

	"ptt-tui/engine/view"
)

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
		style := plain.Bold(m.Active)
		mark := " "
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
			return math.MaxInt64
		}
		if len(m.Turns) == 0 {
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
	{view.Idle, "·", quiet.Render}, {view.Requesting, "░", caution.Render}, {view.Queued, "▒", caution.Render},
	{view.Talk, "▆", good.Render}, {view.Denied, "x", bad.Render}, {view.PreEmpted, "!", bad.Render},
}

// timeline draws the cells that end with the one holding end.
func timeline(turns []view.Turn, end, cell time.Duration, cells int) string {
	ranks := make([]int, cells)
	first := int(end/cell) - cells + 1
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
