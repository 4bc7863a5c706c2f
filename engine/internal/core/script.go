package core

import (
	"slices"

	"ptt-tui/engine/internal/files/scenario"
)

// Play carries out a step now. If the step presses a button, done is called when that is let go.
func (s *Session) Play(step scenario.Step, done func()) {
	m := s.byName[step.Who]
	if step.Do != "" {
		s.emit(Event{Kind: Acted, Member: m, Action: &step.Action})
		if !s.act(step.Action) {
			step.Words, step.Holds = nil, false
		}
	}
	if !step.Speaks() {
		if done != nil {
			done()
		}
		return
	}
	p := m.portFor(step.Action)
	if named := m.groupPort(step.Group); named != nil && named.route() == p {
		m.home = named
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

func (m *Member) portFor(a scenario.Action) *port {
	opens := []scenario.Verb{scenario.Broadcast, scenario.PrivateCall, scenario.Announce, scenario.SystemCall}
	if p := m.groupPort(a.Group); p != nil && !slices.Contains(opens, a.Do) {
		return p.route()
	}
	return m.selected
}

// CallFor is the call on which a member would speak after an action.
func (m *Member) CallFor(a scenario.Action) *Call { return m.portFor(a).call }

// Busy reports whether anyone is talking in the call, or asking to.
func (c *Call) Busy() bool {
	return slices.ContainsFunc(c.ports, func(p *port) bool { return p.asking || p.spurt != nil })
}

// Prompt puts a cue for a member in the event stream.
func (s *Session) Prompt(m *Member, text string) { s.emit(Event{Kind: Cue, Member: m, Text: text}) }

// Hush makes the pushers let go and stay off the air, or lets them on again.
func (s *Session) Hush(on bool) {
	s.hushed = on
	for _, m := range s.Members {
		if on && m.press != nil && !m.press.scripted {
			s.lift(m.press)
		}
	}
}
