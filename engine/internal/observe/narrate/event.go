package narrate

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/topic"
	"ptt-tui/mcptt"
)

// noticeable is the least clipped speech that is worth telling a person of.
const noticeable = 50 * time.Millisecond

// Event words an event for a member's log, or gives "" if it is not worth a line.
func Event(e event.Event, you *event.Member) (text string, warning bool) {
	head := e.Header()
	who, peer := subject(head.Member, you), Name(head.Peer, you)
	mine := head.Member == you
	switch e := e.(type) {
	case *event.Input:
		if e.Member == nil || mine {
			return command(e.Command, you)
		}
	case *event.Acted:
		return command(e.Command, you)
	case *event.Refused:
		return fmt.Sprintf("%s: %s refused: %s", cmp.Or(e.Who, "Network"), e.Verb(), e.Reason), true
	case *event.DoubleTalk:
		return fmt.Sprintf("Two talkers at once: %s and %s", who, peer), true
	case *event.SplitCall:
		return fmt.Sprintf("Split call: %s started one beside that of %s", who, peer), true
	case *event.Access:
		if mine || e.Outcome == event.Denied && e.Call == you.Selected() {
			return strings.TrimSuffix(fmt.Sprintf("%s: %s (%s): %s", who, Outcome(e.Outcome), Millis(e.Delay), e.Cause), ": "), false
		}
	case *event.Stopped:
		if e.Cause != "" && (mine || e.Call == you.Selected()) {
			return fmt.Sprintf("%s: cut off: %s", who, e.Cause), false
		}
	default:
		if mine {
			return own(e, you)
		}
	}
	return "", false
}

// own words what happens at the member's own radio.
func own(e event.Event, you *event.Member) (text string, warning bool) {
	peer := Name(e.Header().Peer, you)
	switch e := e.(type) {
	case *event.Queued:
		return fmt.Sprint("You: queued at position ", e.Position), false
	case *event.Ringing:
		return "Call from " + peer, false
	case *event.CallUp:
		return callUp(e, you)
	case *event.CallDown:
		if !inBackground(e.Call, you) {
			return fmt.Sprintf("Call over: %s: %s", Call(e.Call, you), e.Cause), false
		}
	case *event.Merged:
		return "Your call merged with that of " + peer, false
	case *event.Retyped:
		return fmt.Sprintf("%s is now: %s call", Call(e.Call, you), e.Type), e.Type != mcptt.Normal
	case *event.AlertRaised:
		return "EMERGENCY ALERT from " + e.Peer.Identity() + " in " + e.Call.Name, true
	case *event.AlertCancelled:
		return "The alert of " + peer + " is over", false
	case *event.Declared:
		return Shout(e.Type) + ": " + e.Peer.Identity() + " in " + e.Call.Name, true
	case *event.StoodDown:
		return "The " + spaced(e.Type) + " of " + peer + " is over", false
	case *event.AlertHeard:
		return "Your alert reached " + peer, false
	case *event.Missed:
		return "Your speech was missed by " + e.String(), true
	case *event.Received:
		if r := e.Reception; r.Grave() {
			lost := time.Duration(r.LostFrames) * audio.FrameTime
			return fmt.Sprintf("You missed %.1f s of %s: %s", lost.Seconds(), Talker(e.Spurt, you), r.Cause), true
		}
	case *event.Switched:
		return "Back in touch after a gap of " + Millis(e.Gap), false
	case *event.Service:
		if e.Topic == topic.Tone {
			return fmt.Sprintf("Tone from %s: %s", peer, e.Text), true
		}
		return e.Text, !e.Topic.Routine()
	case *event.Linked:
		return fmt.Sprintf("%s: your link is now %s", e.Call.Name, Link(e.Link)), false
	}
	return "", false
}

// inBackground reports whether a call is a group's that the member has not selected. A dispatcher of many
// groups who was told of each coming and going would be told of little else.
func inBackground(c *event.Call, you *event.Member) bool {
	return c != you.Selected() && c.Group != nil && c.Kind == mcptt.GroupCall
}

func callUp(e *event.CallUp, you *event.Member) (text string, warning bool) {
	switch {
	case inBackground(e.Call, you):
		return "", false
	case e.Type != mcptt.Normal:
		return fmt.Sprintf("Call up: %s, %s", Call(e.Call, you), e.Type), true
	}
	return "Call up: " + Call(e.Call, you), false
}

func command(c action.Command, you *event.Member) (text string, warning bool) {
	if setting, is := c.Form().To.(action.ASwitch); is && c.Form().Subject == action.Nobody {
		return fmt.Sprintf("Turned %s: %s", OnOrOff(*setting.On), c.Verb()), false
	}
	switch a := c.Action.(type) {
	case *action.Note:
		if a.Topic == action.Warning {
			return a.Text, true
		}
	case *action.SpeechStart:
		if a.Offset <= -noticeable {
			return "You spoke " + Millis(-a.Offset) + " before the tone; that was lost", true
		}
	case *action.SpeechEnd:
		if t := you.LastSpurt(); t != nil && t.ID == a.Spurt && a.Offset-t.Length >= noticeable {
			return "You spoke on for " + Millis(a.Offset-t.Length) + " after your turn ended; that was lost", true
		}
	case *action.SetCellLoad:
		return "The cell's load is now " + c.Objects()[0] + " of its capacity", false
	case *action.SetExtraDelay:
		return "Extra delay, from the next spurt: " + field.FormatDuration(a.Delay), false
	}
	return "", false
}
