package device

import (
	"sync/atomic"
	"time"
)

// streamClock ties a stream's samples to the card's time. All are in nanoseconds.
type streamClock struct {
	seen   atomic.Int64 // when the device last showed that it runs
	delay  atomic.Int64 // between the program and the room
	origin atomic.Int64 // when sample 0 would have been in the room, at the nominal rate
	known  atomic.Bool
}

func (s *streamClock) stalled(now time.Duration) bool {
	return now-time.Duration(s.seen.Load()) > stallTimeout
}

// locate notes that a frame of the stream is in the room at a time.
func (s *streamClock) locate(frame int64, rate int, at time.Duration) {
	s.origin.Store(int64(at - lengthOf(frame, rate)))
	s.known.Store(true)
}

func lengthOf(frames int64, rate int) time.Duration {
	return time.Duration(float64(frames) / float64(rate) * float64(time.Second))
}

// peak is the greatest value of this period and the last.
type peak struct {
	period         time.Duration
	current        time.Duration // when this period began
	greatest, last time.Duration
	begun          bool
}

func (p *peak) add(now, value time.Duration) time.Duration {
	switch start := now.Truncate(p.period); {
	case !p.begun || start > p.current+p.period:
		p.current, p.greatest, p.last, p.begun = start, value, value, true
	case start > p.current:
		p.current, p.greatest, p.last = start, value, p.greatest
	default:
		p.greatest = max(p.greatest, value)
	}
	return max(p.greatest, p.last)
}
