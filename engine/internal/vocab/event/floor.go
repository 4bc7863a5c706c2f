package event

import (
	"time"

	"ptt-tui/mcptt"
)

// The button and the floor.

// Pressed is a request for the floor. A Renewed one is made by the radio itself, with the button still down.
type Pressed struct {
	Head
	Priority int
	Type     mcptt.CallType
	Renewed  bool
}

func (*Pressed) Name() string { return "press" }

func (e *Pressed) Describe(f Fields) {
	f.Number("priority", e.Priority)
	if e.Renewed {
		f.Flag("renewed")
	}
	if e.Type != mcptt.Normal {
		f.Word("text", e.Type.String())
	}
}

// Released is the button let go, or with Renewed the end of a request that is about to be made again.
type Released struct {
	Head
	Renewed bool
}

func (*Released) Name() string { return "release" }

// Access is the outcome of a press, Delay after it. A refusal has a Cause.
type Access struct {
	Head
	Outcome Outcome
	Delay   time.Duration
	Cause   mcptt.Cause
}

func (*Access) Name() string { return "access" }

func (e *Access) Describe(f Fields) {
	f.Word("outcome", e.Outcome.String())
	f.Millis("access_ms", e.Delay)
	f.Text("text", string(e.Cause))
}

// Queued gives the member's place in the queue.
type Queued struct {
	Head
	Position int
}

func (*Queued) Name() string { return "queued" }

func (e *Queued) Describe(f Fields) { f.Number("position", e.Position) }

// Offered is a kept place coming up.
type Offered struct{ Head }

func (*Offered) Name() string { return "offered" }

// Talking opens a spurt.
type Talking struct {
	Head
	Spurt *Spurt
}

func (*Talking) Name() string { return "talk" }

func (e *Talking) Describe(f Fields) {
	f.Number("spurt", e.Spurt.ID)
	f.Millis("planned_ms", e.Spurt.Planned)
	if e.Spurt.Stray {
		f.Millis("stray_after_ms", e.Spurt.Skip)
	}
	if words := e.Spurt.Words; words != nil {
		f.Text("say", words.Text)
		f.Text("audio", words.File)
	}
}

// Stopped ends a spurt. With a Cause it was cut off, by Peer if that is known.
type Stopped struct {
	Head
	Spurt *Spurt
	Cause mcptt.Cause
}

func (*Stopped) Name() string { return "stop" }

func (e *Stopped) Describe(f Fields) {
	f.Number("spurt", e.Spurt.ID)
	f.Text("text", string(e.Cause))
}

// Warned says that the talk-time limit is near.
type Warned struct{ Head }

func (*Warned) Name() string { return "time-warning" }

// Taken says that Peer has the floor.
type Taken struct{ Head }

func (*Taken) Name() string { return "floor-taken" }

// Idle says that nobody has.
type Idle struct{ Head }

func (*Idle) Name() string { return "floor-idle" }

// DoubleTalk is Member beginning while Peer talks, against the rules.
type DoubleTalk struct{ Head }

func (*DoubleTalk) Name() string { return "double-talk" }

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

func (o Outcome) String() string { return string(rune(o)) }

// Granted reports whether the press led to talking.
func (o Outcome) Granted() bool { return o == Immediate || o == AfterWait }

// Refused reports whether the floor was asked for to the end, and not given.
func (o Outcome) Refused() bool { return o == Denied || o == Failed }

// IsRenewal reports whether an event is a press or a release that the radio made by itself.
func IsRenewal(e Event) bool {
	switch e := e.(type) {
	case *Pressed:
		return e.Renewed
	case *Released:
		return e.Renewed
	}
	return false
}
