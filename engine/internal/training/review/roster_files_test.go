package review

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"ptt-tui/engine/internal/testbed"
)

// firstCSV is what the first release wrote of smallRoster.
const firstCSV = `trainee,drill,attempt,started,score,passed,result,missed,unmeasured,folder
'=Ann,Roll,1,2030-01-02 09:00:00,80,true,passed,answers,,'=AnnRoll
Bo,Free,1,2030-01-04 09:00:00,,false,not a drill,,,BoFree
Bo,Roll,1,2030-01-03 09:00:00,,false,cut off,,,BoRoll
`

func smallRoster() *Roster {
	first := attempt("=Ann", "Roll", 2, 80, wordPassed)
	first.Missed = "answers"
	return NewRoster([]Attempt{first, attempt("Bo", "Roll", 3, -1, wordCutOff), attempt("Bo", "Free", 4, -1, wordNotADrill)})
}

func newRosterFiles(t *testing.T) RosterFiles {
	return RosterFilesBeside(filepath.Join(t.TempDir(), "r.html"))
}

func TestARosterIsWrittenAsAPageAndATable(t *testing.T) {
	files, roster := newRosterFiles(t), smallRoster()
	dir := filepath.Dir(files.Page)
	roster.Attempts[0].Report = filepath.Join(dir, "a:#1 é?", "report.html")
	roster.Attempts[1].Result = wordAwaits
	testbed.Check(t, roster.Write(files))
	testbed.Contains(t, testbed.Read(t, files.Page), `<td class="met"><a href="./a:%231%20%C3%A9%3F/report.html">80, passed</a> (1×)`,
		"not taken", "2030-01-03 09:00", "Needs your attention", "<th>Answer", "80% ")
	testbed.Contains(t, testbed.Read(t, files.Table), byteOrderMark+"trainee,drill,attempt,started,score,passed,result,missed,unmeasured,folder,",
		"\n'=Ann,Roll,1,2030-01-02 09:00:00,80,true,passed,answers,,'=AnnRoll,", "\nBo,Free,1,2030-01-04 09:00:00,,,")

	testbed.Check(t, smallRoster().Write(files))
	testbed.Equal(t, "the start of a table in ASCII", testbed.Read(t, files.Table)[:8], "trainee,")
	testbed.Equal(t, "whether anything needs attention", strings.Contains(testbed.Read(t, files.Page), "attention"), false)

	testbed.Write(t, filepath.Join(dir, "mine.html"), "mine")
	testbed.Refused(t, roster.Write(RosterFilesBeside(filepath.Join(dir, "mine.html"))), "this is not a page that ptt-tui wrote")
	if roster.Write(RosterFiles{filepath.Join(dir, "other.html"), dir, filepath.Join(dir, "other.xlsx")}) == nil {
		t.Error("a folder was taken for a table")
	}
	testbed.Equal(t, "the files", testbed.List(t, dir), "mine.html r.csv r.html r.xlsx")
}

func TestATableThatSomebodyHasTypedInIsKept(t *testing.T) {
	ruled := smallRoster()
	ruled.Attempts[0].Score, ruled.Attempts[0].Result = new(10), wordNotPassed
	ours := string(smallRoster().table())
	changed := func(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }
	gone := "Cy,Roll,1,2030-01-01 09:00:00,1,false,not passed,,,Cy\n"
	for name, c := range map[string]struct {
		old      string
		replaced bool
	}{
		"from before a ruling":     {ours, true},
		"with a changed score":     {changed(ours, ",80,", ",81,"), false},
		"with a row of one's own":  {ours + "Cy" + strings.Repeat(",", len(rosterColumns)-1) + "\n", false},
		"with a column of one's":   {changed(ours, "\n", ",note\n"), false},
		"the first release's":      {firstCSV, true},
		"another attempt's number": {changed(firstCSV, "Ann,Roll,1", "Ann,Roll,2"), true},
		"a session since ended":    {changed(firstCSV, "Bo,Roll", ",Roll"), true},
		"a session no longer here": {firstCSV + gone, true},
		"a changed score":          {changed(firstCSV, ",80,", ",81,"), false},
		"one after a gone session": {changed(firstCSV, ",80,", ",81,", "folder\n", "folder\n"+gone), false},
		"a row of one's own":       {firstCSV + "Cy,,,,,,,,,\n", false},
		"a short row":              {firstCSV + "a note\n", false},
		"a column of one's own":    {changed(firstCSV, "\n", ",note\n"), false},
	} {
		files := newRosterFiles(t)
		testbed.Write(t, files.Table, c.old)
		err := ruled.Write(files)
		want := string(ruled.table())
		if c.replaced {
			testbed.Equal(t, name, err, nil)
		} else {
			want = c.old
			testbed.Refused(t, err, "this is not a roster as report wrote it, so it is not overwritten")
		}
		testbed.Equal(t, name, testbed.Read(t, files.Table), want)
	}
}

func TestTextStaysTextInTheWorkbook(t *testing.T) {
	names := []string{"007", "1/2", "=1+1", "_x0041_", "Zoë <&>"}
	files := newRosterFiles(t)
	var attempts []Attempt
	for _, name := range names {
		a := attempt(name, "Roll", 2, 80, wordPassed)
		a.Report = filepath.Join(filepath.Dir(files.Page), "s 1", "report.html")
		attempts = append(attempts, a)
	}
	testbed.Check(t, NewRoster(attempts).Write(files))
	file, err := excelize.OpenFile(files.Workbook)
	testbed.Check(t, err)
	defer file.Close()
	for sheet, rest := range map[string]string{
		"Attempts": "|Roll|1|2030-01-02 09:00||80|yes|passed|", "Best scores": "|Roll|1|80|passed|report", "Skills": "|Answer|80|80|100",
	} {
		rows, err := file.GetRows(sheet)
		testbed.Check(t, err)
		for i, name := range names {
			testbed.Contains(t, "|"+strings.Join(rows[i+1], "|"), "|"+name+rest)
		}
	}
	for cell, want := range map[string]excelize.CellType{"A2": excelize.CellTypeSharedString, "A4": excelize.CellTypeSharedString, "F2": excelize.CellTypeUnset} {
		got, _ := file.GetCellType("Attempts", cell)
		testbed.Equal(t, "the type of "+cell, got, want)
	}
	_, link, _ := file.GetCellHyperLink("Attempts", "N2")
	testbed.Equal(t, "the link", link, "s%201/report.html")
}

func TestAWorkbookThatSomebodyHasSavedIsKept(t *testing.T) {
	for name, change := range map[string]func(*excelize.File) error{
		"a note":   func(f *excelize.File) error { return f.SetCellStr("Skills", "H9", "mine") },
		"a column": func(f *excelize.File) error { return f.SetColWidth("Attempts", "A", "A", 70) },
	} {
		files := newRosterFiles(t)
		testbed.Check(t, smallRoster().Write(files))
		file, err := excelize.OpenFile(files.Workbook)
		testbed.Check(t, err)
		testbed.Check(t, change(file))
		testbed.Check(t, file.Save())
		testbed.Check(t, file.Close())
		mine := testbed.Read(t, files.Workbook)
		testbed.Refused(t, smallRoster().Write(files), "r.xlsx: this is not a roster as report wrote it")
		testbed.Equal(t, "whether it keeps "+name, testbed.Read(t, files.Workbook) == mine, true)

		testbed.Check(t, os.WriteFile(files.Workbook, []byte("no workbook"), 0o600))
		testbed.Refused(t, smallRoster().Write(files), "not overwritten")
	}
}
