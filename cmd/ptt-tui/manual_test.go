package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// In the manual a yaml block that starts with "# NAME" is a file, and an sh block's ptt-tui lines are run.
func TestTheManualsExamples(t *testing.T) {
	if testing.Short() {
		t.Skip("these are long runs")
	}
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
					line, _, _ = strings.Cut(line, "#")
					if strings.HasPrefix(line, "ptt-tui ") {
						cmd := command(t, home, strings.Fields(line)[1:]...)
						cmd.Dir = home
						commands++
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
