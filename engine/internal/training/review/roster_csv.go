package review

import (
	"bytes"
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/observe/stats"
)

// firstColumns were the whole table in the first release.
var firstColumns = []string{"trainee", "drill", "attempt", "started", "score", "passed", "result", "missed", "unmeasured", "folder"}

var rosterColumns = slices.Concat(firstColumns,
	[]string{"mode", "words", "machine_score", "machine_result", "signed_off_by", "signed_off", "simulated", "notes", "report", "row_check"})

// The places of some of the firstColumns.
const (
	attemptColumn = 2
	startedColumn = 3
	resultColumn  = 6
	folderColumn  = 9
)

// byteOrderMark is the only thing that makes Excel read a CSV as UTF-8.
const byteOrderMark = "\ufeff"

// orEmpty writes a value that may be absent.
func orEmpty[T int | bool](value *T) string {
	if value == nil {
		return ""
	}
	return fmt.Sprint(*value)
}

func (a Attempt) firstCells() []string {
	return []string{
		form.Cell(a.Trainee), form.Cell(a.Drill), strconv.Itoa(a.Attempt), a.Started.Format(time.DateTime), orEmpty(a.Score),
		orEmpty(a.Passed), a.Result, form.Cell(a.Missed), form.Cell(a.Unmeasured), form.Cell(a.Folder),
	}
}

func (r *Roster) table() []byte {
	rows := [][]string{rosterColumns}
	for _, a := range r.Attempts {
		signed := ""
		if !a.SignedOff.IsZero() {
			signed = a.SignedOff.Format(time.DateTime)
		}
		row := append(a.firstCells(), form.Cell(string(a.Mode)), a.Words, orEmpty(a.MachineScore), a.MachineResult,
			form.Cell(a.SignedOffBy), signed, strconv.FormatBool(a.Simulated), form.Cell(strings.Join(a.Notes, "; ")), form.Cell(a.Report))
		rows = append(rows, append(row, rowCheck(row)))
	}
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(rows) // a bytes.Buffer takes everything
	// Scripts trip over the mark, so it is there only if it makes a difference.
	if bytes.ContainsFunc(text.Bytes(), func(r rune) bool { return r > unicode.MaxASCII }) {
		return append([]byte(byteOrderMark), text.Bytes()...)
	}
	return text.Bytes()
}

// rowCheck tells a row that somebody typed in from one that a ruling has put out of date. Its letter keeps a
// spreadsheet from taking it for a number.
func rowCheck(cells []string) string {
	sum := sha256.Sum256([]byte(strings.Join(cells, "\x00")))
	return fmt.Sprintf("r%x", sum[:4])
}

// untouchedTable reports whether an earlier roster has only our columns and our rows, as we wrote them.
func untouchedTable(file []byte, attempts []Attempt) bool {
	file = bytes.TrimPrefix(file, []byte(byteOrderMark))
	old, err := csv.NewReader(bytes.NewReader(file)).ReadAll()
	headed := func(columns []string) bool { return bytes.HasPrefix(file, []byte(strings.Join(columns, ",")+"\n")) }
	switch {
	case err != nil:
		return false
	case headed(firstColumns):
		return untouchedFirstTable(old[1:], attempts)
	}
	edited := func(row []string) bool { return row[len(row)-1] != rowCheck(row[:len(row)-1]) }
	return headed(rosterColumns) && !slices.ContainsFunc(old[1:], edited)
}

// untouchedFirstTable takes rows that have no check, which must say what the first release would of the same sessions.
func untouchedFirstTable(old [][]string, attempts []Attempt) bool {
	bySession := map[[2]string][]string{}
	for _, a := range attempts {
		row := a.asFirstListed().firstCells()
		bySession[[2]string{row[folderColumn], row[startedColumn]}] = row
	}
	for _, was := range old {
		if was[folderColumn] == "" { // a row of somebody's own
			return false
		}
		now := bySession[[2]string{was[folderColumn], was[startedColumn]}]
		if now == nil || was[resultColumn] == wordCutOff { // which may since have ended
			continue
		}
		was[attemptColumn] = now[attemptColumn] // an earlier attempt may have been handed in since
		if !slices.Equal(was, now) {
			return false
		}
	}
	return true
}

// asFirstListed is an attempt as the first release listed it, which knew only summary.json.
func (a Attempt) asFirstListed() Attempt {
	if !a.result.scored() {
		a.Passed = new(false)
		return a
	}
	summary, d := *a.result.Summary, *a.result.Summary.Drill
	d.Withheld, summary.Drill = "", &d
	a.Score, a.Passed, a.Result = summary.Score, summary.Passed, resultWord(&summary)
	a.Missed, a.Unmeasured = checksThatAre(stats.Missed, &d), checksThatAre(stats.Unmeasured, &d)
	return a
}
