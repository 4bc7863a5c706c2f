package room

import (
	"encoding/json"
	"fmt"
	"strings"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/view"
)

// menu gathers what a person can do now, the most pressing first.
type menu struct {
	*Seat
	lines []menuLine
	// placed has the actions that have been given a place, whether or not the person can use them now.
	placed map[action.Verb]bool
}

// menuLine has the ID of a key, or else a command.
type menuLine struct {
	id      view.CommandID
	command action.Command
	label   string
}

// Commands lists what the person can do now.
func (s *Seat) Commands() (commands []view.Command) {
	reply := make(chan []menuLine, 1)
	s.room.order(func() { reply <- s.menu() })
	select {
	case lines := <-reply:
		for _, line := range lines { // outside the loop, since a large incident has thousands
			if line.id == "" {
				text, _ := json.Marshal(line.command) // strings and flags always encode
				line.id = view.CommandID(text)
			}
			commands = append(commands, view.Command{ID: line.id, Label: line.label})
		}
	case <-s.room.done:
	}
	return commands
}

func (s *Seat) menu() []menuLine {
	m := &menu{Seat: s, placed: map[action.Verb]bool{}}
	m.callLines()
	m.supervisorLines()
	m.privateLines()
	m.radioLines()
	m.key(view.NextMonitor, "Hear my own voice: live, after release, off")
	if s.world.Scenario.Drill == nil && s.runsTheRoom() {
		m.groupRuleLines()
		m.networkLines()
		m.key(view.Contend, "Make someone contend for the floor")
		m.key(view.PreEmpt, "Make someone pre-empt")
	}
	m.otherLines()
	return m.lines
}

func (m *menu) key(id view.CommandID, label string) {
	m.lines = append(m.lines, menuLine{id: id, label: label})
}

func (m *menu) add(c action.Command, label string) {
	m.lines = append(m.lines, menuLine{command: c, label: label})
}

// addOwn adds one of the person's own actions, if their role allows it.
func (m *menu) addOwn(a action.Action, label string) {
	if m.you.Role >= a.Form().Role {
		m.add(m.own(a), label)
	}
}

// offer places an action under its own Menu line, and lists it if it is of use now.
func (m *menu) offer(a action.Action, useful bool) {
	m.placed[a.Form().Verb] = true
	if useful {
		m.addOwn(a, a.Form().Menu)
	}
}

// offerEach places an action that takes a member, and lists it for each other member whom it suits.
func (m *menu) offerEach(kind action.Action, suits func(*event.Member) bool) {
	form := kind.Form()
	m.placed[form.Verb] = true
	if m.you.Role < form.Role {
		return
	}
	for _, other := range m.world.Members() {
		if other != m.you && suits(other) {
			m.add(m.own(action.About(kind, other.Name)), fmt.Sprintf(form.Menu, other.Name))
		}
	}
}

func anyone(*event.Member) bool { return true }

// otherLines lists the personal actions that have a Menu line and no place above.
func (m *menu) otherLines() {
	for _, verb := range action.Verbs() {
		a := action.New(verb)
		switch form := a.Form(); {
		case m.placed[verb] || form.Menu == "" || form.Subject != action.ByMember:
		case strings.Contains(form.Menu, "%s"):
			m.offerEach(a, anyone)
		default:
			m.offer(a, true)
		}
	}
}

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
