package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ptt-tui/engine"
)

func scored(t testing.TB, args ...string) (s engine.Summary) {
	t.Helper()
	must(t, json.Unmarshal([]byte(ptt(t, append([]string{"sim", "--json"}, args...)...)), &s))
	return s
}

var needsNetwork = map[string]bool{"into-the-building": true, "congested-cell": true, "dispatcher": true, "whole-incident": true}

func TestEveryDrillTellsTraineesApart(t *testing.T) {
	if testing.Short() {
		t.Skip("a long statistical run")
	}
	const seeds = 9
	for _, b := range builtins() {
		if b.Kind != "drill" {
			continue
		}
		t.Run(b.Name, func(t *testing.T) {
			t.Parallel()
			least, most := 60.0, 240.0
			if b.Name == "whole-incident" {
				least, most = 9*60, 11*60
			}
			for seed := range seeds {
				args := []string{b.Name, "--seed", fmt.Sprint(seed), "--trainee"}
				link := links[1+seed%2]
				if seed >= 5 && (link != "prose" || !needsNetwork[b.Name]) {
					args = append([]string{"--link", link}, args...)
				}
				model, hasty, silent := scored(t, append(args, "model")...), scored(t, append(args, "hasty")...), scored(t, append(args, "silent")...)
				if !*model.Passed || *hasty.Score >= *model.Score || *silent.Passed || model.Seconds < least || model.Seconds > most {
					t.Errorf("%v: hasty %d, silent %d, and the model's %.0f s:\n%s", args, *hasty.Score, *silent.Score, model.Seconds, model.Text())
				}
			}
		})
	}
}

// exercise is a drill of two, with some objectives and steps.
func exercise(objectives string, steps ...string) string {
	return "duration: 3m\noperator: Engine 2\naudio: {codec: pcm}\ngroups: [{name: G, members: [{name: Command, priority: 7}, Engine 2, Truck 1]}]\n" +
		"objectives: [" + objectives + "]\nscript:\n  - {" + strings.Join(steps, "}\n  - {") + "}\n"
}

const (
	call  = `who: Command, say: "Engine 2, Command. What is your location?"`
	reply = `who: Engine 2, say: "Command, Engine 2. We are in position."`
	end   = "do: end"
)

// said lists what a member was scripted to say.
func said(t testing.TB, dir, who string) string {
	var lines []string
	for line := range strings.Lines(read(t, dir, "events.jsonl")) {
		var e struct{ Event, Who, Say string }
		must(t, json.Unmarshal([]byte(line), &e))
		if e.Event == "talk" && e.Who == who {
			lines = append(lines, e.Say)
		}
	}
	return strings.Join(lines, " | ")
}

func TestTheCrewReact(t *testing.T) {
	parallelIfShort(t)
	const asked = "Engine 2, Command. What is your location?"
	for _, c := range []struct {
		trainee, want string
		steps         []string
	}{
		{"model", asked + " | Copy.", []string{call, reply, "who: Command, say: Copy.", end}},
		{"hasty", asked + " | Engine 2, Command. Say again?", []string{call, reply, end}},
		{"silent", asked + strings.Repeat(" | Engine 2, Command. Do you copy?", 2), []string{call, reply + ", retries: 2, within: 3s", end}},
		{"silent", asked + " | Negative.", []string{call, reply + ", if_silent: none", end, "id: none, who: Command, say: Negative.", end}},
		{"hasty", asked + " | " + asked, []string{"id: top, " + call, reply + ", if_clipped: top, retries: 0", end}},
		{"model", "Copy. | Copy. | Copy.", []string{"id: top, who: Command, say: Copy., goto: top, repeat: 2", reply, end}},
		{"model", "Received.", []string{reply, "after: 5s, do: end", "when: finished, who: Command, say: Received."}},
		{"silent", "Stand by. | Stand by.", []string{reply + ", within: 20s", end, "when: silent, for: 6s, times: 2, who: Command, say: Stand by."}},
		{"model", "Go ahead.", []string{reply + ", do: alert", "after: 5s, do: end", "when: alert, who: Command, say: Go ahead."}},
		{"hasty", "Negative.", []string{"who: Truck 1, hold: 8s, meanwhile: yes", "after: 1s, " + reply + ", if_denied: no", end, "id: no, who: Command, say: Negative.", end}},
		{"silent", "Negative.", []string{reply + ", meanwhile: yes", "wait_for: talking, within: 2s, if_silent: no", end, "id: no, who: Command, say: Negative.", end}},
		{"silent", "Negative.", []string{reply, "ask: Which, choices: [a, b], answer: a, if_wrong: no", end, "id: no, who: Command, say: Negative.", end}},
	} {
		if got := said(t, sim(t, exercise("answers", c.steps...), "--trainee", c.trainee), "Command"); got != c.want {
			t.Errorf("%s, %q:\n got %q\nwant %q", c.trainee, c.steps, got, c.want)
		}
	}
}

