package record

import (
	"strconv"
	"time"
)

// appendFixed writes a duration in a unit, with so many decimals.
func appendFixed(b []byte, d, unit time.Duration, decimals int) []byte {
	scale := [...]int64{1, 10, 100, 1000, 10000, 100000, 1000000}[decimals]
	step := int64(unit) / scale
	n := (int64(d) + step/2) / step
	b = strconv.AppendInt(b, n/scale, 10)
	point := len(b)
	b = strconv.AppendInt(b, scale+n%scale, 10)
	b[point] = '.'
	return b
}

func appendSeconds(b []byte, d time.Duration) []byte { return appendFixed(b, d, time.Second, 6) }
func appendMillis(b []byte, d time.Duration) []byte  { return appendFixed(b, d, time.Millisecond, 3) }
