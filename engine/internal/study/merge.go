package study

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"

	"ptt-tui/engine/internal/files/form"
)

// merge writes everybody's trials in one file, keeping the columns that the researcher has added to it. If it
// must change anything else there, it keeps a copy and gives a note.
func (f *folder) merge() (note string, err error) {
	path := filepath.Join(f.dir, trialsFile)
	old, err := f.design.readTrials(path)
	if err != nil {
		return "", fmt.Errorf("%w. It is not overwritten; mend it or move it", err)
	}
	var all trials
	var ids []string
	for _, p := range f.people {
		ids = append(ids, p.ID)
		all.addColumns(p.added)
		for _, row := range p.rows {
			all.rows = append(all.rows, maps.Clone(row))
		}
	}
	for _, row := range old.rows {
		if id, ok := recognise(row["participant"], ids); ok {
			row["participant"] = id
		}
	}
	difference := all.inherit(old, f.design.header())
	kept, err := f.replace(path, f.design.csv(all), difference != "")
	if kept != "" {
		note = fmt.Sprintf("%s. Only the participants' own files are analysed, so make corrections there. The merged file as it was is now %s.",
			difference, filepath.Base(kept))
	}
	return note, err
}

// inherit takes over the researcher's columns from an earlier file, and describes the first thing that it leaves behind.
func (t *trials) inherit(old trials, ours []string) (difference string) {
	if old.titled {
		difference = "The merged " + trialsFile + " had rows above its header"
	}
	t.addColumns(old.added)
	rows := map[attempt]Row{}
	for i, key := range attempts(t.rows) {
		rows[key] = t.rows[i]
	}
	names := slices.Concat(ours, old.added)
	for i, key := range attempts(old.rows) {
		row := rows[key]
		if row == nil {
			difference = cmp.Or(difference, old.places[i]+": no participant's file has this row")
			continue
		}
		for at, name := range names {
			was, listed := old.rows[i][name]
			theirs := at >= len(ours)
			switch {
			case !listed, theirs && was == "", was == row[name], form.SameCell(was, row[name]):
			case theirs && row[name] == "":
				row[name] = was
			case difference == "":
				difference = fmt.Sprintf("%s: %s was %.40q, and the participant's file has %.40q", old.places[i], name, was, row[name])
			}
		}
	}
	return difference
}

// settle moves a participant's waiting trials into their file, unless they are being run just now.
func (f *folder) settle(p *person) (stillWaiting bool) {
	waiting := f.path(p.ID, waitingFile)
	if !exists(waiting) {
		return false
	}
	lock := flock.New(f.path(p.ID, lockFile))
	defer lock.Close()
	if free, _ := lock.TryLock(); !free {
		return true
	}
	return f.loadTrials(p) != nil || f.save(p) != nil || exists(waiting)
}
