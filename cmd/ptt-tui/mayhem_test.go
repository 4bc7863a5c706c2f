package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
)

const mayhemCrew = `duration: 70s
operator: B
audio: {codec: pcm}
network: {cell: {bearers: %d}}
groups:
  - {name: F, link: %s, queueing: yes, members: [{name: A, role: instructor}, B, {name: C, role: dispatcher}], pushers: {contention: 0.3}}
  - {name: G, link: %s, parent: F, members: [A, C, {name: D, agency: X}, {name: E, gateway: analogue}]}
script:
`

// mayhemActions are steps that any member of F may be scripted to take. @ is another member, and # a group.
var mayhemActions = strings.Split(`press|press|press|release|release|withdraw|queue-position|join|leave|hang-up|answer|reject|broadcast|`+
	`emergency|imminent-peril|downgrade|alert|cancel-alert|list-members|select, to: F|affiliate, to: F|deaffiliate, to: F|`+
	`private-call, to: @|private-call, to: @, answer: manual|private-call, to: @, floor_control: no|call-back, to: @|hear-both, to: on|`+
	`available, to: off|scan, to: [F]|scan-mode, to: one|request-priority|announce, to: #|clear-alert, to: @|tone, to: evacuation|`+
	`system-call|patch, to: [F, G]|one-way-patch, to: [G, F]|unpatch, to: #|regroup, to: [@]|ungroup|stop-listening|`+
	`set-priority, to: @, priority: 9|grant-priority, to: @|refuse-priority, to: @|discreet-listen, to: @|ambient-listen, to: @|`+
	`radio-check, to: @|inhibit, to: @|uninhibit, to: @|coverage, to: none|coverage, to: auto|coverage, to: relay|coverage, to: prose|`+
	`coverage, to: on-network|coverage, to: new-cell|out-of-range, to: @|in-range, to: @|link, to: prose|link, to: relay|`+
	`link, to: on-network|queueing, to: off|dual-floor, to: on|acknowledgements, to: on|extra-delay, to: 1s|cell-load, to: 1.5`, "|")

func mayhem(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	text := fmt.Sprintf(mayhemCrew, 1+random.IntN(4), links[random.IntN(3)], links[random.IntN(3)])
	for at := 0; at < 60000; at += []int{0, 30, 300, 2000}[random.IntN(4)] {
		who := random.IntN(3)
		action := strings.NewReplacer("@", string("ABCDE"[(who+1+random.IntN(4))%5]), "#", string("FG"[random.IntN(2)])).
			Replace(mayhemActions[random.IntN(len(mayhemActions))])
		text += fmt.Sprintf("  - {at: %dms, who: %c, do: %s}\n", at, "ABC"[who], action)
	}
	return text
}

// FuzzEveryActionInAnyOrder looks for features that fail only together.
func FuzzEveryActionInAnyOrder(f *testing.F) {
	for seed := range uint64(4) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		parallelIfShort(t)
		t.Log(mayhem(seed))
		dir, again := sim(t, mayhem(seed), "--pcap", "--trace"), filepath.Join(t.TempDir(), "again")
		ptt(t, "review", dir)
		ptt(t, "replay", dir, "--out", again)
		if read(t, dir, "events.jsonl") != read(t, again, "events.jsonl") {
			t.Error("the replay differs")
		}
	})
}
