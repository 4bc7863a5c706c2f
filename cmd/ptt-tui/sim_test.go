package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"ptt-tui/audio"
)

var links = []string{"on-network", "relay", "prose"}

// team is a group of three on a link, with more keys for the group and a script.
func team(link, keys string, steps ...string) string {
	return fmt.Sprintf("duration: 20s\naudio: {codec: pcm}\ngroups:\n  - {name: G, link: %s, members: [{name: A, priority: 7}, B, C]%s}\nscript:\n  - {%s}\n",
		link, keys, strings.Join(steps, "}\n  - {"))
}

func TestSpeechIsHeardAtItsMouthToEarDelay(t *testing.T) {
	parallelIfShort(t)
	line := speech(t, "slt", "Heavy smoke in the stairwell. Visibility is near zero.")
	path := write(t, filepath.Join(t.TempDir(), "line.wav"), string(line.WAV()))
	for _, link := range links {
		for _, codec := range audio.Codecs() {
			if codec.New == nil {
				continue
			}
			dir := sim(t, team(link, "", "at: 1s, who: B, audio: "+path, "at: 7s, who: B, do: extra-delay, to: 333ms", "at: 8.0137s, who: B, audio: "+path),
				"--listen", "c", "--set", "audio.codec="+codec.Name, "--duration", "14s")
			heard, rows := clipOf(t, dir, "heard.wav"), spurts(t, dir, "B", "C")
			if len(rows) != 2 || len(heard) != 14*audio.Rate {
				t.Fatalf("%s: %d rows, %d samples", link, len(rows), len(heard))
			}
			for i, r := range rows {
				from := 7 * float64(i)
				got, match := locate(during(heard, from, from+7), line)
				if want := 1000*(r.number("start_s")-from) + r.number("mouth_to_ear_ms"); math.Abs(got-want) > 1 || match < 0.6 {
					t.Errorf("%s, %s: speech at %.2f ms (match %.2f), want %.2f", link, codec.Name, got, match, want)
				}
			}
			if more := rows[1].number("mouth_to_ear_ms") - rows[1].number("network_ms"); more < 333 {
				t.Errorf("%s: mouth-to-ear is only %.0f ms more than the network's share", link, more)
			}
		}
	}
}

func TestEachOutcomeHasItsTone(t *testing.T) {
	dir := sim(t, team("on-network", "", "at: 1s, who: C, hold: 3s", "at: 2s, who: B, hold: 1s", "at: 5s, who: B, hold: 3s", "at: 6s, who: A, hold: 3s",
		"at: 7s, do: queueing, to: on", "at: 8.2s, who: B, hold: 9s"), "--listen", "B", "--set", "timers.T2=5s")
	heard := clipOf(t, dir, "heard.wav")
	access, stops := events(t, dir, "access", "B"), events(t, dir, "stop", "B")
	for name, c := range map[string]struct{ at, hertz float64 }{
		"deny": {access[0].T, 330}, "permit": {access[1].T, 1800}, "pre-empted": {stops[0].T, 440},
		"queued": {events(t, dir, "queued", "B")[0].T, 620}, "warning": {events(t, dir, "time-warning", "B")[0].T, 1000}, "time-out": {stops[1].T, 260},
	} {
		if share := strength(during(heard, c.at, c.at+0.024), c.hertz); share < 0.2 {
			t.Errorf("no %s tone at %.3f s: %.2f", name, c.at, share)
		}
	}
	if energy(during(heard, 17.8, 20)) > 0 {
		t.Error("a tone outlasted the button")
	}
}

