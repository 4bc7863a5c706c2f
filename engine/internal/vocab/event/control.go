package event

import (
	"time"

	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/mcptt"
)

// Calls, emergencies and links.

// Ringing is a call from Peer that waits for an answer.
type Ringing struct{ Head }

func (*Ringing) Name() string { return "ringing" }

// RingingBack says that the callee is being rung.
type RingingBack struct{ Head }

func (*RingingBack) Name() string { return "ringing-back" }

// CallUp is the member's radio entering a call.
type CallUp struct {
	Head
	Type mcptt.CallType
}

func (*CallUp) Name() string { return "call-up" }

func (e *CallUp) Describe(f Fields) { f.Word("text", e.Type.String()) }

// CallDown is it leaving one.
type CallDown struct {
	Head
	Cause mcptt.Cause
}

func (*CallDown) Name() string { return "call-down" }

func (e *CallDown) Describe(f Fields) { f.Text("text", string(e.Cause)) }

// Merged is the member's off-network call giving way to that of Peer.
type Merged struct{ Head }

func (*Merged) Name() string { return "merged" }

// SplitCall is Member starting a call beside that of Peer.
type SplitCall struct{ Head }

func (*SplitCall) Name() string { return "split-call" }

// Retyped is a change of the call's type.
type Retyped struct {
	Head
	Type mcptt.CallType
}

func (*Retyped) Name() string { return "call-type" }

func (e *Retyped) Describe(f Fields) { f.Word("text", e.Type.String()) }

// Selected is the member's button moving to a call.
type Selected struct{ Head }

func (*Selected) Name() string { return "selected" }

// AlertRaised is the member's radio showing the alert of Peer.
type AlertRaised struct{ Head }

func (*AlertRaised) Name() string { return "alert" }

func (e *AlertRaised) Describe(f Fields) { f.Text("location", e.Peer.Whereabouts()) }

// AlertCancelled is it ceasing to.
type AlertCancelled struct{ Head }

func (*AlertCancelled) Name() string { return "alert-cancelled" }

// AlertHeard says that Peer, or the server, has the member's alert.
type AlertHeard struct{ Head }

func (*AlertHeard) Name() string { return "alert-acknowledged" }

// Declared is the member's radio showing the emergency or imminent peril of Peer.
type Declared struct {
	Head
	Type mcptt.CallType
}

func (*Declared) Name() string { return "declared" }

func (e *Declared) Describe(f Fields) { f.Word("text", e.Type.String()) }

// StoodDown is it ceasing to.
type StoodDown struct {
	Head
	Type mcptt.CallType
}

func (*StoodDown) Name() string { return "stood-down" }

func (e *StoodDown) Describe(f Fields) { f.Word("text", e.Type.String()) }

// Linked is the member moving to a link.
type Linked struct {
	Head
	Link field.Link
}

func (*Linked) Name() string { return "link" }

func (e *Linked) Describe(f Fields) { f.Word("text", string(e.Link)) }

// Switched is the member back in touch on it, after a gap.
type Switched struct {
	Head
	Link field.Link
	Gap  time.Duration
}

func (*Switched) Name() string { return "switched" }

func (e *Switched) Describe(f Fields) {
	f.Millis("gap_ms", e.Gap)
	f.Word("text", string(e.Link))
}
