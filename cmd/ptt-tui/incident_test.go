package main

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// incident is a dispatcher over three groups, with some top-level keys and a script.
func incident(keys string, steps ...string) string {
	return keys + `
duration: 30s
audio: {codec: pcm}
groups:
  - name: Fire
    members:
      - {name: Dispatch, role: dispatcher}
      - {name: Chief, role: supervisor, agency: fire}
      - {name: E1, agency: fire, location: Roof, max_priority: 4}
      - {name: E2, agency: fire, relay: yes}
  - {name: Rescue, parent: Fire, members: [R1, R2]}
  - {name: Police, members: [Dispatch, {name: Boss, role: supervising-dispatcher}, {name: P1, agency: police}, {name: P2, agency: police}]}
script:
  - {` + strings.Join(steps, "}\n  - {") + "}\n"
}

// story tells a session in short lines that a test can look for.
func story(t testing.TB, dir string) string {
	var lines []string
	for line := range strings.Lines(read(t, dir, "events.jsonl")) {
		var e event
		must(t, json.Unmarshal([]byte(line), &e))
		switch e.Event {
		case "hearing":
			lines = append(lines, fmt.Sprintf("%s hears %s in %s", e.Who, e.Peer, e.Call))
		case "access":
			lines = append(lines, fmt.Sprintf("%s gets %s %s", e.Who, e.Outcome, e.Text))
		case "service", "refused", "stop", "link", "press", "switched":
			lines = append(lines, fmt.Sprintf("%s %s: %s", e.Who, e.Event, e.Text))
		case "alert", "alert-cancelled":
			lines = append(lines, fmt.Sprintf("%s %s of %s %s", e.Who, e.Event, e.Peer, e.Location))
		}
	}
	return strings.Join(lines, "\n")
}

