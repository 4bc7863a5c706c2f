package scenario

import (
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/setup"
)

// successors lists where a step leads when it goes well; -1 is the end of the sequence.
func successors(script []setup.Step, i int) []int {
	step := &script[i]
	switch {
	case step.Ends():
		return []int{-1}
	case len(step.Goto) > 0 && step.Repeat == 0:
		return step.Goto
	}
	return append([]int{setup.Following(script, i)}, step.Goto...)
}

// checkFlow finds steps that nothing leads to, and loops with no way out. Branches cannot loop for ever:
// each is taken only as often as its step's retries allow.
func checkFlow(script []setup.Step, places []form.Value) {
	forward, backward := make([][]int, len(script)), make([][]int, len(script))
	var starts, exits []int
	for i := range script {
		if i == 0 || script[i].Starts() {
			starts = append(starts, i)
		}
		for _, target := range script[i].Branches {
			forward[i] = append(forward[i], target)
		}
		for _, said := range script[i].Said {
			forward[i] = append(forward[i], said.Goto)
		}
		for _, next := range successors(script, i) {
			if next < 0 {
				exits = append(exits, i)
			} else {
				forward[i], backward[next] = append(forward[i], next), append(backward[next], i)
			}
		}
	}
	reached, ends := reachable(forward, starts), reachable(backward, exits)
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

// reachable marks the steps to which some edges lead from some starts.
func reachable(edges [][]int, from []int) []bool {
	seen := make([]bool, len(edges))
	for len(from) > 0 {
		i := from[len(from)-1]
		from = from[:len(from)-1]
		if !seen[i] {
			seen[i], from = true, append(from, edges[i]...)
		}
	}
	return seen
}
