package page

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ptt-tui/engine/internal/draw/plot"
	"ptt-tui/engine/internal/files/form"
)

var titled = New(`{{define "title"}}{{.Title}}{{end}}{{define "body"}}{{clock 61.5}} {{percent 0.25}} {{chart .}}{{end}}`)

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestAPageEscapesItsTextAndReplacesAnEarlierOne(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "page.html")
	for _, title := range []string{"first", "<b>second"} {
		if err := Write(path, titled, plot.Chart{Title: title}); err != nil {
			t.Fatal(err)
		}
	}
	page := read(t, path)
	for _, want := range []string{"<title>&lt;b&gt;second</title>\n<style>", "1:01.5 25% <svg "} {
		if !strings.Contains(page, want) || strings.Contains(page, "<b>") {
			t.Errorf("want %q, and no <b>, in\n%s", want, page)
		}
	}
}

func TestAFileOfTheUsersIsNotOverwritten(t *testing.T) {
	path := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, []byte("<html>mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := Write(path, titled, plot.Chart{}); !errors.Is(err, form.ErrBadInput) || read(t, path) != "<html>mine" {
		t.Errorf("%v, and the file holds %.40q", err, read(t, path))
	}
	if err := Replaceable(filepath.Dir(path)); !errors.Is(err, form.ErrBadInput) {
		t.Errorf("a folder gives %v", err)
	}
}

func TestAPageThatCannotBeFilledInIsNotWritten(t *testing.T) {
	path := filepath.Join(t.TempDir(), "page.html")
	err := Write(path, titled, "no chart")
	if _, missing := os.Stat(path); err == nil || missing == nil {
		t.Errorf("%v; the file gives %v", err, missing)
	}
}
