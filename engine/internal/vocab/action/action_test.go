package action_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/field"
)

var liveVerbs = []action.Verb{"choose", "contend", "no-speech", "note", "pre-empt", "speech-end", "speech-pause", "speech-start"}

// TestTheForms keeps a table of every action, to be read against docs/services.md.
func TestTheForms(t *testing.T) {
	var table strings.Builder
	subjects := map[action.Subject]string{action.ByMember: "by", action.ToMember: "to", action.Nobody: "-"}
	for _, verb := range slices.Concat(action.Verbs(), liveVerbs) {
		form := action.New(verb).Form()
		row := fmt.Sprintf("%-18s %-2s %-10s", form.Verb, subjects[form.Subject], form.Role)
		named, _ := form.Member()
		group, _ := form.To.(action.AGroup)
		text, _ := form.To.(action.AText)
		for _, mark := range []struct {
			word string
			set  bool
		}{{"network", form.Network}, {"live", form.Live}, {"or-self", named.OrSelf}, {"own", group.Own}, {"optional", text.Optional}} {
			if mark.set {
				row += " " + mark.word
			}
		}
		if form.To != nil {
			row += strings.Replace(fmt.Sprintf(" %T", form.To), "action.", "", 1)
		}
		if form.Menu != "" {
			row += fmt.Sprintf(" %q", form.Menu)
		}
		table.WriteString(strings.TrimSpace(row) + "\n")
	}
	testbed.Golden(t, "forms.txt", table.String())
}

func TestCommandsAreRecordedAsTheFirstReleaseDid(t *testing.T) {
	for text, command := range map[string]action.Command{
		`{"do":"press","who":"A","group":"G"}`:               {Action: &action.Press{}, Who: "A", Group: "G"},
		`{"do":"select","who":"A","to":["G"]}`:               action.By("A", &action.Select{Call: "G"}),
		`{"do":"patch","who":"A","to":["G","H"]}`:            action.By("A", &action.Patch{Groups: []string{"G", "H"}}),
		`{"do":"regroup","who":"A","to":["B"]}`:              action.By("A", &action.Regroup{Members: []string{"B"}}),
		`{"do":"scan","who":"A"}`:                            action.By("A", &action.Scan{Groups: []string{}}),
		`{"do":"system-call","who":"A"}`:                     action.By("A", &action.SystemCall{}),
		`{"do":"system-call","who":"A","to":["North"]}`:      action.By("A", &action.SystemCall{Scope: "North"}),
		`{"do":"tone","who":"A","to":["alert"]}`:             action.By("A", &action.SendTone{Tone: action.AlertTone}),
		`{"do":"request-priority","who":"A"}`:                action.By("A", &action.RequestPriority{}),
		`{"do":"request-priority","who":"A","to":["255"]}`:   action.By("A", &action.RequestPriority{Priority: 255}),
		`{"do":"set-priority","who":"A","to":["B","0"]}`:     action.By("A", &action.SetPriority{Member: "B"}),
		`{"do":"speech-start","who":"A","to":["3","-1.5s"]}`: action.By("A", &action.SpeechStart{Speech: action.Speech{Spurt: 3, Offset: -1500 * time.Millisecond}}),
		`{"do":"link","to":["relay"]}`:                       {Action: &action.SetLink{Link: field.Relay}},
		`{"do":"queueing","to":["true"]}`:                    {Action: &action.SetQueueing{On: true}},
		`{"do":"extra-delay","to":["250ms"]}`:                {Action: &action.SetExtraDelay{Delay: 250 * time.Millisecond}},
		`{"do":"cell-load","to":["0"]}`:                      {Action: &action.SetCellLoad{}},
		`{"do":"cell-load","to":["1.25"]}`:                   {Action: &action.SetCellLoad{Share: 1.25}},
		`{"do":"cell-load","to":["10"]}`:                     {Action: &action.SetCellLoad{Share: 10}},
		`{"do":"choose","to":["2"]}`:                         {Action: &action.Choose{Number: 2}},
		`{"do":"note","to":["trainee",""]}`:                  {Action: &action.Note{Topic: action.Trainee}},
		`{"do":"private-call","who":"A","to":["B"],"manual_answer":true,"no_floor_control":true,"check_available":true}`: action.By("A",
			&action.PrivateCall{Member: "B", ManualAnswer: true, NoFloorControl: true, CheckAvailable: true}),
	} {
		written, err := json.Marshal(command)
		testbed.Check(t, err)
		testbed.Equal(t, "written", string(written), text)
		var read action.Command
		testbed.Check(t, json.Unmarshal([]byte(text), &read))
		testbed.Equal(t, text, read, command)
	}
}

func TestADamagedCommandKeepsItsWordsAndTheReason(t *testing.T) {
	for text, reason := range map[string]string{
		`{"do":"fly","to":["up"]}`:               "no such action",
		`{"do":"select"}`:                        "one word",
		`{"do":"queueing","to":["true","true"]}`: "one word",
		`{"do":"patch","to":["G"]}`:              "2 names or more",
		`{"do":"regroup"}`:                       "1 names or more",
		`{"do":"link","to":["laser"]}`:           "on-network, relay or prose",
		`{"do":"cell-load","to":["10.5"]}`:       "load cannot be",
		`{"do":"cell-load","to":["-0.5"]}`:       "load cannot be",
		`{"do":"cell-load","to":["NaN"]}`:        "load cannot be",
		`{"do":"cell-load","to":["full"]}`:       "load cannot be",
		`{"do":"set-priority","to":["B"]}`:       "a member and a priority",
		`{"do":"set-priority","to":["B","256"]}`: "out of range",
		`{"do":"no-speech","to":["1"]}`:          "2 words",
		`{"do":"no-speech","to":["one","0s"]}`:   "invalid syntax",
	} {
		var c action.Command
		testbed.Check(t, json.Unmarshal([]byte(text), &c))
		damaged, is := c.Action.(*action.Unreadable)
		if !is || !strings.Contains(damaged.Reason.Error(), reason) || c.Personal() || !c.Form().Live {
			t.Errorf("%s is read as %+v", text, c.Action)
		}
		written, _ := json.Marshal(c)
		testbed.Equal(t, "written again", string(written), text)
	}
	if err := json.Unmarshal([]byte(`{"do":1}`), new(action.Command)); err == nil {
		t.Error("a number was taken for a verb")
	}
}

func TestARecordedDelayIsKeptWithinItsLimits(t *testing.T) {
	for word, want := range map[string]time.Duration{"-1s": 0, "1h": field.MaxExtraDelay} {
		a, err := action.Parse("extra-delay", word)
		testbed.Check(t, err)
		testbed.Equal(t, word, a.(*action.SetExtraDelay).Delay, want)
	}
}

func TestWhatACommandSaysOfItself(t *testing.T) {
	for want, a := range map[string]action.Action{
		"[] false false false":                     nil,
		"[hang up] true false false":               &action.HangUp{},
		"[alert] true true false":                  &action.Alert{},
		"[emergency] true true false":              &action.Emergency{},
		"[end] false false true":                   &action.End{},
		"[contend] false false false":              &action.Contend{},
		"[location: Roof] false false false":       &action.Locate{Place: "Roof"},
		"[one way patch: G, H] true false false":   &action.OneWayPatch{Groups: []string{"G", "H"}},
		"[radio check: Engine 2] true false false": action.About(&action.RadioCheck{}, "Engine 2"),
	} {
		c := action.Command{Action: a}
		testbed.Equal(t, "the command", fmt.Sprintf("[%s] %t %t %t", c, c.Personal(), c.Declares(), c.Ends()), want)
	}
}
