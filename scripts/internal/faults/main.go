// Faults puts each of the engine's old faults back, one at a time, and checks that the property test catches it.
// The source is left alone: the edits reach the compiler as an overlay.
package main

import (
	_ "embed"
	"fmt"
	"log"
	"os"
	"regexp"
	"strings"

	"ptt-tui/scripts/internal/overlay"
)

//go:embed faults.txt
var list string

type fault struct {
	title string
	edits []edit
}

type edit struct{ file, old, new string }

func readFaults(text string) (faults []fault) {
	for _, block := range strings.Split(text, "\n# ")[1:] {
		lines := strings.Split(strings.TrimSpace(block), "\n")
		f := fault{title: lines[0]}
		for i := 1; i+2 < len(lines); i += 3 {
			f.edits = append(f.edits, edit{lines[i], strings.TrimPrefix(lines[i+1], "- "), strings.TrimPrefix(lines[i+2], "+ ")})
		}
		faults = append(faults, f)
	}
	return faults
}

// apply gives the faulty text of each file that the fault touches.
func (f fault) apply() (map[string]string, error) {
	files := map[string]string{}
	for _, e := range f.edits {
		if _, read := files[e.file]; !read {
			data, err := os.ReadFile(e.file)
			if err != nil {
				return nil, err
			}
			files[e.file] = string(data)
		}
		if n := strings.Count(files[e.file], e.old); n != 1 {
			return nil, fmt.Errorf("%s: %q stands %d times in %s", f.title, e.old, n, e.file)
		}
		files[e.file] = strings.Replace(files[e.file], e.old, e.new, 1)
	}
	return files, nil
}

var verdict = regexp.MustCompile(`(?:failed|panic) after (\d+) tests: (.*)`)

func propertyTest(files map[string]string) (output string, passed bool, err error) {
	return overlay.Test(files, "./engine/internal/world", "-run", "AnyScript", "-rapid.shrinktime", "1ms")
}

func main() {
	log.SetFlags(0)
	if output, passed, err := propertyTest(nil); !passed {
		log.Fatal("the test fails with no fault put back: ", err, output)
	}
	only, missed := strings.Join(os.Args[1:], " "), 0
	for _, f := range readFaults(list) {
		if !strings.Contains(f.title, only) {
			continue
		}
		files, err := f.apply()
		if err != nil {
			log.Fatal(err)
		}
		output, passed, err := propertyTest(files)
		if err != nil {
			log.Fatalf("%s: %v", f.title, err)
		}
		if found := verdict.FindStringSubmatch(output); found != nil {
			fmt.Printf("caught  %s\n        after %s scripts, %s\n", f.title, found[1], found[2])
		} else if passed {
			fmt.Printf("MISSED  %s\n", f.title)
			missed++
		} else {
			log.Fatalf("%s:\n%s", f.title, output)
		}
	}
	if missed > 0 {
		log.Fatalf("%d missed", missed)
	}
}
