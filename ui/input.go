package ui

import (
	"strings"

	"charm.land/bubbles/v2/key"
	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"
)

var eraseKey = unlisted("backspace")

// newInput makes a line of text that is typed and erased at its end.
func newInput() textinput.Model {
	input := textinput.New()
	input.KeyMap = textinput.KeyMap{DeleteCharacterBackward: eraseKey}
	input.SetVirtualCursor(false) // it would need messages to blink
	input.Focus()
	return input
}

// inputLine draws an input with a cursor that is a character, which shows on any terminal.
func inputLine(prompt string, input textinput.Model) string { return prompt + input.Value() + "▏" }

// inputScreen asks for a line of text.
type inputScreen struct {
	title, question string
	input           textinput.Model
	done            func(answer string) tea.Cmd
	cancel          func() tea.Cmd
}

func (s *inputScreen) update(msg tea.Msg) tea.Cmd {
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
	body = append(body, "", inputLine("> ", s.input))
	return frame(width, height, body, helpLine(meaning(enterKey, "done"), escapeKey))
}
