package study

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

func TestEachTasksPromptsRoundByRound(t *testing.T) {
	for design, prompts := range map[string][]string{
		"task: permit\nturns: 2":                    {`\(1 of 2\)\.$`, `\(2 of 2\)\.$`, `^$`},
		"task: own-voice\nturns: 3\nlines: [A, B]":  {`aloud: “A”$`, `aloud: “B”$`, `aloud: “A”$`, `^Listen\.$`},
		"task: exchange\nlines: [A, Copy, B, Copy]": {`^Say: “A”$`, `has answered, say: “B”$`, `^Listen\.$`},
		"task: number-verification\nturns: 2":       {`^Read out:  \d \d$`, `number also \d \d\? .* \d \d$`, `^Listen\.$`},
	} {
		task := &task{Design: designOf(t, oneCondition+design), random: rand.New(rand.NewPCG(1, 1))}
		for round, want := range prompts {
			task.round = round
			task.ask()
			if !regexp.MustCompile(want).MatchString(task.prompt) {
				t.Errorf("%q, round %d: %q, want %s", design, round, task.prompt, want)
			}
		}
	}
}

func TestThePartnerRepliesWithItsNextLine(t *testing.T) {
	task := &task{Design: designOf(t, oneCondition+"task: exchange\nlines: [A, Copy, B, Received]"), round: 2}
	if got := task.reply().Text; got != "Received" {
		t.Error(got)
	}
}

func TestThePartnersNumberDiffersOneTimeInFourInItsLastDigit(t *testing.T) {
	const rounds = 2000
	task, differing := &task{Design: designOf(t, oneCondition), random: rand.New(rand.NewPCG(1, 1))}, 0.0
	for range rounds {
		task.ask()
		reply := task.reply().Text
		if strings.Trim(task.number+reply, " 123456789") != "" || reply[0] != task.number[0] {
			t.Fatalf("%q is answered with %q", task.number, reply)
		}
		if reply != task.number {
			differing++
		}
	}
	if !near(differing/rounds, 0.25, 0.025) {
		t.Errorf("%g of %d differ", differing, rounds)
	}
}
