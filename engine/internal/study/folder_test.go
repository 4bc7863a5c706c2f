package study

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/scenario"
)

const (
	ratedText = `
practice: 0
repetitions: 2
conditions: [{name: "0,2", mouth_to_ear: 200ms}, {name: long, mouth_to_ear: 800ms}]
questions: [quality, {id: wait, ask: "How long?", choices: ["1,5", "2,5"], scale: no}]`
	forcedText = "practice: 0\nstaircase: {tracks: 1}"
	firstFile  = "participants/simulated-001/trials.csv"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func parseText(text string) (*Design, error) {
	return Parse(scenario.Source{Name: designFile, Data: []byte(text)})
}

func isDesignText(text string) bool { return IsDesign(scenario.Source{Data: []byte(text)}) }

func designOf(t *testing.T, text string) *Design {
	t.Helper()
	d, err := parseText(text)
	must(t, err)
	return d
}

func put(t *testing.T, dir, name, text string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
	must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
}

func got(t *testing.T, dir, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	must(t, err)
	return string(data)
}

// keep stores two listeners' trials in a folder, as sittings do.
func keep(t *testing.T, d *Design, dir string) {
	t.Helper()
	for _, p := range cohort(t, d, Listeners{Threshold: 250 * time.Millisecond}, 2) {
		f, err := openFolder(dir)
		must(t, err)
		must(t, f.admit(d, true))
		must(t, errors.Join(f.enrol(d, p), f.save(p)))
	}
}

// analysed makes a study folder, and gives its first analysis.
func analysed(t *testing.T, design string) (string, *Analysis) {
	t.Helper()
	dir := t.TempDir()
	keep(t, designOf(t, design), dir)
	return dir, again(t, dir)
}

func again(t *testing.T, dir string) *Analysis {
	t.Helper()
	a, err := Analyse(dir)
	must(t, err)
	return a
}

// grid is a CSV file in a spreadsheet. Its first row is the header.
type grid [][]string

func (g grid) cell(row int, column string) *string { return &g[row][slices.Index(g[0], column)] }

func gridOf(t *testing.T, dir, name string) grid {
	t.Helper()
	g, err := csv.NewReader(strings.NewReader(got(t, dir, name))).ReadAll()
	must(t, err)
	return g
}

func edit(t *testing.T, dir, name string, change func(grid)) {
	t.Helper()
	g := gridOf(t, dir, name)
	change(g)
	var text bytes.Buffer
	must(t, csv.NewWriter(&text).WriteAll(g))
	put(t, dir, name, text.String())
}

func addNotes(g grid) {
	for i := range g {
		g[i] = append(g[i], "1,5 "+g[i][0]+" "+*g.cell(i, "order"))
	}
	g[0][len(g[0])-1] = "My Notes"
}

func noted(t *testing.T, a *Analysis, want string) {
	t.Helper()
	if notes := filepath.ToSlash(strings.Join(a.Notes, "\n")); !strings.Contains(notes, want) {
		t.Errorf("no %q in the notes:\n%s", want, notes)
	}
}

func TestAStudyOverwritesNoFileOfTheUsers(t *testing.T) {
	d := designOf(t, ratedText)
	for _, name := range []string{trialsFile, reportFile, columnsFile, firstFile} {
		for _, besideDesign := range []bool{false, true} {
			dir := t.TempDir()
			put(t, dir, name, "mine")
			if besideDesign {
				put(t, dir, designFile, ratedText)
			}
			_, simulated := Simulate(t.Context(), d, Listeners{Threshold: time.Second}, 1, dir, "")
			_, live := Open(d, dir, "P01", "", nil)
			if !errors.Is(simulated, form.ErrBadInput) || !errors.Is(live, form.ErrBadInput) || got(t, dir, name) != "mine" {
				t.Errorf("%s: %v; %v", name, simulated, live)
			}
		}
	}
	for _, name := range []string{trialsFile, reportFile} {
		dir, _ := analysed(t, ratedText)
		put(t, dir, name, "mine")
		noted(t, again(t, dir), "not overwritten")
		if got(t, dir, name) != "mine" {
			t.Errorf("the analysis overwrote %s", name)
		}
	}
}

func TestADesignThatIsRunInPlaceCannotChange(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, designFile, ratedText)
	keep(t, designOf(t, ratedText), dir)
	if got(t, dir, designFile) != ratedText || !exists(filepath.Join(dir, columnsFile)) || again(t, dir).Notes != nil {
		t.Errorf("the researcher's file must stay, with the columns beside it; %q", again(t, dir).Notes)
	}
	changed := strings.Replace(ratedText, "long,", "longer,", 1)
	put(t, dir, designFile, changed)
	if _, err := Open(designOf(t, changed), dir, "P03", "", nil); err == nil || !strings.Contains(err.Error(), "begun with a different design") {
		t.Errorf("the changed design gave %v", err)
	}
	a := again(t, dir)
	noted(t, a, "design.yaml has changed")
	if a.Conditions[1].Name != "long" || a.Conditions[1].Ratings["quality"].N != 2 {
		t.Errorf("%+v", a.Conditions[1])
	}
}

