package study

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"ptt-tui/engine/internal/files/form"
)

// mostFaults is how many faulty cells an analysis names.
const mostFaults = 20

// measures are the columns of times that an analysis reads. Each may be empty.
var measures = []string{"intended_ms", "achieved_ms", "access_ms", "added_ms", "reference_achieved_ms", "reference_access_ms"}

// screen copies people's trials with every unusable cell emptied, and notes where those are.
func (a *Analysis) screen(people []*person) (screened []*person) {
	faults := 0
	for _, p := range people {
		clean := *p
		clean.rows = nil
		for i, row := range p.rows {
			var causes []string
			if i > 0 && maps.Equal(row, p.rows[i-1]) {
				causes = []string{"this row repeats another, and is left out"}
			} else {
				row = maps.Clone(row)
				causes = a.design.screen(row)
				clean.rows = append(clean.rows, row)
			}
			for _, cause := range causes {
				faults++
				if faults <= mostFaults {
					a.note("%s: %s.", p.place(i), cause)
				}
			}
		}
		screened = append(screened, &clean)
	}
	if faults > mostFaults {
		a.note("There are %d more such faults.", faults-mostFaults)
	}
	return screened
}

func (p *person) place(row int) string {
	if row < len(p.places) {
		return p.places[row]
	}
	return fmt.Sprintf("%s, row %d", p.ID, row+1)
}

// screen empties the cells of a row that cannot be used, and says why.
func (d *Design) screen(row Row) (causes []string) {
	if !row.counts() {
		return nil
	}
	missing := func(name, expected string) {
		if row[name] == "" {
			causes = append(causes, name+" is empty, and counts as missing")
		} else {
			causes = append(causes, fmt.Sprintf("%s is %.40q, which is not %s, and counts as missing", name, row[name], expected))
		}
		row[name] = ""
	}
	within := func(name string, least, most float64) bool {
		x, ok := row.value(name)
		return ok && x >= least && x <= most
	}
	if _, known := recognise(row["condition"], d.conditionNames()); !known {
		cause := fmt.Sprintf("the trial is left out, since the design has no condition %.60q%s", row["condition"], form.Suggest(row["condition"], d.conditionNames()))
		row["condition"] = ""
		return []string{cause}
	}
	for _, name := range measures {
		if row[name] != "" && !within(name, 0, math.Inf(1)) {
			missing(name, "a time")
		}
	}
	for _, q := range d.Questions {
		if q.Values == nil {
			if _, known := recognise(row[q.ID], q.Choices); !known {
				missing(q.ID, "one of its choices")
			}
		} else if least, most := slices.Min(q.Values), slices.Max(q.Values); !within(q.ID, float64(least), float64(most)) {
			missing(q.ID, fmt.Sprintf("a number from %d to %d", least, most))
		}
	}
	if d.Staircase == nil {
		return causes
	}
	if !row.hasFlag("correct") {
		missing("correct", "0 or 1")
	}
	if tracks := len(d.Conditions) * d.Staircase.Tracks; !within("staircase", 1, float64(tracks)) {
		missing("staircase", fmt.Sprint("a number from 1 to ", tracks))
	}
	if _, known := d.added(row); !known {
		causes = append(causes, "the trial is left out, since it does not say what delay was added")
	}
	return causes
}
