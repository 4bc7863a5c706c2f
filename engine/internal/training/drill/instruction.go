package drill

import (
	"slices"
	"strings"

	"ptt-tui/engine/internal/vocab/action"
)

// instruction words what a step asks a person to do, with its key if it has one.
func instruction(c action.Command) string {
	switch a := c.Action.(type) {
	case *action.Alert, *action.Emergency:
		return "Press the emergency button (e, twice)"
	case *action.CancelAlert:
		return "Cancel your alert (e, twice)"
	case *action.Answer:
		return "Answer the call (Enter)"
	case *action.Reject:
		return "Reject the call (h)"
	case *action.HangUp:
		return "Hang up (h)"
	case *action.Leave:
		return "Leave the call (h)"
	case *action.Select:
		return "Select " + a.Call + " (Tab)"
	case *action.PrivateCall:
		return "Make a private call to " + a.Member + " (a)"
	}
	verb := strings.ReplaceAll(string(c.Verb()), "-", " ")
	return strings.TrimSpace("From the actions (a): " + verb + " " + strings.Join(c.Objects(), " and "))
}

// same reports whether a command is the one asked for, or does as well.
func same(asked, done action.Command) bool {
	leaves := func(c action.Command) bool { return action.Is[*action.HangUp](c) || action.Is[*action.Leave](c) }
	if asked.Declares() && done.Declares() || leaves(asked) && leaves(done) {
		return true
	}
	sorted := func(c action.Command) []string { return slices.Sorted(slices.Values(c.Objects())) }
	return asked.Verb() == done.Verb() && (asked.Objects() == nil || slices.Equal(sorted(asked), sorted(done)))
}
