package ui

import (
	"errors"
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
	snapshot *view.Snapshot
	said     ownWords

	actions   *actionMenu // while it is open
	pane      pane
	showsHelp bool

	firstMode          buttonMode // another at the end is remembered
	notedMode          buttonMode
	armedAt, alertedAt time.Time // when e was pressed first, and again

	stopped bool
	summary *engine.Summary
	stopErr error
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
	screen := &sessionScreen{app: a, live: live, snapshot: live.Snapshot(), scenario: s, options: o, firstMode: a.button.mode}
	a.show(screen)
	a.button.onChange = screen.sendButton
	return awaitChange(live)
}

func buttonCommand(down bool) view.CommandID {
	if down {
		return view.Press
	}
	return view.Release
}

// sendButton passes the button to the engine, with the mode in which it was worked.
func (s *sessionScreen) sendButton(down bool) {
	s.live.Do(buttonCommand(down))
	s.noteMode()
}

func (s *sessionScreen) noteMode() {
	if mode := s.button.modeUsed(); mode != s.notedMode {
		s.notedMode = mode
		s.live.NoteInputMode(string(mode))
	}
}

func (s *sessionScreen) close() {
	if s.stopped {
		return
	}
	s.button.letGo()
	s.noteMode()
	s.button.disconnect()
	s.stopped = true
	s.summary, s.stopErr = s.live.Stop()
	s.desk.Close()
	if s.summary != nil {
		s.exitText = ""
		for _, warning := range s.summary.Warnings { // first, since a muted microphone may be the reason for a score
			s.exitText += "Note: " + warning + "\n"
		}
		s.exitText += s.summary.Text()
	}
	s.rememberMode()
	s.err = errors.Join(s.err, s.stopErr)
	if s.stopErr == nil {
		s.exitText += "Saved in " + s.live.Dir() + "\n"
	}
}

// rememberMode waits for the session's end, because the desk closes the sound card to remember anything.
func (s *sessionScreen) rememberMode() {
	if s.button.mode == s.firstMode {
		return
	}
	if err := s.desk.Remember(engine.Preferences{Button: string(s.button.mode)}); err != nil {
		s.exitText += "Note: the button's mode was not remembered: " + err.Error() + "\n"
	}
}

func (s *sessionScreen) end() tea.Cmd {
	s.close()
	var last *page
	switch {
	case s.drillRanItsCourse(), s.hasHome && s.snapshot.Drill:
		last = s.debrief()
	case s.hasHome:
		last = &page{title: "Session over", text: s.exitText, done: s.leave}
	default:
		return tea.Quit
	}
	if s.stopErr != nil {
		last.text += "\n" + s.stopErr.Error()
	} else {
		s.offerReview(last, s.live.Dir())
	}
	s.show(last)
	return nil
}

func (s *sessionScreen) drillRanItsCourse() bool {
	if s.summary == nil || s.summary.Drill == nil {
		return false
	}
	return s.summary.Drill.Finished || s.summary.Drill.OutOfTime
}

func (s *sessionScreen) update(msg tea.Msg) tea.Cmd {
	if s.stopped {
		return nil
	}
	if press, ok := msg.(tea.KeyPressMsg); ok && s.actions != nil && !s.button.isRepeat(press) {
		return s.actions.update(press)
	}
	cmd, taken := s.button.handle(msg, time.Now())
	switch msg := msg.(type) {
	case changedMsg:
		if msg.live != s.live {
			return nil
		}
		if msg.over {
			return s.end()
		}
		s.refresh()
		return awaitChange(s.live)
	case tea.PasteMsg:
		if s.actions != nil {
			s.actions.edit(msg)
		}
	case suspendMsg:
		s.live.Do(view.Pause)
	case tea.KeyPressMsg:
		if !taken {
			return tea.Batch(cmd, s.handleKey(normalised(msg)))
		}
	}
	return cmd
}

func (s *sessionScreen) refresh() {
	was := s.snapshot.State
	s.snapshot = s.live.Snapshot()
	s.said.follow(s.snapshot)
	if s.snapshot.State == was {
		return
	}
	switch s.snapshot.State {
	case view.TimedOut, view.Paused:
		s.button.letGo()
	case view.Denied, view.PreEmpted:
		if s.button.modeUsed() == toggle { // there is no hand on it to let go
			s.button.letGo()
		}
	}
}
