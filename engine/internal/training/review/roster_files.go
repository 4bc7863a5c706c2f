package review

import (
	"bytes"
	_ "embed"
	"encoding/csv"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"ptt-tui/engine/internal/draw/page"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
)

//go:embed roster.html
var rosterPage string

var rosterColumns = []string{"trainee", "drill", "attempt", "started", "score", "passed", "result", "missed", "unmeasured", "folder"}

// The places of some of the rosterColumns.
const (
	attemptColumn = 2
	startedColumn = 3
	folderColumn  = 9
)

// Write writes the roster as a page and as CSV. It replaces an earlier roster, unless somebody has typed in that.
func (r *Roster) Write(pagePath, csvPath string) error {
	rows := [][]string{rosterColumns}
	for _, a := range r.Attempts {
		score := ""
		if a.Score != nil {
			score = strconv.Itoa(*a.Score)
		}
		rows = append(rows, []string{
			form.Cell(a.Trainee), form.Cell(a.Drill), strconv.Itoa(a.Attempt), a.Started.Format(time.DateTime), score,
			strconv.FormatBool(a.Passed), a.Result, form.Cell(a.Missed), form.Cell(a.Unmeasured), form.Cell(a.Folder),
		})
	}
	old, err := os.ReadFile(csvPath)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	} else if err == nil && !untouched(old, rows) {
		return &form.Problem{File: csvPath, Cause: "this is not a roster as report wrote it, so it is not overwritten; move it, or choose another --out"}
	}
	if err := page.Replaceable(pagePath); err != nil {
		return err
	}
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(rows) // a bytes.Buffer takes everything
	return errors.Join(record.WriteFile(csvPath, text.Bytes()), page.Write(pagePath, page.New(rosterPage), r))
}

// untouched reports whether an earlier roster has only our columns, and says what the new rows do of the same sessions.
func untouched(file []byte, rows [][]string) bool {
	old, err := csv.NewReader(bytes.NewReader(file)).ReadAll()
	if err != nil || !bytes.HasPrefix(file, []byte(strings.Join(rosterColumns, ",")+"\n")) {
		return false
	}
	bySession := map[[2]string][]string{}
	for _, row := range rows {
		bySession[[2]string{row[folderColumn], row[startedColumn]}] = row
	}
	for _, was := range old[1:] {
		if was[folderColumn] == "" { // a row of somebody's own
			return false
		}
		now := bySession[[2]string{was[folderColumn], was[startedColumn]}]
		if now == nil || slices.Contains(was, cutOff) { // which may since have ended
			continue
		}
		was[attemptColumn] = now[attemptColumn] // an earlier attempt may have been handed in since
		if !slices.Equal(was, now) {
			return false
		}
	}
	return true
}
