package narrate_test

import (
	"fmt"
	"testing"
	"time"

	"ptt-tui/engine/internal/observe/narrate"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/topic"
	"ptt-tui/mcptt"
)

// told is an event and its line in the log, which begins with "!" if it is a warning.
type told struct {
	event event.Event
	line  string
}

func checkLog(t *testing.T, you *event.Member, log []told) {
	t.Helper()
	for i, want := range log {
		line, warning := narrate.Event(want.event, you)
		if warning {
			line = "!" + line
		}
		testbed.Equal(t, fmt.Sprint("event ", i, ", ", want.event.Name()), line, want.line)
	}
}

func TestYourOwnRadioIsToldOf(t *testing.T) {
	c := newCast(t)
	in := func(call *event.Call) event.Head { return event.Head{Member: c.you, Peer: c.other, Call: call} }
	here, spurt := in(c.fire), &event.Spurt{Talker: c.other, Call: c.police}
	checkLog(t, c.you, []told{
		{&event.Pressed{Head: here}, ""},
		{&event.Access{Head: in(c.police), Outcome: event.Immediate, Delay: 76 * ms}, "You: granted (76 ms)"},
		{&event.Stopped{Head: here}, ""},
		{&event.Stopped{Head: in(c.police), Cause: mcptt.PreEmpted}, "You: cut off: pre-empted"},
		{&event.Queued{Head: here, Position: 2}, "You: queued at position 2"},
		{&event.Ringing{Head: here}, "Call from B"},
		{&event.CallUp{Head: here}, "Call up: Fire"},
		{&event.CallUp{Head: in(c.police)}, ""},
		{&event.CallUp{Head: in(c.patch)}, "Call up: Patch 1"},
		{&event.CallUp{Head: in(c.broadcast), Type: mcptt.Emergency}, "!Call up: Fire broadcast, emergency"},
		{&event.CallDown{Head: in(c.private), Cause: mcptt.NoAnswer}, "Call over: private call with B: no answer"},
		{&event.CallDown{Head: in(c.police), Cause: mcptt.NoAnswer}, ""},
		{&event.Merged{Head: here}, "Your call merged with that of B"},
		{&event.Retyped{Head: here}, "Fire is now: normal call"},
		{&event.Retyped{Head: here, Type: mcptt.Emergency}, "!Fire is now: emergency call"},
		{&event.AlertRaised{Head: here}, "!EMERGENCY ALERT from B (Roof) in Fire"},
		{&event.AlertCancelled{Head: here}, "The alert of B is over"},
		{&event.AlertHeard{Head: here}, "Your alert reached B"},
		{&event.Declared{Head: here, Type: mcptt.ImminentPeril}, "!IMMINENT PERIL: B (Roof) in Fire"},
		{&event.StoodDown{Head: here, Type: mcptt.ImminentPeril}, "The imminent peril of B is over"},
		{&event.Missed{Head: here, Listeners: []*event.Member{c.other}, Cause: event.LostOutOfRange}, "!Your speech was missed by B: out of range"},
		{&event.Received{Head: here, Spurt: spurt, Reception: &event.Reception{Frames: 75, LostFrames: 1}}, ""},
		{
			&event.Received{Head: here, Spurt: spurt, Reception: &event.Reception{Frames: 75, LostFrames: 75, Cause: event.LostNoCoverage}},
			"!You missed 1.5 s of B (Police): no coverage",
		},
		{&event.Switched{Head: here, Gap: 700 * ms}, "Back in touch after a gap of 700 ms"},
		{&event.Linked{Head: here, Link: field.ProSe}, "Fire: your link is now ProSe"},
		{&event.Service{Head: here, Topic: topic.Tone, Text: "alert"}, "!Tone from B: alert"},
		{&event.Service{Head: here, Topic: topic.Patch, Text: "Patched"}, "!Patched"},
		{&event.Service{Head: here, Topic: topic.Receipt, Text: "Done"}, "Done"},
		{&event.Service{Head: here, Topic: topic.Members, Text: "A, B"}, "A, B"},
		{&event.Service{Head: here, Topic: topic.RadioCheck, Text: "Answered"}, "Answered"},
	})
}

func TestOthersAreToldOfOnlyWhereItMatters(t *testing.T) {
	c := newCast(t)
	here, elsewhere := event.Head{Member: c.other, Peer: c.you, Call: c.fire}, event.Head{Member: c.other, Call: c.police}
	checkLog(t, c.you, []told{
		{&event.Queued{Head: here, Position: 1}, ""},
		{&event.Access{Head: here, Outcome: event.Immediate}, ""},
		{&event.Access{Head: here, Outcome: event.Denied, Delay: 80 * ms, Cause: "busy"}, "B: denied (80 ms): busy"},
		{&event.Access{Head: elsewhere, Outcome: event.Denied}, ""},
		{&event.Stopped{Head: here, Cause: mcptt.TalkedTooLong}, "B: cut off: talked too long"},
		{&event.Stopped{Head: elsewhere, Cause: mcptt.TalkedTooLong}, ""},
		{&event.DoubleTalk{Head: here}, "!Two talkers at once: B and you"},
		{&event.SplitCall{Head: here}, "!Split call: B started one beside that of you"},
		{&event.Refused{Command: action.By("B", &action.Ungroup{}), Reason: "there is none"}, "!B: ungroup refused: there is none"},
		{&event.Refused{Command: action.By("", &action.SetLink{}), Reason: "no"}, "!Network: link refused: no"},
	})
}

// afterTalking is a member whose last spurt was number 3, of two seconds.
type afterTalking struct{ event.MemberState }

func (afterTalking) LastSpurt() *event.Spurt { return &event.Spurt{ID: 3, Length: 2 * time.Second} }

func TestCommandsAreToldOf(t *testing.T) {
	c := newCast(t)
	by := func(who *event.Member, a action.Action) event.Event {
		return &event.Input{Head: event.Head{Member: who}, Command: action.Command{Action: a}}
	}
	ended := func(spurt int, offset time.Duration) event.Event {
		return by(c.you, &action.SpeechEnd{Speech: action.Speech{Spurt: spurt, Offset: offset}})
	}
	checkLog(t, c.you, []told{
		{by(nil, &action.SetQueueing{On: true}), "Turned on: queueing"},
		{&event.Acted{Command: action.Command{Action: &action.SetDualFloor{}}}, "Turned off: dual-floor"},
		{by(c.you, &action.Available{On: true}), ""},
		{by(nil, &action.SetCellLoad{Share: 1.5}), "The cell's load is now 1.5 of its capacity"},
		{by(nil, &action.SetExtraDelay{Delay: 200 * ms}), "Extra delay, from the next spurt: 200ms"},
		{by(c.you, &action.Note{Topic: action.Warning, Text: "Unplugged"}), "!Unplugged"},
		{by(c.other, &action.Note{Topic: action.Warning, Text: "Unplugged"}), ""},
		{by(c.you, &action.Note{Topic: action.Trainee, Text: "Name"}), ""},
		{by(c.you, &action.SpeechStart{Speech: action.Speech{Offset: -49 * ms}}), ""},
		{by(c.you, &action.SpeechStart{Speech: action.Speech{Offset: -50 * ms}}), "!You spoke 50 ms before the tone; that was lost"},
		{ended(3, time.Hour), ""},
	})
	c.you.MemberState = afterTalking{c.you.MemberState}
	checkLog(t, c.you, []told{
		{ended(3, 2049*ms), ""},
		{ended(3, 2050*ms), "!You spoke on for 50 ms after your turn ended; that was lost"},
		{ended(2, time.Hour), ""},
	})
}
