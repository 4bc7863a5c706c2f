package world

import (
	"errors"
	"fmt"
	"strings"

	"ptt-tui/engine/internal/vocab/topic"
)

// Orders and requests that cross the links, and that need more of the world than an action.Service has.

// listMembers asks the server, which alone knows who is affiliated.
func (d *dispatch) listMembers(group *participant) {
	w := d.world
	m := group.member
	w.post.send(m, nil, func() {
		var names []string
		for _, other := range group.call.affiliated() {
			name := other.Identity()
			if other.Status.Busy {
				name += " [busy]"
			}
			names = append(names, name)
		}
		w.post.send(nil, m, func() { w.tell(m, nil, topic.Members, "In %s: %s", group.call.Name, strings.Join(names, ", ")) })
	})
}

// sendTone sends a command, from which each listener's radio makes the sound. Its sender is told whom it did not reach.
func (d *dispatch) sendTone(from *participant, tone string) error {
	if cause := from.barred(); cause != "" {
		return errors.New(string(cause))
	}
	for _, m := range from.call.affiliated() {
		sound := func() { d.world.tell(m, from.member, topic.Tone, "%s", tone) }
		if m == from.member {
			sound()
		} else {
			d.world.post.send(from.member, m, sound)
		}
	}
	return nil
}

func (d *dispatch) askCallBack(m, other *member) error {
	w := d.world
	if m.outOfCoverage() {
		return errors.New(string(noCoverage))
	}
	asked := w.now
	w.tell(m, other, topic.Receipt, "You have asked %s to call you back", other.Name)
	w.post.send(m, other, func() {
		d.file(Request{For: CallBack, From: m.Member, To: other.Member, At: asked})
		w.tell(other, m, topic.CallBack, "%s asked at %d:%02d to be called back", m.Name, int(asked.Minutes()), int(asked.Seconds())%60)
	})
	return nil
}

func (d *dispatch) inhibit(by, m *member, on bool) error {
	if on && m.Role >= by.Role {
		return fmt.Errorf("%s cannot inhibit a %s", by.Name, m.Role)
	}
	d.world.post.send(by, nil, func() { d.world.post.mail(by, m, func() { d.obeyInhibit(by, m, on) }) })
	return nil
}

func (d *dispatch) obeyInhibit(by, m *member, on bool) {
	w := d.world
	m.Status.Inhibited = on
	word := "working again"
	if on {
		word = "inhibited"
		for _, p := range m.participants {
			p.stopTalking(inhibited)
			p.client.Withdraw()
		}
	}
	w.buttons.insist(m.press) // a member in trouble may have held the button throughout
	w.tell(m, by, topic.Inhibit, "Your radio is %s, by order of %s", word, by.Name)
	w.post.send(m, by, func() { w.tell(by, m, topic.Inhibit, "The radio of %s is %s", m.Name, word) })
}
