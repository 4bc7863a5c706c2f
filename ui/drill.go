package ui

import (
	"cmp"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
)

// The keys of the pages before and after a session.
var (
	startKey     = meaning(enterKey, "start")
	drillModeKey = bind("Tab", "mode", "tab", "m")
	harderKey    = bind("h", "harder", "h")
	retryKey     = bind("r", "retry", "r")
	nextDrillKey = bind("n", "next drill", "n")
	reviewKey    = bind("v", "review", "v")
	reportKey    = bind("w", "write a report", "w")
)

// drillMode is one way to take a drill.
type drillMode struct{ name, meaning string }

var drillModes = []drillMode{
	{"learn", "Each line is shown for you to read."},
	{"practise", "You are told what is needed, and find the words yourself."},
	{"test", "There are no prompts, so remember the briefing. Only a test goes on the record as a pass."},
}

// modeAt gives a mode's place in drillModes. With no name it is the first.
func modeAt(name string) int {
	return max(0, slices.IndexFunc(drillModes, func(m drillMode) bool { return m.name == name }))
}

// begin shows a scenario's briefing, and then starts it. From the home screen a drill always has one, for its mode.
func (a *app) begin(s *engine.Scenario, o engine.LiveOptions) tea.Cmd {
	s, err := s.Drawn()
	if err != nil {
		return a.fail(err)
	}
	choosesMode := a.hasHome && s.IsDrill()
	if s.Briefing() == "" && !choosesMode {
		return a.startSession(s, o)
	}
	o.Mode = cmp.Or(o.Mode, a.mode)
	screen := &briefingScreen{page: page{title: s.Name(), done: a.leave}, briefing: s.Briefing(), button: a.button}
	screen.offer(startKey, func() tea.Cmd { return a.startSession(s, o) })
	if s.IsDrill() {
		screen.mode = &o.Mode
		screen.offer(drillModeKey, func() tea.Cmd {
			o.Mode = drillModes[(modeAt(o.Mode)+1)%len(drillModes)].name
			a.mode = o.Mode
			return nil
		})
	}
	a.show(screen)
	return nil
}

// briefingScreen is a page whose last lines follow the mode, and what the terminal turns out to be able to do.
type briefingScreen struct {
	page
	briefing string
	button   *button
	mode     *string // nil outside a drill
}

func (b *briefingScreen) view(width, height int) string {
	b.text = b.briefing + "\n\nThe button: " + b.button.label() + ", or hold the left mouse button."
	if b.mode != nil {
		b.text += "\n\n" + modeLines(modeAt(*b.mode))
	}
	b.text = strings.TrimLeft(b.text, "\n")
	return b.page.view(width, height)
}

func modeLines(chosen int) string {
	text := "Mode:"
	for i, mode := range drillModes {
		if i == chosen {
			text += " [" + strings.ToUpper(mode.name) + "]"
		} else {
			text += " " + mode.name
		}
	}
	return text + "\n" + drillModes[chosen].meaning
}

// debrief ends a session that was a drill.
func (s *sessionScreen) debrief() *page {
	p := &page{title: "Debrief", text: s.exitText, done: s.leave}
	p.offer(retryKey, func() tea.Cmd { return s.retry(s.options.Mode) })
	if next := modeAt(s.options.Mode) + 1; next < len(drillModes) {
		p.offer(meaning(harderKey, drillModes[next].name), func() tea.Cmd { return s.retry(drillModes[next].name) })
	}
	drills := s.builtinsOf(drillKind)
	at := slices.IndexFunc(drills, func(b Builtin) bool { return b.Title == s.scenario.Name() })
	if at >= 0 && at+1 < len(drills) {
		p.offer(nextDrillKey, func() tea.Cmd { return s.startBuiltin(drills[at+1]) })
	}
	return p
}

func (s *sessionScreen) retry(mode string) tea.Cmd {
	again, err := s.scenario.Again()
	if err != nil {
		return s.fail(err)
	}
	options := s.options
	options.Out = "" // a folder holds one session
	options.Mode = mode
	return s.begin(again, options)
}

// offerReview adds to a session's last page what can be done with its folder.
func (a *app) offerReview(p *page, dir string) {
	p.offer(reviewKey, func() tea.Cmd {
		return a.startReview(dir, func() tea.Cmd {
			a.show(p)
			return nil
		})
	})
	p.offer(reportKey, func() tea.Cmd {
		p.text = writeReport(dir) + "\n\n" + p.text
		p.top = 0
		return nil
	})
}

func writeReport(dir string) string {
	result, err := engine.Report([]string{dir}, "")
	if err != nil {
		return err.Error()
	}
	return strings.TrimSpace(result.Text())
}