// Each want is in the story, in order; one that starts with ! is nowhere in it.
func TestServices(t *testing.T) {
	parallelIfShort(t)
	const oneBearer = "network: {cell: {bearers: 1, hang_time: 1s, queue_time: 5s}}"
	for _, c := range []struct{ name, keys, steps, wants string }{
		{"a supervisor overrides", "", "at: 1s, who: E1, hold: 5s; at: 3s, who: Chief, hold: 1s", "E1 stop: pre-empted; E2 hears Chief"},
		{"an equal does not", "", "at: 1s, who: E1, hold: 5s; at: 3s, who: E2, hold: 1s", "E2 gets D; !hears E2"},
		{"dispatchers rank too", "", "at: 1s, who: Dispatch, group: Police, hold: 5s; at: 3s, who: Boss, hold: 1s", "Dispatch stop: pre-empted"},
		{"patch", "", "at: 1s, who: Dispatch, do: patch, to: [Fire, Police]; at: 3s, who: E1, hold: 1s; at: 6s, who: Dispatch, do: unpatch, to: Police; at: 8s, who: E2, hold: 1s",
			"P1 service: Fire + Police are patched; P1 hears E1; P1 service: The patch; E1 hears E2 in Fire; !P1 hears E2; !R1 hears"},
		{"one patch at most", "", "at: 1s, who: Dispatch, do: patch, to: [Fire, Police]; at: 2s, who: Dispatch, do: patch, to: [Fire, Rescue]", "Dispatch refused: Fire is in the patch"},
		{"one-way patch", "", "at: 1s, who: Dispatch, do: one-way-patch, to: [Rescue, Police]; at: 3s, who: Dispatch, hold: 1s; at: 6s, who: R1, hold: 1s",
			"R1 hears Dispatch; R2 hears R1; !P1 hears R1"},
		{"regroup", "", "at: 1s, who: Dispatch, do: regroup, to: [R1, P1]; at: 3s, who: R1, hold: 1s; at: 6s, who: Dispatch, do: ungroup; at: 8s, who: R1, hold: 1s",
			"P1 hears R1 in Ad hoc; R2 hears R1 in Rescue; !R2 hears R1 in Ad hoc"},
		{"announcement", "", "at: 1s, who: R1, hold: 6s; at: 3s, who: Chief, do: announce, to: Fire, hold: 2s; at: 4s, who: E1, hold: 1s",
			"R1 stop: ; R2 hears Chief in Announcement; E1 gets D; !P1 hears Chief"},
		{"system call", "", "at: 1s, who: R1, do: alert; at: 3s, who: Dispatch, do: system-call, hold: 1s; at: 9s, who: Dispatch, hold: 1s",
			"P1 hears Dispatch in System; E1 hears Dispatch in Fire; !R1 hears Dispatch"},
		{"system call to an agency", "", "at: 3s, who: Dispatch, do: system-call, to: police, hold: 1s", "P2 hears Dispatch; !E1 hears"},
		{"system call to nobody", "", "at: 3s, who: Dispatch, do: system-call, to: navy", "refused: nobody"},
		{"alert", "", "at: 1s, who: E1, do: withhold-location, to: on; at: 2s, who: E1, do: alert; at: 3s, who: E1, hold: 1s; at: 6s, who: Chief, do: clear-alert, to: E1",
			"Boss alert of E1 Roof; E1 press: emergency; E1 service: Chief has cleared; E2 alert-cancelled of E1"},
		{"no alert to clear", "", "at: 1s, who: Chief, do: clear-alert, to: E1", "refused: E1 has no alert"},
		{"members and locations", "", "at: 1s, who: E2, do: list-members; at: 2s, who: E1, do: withhold-location, to: on; at: 3s, who: E2, do: list-members", "E1 (Roof); E1 (location withheld)"},
		{"affiliation", "", "at: 1s, who: E2, do: deaffiliate, to: Fire; at: 2s, who: E1, hold: 1s; at: 4s, who: E2, hold: 1s; at: 6s, who: E2, do: affiliate, to: Fire; at: 8s, who: Chief, hold: 1s",
			"E2 gets F not affiliated; E2 hears Chief; !E2 hears E1"},
		{"alone", "", "at: 1s, who: R2, do: coverage, to: prose; at: 3s, who: R2, hold: 2s", "R2 service: You are alone"},
		{"availability", "", "at: 1s, who: E2, do: available, to: off; at: 2s, who: E1, do: private-call, to: E2, check_available: yes", "not available"},
		{"call-back", "", "at: 2s, who: E1, do: call-back, to: Dispatch", "Dispatch service: E1 asked at 0:02"},
		{"discreet listening", "", "at: 1s, who: Dispatch, do: discreet-listen, to: E1; at: 2s, who: E1, do: private-call, to: E2, hold: 1s; at: 5s, who: Dispatch, do: stop-listening; at: 6s, who: E2, hold: 1s",
			"Dispatch hears E1; E1 hears E2; !Dispatch hears E2; !E1 service"},
		{"ambient listening", "", "at: 1s, who: Dispatch, do: ambient-listen, to: R1", "Dispatch hears R1; !R2 hears"},
		{"radio check", "", "at: 1s, who: Dispatch, do: radio-check, to: E1; at: 2s, who: E2, do: coverage, to: none; at: 3s, who: Dispatch, do: radio-check, to: E2",
			"E1 (Roof) answered in; No answer from the radio of E2"},
		{"inhibit", "", "at: 1s, who: E1, hold: 4s; at: 2s, who: Dispatch, do: inhibit, to: E1; at: 6s, who: E1, hold: 1s; at: 8s, who: Dispatch, do: uninhibit, to: E1; at: 9s, who: E1, hold: 1s",
			"E1 stop: the radio has been inhibited; E1 gets F the radio has been inhibited; working again; E1 gets I"},
		{"inhibit a superior", "", "at: 1s, who: Dispatch, do: inhibit, to: Boss", "cannot inhibit"},
		{"priority on request", "", "at: 1s, who: E1, do: request-priority; at: 2s, who: Chief, hold: 5s; at: 4s, who: E1, hold: 1s", "Your priority is now 4; Chief stop: pre-empted"},
		{"priority not allowed", "", "at: 1s, who: E2, do: request-priority", "E2 service: No higher priority"},
		{"priority refused", "", "at: 1s, who: E1, do: request-priority; at: 3s, who: Dispatch, do: refuse-priority, to: E1", "You have asked; E1 asks for priority 4; You have refused E1; has refused; !is now"},
		{"priority given", "", "at: 1s, who: Chief, hold: 6s; at: 2s, who: Dispatch, do: set-priority, to: E2, priority: 9; at: 4s, who: E2, hold: 1s", "E2 now has priority 9; is now 9; Chief stop: pre-empted"},
		{"tones", "", "at: 1s, who: Chief, do: tone, to: evacuation", "E1 service: evacuation; !R1 service"},
		{"dispatch needs the network", "", "at: 1s, who: Chief, do: coverage, to: prose; at: 3s, who: Chief, do: announce, to: Fire", "refused: that needs the network"},

		{"a relay bridges", "", "at: 1s, who: E1, do: coverage, to: auto; at: 4s, who: E1, hold: 2s", "E1 link: relay; Dispatch hears E1"},
		{"no relay in range", "network: {out_of_range: [[R1, R2]]}", "at: 1s, who: R1, do: coverage, to: relay; at: 2s, who: R1, do: coverage, to: auto", "refused: nobody in range; R1 link: prose"},
		{"a lost relay", "", "at: 1s, who: R1, do: coverage, to: relay; at: 4s, who: R2, do: coverage, to: prose; at: 8s, who: R1, hold: 2s", "R1 link: prose; R2 hears R1"},
		{"links apart", "", "at: 1s, who: E1, do: coverage, to: prose; at: 1s, who: E2, do: coverage, to: prose; at: 4s, who: E1, hold: 2s", "E2 hears E1; !Chief hears"},
		{"no coverage", "", "at: 1s, who: E1, do: coverage, to: none; at: 2s, who: E1, hold: 1s; at: 4s, who: E2, hold: 1s", "E1 gets F no coverage; !E1 hears"},
		{"hidden talkers", "network: {out_of_range: [[E1, E2]]}", "at: 0s, do: link, group: Fire, to: prose; at: 1s, who: Chief, hold: 1s; at: 4s, who: E1, hold: 6s; at: 6s, who: E2, hold: 3s",
			"Chief hears E1; E2 gets I; !E2 hears E1"},

		{"a call waits for a bearer", oneBearer, "at: 1s, who: E1, hold: 3s; at: 2s, who: R1, hold: 6s", "E1 stop: ; R1 gets Q; R2 hears R1"},
		{"but not for ever", oneBearer, "at: 1s, who: E1, hold: 12s; at: 2s, who: R1, hold: 9s", "R1 gets D; !hears R1"},
		{"an emergency takes one", oneBearer, "at: 1s, who: E1, hold: 9s; at: 2s, who: R1, do: alert; at: 3s, who: R1, hold: 2s", "R2 hears R1; !E1 stop: \n"},
		{"a system call spares an emergency", oneBearer, "at: 1s, who: R1, do: alert; at: 2s, who: R1, hold: 12s; at: 4s, who: Dispatch, do: system-call, hold: 8s", "Dispatch gets D; !hears Dispatch"},
	} {
		t.Run(c.name, func(t *testing.T) {
			checkStory(t, sim(t, incident(c.keys, strings.Split(c.steps, "; ")...)), strings.Split(c.wants, "; ")...)
		})
	}
}

