package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ptt-tui/engine"
)

// refused runs a command line that must end with a status, and gives what it said.
func refused(t *testing.T, want int, args ...string) string {
	t.Helper()
	status, _, errs := try(args...)
	if status != want {
		t.Errorf("ptt-tui %s: status %d, want %d\n%s", strings.Join(args, " "), status, want, errs)
	}
	return errs
}

func TestSpeechSaysWhyItIsNotInstalled(t *testing.T) {
	expect(t, refused(t, failed, "speech", "status"), "not judged", "is set to none")
	server := httptest.NewServer(http.NotFoundHandler())
	defer server.Close()
	t.Setenv("npm_config_registry", server.URL)
	t.Setenv(speechVariable, t.TempDir())
	expect(t, refused(t, failed, "speech", "status"), "ptt-tui speech install")
	expect(t, refused(t, failed, "speech", "install"), server.URL, "404", "--from")
	expect(t, refused(t, badInput, "speech", "install", "--from", t.TempDir()), "speech pack")
	expect(t, refused(t, badInput, "speech", "pack", t.TempDir(), "--platform", "amiga"), "amiga", "windows/amd64")
}

func TestSpeechIsInstalledFromAFolderAndMended(t *testing.T) {
	if testing.Short() {
		t.Skip("it copies the real recogniser")
	}
	from, home := recogniser(t), t.TempDir()
	t.Setenv(speechVariable, home)
	expect(t, ptt(t, "speech", "install", "--from", from), "is installed in "+home)
	models, _ := filepath.Glob(filepath.Join(home, "*", "encoder_model.onnx"))
	must(t, os.WriteFile(models[0], make([]byte, len(read(t, models[0]))), 0o600))
	expect(t, refused(t, failed, "speech", "status"), "damaged", "encoder_model.onnx")
	ptt(t, "speech", "status", "--quick")
	ptt(t, "speech", "install", "--from", from)
	expect(t, ptt(t, "speech", "status", "--json"), `"installed": true`)
}

func TestTheProgressBarFitsATerminal(t *testing.T) {
	var out strings.Builder
	bar := &progressBar{out: &out, terminal: true}
	for _, done := range []int64{20e6, 20e6 + 1} {
		bar.show(engine.SpeechProgress{Part: "the speech detector", Done: done, Total: 40e6})
	}
	bar.end()
	if want := "\rGetting the speech detector  [###############               ]  20 of 40 MB\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}
