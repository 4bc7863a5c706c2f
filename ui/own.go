package ui

import (
	"cmp"
	"os"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"ptt-tui/engine"
	"ptt-tui/engine/view"
)

// ownDrills are the user's own. Checking one can take seconds of synthesis, so that is done behind the home screen.
type ownDrills struct {
	find        func() (dir string, drills []engine.OwnDrill, err error)
	drills      []engine.OwnDrill
	whereabouts string
	checks      map[string]checkedMsg // by the file's name
	checking    bool
}

// checkedMsg is what came of loading one of them.
type checkedMsg struct {
	source engine.Source
	title  string
	err    error
}

func (o *ownDrills) read() {
	dir, drills, err := o.find()
	if err == nil {
		err = os.MkdirAll(dir, 0o755) // so that there is a folder to open
	}
	o.drills = drills
	o.whereabouts = "Your own drills are listed here when you put their .yaml files in\n" + ansi.Strip(dir)
	if err != nil {
		o.whereabouts = "Your own drills cannot be listed: " + ansi.Strip(err.Error())
	}
}

func (o *ownDrills) checked(d engine.OwnDrill) (check checkedMsg, known bool) {
	if d.Err != nil {
		return checkedMsg{err: d.Err}, true
	}
	check, known = o.checks[d.Source.Name]
	if !known || !slices.Equal(check.source.Data, d.Source.Data) {
		return checkedMsg{}, false
	}
	return check, true
}

// checkNext loads one drill that has not been loaded as it now stands.
func (o *ownDrills) checkNext() tea.Cmd {
	for _, d := range o.drills {
		if _, known := o.checked(d); !known && !o.checking {
			o.checking = true
			return func() tea.Msg {
				s, err := engine.Load(d.Source)
				if err != nil {
					return checkedMsg{source: d.Source, err: err}
				}
				return checkedMsg{source: d.Source, title: s.Name()}
			}
		}
	}
	return nil
}

// takeCheck goes on to the next only on the home screen, since a session needs the processor.
func (a *app) takeCheck(check checkedMsg) tea.Cmd {
	if a.own.checks == nil {
		a.own.checks = map[string]checkedMsg{}
	}
	a.own.checks[check.source.Name] = check
	a.own.checking = false
	if m, isMenu := a.screen.(*menuScreen); !isMenu || m.title != homeTitle {
		return nil
	}
	a.showHome()
	return a.own.checkNext()
}

func (a *app) ownItems(progress func(drill string) view.Progress) (items []item) {
	const longestTitle = 28 // which leaves room for the notes
	taken := map[string]bool{}
	for _, b := range a.builtinsOf(drillKind) {
		taken[b.Title] = true
	}
	for _, d := range a.own.drills {
		check, _ := a.own.checked(d)
		title := cmp.Or(check.title, d.Title)
		p := progress(title)
		mark, note := passMark(p), cmp.Or(p.String(), d.Summary, "Your own drill")
		switch {
		case check.err != nil:
			mark = "! "
			note, _, _ = strings.Cut(check.err.Error(), "\n")
		case taken[title]:
			mark, note = "! ", "Rename it: another drill shares its name and results"
		}
		taken[title] = taken[title] || check.err == nil
		items = append(items, item{mark + ansi.Truncate(title, longestTitle, "…"), note, func() tea.Cmd { return a.startOwn(d) }})
	}
	return items
}

// startOwn reads the file again, since it may have been edited while the list was on show.
func (a *app) startOwn(listed engine.OwnDrill) tea.Cmd {
	a.own.read()
	at := slices.IndexFunc(a.own.drills, func(d engine.OwnDrill) bool { return d.Source.Name == listed.Source.Name })
	if at < 0 {
		return a.goHome()
	}
	d := a.own.drills[at]
	if d.Err != nil {
		return a.fail(d.Err)
	}
	delete(a.own.checks, d.Source.Name) // a recording that it names may have come or gone
	return a.startBuiltin(Builtin{Source: d.Source})
}
