package ui

import (
	"fmt"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
)

func numberedLines(count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "line %d.\n", i)
	}
	return text.String()
}

func TestAPageScrollsWithinItsText(t *testing.T) {
	drive(t, func(d *driver) {
		d.app.show(&page{title: "Title", text: numberedLines(50)})
		d.sees("line 20.\nq back  ↑↓ more")
		for _, step := range []struct {
			keys string
			top  int
		}{
			{"up", 0}, {"j down", 2}, {"pgdown", 12}, {"k up x", 10}, {"j pgup", 1}, {"end", 29}, {"down", 29}, {"up", 28}, {"home", 0},
		} {
			d.press(step.keys)
			d.sees(fmt.Sprintf("Title\n\nline %d.\n", step.top))
		}
		d.fitsEverySize()

		d.app.show(&page{text: numberedLines(22)})
		d.sees("more")
		d.app.show(&page{text: numberedLines(21)})
		d.seesNo("more")
	})
}

func TestThreeKeysLeaveAPage(t *testing.T) {
	for _, key := range []string{"enter", "q", "esc"} {
		drive(t, func(d *driver) {
			d.app.show(&page{done: d.app.leave})
			d.send(tea.KeyReleaseMsg{Code: tea.KeyEnter})
			equal(t, d.quit, false)
			d.press(key)
			equal(t, d.quit, true)
		})
	}
}
