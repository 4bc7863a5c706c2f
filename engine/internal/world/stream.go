package world

import (
	"fmt"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/topic"
	"ptt-tui/mcptt"
)

// stream hands each event to the sinks.
type stream struct {
	sinks      []event.Sink
	signalling []event.Sink // those that take that too
	tapAll     bool

	// Most events are of these few types, so one of each is used again and again.
	sent      event.Sent
	got       event.Got
	changed   event.Changed
	voiceSent event.VoiceSent
	voiceGot  event.VoiceGot
}

// Subscribe implements event.Source.
func (w *World) Subscribe(sink event.Sink) {
	w.sinks = append(w.sinks, sink)
	if event.TakesSignalling(sink) {
		w.signalling = append(w.signalling, sink)
	}
}

// Tap implements event.Source.
func (w *World) Tap(m *event.Member) {
	if m == nil {
		w.tapAll = true
	} else {
		w.members[m.Number-1].tapped = true
	}
}

// Prompt puts a cue for a member, who may be nil, in the event stream.
func (w *World) Prompt(m *event.Member, text string) {
	if text != "" {
		w.emit(&event.Cue{Head: event.Head{Member: m}, Text: text})
	}
}

// tell puts a service's message for a member in the event stream. The other party may be nil.
func (w *World) tell(m, other *member, about topic.Topic, format string, args ...any) {
	head := event.Head{Member: m.Member, Peer: other.public()}
	w.emit(&event.Service{Head: head, Topic: about, Text: fmt.Sprintf(format, args...)})
}

func (w *World) emit(e event.Event) {
	e.Header().At = w.now
	for _, sink := range w.sinks {
		sink.Handle(e)
	}
}

func (w *World) signal(e event.Event) {
	for _, sink := range w.signalling {
		sink.Handle(e)
	}
}

func (w *World) emitSent(head event.Head, m mcptt.Message) {
	head.At = w.now
	w.sent = event.Sent{Head: head, Message: m}
	w.signal(&w.sent)
}

func (w *World) emitGot(head event.Head, m mcptt.Message) {
	head.At = w.now
	w.got = event.Got{Head: head, Message: m}
	w.signal(&w.got)
}

func (w *World) emitChanged(head event.Head, n *mcptt.Notice) {
	head.At = w.now
	w.changed = event.Changed{Head: head, Machine: n.Machine, From: n.From, To: n.To}
	w.signal(&w.changed)
}

func (w *World) emitVoiceSent(head event.Head, t *spurt, frame int) {
	w.voiceSent = event.VoiceSent{Head: head, Spurt: t.Spurt, Frame: frame}
	w.emit(&w.voiceSent)
}

func (w *World) emitVoiceGot(head event.Head, t *spurt, frame int, played bool) {
	w.voiceGot = event.VoiceGot{Head: head, Spurt: t.Spurt, Frame: frame, Played: played}
	w.emit(&w.voiceGot)
}
