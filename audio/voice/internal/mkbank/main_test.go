package main

import (
	"archive/zip"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"ptt-tui/audio"
)

func folderWith(t *testing.T, cast string) string {
	dir := t.TempDir()
	for name, text := range map[string]string{"lines.txt": "", "cast.txt": cast} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestABankHoldsEachLineWithItsLength(t *testing.T) {
	for _, program := range []string{"flite", "lame"} {
		if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") == "" {
			t.Skipf("%s is missing; scripts/test installs it", program)
		}
	}
	dir := folderWith(t, "kal16: Go ahead.")
	if err := build(dir); err != nil {
		t.Fatal(err)
	}
	bank, err := zip.OpenReader(filepath.Join(dir, "bank.zip"))
	if err != nil {
		t.Fatal(err)
	}
	defer bank.Close()
	entry := bank.File[0]
	samples, _ := strconv.Atoi(entry.Comment)
	// At 32 kbit/s four samples take a byte.
	if len(bank.File) != 1 || entry.Name != "kal16/go-ahead" || samples < audio.Rate/4 || samples > audio.Rate || 4*int(entry.UncompressedSize64) < samples {
		t.Errorf("%d entries; %s has %d samples in %d bytes", len(bank.File), entry.Name, samples, entry.UncompressedSize64)
	}
}

func TestALineThatCannotBeSpokenIsNamedAndNoBankIsWritten(t *testing.T) {
	t.Setenv("PATH", "")
	dir := folderWith(t, "rms: Copy.")
	err := build(dir)
	if _, missing := os.Stat(filepath.Join(dir, "bank.zip")); err == nil || missing == nil || !strings.HasPrefix(err.Error(), `"Copy." in voice rms: flite failed`) {
		t.Errorf("%v; the bank gives %v", err, missing)
	}
}
