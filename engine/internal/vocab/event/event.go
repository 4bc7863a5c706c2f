// Package event has a type for each thing that can happen in a session, and the members, calls and spurts that
// it happens to. One stream of events feeds the screen, the files, scoring and sound.
package event

import (
	"time"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/setup"
)

// Event is a pointer to one of this package's types.
type Event interface {
	Header() *Head
	// Name is the event's word in events.jsonl.
	Name() string
	// Describe gives its particulars, in the order of events.jsonl.
	Describe(Fields)
}

// Head is what every event has. Each type says what its Peer is, if it has one.
type Head struct {
	At     time.Duration
	Member *Member // nil for the server, or the session as a whole
	Peer   *Member
	Call   *Call
}

// Header implements Event.
func (h *Head) Header() *Head { return h }

// Describe implements Event for a type with no particulars.
func (*Head) Describe(Fields) {}

// Fields takes an event's particulars, each under a key.
type Fields interface {
	Number(key string, n int)
	Numbers(key string, list []int)
	Members(key string, list []*Member)
	Seed(key string, seed setup.Seed)
	Millis(key string, d time.Duration)
	// Flag is a particular that is true. One that is false is left out.
	Flag(key string)
	// Word is text of our own. Text may be a user's, and is left out if it is empty.
	Word(key, word string)
	Text(key, text string)
	Command(c action.Command)
}

// Sink takes every event, in order. The event is valid only during the call, and a sink must not act on
// the world before it returns.
type Sink interface{ Handle(e Event) }

// Source is a world, as far as its sinks know it.
type Source interface {
	Subscribe(Sink)
	// Tap asks for an event for each voice packet that reaches a member; with nil, for every voice packet.
	Tap(*Member)
}
