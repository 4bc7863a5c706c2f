// Package narrate puts events into plain words, as one member would tell them.
package narrate

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/scenario"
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
func Name(m, you *core.Member, capital bool) string {
	switch {
	case m == nil:
		return "the server"
	case m != you:
		return m.Name
	case capital:
		return "You"
	}
	return "you"
}

// Shout spells a call's type as an alarm does.
func Shout(callType string) string { return strings.ToUpper(strings.ReplaceAll(callType, "-", " ")) }

// Link is a link's name as people write it.
func Link(link scenario.Link) string {
	switch link {
	case scenario.ProSe:
		return "ProSe"
	case scenario.NoCoverage:
		return "no coverage"
	}
	return string(link)
}

// Call names a call.
func Call(c *core.Call, you *core.Member) string {
	if c.Style != "" {
		return c.Name
	}
	switch c.Kind {
	case mcptt.BroadcastCall:
		return c.Name + " broadcast"
	case mcptt.PrivateCall:
		for _, m := range c.Members() {
			if m != you && c.Has(you) {
				return "private call with " + m.Name
			}
		}
	}
	return c.Name
}

// Talker names a spurt's talker, and the call if that is not your selected one.
func Talker(t *core.Spurt, you *core.Member) string {
	if t.Stray {
		return t.Talker.Name + " (" + t.Call.Name + ", lost the floor)"
	} else if t.Call == you.Selected() {
		return t.Talker.Name
	}
	return t.Talker.Name + " (" + Call(t.Call, you) + ")"
}

// Outcome words how a press ended.
func Outcome(o core.Outcome) string {
	return map[core.Outcome]string{
		core.Immediate: "granted", core.AfterWait: "granted from queue", core.Denied: "denied", core.Failed: "failed", core.Abandoned: "let go first",
	}[o]
}

// Parts spells a mouth-to-ear delay out.
func Parts(r *core.Reception) string {
	parts := []string{"frame 20"}
	for i, d := range []time.Duration{r.Codec, r.Link, r.Buffer, r.Gateway, r.Extra} {
		if d > 0 {
			parts = append(parts, fmt.Sprintf("%s %d", []string{"codec", "link", "buffer", "gateway", "extra"}[i], d.Round(time.Millisecond).Milliseconds()))
		}
	}
	return strings.Join(parts, " + ")
}

// noticeable is the least clipped speech that is worth telling a person of.
const noticeable = 50 * time.Millisecond

// Event words an event for a member's log, or gives "" if it is not worth a line.
func Event(e *core.Event, you *core.Member) (text string, warning bool) {
	who, peer := Name(e.Member, you, true), Name(e.Peer, you, false)
	switch e.Kind {
	case core.Input, core.Acted:
		return action(e, you)
	case core.Refused:
		return fmt.Sprintf("%s: %s refused: %s", cmp.Or(e.Action.Who, "Network"), e.Action.Do, e.Text), true
	case core.DoubleTalk:
		return fmt.Sprintf("Two talkers at once: %s and %s", who, peer), true
	case core.SplitCall:
		return fmt.Sprintf("Split call: %s started one beside that of %s", who, peer), true
	case core.Access:
		if e.Member == you || e.Outcome == core.Denied && e.Call == you.Selected() {
			return strings.TrimSuffix(fmt.Sprintf("%s: %s (%s): %s", who, Outcome(e.Outcome), Millis(e.Delay), e.Text), ": "), false
		}
	case core.Missed:
		if e.Member == you {
			return "Your speech was missed by " + e.Text, true
		}
	case core.Stopped:
		if e.Text != "" && (e.Member == you || e.Call == you.Selected()) {
			return fmt.Sprintf("%s: cut off: %s", who, e.Text), false
		}
	}
	// A dispatcher of many groups would be told of little else.
	if routine := e.Kind == core.CallUp || e.Kind == core.CallDown; e.Member != you || routine && e.Call != you.Selected() && e.Call.Group != nil && e.Call.Kind == mcptt.GroupCall {
		return "", false
	}
	return own(e, you)
}

func own(e *core.Event, you *core.Member) (text string, warning bool) {
	peer := Name(e.Peer, you, false)
	switch e.Kind {
	case core.Queued:
		return fmt.Sprint("You: queued at position ", e.N), false
	case core.Ringing:
		return "Call from " + peer, false
	case core.CallUp:
		if e.Text != mcptt.Normal.String() {
			return fmt.Sprintf("Call up: %s, %s", Call(e.Call, you), e.Text), true
		}
		return "Call up: " + Call(e.Call, you), false
	case core.CallDown:
		return fmt.Sprintf("Call over: %s: %s", Call(e.Call, you), e.Text), false
	case core.Merged:
		return "Your call merged with that of " + peer, false
	case core.Retyped:
		return fmt.Sprintf("%s is now: %s call", Call(e.Call, you), e.Text), e.Text != mcptt.Normal.String()
	case core.AlertRaised:
		return "EMERGENCY ALERT from " + e.Peer.Identity() + " in " + e.Call.Name, true
	case core.AlertCancelled:
		return "The alert of " + peer + " is over", false
	case core.Declared:
		return Shout(e.Text) + ": " + e.Peer.Identity() + " in " + e.Call.Name, true
	case core.StoodDown:
		return "The " + strings.ReplaceAll(e.Text, "-", " ") + " of " + peer + " is over", false
	case core.AlertHeard:
		return "Your alert reached " + peer, false
	case core.Received:
		if r := e.Reception; r.Grave() {
			lost := time.Duration(r.LostFrames) * audio.FrameTime
			return fmt.Sprintf("You missed %.1f s of %s: %s", lost.Seconds(), Talker(e.Spurt, you), r.Cause), true
		}
	case core.Switched:
		return "Back in touch after a gap of " + Millis(e.Delay), false
	case core.Service:
		if e.Topic == "tone" {
			return fmt.Sprintf("Tone from %s: %s", peer, e.Text), true
		}
		return e.Text, e.Topic != core.Receipt && e.Topic != "members" && e.Topic != "radio-check"
	case core.Linked:
		return fmt.Sprintf("%s: your link is now %s", e.Call.Name, Link(scenario.Link(e.Text))), false
	}
	return "", false
}

func action(e *core.Event, you *core.Member) (text string, warning bool) {
	a := e.Action
	id, offset := core.ReadSpeechReport(a)
	switch a.Do {
	case scenario.Note:
		if len(a.To) == 2 && a.To[0] == "warning" {
			return a.To[1], true
		}
	case scenario.SpeechStart:
		if offset <= -noticeable {
			return "You spoke " + Millis(-offset) + " before the tone; that was lost", true
		}
	case scenario.SpeechEnd:
		if t := you.LastSpurt(); t != nil && t.ID == id && offset-t.Length >= noticeable {
			return "You spoke on for " + Millis(offset-t.Length) + " after your turn ended; that was lost", true
		}
	case scenario.SetQueueing, scenario.SetDualFloor, scenario.SetAcknowledgements, scenario.SetCellPriority:
		return fmt.Sprintf("Turned %s: %s", map[string]string{"true": "on", "false": "off"}[a.Target()], a.Do), false
	case scenario.SetCellLoad:
		return "The cell's load is now " + a.Target() + " of its capacity", false
	case scenario.SetExtraDelay:
		return "Extra delay, from the next spurt: " + a.Target(), false
	}
	return "", false
}
