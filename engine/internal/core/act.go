package core

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
)

// act carries out an action, or reports in the event stream why it cannot.
func (s *Session) act(a scenario.Action) bool {
	var err error
	m := s.byName[a.Who]
	switch a.Do {
	case scenario.SetLink, scenario.SetQueueing, scenario.SetDualFloor, scenario.SetAcknowledgements, scenario.SetExtraDelay:
		err = s.changeNetwork(a)
	case scenario.SetCellLoad, scenario.SetCellPriority:
		err = s.changeCell(a)
	case scenario.SpeechStart, scenario.SpeechEnd, scenario.NoSpeech:
		s.noteSpeech(a)
	case scenario.End:
		s.EndAt(s.now)
	case scenario.Note, scenario.Choose, scenario.SpeechPause:
	default:
		err = s.memberActs(m, a)
	}
	if err != nil {
		s.emit(Event{Kind: Refused, Member: m, Action: &a, Text: err.Error()})
	}
	return err == nil
}

func (m *Member) groupPort(name string) *port {
	for _, p := range m.ports {
		if p.call.Kind == mcptt.GroupCall && p.call.Group != nil && p.call.Name == name {
			return p
		}
	}
	return nil
}

func (s *Session) memberActs(m *Member, a scenario.Action) error {
	if m == nil {
		return fmt.Errorf("there is no member %q", a.Who)
	}
	if role := a.Do.Needs(); m.Role < role {
		return fmt.Errorf("only a %s or above may, and %s is a %s", role, m.Name, m.Role)
	} else if m.Status.Inhibited && a.Do.Personal() && a.Do != scenario.Press && a.Do != scenario.Release && a.Do != scenario.Withdraw {
		return errors.New(string(inhibited))
	}
	p, group := m.selected, m.home
	if a.Group != "" {
		if group = m.groupPort(a.Group); group == nil {
			return fmt.Errorf("%s is not in %q", m.Name, a.Group)
		}
		p = group.route()
	}
	switch a.Do {
	case scenario.Press, scenario.Release, scenario.Withdraw, scenario.QueuePosition:
		return s.useButton(p, a.Do)
	case scenario.Emergency:
		return s.emergencies.declare(p, group, mcptt.Emergency)
	case scenario.ImminentPeril:
		return s.emergencies.declare(p, group, mcptt.ImminentPeril)
	case scenario.Downgrade:
		return s.emergencies.downgrade(p)
	case scenario.Join:
		return group.route().join()
	case scenario.Leave, scenario.HangUp:
		return s.leave(p)
	case scenario.Answer, scenario.Reject:
		return m.answer(a.Do == scenario.Answer)
	case scenario.Alert:
		s.alerts.raise(group)
	case scenario.CancelAlert:
		s.alerts.cancel(m)
	case scenario.Select:
		return s.selectCall(m, a.Target())
	case scenario.Broadcast:
		own := s.broadcastOf(group.call).portOf[m.radio]
		if !own.affiliated() {
			return errors.New(string(notAffiliated))
		}
		s.choose(own)
	case scenario.PrivateCall:
		return s.callPrivately(m, a)
	case scenario.Contend, scenario.PreEmpt:
		return s.provoke(p, a.Do == scenario.PreEmpt)
	default:
		return s.useService(group, a)
	}
	return nil
}

func (s *Session) useButton(p *port, verb scenario.Verb) error {
	m := p.member
	switch {
	case verb == scenario.Press && (m.press == nil || !m.press.stubborn):
		s.push(&press{port: p, stubborn: true, scripted: true})
	case verb == scenario.Release:
		s.lift(m.press)
	case verb == scenario.Withdraw:
		s.lift(m.press)
		p.client.Withdraw()
	case verb == scenario.QueuePosition && !p.queued:
		return errors.New("not in the queue")
	case verb == scenario.QueuePosition:
		p.client.AskPosition()
	}
	return nil
}

func (p *port) join() error {
	if cause := p.barred(); cause != "" {
		return errors.New(string(cause))
	}
	p.left = false
	if !p.inCall {
		p.joinedAt = p.Now()
	}
	p.start(mcptt.CallOptions{})
	return nil
}

func (s *Session) leave(p *port) error {
	m := p.member
	if m.press != nil && m.press.port == p {
		s.lift(m.press)
	}
	if p.call.Kind != mcptt.GroupCall {
		s.hangUp(p)
		return nil
	}
	wasIn := p.inCall
	p.left = true
	p.client.Leave()
	if !wasIn {
		return errors.New("not in a call")
	}
	return nil
}

