package core

import (
	"fmt"

	"ptt-tui/engine/internal/form"
	"ptt-tui/engine/internal/scenario"
)

// playScript schedules one step at a time, which keeps the agenda short.
func (s *Session) playScript(steps []scenario.Step) {
	if len(steps) == 0 {
		return
	}
	s.After(steps[0].At-s.now, func() {
		for len(steps) > 0 && steps[0].At <= s.now {
			s.Play(steps[0], nil)
			steps = steps[1:]
		}
		s.playScript(steps)
	})
}

// Play carries out a step now. If the step presses a button, done is called when that is let go.
func (s *Session) Play(step scenario.Step, done func()) {
	m := s.byName[step.Who]
	if m != nil && m.Human {
		s.emit(Event{Kind: Cue, Member: m, Text: cue(step)})
		return
	}
	if step.Do != "" {
		s.emit(Event{Kind: Acted, Member: m, Action: &step.Action})
		if !s.act(step.Action) {
			step.Words, step.Holds = nil, false
		}
	}
	if step.Words == nil && !step.Holds {
		if done != nil {
			done()
		}
		return
	}
	p := m.selected
	if step.Group != "" && step.Do != scenario.Broadcast {
		p = m.groupPort(step.Group)
	}
	pr := &press{port: p, words: step.Words, scripted: true, stubborn: step.Holds, done: done}
	start := func() {
		s.choose(p)
		s.push(pr)
	}
	switch {
	case step.Holds:
		s.choose(p)
		s.hold(pr, step.Hold)
	case m.press != nil && m.press.scripted || len(m.backlog) > 0:
		m.backlog = append(m.backlog, start)
	default:
		start()
	}
}

// cue words a step for the person whose step it is.
func cue(step scenario.Step) string {
	text := string(step.Do)
	if step.Target() != "" {
		text += " to " + step.Target()
	}
	if text != "" && (step.Words != nil || step.Holds) {
		text += ", then "
	}
	switch {
	case step.Words != nil:
		text += fmt.Sprintf("say “%s”", step.Words.Text)
	case step.Holds:
		text += "talk for " + form.FormatDuration(step.Hold)
	}
	return text
}
