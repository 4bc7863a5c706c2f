package study

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ptt-tui/engine/internal/form"
	"ptt-tui/engine/internal/record"
	"ptt-tui/engine/internal/scenario"
	"ptt-tui/engine/internal/stats"
)

// The files of a study folder, and of each participant's within it.
const (
	designFile      = "design.yaml"
	participantsDir = "participants"
	personFile      = "participant.json"
	trialsFile      = "trials.csv"
)

// person is participant.json.
type person struct {
	Version   int       `json:"version"`
	ID        string    `json:"participant"`
	Number    int       `json:"number"`
	Seed      uint64    `json:"seed"`
	Simulated string    `json:"simulated,omitempty"` // what was simulated, if this is no person
	Sittings  []sitting `json:"sittings"`

	rows []Row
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
	people []*person
}

func openFolder(dir string) (*folder, error) {
	f, path := &folder{dir: dir}, filepath.Join(dir, designFile)
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, &form.Problem{File: dir, Cause: "this is a file, and a study needs a folder"}
	} else if _, err := os.Stat(path); err != nil {
		return f, nil
	}
	source, err := scenario.Read(path)
	if err != nil {
		return nil, err
	}
	if f.design, err = parseStored(source); err != nil {
		return nil, err
	}
	entries, _ := os.ReadDir(filepath.Join(dir, participantsDir)) // there may be none yet
	for _, entry := range entries {
		p, err := f.readPerson(entry.Name())
		if err != nil {
			return nil, err
		} else if p != nil {
			f.people = append(f.people, p)
		}
	}
	slices.SortStableFunc(f.people, func(a, b *person) int { return a.Number - b.Number })
	return f, nil
}

func (f *folder) path(id string, names ...string) string {
	return filepath.Join(append([]string{f.dir, participantsDir, id}, names...)...)
}

// readPerson gives nil for a folder in which nobody got as far as being enrolled.
func (f *folder) readPerson(id string) (*person, error) {
	path, p := f.path(id, personFile), new(person)
	if _, err := os.Stat(path); err != nil {
		if _, err := os.Stat(f.path(id, trialsFile)); err == nil {
			return nil, &form.Problem{File: path, Cause: "this file is missing, though the participant has trials; put it back"}
		}
		return nil, nil
	}
	data, err := form.ReadFile(path, form.MaxText)
	if err != nil {
		return nil, err
	} else if json.Unmarshal(data, p) != nil || p.Number < 1 {
		return nil, &form.Problem{File: path, Cause: "this file is damaged"}
	} else if p.Version > Version {
		return nil, &form.Problem{File: path, Cause: fmt.Sprintf("this study is version %d; use a newer ptt-tui", p.Version)}
	}
	p.ID = id
	if _, err := os.Stat(f.path(id, trialsFile)); err != nil {
		return p, nil
	}
	p.rows, err = readRows(f.path(id, trialsFile))
	return p, err
}

func readRows(path string) (rows []Row, err error) {
	data, err := form.ReadFile(path, form.MaxText)
	if err != nil {
		return nil, err
	}
	records, err := form.ParseRecords(path, data, "participant", "order", "valid", "practice", "condition")
	for _, r := range records {
		for _, name := range []string{"valid", "practice"} {
			if v := r.Cells[name]; v != "0" && v != "1" {
				return nil, &form.Problem{File: path, Line: r.Line, Cause: fmt.Sprintf("%s must be 0 or 1, not %q", name, v)}
			}
		}
		rows = append(rows, r.Cells)
	}
	return rows, err
}

// admit checks that a design, and a real or simulated participant, belong in the folder.
func (f *folder) admit(d *Design, simulated bool) error {
	if f.design != nil && !bytes.Equal(f.design.Resolved, d.Resolved) {
		return &form.Problem{File: f.dir, Cause: "this study was begun with a different design (" + firstDifference(f.design.Resolved, d.Resolved) +
			"); run it with " + filepath.Join(f.dir, designFile) + ", or start a new folder"}
	}
	if len(f.people) > 0 && (f.people[0].Simulated != "") != simulated {
		return &form.Problem{File: f.dir, Cause: "simulated and real participants are never mixed; choose another folder"}
	}
	return nil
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
	if f.design == nil {
		note := ""
		if p.Simulated != "" {
			note = "SIMULATED: the participants in this folder are simulations, not people.\n"
		}
		page := record.WriteFile(filepath.Join(f.dir, "columns.md"), []byte(note+d.columnsPage()))
		if note != "" {
			note = "# " + note
		}
		if err := errors.Join(page, record.WriteFile(filepath.Join(f.dir, designFile), append([]byte(note), d.Resolved...))); err != nil {
			return err
		}
		f.design = d
	}
	return record.WriteJSON(f.path(p.ID, personFile), p)
}

// save replaces a participant's trials in one step, so that a crash leaves either the old file or the new.
func (f *folder) save(p *person) error {
	return record.WriteFile(f.path(p.ID, trialsFile), f.design.csv(p.rows))
}
