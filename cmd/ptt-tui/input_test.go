package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const groupsLine = "groups: [{name: G, members: [Command, Engine 2]}]\n"

func TestBadScenariosGetFileLineCauseAndFix(t *testing.T) {
	parallelIfShort(t)
	laughs := "a: &a [x,x,x,x,x,x,x,x,x,x]\n"
	for _, name := range "bcdefghi" {
		laughs += string(name) + ": &" + string(name) + " [" + strings.Repeat("*"+string(name-1)+",", 9) + "x]\n"
	}
	for text, want := range map[string]string{
		"":                                                                          ":1: a scenario needs groups",
		groupsLine + "duraton: 5m":                                                  `:2: unknown key "duraton"; did you mean "duration"?`,
		groupsLine + "duration: 300":                                                ":2: duration: 300 has no unit; write 300ms, 300s or 300min",
		groupsLine + "duration: 1,500 s":                                            `:2: duration: "1,500" is ambiguous; write 1500 or 1.500`,
		groupsLine + "duration: -5s":                                                ":2: duration: -5s is out of range",
		groupsLine + "duration: 99999h":                                             ":2: duration: 99999h is out of range; it must be from 1ms to 1000h",
		groupsLine + "operator: Engine 3":                                           `:2: there is no member "Engine 3"; did you mean "Engine 2"?`,
		groupsLine + "version: 2\nfuture: 1":                                        ":2: this file is version 2",
		groupsLine + "seed: 1\nSeed: 2":                                             `:3: "Seed" is given twice`,
		groupsLine + "timers: {T2O1: 1s}":                                           `:2: unknown key "T2O1"; did you mean "T201"?`,
		groupsLine + "timers: {T201: 0s}":                                           ":2: T201: 0s is out of range",
		groupsLine + "audio: {codec: opus}":                                         `:2: codec cannot be "opus"; the choices are amr-wb, pcm, g711`,
		groupsLine + "network:\n\tx: 1":                                             ":3: this line is indented with a tab; use spaces",
		groupsLine + "name: \"\\e[2J\"":                                             ":2: name holds a control character",
		groupsLine + "name: \xcf\xee\xe6\xe0\xf0":                                   ":2: this line is in an unknown or mixed encoding",
		groupsLine + "---\nseed: 2":                                                 ":3: a second document",
		groupsLine + "name: Engine #2 drill":                                        `:2: "#2 drill" would be lost as a comment`,
		groupsLine + "briefing: |\nYou are Engine 2.\nseed: 1":                      "indent the text further",
		groupsLine + "name: \"A 2.5\" line\"":                                       "a double quote with no partner",
		groupsLine + "seed: 70%":                                                    "leave out the %",
		"groups:\n  - members:\n    - A\n    -B\n    - C":                           ":4: non-map value is specified; put a space after the dash",
		groupsLine + "name: [oops":                                                  ":2: ",
		groupsLine + "network: {sidelink: {period: 50ms}}":                          ":2: period must be 40, 60,",
		groupsLine + "network: {sidelink: {error_rates: [0.1, .nan, 0, 0]}}":        `:2: an item of error_rates: ".nan" is not a number`,
		groupsLine + "script:\n  - {at: 1s, who: Command}":                          ":3: this step does nothing",
		groupsLine + "script:\n  - {at: 1s, who: Command, say: Engine 2, go ahead}": `:3: unknown key "go ahead"; if it is part of the value before it`,
		groupsLine + "script:\n  - {at: 1s, who: Command, audio: gone.wav}":         ":3: cannot read",
		groupsLine + "script:\n  - {at: 1s, who: Command, audio: scenario.yaml}":    "this is not a sound file",
		groupsLine + "script:\n  - {at: 1s, who: Command, do: private-call}":        ":3: private-call needs to: a member",
		"groups:\n  - name: G\n    link: wifi\n    members: [A]":                    `:3: link cannot be "wifi"; the choices are on-network, relay, prose`,
		"groups:\n  - name: G\n    members: [A, a]":                                 `:3: "a" is in "G" twice`,
		"groups: [{members: [{name: A, priority: 300}]}]":                           ":1: priority: 300 is out of range; it must be from 0 to 255",
		"groups: [{members: [" + strings.Repeat("A,", 300) + "]}]":                  ":1: members has 300 items; the limit is 250",
		"groups: " + strings.Repeat("[", 100000):                                    ":1: nesting is deeper than the limit",
		"groups: [" + strings.Repeat("a,", 1000000):                                 ":1: the file has more than the limit of 250000 punctuation marks",
		laughs:                     "counting what its aliases repeat",
		strings.Repeat("#", 3<<20): "larger than the limit of 2 MB",
	} {
		file, out := scenarioFile(t, text), filepath.Join(t.TempDir(), "out")
		status, printed, errs := try("sim", file, "--out", out)
		if _, missing := os.Stat(out); status != badInput || !strings.HasPrefix(errs, file) || !strings.Contains(errs, want) || printed != "" || missing == nil {
			t.Errorf("%.80q: status %d, folder made %t, said %.300q; want %q", text, status, missing == nil, errs, want)
		}
	}
}

