package scenario

import (
	"slices"

	"ptt-tui/engine/internal/files/form"
)

// Following is the step after this one when no goto is taken, or -1 if the sequence ends.
func Following(script []Step, i int) int {
	if i+1 == len(script) || script[i+1].Starts() || script[i].Do == End {
		return -1
	}
	return i + 1
}

// onward lists where a step leads when it goes well; -1 is the end of the sequence.
func onward(script []Step, i int) []int {
	step := &script[i]
	switch {
	case step.Do == End:
		return []int{-1}
	case len(step.Goto) > 0 && step.Repeat == 0:
		return step.Goto
	}
	return append([]int{Following(script, i)}, step.Goto...)
}

// checkFlow finds steps that nothing leads to, and loops with no way out. Branches cannot loop for ever:
// each is taken only as often as its step's retries allow.
func checkFlow(script []Step, places []form.Value) {
	forward, backward := make([][]int, len(script)), make([][]int, len(script))
	var starts, exits []int
	for i := range script {
		if i == 0 || script[i].Starts() {
			starts = append(starts, i)
		}
		for _, target := range script[i].Branches {
			forward[i] = append(forward[i], target)
		}
		for _, next := range onward(script, i) {
			if next < 0 {
				exits = append(exits, i)
			} else {
				forward[i], backward[next] = append(forward[i], next), append(backward[next], i)
			}
		}
	}
	reached, ends := flood(forward, starts), flood(backward, exits)
	for i := range script {
		if !reached[i] && reached[i-1] {
			places[i].Fail("nothing leads to this step; give it at or when, or an id that a goto or a branch names")
		}
		for _, target := range script[i].Goto {
			if reached[i] && !ends[i] && target <= i {
				places[i].Fail("this goto makes an endless loop; limit it with repeat, as in \"repeat: 3\"")
				break
			}
		}
	}
}

func flood(edges [][]int, from []int) []bool {
	seen := make([]bool, len(edges))
	for len(from) > 0 {
		i := from[len(from)-1]
		if from = from[:len(from)-1]; !seen[i] {
			seen[i], from = true, append(from, edges[i]...)
		}
	}
	return seen
}

// Ends reports whether the script has a step that ends the session.
func (s *Scenario) Ends() bool {
	return slices.ContainsFunc(s.Script, func(step Step) bool { return step.Do == End })
}
