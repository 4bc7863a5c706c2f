package ui

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
)

// The keys of the pages before and after a session.
var (
	startKey     = meaning(enterKey, "start")
	retryKey     = bind("r", "retry", "r")
	nextDrillKey = bind("n", "next drill", "n")
	reviewKey    = bind("v", "review", "v")
	reportKey    = bind("w", "write a report", "w")
)

// begin shows a scenario's briefing if it has one, and then starts it.
func (a *app) begin(s *engine.Scenario, o engine.LiveOptions) tea.Cmd {
	if s.Briefing() == "" {
		return a.startSession(s, o)
	}
	screen := &briefingScreen{page: page{title: s.Name(), done: a.leave}, briefing: s.Briefing(), button: a.button}
	screen.offer(startKey, func() tea.Cmd { return a.startSession(s, o) })
	a.show(screen)
	return nil
}

// briefingScreen is a page whose last line follows what the terminal turns out to be able to do.
type briefingScreen struct {
	page
	briefing string
	button   *button
}

func (b *briefingScreen) view(width, height int) string {
	b.text = b.briefing + "\n\nThe button: " + b.button.label() + ", or hold the left mouse button."
	return b.page.view(width, height)
}

// debrief ends a session that was a drill.
func (s *sessionScreen) debrief() *page {
	p := &page{title: "Debrief", text: s.exitText, done: s.leave}
	p.offer(retryKey, s.retry)
	drills := s.builtinsOf(drillKind)
	at := slices.IndexFunc(drills, func(b Builtin) bool { return b.Title == s.scenario.Name() })
	if at >= 0 && at+1 < len(drills) {
		p.offer(nextDrillKey, func() tea.Cmd { return s.startBuiltin(drills[at+1]) })
	}
	return p
}

func (s *sessionScreen) retry() tea.Cmd {
	again, err := s.scenario.Again()
	if err != nil {
		return s.fail(err)
	}
	options := s.options
	options.Out = "" // a folder holds one session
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
