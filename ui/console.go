package ui

import (
	"fmt"
	"slices"

	"github.com/charmbracelet/x/ansi"

	"ptt-tui/engine/view"
)

// pane is what the dispatcher's console shows.
type pane int

const (
	groupsPane pane = iota
	locationsPane
	crewPane
	paneCount
)

// console shows every group or every location, what needs attention, and the log.
func console(v *view.Snapshot, shown pane, width, room int) (lines []string) {
	c := v.Console
	for _, text := range c.Attention[:min(len(c.Attention), max(1, room/5))] {
		lines = append(lines, caution.Bold(true).Render("! "+text))
	}
	if more := len(c.Attention) - len(lines); more > 0 {
		lines[len(lines)-1] += fmt.Sprintf(" (and %d more)", more)
	}
	tableRoom := max(2, room-len(lines)-max(4, room/4))
	if shown == locationsPane {
		lines = append(lines, locations(c.Locations, width, tableRoom)...)
	} else {
		lines = append(lines, groupTable(c.Groups, width, tableRoom)...)
	}
	lines = append(lines, rule(width))
	return append(lines, logLines(v.Log, width, room-len(lines))...)
}

// visibleGroups drops the quiet groups and then the busy ones, from the last, until the rest fit.
// Those that are selected or urgent stay.
func visibleGroups(groups []view.Group, room int) []view.Group {
	groups = slices.Clone(groups)
	for _, busy := range []bool{false, true} {
		for i := len(groups) - 1; i >= 0 && len(groups) > room; i-- {
			if g := groups[i]; g.Busy == busy && !g.Selected && !g.Urgent {
				groups = slices.Delete(groups, i, i+1)
			}
		}
	}
	return groups
}

func groupTable(groups []view.Group, width, room int) []string {
	title := " Group"
	if hidden := len(groups) - (room - 1); hidden > 0 {
		title = fmt.Sprintf(" +%d more", hidden)
		groups = visibleGroups(groups, room-1)
	}
	nameWidth := 10
	for _, g := range groups {
		nameWidth = max(nameWidth, min(ansi.StringWidth(g.Name)+1, width/3))
	}
	row := func(name, members, activity, notes string) string {
		return fit(name, nameWidth) + fmt.Sprintf(" %5s  ", members) + fit(activity, (width-nameWidth)/2) + " " + notes
	}
	lines := []string{quiet.Render(row(title, "Units", "Talking", ""))}
	for _, g := range groups {
		style := plain.Bold(g.Busy)
		mark := " "
		if g.Selected {
			mark = "▸"
		}
		if g.Urgent {
			style = bad.Bold(true)
		}
		lines = append(lines, style.Render(row(mark+g.Name, fmt.Sprint(g.Members), g.Activity, g.Notes)))
	}
	return lines
}

func locations(all []string, width, room int) []string {
	columns := max(1, width/26)
	lines := make([]string, min(room-1, (len(all)+columns-1)/columns))
	for i, text := range all[:min(len(all), columns*len(lines))] {
		lines[i%len(lines)] += fit(" "+text, width/columns)
	}
	title := fmt.Sprintf(" Locations: %d known", len(all))
	if len(all) > columns*len(lines) {
		title += "; for the rest, select a group and list its members (a)"
	}
	return append([]string{quiet.Render(title)}, lines...)
}
