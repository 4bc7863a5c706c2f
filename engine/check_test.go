package engine_test

import (
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
	"testing"

	"ptt-tui/engine"
	"ptt-tui/engine/internal/testbed"
)

func TestCheckSaysWhatAFileHolds(t *testing.T) {
	const late = "duration: 4s\ngroups: [{members: [A]}]\nscript:\n- {at: 4s, prompt: x}\n- {at: 5s, prompt: x}\n- {at: 6s, prompt: x}"
	for yaml, want := range map[string]string{
		talk: "scenario: 3 members in 2 groups, 1 step.\n",
		quiz: "drill: 3 members in 1 group, 2 steps, 1 objective.\n",
		strings.Replace(quiz, ", {do: end}", "", 1): "drill: 3 members in 1 group, 1 step, 1 objective.\n" +
			"Warning: no step has \"do: end\", so the drill runs for its whole duration of 20s\n",
		late: "scenario: 1 member in 1 group, 3 steps.\nWarning: the step on line 5 is at 5s, and the duration is 4s, so it never happens\n",
	} {
		result, err := engine.Check(source(yaml))
		testbed.Check(t, err)
		testbed.Equal(t, "the text", result.Text(), "test.yaml is a good "+want)
	}
	result, err := engine.Check(source(design))
	testbed.Check(t, err)
	testbed.Contains(t, result.Text(), "test.yaml is a good study design: ")
	for _, yaml := range []string{design, talk} {
		_, err = engine.Check(source(yaml + "colour: red"))
		testbed.Refused(t, err, `unknown key "colour"`)
	}
}

func TestCheckTriesSixSeedsOfADrill(t *testing.T) {
	// wrongAt is a drill whose answer is among its choices with every seed up to 8 but one.
	wrongAt := func(seed uint32) engine.Source {
		values := slices.Repeat([]string{"a"}, 8)
		values[(seed+crc32.ChecksumIEEE([]byte("v")))%8] = "wrong"
		return source(fmt.Sprintf(`
operator: A
groups: [{members: [A]}]
vary: {v: [%s]}
script: [{ask: Which, choices: [a, b], answer: "{v}"}]
objectives: [questions]`, strings.Join(values, ",")))
	}
	_, err := engine.Check(wrongAt(6))
	testbed.Refused(t, err, `"wrong" is not`)
	_, err = engine.Check(wrongAt(7))
	testbed.Check(t, err)
}
