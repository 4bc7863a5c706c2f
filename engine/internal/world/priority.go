package world

import (
	"fmt"
	"slices"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/vocab/topic"
)

func (d *dispatch) requestPriority(m *member, wanted int) {
	d.world.tell(m, nil, topic.Receipt, "You have asked for a higher priority")
	d.world.post.send(m, nil, func() { d.considerPriority(m, wanted) })
}

// scriptDecides reports whether a script has a dispatcher grant or refuse a member's request.
func scriptDecides(script []setup.Step, dispatcher, m *member) bool {
	return slices.ContainsFunc(script, func(step setup.Step) bool {
		decides := action.Is[*action.GrantPriority](step.Command) || action.Is[*action.RefusePriority](step.Command)
		return decides && step.Who == dispatcher.Name && step.Objects()[0] == m.Name
	})
}

// considerPriority is the command centre. It checks eligibility, and leaves the decision to a dispatcher who
// is a person, or whom the script has decide.
func (d *dispatch) considerPriority(m *member, wanted int) {
	w := d.world
	if wanted == 0 {
		wanted = m.MaxPriority
	}
	decides := func(by *member) bool {
		return by.Role >= field.Dispatcher && by != m && (by.Human || scriptDecides(w.Scenario.Script, by, m))
	}
	switch at := slices.IndexFunc(w.members, decides); {
	case wanted > m.MaxPriority || wanted <= m.Status.Priority:
		w.post.send(nil, m, func() {
			w.tell(m, nil, topic.PriorityRefused, "No higher priority: you have %d and may have up to %d", m.Status.Priority, max(m.MaxPriority, m.Priority))
		})
	case at < 0:
		d.givePriority(nil, m, wanted)
	default:
		d.file(Request{For: HigherPriority, From: m.Member, At: w.now, Priority: wanted})
		w.tell(w.members[at], m, topic.PriorityRequest, "%s asks for priority %d", m.Name, wanted)
	}
}

func (d *dispatch) decidePriority(by, m *member, grant bool) error {
	w := d.world
	request := d.settle(HigherPriority, m.Member, by.Member)
	switch {
	case request == nil:
		return fmt.Errorf("%s has not asked for a priority", m.Name)
	case grant:
		d.givePriority(by, m, request.Priority)
	default:
		w.tell(by, m, topic.Receipt, "You have refused %s a higher priority", m.Name)
		w.post.send(by, m, func() { w.tell(m, by, topic.PriorityRefused, "%s has refused you a higher priority", by.Name) })
	}
	return nil
}

// setPriority is a dispatcher's own decision, which also answers any request.
func (d *dispatch) setPriority(by, m *member, priority int) {
	d.settle(HigherPriority, m.Member, by.Member)
	d.givePriority(by, m, priority)
}

// givePriority changes a member's profile: at the server and in the scheduler at once, and in the radio
// when the news arrives.
func (d *dispatch) givePriority(by, m *member, priority int) {
	w := d.world
	m.Status.Priority, m.priorityGiven = priority, true
	w.routes.weigh(m)
	for _, p := range m.participants {
		p.user.Priority, p.call.on.Users[p.index].Priority = uint8(priority), uint8(priority)
		p.call.server.SetPriority(p.user.SSRC, uint8(priority))
	}
	if by != nil && by != m {
		w.tell(by, m, topic.Receipt, "%s now has priority %d", m.Name, priority)
	}
	w.post.mail(by, m, func() {
		for _, p := range m.participants {
			p.client.SetPriority(p.user.Priority)
		}
		w.tell(m, by, topic.Priority, "Your priority is now %d", m.Status.Priority)
	})
}
