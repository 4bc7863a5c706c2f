package study

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/stats"
)

// The files of a study folder, and of each participant's within it.
const (
	designFile = "design.yaml"
	// asRunFile is a copy of the design that nobody edits. designFile may be the very file that the researcher runs.
	asRunFile       = ".design-as-run.yaml"
	columnsFile     = "columns.md"
	reportFile      = "report.html"
	participantsDir = "participants"
	personFile      = "participant.json"
	trialsFile      = "trials.csv"
	waitingFile     = "trials-waiting.csv"
	lockFile        = ".lock"
)

// person is participant.json.
type person struct {
	Version   int       `json:"version"`
	ID        string    `json:"participant"`
	Number    int       `json:"number"`
	Seed      uint64    `json:"seed"`
	Simulated string    `json:"simulated,omitempty"` // what was simulated, if this is no person
	Sittings  []sitting `json:"sittings"`

	trials `json:"-"`
	extras form.Extras
}

// sitting is one run of the program.
type sitting struct {
	Program    string  `json:"program"`
	FirstTrial int     `json:"first_trial"`
	Consented  bool    `json:"consented,omitempty"`
	Correction float64 `json:"calibration_correction_ms,omitempty"`
	*stats.Live
}

// folder is a study folder.
type folder struct {
	dir    string
	design *Design // nil while the folder is new
	source string  // the file that it came from
	people []*person
	write  func(path string, data []byte) error
}

func openFolder(dir string) (*folder, error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, &form.Problem{File: dir, Cause: "this is a file, and a study needs a folder"}
	}
	f := &folder{dir: dir, source: filepath.Join(dir, designFile), write: record.WriteFile}
	ids, err := f.enrolled()
	if err != nil {
		return nil, err
	}
	switch asRun := filepath.Join(dir, asRunFile); {
	case ids != nil && exists(asRun):
		f.source = asRun
	case exists(f.source):
	case ids != nil:
		return nil, &form.Problem{File: f.source, Cause: "this file is missing, though the folder has participants; put it back, or choose another folder"}
	default:
		return f, nil
	}
	if f.design, err = readStored(f.source); err != nil {
		return nil, err
	}
	for _, id := range ids {
		p, err := f.readPerson(id)
		if err != nil {
			return nil, err
		}
		f.people = append(f.people, p)
	}
	slices.SortStableFunc(f.people, func(a, b *person) int { return a.Number - b.Number })
	return f, nil
}

func readStored(path string) (*Design, error) {
	source, err := scenario.Read(path)
	if err != nil {
		return nil, err
	}
	return parseStored(source)
}

// enrolled lists the participants, but for those who did not get as far as having a file.
func (f *folder) enrolled() (ids []string, err error) {
	entries, err := os.ReadDir(filepath.Join(f.dir, participantsDir))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, &form.Problem{File: f.dir, Cause: "its participants cannot be listed: " + err.Error()}
	}
	for _, entry := range entries {
		if exists(f.path(entry.Name(), personFile)) || exists(f.path(entry.Name(), trialsFile)) {
			ids = append(ids, entry.Name())
		}
	}
	return ids, nil
}

func (f *folder) path(id string, names ...string) string {
	return filepath.Join(append([]string{f.dir, participantsDir, id}, names...)...)
}

func (f *folder) readPerson(id string) (p *person, err error) {
	path, p := f.path(id, personFile), new(person)
	if !exists(path) {
		return nil, &form.Problem{File: path, Cause: "this file is missing, though the participant has trials; put it back"}
	}
	if p.extras, err = form.ReadJSON(path, p); err != nil {
		return nil, err
	} else if p.Number < 1 {
		return nil, &form.Problem{File: path, Cause: "this file is damaged: it gives the participant no number"}
	} else if p.Version > Version {
		return nil, &form.Problem{File: path, Cause: fmt.Sprintf("this study is version %d; use a newer ptt-tui", p.Version)}
	}
	p.ID = id
	return p, f.loadTrials(p)
}

