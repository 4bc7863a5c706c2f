package ui

import (
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
)

// page is text to read.
type page struct {
	title, text string
	done        func() tea.Cmd
	actions     []pageAction
	top         int // the first line on show
}

// pageAction is a key that a page offers beside those that scroll and leave it.
type pageAction struct {
	key key.Binding
	do  func() tea.Cmd
}

func (p *page) offer(binding key.Binding, do func() tea.Cmd) {
	p.actions = append(p.actions, pageAction{binding, do})
}

func (p *page) update(msg tea.Msg) tea.Cmd {
	press, ok := msg.(tea.KeyPressMsg)
	if !ok {
		return nil
	}
	press = normalised(press)
	for _, action := range p.actions {
		if key.Matches(press, action.key) {
			return action.do()
		}
	}
	if key.Matches(press, enterKey, backKey) {
		return p.done()
	}
	p.top = scrolled(p.top, press)
	return nil
}

func (p *page) view(width, height int) string {
	lines := wrap(strings.TrimRight(p.text, "\n"), width)
	hidden := max(0, len(lines)-(height-3))
	p.top = min(p.top, hidden)

	var bindings []key.Binding
	for _, action := range p.actions {
		bindings = append(bindings, action.key)
	}
	bindings = append(bindings, backKey)
	if hidden > 0 {
		bindings = append(bindings, meaning(arrowKeys, "more"))
	}
	body := append([]string{strong.Render(p.title), ""}, lines[p.top:]...)
	return frame(width, height, body, helpLine(bindings...))
}
