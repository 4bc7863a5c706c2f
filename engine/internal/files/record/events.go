package record

import (
	"encoding/json"
	"strconv"
	"time"

	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/mcptt"
)

// eventLog writes events.jsonl. It appends by hand: a fast run writes half a million lines a second.
type eventLog struct {
	*file
	session *core.Session
	members []string // each name as JSON, by number
	calls   map[*core.Call]string
}

func newEventLog(f *file, s *core.Session) *eventLog {
	l := &eventLog{file: f, session: s, members: []string{""}, calls: map[*core.Call]string{}}
	for _, m := range s.Members {
		l.members = append(l.members, quote(m.Name))
	}
	return l
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string always encodes
	return string(quoted)
}

// appendFixed writes a duration in a unit, with so many decimals.
func appendFixed(b []byte, d, unit time.Duration, decimals int) []byte {
	scale := [...]int64{1, 10, 100, 1000, 10000, 100000, 1000000}[decimals]
	step := int64(unit) / scale
	n := (int64(d) + step/2) / step
	b = strconv.AppendInt(b, n/scale, 10)
	point := len(b)
	b = strconv.AppendInt(b, scale+n%scale, 10)
	b[point] = '.'
	return b
}

func appendSeconds(b []byte, d time.Duration) []byte { return appendFixed(b, d, time.Second, 6) }
func appendMillis(b []byte, d time.Duration) []byte  { return appendFixed(b, d, time.Millisecond, 3) }

func (l *eventLog) raw(key, value string) { l.data = append(append(l.data, key...), value...) }

// word writes text of our own, which needs no escaping.
func (l *eventLog) word(key, value string) {
	l.data = append(append(append(append(l.data, key...), '"'), value...), '"')
}

func (l *eventLog) number(key string, n int) {
	l.data = strconv.AppendInt(append(l.data, key...), int64(n), 10)
}

func (l *eventLog) millis(key string, d time.Duration) {
	l.data = appendMillis(append(l.data, key...), d)
}

func (l *eventLog) Handle(e *core.Event) {
	if e.Kind == core.VoiceSent || e.Kind == core.VoiceGot {
		return
	}
	l.data = appendSeconds(append(l.data, `{"t":`...), e.At)
	l.word(`,"event":`, e.Kind.String())
	if e.Member != nil {
		l.raw(`,"who":`, l.members[e.Member.Number])
	}
	if e.Peer != nil {
		l.raw(`,"peer":`, l.members[e.Peer.Number])
	}
	if e.Call != nil {
		l.raw(`,"call":`, l.call(e.Call))
	}
	if e.Spurt != nil {
		l.number(`,"spurt":`, e.Spurt.ID)
	}
	l.particulars(e)
	if e.Text != "" {
		l.raw(`,"text":`, quote(e.Text))
	}
	l.data = append(l.data, "}\n"...)
	l.wrote()
}

func (l *eventLog) call(c *core.Call) string {
	text, known := l.calls[c]
	if !known {
		text = quote(c.Name) + map[mcptt.Kind]string{mcptt.BroadcastCall: `,"kind":"broadcast"`, mcptt.PrivateCall: `,"kind":"private"`}[c.Kind]
		l.calls[c] = text
	}
	return text
}

func (l *eventLog) particulars(e *core.Event) {
	switch e.Kind {
	case core.Sent, core.Got:
		l.word(`,"message":`, e.Message.Name())
	case core.Changed:
		l.word(`,"machine":`, e.Machine[len("Mcptt"):])
		l.word(`,"state":`, e.To)
	case core.Began:
		l.number(`,"version":`, stats.SummaryVersion)
		l.raw(`,"seed":`, strconv.FormatUint(l.session.Seed(), 10))
	case core.Input, core.Acted, core.Refused:
		action, _ := json.Marshal(e.Action) // strings and flags always encode
		l.raw(`,"action":`, string(action))
	case core.Access:
		l.word(`,"outcome":`, string(rune(e.Outcome)))
		l.millis(`,"access_ms":`, e.Delay)
	case core.Pressed:
		l.number(`,"priority":`, e.N)
		if e.Renewed {
			l.raw(`,"renewed":`, "true")
		}
	case core.Switched:
		l.millis(`,"gap_ms":`, e.Delay)
	case core.LateEntry:
		l.millis(`,"late_entry_ms":`, e.Delay)
	case core.Service:
		l.word(`,"topic":`, e.Topic)
	case core.AlertRaised:
		if where := e.Peer.Whereabouts(); where != "" {
			l.raw(`,"location":`, quote(where))
		}
	case core.Queued:
		l.number(`,"position":`, e.N)
	case core.Talking:
		l.millis(`,"planned_ms":`, e.Spurt.Planned)
		if e.Spurt.Stray {
			l.millis(`,"stray_after_ms":`, e.Spurt.Skip)
		}
		if words := e.Spurt.Words; words != nil {
			if l.raw(`,"say":`, quote(words.Text)); words.File != "" {
				l.raw(`,"audio":`, quote(words.File))
			}
		}
	case core.Hearing:
		r := e.Reception
		l.millis(`,"network_ms":`, r.Network)
		l.millis(`,"mouth_to_ear_ms":`, r.MouthToEar())
		l.millis(`,"link_ms":`, r.Link)
		l.millis(`,"buffer_ms":`, r.Buffer)
	case core.Received:
		r := e.Reception
		l.millis(`,"lost_start_ms":`, r.LostStart)
		l.millis(`,"lost_end_ms":`, r.LostEnd)
		l.number(`,"lost_frames":`, r.LostFrames)
		l.number(`,"frames":`, r.Frames)
		if r.Cause != core.NoLoss {
			l.word(`,"lost_cause":`, r.Cause.String())
		}
		for i, frame := range r.Gaps {
			if i == 0 {
				l.number(`,"gaps":[`, frame)
			} else {
				l.number(",", frame)
			}
		}
		if r.Gaps != nil {
			l.data = append(l.data, ']')
		}
	}
}
