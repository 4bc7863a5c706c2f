package main

import (
	"encoding/json"
	"math"
	"path/filepath"
	"strings"
	"testing"
)

func TestADryRunGoesThroughTheEngine(t *testing.T) {
	if testing.Short() {
		t.Skip("a long statistical run")
	}
	dir := filepath.Join(t.TempDir(), "dry")
	ptt(t, "study", "run", "delay-threshold", "--simulate", "threshold=250ms", "--participants", "24", "--out", dir)
	var a struct {
		Threshold float64 `json:"threshold_ms"`
	}
	must(t, json.Unmarshal([]byte(ptt(t, "study", "analyze", dir, "--json")), &a))
	if math.Abs(a.Threshold/250-1) > 0.1 {
		t.Errorf("the threshold came back as %g ms", a.Threshold)
	}
	for _, r := range table(t, read(t, dir, "trials.csv")) {
		if r["simulated"] != "1" || math.Abs(r.number("achieved_ms")-r.number("intended_ms")) > 0.5 {
			t.Fatal(r)
		}
	}
	for _, name := range []string{"design.yaml", "columns.md", "report.html", "participants/simulated-001/participant.json"} {
		expect(t, strings.ToLower(read(t, dir, name)), "simulat")
	}
}

func TestRatingsAreAnalysed(t *testing.T) {
	for _, design := range []string{"delay-rating", "access-time-rating"} {
		dir := filepath.Join(t.TempDir(), "dry")
		expect(t, ptt(t, "study", "run", design, "--simulate", "threshold=250ms", "--participants", "3", "--out", dir), "SIMULATED", "quality")
		if text := ptt(t, "study", "analyze", dir); strings.Contains(text, "(-") {
			t.Errorf("an interval goes below its scale:\n%s", text)
		}
		if status, _, errs := try("study", "run", design, "--simulate", "threshold=250ms", "--out", dir); status != 2 {
			t.Errorf("the folder was overwritten: %s", errs)
		}
	}
}