func TestLateFramesAreLostAndAnAdaptiveBufferLearns(t *testing.T) {
	text := team("prose", ", pushers: {gap: 4s, hold: 1s}", "at: 0s, who: A, do: join")
	text = strings.Replace(strings.Replace(text, "{name: A, priority: 7}, B, C", "A, {name: B, receive_only: yes}", 1), "20s", "5m", 1)
	run := func(args ...string) (lost, delay float64) {
		// A listener is deaf while it announces the call, and those frames would not be late ones.
		g := summaryOf(t, sim(t, text, append(args, "--set", "network.sidelink.half_duplex=none")...)).Groups[0]
		return float64(g.LostFrames) / float64(g.Frames), g.MouthToEar.Mean
	}
	safe, slow := run()
	tight, _ := run("--set", "audio.playout_buffer=0")
	learned, quick := run("--set", "audio.playout=adaptive")
	if safe != 0 || tight < 0.2 || learned > 0.05 || quick >= slow {
		t.Errorf("lost %.3f, %.3f and %.3f; %.0f ms against %.0f", safe, tight, learned, quick, slow)
	}
}

func TestDualFloorMixesBothVoices(t *testing.T) {
	first, second := "Heavy smoke in the stairwell. Visibility is near zero.", "Hold your position."
	dir := sim(t, team("on-network", ", dual_floor: true", `at: 1s, who: B, say: "`+first+`"`, `at: 1.5s, who: A, say: "`+second+`"`), "--listen", "C")
	for talker, line := range map[string]audio.Clip{"B": speech(t, "slt", first), "A": speech(t, "rms", second)} {
		r := spurts(t, dir, talker, "C")[0]
		if got, _ := locate(clipOf(t, dir, "heard.wav"), line); math.Abs(got-1000*r.number("start_s")-r.number("mouth_to_ear_ms")) > 1 || r["lost_frames"] != "0" {
			t.Errorf("%s is at %.1f ms: %v", talker, got, r)
		}
	}
	if summaryOf(t, dir).Groups[0].DoubleTalks != 0 {
		t.Error("dual floor was counted as a fault")
	}
}

// everything uses each kind of call and message.
var everything = []string{
	"at: 1s, who: B, hold: 2s", "at: 1.8s, who: C, hold: 2.5s", "at: 2.4s, who: C, do: queue-position",
	"at: 5s, who: A, hold: 3s", "at: 6s, who: C, do: alert, hold: 1s", "at: 8s, who: C, do: cancel-alert", "at: 8.5s, who: C, do: downgrade",
	"at: 10s, who: B, do: imminent-peril", "at: 11s, who: B, do: downgrade", `at: 12s, who: A, do: broadcast, say: "Stand by."`,
	`at: 15s, who: B, do: private-call, to: C, answer: manual, say: "Go ahead."`, "at: 20s, who: C, do: hang-up",
	"at: 22s, who: A, do: private-call, to: B, answer: manual", "at: 25s, who: B, do: reject",
	"at: 27s, who: A, do: private-call, to: C, floor_control: no, hold: 2s", "at: 28s, who: C, hold: 1s", "at: 30s, who: A, do: hang-up",
	"at: 31s, who: C, do: leave", "at: 32s, who: B, hold: 3s", "at: 33s, who: C, do: join",
}

func TestEveryCallFromAScript(t *testing.T) {
	for _, link := range []string{"on-network", "prose"} {
		dir := sim(t, team(link, ", queueing: yes", everything...), "--duration", "40s", "--set", "network.sidelink.half_duplex=none")
		var story []string
		for _, kind := range []string{"queued", "call-type", "alert", "alert-cancelled", "ringing", "call-down", "hearing"} {
			for _, e := range events(t, dir, kind, "") {
				story = append(story, strings.Join(strings.Fields(strings.Join([]string{e.Who, kind, e.Kind, e.Peer, e.Text}, " ")), " "))
			}
		}
		expect(t, strings.Join(story, "\n"), "C queued", "A call-type emergency", "A call-type normal", "C call-type imminent-peril", "B alert C",
			"B alert-cancelled C", "C hearing broadcast A", "C ringing private B", "C hearing private B", "B call-down private the call ended",
			"A call-down private rejected", "A hearing private C", "C hearing private A", "C call-down left the call")
		if stop := events(t, dir, "stop", "A")[0]; stop.Text != "pre-empted" || len(spurts(t, dir, "B", "A")) != 2 {
			t.Errorf("%s: the emergency did not pre-empt (%+v), or a private call was overheard", link, stop)
		}
		if rows := spurts(t, dir, "B", "C"); rows[len(rows)-1].number("lost_start_ms") < 800 || len(events(t, dir, "refused", "")) > 0 {
			t.Errorf("%s: late entry %v, refusals %v", link, rows[len(rows)-1], events(t, dir, "refused", ""))
		}
	}
}

