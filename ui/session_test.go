package ui

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
	"ptt-tui/engine/view"
)

// openSession starts free practice at a terminal that promises releases.
func (d *driver) openSession() {
	d.run(d.app.begin(d.scenario(0), engine.LiveOptions{}))
	d.send(promisesReleases)
	d.asked(`start Free practice in ""`)
}

// publish changes the session's snapshot.
func (d *driver) publish(change func(*view.Snapshot)) {
	change(&d.desk.live.snapshot)
	d.desk.live.changed <- struct{}{}
	d.run(nil)
}

func (d *driver) enter(state view.State) { d.publish(func(v *view.Snapshot) { v.State = state }) }

func TestTheSessionScreen(t *testing.T) {
	drive(t, func(d *driver) {
		d.openSession()
		d.looksLike("session")
		d.isStyledLike("session")
		d.fitsEverySize()
		d.resize(120, 40)
		d.looksLike("session-large")
		d.resize(50, 16)
		d.looksLike("session-small")
	})
}

func TestASessionInWhichNothingHasHappened(t *testing.T) {
	drive(t, func(d *driver) {
		d.openSession()
		d.publish(func(v *view.Snapshot) {
			*v = view.Snapshot{You: "A", Call: "Crew", Headline: "IDLE", Sound: "no sound", Level: -1, Crew: []view.Member{{Name: "A", You: true}}}
		})
		d.looksLike("session-empty")
		d.resize(109, 24)
		d.sees("Mouth-to-ear -\n\n──")
		d.resize(110, 24)
		d.sees("Mouth-to-ear -\n──")
		d.publish(func(v *view.Snapshot) { v.Level = 0 })
		d.sees("no sound  mic [··········]")
	})
}

func TestThePartsOfTheDelayShareItsLineIfTheyFit(t *testing.T) {
	drive(t, func(d *driver) {
		d.openSession()
		d.resize(81, 24)
		d.sees("212 ms = capture")
		d.resize(80, 24)
		d.sees("212 ms\n           = capture")
	})
}

func TestADrillsAlarmPromptAndQuestion(t *testing.T) {
	drive(t, func(d *driver) {
		d.openSession()
		d.press("1")
		d.asked("")
		d.publish(func(v *view.Snapshot) {
			v.Drill = true
			v.Alarm = "ALERT: Truck 1"
			v.Prompt = "Which side?"
			v.Choices = []string{"north", "south"}
		})
		d.press("?")
		d.isStyledLike("question")
		d.fitsEverySize()
		d.press("z 2")
		d.asked(string(view.Choose(2)))

		d.publish(func(v *view.Snapshot) { v.Prompt = numberedLines(9) })
		d.sees("▶ line 0.\n  line 1.\n", "  line 6.\n   1  north")
	})
}

func TestKeysThatAreCommands(t *testing.T) {
	drive(t, func(d *driver) {
		d.openSession()
		d.press("l u + = - p c x m tab enter h z L")
		d.asked("next-link, toggle-queueing, more-delay, more-delay, less-delay, toggle-pause, contend, pre-empt, next-monitor, next-call, answer, hang-up, next-link")
	})
}

func TestHelpStaysUntilTheNextKey(t *testing.T) {
	drive(t, func(d *driver) {
		d.openSession()
		d.press("?")
		d.send(spaceDown)
		d.looksLike("help")
		d.fitsEverySize()
		d.press("?")
		d.seesNo("Timeline:")
		d.press("? z")
		d.seesNo("Timeline:")
	})
}

func TestTheButtonReachesTheEngineWithItsMode(t *testing.T) {
	drive(t, func(d *driver) {
		d.openSession()
		d.send(spaceDown, spaceDown, spaceUp, spaceDown)
		d.asked("press, mode hold, release, press")
		d.press("t")
		d.asked("release, mode toggle")
		d.sees("SPACE toggles talk")
		d.send(spaceUp, tea.MouseClickMsg{Button: tea.MouseLeft}, tea.MouseReleaseMsg{})
		d.asked("press, mode mouse, release")
	})
}

func TestAnInferredReleaseComesByItself(t *testing.T) {
	drive(t, func(d *driver) {
		d.openSession()
		d.send(tea.KeyboardEnhancementsMsg{}, spaceDown)
		d.pass(749 * time.Millisecond)
		d.asked("press, mode inferred")
		d.pass(time.Millisecond)
		d.asked("release")

		d.send(spaceDown)
		d.press("l") // which stops the repeats
		d.pass(1999 * time.Millisecond)
		d.asked("press, next-link")
		d.pass(time.Millisecond)
		d.asked("release")
	})
}

func TestACommandsKeyCanBeTheButton(t *testing.T) {
	drive(t, func(d *driver) {
		d.app.button, _ = newButton("x", auto)
		d.openSession()
		d.press("x")
		d.asked("press, mode hold")
	})
}

func TestWhichStatesLetGoOfTheButton(t *testing.T) {
	for _, c := range []struct {
		state         view.State
		held, toggled string
	}{
		{view.TimedOut, "release", "release"},
		{view.Paused, "release", "release"},
		{view.Denied, "", "release"},
		{view.PreEmpted, "", "release"},
		{view.Queued, "", ""},
	} {
		for keys, want := range map[string]string{"": c.held, "t": c.toggled} {
			drive(t, func(d *driver) {
				d.openSession()
				d.press(keys)
				d.send(spaceDown)
				d.desk.take()
				d.enter(c.state)
				d.asked(want)
			})
		}
	}
	drive(t, func(d *driver) {
		d.openSession()
		d.enter(view.TimedOut)
		d.send(spaceDown)
		d.enter(view.TimedOut)
		d.asked("press, mode hold")
	})
}

