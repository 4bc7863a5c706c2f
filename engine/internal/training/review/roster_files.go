package review

import (
	_ "embed"
	"errors"
	"html/template"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ptt-tui/engine/internal/draw/page"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
)

//go:embed roster.html
var rosterPage string

// RosterFiles are the paths of a roster's three forms.
type RosterFiles struct{ Page, Table, Workbook string }

// RosterFilesBeside names the others after the page.
func RosterFilesBeside(page string) RosterFiles {
	stem := strings.TrimSuffix(page, filepath.Ext(page))
	return RosterFiles{page, stem + ".csv", stem + ".xlsx"}
}

// Replaceable refuses files that are anything but an earlier roster in which nobody has typed.
func (f RosterFiles) Replaceable(attempts []Attempt) error {
	err := replaceable(f.Table, func(old []byte) bool { return untouchedTable(old, attempts) })
	if err == nil {
		err = replaceable(f.Workbook, untouchedWorkbook)
	}
	if err == nil {
		err = page.Replaceable(f.Page)
	}
	return err
}

func replaceable(path string, untouched func(old []byte) bool) error {
	old, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err == nil && !untouched(old):
		return &form.Problem{File: path, Cause: "this is not a roster as report wrote it, so it is not overwritten; move it, or choose another --out"}
	}
	return err
}

// Write writes the roster in its three forms, if they are Replaceable.
func (r *Roster) Write(f RosterFiles) error {
	if err := f.Replaceable(r.Attempts); err != nil {
		return err
	}
	sheet := rosterSheet{r, filepath.Dir(f.Page)}
	workbook, err := sheet.workbook()
	if err != nil {
		return err
	}
	return errors.Join(record.WriteFile(f.Table, r.table()), record.WriteFile(f.Workbook, workbook), page.Write(f.Page, page.New(styles+rosterPage), sheet))
}

// rosterSheet is a roster that knows which folder it is written in.
type rosterSheet struct {
	*Roster
	dir string
}

// Link leads from the roster to a file. Where it can it is relative, so that the class's folder can be moved.
func (s rosterSheet) Link(path string) template.URL {
	if path == "" {
		return ""
	}
	from, _ := filepath.Abs(s.dir) // which fails only if the present folder has gone
	to, _ := filepath.Abs(path)
	link := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(to), "/")}
	if relative, err := filepath.Rel(from, to); err == nil {
		link = url.URL{Path: filepath.ToSlash(relative)}
	}
	return template.URL(link.String())
}

// Attention lists the attempts that an instructor has to look at.
func (s rosterSheet) Attention() []Attempt {
	return slices.DeleteFunc(slices.Clone(s.Attempts), func(a Attempt) bool {
		_, changed := a.result.signature()
		return a.Result != wordDisagrees && a.Result != wordAwaits && !changed
	})
}
