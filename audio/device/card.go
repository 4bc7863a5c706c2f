package device

import (
	"errors"
	"math"
	"sync/atomic"
	"time"
)

// stallTimeout is how long a stream may be silent before its device counts as gone.
// A sound server that was idle can take two seconds to start.
const stallTimeout = 2500 * time.Millisecond

// oneGlitch covers the several signs that one stall leaves in the two streams.
const oneGlitch = 500 * time.Millisecond

// Status says what a Card is and how it is doing.
type Status struct {
	Backend, Input, Output string
	InputProblem           string // why there is no microphone, or why there no longer is
	OutputProblem          string
	OutputDelay            time.Duration // as the device reports it
	InputDelay             time.Duration
	Correction             time.Duration // to their sum, from Correct
	Glitches               int           // times that sound was lost or moved, in either direction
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

	playing    atomic.Bool
	glitches   atomic.Int64
	quietUntil atomic.Int64 // until when a fault is taken as part of the last glitch
}

// recoverAsGlitch is deferred in callbacks, where a panic would end the program with the terminal unrestored.
// A callback that keeps failing shows as a stalled device.
func (c *Card) recoverAsGlitch() {
	if recover() != nil {
		c.noteGlitch()
	}
}

// noteGlitch counts sound that was lost or moved, unless nothing was playing and so it harmed nobody.
func (c *Card) noteGlitch() {
	now := c.now()
	if until := c.quietUntil.Load(); c.playing.Load() && int64(now) >= until && c.quietUntil.CompareAndSwap(until, int64(now+oneGlitch)) {
		c.glitches.Add(1)
	}
}

func newCard(backend string, o Options) *Card {
	opened := time.Now()
	return &Card{status: Status{Backend: backend}, options: o, now: func() time.Duration { return time.Since(opened) }}
}

func amplitude(decibels float64) float32 { return float32(math.Pow(10, decibels/20)) }

func (c *Card) awaitFirstSound() error {
	for deadline := c.now() + stallTimeout; c.ear.clock.seen.Load() == 0; time.Sleep(time.Millisecond) {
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
	s.Glitches, s.OutputDelay = int(c.glitches.Load()), time.Duration(c.ear.clock.delay.Load())
	if c.ear.clock.stalled(now) {
		s.OutputProblem = "the sound output stopped; is it unplugged?"
	}
	if c.mic != nil {
		s.InputDelay = time.Duration(c.mic.clock.delay.Load())
		if c.mic.clock.stalled(now) {
			s.InputProblem = "the microphone stopped; is it unplugged?"
		}
	}
	return s
}

// Close stops the sound. It returns soon even if the library does not.
func (c *Card) Close() {
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer c.recoverAsGlitch()
		c.stop()
	}()
	select {
	case <-done:
	case <-time.After(closeTimeout):
	}
}
