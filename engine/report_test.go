package engine

import (
	"path/filepath"
	"strings"
	"testing"

	"ptt-tui/engine/internal/testbed"
)

const shortDrill = `
operator: B
groups: [{members: [A, B]}]
script: [{who: B, say: Go ahead.}, {do: end}]
objectives: [{check: wait-for-tone, required: yes}]
`

func takeShortDrill(t *testing.T, dir, trainee string) {
	s, err := Load(Source{Name: "Short.yaml", Data: []byte(shortDrill)})
	testbed.Check(t, err)
	_, err = Simulate(t.Context(), s, SimOptions{Out: dir, Trainee: trainee})
	testbed.Check(t, err)
}

func rosterOf(t *testing.T, class string) string {
	t.Helper()
	roster, err := Report([]string{class}, class)
	testbed.Check(t, err)
	return roster.Text()
}

func TestARosterReplaysOnlyWhatThisVeryBuildScored(t *testing.T) {
	testbed.Isolate(t)
	defer func() { version = "" }()
	for _, c := range []struct {
		taken, listed string
		replayed      bool
	}{{"v2.0.0", "v2.0.0", true}, {"v2.0.0", "v2.0.1", false}, {"devel", "devel", false}, {"v2.0.0+dirty", "v2.0.0+dirty", false}} {
		class := t.TempDir()
		dir := filepath.Join(class, "s")
		version = c.taken
		takeShortDrill(t, dir, "model")
		version = c.listed
		testbed.Contains(t, rosterOf(t, class), "100  passed")

		// Nothing but a replay counts the chances.
		summary := testbed.Read(t, dir, "summary.json")
		testbed.Write(t, filepath.Join(dir, "summary.json"), strings.Replace(summary, `"chances": 1`, `"chances": 9`, 1))
		testbed.Equal(t, "whether it is replayed by "+c.listed, strings.Contains(rosterOf(t, class), "as a replay marks them"), c.replayed)
	}
}

func TestARosterLinksToAReportOfEachSession(t *testing.T) {
	testbed.Isolate(t)
	class := t.TempDir()
	for _, name := range []string{"plain", "own", "broken"} {
		takeShortDrill(t, filepath.Join(class, name), "model")
	}
	testbed.Write(t, filepath.Join(class, "own", reportFile), "mine")
	testbed.Write(t, filepath.Join(class, "broken", "events.jsonl"), "{")
	testbed.Contains(t, rosterOf(t, class), "disagrees with the record", "the record cannot be opened")

	elsewhere := testbed.List(t, filepath.Join(class, "reports"))
	testbed.Contains(t, testbed.Read(t, class, "roster.html"), `href="plain/report.html"`, `href="reports/`+elsewhere+`"`)
	testbed.Contains(t, testbed.Read(t, class, "plain", reportFile), "Your messages")
	testbed.Contains(t, testbed.Read(t, class, "reports", elsewhere), "Your messages")
	testbed.Equal(t, "the user's own page", testbed.Read(t, class, "own", reportFile), "mine")
}
