package scenario

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/files/form"
)

// Step is a line of the script. One with neither a time nor a trigger follows the step before it.
type Step struct {
	Line int
	Action
	Words  *Words        // said or played after the action
	Hold   time.Duration // or the button held for so long, if Holds
	Holds  bool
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
	// SayAgain and CallAgain are what Partner says when the operator's words are clipped, or never come.
	Partner             string
	SayAgain, CallAgain *Words
}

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

var triggers = []string{"pressed", "talking", "finished", "denied", "queued", "pre-empted", "clipped", "silent", "alert", "emergency"}

// Branch is a way in which a step can go wrong. Its key in the file is its value.
type Branch string

// The branches.
const (
	IfSilent  Branch = "if_silent"
	IfClipped Branch = "if_clipped"
	IfDenied  Branch = "if_denied"
	IfCutOff  Branch = "if_cut_off"
	IfWrong   Branch = "if_wrong"
)

// Question is a multiple-choice question.
type Question struct {
	Text    string
	Choices []string // in the order shown
	Answer  int
}

// jump is a reference to a step, to be resolved once all are read.
type jump struct {
	at   form.Value
	link func(target int)
}

func (r *reader) readScript(v form.Value) {
	items, ids := v.Items(maxSteps), map[string]int{}
	r.Script = make([]Step, len(items))
	var names []string
	for i, item := range items {
		r.readStep(&r.Script[i], item)
		if id := item.Key("id"); id.Given() {
			name := id.Text("", maxName)
			if _, taken := ids[nameKey(name)]; taken {
				id.Fail("another step has the id %q", name)
			}
			ids[nameKey(name)], names = i, append(names, name)
		}
	}
	sound := true
	for _, j := range r.jumps {
		name := j.at.Text("", maxName)
		target, known := ids[nameKey(name)]
		if j.link(target); !known {
			sound = false
			j.at.Fail("no step has the id %q%s", name, form.Suggest(name, names))
		}
	}
	if sound {
		checkFlow(r.Script, items)
	}
	r.findPartners()
}

func (r *reader) readStep(step *Step, v form.Value) {
	*step = Step{Line: v.Line(), Action: r.readAction(v), Prompt: r.varied(v.Key("prompt"))}
	r.readSpeech(step, v)
	r.readTiming(step, v)
	if v.Key("ask").Given() {
		step.Ask = r.readQuestion(v)
	}
	if silence := v.Key("silence"); silence.Given() {
		step.Silence = new(silence.Bool(false))
	}
	targets := v.Key("goto").Items(maxSteps)
	step.Goto = make([]int, len(targets))
	for i, target := range targets {
		r.jumps = append(r.jumps, jump{target, func(to int) { step.Goto[i] = to }})
	}
	if len(targets) > 0 && v.Key("repeat").Given() {
		step.Repeat = v.Key("repeat").Int(0, 1, 1000)
	}
	r.readBranches(step, v)
	switch {
	case step.Ask != nil && (step.Speaks() || step.Do != ""):
		v.Fail("a question needs a step of its own")
	case step.Do == "" && !step.Speaks() && step.Prompt == "" && step.Ask == nil && step.Silence == nil && step.WaitFor == "" &&
		len(targets) == 0 && step.After == nil && !v.Has("id"):
		v.Fail("this step does nothing; give it say, audio, hold or do")
	}
}

func (r *reader) readSpeech(step *Step, v form.Value) {
	say, recording, hold := v.Key("say"), v.Key("audio"), v.Key("hold")
	if hold.Given() {
		step.Hold, step.Holds = hold.Duration(0, 0, MaxDuration), true
	}
	if say.Given() || recording.Given() {
		step.Words = r.newWords(step.Who, r.varied(say))
		if recording.Given() {
			r.readRecording(recording, step.Words)
		} else if step.Words.Text == "" {
			say.Fail("say needs some words")
		}
	}
	switch {
	case step.Holds && step.Words != nil:
		v.Fail("a step can have hold, or say and audio, but not both; make it two steps")
	case step.Speaks() && step.Do != "" && !step.Do.Personal() && step.Who == r.Operator && r.Drill != nil:
		v.Fail("%s happens to the operator, who does not do it; give it a step of its own", step.Do)
	case step.Speaks() && !v.Key("who").Given():
		v.Fail("this step needs who: the member who presses")
	}
}