func TestAMemberOfTwoGroupsHasOneSelected(t *testing.T) {
	dir := sim(t, `
duration: 12s
audio: {codec: pcm}
groups: [{name: One, members: [A, B]}, {name: Two, members: [C, a]}]
script:
  - {at: 1s, who: C, say: Go ahead.}
  - {at: 4s, who: A, do: select, to: two}
  - {at: 5s, who: C, say: Go ahead.}
  - {at: 8s, who: A, hold: 1s}`, "--listen", "A")
	heard := clipOf(t, dir, "heard.wav")
	if ratio := energy(during(heard, 1, 4)) / energy(during(heard, 5, 8)); math.Abs(ratio-0.1) > 0.01 {
		t.Errorf("the call that is not selected has %.2f of the power", ratio)
	}
	expect(t, read(t, dir, "access-time.dat"), "      1      2     I")
}

func TestDoubleTalkersAndSplitCallsAreCounted(t *testing.T) {
	dir := sim(t, team("prose", "", "at: 1s, who: B, hold: 2s", "at: 1.01s, who: C, hold: 2s"))
	if g := summaryOf(t, dir).Groups[0]; g.DoubleTalks != 1 || g.SplitCalls != 1 || len(events(t, dir, "merged", "")) == 0 {
		t.Errorf("%d double talks, %d split calls", g.DoubleTalks, g.SplitCalls)
	}
}

func TestTracesHaveTheLayoutOfNs3(t *testing.T) {
	dir := sim(t, team("on-network", "", "at: 1s, who: B, hold: 1s"), "--trace")
	for name, patterns := range map[string][]string{
		"access-time.dat": {`#  time\(s\) userid callid result latency\(s\)`, `  1\.1\d{5}      2      1     I     0\.15\d{4}`},
		"m2e-latency.dat": {`#  time\(s\) ssrc nodeid callid latency\(s\)`, `  1\.2\d{5}    2      3      1     0\.07\d{4}`},
		"messages.dat": {`  1\.000000     2     1   N/A     True    TX +\d+    SIP Request  INVITE`,
			`  2\.000000     2     1     2     True    TX    16    McpttFloorMsgRelease`, `.{10}     0     1     2      N/A    RX   652    McpttMediaMsg`},
		"states.dat": {`  2\.000000     2     1     True          McpttOnNetworkFloorParticipant {17}'U: has permission' {16}'U: pending Release'`},
	} {
		for _, pattern := range patterns {
			if !regexp.MustCompile("(?m)^" + pattern + "$").MatchString(read(t, dir, name)) {
				t.Errorf("%s has no line like %s", name, pattern)
			}
		}
	}
}