func checkStory(t *testing.T, dir string, wants ...string) {
	t.Helper()
	all := story(t, dir)
	rest := all
	for _, want := range wants {
		unwanted, negated := strings.CutPrefix(want, "!")
		at := strings.Index(rest, want)
		if negated && strings.Contains(all, unwanted) || !negated && at < 0 {
			t.Fatalf("want %q:\n%s", want, all)
		}
		rest = rest[at+1:]
	}
}

func TestAResponderIsRefusedEveryPrivilege(t *testing.T) {
	for _, do := range []string{
		"announce, to: Fire", "clear-alert, to: E2", "tone, to: alert", "system-call", "patch, to: [Fire, Police]", "one-way-patch, to: [Fire, Police]",
		"unpatch, to: Fire", "regroup, to: [E2]", "ungroup", "set-priority, to: E2, priority: 3", "grant-priority, to: E2", "refuse-priority, to: E2",
		"discreet-listen, to: E2", "ambient-listen, to: E2", "radio-check, to: E2", "inhibit, to: E2", "uninhibit, to: E2",
	} {
		checkStory(t, sim(t, incident("", "at: 1s, who: E1, do: "+do)), "E1 refused: only a", "! service")
	}
}

func TestAConfirmedCallWaitsForItsMembers(t *testing.T) {
	const keys = ", confirm: [C], answer: manual"
	dir := sim(t, team("on-network", keys, "at: 1s, who: B, hold: 6s", "at: 2s, who: A, do: answer", "at: 4s, who: C, do: answer"))
	if access := events(t, dir, "access", "B")[0]; access.Outcome != "Q" || access.T < 4 || access.T > 4.5 {
		t.Errorf("the permit: %+v", access)
	}
	checkStory(t, sim(t, team("on-network", keys, "at: 1s, who: B, hold: 15s", "at: 2s, who: A, do: answer", "at: 2s, who: C, do: reject")), "B gets D", "!hears B")
}

func TestASwitchIsHeardAndMeasured(t *testing.T) {
	for to, gap := range map[string]float64{"new-cell": 50, "relay": 700} {
		dir := sim(t, incident("network: {sidelink: {error_rates: [0, 0, 0, 0]}}", "at: 1s, who: Chief, hold: 8s", "at: 4s, who: E1, do: coverage, to: "+to))
		lost := 20 * spurts(t, dir, "Chief", "E1")[0].number("lost_frames")
		if got := events(t, dir, "switched", "E1")[0].Gap; got != gap || lost < gap-100 || lost == 0 || spurts(t, dir, "Chief", "E2")[0].number("lost_frames") > 0 {
			t.Errorf("%s: a gap of %g ms, and %g ms lost", to, got, lost)
		}
	}
}

