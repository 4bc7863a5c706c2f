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

// eachRow passes the cells of each of a CSV file's rows to visit, and says whether a comma in a number is a
// decimal one. The separator is a comma unless a row in the middle has a semicolon, a tab or a bar.
func eachRow(file string, data []byte, limit int, visit func(line int, cells []string, decimalComma bool) error) error {
	text, err := decode(file, data, limit)
	if err != nil {
		return err
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.FieldsPerRecord, reader.LazyQuotes = -1, true
	if lines := hasDigit.FindAllString(quotedCell.ReplaceAllString(text[:min(len(text), MaxText)], "0"), -1); lines != nil {
		line, most := lines[len(lines)/2], 0
		for _, separator := range ";\t|" {
			// Decimal commas come at most one to a cell; separating ones outnumber a stray semicolon in a name.
			if n := strings.Count(line, string(separator)); n > most && n+1 >= strings.Count(line, ",") {
				reader.Comma, most = separator, n
			}
		}
	}
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return &Problem{File: file, Cause: err.Error()}
		}
		line, _ := reader.FieldPos(0)
		if err := visit(line, cells, reader.Comma != ','); err != nil {
			return &Problem{File: file, Line: line, Cause: err.Error()}
		}
	}
}

var (
	hasDigit   = regexp.MustCompile(`(?m)^.*\d.*$`)
	quotedCell = regexp.MustCompile(`"[^"\n]*"`)
	errorCell  = regexp.MustCompile(`^#[\p{Lu}¡¿][\p{Lu}/0.]+[!?]?$`) // a spreadsheet's, such as #DIV/0!, which is no comment
)

// ParseTable reads a CSV file of numbers as spreadsheets save it: with decimal points or commas, titles
// above, remarks on the right and empty rows anywhere.
func ParseTable(file string, data []byte) (*Table, error) {
	table := new(Table)
	return table, eachRow(file, data, MaxText, table.add)
}

// isShare tells a damaged first row from a title, which may hold a number such as a year.
func isShare(cell string) bool {
	x, err := parseNumber(cell)
	return err == nil && x <= 1
}

func (t *Table) add(line int, cells []string, decimalComma bool) error {
	for i := range cells {
		cells[i] = strings.Trim(cells[i], " \t\"'")
	}
	cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
	if len(cells) == 0 || cells[0][0] == '#' && !errorCell.MatchString(cells[0]) || slices.Equal(cells, t.Header) {
		return nil
	}
	row := Row{Line: line}
	for _, cell := range cells {
		if decimalComma {
			cell = strings.Replace(cell, ",", ".", 1)
		}
		x, err := parseNumber(cell)
		if err != nil && t.Rows == nil && row.Values == nil && !slices.ContainsFunc(cells, isShare) {
			t.Header = cells
			return nil
		} else if err != nil && len(row.Values) >= 2 { // a column of remarks
			break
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
