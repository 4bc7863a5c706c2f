package scenario_test

import (
	"slices"
	"testing"
	"time"

	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/setup"
)

func TestAStepsKeys(t *testing.T) {
	type branches = map[setup.Branch]int
	const s = time.Second
	byA, byB := action.Command{Who: "A"}, action.Command{Who: "B"}
	for keys, want := range map[string]setup.Step{
		"id: label":                {},
		"prompt: Listen":           {Prompt: "Listen"},
		"silence: yes":             {Silence: new(true)},
		"silence: no":              {Silence: new(false)},
		"after: 2s":                {After: &[2]time.Duration{2 * s, 2 * s}},
		"after: [1s, 3s]":          {After: &[2]time.Duration{s, 3 * s}},
		"goto: [y, x]":             {Goto: []int{2, 1}},
		"goto: x, repeat: 3":       {Goto: []int{1}, Repeat: 3},
		"id: z, meanwhile: yes":    {Meanwhile: true},
		"id: z, interrupt: yes":    {Interrupt: true},
		"at: 2s, who: B, hold: 3s": {Command: byB, Timed: true, At: 2 * s, Holds: true, Hold: 3 * s},

		"id: z, when: denied":           {When: setup.Denied, Times: 1},
		"id: z, when: silent, times: 4": {When: setup.Silent, Times: 4, For: 10 * s},
		"wait_for: talking":             {WaitFor: setup.Talking, Within: 30 * s, Retries: 1, Branches: branches{}},
		"wait_for: silent, for: 2s, if_silent: x": {
			WaitFor: setup.Silent, For: 2 * s, Within: 32 * s, Retries: 1, Branches: branches{setup.IfSilent: 1},
		},
		"who: A, hold: 0s": {Command: byA, Holds: true, Within: 12 * s, Retries: 1, Branches: branches{}},
		"who: A, hold: 0s, within: 5s, retries: 0, if_silent: x, if_clipped: y, if_denied: y, if_cut_off: x": {
			Command: byA, Holds: true, Within: 5 * s, Branches: branches{setup.IfSilent: 1, setup.IfClipped: 2, setup.IfDenied: 2, setup.IfCutOff: 1},
		},
		"ask: Well, choices: [same, same], answer: same, if_wrong: y, if_silent: x": {
			Ask:    &setup.Question{Text: "Well", Choices: []string{"same", "same"}},
			Within: 30 * s, Retries: 1, Branches: branches{setup.IfWrong: 2, setup.IfSilent: 1},
		},
	} {
		want.Line = 4
		if want.Goto == nil {
			want.Goto = []int{}
		}
		testbed.Equal(t, keys, testbed.Scenario(t, script(keys, "id: x", "id: Y")).Script[0], want)
	}
}

func TestEveryTriggerIsKnown(t *testing.T) {
	for _, trigger := range []setup.Trigger{
		setup.Pressed, setup.Talking, setup.Finished, setup.Denied, setup.Queued, setup.PreEmpted, setup.Clipped, setup.Silent, setup.Alerted, setup.Upgraded,
	} {
		testbed.Equal(t, "the trigger", testbed.Scenario(t, script("prompt: x, when: "+string(trigger))).Script[0].When, trigger)
	}
}

func TestFaultsInSteps(t *testing.T) {
	const (
		question = "ask: Q, choices: [a, b], answer: a"
		drill    = "objectives: [length]"
		unknown  = `there is no member "Zulu"; the choices are A, B, C`
	)
	checkVerdicts(t, []verdict{
		{script("at: 1s, who: A"), "4: this step does nothing; give it say, audio, hold or do"},
		{script("id: x", "id: X"), `5: another step has the id "X"`},
		{script("goto: stort", "id: start"), `4: no step has the id "stort"; did you mean "start"?`},
		{script("who: B, hold: 1s, " + question), "4: a question needs a step of its own"},
		{script("do: end, " + question), "4: a question needs a step of its own"},
		{script(`who: A, say: ""`), "4: say needs some words"},
		{script("who: A, say: x, hold: 1s"), "4: a step can have hold, or say and audio, but not both; make it two steps"},
		{script("say: x"), "4: this step needs who: the member who presses"},
		{script("at: 1s, when: denied, prompt: x"), "4: a step starts at a time or when something happens, not both; use wait_for after at"},
		{crew + "script: [{when: denied, prompt: x}]", "2: when and wait_for watch the operator, so the file must name one"},
		{crew + "script: [{wait_for: denied}]", "2: when and wait_for watch the operator, so the file must name one"},

		{script("who: A, hold: 1s, do: location, to: Roof") + drill, "4: location happens to the operator, who does not do it; give it a step of its own"},
		{script("who: A, hold: 1s, do: location, to: Roof"), ""},
		{script("who: B, hold: 1s, do: location, to: Roof") + drill, ""},
		{script("who: A, do: location, to: Roof") + drill, ""},
		{script("who: A, hold: 1s, do: alert") + drill, ""},

		// One wrong name is one fault, though nobody can now tell which steps are the operator's.
		{script("id: x, who: Zulu, say: x, if_clipped: x", question+", if_wrong: x") + "objectives: [answers]", "4: " + unknown},
		{crew + "operator: Zulu\nscript: [{when: denied, prompt: x}]\n" + drill, "2: " + unknown},
	})
	for _, keys := range []string{"who: B, hold: 1s, within: 1s", "who: A, hold: 1s, if_wrong: x", "repeat: 2", "times: 2", "when: denied, for: 1s"} {
		testbed.Contains(t, faults(t, script("id: x, "+keys)), "4: ", "does not belong on this step; it goes with")
	}
}

