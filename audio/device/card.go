package device

import (
	"errors"
	"math"
	"sync/atomic"
	"time"
)

// stalled is how long a stream may be silent before its device counts as gone.
// A sound server that was idle can take two seconds to start.
const stalled = 2500 * time.Millisecond

// Status says what a Card is and how it is doing.
type Status struct {
	Backend, Input, Output string
	InputProblem           string // why there is no microphone, or why there no longer is
	OutputProblem          string
	OutputDelay            time.Duration // as the device reports it
	InputDelay             time.Duration
	Correction             time.Duration // to their sum, from Correct
	Glitches               int           // gaps in either direction
}

// Card is an open earpiece and microphone. Its methods are for one goroutine; the sound library's
// callbacks reach it through atomics alone, and never allocate, block or log.
type Card struct {
	status  Status
	options Options
	now     func() time.Duration // since the card was opened
	stop    func()
	ear     *earpiece
	mic     *microphone // nil when there is none

	playing atomic.Bool
	gaps    atomic.Int64 // in the device's streams
	late    atomic.Int64 // times that the caller's sound was not ready
}

// survive is deferred in callbacks, where a panic would end the program with the terminal unrestored.
// A callback that keeps failing shows as a stalled device.
func (c *Card) survive() {
	if recover() != nil {
		c.gaps.Add(1)
	}
}

// noteGap counts a gap, unless it came before the first Play and so harmed nobody.
func (c *Card) noteGap() {
	if c.playing.Load() {
		c.gaps.Add(1)
	}
}

func newCard(backend string, o Options) *Card {
	opened := time.Now()
	return &Card{status: Status{Backend: backend}, options: o, now: func() time.Duration { return time.Since(opened) }}
}

func amplitude(decibels float64) float32 { return float32(math.Pow(10, decibels/20)) }

func (c *Card) awaitFirstSound() error {
	for deadline := c.now() + stalled; c.ear.clock.seen.Load() == 0; time.Sleep(time.Millisecond) {
		if c.now() > deadline {
			c.Close()
			return errors.New("the device is open but takes no sound")
		}
	}
	return nil
}

// Status reports on the devices.
func (c *Card) Status() Status {
	s, now := c.status, c.now()
	s.Glitches, s.OutputDelay = int(c.gaps.Load()+c.late.Load()), time.Duration(c.ear.clock.delay.Load())
	if now-time.Duration(c.ear.clock.seen.Load()) > stalled {
		s.OutputProblem = "the sound output stopped; is it unplugged?"
	}
	if c.mic != nil {
		s.InputDelay = time.Duration(c.mic.clock.delay.Load())
		if now-time.Duration(c.mic.clock.seen.Load()) > stalled {
			s.InputProblem = "the microphone stopped; is it unplugged?"
		}
	}
	return s
}

// Close stops the sound. It returns soon even if the library does not.
func (c *Card) Close() {
	done := make(chan struct{})
	go func() {
		c.stop()
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(haste):
	}
}

// streamClock ties a stream's samples to the card's time. All are in nanoseconds.
type streamClock struct {
	seen   atomic.Int64 // when the library last called back
	delay  atomic.Int64 // between the program and the room
	origin atomic.Int64 // when sample 0 would have been in the room, at the nominal rate
	known  atomic.Bool
}

// locate notes that a frame of the stream is in the room at a time.
func (s *streamClock) locate(frame int64, rate int, at time.Duration) {
	s.origin.Store(int64(at) - int64(float64(frame)/float64(rate)*float64(time.Second)))
	s.known.Store(true)
}
