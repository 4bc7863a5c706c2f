package event

import (
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/vocab/topic"
)

// The session as a whole, and what is done to it.

// Began is the first event. Member is the first of the Humans, if there are any.
type Began struct {
	Head
	Seed   setup.Seed
	Humans []*Member
}

func (*Began) Name() string { return "session" }

func (e *Began) Describe(f Fields) {
	f.Number("version", Version)
	f.Seed("seed", e.Seed)
	if len(e.Humans) > 1 {
		f.Members("seats", e.Humans)
	}
}

// Version is that of the session folder, which its events and its summary carry.
const Version = 1

// Ended is the last event.
type Ended struct {
	Head
	Groups []*Call
}

func (*Ended) Name() string { return "end" }

// Result is how Member did in a drill. It comes just before the end.
type Result struct {
	Head
	Score    int
	Passed   bool
	Mode     setup.Mode
	Withheld string // why no score would have been a pass, or ""
}

func (*Result) Name() string { return "result" }

func (e *Result) Describe(f Fields) {
	f.Number("score", e.Score)
	if e.Passed {
		f.Flag("passed")
	}
	f.Text("mode", string(e.Mode))
	f.Text("withheld", e.Withheld)
}

// Input is a command from outside the scenario.
type Input struct {
	Head
	action.Command
}

func (*Input) Name() string { return "input" }

func (e *Input) Describe(f Fields) { f.Command(e.Command) }

// Acted is a command of the script.
type Acted struct {
	Head
	action.Command
}

func (*Acted) Name() string { return "step" }

func (e *Acted) Describe(f Fields) { f.Command(e.Command) }

// Refused follows an Input or an Acted that could not be carried out.
type Refused struct {
	Head
	action.Command
	Reason string
}

func (*Refused) Name() string { return "refused" }

func (e *Refused) Describe(f Fields) {
	f.Command(e.Command)
	f.Text("text", e.Reason)
}

// Cue is a prompt for a person.
type Cue struct {
	Head
	Text string
}

func (*Cue) Name() string { return "cue" }

func (e *Cue) Describe(f Fields) { f.Text("text", e.Text) }

// Service tells Member something. Peer is the other party, if there is one.
type Service struct {
	Head
	Topic topic.Topic
	Text  string
}

func (*Service) Name() string { return "service" }

func (e *Service) Describe(f Fields) {
	f.Word("topic", string(e.Topic))
	f.Text("text", e.Text)
}
