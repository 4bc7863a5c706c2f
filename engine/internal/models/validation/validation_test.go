package validation

import (
	"fmt"
	"os"
	"regexp"
	"testing"
)

// knownMisses are figures that count the presses which the paper discards, or that depend on a timer or a weight which
// is not published. docs/validation.md says by how much they miss, and the closed forms hold them to their own right values.
var knownMisses = regexp.MustCompile(`^undiscarded D 60$|^table 5 TFG3 = T, ours, none discarded (40|60|80)$|` +
	`^table 6 T201 = T, ours, with ns-3's T205 of 80 ms (40|80|120)$|^table 6 Lossy, ours (60|80|120)$|^Uplink, 4:2:10$`)

func expectMet(t *testing.T, r *Report, least int) {
	t.Helper()
	if len(r.Checks) < least {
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

func TestThePublishedFiguresAreMet(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes a minute")
	}
	threeTeams, err := os.ReadFile("../../../../scripts/scenarios/4-three-teams.yaml")
	if err != nil {
		t.Fatal(err)
	}
	expectMet(t, Measure(threeTeams, 8000), 250)
}

func TestTables5And8AreMetOnOtherSeeds(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes several seconds")
	}
	for _, seed := range []uint64{2, 3, 4} {
		r := newReport(4000, seed)
		ours := r.measureCases("ACDE")
		r.table8(ours)
		r.table5(ours['C'])
		expectMet(t, r, 50)
	}
}

func TestTheClosedFormsHoldAwayFromThePublishedSettings(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes several seconds")
	}
	const patient = "timers.TFG1=400ms"
	r := newReport(6000, 5)
	for _, c := range []struct {
		letters string
		link    sidelink
	}{
		{"BCD", sidelink{period: 80, more: []string{patient}}},
		{"BC", sidelink{period: 160, more: []string{patient}}},
		{"CDG", sidelink{period: 60, more: []string{"network.sidelink.half_duplex=control-only"}}},
		{"CDG", sidelink{period: 120, more: []string{patient, "network.sidelink.error_rates=[0.5,0.5,0.5,0.5]"}}},
		{"CD", sidelink{period: 240, more: []string{patient, "timers.TFG3=90ms", "timers.T201=150ms", "timers.T205=50ms"}}},
		{"C", sidelink{period: 40, more: []string{"groups.G.members=[Holder, B, C, Presser]"}}},
		{"C", sidelink{period: 120, more: []string{"groups.G.members=[Holder, B, C, D, E, F, G, H, Presser]"}}},
	} {
		forms := c.link.closedForms()
		tallies := each(len(c.letters), func(i int) tally { return c.link.measure(c.letters[i], r.trials, r.seed) })
		for i, letter := range []byte(c.letters) {
			name, form := fmt.Sprintf("%c %v", letter, c.link), forms[letter-'A']
			r.row("closed forms", name, r.closedForm(name, form, tallies[i]), fmt.Sprint(form.Wrong, tallies[i].all.wrongShare()))
		}
	}
	expectMet(t, r, 30)
}
