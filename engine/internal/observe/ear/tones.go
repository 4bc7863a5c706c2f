package ear

import (
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/topic"
	"ptt-tui/mcptt"
)

// signal sounds the tone for something that happened to this member.
func (e *Ear) signal(happened event.Event) {
	at := happened.Header().At
	switch h := happened.(type) {
	case *event.Access:
		e.answered(h)
	case *event.Stopped:
		e.stopped(h)
	case *event.Released:
		e.cue(at, audio.NoTone)
	case *event.Queued:
		e.cue(at, audio.Queued)
	case *event.Offered:
		e.cue(at, audio.YourTurn)
	case *event.Warned:
		e.cue(at, audio.TimeWarning)
	case *event.AlertRaised:
		e.cue(at, audio.Emergency)
	case *event.Retyped:
		e.alarm(at, h.Type)
	case *event.Declared:
		e.alarm(at, h.Type)
	case *event.Ringing:
		e.ringing = h.Call
		e.cue(at, audio.Ring)
	case *event.RingingBack:
		e.ringing = h.Call
		e.cue(at, audio.RingBack)
	case *event.CallUp, *event.CallDown:
		if e.ringing == h.Header().Call {
			e.ringing = nil
			e.cue(at, audio.NoTone)
		}
	case *event.Service:
		if h.Topic == topic.Tone {
			e.sentTone(at, h.Text)
		}
	}
}

func (e *Ear) answered(access *event.Access) {
	switch {
	case access.Outcome.Granted():
		e.cue(access.At, audio.Permit)
	case access.Outcome.Refused():
		e.cueUntilRelease(access.At, audio.Denied)
	default:
		e.cue(access.At, audio.NoTone)
	}
}

func (e *Ear) stopped(stop *event.Stopped) {
	switch stop.Cause {
	case "":
	case mcptt.TalkedTooLong:
		e.cueUntilRelease(stop.At, audio.TimedOut)
	default:
		e.cueUntilRelease(stop.At, audio.PreEmpted)
	}
}

// alarm sounds for an urgent call, but not over the member's own press.
func (e *Ear) alarm(at time.Duration, t mcptt.CallType) {
	if t != mcptt.Normal && !e.member.Pressing() {
		e.cue(at, audio.Emergency)
	}
}

// cueUntilRelease starts a tone that lasts while the button is down.
func (e *Ear) cueUntilRelease(at time.Duration, tone audio.Tone) {
	e.cue(at, tone)
	if !e.member.Pressing() { // no release is coming to end it
		e.cue(at, audio.NoTone)
	}
}

// keyTime is the pace at which telephone keys sound.
const keyTime = 160 * time.Millisecond

// sentTone makes the sound that another radio has ordered.
func (e *Ear) sentTone(at time.Duration, name string) {
	switch name {
	case action.AlertTone:
		e.cue(at, audio.Attention)
	case action.EvacuationTone:
		e.cue(at, audio.Evacuation)
	default:
		for i, key := range name {
			e.world.After(time.Duration(i)*keyTime, func() { e.cue(e.world.Now(), audio.DTMF(key)) })
		}
	}
}

func (e *Ear) cue(at time.Duration, tone audio.Tone) {
	e.tones = append(e.tones, cuedTone{audio.Samples(at), tone})
	if e.OnTone != nil {
		e.OnTone(tone)
	}
}
