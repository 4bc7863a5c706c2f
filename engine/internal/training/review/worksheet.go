package review

import (
	"errors"
	"fmt"
	"regexp"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// worksheet fills a sheet cell by cell, each with its own type, so that text is never taken for a formula or a number.
type worksheet struct {
	file        *excelize.File
	name        string
	row, column int
	widths      []int
	err         error
}

func newWorksheet(file *excelize.File, name string, headings ...string) *worksheet {
	w := &worksheet{file: file, name: name, row: 1, widths: make([]int, len(headings))}
	_, w.err = file.NewSheet(name)
	for _, heading := range headings {
		cell := w.next(heading + "▼▼") // with room for the filter's button
		w.check(file.SetCellStr(name, cell, heading))
		w.style(cell, excelize.Style{Font: &excelize.Font{Bold: true}})
	}
	return w
}

func (w *worksheet) check(err error) { w.err = errors.Join(w.err, err) }

func (w *worksheet) nextRow() { w.row, w.column = w.row+1, 0 }

// next names the next cell, and makes its column wide enough for some text.
func (w *worksheet) next(text string) string {
	w.widths[w.column] = max(w.widths[w.column], utf8.RuneCountInString(text))
	w.column++
	cell, err := excelize.CoordinatesToCellName(w.column, w.row)
	w.check(err)
	return cell
}

func (w *worksheet) style(cell string, style excelize.Style) {
	id, err := w.file.NewStyle(&style)
	w.check(errors.Join(err, w.file.SetCellStyle(w.name, cell, cell, id)))
}

// escapeLike finds text that Excel would take for the code of a character.
var escapeLike = regexp.MustCompile(`_x[[:xdigit:]]{4}`)

func (w *worksheet) text(texts ...string) {
	const textFormat = 49 // under which a cell stays text when it is edited
	for _, text := range texts {
		cell := w.next(text)
		if text != "" {
			w.check(w.file.SetCellStr(w.name, cell, escapeLike.ReplaceAllString(text, "_x005F$0")))
			w.style(cell, excelize.Style{NumFmt: textFormat})
		}
	}
}

func (w *worksheet) number(values ...*int) {
	for _, value := range values {
		cell := w.next("")
		if value != nil {
			w.check(w.file.SetCellInt(w.name, cell, int64(*value)))
		}
	}
}

// flag is a word, since some spreadsheets show true and false as 1 and 0.
func (w *worksheet) flag(value *bool) {
	switch {
	case value == nil:
		w.text("")
	case *value:
		w.text("yes")
	default:
		w.text("no")
	}
}

func (w *worksheet) date(t time.Time) {
	format := "yyyy-mm-dd hh:mm"
	cell := w.next(format)
	if !t.IsZero() {
		w.check(w.file.SetCellValue(w.name, cell, t))
		w.style(cell, excelize.Style{CustomNumFmt: &format})
	}
}

func (w *worksheet) link(text, target string) {
	cell := w.next(text)
	if target != "" {
		w.check(errors.Join(w.file.SetCellStr(w.name, cell, text), w.file.SetCellHyperLink(w.name, cell, target, "External")))
		w.style(cell, excelize.Style{Font: &excelize.Font{Color: "0B57D0", Underline: "single"}})
	}
}

// finish sizes the columns, and keeps the headings and names on show.
func (w *worksheet) finish() error {
	const widest = 50
	var column string
	for i, width := range w.widths {
		column, _ = excelize.ColumnNumberToName(i + 1) // next has named them all already
		w.check(w.file.SetColWidth(w.name, column, column, float64(min(width, widest)+2)))
	}
	w.check(w.file.AutoFilter(w.name, fmt.Sprintf("A1:%s%d", column, w.row), nil))
	w.check(w.file.SetPanes(w.name, &excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"}))
	return w.err
}
