// Package review reads a session folder back: its timeline, its sound as anyone heard it, and the reasons
// for what happened. It works from the record alone, so later changes to the engine cannot alter the past.
package review

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/stats"
)

// mostEvents bounds the memory of a review: some ten hours of a busy dozen.
const mostEvents = 3_000_000

// Session is a recorded session.
type Session struct {
	Dir      string
	Scenario *scenario.Scenario
	Summary  *stats.Summary // nil if the session was cut off
	Human    string
	Trainee  string
	Length   time.Duration
	Moments  []*Moment

	members  *core.Session // never run: it only names the members, for their voices
	messages []message
}

// Moment is a press and what came of it, or else a prompt or an action.
type Moment struct {
	At, Until time.Duration
	Who, Call string
	Text      string // of a moment that is no press

	Priority int
	Urgency  string
	Outcome  string
	Cause    string
	Access   time.Duration
	Queued   time.Duration // when it was first given a place, if Position is not 0
	Position int
	Talk     *Talk
}

// Talk is a spurt.
type Talk struct {
	Start, End    time.Duration
	Planned, Skip time.Duration
	Say, Audio    string
	CutOff        string
	Microphone    bool // a person's own voice, not a synthetic one
	Heard         map[string]*Hearing
	Unheard       map[string]string // by listeners who got none of it, and why
}

// Hearing is how a listener got a spurt.
type Hearing struct {
	MouthToEar, LostStart, LostEnd float64 // ms
	LostFrames                     int
	Gaps                           []int
	Cause                          string // of the losses; sessions of the first release give none
}

// message is a signalling message at one end of its trip. The server's name is empty.
type message struct {
	at                    time.Duration
	sent                  bool
	call, who, peer, name string
}

func millis(ms float64) time.Duration {
	return time.Duration(ms * float64(time.Millisecond)).Round(time.Microsecond)
}

// ReadSummary reads summary.json. It gives nil for a session that was cut off before writing one.
func ReadSummary(dir string) (*stats.Summary, error) {
	path := filepath.Join(dir, record.SummaryFile)
	if _, err := os.Stat(path); err != nil {
		return nil, nil
	}
	data, err := form.ReadFile(path, 64<<20)
	if err != nil {
		return nil, err
	}
	summary := new(stats.Summary)
	if err := json.Unmarshal(data, summary); err != nil || summary.Drill != nil && (summary.Score == nil || summary.Passed == nil) {
		return nil, &form.Problem{File: path, Cause: "this file is damaged; delete it to open the rest of the session"}
	} else if summary.Version > stats.SummaryVersion {
		return nil, &form.Problem{File: path, Cause: fmt.Sprintf("this session is version %d; use a newer ptt-tui", summary.Version)}
	}
	return summary, nil
}

// Open reads a session folder, even one whose program was killed.
func Open(dir string) (*Session, error) {
	s := &Session{Dir: dir}
	r := &reader{Session: s, pressing: map[[2]string]*Moment{}, talks: map[int]*Talk{}}
	if err := record.ReadEvents(dir, r.read); err != nil {
		return nil, err
	}
	// A session that was killed went on after its last event, for as long as its sound does.
	if info, err := os.Stat(filepath.Join(dir, record.HeardFile)); err == nil && !s.Has(record.SummaryFile) {
		s.Length = max(s.Length, audio.Duration((int(info.Size())-len(audio.WAVHeader(0)))/2))
	}
	for _, m := range s.Moments {
		if m.Until = min(m.Until, s.Length); m.Talk != nil {
			m.Talk.End = min(m.Talk.End, s.Length)
		}
	}
	source, err := scenario.Read(filepath.Join(dir, record.ScenarioFile))
	if err != nil {
		return nil, err
	}
	source.Stored = true
	if s.Scenario, err = scenario.Parse(source); err != nil {
		return nil, err
	}
	s.members = core.New(s.Scenario, s.Scenario.Seed)
	s.Summary, err = ReadSummary(dir)
	return s, err
}

// reader builds a Session from its events.
type reader struct {
	*Session
	count      int
	microphone bool
	pressing   map[[2]string]*Moment // by member and call
	talks      map[int]*Talk
}

const unended = 2 * scenario.MaxDuration

func (r *reader) read(l *record.Line) error {
	if r.count++; r.count > mostEvents {
		return &form.Problem{File: r.Dir, Cause: fmt.Sprintf("this session has more than the limit of %d events for a review", mostEvents)}
	}
	l.Who, l.Peer, l.Call, l.Text, l.Say = form.Plain(l.Who), form.Plain(l.Peer), form.Plain(l.Call), form.Plain(l.Text), form.Plain(l.Say)
	if r.Length = l.At(); l.Kind == "broadcast" {
		l.Call += " broadcast"
	}
	switch l.Event {
	case "session":
		r.Human = l.Who
	case "send", "receive":
		r.messages = append(r.messages, message{l.At(), l.Event == "send", l.Call, l.Who, l.Peer, form.Plain(l.Message)})
	case "cue":
		r.remark(l, "Prompt: "+l.Text)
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
		r.action(l)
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

func (r *reader) action(l *record.Line) {
	a := l.Action
	switch {
	case a == nil:
	case a.Do == scenario.Note && len(a.To) == 2 && a.To[0] == "trainee":
		r.Trainee = form.Plain(a.To[1])
	case a.Do == scenario.Note && len(a.To) == 2 && a.To[0] == "microphone":
		r.microphone = a.To[1] == "true"
	case a.Do.Scriptable() && a.Do != scenario.Press && a.Do != scenario.Release && a.Do != scenario.End:
		r.remark(l, form.Plain(a.String()))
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
			Start: l.At(), End: unended, Planned: millis(l.Planned), Say: l.Say, Audio: l.Audio,
			Microphone: l.Who == r.Human && r.microphone, Heard: map[string]*Hearing{}, Unheard: map[string]string{},
		}
		if r.talks[l.Spurt] = m.Talk; l.Stray != nil {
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