// designChange describes how the design file now differs from the design as it was run, if it does.
func (f *folder) designChange() string {
	now, err := readStored(filepath.Join(f.dir, designFile))
	switch {
	case err != nil:
		return form.Cause(err)
	case bytes.Equal(f.design.Resolved, now.Resolved):
		return ""
	}
	return firstDifference(f.design.Resolved, now.Resolved)
}

// admit checks that a design, and a real or simulated participant, belong in the folder.
func (f *folder) admit(d *Design, simulated bool) error {
	if f.design != nil && !bytes.Equal(f.design.Resolved, d.Resolved) {
		return &form.Problem{File: f.dir, Cause: "this study was begun with a different design (" + firstDifference(f.design.Resolved, d.Resolved) +
			"); run it with " + f.source + ", or start a new folder"}
	}
	if len(f.people) > 0 && (f.people[0].Simulated != "") != simulated {
		return &form.Problem{File: f.dir, Cause: "simulated and real participants are never mixed; choose another folder"}
	}
	if f.begun() {
		return nil
	}
	for _, name := range []string{trialsFile, reportFile, columnsFile} {
		if path := filepath.Join(f.dir, name); exists(path) {
			return &form.Problem{File: path, Cause: "a study writes a file of this name, and yours is not overwritten; move it, or choose another --out"}
		}
	}
	return nil
}

// begun reports whether the folder is a study's, and not merely where its design is kept.
func (f *folder) begun() bool {
	page, _ := form.ReadFile(filepath.Join(f.dir, columnsFile), form.MaxText) // there may be none
	return len(f.people) > 0 || f.design != nil && bytes.Contains(page, []byte(columnsHeading))
}

func firstDifference(was, now []byte) string {
	before, after := append(strings.Split(string(was), "\n"), ""), append(strings.Split(string(now), "\n"), "")
	i := 0
	for i+1 < min(len(before), len(after)) && before[i] == after[i] {
		i++
	}
	return fmt.Sprintf("%.70q is now %.70q", strings.TrimSpace(before[i]), strings.TrimSpace(after[i]))
}

var (
	goodID         = regexp.MustCompile(`^[\pL\pN][\pL\pN_.-]{0,39}$`)
	trailingNumber = regexp.MustCompile(`\d{1,6}$`)
)

// find gives a participant, who is new if there are no Sittings. A new one's number is that at the end of
// the ID, or else the lowest that is free.
func (f *folder) find(id string, d *Design) (*person, error) {
	if !goodID.MatchString(id) {
		return nil, form.Errorf("the participant's ID must be up to 40 letters, digits, hyphens or underscores, such as P07, not %q", id)
	}
	number, _ := strconv.Atoi(trailingNumber.FindString(id))
	for _, p := range f.people {
		if strings.EqualFold(p.ID, id) {
			return p, nil
		}
	}
	for free := 1; number == 0; free++ {
		if !slices.ContainsFunc(f.people, func(p *person) bool { return p.Number == free }) {
			number = free
		}
	}
	return &person{Version: Version, ID: id, Number: number, Seed: d.Seed}, nil
}

// enrol writes a participant's file, and the study's own if they are not there yet.
func (f *folder) enrol(d *Design, p *person) error {
	note, comment := "", ""
	if p.Simulated != "" {
		note = "SIMULATED: the participants in this folder are simulations, not people.\n"
		comment = "# " + note
	}
	design, asRun := append([]byte(comment), d.Resolved...), filepath.Join(f.dir, asRunFile)
	if f.source != asRun {
		if err := f.write(asRun, design); err != nil {
			return err
		}
		f.design, f.source = d, asRun
	}
	if err := errors.Join(f.create(designFile, design), f.create(columnsFile, []byte(note+d.columnsPage()))); err != nil {
		return err
	}
	text, err := form.JSON(p, p.extras)
	if err != nil {
		return err
	}
	return f.write(f.path(p.ID, personFile), text)
}

// create writes one of the study's own files, unless it is there.
func (f *folder) create(name string, data []byte) error {
	if path := filepath.Join(f.dir, name); !exists(path) {
		return f.write(path, data)
	}
	return nil
}
