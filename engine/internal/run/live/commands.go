package live

import (
	"encoding/json"
	"slices"
	"strconv"
	"time"

	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/view"
	"ptt-tui/mcptt"
)

// delayStep is what one key press adds to mouth-to-ear.
const delayStep = 50 * time.Millisecond

var links = []scenario.Link{scenario.OnNetwork, scenario.Relay, scenario.ProSe}

func (s *Session) command(id view.CommandID) {
	switch id {
	case view.TogglePause, view.Pause:
		s.pause(id == view.Pause || !s.clock.paused)
	case view.NextMonitor:
		s.nextMonitor()
	default:
		if id == view.Press {
			s.pause(false)
		}
		if a := s.action(id); a.Do != "" && s.core.Scenario.Drill != nil && !a.Do.Personal() && a.Do != scenario.Choose {
			s.board.warn("In a drill the network and the crew are not yours to change")
		} else if a.Do != "" {
			s.core.Apply(a)
		}
	}
}

func (s *Session) pause(on bool) {
	if on == s.clock.paused {
		return
	}
	if on && s.you.Pressing() {
		s.core.Apply(s.own(scenario.Release))
	}
	s.note("paused", strconv.FormatBool(on))
	s.clock.paused, s.clock.aligned = on, false
	if card := s.headset.card; card != nil && on {
		card.Rest()
	}
}

func (s *Session) nextMonitor() {
	e := s.headset.ear
	e.Monitoring = (e.Monitoring + 1) % (ear.AfterRelease + 1)
	s.note("monitoring", []string{"off", "live", "after release"}[e.Monitoring])
	s.headset.warnOfFeedback()
}

func (s *Session) own(verb scenario.Verb, to ...string) scenario.Action {
	return scenario.Action{Do: verb, Who: s.you.Name, To: to}
}

// action turns a command into the input that the session records.
func (s *Session) action(id view.CommandID) (a scenario.Action) {
	group := s.you.Home()
	switch id {
	case view.Press, view.Contend, view.PreEmpt, view.Answer:
		return s.own(scenario.Verb(id))
	case view.Release:
		if s.you.Pressing() {
			return s.own(scenario.Release)
		}
	case view.HangUp:
		if s.board.status(s.you.Selected(), s.you).ringing {
			return s.own(scenario.Reject)
		}
		return s.own(scenario.HangUp)
	case view.ToggleAlert:
		if s.you.Status.Alerting {
			return s.own(scenario.CancelAlert)
		}
		return s.own(scenario.Alert)
	case view.NextLink:
		next := links[(slices.Index(links, group.Place(s.you).Link)+1)%len(links)]
		return scenario.Action{Do: scenario.SetLink, Group: group.Name, To: []string{string(next)}}
	case view.ToggleQueueing:
		return policy(scenario.SetQueueing, group, !group.Config().Queueing)
	case view.MoreDelay, view.LessDelay:
		step := map[view.CommandID]time.Duration{view.MoreDelay: delayStep, view.LessDelay: -delayStep}[id]
		delay := max(0, min(s.core.ExtraDelay+step, scenario.MaxExtraDelay))
		return scenario.Action{Do: scenario.SetExtraDelay, To: []string{form.FormatDuration(delay)}}
	case view.NextCall:
		if calls := s.selectable(); len(calls) > 0 {
			return s.own(scenario.Select, calls[(slices.Index(calls, s.you.Selected())+1)%len(calls)].Name)
		}
	default:
		_ = json.Unmarshal([]byte(id), &a) // an ID that is not ours does nothing
	}
	return a
}

func policy(verb scenario.Verb, group *core.Call, on bool) scenario.Action {
	return scenario.Action{Do: verb, Group: group.Name, To: []string{strconv.FormatBool(on)}}
}

func (s *Session) selectable() []*core.Call {
	return slices.DeleteFunc(s.you.Calls(), func(c *core.Call) bool {
		patched := c.Group != nil && s.you.CallFor(scenario.Action{Group: c.Name}) != c
		return c.Kind == mcptt.BroadcastCall || c.Kind == mcptt.PrivateCall && !c.Place(s.you).InCall || c.Style == core.Ambient ||
			patched || !c.Place(s.you).Affiliated
	})
}
