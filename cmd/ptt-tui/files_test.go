package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// class makes a folder with a session at each of some paths.
func class(t *testing.T, paths ...string) string {
	dir := t.TempDir()
	for _, path := range paths {
		must(t, os.CopyFS(filepath.Join(dir, path), os.DirFS("testdata/v1/session")))
	}
	return dir
}

func TestARosterFindsSessionsAtAnyDepth(t *testing.T) {
	dir, out := class(t, "a/s", "b/sessions/s", "c/.local/share/ptt-tui/sessions/s", "a/s/again"), t.TempDir()
	must(t, os.Symlink(dir, filepath.Join(dir, "b", "loop")))
	must(t, os.Symlink(filepath.Join(dir, "a", "s"), filepath.Join(dir, "latest")))
	ptt(t, "report", dir, "--out", out)
	if rows := table(t, read(t, out, "roster.csv")); len(rows) != 4 {
		t.Errorf("%d sessions of 4:\n%s", len(rows), read(t, out, "roster.csv"))
	}
}

func TestAReportOverwritesOnlyItsOwnFiles(t *testing.T) {
	dir, out := class(t, "a", "b"), t.TempDir()
	for range 2 {
		ptt(t, "report", dir, "--out", out)
		ptt(t, "report", filepath.Join(dir, "a"), "--out", out)
	}
	roster := read(t, out, "roster.csv")
	for _, c := range []struct{ from, name, text string }{
		{dir, "roster.html", "<h1>Mine</h1>"},
		{filepath.Join(dir, "a"), "report.html", "<h1>Mine</h1>"},
		{dir, "roster.csv", strings.Replace(roster, ",100,", ",90,", 1)},
		{dir, "roster.csv", strings.TrimSpace(roster) + ",spoke too fast\n"},
		{dir, "roster.csv", roster + "Visitor,,,,,,absent,,,\n"},
	} {
		out := t.TempDir()
		write(t, filepath.Join(out, c.name), c.text)
		status, _, errs := try("report", c.from, "--out", out)
		if files, _ := os.ReadDir(out); status != badInput || !strings.Contains(errs, "not overwritten") || read(t, out, c.name) != c.text || len(files) != 1 {
			t.Errorf("%s as %q: status %d, %s", c.name, c.text, status, errs)
		}
	}
}

func TestControlCodesInNamesAreShownAsText(t *testing.T) {
	const code = "\x1b[2J\u009b\a"
	t.Chdir(t.TempDir())
	write(t, "file", "")
	for _, line := range []string{
		"new a%.yaml", "new a%.yaml", "new gone%/a.yaml", "new % a.yaml", "check a%.yaml", "check gone%", "sim --%", "sim a%.yaml --out s%", "sim a%.yaml --out file/%",
		"report s%", "review s%", "sim a%.yaml --runs 2 --out r%", "sim a%.yaml --set name=%",
		"study run delay-rating --simulate threshold=250ms --participants 1 --out d%", "study analyze d%",
	} {
		_, out, errs := try(strings.Fields(strings.ReplaceAll(line, "%", code))...)
		if said := out + errs; said == "" || strings.ContainsAny(said, "\x1b\u009b\a") {
			t.Errorf("%s said %q", line, said)
		}
	}
}

func TestASignalEndsACommandThatIsWaitingForItsFile(t *testing.T) {
	reader, writer, err := os.Pipe()
	must(t, err)
	defer reader.Close()
	defer writer.Close()
	pipe := fmt.Sprint("/dev/fd/", reader.Fd())
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, command := range []string{"check", "sim", "run"} {
		var said bytes.Buffer
		if status := execute(ctx, []string{command, pipe}, &said, &said); status != failed || said.String() != "interrupted\n" {
			t.Errorf("%s: status %d, %q", command, status, said.String())
		}
	}
}

func TestNoCommentInOurOwnFilesIsTakenForText(t *testing.T) {
	files, _ := filepath.Glob("../../scripts/*/*.yaml")
	if len(files) == 0 {
		t.Fatal("there are no files")
	}
	for _, file := range files {
		if said := ptt(t, "check", file); strings.Contains(said, "left out") {
			t.Error(said)
		}
	}
}
