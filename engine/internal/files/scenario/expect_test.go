package scenario_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"ptt-tui/engine/internal/files/prefs"
	"ptt-tui/engine/internal/files/replies"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/message"
)

func TestAnItemKnowsItsWordingsAndItsRivals(t *testing.T) {
	text := script(`who: A, expect: {count: 3, place: ["{floor} stairs", landing]}`) + "vary: {floor: [[upper, top], lower]}\n"
	seen := map[string]bool{}
	for seed := range 2 {
		step := testbed.Scenario(t, text, fmt.Sprint("seed=", seed)).Script[0]
		testbed.Equal(t, "the first item", step.Expect[0], message.Item{Name: "count", Phrases: []string{"3"}})
		seen[fmt.Sprintf("%s %q %q", step.Words.Text, step.Expect[1].Phrases, step.Expect[1].Rivals)] = true
	}
	testbed.Equal(t, "the two attempts", seen, map[string]bool{
		`3, upper stairs. ["upper stairs" "top stairs" "landing"] ["lower stairs"]`: true,
		`3, lower stairs. ["lower stairs" "landing"] ["top stairs" "upper stairs"]`: true,
	})
}

func TestRowsAreDrawnAsOne(t *testing.T) {
	text := script(`prompt: "{street} {hydrant}"`) + `briefing: "Go to {street}, {as ever}."
vary: {place: [{street: Oak, hydrant: 1}, {street: Mill, hydrant: 2}, {street: Elm, hydrant: 3}]}`
	seen := map[string]string{}
	for seed := range 6 {
		sc := testbed.Scenario(t, text, fmt.Sprint("seed=", seed))
		seen[sc.Script[0].Prompt] = sc.Briefing
		testbed.Equal(t, "the stored scenario's", testbed.Scenario(t, string(sc.Resolved)).Script[0].Prompt, sc.Script[0].Prompt)
	}
	testbed.Equal(t, "the draws", seen, map[string]string{"Oak 1": "Go to Oak, {as ever}.", "Mill 2": "Go to Mill, {as ever}.", "Elm 3": "Go to Elm, {as ever}."})
}

func TestFaultsAboutWords(t *testing.T) {
	for text, want := range map[string]string{
		script("who: B, say: x, expect: {a: b}"):                    "expect does not belong on this step; it goes with a step in which the operator speaks",
		script("who: B, say: x, situation: y"):                      "situation does not belong on this step",
		script("id: x, who: A, say: x, if_unsure: x"):               "it goes with a step with expect",
		script("who: A, say: x, expect: three"):                     "expect needs names and values",
		script("who: A, say: x, expect: {count: []}"):               "count needs a phrase",
		script(`who: A, say: x, expect: {count: "?"}`):              "count needs a phrase",
		script(`who: A, say: x, expect: {count: "{n}"}`):            "{n} is not one of the names under vary",
		script("who: A, say: x, if_said: {short: nowhere}"):         `no step has the id "nowhere"`,
		script(`who: A, say: "{heard}"`):                            "only the crew can say it",
		script("who: A, say: x") + "objectives: [content]":          "content can never be scored: the script needs a line of the operator's with expect",
		script("id: x") + "vary: {a: [{b: 1, c: 2}, {b: 3}]}":       "every row of this list needs c",
		script("id: x") + "vary: {a: [{b: 1}], b: [2]}":             "vary has the name b twice",
		script("id: x") + `phrases: {correct: "It is {heard}."}`:    "this phrase can use {item}, {right}, {operator}, {me}, but not {heard}",
		script("id: x") + `pronounce: {Worcester: ""}`:              "pronounce needs a word and how to say it",
		script("id: x") + "replies: no-such-file-of-replies.yaml\n": "cannot read",
	} {
		testbed.Contains(t, faults(t, text), want)
	}
}

func TestWhatWouldGoUnscoredGetsAWarning(t *testing.T) {
	for text, want := range map[string]string{
		script("who: A, prompt: Report"):                                   "give it say or expect to make it a turn that is scored",
		script("who: A, say: 1, expect: {a: 1}") + "objectives: [answers]": "the words earn no points until content is among the objectives",
	} {
		testbed.Contains(t, fmt.Sprint(testbed.Scenario(t, text).Warnings), want)
	}
}

func TestADrillCanBeTakenAsAnotherMember(t *testing.T) {
	text := script("id: x, who: A, say: 1, situation: y, expect: {a: 1}, within: 3s, if_said: {b: x}", "who: B, say: 2") + "objectives: [content, answers]"
	stored := testbed.Source(string(testbed.Scenario(t, text, "--as operator=B").Resolved))
	stored.Stored = true
	sc, err := scenario.Parse(stored)
	testbed.Check(t, err)
	testbed.Equal(t, "the operator", sc.Operator, "B")
}

func TestADepartmentsRepliesReplaceTheStandardOnesAndAreKept(t *testing.T) {
	testbed.Isolate(t)
	text := script("id: x") + "replies: Standard"
	sc := testbed.Scenario(t, text)
	testbed.Equal(t, "the copy", string(sc.Files["files/replies.yaml"]), replies.Standard)
	testbed.Contains(t, string(sc.Resolved), "replies: files/replies.yaml")

	path, err := prefs.RepliesPath()
	testbed.Check(t, err)
	testbed.Write(t, path, "rules: [{say: Ten four.}]")
	testbed.Equal(t, "the answer", testbed.Scenario(t, text).Replies.Rules[0].Say, "Ten four.")

	testbed.Write(t, path, "rules: [{hear: x}]")
	_, err = scenario.Parse(testbed.Source(text))
	testbed.Refused(t, err, filepath.Base(path)+":1: this needs say")
}
