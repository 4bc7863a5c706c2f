package ui

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/view"
)

func TestFittingText(t *testing.T) {
	for _, c := range [][2]string{
		{fit("abc", 5), "abc  "},
		{fit("abcdef", 5), "abcd…"},
		{fit("日本語", 4), "日… "},
		{fit("abc", -1), ""},
		{centre("ab", 7), "  ab   "},
		{centre("abcdef", 4), "abc…"},
		{spread("ab", "cd", 8), "ab    cd"},
		{spread("ab", "cdefghij", 8), "ab cdef…"},
		{spread("abcdefgh", "ijklmn", 8), "ab… ijk…"},
		{strings.Join(wrap("ab", 0), "|"), "a|b"},
		{frame(3, 4, []string{"abcd"}, "e"), "ab…\n\n\ne"},
		{frame(3, 2, []string{"a", "b"}, "e"), "a\ne"},
	} {
		equal(t, c[0], c[1])
	}
}

func TestClock(t *testing.T) {
	for seconds, want := range map[float64]string{0.9: "0:00", 65: "1:05", 3599: "59:59", 3600: "1:00:00", 7384: "2:03:04"} {
		equal(t, clock(time.Duration(seconds*float64(time.Second))), want)
	}
}

func TestTheMeterRoundsAndWarnsOfClipping(t *testing.T) {
	for level, want := range map[float64]string{0.12: "[····]", 0.13: "[■···]", 0.97: "[■■■■]", 2: "[■■■■]"} {
		equal(t, unstyled(meter(level, 4)), want)
	}
	equal(t, strings.Contains(meter(0.97, 4), good.Render("■■■■")), true)
	equal(t, strings.Contains(meter(0.98, 4), bad.Render("■■■■")), true)
}

func TestEachStateHasItsColour(t *testing.T) {
	for colour, states := range map[string][]view.State{
		"28":  {view.Talk},
		"130": {view.Requesting, view.Queued, view.YourTurn, view.Calling},
		"124": {view.Denied, view.PreEmpted, view.TimedOut},
		"25":  {view.Receiving, view.Ringing},
		"240": {view.Idle, view.NoCall, view.Paused},
	} {
		for _, state := range states {
			equal(t, visibleStyles(stateStyle(state).Render("x")), "‹38;5;231;48;5;"+colour+"›x‹›")
		}
	}
}

func TestTheBannerGrowsWithTheScreen(t *testing.T) {
	const drawn = "▄▄▄ ▄▄▄\n █    █\n▄█▄   █\n"
	for _, c := range []struct {
		headline      string
		width, height int
		want          string
	}{
		{"I7", 8, 21, "   I7\n  why"},
		{"I7", 8, 22, drawn + "  why"},
		{"I7", 8, 29, drawn + "  why"},
		{"I7", 8, 30, drawn + "\n  why"},
		{"I7", 7, 22, "\n  I7\n\n  why"},
		{"I?", 8, 22, "\n   I?\n\n  why"},
	} {
		equal(t, unstyled(banner(view.Idle, c.headline, "why", c.width, c.height)...), c.want)
	}
}

func TestEveryGlyphIsFiveEvenRows(t *testing.T) {
	for letter, glyph := range glyphs {
		rows := strings.Fields(glyph)
		for _, row := range rows {
			if len(rows) != 5 || len(row) != len(rows[0]) {
				t.Errorf("%q is %q", letter, glyph)
			}
		}
	}
}

func TestTimeline(t *testing.T) {
	for want, turns := range map[string][]view.Turn{
		"······": {turn(view.Talk, 0, 4.9), turn(view.Idle, 5, 9)},
		"▆▆···▆": {turn(view.Talk, 1, 6), turn(view.Talk, 10, 99)},
		"░▒▆x!·": {turn(view.PreEmpted, 9, 9), turn(view.Denied, 8, 9), turn(view.Talk, 7, 9), turn(view.Queued, 6, 9), turn(view.Requesting, 5, 9)},
	} {
		equal(t, unstyled(timeline(turns, 10500*time.Millisecond, time.Second, 6)), want)
	}
}