func TestLateEntry(t *testing.T) {
	dir := sim(t, team("on-network", "", "at: 1s, who: B, hold: 9s", "at: 2s, who: C, do: leave", "at: 4s, who: C, do: join"))
	if late := events(t, dir, "late-entry", "C"); len(late) != 1 || late[0].Late <= 0 || late[0].Late > 150 {
		t.Errorf("%+v", late)
	}
}

func TestAGatewayAddsItsSystemsDelay(t *testing.T) {
	for gateway, ms := range map[string]float64{"analogue": 77, "p25-direct": 221, "p25-phase-2": 565} {
		text := strings.Replace(team("on-network", "", "at: 1s, who: A, hold: 2s"), "B, C", "B, {name: C, gateway: "+gateway+"}", 1)
		dir := sim(t, text)
		if more := spurts(t, dir, "A", "C")[0].number("mouth_to_ear_ms") - spurts(t, dir, "A", "B")[0].number("mouth_to_ear_ms"); more < ms || more > ms+40 {
			t.Errorf("%s adds %g ms", gateway, more)
		}
	}
}

func TestAGatewayTalkerWhoLosesIsHeardByDispatch(t *testing.T) {
	text := strings.Replace(incident("", "at: 1s, who: E1, hold: 6s", "at: 3s, who: E2, hold: 2s"), "relay: yes", "gateway: analogue", 1)
	checkStory(t, sim(t, text), "Dispatch hears E2", "!Chief hears E2")
}

func TestScanning(t *testing.T) {
	parallelIfShort(t)
	line := speech(t, "slt", "Heavy smoke in the stairwell.")
	path := write(t, filepath.Join(t.TempDir(), "line.wav"), string(line.WAV()))
	for steps, want := range map[string]bool{
		"who: Dispatch, do: scan, to: [Police]":                           true,
		"who: Dispatch, do: scan, to: none":                               false,
		"who: Dispatch, do: scan-mode, to: one":                           true,
		"who: Dispatch, do: scan-mode, to: one}\n  - {who: E1, hold: 10s": false,
	} {
		dir := sim(t, incident("", "at: 0s, "+steps, "at: 4s, who: P1, audio: "+path), "--listen", "Dispatch", "--duration", "9s")
		if _, match := locate(clipOf(t, dir, "heard.wav"), line); match > 0.5 != want {
			t.Errorf("%s: a match of %.2f", steps, match)
		}
	}
}

func TestTheSchedulerSharesByWeight(t *testing.T) {
	var got struct{ Mbps []float64 }
	must(t, json.Unmarshal([]byte(ptt(t, "model", "cell", "--capacity", "32.4", "--weights", "4,2,1", "--json")), &got))
	if !slices.EqualFunc(got.Mbps, []float64{4, 2, 1}, func(mbps, weight float64) bool { return math.Abs(mbps/(32.4*weight/7)-1) < 0.05 }) {
		t.Error(got)
	}
}

func TestPriorityCuresCongestionDuringACall(t *testing.T) {
	text := incident("network: {cell: {load: 1.5, priority: no}}", "at: 1s, who: Dispatch, hold: 5s", "at: 8s, who: Dispatch, hold: 5s",
		"at: 15s, who: Dispatch, do: set-priority, to: E1, priority: 4", "at: 20s, who: Dispatch, hold: 5s")
	dir := sim(t, text)
	suffers := func(r row) bool { return r.number("lost_frames") > 10 || r.number("mouth_to_ear_ms") > 300 }
	raised, other := spurts(t, dir, "Dispatch", "E1"), spurts(t, dir, "Dispatch", "E2")
	if !suffers(raised[1]) || suffers(raised[2]) || !suffers(other[2]) {
		t.Errorf("%v\n%v", raised, other)
	}
}

func TestSpeechThatNobodyHeardIsCountedEverywhere(t *testing.T) {
	file := scenarioFile(t, "operator: B\n"+team("on-network", "", "at: 1s, who: A, do: join", "at: 2s, who: A, do: coverage, to: none",
		"at: 2s, who: C, do: coverage, to: none", "at: 3s, who: B, hold: 2s"))
	dir := filepath.Join(t.TempDir(), "out")
	expect(t, ptt(t, "sim", file, "--out", dir), "voice frames lost 100%", "100% of frames: no coverage")
	if g := summaryOf(t, dir).Groups[0]; g.LostFrames == 0 || g.LostBy["no coverage"] != g.Frames {
		t.Errorf("%d of %d frames lost: %v", g.LostFrames, g.Frames, g.LostBy)
	}
	if r := spurts(t, dir, "B", "A")[0]; r["lost_cause"] != "no coverage" || r.number("lost_start_ms") < 1900 || r["mouth_to_ear_ms"] != "" {
		t.Error(r)
	}
	expect(t, ptt(t, "review", dir), "Speech missed by A, C: no coverage")
}
