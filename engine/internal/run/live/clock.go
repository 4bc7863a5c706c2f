package live

import (
	"time"

	"ptt-tui/audio"
)

// lostStep is how far the card's clock may jump against the computer's before it is taken for a fault.
const lostStep = 150 * time.Millisecond

// clock is the session's time in the real world. It follows the sound card when there is one, so the two
// cannot drift apart, and the computer otherwise. It never runs backwards.
type clock struct {
	now    time.Duration
	last   time.Time
	paused bool

	due     func() int // the card's position; nil without a card
	base    int        // the card's position at time 0
	aligned bool
	slips   int
}

func (c *clock) read() time.Duration {
	wall := time.Now()
	byWall := c.now + wall.Sub(c.last)
	if c.last = wall; c.paused {
		byWall, c.aligned = c.now, false
	}
	if c.due == nil {
		c.now = byWall
		return c.now.Truncate(time.Microsecond)
	}
	due := c.due()
	if c.aligned && (audio.Duration(due-c.base)-byWall).Abs() > lostStep {
		c.aligned, c.slips = false, c.slips+1
	}
	if c.aligned {
		c.now = max(c.now, audio.Duration(due-c.base))
	} else {
		c.now, c.base, c.aligned = byWall, due-audio.Samples(byWall), true
	}
	return c.now.Truncate(time.Microsecond) // as events.jsonl records it
}
