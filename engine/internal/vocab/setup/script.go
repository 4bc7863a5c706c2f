package setup

import (
	"slices"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/message"
)

// Step is a line of the script. One with neither a time nor a trigger follows the step before it.
type Step struct {
	Line int
	action.Command
	Words  *Words        // said or played after the action
	Hold   time.Duration // or the button held for so long, if Holds
	Holds  bool
	Echoes bool // Words hold HeardMark, so they have no sound yet
	Prompt string
	Ask    *Question
	// Silence, if not nil, starts or ends a time in which the operator must stay off the air.
	Silence *bool

	Timed   bool
	At      time.Duration
	When    Trigger // starts the step whenever it happens, up to Times times
	WaitFor Trigger // holds the sequence here, for at most Within
	For     time.Duration
	Times   int
	// After is a pause before the step, drawn between two lengths; nil leaves it to the director.
	After     *[2]time.Duration
	Meanwhile bool // the next step starts as soon as this one has
	Interrupt bool // the speaker does not wait for a clear channel

	Goto     []int // one is drawn
	Repeat   int   // the most times that Goto is taken; 0 is no limit
	Branches map[Branch]int

	// Of the operator's steps, and of questions and waits:
	Within  time.Duration
	Retries int
	// Of the operator's steps:
	Situation string // what is asked of them, without the words
	Expect    []message.Item
	Said      []Said
	// SayAgain and CallAgain are what Partner says when the operator's words are clipped, or never come.
	Partner             string
	SayAgain, CallAgain *Words
}

// Said is a branch that is taken if the operator says a phrase.
type Said struct {
	Phrase string
	Goto   int
}

// TurnTime is how long a person has for a step, unless it says otherwise.
const TurnTime = 12 * time.Second

// Speaks reports whether the step presses a button.
func (s *Step) Speaks() bool { return s.Words != nil || s.Holds }

// Starts reports whether the step begins a sequence of its own.
func (s *Step) Starts() bool { return s.Timed || s.When != "" }

// Trigger is something that the operator does, or that happens to them.
type Trigger string

// The triggers.
const (
	Pressed   Trigger = "pressed"
	Talking   Trigger = "talking"
	Finished  Trigger = "finished"
	Denied    Trigger = "denied"
	Queued    Trigger = "queued"
	PreEmpted Trigger = "pre-empted"
	Clipped   Trigger = "clipped"
	Silent    Trigger = "silent"
	Alerted   Trigger = "alert"
	Upgraded  Trigger = "emergency"
)

// Branch is a way in which a step can go wrong. Its key in the file is its value.
type Branch string

// The branches.
const (
	IfSilent  Branch = "if_silent"
	IfClipped Branch = "if_clipped"
	IfDenied  Branch = "if_denied"
	IfCutOff  Branch = "if_cut_off"
	IfWrong   Branch = "if_wrong"
	IfUnsure  Branch = "if_unsure"
)

// Question is a multiple-choice question.
type Question struct {
	Text    string
	Choices []string // in the order shown
	Answer  int
}

// Turn reports whether a step is one that the operator is to carry out.
func (s *Scenario) Turn(step *Step) bool {
	return step.Who != "" && step.Who == s.Operator && (step.Speaks() || step.Personal())
}

// Following is the step after this one when no goto is taken, or -1 if the sequence ends.
func Following(script []Step, i int) int {
	if i+1 == len(script) || script[i+1].Starts() || script[i].Ends() {
		return -1
	}
	return i + 1
}

// Ends reports whether the script has a step that ends the session.
func (s *Scenario) Ends() bool {
	return slices.ContainsFunc(s.Script, func(step Step) bool { return step.Ends() })
}

// Pronunciation is how to say what a synthesiser would get wrong.
type Pronunciation struct{ Written, Spoken string }

// Words is something that a script has a member say.
type Words struct {
	Text   string // the caption
	Voice  string
	File   string // of a recording, within the session folder
	Length time.Duration

	// Recording is nil if the voice bank has the line.
	Recording audio.Clip
}

// Sound gives the speech, for one goroutine's use. It is empty if nothing on this machine can say it.
func (w *Words) Sound() audio.Source {
	if w.Recording == nil {
		if u := voice.FromBank(w.Voice, w.Text); u != nil {
			return u
		}
	}
	return w.Recording
}

// Audible reports whether the words have any sound.
func (w *Words) Audible() bool { return len(w.Recording) > 0 || voice.FromBank(w.Voice, w.Text) != nil }
