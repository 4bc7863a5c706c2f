package live

import (
	"encoding/json"
	"slices"
	"strconv"
	"time"

	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/ear"
	"ptt-tui/engine/internal/form"
	"ptt-tui/engine/internal/scenario"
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
		if s.board.alerts[s.you] {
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
		calls := s.selectable()
		return s.own(scenario.Select, calls[(slices.Index(calls, s.you.Selected())+1)%len(calls)].Name)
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
		return c.Kind == mcptt.BroadcastCall || c.Kind == mcptt.PrivateCall && !c.Place(s.you).InCall
	})
}

// menu gathers commands.
type menu []view.Command

func (m *menu) key(id view.CommandID, label string) {
	*m = append(*m, view.Command{ID: id, Label: label})
}

func (m *menu) add(a scenario.Action, label string) {
	id, _ := json.Marshal(a) // strings and flags always encode
	m.key(view.CommandID(id), label)
}

func onOrOff(on bool) string { return map[bool]string{true: "on", false: "off"}[on] }

// Commands lists what the operator can do now.
func (s *Session) Commands() []view.Command {
	reply := make(chan menu, 1)
	s.order(func() { reply <- s.commands() })
	select {
	case m := <-reply:
		return m
	case <-s.done:
		return nil
	}
}

func (s *Session) commands() (m menu) {
	s.callCommands(&m)
	s.privateCommands(&m)
	m.key(view.NextMonitor, "Hear my own voice: live, after release, off")
	if s.core.Scenario.Drill != nil {
		return m
	}
	group := s.you.Home()
	for _, link := range links {
		if link != group.Place(s.you).Link {
			m.add(scenario.Action{Do: scenario.SetLink, Group: group.Name, To: []string{string(link)}}, "Move the group to another link: "+string(link))
		}
	}
	config := group.Config()
	m.key(view.ToggleQueueing, "Turn queueing "+onOrOff(!config.Queueing))
	m.add(policy(scenario.SetDualFloor, group, !config.DualFloor), "Turn dual floor "+onOrOff(!config.DualFloor))
	m.add(policy(scenario.SetAcknowledgements, group, !config.Acknowledge), "Turn floor acknowledgements "+onOrOff(!config.Acknowledge))
	m.key(view.Contend, "Make someone contend for the floor")
	m.key(view.PreEmpt, "Make someone pre-empt")
	return m
}

func (s *Session) callCommands(m *menu) {
	call := s.you.Selected()
	place, own := call.Place(s.you), s.board.status(call, s.you)
	if own.ringing {
		m.key(view.Answer, "Answer the call")
		m.add(s.own(scenario.Reject), "Reject the call")
	}
	if own.state == view.Queued {
		m.add(s.own(scenario.QueuePosition), "Ask my position in the queue")
		m.add(s.own(scenario.Withdraw), "Withdraw from the queue")
	}
	m.key(view.ToggleAlert, map[bool]string{false: "Raise an emergency alert", true: "Cancel my emergency alert"}[s.board.alerts[s.you]])
	m.add(s.own(scenario.Emergency), "Make this an emergency call")
	m.add(s.own(scenario.ImminentPeril), "Make this an imminent peril call")
	m.add(s.own(scenario.Downgrade), "Downgrade to a normal call")
	m.add(s.own(scenario.Broadcast), "Broadcast to the group with my next press")
	switch {
	case call.Kind != mcptt.GroupCall:
		m.key(view.HangUp, "Hang up")
	case place.InCall:
		m.key(view.HangUp, "Leave the call")
	default:
		m.add(s.own(scenario.Join), "Join or start the call")
	}
	for _, other := range s.selectable() {
		if other != call {
			m.add(s.own(scenario.Select, other.Name), "Select "+other.Name)
		}
	}
}

func (s *Session) privateCommands(m *menu) {
	for _, way := range []struct {
		label          string
		manual, duplex bool
	}{{"", false, false}, {", ringing first", true, false}, {", ringing first, both talk at once", true, true}, {", both talk at once", false, true}} {
		for _, peer := range s.core.Members {
			if peer != s.you {
				a := s.own(scenario.PrivateCall, peer.Name)
				a.ManualAnswer, a.NoFloorControl = way.manual, way.duplex
				m.add(a, "Private call to "+peer.Name+way.label)
			}
		}
	}
}
