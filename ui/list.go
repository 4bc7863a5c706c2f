package ui

import (
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
)

// keyName is a key as the screens compare it: Caps Lock makes no difference.
func keyName(key tea.KeyPressMsg) string {
	key.Mod &^= tea.ModCapsLock | tea.ModNumLock
	if key.Code == tea.KeyKpEnter {
		key.Code = tea.KeyEnter
	}
	return strings.ToLower(key.String())
}

// item is a choice in a list.
type item struct {
	label, note string
	choose      func() tea.Cmd
}

// list is a menu.
type list struct {
	items      []item
	searchable bool
	cancel     func() tea.Cmd

	cursor int
	search string
}

// matching gives the items that hold every word typed.
func (l *list) matching() (items []item) {
	for _, it := range l.items {
		found := true
		for word := range strings.FieldsSeq(strings.ToLower(l.search)) {
			found = found && strings.Contains(strings.ToLower(it.label), word)
		}
		if found {
			items = append(items, it)
		}
	}
	return items
}

func (l *list) update(msg tea.Msg) tea.Cmd {
	key, ok := msg.(tea.KeyPressMsg)
	if !ok {
		return nil
	}
	items, name := l.matching(), keyName(key)
	switch {
	case l.searchable && (key.Text != "" || name == "backspace"):
		l.search, l.cursor = typed(l.search, key), 0
	case name == "esc", name == "q":
		return l.cancel()
	case name == "enter" && len(items) > 0:
		return items[l.cursor].choose()
	default:
		l.cursor = max(0, min(len(items)-1, l.cursor+scrollBy(name)))
	}
	return nil
}

func scrollBy(key string) int {
	return map[string]int{"up": -1, "k": -1, "down": 1, "j": 1, "pgup": -10, "pgdown": 10, "home": -1 << 20, "end": 1 << 20}[key]
}

func (l *list) lines(width, room int) (lines []string) {
	items := l.matching()
	if l.searchable {
		lines, room = append(lines, strong.Render("Search: ")+l.search+"▏"), room-1
	}
	if len(items) == 0 {
		return append(lines, quiet.Render("  nothing here"))
	}
	labelWidth := 0
	for _, it := range items {
		labelWidth = max(labelWidth, min(ansi.StringWidth(it.label), width-4))
	}
	first := max(0, min(l.cursor-room/2, len(items)-room))
	for i := first; i < min(len(items), first+room); i++ {
		line := "  " + fit(items[i].label, labelWidth) + " "
		if i == l.cursor {
			line = chosen.Render("▸" + line[1:])
		}
		lines = append(lines, line+" "+quiet.Render(items[i].note))
	}
	return lines
}

// menuScreen is a list with a title.
type menuScreen struct {
	list
	title, intro string
}

func (m *menuScreen) view(width, height int) string {
	body := []string{strong.Render(m.title)}
	body = append(append(body, wrap(m.intro, width)...), "")
	return frame(width, height, append(body, m.lines(width, height-len(body)-2)...), keys("↑↓", "move", "Enter", "choose", "q", "back or quit"))
}

// page is text to read.
type page struct {
	title, text string
	done        func() tea.Cmd
	// more adds keys: for each, the key, its meaning and what it does.
	more []pageKey
	top  int
}

type pageKey struct {
	key, meaning string
	do           func() tea.Cmd
}

func (p *page) update(msg tea.Msg) tea.Cmd {
	key, ok := msg.(tea.KeyPressMsg)
	if !ok {
		return nil
	}
	name := keyName(key)
	for _, k := range p.more {
		if strings.EqualFold(k.key, name) {
			return k.do()
		}
	}
	if name == "enter" || name == "q" || name == "esc" {
		return p.done()
	}
	p.top = max(0, p.top+scrollBy(name))
	return nil
}

func (p *page) view(width, height int) string {
	lines, help := wrap(strings.TrimRight(p.text, "\n"), width), []string{}
	for _, k := range p.more {
		help = append(help, k.key, k.meaning)
	}
	if help = append(help, "q", "back"); len(lines) > height-3 {
		help = append(help, "↑↓", "more")
	}
	p.top = min(p.top, max(0, len(lines)-(height-3)))
	return frame(width, height, append([]string{strong.Render(p.title), ""}, lines[p.top:]...), keys(help...))
}
