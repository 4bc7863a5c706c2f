package engine_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ptt-tui/engine"
	"ptt-tui/engine/internal/testbed"
)

func TestWhichFilesAreOwnDrills(t *testing.T) {
	testbed.Isolate(t)
	dir, drills, err := engine.OwnDrills()
	testbed.Check(t, err)
	testbed.Equal(t, "the drills with no folder", len(drills), 0)
	testbed.Check(t, os.MkdirAll(filepath.Join(dir, "folder.yaml"), 0o755))
	for name, text := range map[string]string{
		"a.yaml": "name: Hydrants\ndescription: Water", "b.YML": "seed: 1", "c.yaml.txt": "name: Notepad", "d.yaml": "name: [",
		"._a.yaml": "", "notes.txt": "", "line.wav": "",
	} {
		testbed.Write(t, filepath.Join(dir, name), text)
	}
	_, drills, err = engine.OwnDrills()
	testbed.Check(t, err)
	var found []string
	for _, d := range drills {
		found = append(found, fmt.Sprintf("%s/%s/%s/%t", d.Name, d.Title, d.Summary, d.Err != nil))
	}
	testbed.Equal(t, "the drills", strings.Join(found, " "), "a/Hydrants/Water/false b/b//false c/Notepad//false d/d//true")
}
