package main

import (
	"os"
	"path/filepath"
	"regexp"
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

// In the manual a yaml block that starts with "# NAME" is a file, and an sh block's ptt-tui lines are run.
func TestTheManualsExamples(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	blocks, commands := regexp.MustCompile("(?ms)^```(yaml|sh)\n(.*?)^```"), 0
	for _, page := range append(pages, "../../README.md") {
		text := read(t, page)
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)[)#]`).FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			home := t.TempDir()
			for _, block := range blocks.FindAllStringSubmatch(text, -1) {
				lines := strings.Split(block[2], "\n")
				if block[1] == "yaml" {
					ptt(t, "check", write(t, filepath.Join(home, strings.TrimPrefix(lines[0], "# ")), block[2]))
				}
				for _, line := range lines {
					if line, _, _ = strings.Cut(line, "#"); strings.HasPrefix(line, "ptt-tui ") {
						cmd := command(t, home, strings.Fields(line)[1:]...)
						cmd.Dir, commands = home, commands+1
						if out, err := cmd.CombinedOutput(); err != nil {
							t.Errorf("%s: %v\n%s", line, err, out)
						}
					}
				}
			}
		})
	}
	if commands < 10 {
		t.Errorf("only %d commands were found", commands)
	}
}
