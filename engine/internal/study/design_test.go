package study

import (
	"reflect"
	"strings"
	"testing"
	"time"
)

const oneCondition = "conditions: [{mouth_to_ear: 200ms}]\n"

func TestADesignsDefaults(t *testing.T) {
	rated := designOf(t, oneCondition)
	if rated.Name != "design" || rated.Turns != 3 || rated.Latin || rated.Conditions[0].Name != "condition 1" || rated.Questions[0].ID != "quality" ||
		rated.ReplyTime.Mean != 400*time.Millisecond || rated.ReplyTime.Deviation != 100*time.Millisecond {
		t.Errorf("%+v", rated)
	}
	want := Staircase{Start: 800, Least: 10, Most: 3000, Steps: []float64{2, 1.5, 1.25}, Down: 3, Reversals: 10, Trials: 60, Tracks: 2}
	if forced := designOf(t, "procedure: forced-choice"); !reflect.DeepEqual(*forced.Staircase, want) || forced.Questions != nil {
		t.Errorf("%+v", forced.Staircase)
	}
	if !designOf(t, "task: permit\nprocedure: forced-choice").Staircase.Access {
		t.Error("the permit task must vary the access time")
	}
}

func TestADesignDescribesItsSize(t *testing.T) {
	for text, want := range map[string]string{
		"conditions: [{name: a}, {name: b}]\nrepetitions: 3\npractice: 4":                         "2 conditions, rated in 10 trials",
		"conditions: [{name: a}, {name: b}]\nstaircase: {tracks: 3, max_trials: 20}\npractice: 4": "2 conditions, forced choice, at most 124 trials",
	} {
		if got := designOf(t, text).Describe(); got != want {
			t.Errorf("%q, want %q", got, want)
		}
	}
}

func TestQuestionsAreBuiltInRewordedOrTheResearchersOwn(t *testing.T) {
	d := designOf(t, oneCondition+`questions: [Difficulty, {id: quality, ask: Good}, {id: partner, ask: A, choices: [b, c]}, {id: d, ask: E, choices: [f, g], scale: no}]`)
	want := []Question{
		builtinQuestions[1], {"quality", "Good", builtinQuestions[0].Choices, []int{1, 2, 3, 4, 5}},
		{"partner", "A", []string{"b", "c"}, []int{1, 2}}, {"d", "E", []string{"f", "g"}, nil},
	}
	if !reflect.DeepEqual(d.Questions, want) {
		t.Errorf("%+v", d.Questions)
	}
}

func TestWhatADesignMayAndMayNotSay(t *testing.T) {
	t.Setenv("PATH", "") // no synthesiser
	for text, want := range map[string]string{
		"version: 2\nnovelty: 1":                   "use a newer ptt-tui",
		"name: empty":                              "a study needs conditions",
		"conditions: [{name: a}, {name: A}]":       `another condition is named "A"`,
		"conditions: [{loss: lots}]":               `"lots" is not a number`,
		"conditions: [{set: {operator: Command}}]": "a trial needs its one group",
		"conditions: [{set: {script: [{at: 1s, who: Command, do: press}]}}]":                   "a trial needs its one group",
		oneCondition + "questions: []":                                                         "ratings need at least one question",
		oneCondition + "questions: [quality, quality]":                                         `the id "quality" is taken`,
		oneCondition + "questions: [{id: order, ask: A, choices: [b, c]}]":                     `the id "order" is taken`,
		oneCondition + "questions: [{id: 1st, ask: A, choices: [b, c]}]":                       "an id of letters",
		oneCondition + "questions: [{id: a, choices: [b, c]}]":                                 "it needs ask",
		oneCondition + "questions: [{id: a, ask: A, choices: [b]}]":                            "from 2 to 9 choices",
		oneCondition + "task: exchange\nlines: [Copy.]":                                        "lines must come in pairs",
		oneCondition + "task: exchange\nlines: [Copy., Zebra.]":                                "the partner cannot say this",
		oneCondition + "task: exchange\nlines: [Zebra., Copy.]":                                "",
		oneCondition + "task: own-voice\nlines: [Copy., Zebra.]":                               "",
		oneCondition + "task: own-voice\nlines: []":                                            "lines needs something to say",
		oneCondition + "task: own-voice\nlines: [\"\"]":                                        "this line is empty",
		oneCondition + "task: permit\nreply_time: 1s":                                          `unknown key "reply_time"`,
		"staircase: {steps: []}":                                                               "steps needs some factors",
		"staircase: {start: 5ms}":                                                              "start must lie between",
		"staircase: {start: 4s}":                                                               "start must lie between",
		"staircase: {start: 1s, least: 1s, most: 1s}":                                          "",
		"staircase: {vary: access-delay}":                                                      "",
		"task: own-voice\nstaircase: {vary: access-delay}":                                     "gives no way to notice",
		"task: permit\nstaircase: {vary: mouth-to-ear}":                                        "gives no way to notice",
		"codec: pcm\nset: {network.core_round_trip: 60ms}\nconditions: [{mouth_to_ear: 99ms}]": "",
		// A frame is 20 ms, and the cell 19 beyond its core. The sidelink has a period of 40, 31 of attempts, and 13.
		"codec: g711\nset: {network.core_round_trip: 60ms}\nconditions: [{mouth_to_ear: 50ms}]":             "needs up to 102ms",
		"codec: pcm\nconditions: [{link: prose, mouth_to_ear: 50ms}]":                                       "needs up to 104ms",
		"codec: pcm\nset: {network.core_round_trip: 60ms}\nconditions: [{link: relay, mouth_to_ear: 50ms}]": "needs up to 183ms",
	} {
		_, err := parseText(text)
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v; want %q", text, err, want)
		}
	}
}

func TestADesignIsToldFromAScenarioEvenWhenBroken(t *testing.T) {
	for text, want := range map[string]bool{"{Task: permit}": true, "task: [": true, "groups: []": false, "groups: [": false} {
		if isDesignText(text) != want {
			t.Errorf("%q: want %t", text, want)
		}
	}
}
