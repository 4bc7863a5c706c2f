package scenario

import (
	"slices"
	"strings"
	"time"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
)

// jump is a reference to a step, to be resolved once all are read.
type jump struct {
	at   form.Value
	link func(target int)
}

func (r *reader) readScript(v form.Value) {
	items, ids := v.Items(maxSteps), map[string]int{}
	r.Script = make([]setup.Step, len(items))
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
	resolved := true
	for _, j := range r.jumps {
		name := j.at.Text("", maxName)
		target, known := ids[nameKey(name)]
		j.link(target)
		if !known {
			resolved = false
			j.at.Fail("no step has the id %q%s", name, form.Suggest(name, names))
		}
	}
	if resolved {
		checkFlow(r.Script, items)
	}
	r.findPartners()
}

func (r *reader) readStep(step *setup.Step, v form.Value) {
	*step = setup.Step{Line: v.Line(), Command: r.readCommand(v), Prompt: r.varied(v.Key("prompt"))}
	r.readSpeech(step, v)
	r.readTurn(step, v)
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
	explainMisplaced(v)
	switch {
	case step.Ask != nil && (step.Speaks() || step.Action != nil):
		v.Fail("a question needs a step of its own")
	case step.Action == nil && !step.Speaks() && step.Prompt == "" && step.Ask == nil && step.Silence == nil && step.WaitFor == "" &&
		len(targets) == 0 && step.After == nil && !v.Has("id"):
		v.Fail("this step does nothing; give it say, audio, hold or do")
	}
}

func (r *reader) readSpeech(step *setup.Step, v form.Value) {
	say, recording, hold := v.Key("say"), v.Key("audio"), v.Key("hold")
	if hold.Given() {
		step.Hold, step.Holds = hold.Duration(0, 0, field.MaxDuration), true
	}
	if say.Given() || recording.Given() {
		step.Words = r.newLine(step, r.varied(say, setup.HeardMark), recording.Given())
		if recording.Given() {
			r.readRecording(recording, step.Words)
		} else if step.Words.Text == "" {
			say.Fail("say needs some words")
		}
	}
	switch {
	case step.Holds && step.Words != nil:
		v.Fail("a step can have hold, or say and audio, but not both; make it two steps")
	case step.Speaks() && step.Action != nil && !step.Personal() && step.Who == r.Operator && r.Drill != nil:
		v.Fail("%s happens to the operator, who does not do it; give it a step of its own", step.Verb())
	case step.Speaks() && !v.Key("who").Given():
		v.Fail("this step needs who: the member who presses")
	}
}

// newLine gives a step its words. Those that repeat what the operator said can be voiced only when that is known.
func (r *reader) newLine(step *setup.Step, text string, recorded bool) *setup.Words {
	words := r.newWords(step.Who, text)
	step.Echoes = !recorded && strings.Contains(text, setup.HeardMark)
	if step.Echoes {
		r.Lines = r.Lines[:len(r.Lines)-1]
	}
	return words
}

// mayBeTurn reports whether a step is read as the operator's.
func (r *reader) mayBeTurn(step *setup.Step) bool {
	return step.Who != "" && step.Who == r.Operator || r.misnamed || r.recast
}

func (r *reader) readTurn(step *setup.Step, v form.Value) {
	if !r.mayBeTurn(step) {
		return
	}
	r.readExpectation(step, v)
	if step.Speaks() || step.Personal() {
		step.Situation = r.varied(v.Key("situation"))
	}
	switch {
	case r.misnamed || r.recast:
	case step.Echoes:
		v.Fail("{heard} repeats the operator's words, so only the crew can say it")
	case step.Prompt != "" && step.Action == nil && !step.Speaks() && !v.Has("ask"):
		v.Warn("this step only shows its prompt; give it say or expect to make it a turn that is scored, or leave out who")
	}
}

// places says where the keys belong that only some steps take.
var places = []struct{ keys, steps string }{
	{"within retries if_silent", "a step in which the operator speaks or acts, a question (ask), or a wait_for"},
	{"if_clipped if_denied if_cut_off situation", "a step in which the operator speaks or acts"},
	{"expect if_said", "a step in which the operator speaks"},
	{"if_wrong", "a question (ask), or a step with expect"},
	{"if_unsure", "a step with expect"},
	{"choices", "a question (ask)"},
	{"times", "when"},
	{"for", "when: silent, or wait_for: silent"},
	{"repeat", "goto"},
}

