package ui

import (
	"cmp"
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
)

func (a *app) goHome() tea.Cmd {
	home := &menuScreen{title: "ptt-tui", intro: "A push-to-talk trainer. Hold a key to talk; a simulated crew with synthetic voices does the rest."}
	home.cancel = func() tea.Cmd { return tea.Quit }
	past, progress := a.desk.History()
	drills, passed := 0, 0
	for _, b := range a.builtins {
		if strings.HasPrefix(b.Name, "free-practice") {
			home.items = append(home.items, item{b.Title, b.Summary, func() tea.Cmd { return a.startBuiltin(b) }})
		} else if b.Kind == "drill" {
			if drills++; progress(b.Title).Passed {
				passed++
			}
		}
	}
	home.items = append(home.items,
		item{"Drills", fmt.Sprintf("A course from easy to hard; you have passed %d of %d", passed, drills), a.listDrills},
		item{"Studies", "Latency perception experiments", a.listStudies},
		item{"Past sessions", fmt.Sprintf("Review and report; %d saved", len(past)), a.listSessions},
		item{"Sound check", "Test the key, microphone and earpiece", a.startDoctor},
		item{"Your name", a.desk.Preferences().Name + ": it goes on your results", a.askName},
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
	return a.begin(s, engine.LiveOptions{})
}

// listDrills opens on the first drill that has not been passed.
func (a *app) listDrills() tea.Cmd {
	menu := &menuScreen{title: "Drills", intro: "Progress of " + a.desk.Preferences().Name, list: list{cancel: a.goHome}}
	_, progress := a.desk.History()
	for _, b := range a.builtins {
		if b.Kind != "drill" {
			continue
		}
		p, mark := progress(b.Title), "  "
		if p.Passed {
			if mark = "✓ "; menu.cursor == len(menu.items) {
				menu.cursor++
			}
		}
		menu.items = append(menu.items, item{mark + b.Title, cmp.Or(p.String(), b.Summary), func() tea.Cmd { return a.startBuiltin(b) }})
	}
	menu.cursor %= max(1, len(menu.items))
	a.show(menu)
	return nil
}

func (a *app) listSessions() tea.Cmd {
	menu := &menuScreen{title: "Past sessions", intro: "Choose one to review.", list: list{cancel: a.goHome}}
	past, _ := a.desk.History()
	for _, s := range past {
		menu.items = append(menu.items, item{s.Started.Format("2006-01-02 15:04  ") + s.Title, s.Result, func() tea.Cmd {
			return a.startReview(s.Dir, a.listSessions)
		}})
	}
	a.show(menu)
	return nil
}

func (a *app) askName() tea.Cmd {
	a.show(&field{title: "Your name", ask: "It is kept on this machine, and goes on your results.", cancel: a.goHome, done: func(name string) tea.Cmd {
		if err := a.desk.Remember(engine.Preferences{Name: name}); err != nil {
			return a.fail(err)
		}
		return a.goHome()
	}})
	return nil
}

// field asks for a line of text.
type field struct {
	title, ask, text string
	done             func(string) tea.Cmd
	cancel           func() tea.Cmd
}

// typed applies a key to a line of text.
func typed(text string, key tea.KeyPressMsg) string {
	if letters := []rune(text); key.Code == tea.KeyBackspace && len(letters) > 0 {
		return string(letters[:len(letters)-1])
	}
	return text + key.Text
}

func (f *field) update(msg tea.Msg) tea.Cmd {
	switch key, ok := msg.(tea.KeyPressMsg); {
	case !ok:
	case key.Code == tea.KeyEscape:
		return f.cancel()
	case key.Code == tea.KeyEnter && strings.TrimSpace(f.text) != "":
		return f.done(strings.TrimSpace(f.text))
	default:
		f.text = typed(f.text, key)
	}
	return nil
}

func (f *field) view(width, height int) string {
	body := append(append([]string{strong.Render(f.title), ""}, wrap(f.ask, width)...), "", "> "+f.text+"▏")
	return frame(width, height, body, keys("Enter", "done", "Esc", "back"))
}
