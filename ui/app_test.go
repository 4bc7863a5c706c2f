package ui

import (
	"errors"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"ptt-tui/engine"
)

func TestTheTerminalIsAskedForReleasesFocusAndTheMouse(t *testing.T) {
	drive(t, func(d *driver) {
		d.openHome()
		v := root{app: d.app}.View()
		equal(t, v.AltScreen && v.ReportFocus, true)
		equal(t, v.MouseMode, tea.MouseModeCellMotion)
		equal(t, v.KeyboardEnhancements, tea.KeyboardEnhancements{ReportEventTypes: true, ReportAllKeysAsEscapeCodes: true, ReportAssociatedText: true})
	})
}

func TestATerminalThatIsTooSmallOrOfNoKnownSize(t *testing.T) {
	drive(t, func(d *driver) {
		d.openHome()
		usual := d.text()
		for _, size := range [][2]int{{39, 12}, {40, 11}} {
			d.resize(size[0], size[1])
			equal(t, d.text(), "Too small:\nneed 40x12.\nq quits")
		}
		for _, size := range [][2]int{{0, 50}, {50, 0}} {
			d.resize(size[0], size[1])
			equal(t, d.text(), usual)
		}
	})
}

func TestControlCQuitsFromAnywhere(t *testing.T) {
	drive(t, func(d *driver) {
		d.run(d.app.askName())
		d.press("c")
		equal(t, d.quit, false)
		d.send(tea.KeyPressMsg{Code: 'c', Mod: tea.ModCtrl | tea.ModCapsLock})
		equal(t, d.quit, true)
	})
}

func TestSuspendingLetsGoAndPauses(t *testing.T) {
	for _, msg := range []tea.Msg{suspendMsg{}, tea.KeyPressMsg{Code: 'z', Mod: tea.ModCtrl}} {
		drive(t, func(d *driver) {
			d.openSession()
			d.send(spaceDown)
			_, cmd := root{app: d.app}.Update(msg)
			d.asked("press, mode hold, release, pause")
			equal(t, cmd != nil, suspend(false) != nil)
		})
	}
}

func TestAModifierOnItsOwnIsNoKey(t *testing.T) {
	drive(t, func(d *driver) {
		d.openSession()
		d.press("?")
		d.send(tea.KeyPressMsg{Code: tea.KeyLeftShift}, tea.KeyPressMsg{Code: tea.KeyIsoLevel5Shift})
		d.sees("Timeline:")
	})
}

func TestWhatTheTerminalSaysOfItselfIsKept(t *testing.T) {
	drive(t, func(d *driver) {
		d.openHome()
		d.send(tea.ColorProfileMsg{Profile: colorprofile.ANSI256}, tea.FocusMsg{}, spaceUp)
		d.run(d.app.startDoctor())
		d.sees("80x24, colours: ANSI256, reports focus", "reported: true hold-to-talk")
	})
}

func TestAFailureIsAPageOrElseTheProgramsError(t *testing.T) {
	fault := errors.New("the disk is full")
	drive(t, func(d *driver) {
		d.openHome()
		d.run(d.app.fail(fault))
		d.sees("That did not work\n\nthe disk is full")
		d.press("enter")
		d.sees("Sound check")
		equal(t, d.quit, false)
		must(t, d.app.err)
	})
	drive(t, func(d *driver) {
		d.run(d.app.fail(fault))
		equal(t, d.quit && errors.Is(d.app.err, fault), true)
	})
}

func TestWhatCannotBeOpenedNeedsNoTerminal(t *testing.T) {
	for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "AppData"} {
		t.Setenv(name, t.TempDir())
	}
	desk, err := engine.OpenDesk(engine.Preferences{Backend: "none"})
	must(t, err)
	badKey, err := engine.OpenDesk(engine.Preferences{Key: "q"})
	must(t, err)
	scenario, err := engine.Load(sampleBuiltins()[0].Source)
	must(t, err)
	for want, open := range map[string]func() (string, error){
		"nowhere": func() (string, error) { return Review(t.Context(), desk, "nowhere") },
		"design":  func() (string, error) { return Study(t.Context(), desk, engine.Source{Name: "design"}, "P01", "") },
		"Nobody": func() (string, error) {
			return Run(t.Context(), desk, scenario, engine.LiveOptions{Monitor: "Nobody"}, nil)
		},
		"cannot be": func() (string, error) { return Doctor(t.Context(), badKey) },
	} {
		if text, err := open(); text != "" || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %q and %v, want an error about %q", text, err, want)
		}
	}
}
