package replies_test

import (
	"testing"
	"time"

	"ptt-tui/engine/internal/files/replies"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/setup"
)

func TestEveryKeyIsRead(t *testing.T) {
	got, warnings, err := replies.Parse("r.yaml", []byte(`
dispatch: Control
lists: {Hose Size: [small, large]}
rules:
  - {id: Asked, hear: need, to: [dispatch, nobody], by: unit, silence: yes, say: "{Operator}, a {hose size} one."}
  - {after: asked, say: "{heard}"}
calls: [{id: check, say: "{me} here."}]
quiet: 1 min
without_recogniser: Copy.
`))
	testbed.Check(t, err)
	testbed.Equal(t, "the warnings", warnings, nil)
	testbed.Equal(t, "the replies", *got, setup.Replies{
		Dispatch: []string{"Control"}, Lists: map[string][]string{"{hosesize}": {"small", "large"}},
		Rules: []setup.Rule{
			{ID: "asked", Hear: []string{"need"}, To: []setup.Party{setup.Dispatch, setup.Nobody}, By: setup.Unit, Silence: new(true), Say: "{operator}, a {hosesize} one."},
			{After: "asked", Say: "{heard}"},
		},
		Calls: []setup.Rule{{ID: "check", By: setup.Dispatch, Say: "{me} here."}}, Quiet: time.Minute, Unrecognised: "Copy.",
	})
}

func TestMistakesAreNamed(t *testing.T) {
	const good = "rules: [{say: Copy.}]\n"
	for text, want := range map[string]string{
		"version: 2":                              "this file is version 2",
		"rules: []":                               "rules needs at least one",
		"rules: [{hear: x}]":                      "this needs say",
		`rules: [{hear: "", say: x}]`:             "this needs some words",
		`rules: [{say: "{place}"}]`:               "{place} is not {operator}, {me}, {heard} or one of the names under lists",
		"rules: [{say: x, after: nothing}]":       `no rule or call has the id "nothing"`,
		"rules: [{say: x, to: chief}]":            `cannot be "chief"`,
		"rules: [{say: x, here: y}]":              `unknown key "here"`,
		good + "lists: {a: []}":                   "a needs some words",
		good + `calls: [{say: "Say {heard}."}]`:   "only {operator} and {me} can be used here",
		good + `without_recogniser: "{heard}, a"`: "only {operator} and {me} can be used here",
	} {
		_, _, err := replies.Parse("r.yaml", []byte(text))
		testbed.Refused(t, err, want)
	}
}

func TestRepliesAreToldFromScenarios(t *testing.T) {
	for text, want := range map[string]bool{replies.Standard: true, "groups: []": false, "groups: [x]\nrules: [y]": false, "[": false} {
		testbed.Equal(t, text, replies.Is([]byte(text)), want)
	}
}
