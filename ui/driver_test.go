package ui

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"ptt-tui/engine"
)

var update = flag.Bool("update", false, "rewrite the screens in testdata")

// driver plays Bubble Tea's part: it gives the model messages and runs its commands, on pretend time.
type driver struct {
	t     *testing.T
	app   *app
	desk  *fakeDesk
	inbox chan tea.Msg
	quit  bool
}

// drive runs a test at a terminal of 80x24 that has said nothing of key releases.
func drive(t *testing.T, test func(*driver)) {
	synctest.Test(t, func(t *testing.T) {
		b, err := newButton("space", auto)
		must(t, err)
		d := &driver{t: t, desk: newFakeDesk(), inbox: make(chan tea.Msg, 1000)}
		d.app = &app{desk: d.desk, button: b, width: 80, height: 24, builtins: sampleBuiltins()}
		d.app.own.find = func() (string, []engine.OwnDrill, error) { return "testdata", nil, nil }
		defer time.Sleep(time.Minute) // for the commands that still wait
		defer d.app.show(nil)
		test(d)
	})
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T comparable](t testing.TB, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got:\n%v\nwant:\n%v", got, want)
	}
}

func sampleBuiltins() []Builtin {
	builtin := func(name, kind, title, more string) Builtin {
		text := "name: " + title + "\nduration: 2s\noperator: A\ngroups: [{name: Crew, members: [A, B]}]\n" + more
		return Builtin{Name: name, Kind: kind, Title: title, Summary: "About " + name, Source: engine.Source{Name: name, Data: []byte(text)}}
	}
	return []Builtin{
		builtin("free-practice", "scenario", "Free practice", ""),
		builtin("three-teams", "scenario", "Three teams", ""),
		builtin("radio-check", "drill", "Radio check", "briefing: Answer Command."),
		builtin("roll-call", "drill", "Roll call", "briefing: Wait your turn."),
		builtin("broken", "drill", "Broken", "colour: red"),
		builtin("delay-rating", "study", "Delay rating", ""),
	}
}

func (d *driver) scenario(builtin int) *engine.Scenario {
	s, err := engine.Load(d.app.builtins[builtin].Source)
	must(d.t, err)
	return s
}

func (d *driver) openHome() {
	d.app.hasHome = true
	d.run(d.app.goHome())
}

// run starts a command, and takes every message that comes with no time passing.
func (d *driver) run(cmd tea.Cmd) {
	if cmd != nil {
		go func() { d.inbox <- cmd() }()
	}
	synctest.Wait()
	for len(d.inbox) > 0 {
		d.send(<-d.inbox)
	}
}

func (d *driver) send(messages ...tea.Msg) {
	for _, msg := range messages {
		switch msg := msg.(type) {
		case tea.QuitMsg:
			d.quit = true
		case tea.BatchMsg:
			for _, cmd := range msg {
				d.run(cmd)
			}
		default:
			if d.app.screen != nil {
				_, cmd := root{app: d.app}.Update(msg)
				d.run(cmd)
			}
		}
	}
}

func (d *driver) pass(duration time.Duration) {
	over := time.After(duration)
	for {
		select {
		case msg := <-d.inbox:
			d.send(msg)
		case <-over:
			d.run(nil)
			return
		}
	}
}

var (
	spaceDown        = tea.KeyPressMsg{Code: tea.KeySpace, Text: " "}
	spaceUp          = tea.KeyReleaseMsg{Code: tea.KeySpace}
	promisesReleases = tea.KeyboardEnhancementsMsg{Flags: ansi.KittyReportEventTypes}
)

var specialKeys = map[string]rune{
	"enter": tea.KeyEnter, "esc": tea.KeyEscape, "tab": tea.KeyTab, "backspace": tea.KeyBackspace, "f5": tea.KeyF5,
	"up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft, "right": tea.KeyRight,
	"pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown, "home": tea.KeyHome, "end": tea.KeyEnd,
}

// press presses keys. Each word is a key's name, or else letters to type.
func (d *driver) press(words string) {
	for word := range strings.FieldsSeq(words) {
		if code, ok := specialKeys[word]; ok {
			d.send(tea.KeyPressMsg{Code: code})
		} else {
			d.typeText(word)
		}
	}
}

func (d *driver) typeText(text string) {
	for _, letter := range text {
		d.send(tea.KeyPressMsg{Code: letter, Text: string(letter)})
	}
}

func (d *driver) resize(width, height int) { d.send(tea.WindowSizeMsg{Width: width, Height: height}) }

func (d *driver) styled() string { return root{app: d.app}.View().Content }

var trailingSpaces = regexp.MustCompile(`(?m) +$`)

func unstyled(lines ...string) string {
	return trailingSpaces.ReplaceAllString(ansi.Strip(strings.Join(lines, "\n")), "")
}

func (d *driver) text() string { return unstyled(d.styled()) }

func (d *driver) sees(texts ...string) {
	d.t.Helper()
	for _, text := range texts {
		if !strings.Contains(d.text(), text) {
			d.t.Errorf("no %q in:\n%s", text, d.text())
		}
	}
}

func (d *driver) seesNo(text string) {
	d.t.Helper()
	if strings.Contains(d.text(), text) {
		d.t.Errorf("%q is in:\n%s", text, d.text())
	}
}

// asked checks what the engine has been asked since the last check.
func (d *driver) asked(want string) {
	d.t.Helper()
	equal(d.t, d.desk.take(), want)
}

// looksLike compares the screen's text with a file in testdata.
func (d *driver) looksLike(name string) {
	d.t.Helper()
	golden(d.t, name, d.text())
}

var styleCode = regexp.MustCompile("\x1b\\[([0-9;]*)m")

// visibleStyles writes each style code as, for bold, ‹1›.
func visibleStyles(text string) string { return styleCode.ReplaceAllString(text, "‹$1›") }

func (d *driver) isStyledLike(name string) {
	d.t.Helper()
	golden(d.t, name+"-styled", visibleStyles(d.styled()))
}

func golden(t *testing.T, name, screen string) {
	t.Helper()
	path := filepath.Join("testdata", name+".txt")
	if *update {
		must(t, os.WriteFile(path, []byte(screen+"\n"), 0o644))
	}
	want, err := os.ReadFile(path)
	must(t, err)
	equal(t, screen+"\n", strings.ReplaceAll(string(want), "\r\n", "\n"))
}

// fitsEverySize checks that the screen fills, and never overflows, terminals from the smallest up.
func (d *driver) fitsEverySize() {
	d.t.Helper()
	defer d.resize(d.app.width, d.app.height)
	for i := range 30 {
		width := leastWidth + i*i/4
		height := leastHeight + i*7%30
		d.resize(width, height)
		lines := strings.Split(d.styled(), "\n")
		if len(lines) != height {
			d.t.Fatalf("%d lines at %dx%d:\n%s", len(lines), width, height, d.text())
		}
		for _, line := range lines {
			if ansi.StringWidth(line) > width {
				d.t.Fatalf("%q overflows at %dx%d", line, width, height)
			}
		}
	}
}