func explainMisplaced(v form.Value) {
	for _, place := range places {
		for key := range strings.FieldsSeq(place.keys) {
			if v.Has(key) && !v.Asked(key) {
				v.Key(key).Fail("%s does not belong on this step; it goes with %s", key, place.steps)
			}
		}
	}
}

func (r *reader) readTiming(step *setup.Step, v form.Value) {
	if at := v.Key("at"); at.Given() {
		step.Timed, step.At = true, at.Duration(0, 0, field.MaxDuration)
	}
	step.When, step.WaitFor = setup.Trigger(v.Key("when").Choice("", triggers...)), setup.Trigger(v.Key("wait_for").Choice("", triggers...))
	switch {
	case step.Timed && step.When != "":
		v.Fail("a step starts at a time or when something happens, not both; use wait_for after at")
	case step.When+step.WaitFor != "" && r.Operator == "" && !r.misnamed:
		v.Fail("when and wait_for watch the operator, so the file must name one")
	case step.When != "":
		step.Times = v.Key("times").Int(1, 1, 1000)
	}
	if step.When == setup.Silent || step.WaitFor == setup.Silent {
		step.For = v.Key("for").Duration(10*time.Second, 100*time.Millisecond, field.MaxDuration)
	}
	if after := v.Key("after"); after.Given() {
		step.After = new([2]time.Duration)
		lengths := after.Items(2)
		for i, length := range lengths {
			step.After[i] = length.Duration(0, step.After[0], field.MaxDuration)
		}
		step.After[1] = max(step.After[0], step.After[1])
	}
	step.Meanwhile, step.Interrupt = v.Key("meanwhile").Optional(false), v.Key("interrupt").Optional(false)
}

func (r *reader) readBranches(step *setup.Step, v form.Value) {
	var branches []setup.Branch
	switch {
	case r.Turn(step), r.misnamed && step.Ask == nil, r.recast && hasTurnKeys(step, v):
		branches, step.Within = []setup.Branch{setup.IfSilent, setup.IfClipped, setup.IfDenied, setup.IfCutOff}, setup.TurnTime
		if step.Expect != nil {
			branches = append(branches, setup.IfWrong, setup.IfUnsure)
		}
		if step.Speaks() {
			r.readSaid(step, v.Key("if_said"))
		}
	case step.Ask != nil:
		branches, step.Within = []setup.Branch{setup.IfSilent, setup.IfWrong}, 30*time.Second
	case step.WaitFor != "":
		branches, step.Within = []setup.Branch{setup.IfSilent}, 30*time.Second+step.For
	default:
		return
	}
	step.Within, step.Retries = v.Key("within").Duration(step.Within, 100*time.Millisecond, field.MaxDuration), v.Key("retries").Int(1, 0, 100)
	step.Branches = map[setup.Branch]int{}
	for _, branch := range branches {
		if target := v.Key(string(branch)); target.Given() {
			r.jumps = append(r.jumps, jump{target, func(to int) { step.Branches[branch] = to }})
		}
	}
}

// hasTurnKeys reports whether a step was written as the operator's, whoever that is now.
func hasTurnKeys(step *setup.Step, v form.Value) bool {
	keys := strings.Fields("within retries expect if_silent if_clipped if_denied if_cut_off if_said")
	return (step.Speaks() || step.Personal()) && step.WaitFor == "" && slices.ContainsFunc(keys, v.Has)
}

// findPartners gives each of the operator's lines to someone who will ask for it again: the member whom it
// names first, or else whoever spoke last before it, or speaks next.
func (r *reader) findPartners() {
	crew := func(s setup.Step) bool { return s.Speaks() && s.Who != r.Operator }
	for i := range r.Script {
		step := &r.Script[i]
		if !r.Turn(step) || !step.Speaks() || r.Drill == nil && step.Timed {
			continue
		}
		before := slices.Clone(r.Script[max(0, i-10):i])
		slices.Reverse(before)
		around := append(before, r.Script[i:min(len(r.Script), i+10)]...)
		step.Partner = r.addressee(step.Words)
		if step.Partner == "" && slices.ContainsFunc(around, crew) {
			step.Partner = around[slices.IndexFunc(around, crew)].Who
		}
		if step.Partner != "" {
			step.SayAgain, step.CallAgain = r.stockLine(step.Partner, r.Phrases.SayAgain), r.stockLine(step.Partner, r.Phrases.CallAgain)
		}
	}
}

var triggers = []string{"pressed", "talking", "finished", "denied", "queued", "pre-empted", "clipped", "silent", "alert", "emergency"}
