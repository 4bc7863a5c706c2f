package setup

import (
	"slices"
	"time"
)

// Drill is what a scenario with objectives adds.
type Drill struct {
	PassMark   int
	Objectives []Objective
}

// Scores reports whether a check is among the objectives.
func (d *Drill) Scores(c *Check) bool {
	return slices.ContainsFunc(d.Objectives, func(o Objective) bool { return o.Check == c })
}

// Mode is how much help a person gets in a drill.
type Mode string

// The modes. Only a test can be passed.
const (
	Learn    Mode = "learn"    // the line is shown
	Practise Mode = "practise" // only the situation is
	Test     Mode = "test"     // neither is
)

// Modes lists them, from the easiest.
var Modes = []Mode{Learn, Practise, Test}

// Objective is one thing that a drill scores.
type Objective struct {
	Check    *Check
	Weight   float64
	Limit    time.Duration
	Required bool   // the drill is failed unless this is met in full
	Advice   string // in place of the usual line
}

// Check is what an objective measures.
type Check struct {
	Name          string // in files
	Title, Advice string // in the debrief
	// Limit is the usual bound on what is measured, or 0 for a check that only counts faults. With LimitUnsaid it
	// only allows for error in measuring, so the debrief does not give it.
	Limit       time.Duration
	LimitUnsaid bool
	Needs       Need
}

// Need is a kind of step that a script must have for a check to mean anything. The zero Need is none.
type Need struct {
	What string
	is   func(*Scenario, *Step) bool
}

// MetBy reports whether a scenario's script has such a step.
func (n Need) MetBy(s *Scenario) bool {
	return n.is == nil || slices.ContainsFunc(s.Script, func(step Step) bool { return n.is(s, &step) })
}

var (
	aLine        = Need{"a line for the operator", func(s *Scenario, step *Step) bool { return s.Turn(step) && step.Speaks() }}
	aDeclaration = Need{"a step in which the operator does alert or emergency", func(s *Scenario, step *Step) bool {
		return s.Turn(step) && step.Declares()
	}}
	anAction = Need{"a step with a do for the operator", func(s *Scenario, step *Step) bool {
		return s.Turn(step) && step.Personal() && !step.Declares()
	}}
	anExpectation = Need{"a line of the operator's with expect", func(s *Scenario, step *Step) bool {
		return s.Turn(step) && step.Expect != nil
	}}
	aSilence  = Need{`a step with "silence: yes"`, func(_ *Scenario, step *Step) bool { return step.Silence != nil && *step.Silence }}
	aQuestion = Need{"a step with ask", func(_ *Scenario, step *Step) bool { return step.Ask != nil }}
)

// Checks lists them all, in the order of their declarations.
var Checks []*Check

func register(c Check) *Check {
	Checks = append(Checks, &c)
	return &c
}

// The checks.
var (
	WaitForTone = register(Check{
		Name: "wait-for-tone", Title: "Wait for the tone", Limit: 100 * time.Millisecond, LimitUnsaid: true,
		Advice: "Press, wait for the three beeps, and only then speak.",
	})
	HoldToTheEnd = register(Check{
		Name: "hold-to-the-end", Title: "Hold to the end", Limit: 100 * time.Millisecond, LimitUnsaid: true,
		Advice: "Finish your last word, then let go.",
	})
	ClearChannel = register(Check{
		Name: "clear-channel", Title: "Listen before you key",
		Advice: "Wait until the other person has finished before you press.",
	})
	InTurn = register(Check{
		Name: "in-turn", Title: "Speak in turn", Needs: aLine,
		Advice: "Check your selected call, and speak when you are called.",
	})
	Answers = register(Check{
		Name: "answers", Title: "Answer every call", Needs: aLine,
		Advice: "Always answer, even if only to say stand by.",
	})
	ReplyTime = register(Check{
		Name: "reply-time", Title: "Reply promptly", Limit: 5 * time.Second, Needs: aLine,
		Advice: "Know what you will say, and answer as soon as the channel is clear.",
	})
	Length = register(Check{
		Name: "length", Title: "Keep it short", Limit: 15 * time.Second,
		Advice: "Think first, say it once, and free the channel.",
	})
	DeadAir = register(Check{
		Name: "dead-air", Title: "No dead air", Limit: 2 * time.Second,
		Advice: "If you need to think, let go: an open microphone blocks everyone.",
	})
	Yield = register(Check{
		Name: "yield", Title: "Yield when pre-empted", Limit: 2 * time.Second,
		Advice: "At the low tone let go at once, and listen.",
	})
	EmergencyButton = register(Check{
		Name: "emergency-button", Title: "Use the emergency button", Limit: 10 * time.Second, Needs: aDeclaration,
		Advice: "Press the emergency button first: it gets you the floor.",
	})
	KeepSilence = register(Check{
		Name: "silence", Title: "Keep radio silence", Needs: aSilence,
		Advice: "During emergency traffic stay off the air unless you are called.",
	})
	Actions = register(Check{
		Name: "actions", Title: "Work the radio", Needs: anAction,
		Advice: "Learn where each control is before you need it.",
	})
	Questions = register(Check{
		Name: "questions", Title: "Understand the traffic", Needs: aQuestion,
		Advice: "Listen to all traffic, not only to calls for you.",
	})
	Content = register(Check{
		Name: "content", Title: "Give the right message", Needs: anExpectation,
		Advice: "Think what the listener needs, and say each item once, clearly.",
	})
)
