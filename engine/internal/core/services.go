package core

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"ptt-tui/engine/internal/files/scenario"
)

// Incident is the state of the network and of dispatch.
type Incident struct {
	Load         float64
	CellPriority bool
	Requests     []Request // oldest first

	bearers []*Call
	passing []*Call
	lastID  int
}

// Request is something that a member waits for another to do.
type Request struct {
	For      scenario.Verb // CallBack or RequestPriority
	From, To *Member       // with no To, any dispatcher
	At       time.Duration
	Priority int
}

// settle takes a member's request off the list, and gives it.
func (in *Incident) settle(by, from *Member, verb scenario.Verb) (found *Request) {
	in.Requests = slices.DeleteFunc(in.Requests, func(r Request) bool {
		mine := r.For == verb && r.From == from && (r.To == nil || r.To == by)
		if mine {
			found = &r
		}
		return mine
	})
	return found
}

func (s *Session) startIncident() {
	s.Incident.Load, s.Incident.CellPriority = s.Scenario.Network.Cell.Load, s.Scenario.Incident.CellPriority
	for _, m := range s.Members {
		s.weigh(m)
	}
	for _, pair := range s.Scenario.Incident.OutOfRange {
		s.net.SetRange(s.byName[pair[0]].radio, s.byName[pair[1]].radio, false)
	}
}

// weigh gives the cell's scheduler a member's weight. In a cell that gives no priority to all, a raised
// priority, an alert or an emergency still earns a bearer; so does a console or a gateway, which is wired.
func (s *Session) weigh(m *Member) {
	weight := 0
	if st := &m.Status; s.Incident.CellPriority || st.raised && st.Priority > m.Priority || s.emergencies.inTrouble(m) || m.Role >= scenario.Dispatcher || m.Gateway != nil {
		weight = max(1, st.Priority)
	}
	s.net.SetPriority(m.radio, weight)
}

func (s *Session) changeCell(a scenario.Action) error {
	if a.Do == scenario.SetCellPriority {
		s.Incident.CellPriority = a.Target() == "true"
		for _, m := range s.Members {
			s.weigh(m)
		}
		return nil
	}
	load, err := strconv.ParseFloat(a.Target(), 64)
	if err != nil || !(load >= 0 && load <= scenario.MaxLoad) {
		return fmt.Errorf("the load cannot be %q", a.Target())
	}
	s.Incident.Load = load
	s.net.SetLoad(load)
	return nil
}

// Receipt is the topic of a Service event that only confirms a member's own order.
const Receipt = "receipt"

// useService carries out the actions that go beyond one call. group is the member's port that it concerns.
func (s *Session) useService(group *port, a scenario.Action) error {
	m, st, on := group.member, &group.member.Status, a.Target() == "true"
	switch a.Do {
	case scenario.Coverage:
		return s.changeCoverage(m, a.Target())
	case scenario.Locate:
		st.Location = a.Target()
	case scenario.WithholdLocation:
		st.WithholdLocation = on
	case scenario.Scan:
		st.Scan = append([]string{}, a.To...)
	case scenario.ScanMode:
		st.ScanOne = a.Target() == "one"
	case scenario.HearBoth:
		st.OverriderOnly = !on
	case scenario.Available:
		st.Busy = !on
	case scenario.Affiliate, scenario.Deaffiliate:
		return s.affiliate(m.groupPort(a.Target()), a.Do == scenario.Affiliate)
	case scenario.ListMembers:
		return s.listMembers(group)
	case scenario.SendTone:
		return s.sendTone(group.route(), a.Target())
	case scenario.StopListening:
		st.listensTo = nil
	case scenario.OutOfRange, scenario.InRange, scenario.CallBack, scenario.ClearAlert:
		return s.withMember(m, a)
	default:
		return s.useNetwork(m, a)
	}
	return nil
}

var errNeedsNetwork = errors.New("that needs the network")

// useNetwork carries out the actions that need the server.
func (s *Session) useNetwork(m *Member, a scenario.Action) error {
	if m.cellPort() == nil {
		return errNeedsNetwork
	}
	switch a.Do {
	case scenario.RequestPriority:
		wanted, _ := strconv.Atoi(a.Target()) // with none, as high as is allowed
		s.tell(m, nil, Receipt, "You have asked for a higher priority")
		s.send(m, nil, func() { s.considerPriority(m, wanted) })
		return nil
	case scenario.Announce:
		return s.announce(m, a.Target())
	case scenario.SystemCall:
		return s.systemCall(m, a.Target())
	case scenario.Patch, scenario.OneWayPatch:
		return s.patch(m, a.To, a.Do == scenario.OneWayPatch)
	case scenario.Unpatch:
		return s.unpatch(m, a.Target())
	case scenario.Regroup:
		return s.regroup(m, a.To)
	case scenario.Ungroup:
		return s.ungroup(m)
	}
	return s.withMember(m, a)
}