func TestTheFlowIsChecked(t *testing.T) {
	const (
		unreached = "nothing leads to this step; give it at or when, or an id that a goto or a branch names"
		endless   = `this goto makes an endless loop; limit it with repeat, as in "repeat: 3"`
	)
	checkVerdicts(t, []verdict{
		{script("do: end", "prompt: x", "prompt: y"), "5: " + unreached},
		{script("goto: z", "prompt: x", "id: z"), "5: " + unreached},
		{script("goto: z, repeat: 1", "prompt: x", "id: z"), ""},
		{script("do: end", "at: 1s, prompt: x", "do: end", "when: denied, prompt: y"), ""},
		{script("wait_for: talking, if_silent: z", "do: end", "id: z"), ""},
		{script("id: a, goto: a"), "4: " + endless},
		{script("id: a", "id: b, goto: [a, b]"), "5: " + endless},
		{script("id: a, goto: b", "id: b, goto: a"), "5: " + endless},
		{script("id: a", "goto: a, repeat: 2"), ""},
		{script("id: a", "goto: [a, z]", "id: z"), ""},
		{script("id: a, do: end, goto: a"), ""},
		{script("do: end", "id: a, goto: a"), "5: " + unreached},
	})
}

func TestTheOperatorsLineHasAPartner(t *testing.T) {
	const line = "who: A, say: Ready"
	pauses := func(n int) []string { return slices.Repeat([]string{"after: 1s"}, n) }
	for name, c := range map[string]struct {
		before  []string
		own     string
		after   []string
		partner string
	}{
		"the member whom it names": {[]string{"who: B, hold: 1s"}, `who: A, say: "c, A. Ready"`, nil, "C"},
		"never the operator":       {[]string{"who: B, hold: 1s"}, `who: A, say: "A, here"`, nil, "B"},
		"the last to speak":        {[]string{"who: C, hold: 1s", "who: B, hold: 1s", "who: C, do: join"}, line, []string{"who: C, hold: 1s"}, "B"},
		"the next to speak":        {nil, "who: A, hold: 1s", []string{"who: C, hold: 1s"}, "C"},
		"ten steps back":           {append([]string{"who: B, hold: 1s"}, pauses(9)...), line, nil, "B"},
		"not eleven back":          {append([]string{"who: B, hold: 1s"}, pauses(10)...), line, nil, ""},
		"nine steps on":            {nil, line, append(pauses(8), "who: B, hold: 1s"), "B"},
		"not ten on":               {nil, line, append(pauses(9), "who: B, hold: 1s"), ""},
		"none for an action":       {[]string{"who: B, hold: 1s"}, "who: A, do: join", nil, ""},
		"none for the crew":        {[]string{"who: B, hold: 1s"}, "who: C, say: Ready", nil, ""},
		"none at a set time":       {[]string{"who: B, hold: 1s"}, "at: 9s, " + line, nil, ""},
	} {
		step := testbed.Scenario(t, script(slices.Concat(c.before, []string{c.own}, c.after)...)).Script[len(c.before)]
		testbed.Equal(t, name, step.Partner, c.partner)
		testbed.Equal(t, name+": whether it is asked for again", step.SayAgain != nil, c.partner != "")
	}
}

func TestThePartnerHasStockLines(t *testing.T) {
	yaml := script("who: B, hold: 1s", "at: 9s, who: A, say: Ready") + "objectives: [answers]\n"
	for phrases, want := range map[string][]string{
		"": {"A, B. Say again?", "A, B. Do you copy?", "slt"},
		`phrases: {say_again: "{me} to {operator}: what?"}`: {"B to A: what?", "A, B. Do you copy?", "slt"},
		"phrases: {call_again: Hello}":                      {"A, B. Say again?", "Hello", "slt"},
	} {
		step := testbed.Scenario(t, yaml+phrases).Script[1]
		testbed.Equal(t, phrases, []string{step.SayAgain.Text, step.CallAgain.Text, step.SayAgain.Voice}, want)
	}
}
