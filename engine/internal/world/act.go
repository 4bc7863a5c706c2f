package world

import (
	"errors"
	"fmt"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/mcptt"
)

// act carries out a command, or reports in the event stream why it cannot.
func (w *World) act(c action.Command) bool {
	var err error
	if c.Form().Subject == action.Nobody {
		err = w.happen(c)
	} else {
		err = w.memberActs(c)
	}
	if err != nil {
		w.emit(&event.Refused{Head: event.Head{Member: w.Member(c.Who)}, Command: c, Reason: err.Error()})
	}
	return err == nil
}

// happen carries out what is done to the network or to the session.
func (w *World) happen(c action.Command) error {
	switch a := c.Action.(type) {
	case *action.SetLink:
		w.calls.each(c.Group, func(group *call) { w.routes.setLink(group, a.Link) })
	case *action.SetQueueing:
		w.calls.setPolicy(c.Group, func(config *mcptt.Config) { config.Queueing = a.On })
	case *action.SetDualFloor:
		w.calls.setPolicy(c.Group, func(config *mcptt.Config) { config.DualFloor = a.On })
	case *action.SetAcknowledgements:
		w.calls.setPolicy(c.Group, func(config *mcptt.Config) { config.Acknowledge = a.On })
	case *action.SetExtraDelay:
		w.spurts.extraDelay = a.Delay
	case *action.SetCellLoad:
		w.routes.setLoad(a.Share)
	case *action.SetCellPriority:
		w.routes.setCellPriority(a.On)
	case *action.SpeechStart:
		w.spurts.noteSpeech(a.Spurt, func(t *spurt) { t.onset = a.Offset })
	case *action.SpeechEnd:
		w.spurts.noteSpeech(a.Spurt, func(t *spurt) { t.finish = a.Offset })
	case *action.NoSpeech:
		w.spurts.noteSpeech(a.Spurt, func(t *spurt) { t.onset, t.finish = 0, 0 })
	case *action.End:
		w.EndAt(w.now)
	case *action.Note, *action.Choose, *action.SpeechPause, *action.Recognised, *action.Voiced: // which are for those who read the events
	case *action.Unreadable:
		return a.Reason
	default:
		return noEffect(a)
	}
	return nil
}

func noEffect(a action.Action) error { return fmt.Errorf("%T has no effect in the world", a) }

// memberActs checks what the action's Form asks, and then carries it out.
func (w *World) memberActs(c action.Command) error {
	m, form := w.byName[c.Who], c.Form()
	switch {
	case m == nil:
		return fmt.Errorf("there is no member %q", c.Who)
	case m.Role < form.Role:
		return fmt.Errorf("only a %s or above may, and %s is a %s", form.Role, m.Name, m.Role)
	case m.Status.Inhibited && c.Personal() && !movesButton(c.Action):
		return errors.New(string(inhibited))
	case c.Group != "" && m.group(c.Group) == nil:
		return fmt.Errorf("%s is not in %q", m.Name, c.Group)
	case form.Network && m.cellRoute() == nil:
		return errors.New("that needs the network")
	}
	by := actor{member: m, world: w, call: m.selected, group: m.home}
	if c.Group != "" {
		by.group = m.group(c.Group)
		by.call = by.group.route()
	}
	if named, takesOne := form.Member(); takesOne {
		by.other = w.byName[*named.Name]
		if by.other == nil || by.other == m && !named.OrSelf {
			return fmt.Errorf("there is no other member %q", *named.Name)
		}
	}
	return by.do(c.Action)
}

// movesButton reports whether an action is one that even an inhibited radio cannot prevent.
func movesButton(a action.Action) bool {
	switch a.(type) {
	case *action.Press, *action.Release, *action.Withdraw:
		return true
	}
	return false
}

// actor is a member in the act.
type actor struct {
	world  *World
	member *member
	call   *participant // the selected call, or where the talk of the command's group goes
	group  *participant // the group last selected, or the command's
	other  *member      // whom the action names, if it names one
}

// do hands an action to the part of the world whose business it is.
func (by actor) do(a action.Action) error {
	w, m := by.world, by.member
	switch a := a.(type) {
	case action.Service:
		return a.Do(handset{w, m})

	case *action.Press:
		w.buttons.press(by.call)
	case *action.Release:
		w.buttons.lift(m.press)
	case *action.Withdraw:
		w.buttons.withdraw(by.call)
	case *action.QueuePosition:
		return by.call.askPosition()
	case *action.Contend:
		return w.buttons.provoke(by.call, false)
	case *action.PreEmpt:
		return w.buttons.provoke(by.call, true)

	case *action.Join:
		return by.group.route().join()
	case *action.Leave, *action.HangUp:
		return w.calls.leave(by.call)
	case *action.Answer:
		return m.answer(true)
	case *action.Reject:
		return m.answer(false)
	case *action.Select:
		return w.calls.selectCall(m, a.Call)
	case *action.Broadcast:
		return w.calls.broadcast(by.group)
	case *action.PrivateCall:
		return w.calls.callPrivately(m, a)
	case *action.Affiliate:
		return w.calls.affiliate(m.group(a.Group), true)
	case *action.Deaffiliate:
		return w.calls.affiliate(m.group(a.Group), false)

	case *action.Emergency:
		return w.emergencies.declare(by.call, by.group, mcptt.Emergency)
	case *action.ImminentPeril:
		return w.emergencies.declare(by.call, by.group, mcptt.ImminentPeril)
	case *action.Downgrade:
		return w.emergencies.downgrade(by.call)
	case *action.Alert:
		w.alerts.raise(by.group)
	case *action.CancelAlert:
		w.alerts.cancel(m)
	case *action.ClearAlert:
		return w.alerts.clear(m, by.other)

	case *action.Coverage:
		return w.routes.changeCoverage(m, a.To)
	case *action.OutOfRange:
		w.routes.setRange(m, by.other, false)
	case *action.InRange:
		w.routes.setRange(m, by.other, true)

	default:
		return by.useDispatch(a)
	}
	return nil
}

func (by actor) useDispatch(a action.Action) error {
	d, m := &by.world.dispatch, by.member
	switch a := a.(type) {
	case *action.ListMembers:
		d.listMembers(by.group)
	case *action.CallBack:
		return d.askCallBack(m, by.other)
	case *action.SendTone:
		return d.sendTone(by.group.route(), a.Tone)

	case *action.Announce:
		return d.announce(m, a.Group)
	case *action.SystemCall:
		return d.systemCall(m, a.Scope)
	case *action.Patch:
		return d.patch(m, a.Groups, false)
	case *action.OneWayPatch:
		return d.patch(m, a.Groups, true)
	case *action.Unpatch:
		return d.unpatch(m, a.Group)
	case *action.Regroup:
		return d.regroup(m, a.Members)
	case *action.Ungroup:
		return d.ungroup(m)

	case *action.RequestPriority:
		d.requestPriority(m, a.Priority)
	case *action.GrantPriority:
		return d.decidePriority(m, by.other, true)
	case *action.RefusePriority:
		return d.decidePriority(m, by.other, false)
	case *action.SetPriority:
		d.setPriority(m, by.other, a.Priority)

	case *action.DiscreetListen:
		d.listenTo(m, by.other)
	case *action.StopListening:
		delete(d.listensTo, m)
	case *action.AmbientListen:
		return d.listenAround(m, by.other)
	case *action.Inhibit:
		return d.inhibit(m, by.other, true)
	case *action.Uninhibit:
		return d.inhibit(m, by.other, false)

	default:
		return noEffect(a)
	}
	return nil
}
