package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// stored copies a folder as an earlier release wrote it. Those in testdata are never written again.
func stored(t testing.TB, name string) string {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", name))))
	return dir
}

func TestVersion1FoldersOpen(t *testing.T) {
	session := stored(t, "v1/session")
	expect(t, ptt(t, "review", session), "PASSED: 100 of 100", "Go ahead.")
	expect(t, ptt(t, "replay", session), "PASSED: 100 of 100")
	ptt(t, "report", session)
	expect(t, read(t, session, "report.html"), "Stored drill", "Answer every call")
	expect(t, ptt(t, "study", "analyze", stored(t, "v1/study")), "Stored study: 2 participants, 4 trials", "800 ms")
}

func FuzzSessionFolder(f *testing.F) {
	const from = "testdata/v1/session"
	for line := range strings.Lines(read(f, from, "events.jsonl")) {
		if !strings.Contains(line, `"state"`) {
			f.Add(line, uint8(len(line)))
		}
	}
	lines := strings.SplitAfter(read(f, from, "events.jsonl"), "\n")
	f.Fuzz(func(t *testing.T, line string, place uint8) {
		dir, at := t.TempDir(), int(place)%len(lines)
		write(t, filepath.Join(dir, "scenario.yaml"), read(t, from, "scenario.yaml"))
		write(t, filepath.Join(dir, "events.jsonl"), strings.Join(lines[:at], "")+line+strings.Join(lines[at:], ""))
		for _, command := range []string{"review", "report", "replay"} {
			if status, _, errs := try(command, dir); status != 0 && (status != badInput || errs == "") {
				t.Errorf("%s: status %d: %s", command, status, errs)
			}
		}
	})
}

func FuzzStudyFolder(f *testing.F) {
	const from = "testdata/v1/study/participants/simulated-001"
	f.Add(read(f, from, "trials.csv"), read(f, from, "participant.json"))
	f.Fuzz(func(t *testing.T, trials, person string) {
		dir := stored(t, "v1/study")
		write(t, filepath.Join(dir, "participants", "simulated-001", "trials.csv"), trials)
		write(t, filepath.Join(dir, "participants", "simulated-001", "participant.json"), person)
		if status, _, errs := try("study", "analyze", dir, "--json"); status != 0 && (status != badInput || errs == "") {
			t.Errorf("status %d: %s", status, errs)
		}
	})
}