func TestASessionFolderStandsAloneAndIsNeverOverwritten(t *testing.T) {
	source := t.TempDir()
	write(t, filepath.Join(source, "Clips", "line.wav"), string(speech(t, "rms", "Copy.").WAV()))
	write(t, filepath.Join(source, "spurts.csv"), "Our spurts\n\nseconds;share\n0,5;0\n1,5;1\n")
	file := write(t, filepath.Join(source, "s.yaml"), team("relay", ", pushers: {spurt_cdf: spurts.csv, contention: 0.3}", `at: 1s, who: B, audio: "clips\line.wav"`))
	first, second := filepath.Join(t.TempDir(), "1"), filepath.Join(t.TempDir(), "2")
	ptt(t, "sim", file, "--out", first, "--seed", "9")
	must(t, os.RemoveAll(source))
	ptt(t, "sim", filepath.Join(first, "scenario.yaml"), "--out", second)
	before := read(t, first, "events.jsonl")
	if before != read(t, second, "events.jsonl") || read(t, first, "scenario.yaml") != read(t, second, "scenario.yaml") {
		t.Error("the resolved scenario gives another session")
	}
	status, _, errs := try("sim", "three-teams", "--out", first)
	if status != badInput || !strings.Contains(errs, "never overwritten") || read(t, first, "events.jsonl") != before {
		t.Errorf("status %d: %s", status, errs)
	}
}

func TestOnePressDoesNotReshuffleTheOthers(t *testing.T) {
	text := "duration: 2m\ngroups:\n  - {name: G, members: [A, B], pushers: automatic}\n  - {name: H, link: prose, members: [C, D], pushers: automatic}\n"
	plain, pressed := sim(t, text), sim(t, text+"script: [{at: 3s, who: A, hold: 2s}]")
	if a, b := spurts(t, plain, "C", "D"), spurts(t, pressed, "C", "D"); len(a) == 0 || fmt.Sprint(a) != fmt.Sprint(b) {
		t.Error("the other group's spurts changed")
	}
	if read(t, plain, "events.jsonl") == read(t, sim(t, text, "--seed", "2"), "events.jsonl") {
		t.Error("the seed makes no difference")
	}
}

func TestRunsAndSweeps(t *testing.T) {
	var runs struct {
		Settings []struct {
			Groups []struct {
				Measures map[string]struct {
					N    int
					Mean float64
					Low  float64 `json:"ci95_low"`
				}
			}
		}
	}
	must(t, json.Unmarshal([]byte(ptt(t, "sim", "three-teams", "--duration", "1m", "--runs", "5", "--json")), &runs))
	if m := runs.Settings[0].Groups[0].Measures["immediate_p50_ms"]; m.N != 5 || m.Low >= m.Mean || math.Abs(m.Mean-77) > 1 {
		t.Errorf("%+v", m)
	}
	dir := filepath.Join(t.TempDir(), "sweep")
	out := ptt(t, "sim", "three-teams", "--duration", "1m", "--out", dir, "--set", "network.sidelink.period=40ms,80ms", "--set", "timers.C201=[2,4]")
	var got []string
	for _, r := range table(t, out) {
		if r["group"] == "ProSe" {
			got = append(got, r["network.sidelink.period"]+" "+r["timers.C201"]+" "+r["immediate_p50_ms"])
		}
	}
	if strings.Join(got, ", ") != "40ms 2 80, 40ms 4 160, 80ms 2 160, 80ms 4 320" || out != read(t, dir, "sweep.csv") {
		t.Errorf("got %v", got)
	}
}

func TestRunWithoutATerminalSimulates(t *testing.T) {
	status, out, errs := try("run", "free-practice", "--duration", "30s")
	if status != 0 {
		t.Fatal(errs)
	}
	expect(t, errs, "no terminal")
	expect(t, out, "Fireground (on-network)", "median", "CDF", "met    access time under 300 ms")
}

func TestLinesOutsideTheBank(t *testing.T) {
	needs(t, "flite")
	text := team("on-network", "", `at: 1s, who: B, say: "-o /nowhere; $(reboot) Zebra crossing ahead."`)
	if heard := clipOf(t, sim(t, text, "--listen", "C"), "heard.wav"); heard.Level() < audio.SpeechLevel/2 {
		t.Errorf("the synthesised line has level %.0f", heard.Level())
	}
	t.Setenv("PATH", "")
	status, _, errs := try("sim", scenarioFile(t, text))
	if status != 0 || !strings.Contains(errs, "captions only: no speech synthesiser") {
		t.Errorf("status %d: %s", status, errs)
	}
}
