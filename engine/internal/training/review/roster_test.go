package review

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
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
	early, late := scored("Ann", 50, false), scored("Ann", 50, false)
	early.Drill.Finished = false
	late.Drill.Finished, late.Drill.OutOfTime = false, true
	late.Drill.Objectives = append(late.Drill.Objectives, stats.Objective{Check: "c", Status: stats.Unmeasured}, stats.Objective{Check: "d", Status: stats.Unmeasured})
	for want, summary := range map[string]*stats.Summary{
		"Noted|Fire|0|2030-01-01 09:00:00|||cut off||":                     nil,
		"Bo|Fire|0|2030-01-02 09:00:00|||not a drill||":                    {Scenario: "Fire", Live: &stats.Live{Person: "Bo", Started: day(2)}},
		"Ann|Fire|0|2030-01-01 09:00:00|90|true|passed|answers|":           new(scored("Ann", 90, true)),
		"Ann|Fire|0|2030-01-01 09:00:00|60|false|not passed|answers|":      new(scored("Ann", 60, false)),
		"Ann|Fire|0|2030-01-01 09:00:00|50|false|left early|answers|":      &early,
		"Ann|Fire|0|2030-01-01 09:00:00|50|false|out of time|answers|c, d": &late,
	} {
		dir := writeSession(t, t.TempDir(), crew, `0 input - "action":{"do":"note","to":["trainee","Noted"]}`)
		testbed.Check(t, os.Chtimes(filepath.Join(dir, record.ScenarioFile), day(1), day(1)))
		if summary != nil {
			writeSummary(t, dir, *summary)
		}
		got, err := ReadAttempt(dir)
		testbed.Check(t, err)
		got.Started = got.Started.UTC()
		testbed.Equal(t, "the attempt", strings.Join(got.firstCells(), "|"), want+"|"+dir)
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
	a := Attempt{Trainee: trainee, Drill: drill, Started: day(started), Result: result, Folder: trainee + drill}
	if score >= 0 {
		a.Score, a.Passed = &score, new(result == wordPassed)
		a.result.Summary = new(scored(trainee, score, *a.Passed))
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
	var got []string
	for _, s := range r.Class() {
		got = append(got, fmt.Sprintf("%s %d: %v; %v; %v", s.Trainee, s.Passed, r.Progress(s.Trainee, "Mayday"), r.Progress(s.Trainee, "Roll"), s.Levels))
	}
	testbed.Equal(t, "the class", got, []string{
		"(nobody) 0: ; ; [{0 0 0}]",
		"Ann 2: 85, passed (2×); 75, passed (3×); [{88 92 200}]", // from 80 and 95, to 85 and 99
		"Bo 0: ; 60, not passed (2×); [{60 40 100}]",
	})
}

func TestTheBestAttemptIsTheOneThatMeansMost(t *testing.T) {
	var attempts []Attempt
	for i, result := range []string{wordDisagrees, wordSoundFault, wordPractice, wordNotPassed, wordAwaits, wordPassed} {
		attempts = append(attempts, attempt("Ann", "Roll", 10-i, 99-i, result))
		roster := NewRoster(slices.Clone(attempts))
		want := view.Progress{Attempts: i + 1, Best: 99 - i, Passed: result == wordPassed, Result: result}
		testbed.Equal(t, "the progress", roster.Progress("ann", "Roll"), want)
		testbed.Equal(t, "whether any skill is measured", roster.Skills() != nil, i >= 2)
	}
	judged := attempt("Ann", "Roll", 1, 75, wordPassed)
	judged.Words = wordsJudged
	testbed.Equal(t, "the best of two passes", NewRoster(append(attempts, judged)).Progress("Ann", "Roll").Best, 75)
}
