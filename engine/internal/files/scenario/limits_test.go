package scenario_test

import (
	"fmt"
	"strings"
	"testing"

	"ptt-tui/engine/internal/testbed"
)

// everyNumber has a place for each key that takes a number or a length of time.
const everyNumber = `
operator: A
objectives: [length]
groups:
  - {members: [A, B], pushers: {mode: orchestrated}}
  - {members: [B], pushers: {gap: {mean: 1s}, hold: {mean: 1s}}}
script:
  - {id: top, at: 1s, who: A, hold: 1s, goto: top, repeat: 1}
  - {when: silent, who: B, do: set-priority, to: A, priority: 1}
  - {who: B, do: request-priority}
  - {do: extra-delay, to: 1s}
  - {do: cell-load, to: 1}`

func TestEachNumberHasItsRange(t *testing.T) {
	for _, c := range []struct{ key, least, most string }{
		{"duration", "1ms", "1000h"},
		{"pass_mark", "0", "100"},
		{"audio.playout_buffer", "0s", "5s"},
		{"audio.noise_snr_db", "-20", "60"},
		{"network.core_round_trip", "0s", "10s"},
		{"network.extra_delay", "0s", "10s"},
		{"network.mouth_to_ear", "30ms", "10s"},
		{"network.access_delay", "0s", "10s"},
		{"network.loss", "0", "1"},
		{"network.cell.load", "0", "10"},
		{"network.cell.downlink_mbps", "0.5", "1000"},
		{"network.cell.uplink_mbps", "0.5", "1000"},
		{"network.cell.bearers", "0", "2000"},
		{"network.cell.hang_time", "0s", "1h"},
		{"network.cell.queue_time", "100ms", "1h"},
		{"network.switch.relay", "0s", "1m"},
		{"timers.T1", "1ms", "1000h"},
		{"timers.T3", "0s", "1000h"},
		{"timers.T9", "0s", "1000h"},
		{"timers.C201", "1", "1000"},
		{"groups.0.queue_limit", "0", "250"},
		{"groups.0.members.A.priority", "0", "255"},
		{"groups.0.members.A.max_priority", "0", "255"},
		{"groups.0.pushers.voice_activity", "0.0001", "1"},
		{"groups.0.pushers.session_activity", "0.0001", "1"},
		{"groups.0.pushers.contention", "0", "1"},
		{"groups.1.pushers.gap.mean", "0s", "1000h"},
		{"groups.1.pushers.hold.stddev", "0s", "1000h"},
		{"script.0.at", "0s", "1000h"},
		{"script.0.hold", "0s", "1000h"},
		{"script.0.after", "0s", "1000h"},
		{"script.0.repeat", "1", "1000"},
		{"script.0.within", "100ms", "1000h"},
		{"script.0.retries", "0", "100"},
		{"script.1.times", "1", "1000"},
		{"script.1.for", "100ms", "1000h"},
		{"script.1.priority", "0", "255"},
		{"script.2.to", "1", "255"},
		{"script.3.to", "0s", "10s"},
		{"script.4.to", "0", "10"},
	} {
		beyond := "99999"
		if strings.HasSuffix(c.least, "s") {
			beyond += "h"
		}
		testbed.Contains(t, faults(t, everyNumber, c.key+"="+beyond), fmt.Sprintf("%s is out of range; it must be from %s to %s", beyond, c.least, c.most))
		testbed.Equal(t, "the faults at the least "+c.key, faults(t, everyNumber, c.key+"="+c.least), "")
	}
	for override, bounds := range map[string]string{
		"seed=-1":                                  "0 to 9",
		"network.sidelink.error_rates=[0,0,0,2]":   "0 to 1",
		"objectives=[{check: length, weight: 0}]":  "0.01 to 1000",
		"objectives=[{check: length, limit: 61m}]": "0s to 1h",
		"script.0.after=[2s, 1s]":                  "2s to 1000h",
	} {
		testbed.Contains(t, faults(t, everyNumber, override), "it must be from "+bounds)
	}
}

func TestEachTextHasItsLimit(t *testing.T) {
	for key, most := range map[string]int{
		"name": 300, "description": 1000, "briefing": 10000, "phrases.say_again": 1000, "phrases.call_again": 1000, "groups.0.name": 60,
		"groups.0.members.A.agency": 60, "script.0.prompt": 1000, "script.1.id": 60,
	} {
		text := strings.Repeat("é", most)
		testbed.Equal(t, "the faults of the longest "+key, faults(t, everyNumber, key+"="+text), "")
		testbed.Contains(t, faults(t, everyNumber, key+"=x"+text), fmt.Sprintf("is longer than the limit of %d characters", most))
	}
	doubled := script(`prompt: "{v}{v}"`) + "vary: {v: [" + strings.Repeat("é", 1000) + "]}"
	checkVerdicts(t, []verdict{
		{doubled, ""},
		{strings.Replace(doubled, "{v}{v}", "{v}{v}.", 1), "4: with its variables filled in this is longer than the limit of 2000 characters"},
	})
}

// crowd is a scenario with groups of some sizes, and nobody in two of them.
func crowd(sizes ...int) string {
	var yaml strings.Builder
	yaml.WriteString("groups:\n")
	for group, size := range sizes {
		yaml.WriteString("- members:\n")
		for member := range size {
			fmt.Fprintf(&yaml, "  - G%dM%d\n", group, member)
		}
	}
	return yaml.String()
}

func TestTheCrewHasItsLimits(t *testing.T) {
	checkVerdicts(t, []verdict{
		{crowd(250, 250, 250, 250, 250, 250, 250, 250), ""},
		{crowd(250, 250, 250, 250, 250, 250, 250, 250, 1), "2: there are 2001 members; the limit is 2000"},
	})
	testbed.Contains(t, faults(t, crowd(251)), "members has 251 items; the limit is 250")
	testbed.Contains(t, faults(t, "groups: ["+strings.Repeat("x,", 501)+"]"), "groups has 501 items; the limit is 500")
}
