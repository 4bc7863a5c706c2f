package ui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"ptt-tui/engine/view"
)

// longestMessage is how many lines the person's message may take from the rest of a narrow screen.
const longestMessage = 6

// verdictLine says in a sign and a word what was made of a message.
func verdictLine(m *view.Message) string {
	const title = "Your message"
	switch {
	case m.Pending:
		return title + ": listening to it…"
	case m.Verdict == "right":
		return title + ": " + good.Bold(true).Render("✓ RIGHT")
	case m.Verdict == "wrong":
		return title + ": " + bad.Bold(true).Render("✗ WRONG")
	case m.Verdict == "unsure":
		return title + ": " + caution.Bold(true).Render("? UNSURE")
	}
	return title
}

// messageLines shows the person's last message, or why there will be none, in at most so many lines.
func messageLines(v *view.Snapshot, width, room int) []string {
	m := v.Message
	if m == nil || v.Words != "" && m.Heard == "" && m.Verdict == "" {
		if v.Words == "" {
			return nil
		}
		return shorten(hang(caution.Render("Words not judged: "), v.Words, width), width, max(1, room/2))
	}
	lines := []string{heading(verdictLine(m), width)}
	if m.Pending {
		return lines
	}
	// What was at fault matters most, then the first advice. The words heard give way to those.
	faults := slices.Concat(labelled("Missing", strings.Join(m.Missing, ", "), width), labelled("Wrong", strings.Join(m.Wrong, ", "), width))
	heard := "no words"
	if m.Heard != "" {
		heard = "“" + m.Heard + "”"
	}
	heardRoom := room - len(lines) - len(faults) - min(1, len(m.Coaching))
	if heardRoom > 0 || len(faults) < room-len(lines) {
		lines = append(lines, shorten(labelled("Heard", heard, width), width, max(1, heardRoom))...)
	}
	lines = append(lines, faults...)
	for i, advice := range m.Coaching {
		if tip := labelled("Tip", advice, width); len(lines)+len(tip) <= room || i == 0 && len(lines) < room {
			lines = append(lines, tip...)
		}
	}
	return shorten(lines, width, max(1, room))
}

func labelled(label, text string, width int) []string {
	if text == "" {
		return nil
	}
	return hang(strong.Render(fit(label, len("Missing  "))), text, width)
}

// shorten keeps the first lines, and marks that there were more.
func shorten(lines []string, width, room int) []string {
	if len(lines) <= room {
		return lines
	}
	lines[room-1] = ansi.Truncate(lines[room-1], width-1, "") + "…"
	return lines[:room]
}
