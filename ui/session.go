package ui

import (
	"errors"
	"strconv"
	"time"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
	"ptt-tui/engine/view"
)

// sessionScreen is a live session.
type sessionScreen struct {
	*app
	scenario *engine.Scenario
	options  engine.LiveOptions
	live     engine.Live
	now      *view.Snapshot
	menu     *list
	pane     int // of the console
	help     bool

	notedMode      string
	armed, alerted time.Time // when e was pressed first, and again
	summary        *engine.Summary
	stopErr        error
	stopped        bool
}

// changedMsg says that a session has a new snapshot, or is over.
type changedMsg struct {
	live engine.Live
	over bool
}

func awaitChange(live engine.Live) tea.Cmd {
	return func() tea.Msg {
		_, running := <-live.Changed()
		return changedMsg{live, !running}
	}
}

func (a *app) startSession(s *engine.Scenario, o engine.LiveOptions) tea.Cmd {
	live, err := a.desk.Start(s, o)
	if err != nil {
		return a.fail(err)
	}
	screen := &sessionScreen{app: a, live: live, now: live.Snapshot(), scenario: s, options: o}
	a.show(screen)
	a.button.onChange = screen.work
	return awaitChange(live)
}

// work passes the button to the engine, with the mode in which it was worked.
func (s *sessionScreen) work(down bool) {
	s.live.Do(map[bool]view.CommandID{true: view.Press, false: view.Release}[down])
	s.noteMode()
}

func (s *sessionScreen) noteMode() {
	if mode := s.button.recorded(); mode != s.notedMode {
		s.notedMode = mode
		s.live.NoteInputMode(mode)
	}
}

func (s *sessionScreen) close() {
	if s.stopped {
		return
	}
	s.button.letGo()
	s.noteMode()
	s.stopped, s.button.onChange = true, func(bool) {}
	s.summary, s.stopErr = s.live.Stop()
	s.desk.Close()
	if s.summary != nil {
		s.farewell = ""
		for _, warning := range s.summary.Warnings { // first, since a muted microphone may be the reason for a score
			s.farewell += "Note: " + warning + "\n"
		}
		s.farewell += s.summary.Text()
	}
	if s.err = errors.Join(s.err, s.stopErr); s.stopErr == nil {
		s.farewell += "Saved in " + s.live.Dir() + "\n"
	}
}

func (s *sessionScreen) end() tea.Cmd {
	s.close()
	last := &page{title: "Session over", text: s.farewell, done: s.leave}
	if finished := s.summary != nil && s.summary.Drill != nil && (s.summary.Drill.Finished || s.summary.Drill.OutOfTime); finished || s.hasHome && s.now.Drill {
		last = s.debrief()
	} else if !s.hasHome {
		return tea.Quit
	}
	if s.stopErr != nil {
		last.text += "\n" + s.stopErr.Error()
	} else {
		s.afterwards(last, s.live.Dir())
	}
	s.show(last)
	return nil
}

var shortcuts = map[string]view.CommandID{
	"l": view.NextLink, "u": view.ToggleQueueing, "+": view.MoreDelay, "=": view.MoreDelay, "-": view.LessDelay, "p": view.TogglePause,
	"c": view.Contend, "x": view.PreEmpt, "m": view.NextMonitor, "tab": view.NextCall, "enter": view.Answer, "h": view.HangUp,
}

// armedFor is the time in which a second e raises the alert: a real emergency button is hard to hit by accident.
const armedFor = 2 * time.Second

func (s *sessionScreen) update(msg tea.Msg) tea.Cmd {
	if s.stopped {
		return nil
	}
	key, isKey := msg.(tea.KeyPressMsg)
	if isKey && s.menu != nil && (!s.button.held || !s.button.matches(key.Key())) {
		return s.menu.update(msg)
	}
	cmd, taken := s.button.handle(msg, time.Now())
	switch msg := msg.(type) {
	case changedMsg:
		if msg.live != s.live {
			return nil
		} else if msg.over {
			return s.end()
		}
		s.refresh()
		return awaitChange(s.live)
	case suspendMsg:
		s.live.Do(view.Pause)
	case tea.KeyPressMsg:
		if !taken {
			return tea.Batch(cmd, s.key(keyName(msg)))
		}
	}
	return cmd
}

func (s *sessionScreen) refresh() {
	was := s.now.State
	s.now = s.live.Snapshot()
	// A toggled button has no hand on it to let go.
	refused := s.now.State == view.Denied || s.now.State == view.PreEmpted
	if now := s.now.State; now != was && (now == view.TimedOut || now == view.Paused || refused && s.button.recorded() == toggle) {
		s.button.letGo()
	}
}

func (s *sessionScreen) key(name string) tea.Cmd {
	wasHelp := s.help
	s.help = false
	switch name {
	case "q":
		return s.end()
	case "?":
		s.help = !wasHelp
	case "g":
		s.pane = (s.pane + 1) % panes
	case "t":
		s.button.nextMode()
		s.noteMode()
	case "a", "/":
		s.openMenu()
	case "e":
		s.emergencyKey()
	default:
		if id, ok := shortcuts[name]; ok {
			s.live.Do(id)
		} else if n, err := strconv.Atoi(name); err == nil && s.now.Choices != nil {
			s.live.Do(view.Choose(n))
		}
	}
	return nil
}

// emergencyKey works the alert on a second press, or on a hold that lasts until the key repeats.
func (s *sessionScreen) emergencyKey() {
	now := time.Now()
	switch {
	case now.Sub(s.alerted) < firstRepeat: // still held: it must not raise and cancel by turns
		s.alerted = now
	case now.Sub(s.armed) < armedFor:
		s.live.Do(view.ToggleAlert)
		s.armed, s.alerted = time.Time{}, now
	default:
		s.armed = now
	}
}

func (s *sessionScreen) openMenu() {
	s.menu = &list{searchable: true, cancel: func() tea.Cmd {
		s.menu = nil
		return nil
	}}
	for _, c := range s.live.Commands() {
		s.menu.items = append(s.menu.items, item{label: c.Label, choose: func() tea.Cmd {
			s.live.Do(c.ID)
			return s.menu.cancel()
		}})
	}
}
