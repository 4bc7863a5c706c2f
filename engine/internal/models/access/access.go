// Package access gives off-network access times without simulating: sums over the sidelink's attempts, subframes,
// blocks and periods, integrated over the moment of the press. Nobody's voice is on the air. The cases are those of
// Sun, Garey, Rouil and Varin, "Access Time Analysis of MCPTT Off-Network Mode over LTE" (NIST, 2019).
package access

import (
	"fmt"
	"math"
	"sort"
	"strings"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/radio"
)

// Model is the access times on one sidelink.
type Model struct {
	Period     float64                 `json:"period_ms"`
	ErrorRates [radio.Attempts]float64 `json:"error_rates"`
	Members    int                     `json:"members_in_call"`
	Cases      []Case                  `json:"cases"`
	// Safe holds timer values that keep each wrong decision under 0.1%; a timer that cannot is left out.
	Safe map[string]float64 `json:"safe_timers_ms"`
}

// Case is one situation of the person who presses. The times are of right decisions, and nil if none is possible.
type Case struct {
	Case      string   `json:"case"`
	Situation string   `json:"situation"`
	Min       *float64 `json:"min_ms"`
	Mean      *float64 `json:"mean_ms"`
	Max       *float64 `json:"max_ms"`
	// Summed is the sum of the means of case B's two exchanges, each from a random moment.
	Summed *float64 `json:"summed_mean_ms,omitempty"`
	Wrong  float64  `json:"wrong_decision"`
	Means  string   `json:"wrong_decision_is,omitempty"`
	Kept   *Kept    `json:"as_in_the_paper,omitempty"`
}

// Kept is a case as the paper measures it: presses whose first request or first answer is lost are discarded,
// and case B is the sum of its two exchanges.
type Kept struct {
	Discarded float64  `json:"discarded"`
	Mean      *float64 `json:"mean_ms"`
	Wrong     float64  `json:"wrong_decision"`
}

const (
	safeChance = 0.001
	// longestTimer bounds the sums. An answer that has not come in a minute is not coming.
	longestTimer = 60_000
)

func round(v float64, places float64) float64 {
	return math.Round(v*math.Pow(10, places)) / math.Pow(10, places)
}

// Solve works out every case for a scenario's sidelink and timers, with so many members in the call.
func Solve(sc *scenario.Scenario, members int) *Model {
	timer := func(name string) float64 { return ms(sc.Timers.Durations[name]) }
	count := func(name string) float64 { return float64(sc.Timers.Limits[name]) }
	l := newLink(sc.Network.Sidelink)
	probeWithin := func(tfg1 float64) exchange {
		return exchange{link: l, repeat: timer("TFG3"), deadline: min(tfg1, longestTimer), answerers: members}
	}
	repeated := func(counter, answerTimer, answerCounter string) func(float64) exchange {
		return func(repeat float64) exchange {
			return exchange{link: l, repeat: repeat, deadline: min(repeat*count(counter), longestTimer),
				answerRepeat: timer(answerTimer), answers: int(count(answerCounter))}
		}
	}
	floorEvery, setupEvery := repeated("C201", "T205", "C205"), repeated("CFP1", "TFP4", "CFP4")
	probe, floor := probeWithin(timer("TFG1")), floorEvery(timer("T201"))
	silence, instant := count("C201")*timer("T201"), lasting(0)
	joined, answered := probe.over(instant), floor.over(instant)
	m := &Model{Period: l.period, ErrorRates: sc.Network.Sidelink.ErrorRates, Members: members, Safe: map[string]float64{}, Cases: []Case{
		newCase("A", "starts a group call", fixed(timer("TFG1")), ""),
		newCase("B", "joins a call and pre-empts", probe.over(floor.after()), "a second call, or the floor is taken unanswered"),
		newCase("C", "joins a silent call", probe.over(lasting(silence)), "a second call"),
		newCase("D", "is in the call and pre-empts", answered, "the floor is taken unanswered"),
		newCase("E", "is in a silent call", fixed(silence), ""),
		newCase("F", "starts a broadcast", fixed(0), ""),
		newCase("G", "starts a private call", setupEvery(timer("TFP1")).over(instant), "the call fails"),
		newCase("H", "asks for a private call's floor", answered, "the floor is taken unanswered"),
	}}
	if joined.chance > 0 && answered.chance > 0 {
		m.Cases[1].Summed = new(round(joined.mean()+answered.mean(), 2))
	}
	firstJoined, firstAnswered := probe.first(), floor.first()
	m.Cases[1].Kept = newKept(firstJoined, firstAnswered)
	m.Cases[2].Kept = newKept(firstJoined, fixed(silence))
	m.Cases[3].Kept = newKept(firstAnswered)
	for name, with := range map[string]func(float64) exchange{"TFG1": probeWithin, "T201": floorEvery, "TFP1": setupEvery} {
		if value, ok := safeTimer(with, 12*l.period+2*probeWait); ok {
			m.Safe[name] = value
		}
	}
	return m
}

