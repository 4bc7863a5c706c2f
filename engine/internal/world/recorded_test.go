package world_test

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
)

// The tests here hold every event of some hundreds of runs to a digest, so that a change which should alter no
// behaviour can be seen to alter none. After one that should, run them with -update.

func needSameArithmetic(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("the digests were made on amd64, and other processors round some sums differently")
	}
}

// Handle implements event.Sink.
func (d *digest) Handle(e event.Event) { d.add(e) }

func TestRandomScriptsRunAsRecorded(t *testing.T) {
	needSameArithmetic(t)
	var digests strings.Builder
	scripts := scriptsOf(verbs)
	for seed := range 400 {
		script := scripts.Example(seed)
		tr := play(script.scenario(t), script.end(), time.Hour)
		tr.examine()
		tr.world.Finish()
		fmt.Fprintf(&digests, "%d %08x\n", seed, tr.digest.sum>>32)
	}
	testbed.Golden(t, "random.digests", digests.String())
}

func TestTheBuiltInScenariosRunAsRecorded(t *testing.T) {
	needSameArithmetic(t)
	files, err := filepath.Glob("../../../scripts/scenarios/*.yaml")
	testbed.Check(t, err)
	var digests strings.Builder
	for _, file := range files {
		w, d := testbed.World(t, testbed.Read(t, file), "duration=4m"), new(digest)
		w.Subscribe(d)
		testbed.Play(w)
		fmt.Fprintf(&digests, "%s %08x\n", filepath.Base(file), d.sum>>32)
	}
	testbed.Golden(t, "built-in.digests", digests.String())
}

func TestPushersAndBuffersRunAsRecorded(t *testing.T) {
	needSameArithmetic(t)
	const team = `
duration: 5m
groups:
  - {name: A, queueing: yes, members: [A1, A2, A3, A4], pushers: {voice_activity: 0.8, session_activity: 0.6, contention: 0.4}}
  - {name: B, queueing: yes, members: [B1, B2, B3, {name: B4, receive_only: yes}], pushers: automatic}
  - {name: C, admission: pre-empt, members: [C1, {name: C2, gateway: p25-direct}], pushers: {voice_activity: 0.3}}`
	var digests strings.Builder
	for _, link := range field.LinkNames() {
		for _, setting := range []string{
			"audio.playout=adaptive", "audio.playout_buffer=10ms", "network.mouth_to_ear=300ms", "network.cell.bearers=1", "network.cell.bearers=2",
		} {
			w, d := testbed.World(t, team, "groups.*.link="+link, setting), new(digest)
			w.Subscribe(d)
			testbed.Play(w)
			fmt.Fprintf(&digests, "%s %s %08x\n", link, setting, d.sum>>32)
		}
	}
	testbed.Golden(t, "pushers.digests", digests.String())
}