// hangUp ends a member's part in a call that is no group call.
func (s *Session) hangUp(p *port) {
	p.left = true
	p.client.Leave()
	s.choose(p.member.home)
	if p.call.Style.passing() && p == p.call.ports[0] {
		s.retire(p.call)
	}
}

func (m *Member) answer(accept bool) error {
	for _, p := range m.ports {
		if p.ringing {
			if accept {
				p.call.session.choose(p)
			}
			p.left = !accept
			p.client.Answer(accept)
			return nil
		}
	}
	return errors.New("no call is ringing")
}

func (s *Session) selectCall(m *Member, name string) error {
	for _, p := range m.ports {
		if p.call.Name == name && p.affiliated() && (!p.call.Style.standsIn() || p.present()) && (p.call.Kind == mcptt.GroupCall || p.call.Kind == mcptt.PrivateCall && p.inCall) {
			s.choose(p)
			return nil
		}
	}
	return fmt.Errorf("%s has no call %q", m.Name, name)
}

// provokedHold is how long a crew member holds the button when asked to contend or pre-empt.
const provokedHold = 4 * time.Second

// provoke makes one of the crew press: the lowest in rank to contend, the highest to pre-empt. One who
// does not outrank the member declares an emergency for the purpose.
func (s *Session) provoke(against *port, preEmpt bool) error {
	var rival *port
	for _, p := range against.call.ports {
		if p == against || p.member.Human || p.member.press != nil || p.user.ReceiveOnly || p.left || p.barred() != "" {
			continue
		}
		if rival == nil || preEmpt && p.ownRank().outranks(rival.ownRank()) || !preEmpt && rival.ownRank().outranks(p.ownRank()) {
			rival = p
		}
	}
	if rival == nil {
		return errors.New("nobody in the crew is free to press")
	}
	pr := &press{port: rival, scripted: true}
	if preEmpt && !rival.ownRank().outranks(against.ownRank()) && rival.client.Type() == mcptt.Normal && rival.call.Kind != mcptt.BroadcastCall {
		s.emergencies.add(rival.group(), mcptt.Emergency, false)
		pr.done = func() { _ = s.emergencies.downgrade(pr.port) } // unless someone has cleared it already
	}
	s.hold(pr, provokedHold)
	return nil
}

func (s *Session) changeNetwork(a scenario.Action) error {
	if a.Do == scenario.SetExtraDelay {
		delay, err := form.ParseDuration(a.Target())
		if err == nil {
			s.ExtraDelay = max(0, min(delay, scenario.MaxExtraDelay))
		}
		return err
	}
	link := scenario.Link(a.Target())
	on, err := form.ParseBool(a.Target())
	if a.Do == scenario.SetLink {
		if err = nil; link != scenario.OnNetwork && link != scenario.Relay && link != scenario.ProSe {
			err = fmt.Errorf("there is no link %q", link)
		}
	}
	for _, c := range s.Calls[:len(s.Scenario.Groups)] {
		switch {
		case err != nil || a.Group != "" && a.Group != c.Name:
		case a.Do == scenario.SetLink:
			s.setLink(c, link)
		case a.Do == scenario.SetQueueing:
			c.setPolicy(func(config *mcptt.Config) { config.Queueing = on })
		case a.Do == scenario.SetDualFloor:
			c.setPolicy(func(config *mcptt.Config) { config.DualFloor = on })
		default:
			c.setPolicy(func(config *mcptt.Config) { config.Acknowledge = on })
		}
	}
	return err
}

// SpeechReport is the input that says when a spurt's speech started or ended, relative to the grant.
func SpeechReport(verb scenario.Verb, t *Spurt, offset time.Duration) scenario.Action {
	return scenario.Action{Do: verb, Who: t.Talker.Name, To: []string{strconv.Itoa(t.ID), form.FormatDuration(offset)}}
}

// ReadSpeechReport undoes SpeechReport.
func ReadSpeechReport(a *scenario.Action) (spurt int, offset time.Duration) {
	if len(a.To) == 2 {
		spurt, _ = strconv.Atoi(a.To[0])
		offset, _ = form.ParseDuration(a.To[1])
	}
	return spurt, offset
}

func (s *Session) noteSpeech(a scenario.Action) {
	id, offset := ReadSpeechReport(&a)
	for _, t := range s.open {
		switch {
		case t.ID != id:
		case a.Do == scenario.SpeechStart:
			t.onset = offset
		case a.Do == scenario.SpeechEnd:
			t.finish = offset
		default:
			t.onset, t.finish = 0, 0
		}
	}
}
