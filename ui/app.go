// Package ui is the terminal's screens. They draw the engine's snapshots and pass it commands.
package ui

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
)

// Builtin is a scenario, drill or study that ships with the program.
type Builtin struct {
	Name, Kind, Title, Summary string
	Source                     engine.Source
}

// screen is one page of the program.
type screen interface {
	update(msg tea.Msg) tea.Cmd
	view(width, height int) string
}

// closer is a screen that holds something which must be put away, however the program ends.
type closer interface{ close() }

// app is the root model: the terminal's state, and the screen on show.
type app struct {
	desk       desk
	builtins   []Builtin
	screen     screen
	button     *button
	terminal   terminal
	hasHome    bool
	own        ownDrills
	instructor string         // the name last given for a ruling or a sign-off
	places     map[string]int // of each menu's cursor, by its title
	mode       string         // the drill mode last chosen

	width, height int
	// exitText is printed once the terminal is itself again.
	exitText string
	err      error
}

// terminal is what the terminal has shown that it can do.
type terminal struct {
	colours      string
	reportsFocus bool
}

// Home opens the home screen. Like the others here, it gives text to print afterwards.
func Home(ctx context.Context, desk *engine.Desk, builtins []Builtin) (string, error) {
	return run(ctx, desk, func(a *app) tea.Cmd {
		a.builtins = builtins
		a.hasHome = true
		return a.goHome()
	})
}

// Run opens a live session.
func Run(ctx context.Context, desk *engine.Desk, s *engine.Scenario, o engine.LiveOptions, builtins []Builtin) (string, error) {
	return run(ctx, desk, func(a *app) tea.Cmd {
		a.builtins = builtins
		return a.begin(s, o)
	})
}

// Review opens a recorded session.
func Review(ctx context.Context, desk *engine.Desk, dir string) (string, error) {
	return run(ctx, desk, func(a *app) tea.Cmd { return a.startReview(dir, a.leave) })
}

// Study takes a participant through a study.
func Study(ctx context.Context, desk *engine.Desk, design engine.Source, participant, dir string) (string, error) {
	return run(ctx, desk, func(a *app) tea.Cmd { return a.startStudy(design, participant, dir) })
}

// Doctor opens the sound check.
func Doctor(ctx context.Context, desk *engine.Desk) (string, error) {
	return run(ctx, desk, (*app).startDoctor)
}

const (
	framesPerSecond = 30
	// Go can leave a processor with the keyboard's blocked read for 20 ms, so the engine and the sound need others.
	leastProcessors = 3
)

func run(ctx context.Context, desk *engine.Desk, open func(*app) tea.Cmd) (string, error) {
	preferences := desk.Preferences()
	b, err := newButton(preferences.Key, buttonMode(preferences.Button))
	if err != nil {
		return "", err
	}
	runtime.GOMAXPROCS(max(leastProcessors, runtime.GOMAXPROCS(0)))
	a := &app{desk: desk, button: b, own: ownDrills{find: engine.OwnDrills}}
	first := open(a)
	if a.screen == nil {
		return a.exitText, a.err
	}
	program := tea.NewProgram(root{a, first}, tea.WithFPS(framesPerSecond), tea.WithoutSignalHandler())
	defer context.AfterFunc(ctx, program.Quit)()
	defer watchSuspend(program)()
	_, err = program.Run()
	a.show(nil)
	if ctx.Err() != nil { // the terminal may have gone with the signal
		err = nil
	}
	return a.exitText, errors.Join(a.err, err)
}

// show changes the screen.
func (a *app) show(next screen) {
	a.button.letGo()
	if old, ok := a.screen.(closer); ok {
		old.close()
	}
	a.screen = next
}

// leave goes back to the home screen, or ends the program if that was not where it began.
func (a *app) leave() tea.Cmd {
	if a.hasHome {
		return a.goHome()
	}
	return tea.Quit
}

// fail shows an error, or ends the program with it.
func (a *app) fail(err error) tea.Cmd {
	if !a.hasHome {
		a.err = errors.Join(a.err, err)
		return tea.Quit
	}
	a.show(&page{title: "That did not work", text: err.Error(), done: a.leave})
	return nil
}

// root adapts app to Bubble Tea.
type root struct {
	*app
	first tea.Cmd
}

// suspendMsg asks for the program to be put in the background.
type suspendMsg struct{}

// wakeMsg lets the button see time pass.
type wakeMsg struct{}

func wakeAfter(d time.Duration) tea.Cmd {
	return tea.Tick(d, func(time.Time) tea.Msg { return wakeMsg{} })
}

func (r root) Init() tea.Cmd { return r.first }

func (r root) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		r.width, r.height = msg.Width, msg.Height
	case tea.ColorProfileMsg:
		r.terminal.colours = msg.String()
	case tea.KeyboardEnhancementsMsg:
		r.button.releasePromised = msg.SupportsEventTypes()
	case tea.KeyReleaseMsg:
		r.button.releaseSeen = true
	case tea.FocusMsg, tea.BlurMsg:
		r.terminal.reportsFocus = true
	case checkedMsg:
		cmd = r.takeCheck(msg)
	case suspendMsg:
		cmd = suspend(false)
	case tea.KeyPressMsg:
		if msg.Code >= tea.KeyLeftShift && msg.Code <= tea.KeyIsoLevel5Shift { // a modifier on its own
			return r, nil
		}
		switch press := normalised(msg); {
		case key.Matches(press, interruptKey):
			return r, tea.Quit
		case key.Matches(press, suspendKey):
			return r, tea.Batch(r.screen.update(suspendMsg{}), suspend(true))
		}
	}
	return r, tea.Batch(r.screen.update(msg), cmd)
}

const (
	leastWidth, leastHeight = 40, 12 // at which the screens make sense
	usualWidth, usualHeight = 80, 24 // for which they are laid out
)

func (r root) View() tea.View {
	width, height := r.width, r.height
	if width == 0 || height == 0 {
		width, height = usualWidth, usualHeight
	}
	content := fmt.Sprintf("Too small:\nneed %dx%d.\nq quits", leastWidth, leastHeight)
	if width >= leastWidth && height >= leastHeight {
		content = r.screen.view(width, height)
	}
	v := tea.NewView(content)
	v.AltScreen = true
	v.ReportFocus = true
	v.MouseMode = tea.MouseModeCellMotion
	// Unless every key comes as an escape code, older kitty sends Enter, Tab and Backspace again on release.
	v.KeyboardEnhancements = tea.KeyboardEnhancements{ReportEventTypes: true, ReportAllKeysAsEscapeCodes: true, ReportAssociatedText: true}
	return v
}