func TestPushersClearTheAirForAMayday(t *testing.T) {
	parallelIfShort(t)
	text := strings.Replace(exercise("answers", "at: 20s, who: Truck 1, do: alert", "at: 50s, who: Truck 1, do: cancel-alert", "at: 70s, "+reply, end),
		"Truck 1]}", "Truck 1], pushers: {gap: 2s, hold: 3s}}", 1)
	var during, outside int
	for _, e := range events(t, sim(t, text, "--trainee", "silent"), "press", "") {
		if e.T > 21 && e.T < 50 {
			during++
		} else {
			outside++
		}
	}
	if during > 0 || outside < 8 {
		t.Errorf("%d presses during the Mayday, %d outside it", during, outside)
	}
}

func TestEachObjectiveCatchesItsFault(t *testing.T) {
	parallelIfShort(t)
	long := `who: Engine 2, say: "Command, Engine 2. Heavy smoke in the stairwell. Visibility is near zero."`
	busy := "who: Truck 1, hold: 6s, meanwhile: yes"
	for check, c := range map[string]struct {
		trainee, evidence string
		steps             []string
	}{
		"wait-for-tone":    {"hasty", "before the tone", []string{call, reply}},
		"hold-to-the-end":  {"hasty", "before you had finished", []string{call, reply}},
		"clear-channel":    {"hasty", "while Truck 1 was talking", []string{busy, "after: 2s, " + reply}},
		"in-turn":          {"hasty", "not your turn", []string{call, reply, "after: 8s, who: Truck 1, hold: 6s"}},
		"answers":          {"silent", "Nothing was heard", []string{call, reply}},
		"reply-time":       {"silent", "did not reply", []string{call, reply}},
		"yield":            {"hasty", "after being pre-empted", []string{long, end, "when: talking, after: 1s, interrupt: yes, " + call}},
		"emergency-button": {"hasty", "did not use", []string{reply + ", do: alert"}},
		"silence":          {"hasty", "during radio silence", []string{reply, "silence: yes, who: Truck 1, hold: 8s"}},
		"actions":          {"silent", "Not done: Make a private call to Command", []string{"who: Engine 2, do: private-call, to: Command"}},
		"questions":        {"silent", "You gave no answer; it was “b”", []string{"ask: Which, choices: [a, b], answer: b"}},
	} {
		if !strings.Contains(strings.Join(c.steps, " "), end) {
			c.steps = append(c.steps, end)
		}
		file := scenarioFile(t, exercise(check, c.steps...))
		if s := scored(t, file); *s.Score != 100 {
			t.Errorf("the model trainee loses points:\n%s", s.Text())
		}
		s := scored(t, file, "--trainee", c.trainee)
		if faults := s.Drill.Objectives[0].Faults; len(faults) == 0 || !strings.Contains(faults[0].Evidence, c.evidence) || faults[0].Advice == "" || faults[0].Seconds == 0 {
			t.Errorf("%s, %s:\n%s", check, c.trainee, s.Text())
		}
	}
	for _, check := range []string{"length", "dead-air", "reply-time"} {
		expect(t, ptt(t, "sim", scenarioFile(t, exercise("{check: "+check+", limit: 100ms}", call, reply, end))), "0 of 100", "100ms.")
	}
}

func TestTheNextAttemptDiffers(t *testing.T) {
	out := t.TempDir()
	ptt(t, "sim", "mayday-silence", "--runs", "2", "--out", out)
	if first := said(t, filepath.Join(out, "run-001"), "Truck 1"); first == said(t, filepath.Join(out, "run-002"), "Truck 1") || strings.Contains(first, "{") {
		t.Errorf("both attempts say %q", first)
	}
}

func TestCheckFindsFaultyDrills(t *testing.T) {
	for want, text := range map[string]string{
		`:8: there is no member "Comand"; did you mean "Command"?`: exercise("answers", reply, "who: Comand, say: Copy."),
		`:7: no step has the id "topp"; did you mean "top"?`:       exercise("answers", "id: top, "+reply+", if_silent: topp"),
		":9: nothing leads to this step":                           exercise("answers", reply, end, call),
		":8: this goto makes an endless loop":                      exercise("answers", "id: a, "+reply, call+", goto: a"),
		":5: questions can never be scored":                        exercise("questions", reply),
		":7: {floor} is not one of the names under vary":           exercise("answers", `who: Engine 2, say: "On the {floor} floor"`),
		":7: answer must be one of the choices":                    exercise("questions", "ask: Which, choices: [a, b], answer: c"),
	} {
		if status, _, errs := try("check", scenarioFile(t, text)); status != badInput || !strings.Contains(errs, want) {
			t.Errorf("status %d, said %q; want %q", status, errs, want)
		}
	}
}

