package device

import (
	"math"
	"sync/atomic"
	"time"

	"ptt-tui/audio"
)

const (
	// margin is how far ahead of the device's need the caller is asked to write, to ride out its own delays.
	margin = 25 * time.Millisecond
	// paused is a wait between callbacks after which the device's clock is taken afresh.
	paused = 250 * time.Millisecond
	// earRing holds two seconds.
	earRing = 1 << 15
	// chunk is the most frames that are converted at once.
	chunk = 512
)

// earpiece turns the caller's samples into the device's rate and channels. A sample's position fixes when
// it is heard: one that comes late is skipped, and never delays the rest.
type earpiece struct {
	card           *Card
	clock          streamClock
	rate, channels int

	ring     [earRing]atomic.Int32
	written  atomic.Int64
	consumed atomic.Int64
	tone     atomic.Int32 // a Tone plus 1, until the callback takes it
	lead     atomic.Int64 // of the samples taken over the card's time: the greatest of late

	// The rest belongs to the callback.
	frames     int64
	window     []float32 // samples from base on
	base       int64
	beeper     *audio.Beeper
	filter     audio.Interpolator
	volume     float32
	starved    bool
	leads      [2]time.Duration // the greatest in this second and in the last
	leadSecond time.Duration
}

func (c *Card) prepareEarpiece(name string, rate, channels int) {
	filter := audio.NewInterpolator(audio.Rate, rate)
	c.status.Output = name
	c.ear = &earpiece{
		card: c, rate: rate, channels: channels, beeper: audio.NewBeeper(), filter: filter, volume: amplitude(c.options.Volume),
		window: make([]float32, 0, chunk*audio.Rate/rate+4*filter.Reach()+4), leads: [2]time.Duration{math.MinInt64, math.MinInt64},
	}
}

// Due is the sample up to which the caller should have played by now. It follows the device's clock, and
// carries on by the computer's if the device stops.
func (c *Card) Due() int { return audio.Samples(c.now() + time.Duration(c.ear.lead.Load()) + margin) }

// Play hands over the samples from position at on. Any gap before them is silence.
func (c *Card) Play(at int, samples []int16) {
	e := c.ear
	consumed := e.consumed.Load()
	end := min(int64(at+len(samples)), consumed+earRing)
	for i := max(min(e.written.Load(), int64(at)), consumed); i < end; i++ {
		sample := int16(0)
		if i >= int64(at) {
			sample = samples[i-int64(at)]
		}
		e.ring[i%earRing].Store(int32(sample))
	}
	e.written.Store(end)
	c.playing.Store(true)
}

// Rest says that nothing will be played for a while, so that the silence is no glitch.
func (c *Card) Rest() {
	c.playing.Store(false)
	c.ear.written.Store(0)
	c.Tone(audio.NoTone)
}

// Tone starts or ends a tone in the device's very next buffer, ahead of all that Play has queued.
func (c *Card) Tone(tone audio.Tone) {
	// An ending must not replace a tone that the callback has yet to start.
	if tone == audio.NoTone && c.ear.tone.Load() != 0 {
		c.ear.tone.Or(endAfter)
		return
	}
	c.ear.tone.Store(int32(tone) + 1)
}

const endAfter = 1 << 8

// fill is the callback: it writes interleaved frames.
func (e *earpiece) fill(out []float32) {
	if order := e.tone.Swap(0); order != 0 {
		if tone := order &^ endAfter; tone != 0 {
			e.beeper.Play(audio.Tone(tone - 1))
		}
		if order&endAfter != 0 {
			e.beeper.Play(audio.NoTone)
		}
	}
	for len(out) >= e.channels {
		n := min(len(out)/e.channels, chunk)
		e.convert(out[:n*e.channels])
		out = out[n*e.channels:]
	}
	now := e.card.now()
	if now-time.Duration(e.clock.seen.Load()) > paused {
		e.leads = [2]time.Duration{math.MinInt64, math.MinInt64}
	}
	if second := now.Truncate(time.Second); second != e.leadSecond {
		e.leadSecond, e.leads = second, [2]time.Duration{math.MinInt64, e.leads[0]}
	}
	// The first callbacks fill the device's buffers in a burst, which this takes in its stride.
	e.leads[0] = max(e.leads[0], audio.Duration(int(e.consumed.Load()))-now)
	e.lead.Store(int64(max(e.leads[0], e.leads[1])))
	e.clock.seen.Store(int64(now))
}

func (e *earpiece) convert(out []float32) {
	step, reach := audio.Rate/float64(e.rate), int64(e.filter.Reach())
	if old := int64(float64(e.frames)*step) - reach - e.base; old > 0 {
		e.window, e.base = e.window[:copy(e.window, e.window[old:])], e.base+old
	}
	e.take(int64(float64(e.frames+int64(len(out)/e.channels))*step) + reach)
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
		if i < written {
			v += float32(e.ring[i%earRing].Load())
		}
		e.window = append(e.window, v/32768)
	}
	e.consumed.Store(end)
	starved := written > 0 && end > written
	if starved && !e.starved {
		e.card.late.Add(1)
	}
	e.starved = starved
}
