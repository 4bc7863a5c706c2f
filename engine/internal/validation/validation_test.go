package validation

import (
	"os"
	"regexp"
	"testing"
)

// knownMisses are the figures that data-channel half duplex moves away from the paper's; docs/validation.md
// says by how much. Each has a control-only twin, which must be met.
var knownMisses = regexp.MustCompile(`^table 8 D, ours (60|80|120|160|240)$|^table 8 B, ours, summed 120$|^table 5 TFG3 = T, ours (40|60|80)$`)

func TestThePublishedFiguresAreMet(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes half a minute")
	}
	threeTeams, err := os.ReadFile("../../../scripts/scenarios/4-three-teams.yaml")
	if err != nil {
		t.Fatal(err)
	}
	r := Measure(threeTeams, 8000)
	if len(r.Checks) < 150 {
		t.Errorf("only %d comparisons were made", len(r.Checks))
	}
	for name, met := range r.Checks {
		if !met && !knownMisses.MatchString(name) {
			t.Errorf("missed: %s", name)
		}
	}
	if t.Failed() {
		t.Log(r.Tables)
	}
}
