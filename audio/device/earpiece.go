package device

import (
	"slices"
	"sync/atomic"
	"time"

	"ptt-tui/audio"
)

const (
	// margin is how far ahead of the device's need the caller is asked to write, to ride out its own delays.
	margin = 25 * time.Millisecond
	// longPause is a wait after which the device's clock is taken afresh.
	longPause = 150 * time.Millisecond
	// earRing holds two seconds, of which earKept are safe to read while more is written.
	earRing = 1 << 15
	earKept = earRing / 2
	// chunk is the most frames that are converted at once.
	chunk = 512
)

// earpiece turns the caller's samples into the device's rate and channels. A sample's position fixes when
// it is heard: one that comes late is skipped, and never delays the rest.
//
// A back end either calls fill when its device needs sound, or sends what is unsent whenever that has changed.
type earpiece struct {
	card           *Card
	clock          streamClock
	rate, channels int

	ring    [earRing]atomic.Int32
	written atomic.Int64
	tone    atomic.Int32 // a Tone plus 1, until the back end takes it
	changed chan struct{}
	lead    atomic.Int64 // of the device's need over the card's time: the greatest of late

	pace drift // from the computer; it belongs to the caller of Play

	// The rest belongs to the back end.
	frames int64
	window []float32 // samples from base on
	base   int64
	beeper *audio.Beeper
	filter audio.Interpolator
	volume float32
	leads  peak
}

func (c *Card) prepareEarpiece(name string, rate, channels int) {
	filter := audio.NewInterpolator(audio.Rate, rate)
	c.status.Output = name
	c.ear = &earpiece{
		card: c, rate: rate, channels: channels, beeper: audio.NewBeeper(), filter: filter, volume: amplitude(c.options.Volume),
		window: make([]float32, 0, chunk*audio.Rate/rate+4*filter.Reach()+4), changed: make(chan struct{}, 1), leads: peak{period: time.Second},
	}
}

// Due is the sample up to which the caller should have played by now. It follows the device's clock, and
// carries on by the computer's if the device stops.
func (c *Card) Due() int { return audio.Samples(c.now() + time.Duration(c.ear.lead.Load()) + margin) }

// Play hands over the samples from position at on. Any gap before them is silence.
func (c *Card) Play(at int, samples []int16) {
	e, end := c.ear, at+len(samples)
	for i := max(min(int(e.written.Load()), at), end-earKept, 0); i < end; i++ {
		sample := int16(0)
		if i >= at {
			sample = samples[i-at]
		}
		e.ring[i%earRing].Store(int32(sample))
	}
	e.written.Store(int64(end))
	c.playing.Store(true)
	e.announce()
	if e.clock.known.Load() && e.pace.add(time.Duration(e.clock.seen.Load()), time.Duration(e.clock.origin.Load())) {
		c.noteGlitch()
	}
}

func (e *earpiece) announce() {
	select {
	case e.changed <- struct{}{}:
	default:
	}
}

// Rest says that nothing will be played for a while, so that the silence is no glitch.
func (c *Card) Rest() {
	c.playing.Store(false)
	c.quietUntil.Store(0)
	c.ear.written.Store(0)
	c.ear.pace = drift{}
	if c.mic != nil {
		c.mic.skew = drift{}
	}
	c.Tone(audio.NoTone)
}

// Tone starts or ends a tone as soon as the device can, ahead of all that Play has queued.
func (c *Card) Tone(tone audio.Tone) {
	defer c.ear.announce()
	// An ending must not replace a tone that the back end has yet to start.
	if tone == audio.NoTone && c.ear.tone.Load() != 0 {
		c.ear.tone.Or(endAfter)
		return
	}
	c.ear.tone.Store(int32(tone) + 1)
}

const endAfter = 1 << 8

// takeTone carries out what Tone has asked for, and reports whether a tone has started.
func (e *earpiece) takeTone() (started bool) {
	order := e.tone.Swap(0)
	if tone := order &^ endAfter; tone != 0 {
		e.beeper.Play(audio.Tone(tone - 1))
		started = audio.Tone(tone-1) != audio.NoTone
	}
	if order&endAfter != 0 {
		e.beeper.Play(audio.NoTone)
	}
	return started
}

// demand notes that the device needs the sound up to a time on the earpiece's timeline. Devices take it in
// bursts, which this takes in its stride.
func (e *earpiece) demand(upTo time.Duration) {
	now := e.card.now()
	if now-time.Duration(e.clock.seen.Load()) > longPause {
		e.leads.begun = false
	}
	e.lead.Store(int64(e.leads.add(now, upTo-now)))
	e.clock.seen.Store(int64(now))
}

// fill is the callback of a device that asks for sound: it writes interleaved frames.
func (e *earpiece) fill(out []float32) {
	e.takeTone()
	written := e.written.Load()
	for len(out) >= e.channels {
		n := min(len(out)/e.channels, chunk)
		e.convert(out[:n*e.channels])
		out = out[n*e.channels:]
	}
	taken := e.base + int64(len(e.window))
	if written > 0 && taken > written {
		e.card.noteGlitch()
	}
	e.demand(audio.Duration(int(taken)))
}

// unsent gives the frames that are ready to convert. They go back over the margin when a tone is to start.
func (e *earpiece) unsent() (from, to int64) {
	frame := func(sample int) int64 { return int64(sample-e.filter.Reach()-1) * int64(e.rate) / audio.Rate }
	due := e.card.Due()
	lost := max(e.frames-frame(due), frame(due)-e.frames) > int64(longPause.Seconds()*float64(e.rate))
	if soonest := max(0, frame(due-audio.Samples(margin))); e.takeTone() && soonest < e.frames || lost {
		e.frames, e.window = soonest, e.window[:0]
		e.base = max(0, soonest*audio.Rate/int64(e.rate)-int64(e.filter.Reach()))
	}
	if e.card.playing.Load() {
		due = min(due, int(e.written.Load()))
	}
	return e.frames, frame(due)
}

// convert writes the next frames, a chunk at most.
func (e *earpiece) convert(out []float32) {
	step, reach := audio.Rate/float64(e.rate), int64(e.filter.Reach())
	if old := int64(float64(e.frames)*step) - reach - e.base; old > 0 {
		e.window, e.base = e.window[:copy(e.window, e.window[old:])], e.base+old
	}
	e.take(int64(float64(e.frames+int64(len(out)/e.channels))*step) + reach)
	if !slices.ContainsFunc(e.window, func(v float32) bool { return v != 0 }) { // as it is most of the time
		clear(out)
		e.frames += int64(len(out) / e.channels)
		return
	}
	for i := 0; i < len(out); i += e.channels {
		v := max(-1, min(1, e.volume*e.filter.At(e.window, float64(e.frames)*step-float64(e.base))))
		for channel := range e.channels {
			out[i+channel] = v
		}
		e.frames++
	}
}

// take extends the window up to a position.
func (e *earpiece) take(end int64) {
	written := e.written.Load()
	for i := e.base + int64(len(e.window)); i < end; i++ {
		v := float32(e.beeper.Next())
		if i < written && i >= written-earKept {
			v += float32(e.ring[i%earRing].Load())
		}
		e.window = append(e.window, v/32768)
	}
}
