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
	list   list.Model
	cancel func() tea.Cmd
}

func newMenu(items []item, cancel func() tea.Cmd) *menu {
	listed := make([]list.Item, len(items))
	for i, it := range items {
		listed[i] = it
	}
	l := list.New(listed, menuRow{}, 0, 0)
	l.KeyMap = list.KeyMap{CursorUp: upKey, CursorDown: downKey, GoToStart: topKey, GoToEnd: bottomKey}
	return &menu{list: l, cancel: cancel}
}

func (m *menu) update(msg tea.Msg) tea.Cmd {
	typed, ok := msg.(tea.KeyPressMsg)
	if !ok {
		return nil
	}
	press := normalised(typed)
	switch {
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
	title, intro, footnote string
	places                 map[string]int
}

// showMenu shows a menu with its cursor where it was last left.
func (a *app) showMenu(m *menuScreen) {
	if a.places == nil {
		a.places = map[string]int{}
	}
	m.places = a.places
	a.show(m)
	m.list.Select(max(0, min(a.places[m.title], len(m.list.Items())-1)))
}

func (m *menuScreen) close() { m.places[m.title] = m.list.Index() }

func (m *menuScreen) view(width, height int) string {
	body := []string{strong.Render(m.title)}
	body = append(body, wrap(m.intro, width)...)
	body = append(body, "")
	var footer []string
	if m.footnote != "" && height >= usualHeight {
		footer = append(wrap(m.footnote, width), "")
	}
	body = append(body, m.lines(width, height-len(body)-len(footer)-2)...)
	return frame(width, height, body, append(footer, helpLine(arrowKeys, enterKey, meaning(backKey, "back or quit")))...)
}
