package testbed

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Update is the flag -update of every test that imports this package.
var Update = flag.Bool("update", false, "write the golden files again")

// Golden compares a text with a file in testdata, or with -update writes that file.
func Golden(t testing.TB, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name)
	if *Update {
		Write(t, path, got)
	}
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(Read(t, path), "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			t.Errorf("%s:%d differs; if that is meant, run with -update\n got %s\nwant %s", path, i+1, gotLines[i], wantLines[i])
			return
		}
	}
	Equal(t, "the lines of "+path, len(gotLines), len(wantLines))
}

// Read gives the text of the file that some parts of a path name.
func Read(t testing.TB, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	Check(t, err)
	return string(data)
}

// Write makes a file, and its folder if need be.
func Write(t testing.TB, path, text string) {
	t.Helper()
	Check(t, os.MkdirAll(filepath.Dir(path), 0o700))
	Check(t, os.WriteFile(path, []byte(text), 0o600))
}

// List names what a folder holds, in order, with spaces between.
func List(t testing.TB, dir string) string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	Check(t, err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return strings.Join(names, " ")
}

// Isolate gives a test an empty home, and hides the machine's speech synthesisers, recogniser and sound server from it.
func Isolate(t testing.TB) (home string) {
	home = t.TempDir()
	for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME", "AppData", "LocalAppData"} {
		t.Setenv(name, home)
	}
	t.Setenv("PATH", "")
	t.Setenv("PTT_TUI_RECOGNISER", "none")
	t.Setenv("PULSE_SERVER", filepath.Join(home, "no-server"))
	t.Setenv("PULSE_COOKIE", filepath.Join(home, "no-cookie"))
	return home
}
