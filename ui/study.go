package ui

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
	"ptt-tui/engine/view"
)

// studyScreen is all that a participant sees. It shows no figure, state or caption: any would give the delay away.
type studyScreen struct {
	*app
	study *engine.Study
	page  view.Page
	live  engine.Live // during a task
	top   int         // of a page that scrolls

	admitted bool // the button has been found good enough
}

// keyboardVerdict comes when the terminal has had time to say what it can do.
type keyboardVerdict struct{}

const keyboardWait = 1500 * time.Millisecond

func (a *app) startStudy(design engine.Source, participant, dir string) tea.Cmd {
	study, err := a.desk.OpenStudy(design, participant, dir)
	if err != nil {
		a.desk.Close()
		return a.fail(err)
	}
	a.show(&studyScreen{app: a, study: study, page: study.Page()})
	return tea.Batch(wakeAfter(0), tea.Tick(keyboardWait, func(time.Time) tea.Msg { return keyboardVerdict{} }))
}

func (s *studyScreen) close() {
	s.button.onChange = func(bool) {}
	s.farewell = s.study.Close()
	s.desk.Close()
}

func (s *studyScreen) update(msg tea.Msg) tea.Cmd {
	if mode := s.button.inForce(); mode == hold || mode == mouse {
		s.admitted = true
	} else if _, due := msg.(keyboardVerdict); due && !s.admitted {
		return s.fail(fmt.Errorf("%w: a study needs a true key release, and here it would be %s, which is as late as the delays under study; "+
			"use a terminal such as kitty, Ghostty, foot or iTerm2 (not inside tmux), or --button mouse", engine.ErrBadInput, mode))
	}
	cmd, taken := s.button.handle(msg, time.Now())
	switch msg := msg.(type) {
	case changedMsg:
		if msg.live == s.live && msg.over {
			return s.answer(0)
		} else if msg.live == s.live {
			return awaitChange(s.live)
		}
	case tea.KeyPressMsg:
		if name := keyName(msg); name == "q" {
			return s.leave()
		} else if !taken && s.live == nil && s.admitted && !msg.IsRepeat {
			return tea.Batch(cmd, s.key(name))
		}
	}
	return cmd
}

func (s *studyScreen) key(name string) tea.Cmd {
	switch n, _ := strconv.Atoi(name); {
	case s.page.Last && name == "enter":
		return s.leave()
	case n >= 1 && n <= len(s.page.Choices):
		return s.answer(n - 1)
	case name == "enter" && s.page.Choices == nil:
		return s.answer(0)
	}
	s.top = max(0, s.top+scrollBy(name))
	return nil
}

func (s *studyScreen) answer(choice int) tea.Cmd {
	s.live, s.button.onChange, s.top = nil, func(bool) {}, 0
	s.button.letGo()
	err := s.study.Answer(choice)
	if s.page = s.study.Page(); err == nil && s.page.Task {
		s.live, err = s.study.StartTask()
	}
	if err != nil {
		return s.fail(err)
	} else if s.live == nil {
		return nil
	}
	s.button.onChange = func(down bool) {
		s.live.Do(map[bool]view.CommandID{true: view.Press, false: view.Release}[down])
		s.live.NoteInputMode(s.button.recorded())
	}
	return awaitChange(s.live)
}

func (s *studyScreen) view(width, height int) string {
	body := []string{spread(strong.Render(s.page.Title), quiet.Render(s.page.Progress), width), ""}
	switch {
	case !s.admitted:
		return frame(width, height, []string{"Checking the keyboard…"})
	case s.live != nil:
		body = append(body, make([]string, height/4)...)
		for _, line := range wrap(s.live.Snapshot().Prompt, width-4) {
			body = append(body, strong.Render(centre(line, width)))
		}
		return frame(width, height, append(body, "", "", centre(map[bool]string{true: "● button down", false: "○"}[s.button.down], width)), s.button.label())
	}
	footer := []string{keys("Enter", "go on", "q", "stop")}
	if s.page.Choices != nil {
		footer = nil
		for i, choice := range s.page.Choices {
			footer = append(footer, keys("  "+strconv.Itoa(i+1), " "+choice))
		}
		footer = append(footer, "", quiet.Render("Press the number of your answer."))
	}
	lines, room := wrap(strings.TrimSpace(s.page.Text), width), max(1, height-len(body)-len(footer)-1)
	s.top = min(s.top, max(0, len(lines)-room))
	body = append(body, lines[s.top:min(len(lines), s.top+room)]...)
	body = append(body, map[bool]string{true: quiet.Render("↓ more")}[s.top+room < len(lines)])
	return frame(width, height, append(body, footer...))
}

func (a *app) listStudies() tea.Cmd {
	menu := &menuScreen{title: "Studies", intro: "For your own design, and to analyse: ptt-tui study --help", list: list{cancel: a.goHome}}
	for _, b := range a.builtins {
		if b.Kind == "study" {
			menu.items = append(menu.items, item{b.Title, b.Summary, func() tea.Cmd {
				a.show(&field{title: b.Title, ask: "The participant's ID, such as P01. Giving it again resumes the study.", cancel: a.listStudies,
					done: func(id string) tea.Cmd { return a.startStudy(b.Source, id, "") }})
				return nil
			}})
		}
	}
	a.show(menu)
	return nil
}
