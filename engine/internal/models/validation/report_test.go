package validation

import (
	"math"
	"testing"

	"ptt-tui/engine/internal/testbed"
)

func TestTablesReplaceWhatIsBetweenTheirMarkers(t *testing.T) {
	r := newReport(0, 0)
	r.row("one", heading("ms", 2)...)
	r.row("one", label("ours", []float64{1.5, 2}, plainly)...)
	r.row("two", "alone")
	testbed.Equal(t, "the page", r.Fill("Top\n<!-- one -->\nold\nrows\n<!-- end -->\nBetween\n<!-- two -->\n<!-- end -->\n"), `Top
<!-- one -->
| ms | T = 40 | T = 60 |
|---|---|---|
| ours | 1.5 | 2 |
<!-- end -->
Between
<!-- two -->
| alone |
|---|
<!-- end -->
`)
}

func TestAMissIsRecordedAndSetInBold(t *testing.T) {
	r := newReport(0, 0)
	testbed.Equal(t, "the cells", []string{
		r.relative("a", 100, 80, 0.25), r.relative("b", 59, 80, 0.25), r.relative("c", 0, 0, 0), r.relative("d", math.NaN(), 80, 1),
		r.absolute("e", "%.2f", 3, 5, 2), r.absolute("f", "%.0f", 8, 5, 2),
	}, []string{"100.0 (+25.0%)", "**59.0 (-26.2%)**", "0.0 (+0.0%)", "**NaN (+NaN%)**", "3.00", "**8**"})
	testbed.Equal(t, "the checks", r.Checks, map[string]bool{"a": true, "b": false, "c": true, "d": false, "e": true, "f": false})
}
