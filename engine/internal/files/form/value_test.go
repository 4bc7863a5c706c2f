package form

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// checkParser compares what a parser gives with a value as fmt prints it, or with a part of its error.
func checkParser[T any](t *testing.T, parse func(string) (T, error), values, faults map[string]string) {
	t.Helper()
	for text, want := range values {
		if got, err := parse(text); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%q gives %v, %v; want %s", text, got, err, want)
		}
	}
	for text, want := range faults {
		if _, err := parse(text); !strings.Contains(errorText(err), want) {
			t.Errorf("%q gives the error %v; want %q", text, err, want)
		}
	}
}

func TestNumbers(t *testing.T) {
	checkParser(t, parseNumber,
		map[string]string{"1.5": "1.5", "1,5": "1.5", "0,125": "0.125", "−2": "-2", "1e3": "1000", "50 %": "0.5"},
		map[string]string{"1,200": "write 1200 or 1.200", "NaN": "not a number", "0x10": "not a number", "1e999": "not a number"})
}

func TestWholeNumbers(t *testing.T) {
	checkParser(t, parseInt,
		map[string]string{"007": "7", "3,0": "3", "1e3": "1000", "9007199254740992.0": "9007199254740992"},
		map[string]string{"300%": "leave out the %", "1.5": "not a whole number", "1e17": "not a whole number", "x": "not a whole number"})
}

func TestLengthsOfTime(t *testing.T) {
	checkParser(t, ParseDuration,
		map[string]string{
			"250ms": "250ms", "1m30s": "1m30s", "2 Min.": "2m0s", "1,5 s": "1.5s", "1:30": "1m30s", "1:02:03,5": "1h2m3.5s",
			"0": "0s", "-2s": "-2s", "1.4us": "1µs", "99999999999h": "876000h0m0s", "-99999999999h": "-876000h0m0s",
		},
		map[string]string{"5": "5 has no unit; write 5ms, 5s or 5min", "": "not a length of time", "3 days": "not a length of time", "1,500s": "ambiguous"})
	for d, want := range map[time.Duration]string{
		10 * time.Second: "10s", 2 * time.Minute: "2m", time.Hour: "1h", 70 * time.Minute: "1h10m", 5 * time.Microsecond: "5us",
	} {
		if got := FormatDuration(d); got != want {
			t.Errorf("%v is written %s, want %s", d, got, want)
		}
	}
}
