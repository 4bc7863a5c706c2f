package event

import (
	"strings"

	"ptt-tui/mcptt"
)

// Single packets and changes of state. Member is nil for the server, and Peer is the other end.

// Sent is a signalling message leaving.
type Sent struct {
	Head
	Message mcptt.Message
}

func (*Sent) Name() string { return "send" }

func (e *Sent) Describe(f Fields) { f.Word("message", e.Message.Name()) }

// Got is one arriving.
type Got struct {
	Head
	Message mcptt.Message
}

func (*Got) Name() string { return "receive" }

func (e *Got) Describe(f Fields) { f.Word("message", e.Message.Name()) }

// Changed is a machine changing state. One of the server's may be towards Peer.
type Changed struct {
	Head
	Machine, From, To string
}

func (*Changed) Name() string { return "state" }

func (e *Changed) Describe(f Fields) {
	f.Word("machine", strings.TrimPrefix(e.Machine, "Mcptt"))
	f.Word("state", e.To)
}

// VoiceSent is a voice packet leaving. It is reported only where Tap asks.
type VoiceSent struct {
	Head
	Spurt *Spurt
	Frame int
}

func (*VoiceSent) Name() string { return "voice-send" }

// VoiceGot is one arriving, with Played if it came in time to be heard. It too needs Tap.
type VoiceGot struct {
	Head
	Spurt  *Spurt
	Frame  int
	Played bool
}

func (*VoiceGot) Name() string { return "voice-receive" }

// IsTraffic reports whether an event is one of this file's, which are many, and of no interest to a person.
func IsTraffic(e Event) bool {
	switch e.(type) {
	case *Sent, *Got, *Changed, *VoiceSent, *VoiceGot:
		return true
	}
	return false
}

// NoSignalling, embedded in a Sink, spares it Sent, Got and Changed, which are most of all events.
type NoSignalling struct{}

func (NoSignalling) noSignalling() {}

// TakesSignalling reports whether a sink is to be given those events.
func TakesSignalling(s Sink) bool {
	_, spared := s.(interface{ noSignalling() })
	return !spared
}