func TestTheAlertNeedsASecondPress(t *testing.T) {
	const armed = "Press e again"
	drive(t, func(d *driver) {
		d.openSession()
		d.press("e")
		d.pass(1999 * time.Millisecond)
		d.sees(armed)
		d.pass(time.Millisecond)
		d.seesNo(armed)
		d.press("e")
		d.asked("")
		d.press("e")
		d.asked("toggle-alert")
		d.seesNo(armed)
		for range 4 { // the key repeats
			d.pass(749 * time.Millisecond)
			d.press("e")
		}
		d.asked("")
		d.seesNo(armed)
		d.pass(750 * time.Millisecond)
		d.press("e e")
		d.asked("toggle-alert")
	})
}

func TestSearchingTheActions(t *testing.T) {
	drive(t, func(d *driver) {
		d.openSession()
		d.press("a end")
		d.sees("Search: ▏", "▸ Leave the call")
		d.typeText("To PRIV")
		d.press("down")
		d.looksLike("actions")
		d.fitsEverySize()
		d.press("enter")
		d.asked("call-truck")
		d.seesNo("Search:")

		d.press("/ qj enter")
		d.sees("Search: qj▏\n  nothing here")
		d.press("backspace")
		d.sees("Search: q▏\n▸ Request quiet\n\n")
		d.press("esc")
		d.seesNo("Search:")
		d.asked("")

		d.resize(80, 12)
		d.publish(func(v *view.Snapshot) { v.Prompt = "one\ntwo\nthree" })
		d.press("a end")
		d.sees("Search: ▏\n  Private call to Truck 1\n  Request quiet\n▸ Leave the call\ntype to search")
	})
}

func TestAHeldButtonIsNotTypedIntoTheSearch(t *testing.T) {
	drive(t, func(d *driver) {
		d.openSession()
		d.send(spaceDown)
		d.press("a le")
		d.send(spaceDown, spaceUp)
		d.sees("Search: le▏")
		d.send(spaceDown)
		d.sees("Search: le ▏")
		d.asked("press, mode hold, release")
	})
}

func TestQuittingLetsGoSavesAndLeavesTheSummary(t *testing.T) {
	drive(t, func(d *driver) {
		d.app.exitText = "an earlier session's"
		d.openSession()
		live := d.desk.live
		live.summary.Warnings = []string{"muted"}
		d.send(spaceDown)
		d.press("q l")
		d.app.show(nil)
		d.asked("press, mode hold, release, stop, close desk")
		equal(t, d.quit, true)
		equal(t, d.app.exitText, "Note: muted\n"+live.summary.Text()+"Saved in sessions/one\n")
		d.app.button.set(true)
		d.asked("")
	})
}

func TestASessionThatEndsAtHome(t *testing.T) {
	drive(t, func(d *driver) {
		d.openHome()
		d.press("enter")
		first := d.desk.live
		first.finish()
		d.run(nil)
		d.asked(`start Free practice in "", mode inferred, stop, close desk`)
		d.sees("Session over", "Saved in sessions/one", "v review  w write a report  q back")
		d.press("q enter")
		d.send(changedMsg{first, true})
		d.sees("Receiving from Command")

		fault := errors.New("the disk is full")
		d.desk.live.summary = nil
		d.desk.live.err = fault
		d.app.exitText = ""
		d.press("q")
		d.sees("Session over\n\n\nthe disk is full", "\nq back")
		equal(t, errors.Is(d.app.err, fault), true)
	})
}

func dispatching(v *view.Snapshot) {
	v.Drill = true
	v.Console = &view.Console{
		Attention: []string{"ALERT: E1 (Roof)", "P1 asks for a call", "P2 asks for a call", "P3 asks for a call"},
		Groups: []view.Group{
			{Name: "Fire", Members: 12, Activity: "E1, 4 s", Notes: "emergency", Urgent: true},
			{Name: "Police", Members: 5, Selected: true},
			{Name: "Search and rescue", Members: 8, Activity: "R3, 1 s", Busy: true},
		},
	}
	for i := range 7 {
		v.Console.Locations = append(v.Console.Locations, fmt.Sprintf("E%d: floor %d", i, i))
	}
}

func TestTheConsolesPanes(t *testing.T) {
	drive(t, func(d *driver) {
		d.openSession()
		d.publish(dispatching)
		d.isStyledLike("console")
		d.fitsEverySize()
		d.press("g")
		d.looksLike("console-locations")
		d.fitsEverySize()
		d.press("g")
		d.sees("Link       Pri State")
		d.press("g")
		d.sees("Units  Talking")
		d.resize(80, 31)
		d.seesNo("▄")
		d.resize(80, 32)
		d.sees("▄")
	})
}

func BenchmarkDrawingASession(b *testing.B) {
	a := &app{desk: newFakeDesk(), width: 120, height: 40}
	a.button, _ = newButton("space", auto)
	s, err := engine.Load(sampleBuiltins()[0].Source)
	must(b, err)
	a.startSession(s, engine.LiveOptions{})
	for b.Loop() {
		root{app: a}.View()
	}
}

func TestAModeChosenInASessionIsRememberedAtItsEnd(t *testing.T) {
	for keys, want := range map[string]string{
		"t":   "mode toggle, stop, close desk, remember button toggle",
		"t t": "mode toggle, mode inferred, stop, close desk",
	} {
		drive(t, func(d *driver) {
			d.app.button.mode = inferred
			d.openSession()
			d.press(keys + " q")
			d.asked(want)
		})
	}
	drive(t, func(d *driver) {
		d.openSession()
		d.desk.err = errors.New("read-only")
		d.press("t ?")
		d.sees("speak, then press it again")
		d.press("q")
		equal(t, strings.Contains(d.app.exitText, "not remembered: read-only"), true)
	})
}
