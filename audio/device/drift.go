package device

import (
	"slices"
	"time"
)

const (
	// Readings are averaged over driftWindow: they can have a sawtooth error of a device's block.
	driftWindow = 8 * time.Second
	driftEvery  = 15 * time.Millisecond
	// The latest readings are compared with those before them, to find a step.
	latestReadings = 16
	// leastStep is the smallest that is looked for; drift and anything smaller are left to the average.
	leastStep = 2 * time.Millisecond
	// steadyReadings make an average that is good to a fraction of a millisecond.
	steadyReadings = 48
)

// drift estimates how far one clock is from another. That changes slowly when they run at different rates,
// and in a step when a stream loses sound, which a device does not always report.
type drift struct {
	times, readings []time.Duration
	sorted          []time.Duration
	estimate        time.Duration
}

func (d *drift) steady() bool { return len(d.readings) >= steadyReadings }

// add takes a reading unless it is too soon after the last, and reports a step away from a steady estimate.
func (d *drift) add(at, reading time.Duration) (stepped bool) {
	if n := len(d.times); n > 0 && at-d.times[n-1] < driftEvery {
		return false
	}
	old, _ := slices.BinarySearch(d.times, at-driftWindow)
	d.forget(old)
	d.times, d.readings = append(d.times, at), append(d.readings, reading)
	if earlier := len(d.readings) - latestReadings; earlier >= latestReadings {
		before, scatter := d.average(d.readings[:earlier])
		if latest, _ := d.average(d.readings[earlier:]); (latest - before).Abs() > max(leastStep, scatter) {
			stepped = d.steady()
			d.forget(len(d.readings) - 1)
		}
	}
	d.estimate, _ = d.average(d.readings)
	return stepped
}

func (d *drift) forget(n int) {
	d.times, d.readings = slices.Delete(d.times, 0, n), slices.Delete(d.readings, 0, n)
}

// average gives the mean without the highest and lowest eighth, and the interquartile range.
func (d *drift) average(readings []time.Duration) (mean, scatter time.Duration) {
	d.sorted = append(d.sorted[:0], readings...)
	slices.Sort(d.sorted)
	n := len(d.sorted)
	kept := d.sorted[n/8 : n-n/8]
	for _, r := range kept {
		mean += r - kept[0]
	}
	return kept[0] + mean/time.Duration(len(kept)), d.sorted[n*3/4] - d.sorted[n/4]
}
