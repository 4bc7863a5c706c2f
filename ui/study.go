package ui

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
	"ptt-tui/engine/view"
)

// studyScreen is all that a participant sees. It shows no figure, state or caption: any would give the delay away.
type studyScreen struct {
	*app
	study studyRun
	page  view.Page
	live  engine.Live // during a task
	top   int         // of a page that scrolls

	trueRelease bool // the button has been found to report its release, and not infer it
}

var (
	goOnKey = meaning(enterKey, "go on")
	stopKey = meaning(quitKey, "stop")
)

// keyboardWaitOverMsg comes when the terminal has had time to say what it can do.
type keyboardWaitOverMsg struct{}

const keyboardWait = 1500 * time.Millisecond

func (a *app) startStudy(design engine.Source, participant, dir string) tea.Cmd {
	study, err := a.desk.OpenStudy(design, participant, dir)
	if err != nil {
		a.desk.Close()
		return a.fail(err)
	}
	return a.showStudy(study)
}

func (a *app) showStudy(study studyRun) tea.Cmd {
	a.show(&studyScreen{app: a, study: study, page: study.Page()})
	return tea.Batch(wakeAfter(0), tea.Tick(keyboardWait, func(time.Time) tea.Msg { return keyboardWaitOverMsg{} }))
}

func (s *studyScreen) close() {
	s.button.disconnect()
	s.exitText = s.study.Close()
	s.desk.Close()
}

func (s *studyScreen) update(msg tea.Msg) tea.Cmd {
	mode := s.button.modeInForce()
	if mode == hold || mode == mouse {
		s.trueRelease = true
	}
	cmd, taken := s.button.handle(msg, time.Now())
	switch msg := msg.(type) {
	case keyboardWaitOverMsg:
		if !s.trueRelease {
			return s.fail(fmt.Errorf("%w: a study needs a true key release, and here it would be %s, which is as late as the delays under study; "+
				"use a terminal such as kitty, Ghostty, foot or iTerm2 (not inside tmux), or --button mouse", engine.ErrBadInput, mode))
		}
	case changedMsg:
		if msg.live != s.live {
			return nil
		}
		if msg.over {
			return s.answer(0)
		}
		return awaitChange(s.live)
	case tea.KeyPressMsg:
		press := normalised(msg)
		if key.Matches(press, stopKey) {
			return s.leave()
		}
		if !taken && s.live == nil && s.trueRelease && !press.IsRepeat {
			return tea.Batch(cmd, s.handleKey(press))
		}
	}
	return cmd
}

func (s *studyScreen) handleKey(press tea.KeyPressMsg) tea.Cmd {
	number, _ := strconv.Atoi(press.String())
	switch {
	case key.Matches(press, goOnKey) && s.page.Last:
		return s.leave()
	case number >= 1 && number <= len(s.page.Choices):
		return s.answer(number - 1)
	case key.Matches(press, goOnKey) && s.page.Choices == nil:
		return s.answer(0)
	}
	s.top = scrolled(s.top, press)
	return nil
}

func (s *studyScreen) answer(choice int) tea.Cmd {
	s.live = nil
	s.top = 0
	s.button.disconnect()
	s.button.letGo()
	if err := s.study.Answer(choice); err != nil {
		return s.fail(err)
	}
	s.page = s.study.Page()
	if !s.page.Task {
		return nil
	}
	live, err := s.study.StartTask()
	if err != nil {
		return s.fail(err)
	}
	s.live = live
	s.button.onChange = func(down bool) {
		live.Do(buttonCommand(down))
		live.NoteInputMode(string(s.button.modeUsed()))
	}
	return awaitChange(live)
}

func (s *studyScreen) view(width, height int) string {
	if !s.trueRelease {
		return frame(width, height, []string{"Checking the keyboard…"})
	}
	body := []string{spread(strong.Render(s.page.Title), quiet.Render(s.page.Progress), width), ""}
	if s.live != nil {
		body = append(body, s.taskLines(width, height)...)
		return frame(width, height, body, s.button.label())
	}
	answers := []string{helpLine(goOnKey, stopKey)}
	if s.page.Choices != nil {
		answers = append(choiceLines(s.page.Choices, "  "), "", quiet.Render("Press the number of your answer."))
	}
	body = append(body, s.textLines(width, max(1, height-len(body)-len(answers)-1))...)
	return frame(width, height, append(body, answers...))
}

func (s *studyScreen) taskLines(width, height int) []string {
	lines := make([]string, height/4)
	for _, line := range wrap(s.live.Snapshot().Prompt, width-4) {
		lines = append(lines, strong.Render(centre(line, width)))
	}
	lamp := "○"
	if s.button.down {
		lamp = "● button down"
	}
	return append(lines, "", "", centre(lamp, width))
}

// textLines gives what there is room for of the page, and then a line that says if there is more.
func (s *studyScreen) textLines(width, room int) []string {
	lines := wrap(strings.TrimSpace(s.page.Text), width)
	s.top = min(s.top, max(0, len(lines)-room))
	lines = lines[s.top:]
	if len(lines) > room {
		return append(lines[:room], quiet.Render("↓ more"))
	}
	return append(lines, "")
}
