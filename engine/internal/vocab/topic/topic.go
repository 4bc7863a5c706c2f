// Package topic names what the network's services tell a member of.
package topic

// Topic is a service message's word in events.jsonl. An action may declare one of its own beside its type.
type Topic string

// The topics.
const (
	Receipt         Topic = "receipt" // only confirms the member's own order
	NoAnswer        Topic = "no-answer"
	Alone           Topic = "alone"
	Tone            Topic = "tone" // the text names it
	Members         Topic = "members"
	CallBack        Topic = "call-back"
	PrivateCall     Topic = "private-call"
	Emergency       Topic = "emergency"
	AlertCleared    Topic = "alert-cleared"
	Patch           Topic = "patch"
	Regroup         Topic = "regroup"
	Priority        Topic = "priority"
	PriorityRequest Topic = "priority-request"
	PriorityRefused Topic = "priority-refused"
	Listening       Topic = "listening"
	Ambient         Topic = "ambient"
	RadioCheck      Topic = "radio-check"
	Inhibit         Topic = "inhibit"
)

// Routine reports whether a message only answers its member's own question. Any other is shown as a warning.
func (t Topic) Routine() bool { return t == Receipt || t == Members || t == RadioCheck }
