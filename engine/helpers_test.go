package engine_test

import (
	"testing"

	"ptt-tui/engine"
	"ptt-tui/engine/internal/testbed"
)

const (
	talk = `
name: Talk
duration: 4s
groups: [{name: G, members: [A, B]}, {name: H, members: [C]}]
script: [{at: 1s, who: A, hold: 1s}]
`
	// The line of the quiz is in the voice bank.
	quiz = `
name: Quiz
briefing: Report your alarm.
duration: 20s
operator: Truck 1
groups: [{name: G, members: [Command, Engine 2, Truck 1]}]
script: [{who: Truck 1, say: "Command, Truck 1. My alarm is on.", within: 4s, retries: 0}, {do: end}]
objectives: [answers]
`
	design = `
name: Small study
consent: You may stop at any time.
task: permit
procedure: ratings
repetitions: 1
practice: 0
conditions: [{name: short, mouth_to_ear: 200ms}, {name: long, mouth_to_ear: 800ms}]
questions: [quality]
`
)

func source(yaml string) engine.Source { return engine.Source{Name: "test.yaml", Data: []byte(yaml)} }

func load(t *testing.T, yaml string, overrides ...string) *engine.Scenario {
	t.Helper()
	s, err := engine.Load(source(yaml), overrides...)
	testbed.Check(t, err)
	return s
}

func simulate(t *testing.T, yaml string, o engine.SimOptions) *engine.Summary {
	t.Helper()
	summary, err := engine.Simulate(t.Context(), load(t, yaml), o)
	testbed.Check(t, err)
	return summary
}

// silentDesk has no sound, and an empty home.
func silentDesk(t *testing.T, name string) *engine.Desk {
	t.Helper()
	testbed.Isolate(t)
	desk, err := engine.OpenDesk(engine.Preferences{Backend: "none", Name: name})
	testbed.Check(t, err)
	t.Cleanup(desk.Close)
	return desk
}

// virtualDesk has a sound card of the test's own, and an empty home.
func virtualDesk(t *testing.T) *engine.Desk {
	t.Helper()
	testbed.VirtualCard(t)
	desk, err := engine.OpenDesk(engine.Preferences{Backend: "pulse"})
	testbed.Check(t, err)
	t.Cleanup(desk.Close)
	return desk
}
