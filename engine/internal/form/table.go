package form

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// Row is a line of numbers from a CSV file.
type Row struct {
	Line   int
	Values []float64
}

// Table is the numbers of a CSV file, and the row of names just above them if there is one.
type Table struct {
	Header []string
	Rows   []Row
}

var startsNumeric = regexp.MustCompile(`(?m)^[ "']*[+-]?[\d.].*$`)

// ParseTable reads a CSV file of numbers as spreadsheets save it: separated by commas, semicolons, tabs or
// bars, with decimal points or commas, titles above and empty rows anywhere.
func ParseTable(file string, data []byte) (*Table, error) {
	text, err := decode(file, data)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.FieldsPerRecord, reader.LazyQuotes = -1, true
	if lines := startsNumeric.FindAllString(text, -1); lines != nil {
		if at := strings.IndexAny(lines[len(lines)/2], ";\t|"); at >= 0 {
			reader.Comma = rune(lines[len(lines)/2][at])
		}
	}
	table := new(Table)
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return table, nil
		} else if err != nil {
			return nil, &Problem{File: file, Cause: err.Error()}
		}
		line, _ := reader.FieldPos(0)
		if err := table.add(line, cells, reader.Comma != ','); err != nil {
			return nil, &Problem{File: file, Line: line, Cause: err.Error()}
		}
	}
}

func (t *Table) add(line int, cells []string, decimalComma bool) error {
	for i := range cells {
		cells[i] = strings.Trim(cells[i], " \t\"'")
	}
	cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
	if len(cells) == 0 || cells[0][0] == '#' || slices.Equal(cells, t.Header) {
		return nil
	}
	row := Row{Line: line}
	for _, cell := range cells {
		if decimalComma {
			cell = strings.Replace(cell, ",", ".", 1)
		}
		x, err := parseNumber(cell)
		if err != nil && t.Rows == nil && row.Values == nil {
			t.Header = cells
			return nil
		} else if err != nil {
			return err
		}
		row.Values = append(row.Values, x)
	}
	if t.Rows != nil && len(row.Values) != len(t.Rows[0].Values) {
		return fmt.Errorf("this row has %d numbers and line %d has %d; fill in the gap or remove the row",
			len(row.Values), t.Rows[0].Line, len(t.Rows[0].Values))
	}
	t.Rows = append(t.Rows, row)
	return nil
}

// Cell keeps text from being run as a formula when a spreadsheet opens our CSV.
func Cell(text string) string {
	if text != "" && strings.ContainsRune("=+-@\t\r", rune(text[0])) {
		return "'" + text
	}
	return text
}