func TestALargeCrewShowsYouAndTheLatestToTalk(t *testing.T) {
	talked := func(until float64) []view.Turn { return []view.Turn{turn(view.Talk, 0, 0), turn(view.Talk, 0, until)} }
	crew := []view.Member{{Name: "a"}, {Name: "b", Turns: talked(0)}, {Name: "c", Turns: talked(9)}, {Name: "d", You: true}, {Name: "e", Turns: talked(5)}}
	for room, want := range map[int]string{1: "d+4", 2: "cd+3", 3: "cde+2", 4: "bcde+1", 5: "abcde+0", 6: "abcde+0"} {
		shown, hidden := visibleCrew(crew, room)
		var names string
		for _, m := range shown {
			names += m.Name
		}
		equal(t, fmt.Sprint(names, "+", hidden), want)
	}
	v := &view.Snapshot{Crew: crew}
	equal(t, unstyled(crewTable(v, 45, 5)[0]), " +1 more Link       Pri State      -5s    now")
	equal(t, strings.Count(crewTable(v, 300, 5)[1], "·"), 199)
}

func TestTheLogShowsItsEndAndAtMostThreeLinesOfAnEntry(t *testing.T) {
	log := []view.Line{{Text: "first"}, {At: time.Second, Text: "one two three four five six seven eight", Caption: true}, {At: time.Hour, Text: "last", Warning: true}}
	const long = " 0:01 » one two\n        three four\n        five six\n"
	for room, want := range map[int]string{
		-1: "",
		1:  "1:00:00 ! last",
		2:  "        three four\n1:00:00 ! last",
		4:  long + "1:00:00 ! last",
		9:  " 0:00 · first\n" + long + "1:00:00 ! last",
	} {
		equal(t, unstyled(logLines(log, 18, room)...), want)
	}
}

func TestQuietGroupsMakeWayFirst(t *testing.T) {
	groups := []view.Group{{Name: "a"}, {Name: "b", Busy: true}, {Name: "c"}, {Name: "d", Busy: true}, {Name: "e", Urgent: true}, {Name: "f", Selected: true}}
	for room, want := range map[int]string{7: "Group a b c d e ▸f", 6: "+1 a b d e ▸f", 5: "+2 b d e ▸f", 4: "+3 b e ▸f", 2: "+5 e ▸f"} {
		var names []string
		for _, line := range groupTable(groups, 80, room) {
			names = append(names, strings.Fields(unstyled(line))[0])
		}
		equal(t, strings.Join(names, " "), want)
	}
	narrow := groupTable([]view.Group{{Name: "Search and rescue", Members: 3, Activity: "R3", Notes: "patched"}}, 40, 2)
	equal(t, unstyled(narrow[1]), " Search and …     3  R3            patched")
}

func TestLocationsFillColumns(t *testing.T) {
	all := []string{"a", "b", "c", "d", "e"}
	gap := strings.Repeat(" ", 25)
	equal(t, unstyled(locations(all[:4], 52, 9)...), " Locations: 4 known\n a"+gap+"c\n b"+gap+"d")
	equal(t, unstyled(locations(all, 52, 3)...), " Locations: 5 known; for the rest, select a group and list its members (a)\n a"+gap+"c\n b"+gap+"d")
	equal(t, unstyled(locations(all[:2], 51, 9)...), " Locations: 2 known\n a\n b")
	equal(t, unstyled(locations(nil, 52, 9)...), " Locations: 0 known")
}

func TestTheConsoleSharesItsRoom(t *testing.T) {
	v := &view.Snapshot{Console: &view.Console{Groups: make([]view.Group, 40), Attention: []string{"a", "b", "c"}}, Log: make([]view.Line, 40)}
	for room, want := range map[int]string{
		4:  "1 alerts, 1 groups, 0 of the log, (and 2 more)",
		10: "2 alerts, 3 groups, 3 of the log, (and 1 more)",
		28: "3 alerts, 17 groups, 6 of the log, ",
	} {
		text := unstyled(console(v, groupsPane, 80, room)...)
		first, _, _ := strings.Cut(text, "\n +")
		got := fmt.Sprintf("%d alerts, %d groups, %d of the log, %s",
			strings.Count(text, "! "), strings.Count(text, " 0\n"), strings.Count(text, "·"), strings.Trim(first, "!abc \n"))
		equal(t, got, want)
	}
}
