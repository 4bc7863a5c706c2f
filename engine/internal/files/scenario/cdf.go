package scenario

import (
	"fmt"
	"regexp"
	"time"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/talk"
)

var otherUnit = regexp.MustCompile(`(?i)(^|[^a-z])(ms|msec|milliseconds?|min|minutes?)($|[^a-z])`)

var shareColumn = regexp.MustCompile(`(?i)prob|cdf|cumul|share|percent`)

// parseCDF reads an agency's own distribution: rows of seconds and cumulative probability.
func parseCDF(file string, data []byte) (talk.Lengths, error) {
	csv, err := form.ParseTable(file, data)
	if err != nil {
		return nil, err
	}
	fault := func(line int, format string, args ...any) (talk.Lengths, error) {
		return nil, &form.Problem{File: file, Line: line, Cause: fmt.Sprintf(format, args...)}
	}
	if len(csv.Rows) == 0 {
		return fault(1, "there are no rows of numbers; write seconds,cumulative_probability on each line")
	} else if first := csv.Rows[0]; len(first.Values) != 2 {
		return fault(first.Line, "a row needs 2 numbers, seconds and cumulative probability, and this has %d", len(first.Values))
	}
	length, share := 0, 1
	if len(csv.Header) == 2 {
		if shareColumn.MatchString(csv.Header[0]) && !shareColumn.MatchString(csv.Header[1]) {
			length, share = 1, 0
		}
		if otherUnit.MatchString(csv.Header[length]) {
			return fault(csv.Rows[0].Line-1, "the column %q is not in seconds; convert it", csv.Header[length])
		}
	}
	var t talk.Table
	for i, row := range csv.Rows {
		x, p := row.Values[length], row.Values[share]
		switch {
		case x < 0 || x > 86400:
			return fault(row.Line, "%g seconds is out of range; it must be from 0 to 86400", x)
		case p < 0 || p > 1.001:
			return fault(row.Line, "the cumulative probability %g is not between 0 and 1; if it is a percentage, add a %% sign", p)
		case i > 0 && (x < t.Seconds[i-1] || p < t.Shares[i-1]):
			return fault(row.Line, "this row is less than the one before; sort by seconds, and give cumulative probabilities")
		}
		t.Seconds, t.Shares = append(t.Seconds, x), append(t.Shares, min(p, 1))
	}
	last := len(t.Shares) - 1
	if t.Shares[last] < 0.999 {
		return fault(csv.Rows[last].Line, "the last cumulative probability is %g, and must be 1", t.Shares[last])
	}
	t.Shares[last] = 1
	if t.Mean() < 10*time.Millisecond {
		return fault(csv.Rows[last].Line, "the mean length is under 10 ms; the lengths must be in seconds")
	}
	return t, nil
}
