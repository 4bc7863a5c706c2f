package ui

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine/view"
)

func TestHome(t *testing.T) {
	drive(t, func(d *driver) {
		d.desk.progress = map[string]view.Progress{"Roll call": {Passed: true}}
		d.desk.past = make([]view.PastSession, 2)
		d.openHome()
		d.looksLike("home")
		d.isStyledLike("home")
		d.fitsEverySize()
	})
}

func TestWhereEachOfHomesItemsLeadsAndBack(t *testing.T) {
	for keys, want := range map[string]string{
		"j":     "Drills\nProgress of Sam",
		"jj":    "Studies\nFor your own design",
		"jjj":   "Past sessions\nChoose one to review.\n\n  nothing here",
		"jjjj":  "Sound check\n Test:",
		"jjjjj": "Your name\n\nIt is kept",
	} {
		drive(t, func(d *driver) {
			d.openHome()
			d.press(keys + " enter")
			d.sees(want)
			d.fitsEverySize()
			d.press("esc")
			title, _, _ := strings.Cut(want, "\n")
			d.sees("▸ " + title)
			equal(t, d.quit, false)
		})
	}
	for _, keys := range []string{"q", "esc", "end enter"} {
		drive(t, func(d *driver) {
			d.openHome()
			d.press(keys)
			equal(t, d.quit, true)
		})
	}
}

func TestDrillsOpenOnTheFirstThatIsNotPassed(t *testing.T) {
	passed := view.Progress{Attempts: 2, Best: 90, Passed: true}
	for want, progress := range map[string]map[string]view.Progress{
		"▸   Radio check  40, not passed (1×)\n  ✓ Roll call    90, passed (2×)": {"Radio check": {Attempts: 1, Best: 40}, "Roll call": passed},
		"▸   Roll call    About roll-call":                                       {"Radio check": passed, "Broken": passed},
		"▸ ✓ Radio check":                                                        {"Radio check": passed, "Roll call": passed, "Broken": passed},
	} {
		drive(t, func(d *driver) {
			d.desk.progress = progress
			d.run(d.app.listDrills())
			d.sees(want)
		})
	}
}

func TestABuiltinThatCannotStartSaysWhy(t *testing.T) {
	drive(t, func(d *driver) {
		d.openHome()
		d.press("j enter end enter")
		d.sees("That did not work", "colour")
		d.desk.err = errors.New("no folder")
		d.press("q home enter")
		d.sees("That did not work", "no folder")
	})
}

func TestAMenuKeepsItsCursorInTheMiddle(t *testing.T) {
	drive(t, func(d *driver) {
		for i := range 30 {
			d.desk.past = append(d.desk.past, view.PastSession{Title: fmt.Sprintf("<%d>", i), Started: time.Date(2026, 3, 4, 5, 6, 0, 0, time.UTC)})
		}
		d.run(d.app.listSessions())
		d.resize(80, 12)
		d.send(tea.FocusMsg{})
		for _, step := range []struct {
			keys                string
			first, cursor, last int
		}{
			{"up", 0, 0, 6}, {"j down j", 0, 3, 6}, {"j", 1, 4, 7}, {"pgdown", 11, 14, 17}, {"k up", 9, 12, 15}, {"pgup", 0, 2, 6}, {"pgup", 0, 0, 6},
			{"end down", 23, 29, 29}, {"kk pgdown", 23, 29, 29}, {"home", 0, 0, 6}, {"g G / l right ?", 0, 0, 6},
		} {
			d.press(step.keys)
			d.sees(fmt.Sprintf("▸ 2026-03-04 05:06  <%d>", step.cursor), fmt.Sprintf("<%d>", step.first), fmt.Sprintf("<%d>", step.last))
			d.seesNo(fmt.Sprintf("<%d>", step.first-1))
			d.seesNo(fmt.Sprintf("<%d>", step.last+1))
		}
	})
}

func TestALongLabelIsCutAndAnEmptyMenuTakesAnyKey(t *testing.T) {
	drive(t, func(d *driver) {
		d.run(d.app.listSessions())
		d.press("down pgdown end pgup enter")
		d.sees("nothing here")
		d.desk.past = []view.PastSession{{Title: "A title that goes on and on"}}
		d.run(d.app.listSessions())
		d.resize(40, 12)
		d.sees("▸ 0001-01-01 00:00  A title that goes…\n")
	})
}

func TestLockKeysAndTheKeypadMakeNoDifference(t *testing.T) {
	drive(t, func(d *driver) {
		d.openHome()
		d.send(tea.KeyPressMsg{Code: 'j', Text: "J", Mod: tea.ModCapsLock}, tea.KeyPressMsg{Code: 'J'}, tea.KeyPressMsg{Code: tea.KeyKpEnter, Mod: tea.ModNumLock})
		d.sees("For your own design")
	})
}

func TestTypingAName(t *testing.T) {
	drive(t, func(d *driver) {
		d.openHome()
		d.press("end up enter backspace")
		d.typeText(" ")
		d.press("enter")
		d.asked("")
		d.typeText("Zoë qé")
		d.press("left home backspace")
		d.send(tea.FocusMsg{})
		d.looksLike("name")
		d.send(tea.KeyPressMsg{Code: tea.KeyBackspace, Mod: tea.ModShift}, tea.KeyPressMsg{Code: tea.KeyEnter, Mod: tea.ModShift})
		d.asked("remember name Zoë")
		d.sees("Zoë: it goes on your results")

		d.desk.err = errors.New("read-only")
		d.press("end up enter Al enter")
		d.sees("That did not work", "read-only")
	})
}

func TestAStudyAsksForTheParticipant(t *testing.T) {
	drive(t, func(d *driver) {
		d.openHome()
		d.press("jj enter enter")
		d.sees("Delay rating\n\nThe participant's ID")
		d.press("esc")
		d.sees("▸ Delay rating  About delay-rating")
		d.press("enter P07 enter")
		d.sees("P07 cannot take delay-rating without sound")
		d.asked("close desk")
	})
}

func TestTheDrillsCursorStaysUntilItsDrillIsPassed(t *testing.T) {
	drive(t, func(d *driver) {
		d.openHome()
		d.press("j enter j q enter")
		d.sees("▸   Roll call")
		d.desk.progress = map[string]view.Progress{"Roll call": {Passed: true}}
		d.press("q enter")
		d.sees("▸   Broken")
		d.press("q end up enter Al enter home j enter")
		d.sees("▸   Radio check")
	})
}

func TestPastedTextIsTakenAsOneLine(t *testing.T) {
	drive(t, func(d *driver) {
		d.run(d.app.askName())
		d.send(tea.PasteMsg{Content: "Zoë\nO'Neil\a\n"})
		d.press("enter")
		d.asked("remember name Zoë O'Neil")
		d.run(d.app.askName())
		d.send(tea.PasteMsg{Content: strings.Repeat("x", 100) + " the end"})
		d.sees("> …xxx", "x the end▏")
	})
}
