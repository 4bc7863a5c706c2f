package ear

import (
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/core"
	"ptt-tui/mcptt"
)

// signal sounds the tone for something that happened to this member.
func (e *Ear) signal(event *core.Event) {
	var tone audio.Tone
	switch event.Kind {
	case core.Access:
		tone = map[core.Outcome]audio.Tone{
			core.Immediate: audio.Permit, core.AfterWait: audio.Permit, core.Denied: audio.Denied, core.Failed: audio.Denied,
		}[event.Outcome]
	case core.Stopped:
		if tone = audio.PreEmpted; event.Text == "" {
			return
		} else if event.Text == string(mcptt.TalkedTooLong) {
			tone = audio.TimedOut
		}
	case core.Queued:
		tone = audio.Queued
	case core.Offered:
		tone = audio.YourTurn
	case core.Warned:
		tone = audio.TimeWarning
	case core.AlertRaised:
		tone = audio.Emergency
	case core.Retyped, core.Declared:
		if tone = audio.Emergency; event.Text == mcptt.Normal.String() || e.member.Pressing() {
			return
		}
	case core.Ringing:
		tone, e.ringing = audio.Ring, event.Call
	case core.RingingBack:
		tone, e.ringing = audio.RingBack, event.Call
	case core.CallUp, core.CallDown:
		if e.ringing != event.Call {
			return
		}
		e.ringing = nil
	case core.Service:
		e.sentTone(event)
		return
	case core.Released:
	default:
		return
	}
	e.cue(event.At, tone)
	if tone >= audio.Denied && tone <= audio.TimedOut && !e.member.Pressing() {
		e.cue(event.At, audio.NoTone) // no release is coming to end it
	}
}

// keyTime is the pace at which telephone keys sound.
const keyTime = 160 * time.Millisecond

// sentTone makes the sound that another radio has ordered.
func (e *Ear) sentTone(event *core.Event) {
	s := e.mouths.Session
	switch tone, named := map[string]audio.Tone{"alert": audio.Attention, "evacuation": audio.Evacuation}[event.Text]; {
	case event.Topic != "tone":
	case named:
		e.cue(event.At, tone)
	default:
		for i, key := range event.Text {
			s.After(time.Duration(i)*keyTime, func() { e.cue(s.Now(), audio.DTMF(key)) })
		}
	}
}

func (e *Ear) cue(at time.Duration, tone audio.Tone) {
	e.tones = append(e.tones, cuedTone{audio.Samples(at), tone})
	if e.OnTone != nil {
		e.OnTone(tone)
	}
}
