package review

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/view"
)

func day(n int) time.Time { return time.Date(2030, 1, n, 9, 0, 0, 0, time.UTC) }

func TestSessionsAreFoundAtAnyDepthAndOnlyOnce(t *testing.T) {
	dir := t.TempDir()
	deep, shallow := writeSession(t, filepath.Join(dir, "a", "b"), crew, ""), writeSession(t, filepath.Join(dir, "c"), crew, "")
	if os.Symlink(dir, filepath.Join(dir, "a", "loop")) == nil {
		testbed.Equal(t, "the place of a link", Place(filepath.Join(dir, "a", "loop", "c")), Place(shallow))
	}
	found, err := Within(dir)
	testbed.Check(t, err)
	testbed.Equal(t, "the sessions", found, []string{deep, shallow})
}

func TestAnAttemptIsReadFromItsSummary(t *testing.T) {
	early, late, failed := scored("Ann", 50, false), scored("Ann", 50, false), scored("Ann", 50, false)
	early.Drill.Finished = false
	late.Drill.Finished, late.Drill.OutOfTime = false, true
	failed.Drill.Objectives = []stats.Objective{
		{Check: "a", Status: stats.Missed}, {Check: "b", Status: stats.Met}, {Check: "c", Status: stats.Unmeasured}, {Check: "d", Status: stats.Missed},
	}
	for _, c := range []struct {
		summary *stats.Summary
		want    Attempt
	}{
		{nil, Attempt{Trainee: "Noted", Started: day(1), Result: "cut off"}},
		{&stats.Summary{Scenario: "Fire", Live: &stats.Live{Person: "Bo", Started: day(2)}}, Attempt{Trainee: "Bo", Started: day(2), Result: "not a drill"}},
		{new(scored("Ann", 90, true)), Attempt{Trainee: "Ann", Started: day(1), Score: new(90), Passed: true, Result: "passed"}},
		{&early, Attempt{Trainee: "Ann", Started: day(1), Score: new(50), Result: "left early"}},
		{&late, Attempt{Trainee: "Ann", Started: day(1), Score: new(50), Result: "out of time"}},
		{&failed, Attempt{Trainee: "Ann", Started: day(1), Score: new(50), Result: "not passed", Missed: "a, d", Unmeasured: "c"}},
	} {
		dir := writeSession(t, t.TempDir(), crew, `0 input - "action":{"do":"note","to":["trainee","Noted"]}`)
		testbed.Check(t, os.Chtimes(filepath.Join(dir, record.ScenarioFile), day(1), day(1)))
		if c.summary != nil {
			writeSummary(t, dir, *c.summary)
		}
		got, err := ReadAttempt(dir)
		testbed.Check(t, err)
		got.Started, c.want.Drill, c.want.Folder = got.Started.UTC(), "Fire", dir
		testbed.Equal(t, "the attempt", got, c.want)
	}
}

func TestWhatIsNoWholeSessionIsNoAttempt(t *testing.T) {
	for _, file := range []string{record.ScenarioFile, record.EventsFile} {
		dir := t.TempDir()
		testbed.Write(t, filepath.Join(dir, file), crew)
		_, err := ReadAttempt(dir)
		testbed.Refused(t, err, "this is not a session folder, and holds none")
	}
	for file, fault := range map[string]string{record.SummaryFile: "is damaged", record.EventsFile: "has no events"} {
		dir := writeSession(t, t.TempDir(), crew, "")
		testbed.Write(t, filepath.Join(dir, file), "{")
		_, err := ReadAttempt(dir)
		testbed.Refused(t, err, fault)
	}
}

func attempt(trainee, drill string, started, score int, result string) Attempt {
	a := Attempt{Trainee: trainee, Drill: drill, Started: day(started), Passed: result == "passed", Result: result, Folder: trainee + drill}
	if score >= 0 {
		a.Score = &score
	}
	return a
}

