package scenario_test

import (
	"testing"

	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/field"
)

func TestEachKindOfOperandIsRead(t *testing.T) {
	for keys, want := range map[string]action.Action{
		"Hang Up":                             &action.HangUp{},
		"call-back, to: c":                    &action.CallBack{Member: "C"},
		"select, to: fire":                    &action.Select{Call: "Fire"},
		"announce, to: police":                &action.Announce{Group: "Police"},
		"regroup, to: c":                      &action.Regroup{Members: []string{"C"}},
		"regroup, to: [c, b]":                 &action.Regroup{Members: []string{"C", "B"}},
		"patch, to: [police, fire]":           &action.Patch{Groups: []string{"Police", "Fire"}},
		"scan, to: [fire]":                    &action.Scan{Groups: []string{"Fire"}},
		"scan, to: none":                      &action.Scan{Groups: []string{}},
		"location, to: Roof":                  &action.Locate{Place: "Roof"},
		"system-call":                         &action.SystemCall{},
		"link, to: ProSe":                     &action.SetLink{Link: field.ProSe},
		"tone, to: Evacuation":                &action.SendTone{Tone: "evacuation"},
		`tone, to: "09ad*#"`:                  &action.SendTone{Tone: "09AD*#"},
		"queueing, to: on":                    &action.SetQueueing{On: true},
		"request-priority":                    &action.RequestPriority{},
		"request-priority, to: 6":             &action.RequestPriority{Priority: 6},
		"extra-delay, to: 200ms":              &action.SetExtraDelay{Delay: 200 * ms},
		"cell-load, to: 150%":                 &action.SetCellLoad{Share: 1.5},
		"set-priority, to: b, priority: 4":    &action.SetPriority{Member: "B", Priority: 4},
		"private-call, to: B":                 &action.PrivateCall{Member: "B"},
		"private-call, to: B, answer: manual": &action.PrivateCall{Member: "B", ManualAnswer: true},
		"private-call, to: B, floor_control: no, check_available: yes": &action.PrivateCall{Member: "B", NoFloorControl: true, CheckAvailable: true},
	} {
		got := testbed.Scenario(t, script("who: a, group: fire, do: "+keys)).Script[0].Command
		testbed.Equal(t, keys, got, action.Command{Action: want, Who: "A", Group: "Fire"})
	}
}

func TestAMissingOperandIsDescribed(t *testing.T) {
	for verb, operand := range map[string]string{
		"call-back":   "a member",
		"select":      "a group",
		"regroup":     "some members",
		"patch":       "two groups or more, such as [Fire, Police]",
		"scan":        "groups in order of priority, or none",
		"link":        "on-network, relay or prose",
		"tone":        "alert, evacuation or some telephone keys",
		"queueing":    "on or off",
		"extra-delay": "a delay, such as 200ms",
		"cell-load":   "a share of capacity, such as 1.5",
		"location":    "some text",
	} {
		checkVerdicts(t, []verdict{{script("who: A, do: " + verb), "4: " + verb + " needs to: " + operand}})
	}
}

func TestFaultsInActions(t *testing.T) {
	checkVerdicts(t, []verdict{
		{script("do: queueing, to: on, group: Police"), ""},
		{script("do: press"), "4: press needs who: a member"},
		{script("do: coverage, to: none"), "4: coverage needs who: a member"},
		{script("do: private-call"), "4: private-call needs who: a member"},
		{script("who: A, do: press, to: B"), "4: press takes no to"},
		{script("who: A, hold: 1s, to: B"), `4: to goes with do, as in "do: private-call, to: Command"`},
		{script("who: A, hold: 1s, do: selct, to: Fire"), `4: do cannot be "selct"; did you mean "select"?`},
		{script("who: A, do: join, group: Police"), `4: "A" is not a member of "Police"`},
		{script("who: A, do: join, group: Polce"), `4: there is no group "Polce"; did you mean "Police"?`},
		{script("who: A, do: select, to: Police"), `4: "A" is not a member of "Police"`},
		{script("who: A, do: patch, to: [Fire]"), "4: patch needs to: two groups or more, such as [Fire, Police], each named once"},
		{script("who: A, do: regroup, to: [B, C, b]"), "4: regroup needs to: some members, each named once"},
		{script("who: A, do: tone, to: 12x"), `4: to cannot be "12x"; the choices are alert, evacuation`},
		{script(`who: A, do: tone, to: ""`), `4: to cannot be ""; the choices are alert, evacuation`},
		{script("who: A, do: set-priority, to: B"), "4: set-priority needs priority: a number from 0 to 255"},
		{script("who: A, do: private-call, to: a"), "4: A cannot call A"},
	})
}
