package room

import (
	"time"

	"ptt-tui/audio"
)

// lostStep is how far a card's clock may jump against the session's before it is taken for a fault.
const lostStep = 150 * time.Millisecond

// clock is the session's time in the real world. It follows the first sound card to open, so the two cannot
// drift apart, and the computer until then. It never runs backwards.
type clock struct {
	now    time.Duration
	last   time.Time
	paused bool
	cards  []*cardClock
}

// cardClock ties a sound card's positions to the session's time.
type cardClock struct {
	due     func() int
	base    int // the card's position at time 0
	aligned bool
	slips   int
}

func (c *clock) attach(due func() int) *cardClock {
	card := &cardClock{due: due}
	c.cards = append(c.cards, card)
	return card
}

func (c *clock) pause(on bool) {
	c.paused = on
	for _, card := range c.cards {
		card.aligned = false
	}
}

func (c *clock) read() time.Duration {
	wall := time.Now()
	elapsed := wall.Sub(c.last)
	c.last = wall
	if c.paused {
		return c.now.Truncate(time.Microsecond)
	}
	now := c.now + elapsed
	for i, card := range c.cards {
		byCard := card.follow(now)
		if i == 0 {
			now = max(c.now, byCard)
		}
	}
	c.now = now
	return now.Truncate(time.Microsecond) // as events.jsonl records it
}

// follow gives the time by the card, having first aligned it with the expected time if it is not.
func (c *cardClock) follow(expected time.Duration) time.Duration {
	due := c.due()
	if c.aligned && (audio.Duration(due-c.base)-expected).Abs() > lostStep {
		c.aligned = false
		c.slips++
	}
	if c.aligned {
		return audio.Duration(due - c.base)
	}
	c.base, c.aligned = due-audio.Samples(expected), true
	return expected
}
