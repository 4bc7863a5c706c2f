package form

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Sheet is a CSV file of our own that a spreadsheet may have saved again.
type Sheet struct {
	// Columns names every column once. Ours are in lower case, and the user's as they were typed.
	Columns []string
	Records []Record
	Titled  bool // something is written above the header

	commas, points bool // the decimal marks that the file's times show
}

// Record is a row of a Sheet. Its cells are text, as the file has them.
type Record struct {
	Line  int
	Cells map[string]string
}

// ParseSheet reads a file whose header is the first row with all the needed columns. ours lists those that
// the program writes, which are known however they are capitalised or spaced.
func ParseSheet(file string, data []byte, ours []string, needed ...string) (*Sheet, error) {
	s := new(Sheet)
	err := eachRow(file, data, MaxRecords, func(line int, cells []string, decimalComma bool) error {
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		switch {
		case strings.Join(cells, "") == "", line == 1 && strings.HasPrefix(cells[0], "sep="):
		case s.Columns == nil:
			return s.tryHeader(cells, ours, needed)
		case len(cells) > len(s.Columns) && strings.Join(cells[len(s.Columns):], "") != "":
			return fmt.Errorf("this row has %d cells and the header has %d; give each column a name", len(cells), len(s.Columns))
		default:
			s.add(line, cells, ours, decimalComma)
		}
		return nil
	})
	if err != nil {
		return nil, err
	} else if s.Columns == nil {
		return nil, &Problem{File: file, Line: 1, Cause: "there is no header row with the columns " + strings.Join(needed, ", ")}
	}
	s.Columns = slices.DeleteFunc(s.Columns, func(name string) bool {
		return strings.HasPrefix(name, unnamed) && !slices.ContainsFunc(s.Records, func(r Record) bool { return r.Cells[name] != "" })
	})
	return s, nil
}

const (
	unnamed    = "unnamed_"
	maxColumns = 1000
)

func (s *Sheet) tryHeader(cells, ours, needed []string) error {
	for len(cells) > maxColumns && cells[len(cells)-1] == "" { // a spreadsheet may write every column that it has
		cells = cells[:len(cells)-1]
	}
	if len(cells) > maxColumns {
		return fmt.Errorf("this row has more than the limit of %d cells", maxColumns)
	}
	for i, cell := range cells {
		if at := slices.IndexFunc(ours, func(name string) bool { return Fold(name) == Fold(cell) }); at >= 0 && !slices.Contains(ours, cell) {
			cells[i] = ours[at]
		}
	}
	if slices.ContainsFunc(needed, func(name string) bool { return !slices.Contains(cells, name) }) {
		s.Titled = true
		return nil
	}
	for i, name := range cells {
		twice := slices.Contains(s.Columns, name)
		switch {
		case twice && slices.Contains(ours, name):
			return fmt.Errorf("two columns are named %s; rename the one that is not to be analysed", name)
		case name == "":
			name = fmt.Sprint(unnamed, i+1)
		case twice:
			name = fmt.Sprint(name, "_", i+1)
		}
		s.Columns = append(s.Columns, name)
	}
	return nil
}

var (
	// These could not be thousands, and so show a file's decimal mark.
	commaDecimal = regexp.MustCompile(`^-?(0,\d+|\d{4,},\d+|[\d. ]+,(\d{1,2}|\d{4,}))$`)
	pointDecimal = regexp.MustCompile(`^-?(0\.\d+|\d{4,}\.\d+|[\d, ]+\.(\d{1,2}|\d{4,}))$`)
	grouped      = regexp.MustCompile(`^-?[1-9]\d{0,2}([,. '’]\d{3})+([.,]\d+)?$`)
)

func (s *Sheet) add(line int, cells, ours []string, decimalComma bool) {
	record := Record{Line: line, Cells: map[string]string{}}
	for i, cell := range cells[:min(len(cells), len(s.Columns))] {
		record.Cells[s.Columns[i]] = cell
		if name := s.Columns[i]; strings.ContainsAny(cell, ",.") && isTime(name) && slices.Contains(ours, name) {
			s.commas = s.commas || commaDecimal.MatchString(cell) || decimalComma && thousands.MatchString(cell)
			s.points = s.points || pointDecimal.MatchString(cell)
		}
	}
	s.Records = append(s.Records, record)
}

// isTime reports whether a column's name ends in a unit of time, so that it surely holds numbers.
func isTime(name string) bool { return strings.HasSuffix(name, "_ms") || strings.HasSuffix(name, "_s") }

// Number reads a cell that should hold a number, with the file's decimal mark and any grouping of thousands.
func (s *Sheet) Number(cell string) (float64, error) {
	cell = strings.TrimPrefix(cell, "'")
	commaLast := strings.Count(cell, ",") == 1 && strings.LastIndex(cell, ",") > strings.LastIndex(cell, ".")
	switch {
	case strings.HasSuffix(cell, "%"):
		return 0, fmt.Errorf("%q is not a plain number", cell)
	case !grouped.MatchString(cell):
	case s.commas && (commaLast || !s.points && !strings.Contains(cell, ",")):
		return strconv.ParseFloat(strings.NewReplacer(",", ".", ".", "", " ", "", "'", "", "’", "").Replace(cell), 64)
	case !thousands.MatchString(cell) || s.points:
		cell = strings.NewReplacer(",", "", " ", "", "'", "", "’", "").Replace(cell)
	}
	return parseNumber(cell)
}

// SameCell reports whether a spreadsheet could have turned one cell into the other, as it does 007 into 7.
func SameCell(a, b string) bool {
	a, b = strings.TrimPrefix(a, "'"), strings.TrimPrefix(b, "'")
	x, errA := parseNumber(strings.Replace(a, ",", ".", 1))
	y, errB := parseNumber(strings.Replace(b, ",", ".", 1))
	return errA == nil && errB == nil && x == y || strings.EqualFold(Tidy(a), Tidy(b))
}
