package study

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAParticipantsNumberIsInTheirIDOrTheLowestFree(t *testing.T) {
	f := &folder{people: []*person{{ID: "Ann", Number: 1}, {ID: "P02", Number: 2}, {ID: "Bo", Number: 4}}}
	for id, want := range map[string]int{"bo": 4, "P17": 17, "Cy": 3, "../P1": 0, "": 0} {
		if p, err := f.find(id, new(Design)); (err != nil) != (want == 0) || err == nil && p.Number != want {
			t.Errorf("%q: %+v, %v; want number %d", id, p, err, want)
		}
	}
}

func TestADamagedFolderSaysWhatIsWrong(t *testing.T) {
	const personPath, header = "participants/P1/participant.json", "participant,order,valid,practice,condition\n"
	for _, c := range []struct{ name, text, want string }{
		{designFile, "", "design.yaml: this file is missing, though the folder has participants"},
		{personPath, "", "participant.json: this file is missing, though the participant has trials"},
		{personPath, "{}", "it gives the participant no number"},
		{personPath, `{"version": 2, "number": 1}`, "use a newer ptt-tui"},
		{"participants/P1/trials.csv", header + "P1,1,2,0,long", `trials.csv:2: valid must be 0 or 1, not "2"`},
		{"participants/P1/trials.csv", header + "P1,x,1,0,long", `trials.csv:2: order must be a number, not "x"`},
	} {
		dir := t.TempDir()
		for name, text := range map[string]string{designFile: ratedText, personPath: `{"number": 1}`, "participants/P1/trials.csv": header} {
			put(t, dir, name, text)
		}
		put(t, dir, c.name, c.text)
		if c.text == "" {
			must(t, os.Remove(filepath.Join(dir, c.name)))
		}
		if _, err := Analyse(dir); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v; want %q", err, c.want)
		}
	}
	dir := t.TempDir()
	put(t, dir, "file", "mine")
	for path, want := range map[string]string{dir: "this is not a study folder", filepath.Join(dir, "file"): "a study needs a folder"} {
		if _, err := Analyse(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v; want %q", err, want)
		}
	}
}

func TestRealAndSimulatedParticipantsAreNeverMixed(t *testing.T) {
	d := designOf(t, ratedText)
	for simulated, first := range map[bool]*person{true: {}, false: {Simulated: "yes"}} {
		f := &folder{design: d, people: []*person{first}}
		if err := f.admit(d, simulated); err == nil || !strings.Contains(err.Error(), "never mixed") || f.admit(d, !simulated) != nil {
			t.Errorf("simulated %t: %v", simulated, err)
		}
	}
}

func TestTheFirstDifferenceBetweenDesignsIsQuoted(t *testing.T) {
	for now, want := range map[string]string{"a\nx\nc": `"b" is now "x"`, "a\nb": `"c" is now ""`, "a\nb\nc\nd": `"" is now "d"`} {
		if got := firstDifference([]byte("a\nb\nc"), []byte(now)); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}

func TestTheMergedFileIsInOrderOfNumberWithAnswersAfterTheChoice(t *testing.T) {
	dir, _ := analysed(t, ratedText)
	put(t, dir, "participants/simulated-001/participant.json", `{"number": 3}`)
	again(t, dir)
	g := gridOf(t, dir, trialsFile)
	if !strings.Contains(strings.Join(g[0], ","), ",correct,quality,wait,response_ms,") || g[1][0] != "simulated-002" {
		t.Errorf("%q", g[:2])
	}
	if page := got(t, dir, columnsFile); !strings.Contains(page, "1 = Bad, 2 = Poor") || !strings.Contains(page, "“How long?”: 1,5, 2,5.") {
		t.Error(page)
	}
}

func TestARowThatOnlyTheMergedFileHasIsKeptInACopy(t *testing.T) {
	dir, _ := analysed(t, ratedText)
	edit(t, dir, trialsFile, addNotes)
	rows := strings.SplitAfter(got(t, dir, trialsFile), "\n")
	put(t, dir, trialsFile, strings.Join(rows, "")+rows[1])
	noted(t, again(t, dir), "trials.csv:10: no participant's file has this row")
	if merged := got(t, dir, trialsFile); merged != strings.Join(rows, "") {
		t.Errorf("the researcher's notes were not all kept:\n%s", merged)
	}
}

func TestAnIDThatLooksLikeANumberIsReadAsTyped(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, trialsFile, "participant,order,valid,practice,condition\n007,01,1,0,long")
	read, err := designOf(t, ratedText).readTrials(filepath.Join(dir, trialsFile))
	if err != nil || read.rows[0]["participant"] != "007" || read.rows[0]["order"] != "1" {
		t.Errorf("%v, %v", read.rows, err)
	}
}