// withMember carries out the actions whose object is another member.
func (s *Session) withMember(m *Member, a scenario.Action) error {
	other := s.byName[a.Target()]
	if other == nil || other == m && a.Do != scenario.SetPriority {
		return fmt.Errorf("there is no other member %q", a.Target())
	}
	switch a.Do {
	case scenario.OutOfRange, scenario.InRange:
		s.setRange(m, other, a.Do == scenario.InRange)
	case scenario.CallBack:
		if m.outOfCoverage() {
			return errors.New(string(noCoverage))
		}
		s.askCallBack(m, other)
	case scenario.ClearAlert:
		return s.alerts.clear(m, other)
	case scenario.SetPriority:
		priority, _ := strconv.Atoi(a.To[len(a.To)-1])
		s.Incident.settle(m, other, scenario.RequestPriority)
		s.givePriority(m, other, priority)
	case scenario.GrantPriority, scenario.RefusePriority:
		return s.decidePriority(m, other, a.Do == scenario.GrantPriority)
	case scenario.Listen:
		m.Status.listensTo = other
		s.tell(m, other, "listening", "You now hear the private calls of %s", other.Name)
	case scenario.AmbientListen:
		return s.listenAround(m, other)
	case scenario.RadioCheck:
		s.checkRadio(m, other)
	case scenario.Inhibit, scenario.Uninhibit:
		return s.inhibit(m, other, a.Do == scenario.Inhibit)
	default:
		return fmt.Errorf("%q is not something that a member can do", a.Do)
	}
	return nil
}

func (s *Session) affiliate(p *port, on bool) error {
	if p == nil {
		return errors.New("not a member of that group")
	} else if p.away != on {
		return errors.New("that is so already")
	}
	if !on && p.route().call.Style != AdHoc {
		_ = s.leave(p.route()) // whether or not there was a call
	}
	p.away = !on
	p.left, p.route().left = false, false
	s.tend(p.member)
	p.route().attend()
	return nil
}

// listMembers asks the server, which alone knows who is affiliated.
func (s *Session) listMembers(group *port) error {
	m := group.member
	if m.cellPort() == nil {
		return errNeedsNetwork
	}
	s.send(m, nil, func() {
		var names []string
		for _, other := range group.call.affiliated() {
			name := other.Identity()
			if other.Status.Busy {
				name += " [busy]"
			}
			names = append(names, name)
		}
		s.send(nil, m, func() { s.tell(m, nil, "members", "In %s: %s", group.call.Name, strings.Join(names, ", ")) })
	})
	return nil
}

// sendTone sends a command, from which each listener's radio makes the sound. Its sender is told whom it did not reach.
func (s *Session) sendTone(from *port, tone string) error {
	if cause := from.barred(); cause != "" {
		return errors.New(string(cause))
	}
	for _, m := range from.call.affiliated() {
		sound := func() { s.emit(Event{Kind: Service, Member: m, Peer: from.member, Topic: "tone", Text: tone}) }
		if m == from.member {
			sound()
		} else {
			s.send(from.member, m, sound)
		}
	}
	return nil
}

func (s *Session) askCallBack(m, other *Member) {
	asked := s.now
	s.tell(m, other, Receipt, "You have asked %s to call you back", other.Name)
	s.send(m, other, func() {
		s.Incident.settle(other, m, scenario.CallBack)
		s.Incident.Requests = append(s.Incident.Requests, Request{For: scenario.CallBack, From: m, To: other, At: asked})
		s.tell(other, m, "call-back", "%s asked at %d:%02d to be called back", m.Name, int(asked.Minutes()), int(asked.Seconds())%60)
	})
}

func (s *Session) checkRadio(by, m *Member) {
	asked := s.now
	s.send(by, m, func() {
		s.send(m, by, func() {
			s.tell(by, m, "radio-check", "The radio of %s answered in %d ms", m.Identity(), (s.now - asked).Milliseconds())
		})
	})
}

func (s *Session) inhibit(by, m *Member, on bool) error {
	if on && m.Role >= by.Role {
		return fmt.Errorf("%s cannot inhibit a %s", by.Name, m.Role)
	}
	s.send(by, nil, func() { s.mail(by, m, func() { s.obeyInhibit(by, m, on) }) })
	return nil
}

func (s *Session) obeyInhibit(by, m *Member, on bool) {
	m.Status.Inhibited = on
	word := "working again"
	if on {
		word = "inhibited"
		for _, p := range m.ports {
			p.stopTalking(inhibited)
			p.client.Withdraw()
		}
	}
	s.tell(m, by, "inhibit", "Your radio is %s, by order of %s", word, by.Name)
	s.send(m, by, func() { s.tell(by, m, "inhibit", "The radio of %s is %s", m.Name, word) })
}
