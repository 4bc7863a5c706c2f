package main

import (
	"path/filepath"
	"testing"
)

func TestAPageIsReplacedWhole(t *testing.T) {
	path := filepath.Join(t.TempDir(), "page.md")
	write(path, "a longer page")
	write(path, "short")
	if got := string(read(path)); got != "short" {
		t.Errorf("the page is %q", got)
	}
}
