package scenario_test

import (
	"testing"
	"time"

	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/setup"
)

func TestObjectivesAreRead(t *testing.T) {
	yaml := script("who: A, hold: 1s") + "objectives: [answers, length, {check: dead-air, weight: 2.5, limit: 3s, required: yes, advice: Talk}]\n"
	testbed.Equal(t, "the drill", *testbed.Scenario(t, yaml).Drill, setup.Drill{PassMark: 70, Objectives: []setup.Objective{
		{Check: setup.Answers, Weight: 1},
		{Check: setup.Length, Weight: 1, Limit: 15 * time.Second},
		{Check: setup.DeadAir, Weight: 2.5, Limit: 3 * time.Second, Required: true, Advice: "Talk"},
	}})
	testbed.Equal(t, "the pass mark", testbed.Scenario(t, yaml+"pass_mark: 85").Drill.PassMark, 85)
}

func TestFaultsInDrills(t *testing.T) {
	const operator = crew + "operator: A\n"
	checkVerdicts(t, []verdict{
		{operator + "objectives: [wait-for-tone]", ""},
		{crew + "objectives: [length]", `2: a drill must name its trainee, as in "operator: Engine 2"`},
		{operator + "pass_mark: 50", "3: pass_mark goes with objectives"},
		{operator + "objectives: []", "3: objectives needs at least one, such as [wait-for-tone, answers]"},
		{operator + "objectives: [lenth]", `3: check cannot be "lenth"; did you mean "length"?`},
		{operator + "objectives: [{check: clear-channel, limit: 1s}]", "3: clear-channel takes no limit"},
		{operator + "objectives: [questions]", "3: questions can never be scored: the script needs a step with ask"},
	})
	testbed.Contains(t, faults(t, operator+"objectives: [{weight: 2}]"), "3: this objective needs a check; the choices are wait-for-tone, ")
}