// safeTimer finds a value up to the longest that keeps wrong decisions rare, where 10 ms less does not.
func safeTimer(with func(timer float64) exchange, longest float64) (value float64, ok bool) {
	const step = 10
	steps := int(longest / step)
	unsafe := sort.Search(steps, func(i int) bool { return with(float64(i+1)*step).over(lasting(0)).chance > 1-safeChance })
	return float64(unsafe+1) * step, unsafe < steps
}

func newCase(letter, situation string, s span, wrong string) Case {
	c := Case{Case: letter, Situation: situation, Wrong: max(0, round(1-s.chance, 6)), Means: wrong}
	if s.chance > 0 {
		c.Min, c.Mean, c.Max = new(round(s.least, 2)), new(round(s.mean(), 2)), new(round(s.most, 2))
	}
	return c
}

// newKept puts a case together from its steps, each timed on its own. It is nil if every press is discarded.
func newKept(steps ...span) *Kept {
	kept, right, mean := 1.0, 1.0, 0.0
	for _, s := range steps {
		kept *= s.answered
		right *= s.chance
		mean += s.mean()
	}
	if kept == 0 {
		return nil
	}
	k := &Kept{Discarded: max(0, round(1-kept, 6)), Wrong: max(0, round(1-right/kept, 6))}
	if right > 0 {
		k.Mean = new(round(mean, 2))
	}
	return k
}

// Text is the model as a table.
func (m *Model) Text() string {
	var b strings.Builder
	fmt.Fprintf(&b, "Off-network access time in ms: period %g ms, error rates %v, %d in the call\n\n", m.Period, m.ErrorRates, m.Members)
	fmt.Fprintf(&b, "   %-32s%9s%9s%9s  %s\n", "The person pressing", "min", "mean", "max", "wrong decision")
	for _, c := range m.Cases {
		times := fmt.Sprintf("%27s", "never answered in time")
		if c.Mean != nil {
			times = fmt.Sprintf("%9.2f%9.2f%9.2f", *c.Min, *c.Mean, *c.Max)
		}
		fmt.Fprintf(&b, "%s  %-32s%s  %.4f\n", c.Case, c.Situation, times, c.Wrong)
	}
	b.WriteString("\nThe times are of right decisions. A wrong one is a second call (B, C), a\nfloor taken unanswered (B, D, H) or a failed call (G).\n")
	if summed := m.Cases[1].Summed; summed != nil {
		fmt.Fprintf(&b, "Case B as the sum of two separate means is %.2f.\n", *summed)
	}
	m.writeKept(&b)
	b.WriteString("\nTimer values that keep wrong decisions under 0.1%:\n")
	for _, name := range []string{"TFG1", "T201", "TFP1"} {
		if value, ok := m.Safe[name]; ok {
			fmt.Fprintf(&b, "  %s = %g ms\n", name, value)
		} else {
			fmt.Fprintf(&b, "  %s: none will do on this channel; raise the counters\n", name)
		}
	}
	return b.String()
}

func (m *Model) writeKept(b *strings.Builder) {
	heading := fmt.Sprintf("\nNIST's tables discard a press whose first request or answer is lost, and sum B:\n%44s%9s%11s%s\n",
		"discarded", "mean", "", "wrong decision")
	for _, c := range m.Cases {
		if c.Kept == nil {
			continue
		}
		mean := "-"
		if c.Kept.Mean != nil {
			mean = fmt.Sprintf("%.2f", *c.Kept.Mean)
		}
		fmt.Fprintf(b, "%s%s  %-32s%9.4f%9s%11s%.4f\n", heading, c.Case, c.Situation, c.Kept.Discarded, mean, "", c.Kept.Wrong)
		heading = ""
	}
}
