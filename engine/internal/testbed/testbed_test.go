package testbed

import (
	"errors"
	"math"
	"path/filepath"
	"testing"

	"ptt-tui/engine/internal/files/form"
)

// witness notes a failure in place of failing.
type witness struct {
	testing.TB
	failed bool
}

func (w *witness) Errorf(string, ...any) { w.failed = true }
func (w *witness) Fatal(...any)          { w.failed = true }

func TestEachAssertionCanPassAndCanFail(t *testing.T) {
	if *Update {
		t.Skip("with -update every golden file matches")
	}
	t.Chdir(t.TempDir())
	Write(t, filepath.Join("testdata", "two.txt"), "one\ntwo")
	for name, c := range map[string]struct {
		assert func(testing.TB)
		fails  bool
	}{
		"no error":       {func(t testing.TB) { Check(t, nil) }, false},
		"an error":       {func(t testing.TB) { Check(t, errors.New("x")) }, true},
		"equal":          {func(t testing.TB) { Equal(t, "", []int{1}, []int{1}) }, false},
		"unequal":        {func(t testing.TB) { Equal(t, "", []int{1}, []int{2}) }, true},
		"just near":      {func(t testing.TB) { Near(t, "", 3, 2, 1) }, false},
		"far":            {func(t testing.TB) { Near(t, "", 0.5, 2, 1) }, true},
		"not a number":   {func(t testing.TB) { Near(t, "", math.NaN(), 2, 1) }, true},
		"all parts":      {func(t testing.TB) { Contains(t, "abc", "a", "bc") }, false},
		"a missing part": {func(t testing.TB) { Contains(t, "abc", "a", "d") }, true},
		"refused":        {func(t testing.TB) { Refused(t, form.Errorf("too big"), "big") }, false},
		"other words":    {func(t testing.TB) { Refused(t, form.Errorf("too big"), "small") }, true},
		"not bad input":  {func(t testing.TB) { Refused(t, errors.New("too big"), "big") }, true},
		"not refused":    {func(t testing.TB) { Refused(t, nil, "") }, true},
		"golden":         {func(t testing.TB) { Golden(t, "two.txt", "one\ntwo") }, false},
		"another line":   {func(t testing.TB) { Golden(t, "two.txt", "one\nthree") }, true},
		"fewer lines":    {func(t testing.TB) { Golden(t, "two.txt", "one") }, true},
	} {
		w := &witness{TB: t}
		c.assert(w)
		if w.failed != c.fails {
			t.Errorf("%s: failed is %t", name, w.failed)
		}
	}
}
