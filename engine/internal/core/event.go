package core

import (
	"time"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
)

// Kind says what an Event reports.
type Kind uint8

// The kinds of event. Each comment names the fields that the kind uses beyond Member and Call.
const (
	Began   Kind = iota // Member is the person at the controls, if there is one
	Ended               // the last event
	Input               // Action, from outside the scenario
	Acted               // Action, by the script
	Cue                 // Text: a scripted step that is the person's to carry out
	Refused             // Action, and Text says why

	Pressed // at priority N; Text is the call's type unless that is normal
	Released
	Access  // Outcome after Delay; Text is the cause of a refusal
	Queued  // at position N
	Offered // a kept place has come up
	Talking // Spurt
	Stopped // Spurt; Text is the cause if it was cut off, by Peer if that is known
	Warned  // of the talk-time limit
	Taken   // by Peer
	Idle

	Ringing // from Peer
	RingingBack
	CallUp   // Text is the type
	CallDown // Text is the cause
	Merged   // into Peer's call
	Retyped  // Text is the type
	Selected
	AlertRaised    // by Peer
	AlertCancelled // by Peer
	AlertHeard     // by Peer, or the server
	Declared       // by Peer; Text is the call type
	StoodDown      // the emergency of Peer is over; Text is the type that it was
	Linked         // Text is the member's link in the call

	Switched  // the member is back in touch after Delay, on the link in Text
	LateEntry // the member first heard a spurt in progress Delay after joining
	Service   // Topic; Text tells Member of it, and Peer is the other party

	DoubleTalk // Member began while Peer was talking, against the rules
	SplitCall  // Member started a call beside Peer's

	Hearing  // Spurt, Reception: the first packet has arrived
	Received // Spurt, Reception: the spurt is over, and its losses known
	Missed   // Spurt; Text says who lost much of Member's spurt and why, and N counts them

	Sent    // Message; Member is nil for the server, which sends to Peer
	Got     // Message; Member is nil for the server
	Changed // Machine, From, To; the server's machine may be towards Peer

	// Single voice packets are reported only where Tap asks. N is the frame, or -1 for the opening packet.
	VoiceSent // Spurt, N; Member is nil for the server, which sends to Peer
	VoiceGot  // Spurt, N, and Played if it came in time to be heard

	kinds
)

var kindNames = [kinds]string{
	Began: "session", Ended: "end", Input: "input", Acted: "step", Cue: "cue", Refused: "refused",
	Pressed: "press", Released: "release", Access: "access", Queued: "queued", Offered: "offered", Talking: "talk", Stopped: "stop",
	Warned: "time-warning", Taken: "floor-taken", Idle: "floor-idle",
	Ringing: "ringing", RingingBack: "ringing-back", CallUp: "call-up", CallDown: "call-down", Merged: "merged", Retyped: "call-type",
	Selected: "selected", AlertRaised: "alert", AlertCancelled: "alert-cancelled", AlertHeard: "alert-acknowledged", Linked: "link",
	Declared: "declared", StoodDown: "stood-down",
	Switched: "switched", LateEntry: "late-entry", Service: "service",
	DoubleTalk: "double-talk", SplitCall: "split-call", Hearing: "hearing", Received: "received", Missed: "missed",
	Sent: "send", Got: "receive", Changed: "state", VoiceSent: "voice-send", VoiceGot: "voice-receive",
}

func (k Kind) String() string { return kindNames[k] }

// Outcome is how a press ended, by ns-3's letters.
type Outcome byte

// The outcomes.
const (
	Immediate Outcome = 'I'
	AfterWait Outcome = 'Q'
	Denied    Outcome = 'D'
	Failed    Outcome = 'F'
	Abandoned Outcome = 'A'
)

// Granted reports whether the press led to talking.
func (o Outcome) Granted() bool { return o == Immediate || o == AfterWait }

// Event is one thing that happened.
type Event struct {
	At      time.Duration
	Kind    Kind
	Outcome Outcome
	Played  bool
	Renewed bool // a Released and a Pressed that the radio made by itself, with the button still down
	Member  *Member
	Peer    *Member
	Call    *Call
	N       int
	Delay   time.Duration
	Text    string
	Topic   string

	Spurt     *Spurt
	Reception *Reception
	Action    *scenario.Action
	Message   mcptt.Message

	Machine, From, To string
}

// Sink takes every event, in order. The event is valid only during the call, and a sink must not act on
// the session before it returns.
type Sink interface{ Handle(e *Event) }

func (s *Session) emit(e Event) {
	s.event = e
	s.event.At = s.now
	for _, sink := range s.sinks {
		sink.Handle(&s.event)
	}
}
