package scenario

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"ptt-tui/engine/internal/vocab/talk"
)

func TestAnAgencysOwnTable(t *testing.T) {
	for _, text := range []string{
		"seconds,cumulative_probability\n1,0\n2.5,0.5\n4,1\n",
		"\ufeffTalk times, 2024\r\n\r\nSeconds;Share\r\n1;0\r\n;\r\n2,5;0,5\r\n4;1\r\n",
		"# our own\ns,p,note\n1,0,checked\n2.5,0.5\n#3,0.6\n4,1,see 2024\n",
		"probability\tseconds\n0%\t1\n50%\t2.5\n100%\t4",
	} {
		lengths, err := parseCDF("own.csv", []byte(text))
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		if want := (talk.Table{Seconds: []float64{1, 2.5, 4}, Shares: []float64{0, 0.5, 1}}); !reflect.DeepEqual(lengths, want) {
			t.Errorf("%q is read as %v", text, lengths)
		}
	}
	for text, want := range map[string]string{
		"s,p\n1,0.5\n2,0.4\n3,1": "own.csv:3: this row is less", "1,0.2\n2,0.9": "own.csv:2: the last cumulative", "1,50\n2,100": "own.csv:1: the cumulative",
		"1,0.5\nx,1": `own.csv:2: "x" is not a number`, "length_ms,p\n100,1": "not in seconds", "title": "no rows",
		"s,p\n#DIV/0!,0\n2,1": `own.csv:2: "#DIV/0!" is not a number`,
		"s,p\nn/a,0\n2,1":     `own.csv:2: "n/a" is not a number`, "1,0.5\n2\n3,1": "own.csv:2: this row has 1",
	} {
		if _, err := parseCDF("own.csv", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
}

func TestTheLimitsOfATable(t *testing.T) {
	for text, want := range map[string]string{
		"0,0\n86400,1":              "",
		"1,0.5\n1,0.6\n2,0.6\n3,1":  "",
		"1,1.001":                   "",
		"1,0.999":                   "",
		"0.01,1":                    "",
		"length,p\n5,1":             "",
		"share of s,cdf\n5,1":       "",
		"-1,0\n2,1":                 "f:1: -1 seconds is out of range",
		"86401,1":                   "f:1: 86401 seconds is out of range",
		"1,-0.1\n2,1":               "f:1: the cumulative probability -0.1",
		"2,0.5\n1,1":                "f:2: this row is less",
		"0.009,1":                   "f:1: the mean length is under 10 ms",
		"1,1,1":                     "f:1: a row needs 2 numbers",
		"Title\ncdf,minutes\n1,0.5": `f:2: the column "minutes" is not in seconds`,
	} {
		_, err := parseCDF("f", []byte(text))
		if (err == nil) != (want == "") || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
}

func FuzzParseCDF(f *testing.F) {
	f.Add([]byte("t;p\n1;0\n2,5;1\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if lengths, err := parseCDF("f", data); err == nil && (lengths.Mean() <= 0 || lengths.Draw(rand.New(rand.NewPCG(1, 1))) < 0) {
			t.Errorf("mean %v", lengths.Mean())
		}
	})
}
