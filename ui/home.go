package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
)

func (a *app) goHome() tea.Cmd {
	past, progress := a.desk.History()
	var items []item
	for _, b := range a.builtins {
		if strings.HasPrefix(b.Name, "free-practice") {
			items = append(items, item{b.Title, b.Summary, func() tea.Cmd { return a.startBuiltin(b) }})
		}
	}
	drills := a.builtinsOf(drillKind)
	passed := 0
	for _, b := range drills {
		if progress(b.Title).Passed {
			passed++
		}
	}
	quit := func() tea.Cmd { return tea.Quit }
	items = append(items,
		item{"Drills", fmt.Sprintf("A course from easy to hard; you have passed %d of %d", passed, len(drills)), a.listDrills},
		item{"Studies", "Latency perception experiments", a.listStudies},
		item{"Past sessions", fmt.Sprintf("Review and report; %d saved", len(past)), a.listSessions},
		item{"Sound check", "Test the key, microphone and earpiece", a.startDoctor},
		item{"Your name", a.desk.Preferences().Name + ": it goes on your results", a.askName},
		item{"Quit", "", quit},
	)
	a.show(&menuScreen{
		title: "ptt-tui",
		intro: "A push-to-talk trainer. Hold a key to talk; a simulated crew with synthetic voices does the rest.",
		menu:  newMenu(items, quit),
	})
	return nil
}

// The kinds of Builtin that have menus of their own.
const (
	drillKind = "drill"
	studyKind = "study"
)

func (a *app) builtinsOf(kind string) []Builtin {
	return slices.DeleteFunc(slices.Clone(a.builtins), func(b Builtin) bool { return b.Kind != kind })
}

func (a *app) startBuiltin(b Builtin) tea.Cmd {
	s, err := engine.Load(b.Source)
	if err != nil {
		return a.fail(err)
	}
	return a.begin(s, engine.LiveOptions{})
}

// listDrills opens on the first drill that has not been passed.
func (a *app) listDrills() tea.Cmd {
	_, progress := a.desk.History()
	drills := a.builtinsOf(drillKind)
	var items []item
	for _, b := range drills {
		p := progress(b.Title)
		mark := "  "
		if p.Passed {
			mark = "✓ "
		}
		items = append(items, item{mark + b.Title, cmp.Or(p.String(), b.Summary), func() tea.Cmd { return a.startBuiltin(b) }})
	}
	m := newMenu(items, a.goHome)
	m.list.Select(max(0, slices.IndexFunc(drills, func(b Builtin) bool { return !progress(b.Title).Passed })))
	a.show(&menuScreen{title: "Drills", intro: "Progress of " + a.desk.Preferences().Name, menu: m})
	return nil
}

func (a *app) listStudies() tea.Cmd {
	var items []item
	for _, b := range a.builtinsOf(studyKind) {
		items = append(items, item{b.Title, b.Summary, func() tea.Cmd { return a.askParticipant(b) }})
	}
	a.show(&menuScreen{title: "Studies", intro: "For your own design, and to analyse: ptt-tui study --help", menu: newMenu(items, a.goHome)})
	return nil
}

func (a *app) askParticipant(study Builtin) tea.Cmd {
	a.show(&inputScreen{
		title:    study.Title,
		question: "The participant's ID, such as P01. Giving it again resumes the study.",
		input:    newInput(),
		done:     func(id string) tea.Cmd { return a.startStudy(study.Source, id, "") },
		cancel:   a.listStudies,
	})
	return nil
}

func (a *app) listSessions() tea.Cmd {
	past, _ := a.desk.History()
	var items []item
	for _, s := range past {
		items = append(items, item{s.Started.Format("2006-01-02 15:04  ") + s.Title, s.Result, func() tea.Cmd {
			return a.startReview(s.Dir, a.listSessions)
		}})
	}
	a.show(&menuScreen{title: "Past sessions", intro: "Choose one to review.", menu: newMenu(items, a.goHome)})
	return nil
}

func (a *app) askName() tea.Cmd {
	a.show(&inputScreen{
		title:    "Your name",
		question: "It is kept on this machine, and goes on your results.",
		input:    newInput(),
		done:     a.rememberName,
		cancel:   a.goHome,
	})
	return nil
}

func (a *app) rememberName(name string) tea.Cmd {
	if err := a.desk.Remember(engine.Preferences{Name: name}); err != nil {
		return a.fail(err)
	}
	return a.goHome()
}
