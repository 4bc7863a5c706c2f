package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
	"ptt-tui/engine/view"
)

const homeTitle = "ptt-tui"

func (a *app) goHome() tea.Cmd {
	a.own.read()
	a.showHome()
	return a.own.checkNext()
}

func (a *app) showHome() {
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
	items = append(items, item{"Drills", fmt.Sprintf("A course from easy to hard; you have passed %d of %d", passed, len(drills)), a.listDrills})
	items = append(items, a.ownItems(progress)...)
	items = append(items,
		item{"Studies", "Latency perception experiments", a.listStudies},
		item{"Past sessions", fmt.Sprintf("Review and report; %d saved", len(past)), a.listSessions},
		item{"Sound check", "Test the key, microphone and earpiece", a.startDoctor},
		item{"Your name", a.desk.Preferences().Name + ": it goes on your results", a.askName},
		item{"Quit", "", quit},
	)
	a.showMenu(&menuScreen{
		title:    homeTitle,
		intro:    "A push-to-talk trainer. You work the radio; a simulated crew with synthetic voices does the rest.",
		footnote: a.own.whereabouts,
		menu:     newMenu(items, quit),
	})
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

// listDrills opens where it was left, or on the next drill from there that has not been passed.
func (a *app) listDrills() tea.Cmd {
	_, progress := a.desk.History()
	drills := a.builtinsOf(drillKind)
	var items []item
	for _, b := range drills {
		p := progress(b.Title)
		items = append(items, item{passMark(p) + b.Title, cmp.Or(p.String(), b.Summary), func() tea.Cmd { return a.startBuiltin(b) }})
	}
	m := newMenu(items, a.goHome)
	a.showMenu(&menuScreen{title: "Drills", intro: "Progress of " + a.desk.Preferences().Name, menu: m})
	left := m.list.Index()
	m.list.Select(left + max(0, slices.IndexFunc(drills[left:], func(b Builtin) bool { return !progress(b.Title).Passed })))
	return nil
}

func passMark(p view.Progress) string {
	if p.Passed {
		return "✓ "
	}
	return "  "
}

func (a *app) listStudies() tea.Cmd {
	var items []item
	for _, b := range a.builtinsOf(studyKind) {
		items = append(items, item{b.Title, b.Summary, func() tea.Cmd { return a.askParticipant(b) }})
	}
	a.showMenu(&menuScreen{title: "Studies", intro: "For your own design, and to analyse: ptt-tui study --help", menu: newMenu(items, a.goHome)})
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
	a.showMenu(&menuScreen{title: "Past sessions", intro: "Choose one to review.", menu: newMenu(items, a.goHome)})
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
	delete(a.places, "Drills") // the place was someone else's
	return a.goHome()
}
