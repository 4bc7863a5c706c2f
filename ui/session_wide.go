package ui

import (
	"cmp"
	"slices"
	"time"

	"ptt-tui/engine/view"
)

// From this size, below the banner, the conversation stands beside the person's message and the radio's events.
const wideWidth, wideRoom = 100, 18

// ownWords keeps what the person was heard to say, for their side of the conversation.
type ownWords struct {
	lines   []view.Line
	talking bool
	began   time.Duration // their latest transmission
	last    string
}

func (o *ownWords) follow(v *view.Snapshot) {
	const most = 100
	heard := ""
	if v.Message != nil && !v.Message.Pending {
		heard = v.Message.Heard
	}
	if heard != "" && heard != o.last {
		o.lines = append(o.lines[max(0, len(o.lines)-most):], view.Line{At: o.began, Text: "You: " + heard, Caption: true})
	}
	if v.State == view.Talk && !o.talking {
		o.began = v.Now
	}
	o.last, o.talking = heard, v.State == view.Talk
}

func (s *sessionScreen) wideDetails(width, room int) []string {
	v := s.snapshot
	lines := append(crewTable(v, width, room/3), figureLines(v, width)...)
	room -= len(lines)
	const gap = " │ "
	leftWidth := width * 11 / 20
	rightWidth := width - leftWidth - 3

	left := append([]string{heading("Conversation", leftWidth)}, s.conversation(leftWidth, room-1)...)
	right := messageLines(v, rightWidth, room*2/3)
	if right != nil {
		right = append(right, "")
	}
	right = append(right, heading("Radio", rightWidth))
	events := slices.DeleteFunc(slices.Clone(v.Log), func(line view.Line) bool { return line.Caption })
	right = append(right, logLines(events, rightWidth, room-len(right))...)

	left, right = append(left, make([]string, room)...), append(right, make([]string, room)...)
	for i := range room {
		lines = append(lines, fit(left[i], leftWidth)+quiet.Render(gap)+right[i])
	}
	return lines
}

// conversation is what everyone has said. Until that fills the room the briefing stands above it, except in a test.
func (s *sessionScreen) conversation(width, room int) []string {
	spoken := slices.DeleteFunc(slices.Concat(s.snapshot.Log, s.said.lines), func(line view.Line) bool { return !line.Caption })
	slices.SortStableFunc(spoken, func(a, b view.Line) int { return cmp.Compare(a.At, b.At) })
	lines := logLines(spoken, width, room)
	if s.snapshot.Mode == "test" {
		return lines
	}
	opening := wrap(cmp.Or(s.scenario.Briefing(), s.button.howToTalk()), width)
	if len(opening)+1+len(lines) > room {
		return lines
	}
	for i, line := range opening {
		opening[i] = quiet.Render(line)
	}
	return slices.Concat(opening, []string{""}, lines)
}
