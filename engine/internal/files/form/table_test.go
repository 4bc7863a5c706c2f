package form

import (
	"fmt"
	"strings"
	"testing"
)

func TestTablesAsSpreadsheetsSaveThem(t *testing.T) {
	checkParser(t,
		func(text string) (string, error) {
			table, err := ParseTable("f", []byte(text))
			return fmt.Sprint(table.Header, table.Rows), err
		},
		map[string]string{
			"":                                  "[] []",
			"Times,2024\ns,p\n\n1,0.5":          "[s p] [{4 [1 0.5]}]",
			"s;p\n1,5;0,125":                    "[s p] [{2 [1.5 0.125]}]",
			"1,200;2":                           "[] [{1 [1.2 2]}]",
			"1\t2\n3\t4":                        "[] [{1 [1 2]} {2 [3 4]}]",
			"1|2":                               "[] [{1 [1 2]}]",
			"1;2;a|b\n3;4;c|d":                  "[] [{1 [1 2]} {2 [3 4]}]",
			"1,2,a;b,c":                         "[] [{1 [1 2]}]",
			`1,2,"a;b;c"`:                       "[] [{1 [1 2]}]",
			"Year; 2024\n1,2\n3,4":              "[Year; 2024] [{2 [1 2]} {3 [3 4]}]",
			"s,p\n# note\n'1',,2\ns,p\n3,4,a,5": "[s p] [{3 [1 2]} {5 [3 4]}]",
		},
		map[string]string{
			"1,2\n3":     "f:2: this row has 1 numbers and line 1 has 2",
			"1,2\nx,4":   `f:2: "x" is not a number`,
			"5,x":        `f:1: "x" is not a number`,
			"x,1":        `f:1: "x" is not a number`,
			"#DIV/0!,1":  `f:1: "#DIV/0!" is not a number`,
			"PK\x03\x04": "office document",
		})
}

func TestSheetsAsSpreadsheetsSaveThem(t *testing.T) {
	checkParser(t,
		func(text string) (string, error) {
			s, err := ParseSheet("f", []byte(text), []string{"name", "x_ms"}, "name")
			if err != nil {
				return "", err
			}
			return fmt.Sprint(s.Titled, s.Columns, s.Records), nil
		},
		map[string]string{
			"sep=,\nname\n,\na,,": "false [name] [{4 map[name:a]}]",
			"name,X ms\nsep=":     "false [name x_ms] [{2 map[name:sep=]}]",
			"name,n,n\n":          "false [name n n_3] []",
			"name" + strings.Repeat(",", 2000) + "\n": "false [name] []",
		},
		map[string]string{
			"a,b\n1,2":                          "f:1: there is no header row with the columns name",
			"name\na,b":                         "f:2: this row has 2 cells and the header has 1",
			"name" + strings.Repeat(",a", 1000): "f:1: this row has more than the limit of 1000 cells",
		})
}

func TestCellsThatASpreadsheetCouldHaveTurnedIntoEachOther(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"007", "7"}: true, {"1,200", "1.2"}: true, {"'=a", "=A"}: true, {"a  b", "a b"}: true,
		{"1", "2"}: false, {"a", "0"}: false, {"0", "a"}: false, {"a", "b"}: false,
	} {
		if SameCell(pair[0], pair[1]) != want {
			t.Errorf("%q: want %t", pair, want)
		}
	}
}

func TestTextIsNeverWrittenAsAFormula(t *testing.T) {
	for text, want := range map[string]string{"": "", "a=b": "a=b", "=1+1": "'=1+1", "-5": "'-5", "@x": "'@x"} {
		if got := Cell(text); got != want {
			t.Errorf("%q is written %q", text, got)
		}
	}
}
