package review

import (
	"fmt"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
)

// mostEvents bounds the memory of a review: some ten hours of a busy dozen.
const mostEvents = 3_000_000

// reader builds a Session from its events.
type reader struct {
	*Session
	count      int
	microphone bool
	pressing   map[[2]string]*Moment // by member and call
	talks      map[int]*Talk
}

const unended = 2 * field.MaxDuration

func (r *reader) read(l *record.Line) error {
	r.count++
	if r.count > mostEvents {
		return &form.Problem{File: r.Dir, Cause: fmt.Sprintf("this session has more than the limit of %d events for a review", mostEvents)}
	}
	l.Who, l.Peer, l.Call, l.Text, l.Say = form.Plain(l.Who), form.Plain(l.Peer), form.Plain(l.Call), form.Plain(l.Text), form.Plain(l.Say)
	r.Length = l.At()
	if l.Kind == "broadcast" {
		l.Call += " broadcast"
	}
	switch l.Event {
	case "session":
		r.Human = l.Who
	case "send", "receive":
		r.messages = append(r.messages, signal{l.At(), l.Event == "send", l.Call, l.Who, l.Peer, form.Plain(l.Message)})
	case "result":
		if l.Who == r.Human {
			r.facts.result = l
		}
	case "cue":
		if l.Text != "" {
			r.remark(l, "Prompt: "+l.Text)
		}
	case "refused":
		r.remark(l, "Refused: "+l.Text)
	case "service":
		if l.Who == r.Human {
			r.remark(l, l.Text)
		}
	case "missed":
		r.remark(l, "Speech missed by "+l.Text)
	case "double-talk":
		r.remark(l, "Talks at the same time as "+l.Peer)
	case "input", "step":
		r.command(l)
	case "press":
		if open := r.pressing[[2]string{l.Who, l.Call}]; open == nil || open.Outcome != "" {
			m := &Moment{At: l.At(), Until: unended, Who: l.Who, Call: l.Call, Priority: l.Priority, Urgency: l.Text}
			r.Moments, r.pressing[[2]string{l.Who, l.Call}] = append(r.Moments, m), m
		}
	case "hearing", "received", "stop":
		if t := r.talks[l.Spurt]; t != nil {
			t.read(l)
		}
	default:
		if m := r.pressing[[2]string{l.Who, l.Call}]; m != nil {
			r.follow(m, l)
		}
	}
	return nil
}

func (r *reader) remark(l *record.Line, text string) {
	r.Moments = append(r.Moments, &Moment{At: l.At(), Until: l.At(), Who: l.Who, Call: l.Call, Text: text})
}

func (r *reader) command(l *record.Line) {
	if l.Action == nil {
		return
	}
	switch a := l.Action.Action.(type) {
	case *action.Press, *action.Release:
	case *action.End:
		r.facts.scriptEnded = r.facts.scriptEnded || l.Event == "step"
	case *action.Recognised:
		if _, again := r.facts.heard[a.Spurt]; !again {
			r.facts.heard[a.Spurt] = a.Heard.Text
		}
	case *action.Note:
		r.note(l.Who, a)
	default:
		if !a.Form().Live {
			r.remark(l, form.Plain(l.Action.String()))
		}
	}
}

func (r *reader) note(who string, note *action.Note) {
	switch {
	case who != "": // a later seat's
	case note.Topic == action.Trainee:
		r.Trainee = form.Plain(note.Text)
	case note.Topic == action.Microphone:
		r.microphone = note.Text == "true"
		r.facts.microphone = r.facts.microphone || r.microphone
	case note.Topic == action.Mode:
		r.facts.mode = setup.Mode(note.Text)
	case note.Topic == action.InputMode:
		r.facts.simulated = note.Text == "simulated"
	}
}

func (r *reader) follow(m *Moment, l *record.Line) {
	switch l.Event {
	case "release":
		m.Until = l.At()
	case "queued":
		if m.Position == 0 {
			m.Queued, m.Position = l.At(), l.Position
		}
	case "access":
		m.Outcome, m.Cause, m.Access = l.Outcome, l.Text, millis(l.Access)
	case "talk":
		if l.Stray != nil { // a second spurt of the same press
			m = &Moment{At: l.At(), Until: unended, Who: m.Who, Call: m.Call, Text: "talks on behind the gateway, heard by dispatch only"}
			r.Moments, r.pressing[[2]string{l.Who, l.Call}] = append(r.Moments, m), m
		}
		m.Talk = &Talk{
			Spurt: l.Spurt, Start: l.At(), End: unended, Planned: millis(l.Planned), Say: l.Say, Audio: l.Audio,
			Microphone: l.Who == r.Human && r.microphone, Heard: map[string]*Hearing{}, Unheard: map[string]string{},
		}
		r.talks[l.Spurt] = m.Talk
		if l.Stray != nil {
			m.Talk.Skip, m.Outcome = millis(*l.Stray), "D"
		}
	}
}

func (t *Talk) read(l *record.Line) {
	switch h := t.Heard[l.Who]; {
	case l.Event == "stop":
		t.End, t.CutOff = l.At(), l.Text
	case l.Event == "hearing":
		t.Heard[l.Who] = &Hearing{MouthToEar: l.MouthToEar}
	case h != nil:
		h.LostStart, h.LostEnd, h.LostFrames, h.Gaps = l.LostStart, l.LostEnd, l.LostFrames, l.Gaps
		h.Cause = form.Plain(l.LostCause)
	default:
		t.Unheard[l.Who] = form.Plain(l.LostCause)
	}
}
