package ui

import (
	"io"
	"strings"

	"charm.land/bubbles/v2/key"
	"charm.land/bubbles/v2/list"
	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
)

// item is a choice in a menu.
type item struct {
	label, note string
	choose      func() tea.Cmd
}

func (i item) FilterValue() string { return i.label }

// menu is a list of choices.
type menu struct {
	list       list.Model
	searchable bool
	cancel     func() tea.Cmd
}

func newMenu(items []item, cancel func() tea.Cmd) *menu {
	listed := make([]list.Item, len(items))
	for i, it := range items {
		listed[i] = it
	}
	l := list.New(listed, menuRow{}, 0, 0)
	l.KeyMap = list.KeyMap{CursorUp: upKey, CursorDown: downKey, GoToStart: topKey, GoToEnd: bottomKey}
	l.Filter = holdingEveryWord
	l.FilterInput = newInput()
	return &menu{list: l, cancel: cancel}
}

// holdingEveryWord is the search: it keeps the labels in their order, so that an action stays where it was learnt.
func holdingEveryWord(search string, labels []string) (found []list.Rank) {
	for i, label := range labels {
		holds := true
		for word := range strings.FieldsSeq(strings.ToLower(search)) {
			holds = holds && strings.Contains(strings.ToLower(label), word)
		}
		if holds {
			found = append(found, list.Rank{Index: i})
		}
	}
	return found
}

func (m *menu) update(msg tea.Msg) tea.Cmd {
	typed, ok := msg.(tea.KeyPressMsg)
	if !ok {
		return nil
	}
	press := normalised(typed)
	switch {
	case m.searchable && (typed.Text != "" || key.Matches(press, eraseKey)):
		m.list.FilterInput, _ = m.list.FilterInput.Update(typed)
		// The list's own way to search answers later, by a message, and Enter could overtake it.
		m.list.SetFilterText(m.list.FilterValue())
	case key.Matches(press, backKey):
		return m.cancel()
	case key.Matches(press, enterKey):
		if selected, ok := m.list.SelectedItem().(item); ok {
			return selected.choose()
		}
	default:
		m.move(press)
	}
	return nil
}

// move takes the keys that move the cursor.
func (m *menu) move(press tea.KeyPressMsg) { m.list, _ = m.list.Update(press) }

// lines draws the items around the cursor, where the list's own view would turn pages.
func (m *menu) lines(width, room int) (lines []string) {
	if m.searchable {
		lines = append(lines, inputLine(strong.Render("Search: "), m.list.FilterInput))
		room--
	}
	items := m.list.VisibleItems()
	if len(items) == 0 {
		return append(lines, quiet.Render("  nothing here"))
	}
	var row menuRow
	for _, it := range items {
		row.labelWidth = max(row.labelWidth, min(ansi.StringWidth(it.FilterValue()), width-4))
	}
	first := max(0, min(m.list.Index()-room/2, len(items)-room))
	for i := first; i < min(len(items), first+room); i++ {
		var line strings.Builder
		row.Render(&line, m.list, i, items[i])
		lines = append(lines, line.String())
	}
	return lines
}

// menuRow is the list's delegate: it draws an item on one line.
type menuRow struct{ labelWidth int }

func (menuRow) Height() int  { return 1 }
func (menuRow) Spacing() int { return 0 }

func (r menuRow) Render(w io.Writer, l list.Model, index int, listed list.Item) {
	it := listed.(item)
	label := " " + fit(it.label, r.labelWidth) + " "
	if index == l.Index() {
		label = chosen.Render("▸" + label)
	} else {
		label = " " + label
	}
	_, _ = io.WriteString(w, label+" "+quiet.Render(it.note))
}

// Update makes Page Up and Page Down move as far as they do in text.
func (menuRow) Update(msg tea.Msg, l *list.Model) tea.Cmd {
	if press, ok := msg.(tea.KeyPressMsg); ok && key.Matches(press, pageUpKey, pageDownKey) {
		last := max(0, len(l.VisibleItems())-1)
		l.Select(min(scrolled(l.Index(), press), last))
	}
	return nil
}

// menuScreen is a menu with a title.
type menuScreen struct {
	*menu
	title, intro string
}

func (m *menuScreen) view(width, height int) string {
	body := []string{strong.Render(m.title)}
	body = append(body, wrap(m.intro, width)...)
	body = append(body, "")
	body = append(body, m.lines(width, height-len(body)-2)...)
	return frame(width, height, body, helpLine(arrowKeys, enterKey, meaning(backKey, "back or quit")))
}
