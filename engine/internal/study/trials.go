package study

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ptt-tui/engine/internal/files/form"
)

// trials is a file of them, which a researcher may have edited in a spreadsheet.
type trials struct {
	rows   []Row
	places []string // the file and line of each row that was read
	added  []string // the researcher's own columns
	titled bool     // it has rows above its header
}

// readTrials spells what it understands as we would, and leaves the rest as it was typed.
func (d *Design) readTrials(path string) (t trials, err error) {
	if !exists(path) {
		return t, nil
	}
	data, err := form.ReadFile(path, form.MaxRecords)
	if err != nil {
		return t, err
	}
	ours := d.header()
	sheet, err := form.ParseSheet(path, data, ours, "participant", "order", "valid", "practice", "condition")
	if err != nil {
		return t, err
	}
	t.titled = sheet.Titled
	t.added = slices.DeleteFunc(sheet.Columns, func(name string) bool { return slices.Contains(ours, name) })
	for _, r := range sheet.Records {
		d.respell(r.Cells, sheet)
	}
	// A staircase is played through in the order of its trials, however the rows have been sorted.
	slices.SortStableFunc(sheet.Records, func(a, b form.Record) int { return inOrder(a.Cells, b.Cells) })
	for _, r := range sheet.Records {
		for _, name := range []string{"valid", "practice"} {
			if !Row(r.Cells).hasFlag(name) {
				return t, &form.Problem{File: path, Line: r.Line, Cause: fmt.Sprintf("%s must be 0 or 1, not %q", name, r.Cells[name])}
			}
		}
		if _, ok := Row(r.Cells).value("order"); !ok {
			return t, &form.Problem{File: path, Line: r.Line, Cause: fmt.Sprintf("order must be a number, not %q", r.Cells["order"])}
		}
		t.rows = append(t.rows, r.Cells)
		t.places = append(t.places, fmt.Sprint(path, ":", r.Line))
	}
	return t, nil
}

func inOrder(a, b Row) int {
	return cmp.Or(cmp.Compare(a.number("order"), b.number("order")), cmp.Compare(a.number("attempt"), b.number("attempt")))
}

func (d *Design) respell(row Row, sheet *form.Sheet) {
	number := func(name string) {
		cell := row[name]
		if strings.HasSuffix(name, "_ms") { // a spreadsheet may show the unit
			cell = strings.TrimSpace(strings.TrimSuffix(cell, "ms"))
		}
		if x, err := sheet.Number(cell); err == nil {
			row[name] = strconv.FormatFloat(x, 'f', -1, 64)
		}
	}
	for _, c := range columns {
		if row[c.name] == "" || slices.Contains(textColumns, c.name) {
			continue
		}
		number(c.name)
		if on, err := form.ParseBool(row[c.name]); err == nil && slices.Contains(flagColumns, c.name) {
			row.setFlag(c.name, on)
		}
	}
	for _, q := range d.Questions {
		if q.Values != nil {
			number(q.ID)
		} else if choice, ok := recognise(row[q.ID], q.Choices); ok {
			row[q.ID] = form.Cell(choice)
		}
	}
	if name, ok := recognise(row["condition"], d.conditionNames()); ok {
		row["condition"] = form.Cell(name)
	}
}

// recognise finds the one name that a cell holds, though a spreadsheet may have taken it for a number.
func recognise(cell string, names []string) (name string, ok bool) {
	if at := slices.IndexFunc(names, func(name string) bool { return form.Cell(name) == cell }); at >= 0 {
		return names[at], true
	}
	alike := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !form.SameCell(name, cell) })
	if len(alike) != 1 {
		return "", false
	}
	return alike[0], true
}

// attempt names one row among everybody's. nth tells apart those that are otherwise the same.
type attempt struct {
	participant, order, attempt string
	nth                         int
}

func attempts(rows []Row) []attempt {
	keys, seen := make([]attempt, len(rows)), map[attempt]int{}
	for i, row := range rows {
		key := attempt{participant: row["participant"], order: row["order"], attempt: row["attempt"]}
		keys[i] = key
		keys[i].nth = seen[key]
		seen[key]++
	}
	return keys
}

// complete adds the rows and columns that only other has.
func (t *trials) complete(other trials) {
	known := map[attempt]bool{}
	for _, key := range attempts(t.rows) {
		known[key] = true
	}
	for i, key := range attempts(other.rows) {
		if known[key] {
			continue
		}
		t.rows = append(t.rows, other.rows[i])
		if i < len(other.places) {
			t.places = append(t.places, other.places[i])
		}
	}
	t.addColumns(other.added)
}

func (t *trials) addColumns(names []string) {
	for _, name := range names {
		if !slices.Contains(t.added, name) {
			t.added = append(t.added, name)
		}
	}
}

// ownTrials reads one of a participant's files.
func (f *folder) ownTrials(p *person, name string) (trials, error) {
	t, err := f.design.readTrials(f.path(p.ID, name))
	for _, row := range t.rows {
		if form.SameCell(row["participant"], p.ID) {
			row["participant"] = p.ID
		}
	}
	return t, err
}

// loadTrials reads a participant's trials, with any that are waiting to join them.
func (f *folder) loadTrials(p *person) (err error) {
	if p.trials, err = f.ownTrials(p, trialsFile); err != nil {
		return err
	}
	waiting, err := f.ownTrials(p, waitingFile)
	p.complete(waiting)
	return err
}

// save adds a participant's new trials to their file in one step, so that a crash leaves either the old file or
// the new. If a spreadsheet holds the file, or has spoiled it, they wait in another and the sitting goes on.
func (f *folder) save(p *person) error {
	waiting := f.path(p.ID, waitingFile)
	err := f.update(p)
	if err == nil {
		if err := os.Remove(waiting); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return nil
	}
	if waitErr := f.write(waiting, f.design.csv(p.trials)); waitErr != nil {
		return errors.Join(err, waitErr)
	}
	return nil
}

// update reads the file afresh, so as to keep what was typed into it during the sitting.
func (f *folder) update(p *person) error {
	path := f.path(p.ID, trialsFile)
	stored, err := f.ownTrials(p, trialsFile)
	if err != nil {
		return err
	}
	stored.complete(p.trials)
	if _, err := f.replace(path, f.design.csv(stored), stored.titled); err != nil {
		return err
	}
	p.trials = stored
	return nil
}

// replace overwrites a file. With keep it first makes a copy of the old one, whose path it gives.
func (f *folder) replace(path string, data []byte, keep bool) (copyPath string, err error) {
	if !keep {
		return "", f.write(path, data)
	}
	old, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	for n := 1; copyPath == "" || exists(copyPath); n++ {
		copyPath = fmt.Sprintf("%s-earlier-%d.csv", strings.TrimSuffix(path, filepath.Ext(path)), n)
	}
	if err := f.write(copyPath, old); err != nil {
		return "", err
	}
	if err := f.write(path, data); err != nil {
		return "", errors.Join(err, os.Remove(copyPath))
	}
	return copyPath, nil
}
