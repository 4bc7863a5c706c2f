package scenario

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ptt-tui/audio/voice"
)

var writeCast = flag.Bool("cast", false, "write audio/voice/cast.txt; scripts/voices does this")

const (
	castFile    = "../../../../audio/voice/cast.txt"
	castHeading = "# What the built-in scenarios and drills say, by voice. scripts/voices adds to this file.\n" +
		"# A line that has been released must stay, since stored sessions and users' copies of the drills say it.\n"
)

// TestBuiltinsNeedNoSynthesiser looks for every variation of every built-in line in the voice bank.
func TestBuiltinsNeedNoSynthesiser(t *testing.T) {
	t.Setenv("PATH", "")
	files, _ := filepath.Glob("../../../../scripts/*/*.yaml")
	files = slices.DeleteFunc(files, func(file string) bool { return strings.Contains(file, "stud") })
	lines := map[string]bool{}
	for _, file := range files {
		source, err := Read(file)
		for seed := 0; seed < 12 && err == nil; seed++ {
			var sc *Scenario
			if sc, err = Parse(source, fmt.Sprint("seed=", seed)); err != nil {
				break
			}
			for _, w := range sc.Lines {
				lines[w.Voice+": "+w.Text] = true
				if voice.FromBank(w.Voice, w.Text) == nil && !*writeCast {
					t.Errorf("%s: %q is not in the bank; run scripts/voices", file, w.Text)
				}
			}
		}
		if err != nil {
			t.Error(err)
		}
	}
	if len(lines) < 100 {
		t.Fatalf("only %d lines were found", len(lines))
	}
	if *writeCast {
		old, err := os.ReadFile(castFile)
		if err != nil {
			t.Fatal(err)
		}
		for row := range strings.Lines(string(old)) {
			if !strings.HasPrefix(row, "#") {
				lines[strings.TrimSpace(row)] = true
			}
		}
		text := castHeading + strings.Join(slices.Sorted(maps.Keys(lines)), "\n") + "\n"
		if err := os.WriteFile(castFile, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func FuzzParse(f *testing.F) {
	files, _ := filepath.Glob("../../../../scripts/starters/*.yaml")
	for _, file := range files {
		data, _ := os.ReadFile(file)
		f.Add(data)
	}
	f.Add([]byte("groups: [{members: &a [A, {name: 007, priority: 2}], pushers: {gap: 1s}}, {members: *a}]"))
	f.Setenv("PATH", "")
	f.Fuzz(func(t *testing.T, data []byte) {
		sc, err := Parse(Source{Name: "f", Dir: t.TempDir(), Data: data})
		if err != nil || len(sc.Files) > 0 {
			return
		}
		again, err := Parse(Source{Name: "f", Data: sc.Resolved})
		if err != nil {
			t.Fatalf("the resolved scenario does not load: %v\n%s", err, sc.Resolved)
		}
		if string(again.Resolved) != string(sc.Resolved) {
			t.Errorf("resolving again changes it:\n%s\n%s", sc.Resolved, again.Resolved)
		}
	})
}
