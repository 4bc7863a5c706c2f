package scenario_test

import (
	"fmt"
	"hash/crc32"
	"slices"
	"testing"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/testbed"
)

// A stored session is replayed from its seed, so what a seed picks must never change.
func TestTheSeedPicksTheVariations(t *testing.T) {
	yaml := script(`who: B, say: [one, two, three]`, `ask: Which, choices: [north, south, east], answer: "{SIDE}"`) + "vary: {side: [North, South, East]}"
	for seed := range 4 {
		pick := func(text string) int { return int((uint64(seed) + uint64(crc32.ChecksumIEEE([]byte(text)))) % 3) }
		sc := testbed.Scenario(t, yaml, fmt.Sprint("seed=", seed))
		testbed.Equal(t, "the line", sc.Script[0].Words.Text, []string{"one", "two", "three"}[pick("one")])
		sides, question := []string{"north", "south", "east"}, sc.Script[1].Ask
		testbed.Equal(t, "the choices", question.Choices, slices.Concat(sides, sides)[pick("Which"):][:3])
		testbed.Equal(t, "the answer", question.Choices[question.Answer], sides[pick("side")])
	}
}

func TestFaultsInVariablesAndQuestions(t *testing.T) {
	checkVerdicts(t, []verdict{
		{crew + "vary: {side: []}", "2: side needs some values, such as [first, second]"},
		{script(`prompt: [fine, "Go {side}"]`), "4: {side} is not one of the names under vary"},
		{script("ask: Q, choices: [a], answer: a"), "4: a question needs from 2 to 9 choices"},
		{script("ask: Q, choices: [1, 2, 3, 4, 5, 6, 7, 8, 9], answer: 9"), ""},
		{script("ask: Q, choices: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], answer: 9"), "4: choices has 10 items; the limit is 9\n4: a question needs from 2 to 9 choices"},
		{script("ask: Q, choices: [a, b], answer: c"), `4: answer must be one of the choices, word for word, and "c" is not`},
	})
}

func TestALineOfTheBankHasItsLength(t *testing.T) {
	const line = "Command, Truck 1. We have found them."
	sc := testbed.Scenario(t, script(`who: C, say: "`+line+`"`))
	testbed.Equal(t, "the length", sc.Script[0].Words.Length, audio.Duration(voice.FromBank("awb", line).Len()))
	testbed.Equal(t, "the warnings", sc.Warnings, nil)
}

func TestLinesThatNothingCanSpeakAreTimedAndWarnedOf(t *testing.T) {
	sc := testbed.Scenario(t, script("who: B, say: Zébra", "who: B, say: Quokka"))
	testbed.Equal(t, "the length of five letters", sc.Lines[0].Length, 650*ms)
	testbed.Equal(t, "the warnings", sc.Warnings, []string{
		"2 of the script's lines will be silent, with captions only: no speech synthesiser was found; install flite or espeak-ng",
	})
}
