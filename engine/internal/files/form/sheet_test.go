package form

import (
	"slices"
	"strings"
	"testing"
)

func TestASheetsNumbersFollowItsDecimalMark(t *testing.T) {
	const ambiguous = -1
	for rows, want := range map[string]float64{
		"name,x_ms\na,200.125":                200.125,
		"name;x_ms\na;200,125":                200.125,
		"name;x_ms\na;1.200,5":                1200.5,
		"name;x_ms\na;1 200,5":                1200.5,
		"name,x_ms\na,\"1,200.5\"":            1200.5,
		"name,x_ms\na,\"1,200\"\nb,0.5":       1200,
		"name,x_ms\na,\"200,125\"\nb,\"0,5\"": 200.125,
		"name,x_ms\n\"0,2\",\"1,200\"\nb,0.5": 1200,
		"name,x_ms\na,\"1,200\"":              ambiguous,
		"name;x_ms\na;1.200\nb;12,345":        1200,
		"name;x_ms\na;200.125":                200.125,
		"sep=;\nname;x_ms\na;0,5":             0.5,
		"name,x_ms\na,NaN":                    ambiguous,
		"name,x_ms\na,50%":                    ambiguous,
	} {
		s, err := ParseSheet("f", []byte(rows), []string{"name", "x_ms"}, "name")
		if err != nil {
			t.Fatal(err)
		}
		if got, err := s.Number(s.Records[0].Cells["x_ms"]); (err != nil) != (want == ambiguous) || err == nil && got != want {
			t.Errorf("%q gave %g and %v; want %g", rows, got, err, want)
		}
	}
}

func TestASheetKeepsEveryColumn(t *testing.T) {
	s, err := ParseSheet("f", []byte("My study\n Name ,X ms,Notes,,Notes,\n\"0,2\",1,a,b,c,\n"), []string{"name", "x_ms"}, "name")
	if err != nil {
		t.Fatal(err)
	}
	var cells []string
	for _, name := range s.Columns {
		cells = append(cells, name+"="+s.Records[0].Cells[name])
	}
	if !s.Titled || !slices.Equal(cells, []string{"name=0,2", "x_ms=1", "Notes=a", "unnamed_4=b", "Notes_5=c"}) {
		t.Errorf("titled %t, %q", s.Titled, cells)
	}
	if _, err := ParseSheet("f", []byte("name,NAME\na,b"), []string{"name"}, "name"); err == nil || !strings.Contains(err.Error(), "f:1: two columns") {
		t.Errorf("a column given twice: %v", err)
	}
}
