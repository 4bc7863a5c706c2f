package world

import (
	"errors"
	"fmt"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/mcptt"
)

// How a member enters and leaves calls, and chooses the one that the button works on.

// choose makes a call the one that its member's button works on.
func (cs *calls) choose(p *participant) {
	m := p.member
	if p.call.Group != nil && p.call.Kind == mcptt.GroupCall {
		m.home = p
	}
	p = p.route()
	if m.selected != p {
		m.selected = p
		cs.world.emit(&event.Selected{Head: p.head()})
	}
}

func (p *participant) join() error {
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

func (cs *calls) leave(p *participant) error {
	m := p.member
	if m.press != nil && m.press.participant == p {
		cs.world.buttons.lift(m.press)
	}
	if p.call.Kind != mcptt.GroupCall {
		cs.hangUp(p)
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
func (cs *calls) hangUp(p *participant) {
	p.left = true
	p.client.Leave()
	cs.choose(p.member.home)
	if p.call.Style.Passing() && p == p.call.participants[0] {
		cs.world.dispatch.retire(p.call)
	}
}

func (m *member) answer(accept bool) error {
	for _, p := range m.participants {
		if p.ringing {
			if accept {
				p.world.calls.choose(p)
			}
			p.left = !accept
			p.client.Answer(accept)
			return nil
		}
	}
	return errors.New("no call is ringing")
}

func (cs *calls) selectCall(m *member, name string) error {
	for _, p := range m.participants {
		open := p.call.Kind == mcptt.GroupCall || p.call.Kind == mcptt.PrivateCall && p.inCall
		if p.call.Name == name && open && p.affiliated() && (!p.call.Style.StandsIn() || p.present()) {
			cs.choose(p)
			return nil
		}
	}
	return fmt.Errorf("%s has no call %q", m.Name, name)
}

func (cs *calls) affiliate(p *participant, on bool) error {
	if p == nil {
		return errors.New("not a member of that group")
	} else if p.away != on {
		return errors.New("that is so already")
	}
	if !on && p.route().call.Style != event.AdHoc {
		_ = cs.leave(p.route()) // whether or not there was a call
	}
	p.away = !on
	p.left, p.route().left = false, false
	cs.tend(p.member)
	p.route().attend()
	return nil
}

// broadcast makes the member's next press a broadcast to a group.
func (cs *calls) broadcast(group *participant) error {
	own := cs.broadcastOf(group.call).byRadio[group.member.radio]
	if !own.affiliated() {
		return errors.New(string(notAffiliated))
	}
	cs.choose(own)
	return nil
}
