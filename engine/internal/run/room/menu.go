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
	action  string
	objects [2]string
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
			commands = append(commands, view.Command{ID: line.id, Label: line.label, Action: line.action, Objects: line.objects})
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

// addUnder adds one of the person's own actions, to be chosen by its heading and then by its objects.
func (m *menu) addUnder(heading string, a action.Action, label string, objects ...string) {
	if m.you.Role < a.Form().Role {
		return
	}
	line := menuLine{command: m.own(a), label: label, action: heading}
	copy(line.objects[:], objects)
	m.lines = append(m.lines, line)
}

// addAbout is addUnder for a label that has a %s for its one object.
func (m *menu) addAbout(a action.Action, format, object string) {
	m.addUnder(fmt.Sprintf(format, "…"), a, fmt.Sprintf(format, object), object)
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
			m.addAbout(action.About(kind, other.Name), form.Menu, other.Name)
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