func TestAWrongNameIsTheOnlyFaultReported(t *testing.T) {
	text := exercise("answers", "id: top, "+reply+", if_silent: top", "wait_for: finished", end)
	for _, wrong := range [][2]string{{"operator: Engine 2", "operator: Engine 7"}, {"who: Engine 2", "who: Engine 7"}} {
		_, _, errs := try("check", scenarioFile(t, strings.Replace(text, wrong[0], wrong[1], 1)))
		if strings.Count(errs, "\n") != 1 || !strings.Contains(errs, `there is no member "Engine 7"`) {
			t.Errorf("with %s: %s", wrong[1], errs)
		}
	}
}

func TestADrillThatOutlastsItsDurationSaysSo(t *testing.T) {
	file := scenarioFile(t, exercise("answers", call, reply, "at: 10m, "+end))
	expect(t, ptt(t, "check", file), "line 9 is at 10m, and the duration is 3m")
	expect(t, ptt(t, "sim", file, "--trainee", "model"), "NOT PASSED (the drill's duration ran out)")
}

func TestAReportOverwritesOnlyItsOwnRoster(t *testing.T) {
	one, two, out := sim(t, exercise("answers", reply, end)), sim(t, exercise("answers", reply, end)), t.TempDir()
	for range 2 {
		ptt(t, "report", one, two, "--out", out)
	}
	mine := write(t, filepath.Join(out, "roster.csv"), "my notes")
	for _, target := range []string{out, mine} {
		if status, _, errs := try("report", one, two, "--out", target); status != badInput || read(t, mine) != "my notes" {
			t.Errorf("--out %s: status %d, %s", target, status, errs)
		}
	}
}

func TestStartersAreGoodAndNeverOverwrite(t *testing.T) {
	for _, kind := range []string{"drill", "scenario", "study"} {
		file := filepath.Join(t.TempDir(), "mine.yaml")
		ptt(t, "new", kind, file)
		expect(t, ptt(t, "check", file), "is a good "+kind)
		if status, _, _ := try("new", file); status != badInput || kind == "drill" && !*scored(t, file).Passed {
			t.Errorf("%s: status %d on a second new, or the model trainee fails", kind, status)
		}
	}
}

func TestReviewExplains(t *testing.T) {
	dir := sim(t, team("on-network", "", "at: 1s, who: B, hold: 5s", "at: 2s, who: C, hold: 1s", "at: 3s, who: A, hold: 3s",
		"at: 4s, do: queueing, to: on", "at: 5s, who: C, hold: 3s"))
	expect(t, ptt(t, "review", dir),
		"Denied. B had the floor with priority 1; C had priority 1.", "server ──Floor Deny──▶ C (took 3",
		"Cut off because A pressed with priority 7, which outranks priority 1.", "A ──Floor Request──▶ server", "server ──Floor Revoke──▶ B",
		"Queued at position 1, and granted after 10", "A had the floor with priority 7")
}

func TestReportsKeepTextAsText(t *testing.T) {
	const name = `<script>alert(1)</script>`
	class := t.TempDir()
	text := strings.NewReplacer("name: G", `name: "`+name+`"`, "Truck 1", `"<b>T"`).Replace(exercise("answers, wait-for-tone", call, reply, `who: "<b>T", hold: 1s`, end))
	for i, trainee := range []string{"hasty", "model", "hasty"} {
		ptt(t, "sim", scenarioFile(t, text+`name: "=cmd() `+name+`"`), "--trainee", trainee, "--out", filepath.Join(class, fmt.Sprint(i)))
	}
	ptt(t, "report", filepath.Join(class, "0"))
	ptt(t, "report", class, "--out", class)
	report := read(t, class, "0", "report.html")
	expect(t, report, "NOT PASSED", "before the tone", "The words were not judged", "<svg", "TIA shall", `<audio controls src="data:audio/wav`, "Command heard it")
	for _, page := range []string{report, read(t, class, "roster.html")} {
		if strings.Contains(page, "<script") || strings.Contains(page, "<b>T") || strings.Contains(page, "ZgotmplZ") {
			t.Error("a name became markup")
		}
	}
	var got []string
	for _, r := range table(t, read(t, class, "roster.csv")) {
		got = append(got, strings.Join([]string{r["trainee"], r["drill"][:5], r["attempt"], r["passed"]}, ","))
	}
	if want := "Simulated hasty trainee,'=cmd,1,false Simulated hasty trainee,'=cmd,2,false Simulated model trainee,'=cmd,1,true"; strings.Join(got, " ") != want {
		t.Errorf("the roster is %q", got)
	}
	if info, err := os.Stat(filepath.Join(class, "0", "voice.wav")); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("voice.wav: %v, %v", info, err)
	}
}
