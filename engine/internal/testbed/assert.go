package testbed

import (
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"ptt-tui/engine/internal/files/form"
)

// Check ends a test that meets an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Equal compares two values in depth.
func Equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

// Near compares two numbers. NaN is near nothing.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g ± %g", what, got, want, tolerance)
	}
}

// Contains looks for some parts of a text.
func Contains(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%.3000s", part, text)
		}
	}
}

// Refused wants an error that the user can mend, with some words in its message.
func Refused(t testing.TB, err error, words string) {
	t.Helper()
	if !errors.Is(err, form.ErrBadInput) || !strings.Contains(err.Error(), words) {
		t.Errorf("the error is %v\nwant bad input with %s", err, words)
	}
}
