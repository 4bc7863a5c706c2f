package drill_test

import (
	"testing"

	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/training/drill"
)

// take has a simulated trainee of some kind take a drill.
func take(t *testing.T, yaml, kind string) *stats.Summary {
	w := testbed.World(t, yaml)
	you := w.Member(w.Scenario.Operator)
	collector, director, mic := stats.NewCollector(w, w.Scenario), drill.Direct(w, you), ear.NewMicrophone(w, you)
	trainee := drill.NewTrainee(director.Part(you), mic, kind)
	w.Start(you)
	for !w.Over() {
		w.AdvanceTo(w.Now() + drill.StepTime)
		trainee.Step()
	}
	w.Finish()
	return director.Summaries(collector)[0]
}

const everything = `
duration: 2m
operator: Engine 2
groups: [{name: Fire, members: [Command, Engine 2]}, {name: Tac, members: [{name: Truck 1, priority: 5}, Engine 2]}]
phrases: {say_again: "0", call_again: "9"}
objectives: [wait-for-tone, hold-to-the-end, clear-channel, in-turn, answers, reply-time, dead-air, yield, emergency-button, silence, actions, questions]
script:
  - {who: Command, say: "1 2 3", meanwhile: yes}
  - {who: Engine 2, say: "3 4 5 6"}
  - {ask: Which?, choices: [a, b, c], answer: b}
  - {who: Engine 2, do: private-call, to: Command, say: "7 8 9"}
  - {who: Engine 2, do: hang-up}
  - {who: Engine 2, group: Tac, hold: 3s, meanwhile: yes, within: 8s}
  - {wait_for: talking, within: 5s, who: Truck 1, hold: 1s}
  - {after: 8s, silence: yes}
  - {who: Command, hold: 4s}
  - {silence: no}
  - {who: Engine 2, do: alert, say: "9 1 1"}
  - {do: end}
`

func TestEachKindOfTraineeIsScoredForWhatItDoes(t *testing.T) {
	for kind, passes := range map[string]bool{"model": true, "hasty": false, "silent": false} {
		summary := take(t, everything, kind)
		testbed.Equal(t, kind+" passes", *summary.Passed, passes)
		testbed.Golden(t, kind+".debrief", summary.Text())
	}
}

func TestTheScriptPlaysTheOperatorWhenNobodySits(t *testing.T) {
	w := testbed.World(t, `
operator: Engine 2
groups: [{members: [Command, Engine 2]}]
script: [{who: Engine 2, hold: 1s, prompt: Go, meanwhile: yes}, {wait_for: finished, after: 0s}, {ask: Which?, choices: [a, b], answer: a}, {do: end, after: 1s}]`)
	collector, director := stats.NewCollector(w, w.Scenario), drill.Direct(w)
	w.Start()
	w.AdvanceTo(w.End())
	w.Finish()
	summaries := director.Summaries(collector)
	testbed.Near(t, "the end", summaries[0].Seconds, 3, 0.01)
	testbed.Equal(t, "summaries, and presses", [2]int{len(summaries), summaries[0].Groups[0].Presses}, [2]int{1, 1})
}
