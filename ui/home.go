package ui

import (
	"strings"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
)

func (a *app) goHome() tea.Cmd {
	home := &menuScreen{title: "ptt-tui", intro: "A push-to-talk trainer. Hold a key to talk; a simulated crew with synthetic voices does the rest."}
	home.cancel = func() tea.Cmd { return tea.Quit }
	for _, b := range a.builtins {
		if strings.HasPrefix(b.Name, "free-practice") {
			home.items = append(home.items, item{b.Title, b.Summary, func() tea.Cmd { return a.startBuiltin(b) }})
		}
	}
	home.items = append(home.items,
		item{"Sound check", "Test the key, microphone and earpiece", a.startDoctor},
		item{"Quit", "", home.cancel},
	)
	a.show(home)
	return nil
}

func (a *app) startBuiltin(b Builtin) tea.Cmd {
	s, err := engine.Load(b.Source)
	if err != nil {
		return a.fail(err)
	}
	return a.startSession(s, engine.LiveOptions{})
}
