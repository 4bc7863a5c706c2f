package ui

import (
	"strings"

	"charm.land/bubbles/v2/key"
	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
)

var eraseKey = unlisted("backspace")

// longestInput keeps a page that is pasted by mistake from becoming a name.
const longestInput = 200

// newInput makes a line of text that is typed or pasted, and erased at its end.
func newInput() textinput.Model {
	input := textinput.New()
	input.KeyMap = textinput.KeyMap{DeleteCharacterBackward: eraseKey}
	input.SetVirtualCursor(false) // it would need messages to blink
	input.CharLimit = longestInput
	input.Focus()
	return input
}

// inputLine draws an input with a cursor that is a character, which shows on any terminal.
// Of a text that is too long it shows the end.
func inputLine(prompt string, input textinput.Model, width int) string {
	text := input.Value() + "▏"
	if over := ansi.StringWidth(prompt+text) - width; over > 0 {
		text = ansi.TruncateLeft(text, over+1, "…")
	}
	return prompt + text
}

// inputScreen asks for a line of text.
type inputScreen struct {
	title, question string
	input           textinput.Model
	done            func(answer string) tea.Cmd
	cancel          func() tea.Cmd
}

func (s *inputScreen) update(msg tea.Msg) tea.Cmd {
	if pasted, ok := msg.(tea.PasteMsg); ok {
		s.input, _ = s.input.Update(pasted)
	}
	typed, ok := msg.(tea.KeyPressMsg)
	if !ok {
		return nil
	}
	typed.Mod = 0 // Shift may still be down from a capital
	press := normalised(typed)
	answer := strings.TrimSpace(s.input.Value())
	switch {
	case key.Matches(press, escapeKey):
		return s.cancel()
	case key.Matches(press, enterKey) && answer != "":
		return s.done(answer)
	}
	s.input, _ = s.input.Update(typed)
	return nil
}

func (s *inputScreen) view(width, height int) string {
	body := []string{strong.Render(s.title), ""}
	body = append(body, wrap(s.question, width)...)
	body = append(body, "", inputLine("> ", s.input, width))
	return frame(width, height, body, helpLine(meaning(enterKey, "done"), escapeKey))
}
