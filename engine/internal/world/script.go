package world

import "ptt-tui/engine/internal/vocab/setup"

// Play carries out a step now. If the step presses a button, done is called when that is let go.
func (w *World) Play(step setup.Step, done func()) {
	m := w.byName[step.Who]
	refused := step.Action != nil && !w.Do(step.Command)
	if refused || !step.Speaks() {
		if done != nil {
			done()
		}
		return
	}
	p := m.participantFor(step.Command)
	if named := m.group(step.Group); named != nil && named.route() == p {
		m.home = named
	}
	pr := &press{participant: p, words: step.Words, scripted: true, steady: step.Holds, done: done}
	start := func() {
		w.calls.choose(p)
		w.buttons.push(pr)
	}
	switch {
	case step.Holds:
		w.calls.choose(p)
		w.buttons.hold(pr, step.Hold)
	case m.press != nil && m.press.scripted || len(m.backlog) > 0:
		m.backlog = append(m.backlog, start)
	default:
		start()
	}
}

// SilencePushers makes the pushers let go and stay off the air, or lets them on again.
func (w *World) SilencePushers(on bool) {
	w.buttons.silenced = on
	for _, m := range w.members {
		if on && m.press != nil && !m.press.scripted {
			w.buttons.lift(m.press)
		}
	}
}
