package ui

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine/view"
)

// actionMenu chooses a command by its action and then by its objects, or in one step by a search.
type actionMenu struct {
	commands []view.Command
	do       func(view.CommandID)
	leave    func() tea.Cmd

	step    actionStep
	earlier []actionStep
}

// actionStep is one list of the menu.
type actionStep struct {
	action, object string // what has been chosen so far
	search         textinput.Model
	menu           *menu
}

func newActionMenu(commands []view.Command, do func(view.CommandID), leave func() tea.Cmd) *actionMenu {
	m := &actionMenu{commands: commands, do: do, leave: leave, step: actionStep{search: newInput()}}
	m.list()
	return m
}

func (m *actionMenu) update(typed tea.KeyPressMsg) tea.Cmd {
	if typed.Text == "" && !key.Matches(normalised(typed), eraseKey) {
		return m.step.menu.update(typed)
	}
	m.edit(typed)
	return nil
}

// edit takes what is typed or pasted into the search.
func (m *actionMenu) edit(msg tea.Msg) {
	m.step.search, _ = m.step.search.Update(msg)
	m.list()
}

func (m *actionMenu) list() {
	if m.step.action == "" {
		m.step.menu = newMenu(m.actionItems(), m.leave)
	} else {
		m.step.menu = newMenu(m.objectItems(), m.back)
	}
}

func (m *actionMenu) forward(action, object string) tea.Cmd {
	m.earlier = append(m.earlier, m.step)
	m.step = actionStep{action: action, object: object, search: newInput()}
	m.list()
	return nil
}

func (m *actionMenu) back() tea.Cmd {
	last := len(m.earlier) - 1
	m.step, m.earlier = m.earlier[last], m.earlier[:last]
	return nil
}

func (m *actionMenu) commandItem(label string, id view.CommandID) item {
	return item{label: label, choose: func() tea.Cmd {
		m.do(id)
		return m.leave()
	}}
}

// actionItems lists each action once. Where the search names an object too, it lists the commands themselves.
// They keep their order, so that an action stays where it was learnt.
func (m *actionMenu) actionItems() (items []item) {
	counts, listed := map[string]int{}, map[string]bool{}
	for _, c := range m.commands {
		counts[c.Action]++
	}
	for _, c := range m.commands {
		switch {
		case listed[c.Action]:
		case c.Action != "" && counts[c.Action] > 1 && m.finds(c.Action):
			listed[c.Action] = true
			items = append(items, item{label: c.Action, choose: func() tea.Cmd { return m.forward(c.Action, "") }})
		case m.finds(c.Label):
			items = append(items, m.commandItem(c.Label, c.ID))
		}
	}
	return items
}

// objectItems lists what can come next. Of two objects either may be chosen first.
func (m *actionMenu) objectItems() (items []item) {
	listed := map[string]bool{"": true, m.step.object: true}
	for _, c := range m.commands {
		if c.Action != m.step.action || !slices.Contains(c.Objects[:], m.step.object) && m.step.object != "" {
			continue
		}
		for _, object := range c.Objects {
			switch {
			case listed[object] || !m.finds(object):
			case c.Objects[1] != "" && m.step.object == "":
				items = append(items, item{label: object, choose: func() tea.Cmd { return m.forward(c.Action, object) }})
			default:
				items = append(items, m.commandItem(object, c.ID))
			}
			listed[object] = true
		}
	}
	return items
}

// finds reports whether a label holds every word of the search.
func (m *actionMenu) finds(label string) bool {
	label = strings.ToLower(label)
	for word := range strings.FieldsSeq(strings.ToLower(m.step.search.Value())) {
		if !strings.Contains(label, word) {
			return false
		}
	}
	return true
}

func (m *actionMenu) lines(width, room int) []string {
	title := m.step.action
	if m.step.object != "" {
		title = strings.Replace(title, "…", m.step.object, 1)
	}
	prompt := strings.TrimLeft(title+"  Search: ", " ")
	return append([]string{inputLine(strong.Render(prompt), m.step.search, width)}, m.step.menu.lines(width, room-1)...)
}
