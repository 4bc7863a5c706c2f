package room

import (
	"encoding/json"
	"slices"
	"time"

	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/view"
	"ptt-tui/mcptt"
)

// delayStep is what one key press adds to mouth-to-ear.
const delayStep = 50 * time.Millisecond

var links = []field.Link{field.OnNetwork, field.Relay, field.ProSe}

// obey carries out what the person asks for, if it is theirs to ask.
func (s *Seat) obey(id view.CommandID) {
	r := s.room
	switch id {
	case view.TogglePause, view.Pause:
		if s.runsTheRoom() {
			r.pause(s, id == view.Pause || !r.clock.paused)
		}
		return
	case view.NextMonitor:
		s.nextMonitor()
		return
	case view.Press:
		if s.runsTheRoom() {
			r.pause(s, false)
		}
	}
	c := s.translate(id)
	if c.Action == nil {
		return
	}
	if reason := s.forbids(c); reason != "" {
		s.board.warn(reason)
		return
	}
	if action.Is[*action.Choose](c) {
		c.Who = s.sender
	}
	s.world.Apply(c)
}

// runsTheRoom reports whether the person may change what everyone shares: the clock, the network and the crew.
func (s *Seat) runsTheRoom() bool { return len(s.room.seats) == 1 || s.you.Role >= field.Instructor }

// forbids says why a command is not the person's to give, or gives "". The world checks their role.
func (s *Seat) forbids(c action.Command) string {
	form := c.Form()
	provokes := action.Is[*action.Contend](c) || action.Is[*action.PreEmpt](c)
	movesOther := form.Subject == action.ToMember && s.you.Role >= field.Instructor
	switch {
	case action.Is[*action.Choose](c):
		return ""
	case form.Live && !provokes:
		return "That is not something that a person can do"
	case form.Subject != action.Nobody && c.Who != s.you.Name && !movesOther:
		return "You can act only as " + s.you.Name
	case s.room.clock.paused && !s.runsTheRoom():
		return "The session is paused"
	case c.Personal():
		return ""
	case s.world.Scenario.Drill != nil:
		return "In a drill the network and the crew are not yours to change"
	case !s.runsTheRoom():
		return "Only an instructor may change the network or the crew"
	}
	return ""
}

var monitoringNames = [...]string{ear.Off: "off", ear.AsSpoken: "live", ear.AfterRelease: "after release"}

func (s *Seat) nextMonitor() {
	e := s.headset.ear
	e.Monitoring = (e.Monitoring + 1) % ear.Monitoring(len(monitoringNames))
	s.note(action.Monitoring, monitoringNames[e.Monitoring])
	s.headset.warnOfFeedback()
}

func (s *Seat) own(a action.Action) action.Command { return action.By(s.you.Name, a) }

// translate turns a key or a line of the menu into the input that the session records. Its action is nil if there
// is nothing to do.
func (s *Seat) translate(id view.CommandID) (c action.Command) {
	group := s.you.Home()
	switch id {
	case view.Press:
		return s.own(&action.Press{})
	case view.Release:
		if s.you.Pressing() {
			return s.own(&action.Release{})
		}
	case view.Contend:
		return s.own(&action.Contend{})
	case view.PreEmpt:
		return s.own(&action.PreEmpt{})
	case view.Answer:
		if slices.ContainsFunc(s.you.Calls(), func(c *event.Call) bool { return s.board.of(c, s.you).ringing }) {
			return s.own(&action.Answer{})
		}
	case view.HangUp:
		if s.board.of(s.you.Selected(), s.you).ringing {
			return s.own(&action.Reject{})
		}
		return s.own(&action.HangUp{})
	case view.ToggleAlert:
		if s.you.Status.Alerting {
			return s.own(&action.CancelAlert{})
		}
		return s.own(&action.Alert{})
	case view.NextLink:
		return inGroup(group, &action.SetLink{Link: after(links, group.Place(s.you).Link)})
	case view.ToggleQueueing:
		return inGroup(group, &action.SetQueueing{On: !group.Config.Queueing})
	case view.MoreDelay:
		return s.addDelay(delayStep)
	case view.LessDelay:
		return s.addDelay(-delayStep)
	case view.NextCall:
		if calls := s.board.selectable(); len(calls) > 0 {
			return s.own(&action.Select{Call: after(calls, s.you.Selected()).Name})
		}
	default:
		_ = json.Unmarshal([]byte(id), &c) // an ID that is not ours does nothing
	}
	return c
}

// after gives the next of a list, which goes round.
func after[T comparable](list []T, current T) T {
	return list[(slices.Index(list, current)+1)%len(list)]
}

func inGroup(group *event.Call, a action.Action) action.Command {
	return action.Command{Action: a, Group: group.Name}
}

func (s *Seat) addDelay(step time.Duration) action.Command {
	return action.Command{Action: &action.SetExtraDelay{Delay: max(0, min(s.world.ExtraDelay()+step, field.MaxExtraDelay))}}
}

// selectable lists the calls that the person can go round.
func (b *board) selectable() []*event.Call {
	return slices.DeleteFunc(b.you.Calls(), func(c *event.Call) bool {
		place := c.Place(b.you)
		patched := c.Group != nil && b.you.CallFor(action.Command{Group: c.Name}) != c
		over := c.Kind == mcptt.PrivateCall && !place.InCall
		return c.Kind == mcptt.BroadcastCall || c.Style == event.Ambient || over || patched || !place.Affiliated
	})
}
