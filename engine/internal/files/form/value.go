package form

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"ptt-tui/engine/internal/vocab/field"
)

// ParseBool reads true or false, yes or no, on or off.
func ParseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "y", "on", "1":
		return true, nil
	case "false", "no", "n", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("%q is not yes or no", text)
}

var (
	decimal = regexp.MustCompile(`^[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?$`)
	// thousands could be a thousand or one, depending on the writer's country.
	thousands = regexp.MustCompile(`^[1-9]\d{0,2},\d{3}$`)
)

func parseNumber(text string) (float64, error) {
	digits, percent := strings.CutSuffix(strings.ReplaceAll(text, "−", "-"), "%")
	digits = strings.TrimSpace(digits)
	if thousands.MatchString(digits) {
		return 0, fmt.Errorf("%q is ambiguous; write %s or %s", text, strings.Replace(digits, ",", "", 1), strings.Replace(digits, ",", ".", 1))
	}
	x, err := strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), 64)
	if err != nil || !decimal.MatchString(digits) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	if percent {
		x /= 100
	}
	return x, nil
}

func parseInt(text string) (int, error) {
	if n, err := strconv.Atoi(text); err == nil {
		return n, nil
	}
	x, err := parseNumber(text)
	if strings.HasSuffix(text, "%") {
		return 0, fmt.Errorf("%q is not a whole number; leave out the %%", text)
	} else if err != nil || x != math.Trunc(x) || math.Abs(x) > 1<<53 {
		return 0, fmt.Errorf("%q is not a whole number", text)
	}
	return int(x), nil
}

var (
	clockTime = regexp.MustCompile(`^(?:(\d+):)?(\d+):([0-5]\d(?:[.,]\d+)?)$`)
	timePart  = regexp.MustCompile(`^([\d.,]+)\s*([\pL]+)\.?\s*`)
	timeUnits = func() map[string]time.Duration {
		units := map[string]time.Duration{}
		for unit, names := range map[time.Duration]string{
			time.Microsecond: "us µs", time.Millisecond: "ms msec millisecond milliseconds",
			time.Second: "s sec secs second seconds", time.Minute: "m min mins minute minutes", time.Hour: "h hr hrs hour hours",
		} {
			for name := range strings.FieldsSeq(names) {
				units[name] = unit
			}
		}
		return units
	}()
)

// ParseDuration reads such forms as 250ms, 1m30s, 2 min, 1,5 s and 1:30, to the microsecond.
func ParseDuration(text string) (time.Duration, error) {
	rest, negative := strings.CutPrefix(strings.ToLower(strings.TrimSpace(text)), "-")
	if m := clockTime.FindStringSubmatch(rest); m != nil {
		rest = "0" + m[1] + "h" + m[2] + "m" + m[3] + "s"
	} else if x, err := parseNumber(rest); err == nil && x == 0 {
		return 0, nil
	} else if err == nil {
		return 0, fmt.Errorf("%s has no unit; write %[1]sms, %[1]ss or %[1]smin", text)
	}
	total := 0.0
	for first := true; rest != "" || first; first = false {
		m := timePart.FindStringSubmatch(rest)
		if m == nil || timeUnits[m[2]] == 0 {
			return 0, fmt.Errorf("%q is not a length of time; write it as 250ms, 2s or 5min", text)
		}
		x, err := parseNumber(m[1])
		if err != nil {
			return 0, err
		}
		total, rest = total+x*float64(timeUnits[m[2]]), rest[len(m[0]):]
	}
	if negative {
		total = -total
	}
	const century = float64(100 * 365 * 24 * time.Hour) // beyond every limit, and within range
	return time.Duration(max(-century, min(century, total))).Round(time.Microsecond), nil
}

// FormatDuration writes a length of time briefly.
func FormatDuration(d time.Duration) string { return field.FormatDuration(d) }
