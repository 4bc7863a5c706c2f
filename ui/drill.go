package ui

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
)

// begin shows a scenario's briefing if it has one, and then starts it.
func (a *app) begin(s *engine.Scenario, o engine.LiveOptions) tea.Cmd {
	if s.Briefing() == "" {
		return a.startSession(s, o)
	}
	a.show(&briefingScreen{app: a, page: page{title: s.Name(), done: a.leave, more: []pageKey{
		{"Enter", "start", func() tea.Cmd { return a.startSession(s, o) }},
	}}, briefing: s.Briefing()})
	return nil
}

// briefingScreen is a page whose last line follows what the terminal turns out to be able to do.
type briefingScreen struct {
	*app
	page
	briefing string
}

func (b *briefingScreen) view(width, height int) string {
	b.text = b.briefing + "\n\nThe button: " + b.button.label() + ", or hold the left mouse button."
	return b.page.view(width, height)
}

// debrief ends a session that was a drill.
func (s *sessionScreen) debrief() *page {
	p := &page{title: "Debrief", text: s.farewell, done: s.leave}
	options := s.options
	options.Out = "" // a folder holds one session
	p.more = []pageKey{{"r", "retry", func() tea.Cmd {
		again, err := s.scenario.Again()
		if err != nil {
			return s.fail(err)
		}
		return s.begin(again, options)
	}}}
	at := slices.IndexFunc(s.builtins, func(b Builtin) bool { return b.Kind == "drill" && b.Title == s.scenario.Name() })
	if at >= 0 && at+1 < len(s.builtins) && s.builtins[at+1].Kind == "drill" {
		p.more = append(p.more, pageKey{"n", "next drill", func() tea.Cmd { return s.startBuiltin(s.builtins[at+1]) }})
	}
	return p
}

// afterwards adds to a session's last page what can be done with its folder.
func (a *app) afterwards(p *page, dir string) {
	p.more = append(p.more,
		pageKey{"v", "review", func() tea.Cmd {
			return a.startReview(dir, func() tea.Cmd {
				a.show(p)
				return nil
			})
		}},
		pageKey{"w", "write a report", func() tea.Cmd {
			p.text, p.top = writeReport(dir)+"\n\n"+p.text, 0
			return nil
		}})
}

func writeReport(dir string) string {
	result, err := engine.Report([]string{dir}, "")
	if err != nil {
		return err.Error()
	}
	return strings.TrimSpace(result.Text())
}
