package ui

import (
	"math"
	"strings"
	"unicode"

	"charm.land/bubbles/v2/help"
	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
)

// bind makes a binding of some keys, which help shows as a label and its meaning.
func bind(label, meaning string, keys ...string) key.Binding {
	return key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, meaning))
}

// unlisted makes a binding that help does not show by itself.
func unlisted(keys ...string) key.Binding { return key.NewBinding(key.WithKeys(keys...)) }

// meaning gives a binding whose help says something else.
func meaning(b key.Binding, text string) key.Binding {
	b.SetHelp(b.Help().Key, text)
	return b
}

// The keys that mean the same on every screen.
var (
	interruptKey = unlisted("ctrl+c")
	suspendKey   = unlisted("ctrl+z")
	backKey      = bind("q", "back", "q", "esc")
	escapeKey    = bind("Esc", "back", "esc")
	enterKey     = bind("Enter", "choose", "enter")

	arrowKeys   = bind("↑↓", "move", "up", "down")
	upKey       = unlisted("up", "k")
	downKey     = unlisted("down", "j")
	pageUpKey   = unlisted("pgup")
	pageDownKey = unlisted("pgdown")
	topKey      = unlisted("home")
	bottomKey   = unlisted("end")
)

// normalised is a key as bindings see it: Caps Lock, Num Lock and the keypad's Enter make no difference.
func normalised(press tea.KeyPressMsg) tea.KeyPressMsg {
	press.Mod &^= tea.ModCapsLock | tea.ModNumLock
	press.Code = unicode.ToLower(press.Code)
	press.Text = strings.ToLower(press.Text)
	if press.Code == tea.KeyKpEnter {
		press.Code = tea.KeyEnter
	}
	return press
}

// pageStep is how many lines Page Up and Page Down move.
const pageStep = 10

// scrolled gives the first line on show after a key. The view brings it back if it is beyond the text's end.
func scrolled(top int, press tea.KeyPressMsg) int {
	switch {
	case key.Matches(press, upKey):
		top--
	case key.Matches(press, downKey):
		top++
	case key.Matches(press, pageUpKey):
		top -= pageStep
	case key.Matches(press, pageDownKey):
		top += pageStep
	case key.Matches(press, topKey):
		top = 0
	case key.Matches(press, bottomKey):
		top = math.MaxInt32 / 2
	}
	return max(0, top)
}

// helpLine words some bindings on one line.
func helpLine(bindings ...key.Binding) string {
	return help.Model{ShortSeparator: "  ", Styles: help.Styles{ShortKey: strong}}.ShortHelpView(bindings)
}