func TestARosterIsByTraineeDrillAndDate(t *testing.T) {
	r := NewRoster([]Attempt{
		attempt("Bo", "Roll", 2, 40, "not passed"), attempt("Ann", "Roll", 9, 99, "not passed"), attempt("ANN", "Roll", 5, 75, "passed"),
		attempt("Ann", "Roll", 3, 95, "not passed"), attempt("Bo", "Roll", 1, 60, "not passed"), attempt("Ann", "Mayday", 7, 80, "passed"),
		attempt("", "Free", 1, -1, "not a drill"), attempt("Bo", "Roll", 3, -1, "cut off"), attempt("Ann", "Mayday", 8, 85, "passed"),
	})
	testbed.Equal(t, "the roster", r.Text(), ""+
		"(nobody)                   Free                     #1      -  not a drill\n"+
		"Ann                        Mayday                   #1     80  passed\n"+
		"Ann                        Mayday                   #2     85  passed\n"+
		"Ann                        Roll                     #1     95  not passed\n"+
		"ANN                        Roll                     #2     75  passed\n"+
		"Ann                        Roll                     #3     99  not passed\n"+
		"Bo                         Roll                     #1     60  not passed\n"+
		"Bo                         Roll                     #2     40  not passed\n"+
		"Bo                         Roll                     #3      -  cut off\n")
	testbed.Equal(t, "the drills", r.Drills(), []string{"Mayday", "Roll"})
	testbed.Equal(t, "the class", r.Class(), []Standing{
		{"", []view.Progress{{}, {}}},
		{"Ann", []view.Progress{{Attempts: 2, Best: 85, Passed: true}, {Attempts: 3, Best: 75, Passed: true}}},
		{"Bo", []view.Progress{{}, {Attempts: 2, Best: 60}}},
	})
}

const rosterCSV = `trainee,drill,attempt,started,score,passed,result,missed,unmeasured,folder
'=Ann,Roll,1,2030-01-02 09:00:00,80,true,passed,"a, b",c,'=AnnRoll
Bo,Roll,1,2030-01-03 09:00:00,,false,cut off,,,BoRoll
`

func smallRoster() *Roster {
	first := attempt("=Ann", "Roll", 2, 80, "passed")
	first.Missed, first.Unmeasured = "a, b", "c"
	return NewRoster([]Attempt{first, attempt("Bo", "Roll", 3, -1, "cut off")})
}

func TestARosterIsWrittenAsAPageAndATable(t *testing.T) {
	dir := t.TempDir()
	testbed.Check(t, smallRoster().Write(filepath.Join(dir, "r.html"), filepath.Join(dir, "r.csv")))
	testbed.Equal(t, "the table", testbed.Read(t, dir, "r.csv"), rosterCSV)
	testbed.Contains(t, testbed.Read(t, dir, "r.html"), `<td class="met">80, passed (1×)`, "not taken", "2030-01-03 09:00", stats.WordsNote)

	testbed.Write(t, filepath.Join(dir, "mine.html"), "mine")
	testbed.Refused(t, smallRoster().Write(filepath.Join(dir, "mine.html"), filepath.Join(dir, "mine.csv")), "this is not a page that ptt-tui wrote")
	if smallRoster().Write(filepath.Join(dir, "other.html"), dir) == nil {
		t.Error("a folder was taken for a table")
	}
	testbed.Equal(t, "the files", testbed.List(t, dir), "mine.html r.csv r.html")
}

func TestARosterThatSomebodyHasTypedInIsKept(t *testing.T) {
	changed := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(rosterCSV) }
	gone := "Cy,Roll,1,2030-01-01 09:00:00,1,false,not passed,,,Cy\n"
	for name, c := range map[string]struct {
		old      string
		replaced bool
	}{
		"the same":                 {rosterCSV, true},
		"another attempt's number": {changed("Ann,Roll,1", "Ann,Roll,2"), true},
		"a session since ended":    {changed("Bo,Roll", ",Roll"), true},
		"a session no longer here": {rosterCSV + gone, true},
		"a changed score":          {changed(",80,", ",81,"), false},
		"one after a gone session": {changed(",80,", ",81,", "folder\n", "folder\n"+gone), false},
		"a row of one's own":       {rosterCSV + "Cy,,,,,,,,,\n", false},
		"a short row":              {rosterCSV + "a note\n", false},
		"a column of one's own":    {changed("\n", ",note\n"), false},
	} {
		dir := t.TempDir()
		testbed.Write(t, filepath.Join(dir, "r.csv"), c.old)
		err := smallRoster().Write(filepath.Join(dir, "r.html"), filepath.Join(dir, "r.csv"))
		want := rosterCSV
		if c.replaced {
			testbed.Equal(t, name, err, nil)
		} else {
			want = c.old
			testbed.Refused(t, err, "this is not a roster as report wrote it, so it is not overwritten")
		}
		testbed.Equal(t, name, testbed.Read(t, dir, "r.csv"), want)
	}
}
