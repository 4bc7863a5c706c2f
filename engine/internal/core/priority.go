package core

import (
	"fmt"
	"slices"

	"ptt-tui/engine/internal/files/scenario"
)

// considerPriority is the command centre. It checks eligibility, and leaves the decision to a dispatcher who
// is a person, or whom the script has decide.
func (s *Session) considerPriority(m *Member, wanted int) {
	if wanted == 0 {
		wanted = m.MaxPriority
	}
	decides := func(d *Member) bool {
		return d.Role >= scenario.Dispatcher && d != m && (d.Human || slices.ContainsFunc(s.Scenario.Script, func(step scenario.Step) bool {
			return step.Who == d.Name && step.Target() == m.Name && (step.Do == scenario.GrantPriority || step.Do == scenario.RefusePriority)
		}))
	}
	switch at := slices.IndexFunc(s.Members, decides); {
	case wanted > m.MaxPriority || wanted <= m.Status.Priority:
		s.send(nil, m, func() {
			s.tell(m, nil, "priority-refused", "No higher priority: you have %d and may have up to %d", m.Status.Priority, max(m.MaxPriority, m.Priority))
		})
	case at < 0:
		s.givePriority(nil, m, wanted)
	default:
		s.Incident.settle(nil, m, scenario.RequestPriority)
		s.Incident.Requests = append(s.Incident.Requests, Request{For: scenario.RequestPriority, From: m, At: s.now, Priority: wanted})
		s.tell(s.Members[at], m, "priority-request", "%s asks for priority %d", m.Name, wanted)
	}
}

func (s *Session) decidePriority(by, m *Member, grant bool) error {
	request := s.Incident.settle(by, m, scenario.RequestPriority)
	switch {
	case request == nil:
		return fmt.Errorf("%s has not asked for a priority", m.Name)
	case grant:
		s.givePriority(by, m, request.Priority)
	default:
		s.tell(by, m, Receipt, "You have refused %s a higher priority", m.Name)
		s.send(by, m, func() { s.tell(m, by, "priority-refused", "%s has refused you a higher priority", by.Name) })
	}
	return nil
}

// givePriority changes a member's profile: at the server and in the scheduler at once, and in the radio
// when the news arrives.
func (s *Session) givePriority(by, m *Member, priority int) {
	m.Status.Priority, m.Status.raised = priority, true
	s.weigh(m)
	for _, p := range m.ports {
		p.user.Priority, p.call.on.Users[p.index].Priority = uint8(priority), uint8(priority)
		p.call.server.SetPriority(p.user.SSRC, uint8(priority))
	}
	if by != nil && by != m {
		s.tell(by, m, Receipt, "%s now has priority %d", m.Name, priority)
	}
	s.mail(by, m, func() {
		for _, p := range m.ports {
			p.client.SetPriority(p.user.Priority)
		}
		s.tell(m, by, "priority", "Your priority is now %d", m.Status.Priority)
	})
}