func (r *reader) readTiming(step *Step, v form.Value) {
	if at := v.Key("at"); at.Given() {
		step.Timed, step.At = true, at.Duration(0, 0, MaxDuration)
	}
	step.When, step.WaitFor = Trigger(v.Key("when").Choice("", triggers...)), Trigger(v.Key("wait_for").Choice("", triggers...))
	switch {
	case step.Timed && step.When != "":
		v.Fail("a step starts at a time or when something happens, not both; use wait_for after at")
	case step.When+step.WaitFor != "" && r.Operator == "" && !r.misnamed:
		v.Fail("when and wait_for watch the operator, so the file must name one")
	case step.When != "":
		step.Times = v.Key("times").Int(1, 1, 1000)
	}
	if step.When == Silent || step.WaitFor == Silent {
		step.For = v.Key("for").Duration(10*time.Second, 100*time.Millisecond, MaxDuration)
	}
	if after := v.Key("after"); after.Given() {
		step.After = new([2]time.Duration)
		lengths := after.Items(2)
		for i, length := range lengths {
			step.After[i] = length.Duration(0, step.After[0], MaxDuration)
		}
		step.After[1] = max(step.After[0], step.After[1])
	}
	step.Meanwhile, step.Interrupt = v.Key("meanwhile").Optional(false), v.Key("interrupt").Optional(false)
}

// Turn reports whether a step is one that the operator is to carry out.
func (s *Scenario) Turn(step *Step) bool {
	return step.Who != "" && step.Who == s.Operator && (step.Speaks() || step.Do.Personal())
}

func (r *reader) readBranches(step *Step, v form.Value) {
	var branches []Branch
	switch {
	case r.Turn(step), r.misnamed && step.Ask == nil:
		branches, step.Within = []Branch{IfSilent, IfClipped, IfDenied, IfCutOff}, 12*time.Second
	case step.Ask != nil:
		branches, step.Within = []Branch{IfSilent, IfWrong}, 30*time.Second
	case step.WaitFor != "":
		branches, step.Within = []Branch{IfSilent}, 30*time.Second+step.For
	default:
		return
	}
	step.Within, step.Retries = v.Key("within").Duration(step.Within, 100*time.Millisecond, MaxDuration), v.Key("retries").Int(1, 0, 100)
	step.Branches = map[Branch]int{}
	for _, branch := range branches {
		if target := v.Key(string(branch)); target.Given() {
			r.jumps = append(r.jumps, jump{target, func(to int) { step.Branches[branch] = to }})
		}
	}
}

// findPartners gives each of the operator's lines to someone who will ask for it again: the member whom it
// names first, or else whoever spoke last before it, or speaks next.
func (r *reader) findPartners() {
	crew := func(s Step) bool { return s.Speaks() && s.Who != r.Operator }
	for i := range r.Script {
		step := &r.Script[i]
		if !r.Turn(step) || !step.Speaks() || r.Drill == nil && step.Timed {
			continue
		}
		before := slices.Clone(r.Script[max(0, i-10):i])
		slices.Reverse(before)
		around := append(before, r.Script[i:min(len(r.Script), i+10)]...)
		if step.Partner = r.addressee(step.Words); step.Partner == "" && slices.ContainsFunc(around, crew) {
			step.Partner = around[slices.IndexFunc(around, crew)].Who
		}
		if step.Partner != "" {
			step.SayAgain, step.CallAgain = r.stockLine(step.Partner, r.sayAgain), r.stockLine(step.Partner, r.callAgain)
		}
	}
}
