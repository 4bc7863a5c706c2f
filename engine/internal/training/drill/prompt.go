package drill

import (
	"cmp"
	"slices"
	"strings"

	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
)

// Mode is that of the person's drill, or "" outside one.
func (p *Part) Mode() setup.Mode { return p.mode }

// Prompt is what the person should be shown: some lines, and the choices if it is a question.
func (p *Part) Prompt() (text string, choices []string) {
	switch t := p.nextTurn(); {
	case p.asking != nil:
		return p.asking.Text, p.asking.Choices
	case t != nil:
		return p.promptFor(t), nil
	case p.world.Now()-p.shownAt < promptTime || p.inSilence():
		return p.shown, nil
	}
	return "", nil
}

// promptFor gives as much help with a turn as the mode allows. What the step before it described is the scene,
// which a person would have before their eyes, so that stays in every mode.
func (p *Part) promptFor(t *turn) string {
	scene := ""
	if t.previous != nil && t.previous.Ask == nil && p.director.performer(t.previous) == nil {
		scene = t.previous.Prompt
	}
	called := t.previous != nil && t.previous.Speaks() && t.previous.Who != t.Who
	var lines []string
	switch {
	case p.mode == setup.Learn:
		lines = []string{scene, t.prompt()}
	case p.mode == setup.Practise:
		lines = []string{scene, cmp.Or(t.Situation, t.bareSituation())}
	case p.mode == setup.Test && (scene != "" || called):
		lines = []string{scene}
	case p.mode == setup.Test: // or nothing would tell them that the script waits
		lines = []string{"It is your move."}
	default:
		lines = []string{t.prompt()}
	}
	return strings.Join(slices.DeleteFunc(lines, func(line string) bool { return line == "" }), "\n")
}

// prompt gives the whole of a turn: what to do, and the words.
func (t *turn) prompt() string {
	var parts []string
	if !t.acted {
		parts = append(parts, instruction(t.Command))
	}
	on := ""
	if t.Group != "" {
		on = " on " + t.Group
	}
	switch {
	case t.Prompt != "":
		return t.Prompt
	case t.Words != nil:
		parts = append(parts, "Say"+on+": “"+t.Words.Text+"”")
	case t.Holds:
		parts = append(parts, "Talk"+on+" for "+field.FormatDuration(t.Hold))
	}
	return strings.Join(parts, ". ")
}

// bareSituation stands in for a situation that the file does not give.
func (t *turn) bareSituation() string {
	if !t.acted {
		return instruction(t.Command)
	}
	text := "Give your message"
	if t.Partner != "" {
		text += " to " + t.Partner
	}
	var items []string
	for _, item := range t.Expect {
		items = append(items, item.Name)
	}
	if items != nil {
		text += ", with the " + listOf(items)
	}
	return text + "."
}