func TestBadCommandLines(t *testing.T) {
	for line, want := range map[string]string{
		"sim":                                      "Usage: ptt-tui sim SCENARIO",
		"simm three-teams":                         "Did you mean this?",
		"sim three-team":                           "no built-in has that name",
		"sim three-teams --duration 300":           "--duration: duration: 300 has no unit",
		"sim three-teams --runs 0":                 "--runs must be at least 1",
		"sim three-teams --pcap":                   "need --out",
		"sim three-teams --set groups.9.link=x":    `the list has no item "9"`,
		"sim three-teams --set network.delay=1s":   `--set network.delay=1s: unknown key "delay"`,
		"sim three-teams --out x --listen Z":       `there is no member "Z"`,
		"sim free-practice --out x --duration 40h": "would pass 4 GB",
		"model access --period 33ms":               "--period: period must be",
		"model acess":                              "unknown command",
		"devices --key q":                          `the key cannot be "q"`,
		"replay .":                                 "not a session folder",
	} {
		if status, _, errs := try(strings.Fields(line)...); status != badInput || !strings.Contains(errs, want) {
			t.Errorf("%s: status %d, said %q; want %q", line, status, errs, want)
		}
	}
}

func TestFilesAsPeopleSaveThemGiveTheSameSession(t *testing.T) {
	const clean = `name: Café
duration: 90s
operator: "007"
groups:
  - name: G
    link: on-network
    queueing: true
    members: ["12", "007", Engine 2]
    pushers: {mode: automatic, gap: {mean: 2m, stddev: 1500ms}}
script:
  - {at: 1s, who: Engine 2, say: "Copy, go ahead."}
`
	const typed = `NAME: Café
Duration: 1:30
Operator: 007
Groups:
  - Name: G
    Link: On Network
    Queueing: Yes
    Members: [12, 007, Engine 2]
    Pushers:
      Gap:
        Mean: 2 min
        StdDev: 1,5 s
Script:
  - {At: 1 second, Who: engine  2, Say: “Copy, go ahead.”}
`
	want := sim(t, clean)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(typed)
	narrow, _ := charmap.Windows1252.NewEncoder().String(typed)
	for name, text := range map[string]string{"BOM and CRLF": "\ufeff" + strings.ReplaceAll(typed, "\n", "\r\n"), "fenced": "```yaml\n" + typed + "```\n",
		"UTF-16": wide, "Windows-1252": narrow} {
		got := sim(t, text)
		if read(t, got, "events.jsonl") != read(t, want, "events.jsonl") || summaryOf(t, got).Scenario != "Café" {
			t.Errorf("%s gives another session", name)
		}
	}
}

func TestNamesStayTextInASpreadsheet(t *testing.T) {
	dir := sim(t, `groups: [{name: "a,\"b", members: ["=1+1", "@B"]}]`+"\nscript: [{at: 1s, who: \"=1+1\", hold: 1s}]")
	if rows := spurts(t, dir, "'=1+1", "'@B"); len(rows) != 1 || rows[0]["group"] != `a,"b` {
		t.Error(read(t, dir, "spurts.csv"))
	}
}
