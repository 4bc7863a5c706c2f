package device

import (
	"slices"
	"time"
)

const (
	// Readings are averaged over skewWindow: they can have a sawtooth error of a device's block.
	skewWindow = 8 * time.Second
	// The latest readings are compared with those before them, to find a step.
	latestReadings = 16
	// leastStep is the smallest that is looked for; drift and anything smaller are left to the average.
	leastStep = 2 * time.Millisecond
	// steadyReadings make an average that is good to a fraction of a millisecond.
	steadyReadings = 48
)

// skew estimates how far the microphone's stream is from the earpiece's. It drifts when they have separate
// clocks, and steps when one of them loses sound, which a device does not always report.
type skew struct {
	times, readings []time.Duration
	sorted          []time.Duration
	estimate        time.Duration
}

func (s *skew) steady() bool { return len(s.readings) >= steadyReadings }

// add takes a reading, and reports a step away from a steady estimate.
func (s *skew) add(at, reading time.Duration) (stepped bool) {
	old, _ := slices.BinarySearch(s.times, at-skewWindow)
	s.forget(old)
	s.times, s.readings = append(s.times, at), append(s.readings, reading)
	if earlier := len(s.readings) - latestReadings; earlier >= latestReadings {
		before, scatter := s.average(s.readings[:earlier])
		if latest, _ := s.average(s.readings[earlier:]); (latest - before).Abs() > max(leastStep, scatter) {
			stepped = s.steady()
			s.forget(len(s.readings) - 1)
		}
	}
	s.estimate, _ = s.average(s.readings)
	return stepped
}

func (s *skew) forget(n int) {
	s.times, s.readings = slices.Delete(s.times, 0, n), slices.Delete(s.readings, 0, n)
}

// average gives the mean without the highest and lowest eighth, and the interquartile range.
func (s *skew) average(readings []time.Duration) (mean, scatter time.Duration) {
	s.sorted = append(s.sorted[:0], readings...)
	slices.Sort(s.sorted)
	n := len(s.sorted)
	kept := s.sorted[n/8 : n-n/8]
	for _, r := range kept {
		mean += r - kept[0]
	}
	return kept[0] + mean/time.Duration(len(kept)), s.sorted[n*3/4] - s.sorted[n/4]
}
