// Package narrate puts events into plain words, as one member would tell them.
package narrate

import (
	"fmt"
	"strings"
	"time"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/mcptt"
)

// Millis words a delay.
func Millis(d time.Duration) string {
	if d >= 10*time.Second {
		return fmt.Sprintf("%.1f s", d.Seconds())
	}
	return fmt.Sprintf("%d ms", d.Round(time.Millisecond).Milliseconds())
}

// Name is a member's name, or "you".
func Name(m, you *event.Member) string {
	switch m {
	case nil:
		return "the server"
	case you:
		return "you"
	}
	return m.Name
}

// subject is Name at the start of a line.
func subject(m, you *event.Member) string {
	if m == you {
		return "You"
	}
	return Name(m, you)
}

// Shout spells a call's type as an alarm does.
func Shout(t mcptt.CallType) string { return strings.ToUpper(spaced(t)) }

func spaced(t mcptt.CallType) string { return strings.ReplaceAll(t.String(), "-", " ") }

// OnOrOff words a switch.
func OnOrOff(on bool) string {
	if on {
		return "on"
	}
	return "off"
}

// Link is a link's name as people write it.
func Link(link field.Link) string {
	switch link {
	case field.ProSe:
		return "ProSe"
	case field.NoCoverage:
		return "no coverage"
	}
	return string(link)
}

// Call names a call.
func Call(c *event.Call, you *event.Member) string {
	if c.Style != "" {
		return c.Name
	}
	switch c.Kind {
	case mcptt.BroadcastCall:
		return c.Name + " broadcast"
	case mcptt.PrivateCall:
		for _, m := range c.Members {
			if m != you && c.Has(you) {
				return "private call with " + m.Name
			}
		}
	}
	return c.Name
}

// Talker names a spurt's talker, and the call if that is not your selected one.
func Talker(t *event.Spurt, you *event.Member) string {
	if t.Stray {
		return t.Talker.Name + " (" + t.Call.Name + ", lost the floor)"
	}
	if t.Call == you.Selected() {
		return t.Talker.Name
	}
	return t.Talker.Name + " (" + Call(t.Call, you) + ")"
}

var outcomes = map[event.Outcome]string{
	event.Immediate: "granted", event.AfterWait: "granted from queue", event.Denied: "denied", event.Failed: "failed",
	event.Abandoned: "let go first",
}

// Outcome words how a press ended.
func Outcome(o event.Outcome) string { return outcomes[o] }

// Parts spells a mouth-to-ear delay out.
func Parts(r *event.Reception) string {
	parts := []string{"frame 20"}
	for i, d := range []time.Duration{r.Codec, r.Link, r.Buffer, r.Gateway, r.Extra} {
		if d > 0 {
			parts = append(parts, fmt.Sprintf("%s %d", []string{"codec", "link", "buffer", "gateway", "extra"}[i], d.Round(time.Millisecond).Milliseconds()))
		}
	}
	return strings.Join(parts, " + ")
}
