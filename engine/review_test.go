package engine_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine"
	"ptt-tui/engine/internal/files/prefs"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/view"
)

func TestASessionCanBeReviewed(t *testing.T) {
	desk, dir := silentDesk(t, ""), t.TempDir()
	_, err := desk.Review(dir)
	testbed.Refused(t, err, "this is not a session folder")

	simulate(t, talk, engine.SimOptions{Out: dir})
	review, err := desk.Review(dir)
	testbed.Check(t, err)
	testbed.Equal(t, "the first press", review.Picture().Moments[0].At, time.Second)
	testbed.Contains(t, review.Transcript().Text(), "Talk, 0:04.0.", " 0:01.0  A          talked ")
	why, ladder := review.Explain(0, "B")
	testbed.Contains(t, why, "Granted after ", "B heard it ")
	testbed.Contains(t, ladder[0], "A ──")

	review.Stop()
	review.Play(0, "B")
	review.Play(0, "A")
	review.Stop()
	review.Stop()
	testbed.Await(t, "the card's refusal", func() bool { return review.Silent() != nil })
	testbed.Contains(t, review.Silent().Error(), "turned off")
}

func TestAReportGoesWhereItIsTold(t *testing.T) {
	testbed.Isolate(t)
	t.Chdir(t.TempDir())
	one, two := filepath.Join("class", "one"), filepath.Join("class", "two")
	simulate(t, quiz, engine.SimOptions{Out: two, Trainee: "silent"})
	simulate(t, talk, engine.SimOptions{Out: one})
	const (
		practice = "(nobody)                   Talk                     #1      -  not a drill\n"
		drill    = "Simulated silent trainee   Quiz                     #1      0  not passed\n    words not judged\n"
	)
	for _, c := range []struct {
		dirs        []string
		out, roster string
		page, table string
	}{
		{[]string{one}, "", "", "class/one/report.html", ""},
		{[]string{one}, "out", "", "out/report.html", ""},
		{[]string{one}, "page.HTML", "", "page.HTML", ""},
		{[]string{one}, "page.HTML", "", "page.HTML", ""},
		{[]string{"class"}, "", practice + drill, "roster.html", "roster.csv"},
		{[]string{two, "class", one}, "out", practice + drill, "out/roster.html", "out/roster.csv"},
		{[]string{two, two}, "all.html", drill, "all.html", "all.csv"},
	} {
		result, err := engine.Report(c.dirs, c.out)
		testbed.Check(t, err)
		wrote := "Wrote " + c.page
		testbed.Contains(t, testbed.Read(t, c.page), "<h1>")
		if c.table != "" {
			workbook := strings.TrimSuffix(c.table, "csv") + "xlsx"
			wrote += ", " + c.table + " and " + workbook
			testbed.Contains(t, testbed.Read(t, workbook), "xl/workbook.xml")
			testbed.Contains(t, testbed.Read(t, c.table), "Simulated silent trainee,Quiz,1,")
		}
		testbed.Equal(t, "the text", result.Text(), c.roster+filepath.FromSlash(wrote)+"\n")
	}

	_, err := engine.Report([]string{one}, "roster.csv")
	testbed.Refused(t, err, "a report goes in a folder or an .html file, and this is neither")
	_, err = engine.Report([]string{"out"}, "")
	testbed.Refused(t, err, "out: this is not a session folder, and holds none")
	testbed.Write(t, filepath.Join(one, "summary.json"), "{")
	_, err = engine.Report([]string{one}, "")
	testbed.Refused(t, err, "is damaged")
}

func TestTheHistoryIsNewestFirst(t *testing.T) {
	desk := silentDesk(t, "simulated model trainee")
	data, err := prefs.DataDir()
	testbed.Check(t, err)
	for day, name := range []string{"drill", "broken", "practice"} {
		dir, yaml := filepath.Join(data, "sessions", name), talk
		if name == "drill" {
			yaml = quiz
		}
		simulate(t, yaml, engine.SimOptions{Out: dir})
		started := time.Date(2030, 1, day+1, 12, 0, 0, 0, time.Local)
		testbed.Check(t, os.Chtimes(filepath.Join(dir, "scenario.yaml"), started, started))
	}
	testbed.Write(t, filepath.Join(data, "sessions", "broken", "summary.json"), "{")
	past, progress := desk.History()
	var got []string
	for _, p := range past {
		got = append(got, fmt.Sprintf("%d %s: %s (%s)", p.Started.Day(), filepath.Base(p.Dir), p.Title, p.Result))
	}
	testbed.Equal(t, "the history", got, []string{"3 practice: Talk ()", "2 broken: broken (damaged)", "1 drill: Quiz (Simulated model trainee: 100, passed; words not judged)"})
	testbed.Equal(t, "the progress", progress("Quiz"), view.Progress{Attempts: 1, Best: 100, Passed: true, Result: "passed", Remark: "words not judged"})
}
