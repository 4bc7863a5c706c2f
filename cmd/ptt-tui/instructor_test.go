package main

import (
	"path/filepath"
	"strings"
	"testing"
)

const parDrill = `
operator: B
groups: [{members: [A, B]}]
script: [{who: B, say: PAR of three., expect: {count: three}}, {do: end}]
objectives: [{check: content, required: yes}, answers]
`

func TestAnInstructorOverrulesAndSignsOffByCommands(t *testing.T) {
	dir, out := sim(t, parDrill), t.TempDir()
	listed := func() string {
		ptt(t, "report", dir, dir, "--out", out)
		r := table(t, read(t, out, "roster.csv"))[0]
		return strings.Join([]string{r["score"], r["passed"], r["machine_score"], r["words"], r["signed_off_by"], r["simulated"]}, "|") + "\n"
	}
	expect(t, listed(), "100|true|100|not judged||true\n")
	expect(t, ptt(t, "instructor", "show", dir), "Message 1 at", "not judged", "Model answer: PAR of three.")

	voice := filepath.Join(out, "voice.wav")
	ptt(t, "instructor", "hear", dir, "1", voice)
	if clipOf(t, voice).Level() == 0 {
		t.Error("the message is silent")
	}
	expect(t, refused(t, badInput, "instructor", "hear", dir, "1", voice), "not overwritten")
	expect(t, refused(t, badInput, "instructor", "overrule", dir, "first", "wrong"), "MESSAGE is a number")
	expect(t, refused(t, badInput, "instructor", "sign-off", dir), "name is needed")

	expect(t, ptt(t, "instructor", "overrule", dir, "1", "wrong", "--by", "=Quinn", "--comment", "No\x1b[2J count"), "NOT PASSED", "No�[2J count")
	expect(t, ptt(t, "instructor", "sign-off", dir, "--by", "=Quinn", "--json"), `"machine_verdict": ""`, `"verdict": "wrong"`, `"signed_off_by": "=Quinn"`)
	expect(t, listed(), "50|false|100|judged by instructor|'=Quinn|true\n")
	expect(t, read(t, dir, "report.html"), "Signed off by =Quinn")
}

func TestAnEditedPassOfTheFirstReleaseIsNoticed(t *testing.T) {
	dir, out := class(t, "edited", "honest"), t.TempDir()
	path := filepath.Join(dir, "edited", "summary.json")
	write(t, path, strings.Replace(read(t, path), `"passed": true`, `"passed": false`, 1))
	ptt(t, "report", dir, "--out", out)
	results := map[string]string{}
	for _, r := range table(t, read(t, out, "roster.csv")) {
		results[filepath.Base(r["folder"])] = r["score"] + " " + r["result"]
	}
	if results["edited"] != "100 disagrees with the record" || results["honest"] != "100 passed" {
		t.Errorf("the results are %q", results)
	}
}