func TestTheMergedFileKeepsWhatWasTypedInIt(t *testing.T) {
	dir, _ := analysed(t, ratedText)
	edit(t, dir, trialsFile, addNotes)
	want := got(t, dir, trialsFile)
	edit(t, dir, trialsFile, func(g grid) { slices.Reverse(g[1:]) })
	if a := again(t, dir); got(t, dir, trialsFile) != want || a.Notes != nil {
		t.Errorf("%q\n%s", a.Notes, got(t, dir, trialsFile))
	}
	for i, typed := range []string{"99", ""} {
		edit(t, dir, trialsFile, func(g grid) { *g.cell(2, "quality") = typed })
		corrected := got(t, dir, trialsFile)
		noted(t, again(t, dir), `trials.csv:3: quality was "`+typed+`"`)
		if got(t, dir, []string{"trials-earlier-1.csv", "trials-earlier-2.csv"}[i]) != corrected || got(t, dir, trialsFile) != want {
			t.Errorf("the correction to %q was lost", typed)
		}
	}
}

func TestAnOddRatingIsMissingAndNamed(t *testing.T) {
	odds := []string{"", "NaN", "6", "NA", "#N/A", "-99", "0", "Inf", "good"}
	if testing.Short() {
		odds = odds[:3]
	}
	for _, odd := range odds {
		dir, _ := analysed(t, ratedText)
		for _, name := range []string{firstFile, strings.Replace(firstFile, "001", "002", 1)} {
			edit(t, dir, name, func(g grid) {
				for row := 1; row < len(g); row++ {
					*g.cell(row, "quality") = "4.0"
				}
				*g.cell(2, "quality"), *g.cell(2, "wait"), *g.cell(3, "achieved_ms") = odd, odd, "NA"
			})
		}
		a := again(t, dir)
		for _, want := range []string{":3: quality is", ":3: wait is", `:4: achieved_ms is "NA"`} {
			noted(t, a, firstFile+want)
		}
		for i, o := range a.Conditions {
			if _, counted := o.Counts["wait"][odd]; counted || o.Ratings["quality"].Mean != 4 || *o.MouthToEar != []float64{200, 800}[i] {
				t.Errorf("%q: %+v", odd, o)
			}
		}
		if *gridOf(t, dir, trialsFile).cell(2, "quality") != odd {
			t.Errorf("%q is not in the merged file as it was typed", odd)
		}
	}
}

func TestStrayRowsAreLeftOutAndNamed(t *testing.T) {
	dir, before := analysed(t, ratedText)
	edit(t, dir, firstFile, func(g grid) { *g.cell(1, "condition") = "lung" })
	rows := strings.SplitAfter(got(t, dir, firstFile), "\n")
	put(t, dir, firstFile, strings.Join(rows, "")+rows[2])
	a := again(t, dir)
	noted(t, a, firstFile+`:2: the trial is left out, since the design has no condition "lung"; did you mean "long"?`)
	noted(t, a, firstFile+":6: this row repeats another")
	if a.Trials != before.Trials-1 {
		t.Errorf("%d trials of %d", a.Trials, before.Trials)
	}
}

func TestNamesThatLookLikeNumbersStayText(t *testing.T) {
	dir, want := analysed(t, ratedText)
	if o := want.Conditions[0]; o.Name != "0,2" || o.Ratings["quality"].N != 2 || o.Counts["wait"]["1,5"]+o.Counts["wait"]["2,5"] != 4 {
		t.Errorf("%+v", o)
	}
	put(t, dir, firstFile, strings.NewReplacer(`"0,2"`, "0.2", `"2,5"`, "2.50", "long", "Long", ",800,", ",800 ms,").Replace(got(t, dir, firstFile)))
	if a := again(t, dir); !reflect.DeepEqual(a.Conditions, want.Conditions) || a.Notes != nil {
		t.Errorf("after a spreadsheet took them for numbers: %+v, %q", a.Conditions[0], a.Notes)
	}
}

func TestForcedChoicesSurviveASpreadsheet(t *testing.T) {
	dir, want := analysed(t, forcedText)
	for _, spelling := range []map[string]string{{"1": "1.0", "0": "0.0"}, {"1.0": "1,00", "0.0": "0,00"}, {"1,00": "TRUE", "0,00": "FALSE"}} {
		edit(t, dir, firstFile, func(g grid) {
			for row := 1; row < len(g); row++ {
				for _, name := range []string{"correct", "valid", "practice"} {
					*g.cell(row, name) = spelling[*g.cell(row, name)]
				}
			}
			slices.Reverse(g[1:])
		})
		if a := again(t, dir); *a.Threshold != *want.Threshold || !slices.Equal(a.Notes, want.Notes) {
			t.Errorf("%v: %g ms, not %g; %q", spelling, *a.Threshold, *want.Threshold, a.Notes)
		}
	}
	edit(t, dir, firstFile, func(g grid) { *g.cell(10, "correct") = "NA" })
	a := again(t, dir)
	noted(t, a, firstFile+`:11: correct is "NA"`)
	if one, was := a.Conditions[0].People[0], want.Conditions[0].People[0]; one.Trials != was.Trials-1 || one.Staircase.Millis != was.Staircase.Millis {
		t.Errorf("%d trials of %d, and the staircase gives %v, not %v", one.Trials, was.Trials, one.Staircase, was.Staircase)
	}
}

func TestASittingGoesOnWhileASpreadsheetHoldsItsFile(t *testing.T) {
	d, dir := designOf(t, ratedText), t.TempDir()
	all := cohort(t, d, Listeners{Threshold: time.Second}, 1)[0].rows
	r := &Run{plan: plan{Design: d, participant: "simulated-001"}, person: &person{ID: "simulated-001"}, folder: &folder{dir: dir}}
	must(t, r.enrol())
	write, held := r.folder.write, false
	r.folder.write = func(path string, data []byte) error {
		if held && filepath.Base(path) == trialsFile {
			return fs.ErrPermission
		}
		return write(path, data)
	}
	store := func(row Row) {
		t.Helper()
		r.row = row
		must(t, r.store())
	}
	store(all[0])
	held = true
	store(all[1])
	edit(t, dir, firstFile, addNotes) // it saves what it opened, which lacks the second trial
	a := again(t, dir)
	noted(t, a, "still in "+waitingFile)
	if a.Trials != 2 {
		t.Errorf("a crash now would leave %d trials", a.Trials)
	}
	held = false
	store(all[2])
	held = true
	store(all[3])
	if farewell := r.Close(); !strings.Contains(farewell, "4 trials saved") || !strings.Contains(farewell, waitingFile) {
		t.Error(farewell)
	}
	again(t, dir)
	g := gridOf(t, dir, firstFile)
	if len(g) != 5 || *g.cell(1, "My Notes") != "1,5 simulated-001 1" || exists(r.folder.path("simulated-001", waitingFile)) {
		t.Errorf("%q", g)
	}
}

func TestResumingKeepsWhatWasAddedToAParticipantsFiles(t *testing.T) {
	const personPath = "participants/simulated-001/participant.json"
	dir, _ := analysed(t, ratedText)
	put(t, dir, personPath, "\ufeff{\"age\": 34,"+got(t, dir, personPath)[1:])
	titled := "First sitting\n" + got(t, dir, firstFile)
	put(t, dir, firstFile, titled)
	f, err := openFolder(dir)
	must(t, err)
	must(t, errors.Join(f.enrol(f.design, f.people[0]), f.save(f.people[0])))
	if !strings.Contains(got(t, dir, personPath), `"age": 34`) || got(t, dir, "participants/simulated-001/trials-earlier-1.csv") != titled {
		t.Error(got(t, dir, personPath))
	}
}
