package device

import (
	"math"
	"sync/atomic"
	"time"

	"ptt-tui/audio"
)

const (
	micRing = 1 << 18
	// Drift is followed by stretching the sound by up to slew, which nobody hears. More than largestDrift is a
	// device's hiccup, and is followed at once.
	slew         = 0.001
	largestDrift = 4 * time.Millisecond
)

// microphone puts the device's samples on the earpiece's timeline, however the two clocks drift.
type microphone struct {
	card           *Card
	clock          streamClock
	rate, channels int
	gain           float32

	ring     []float32
	captured atomic.Int64
	copied   atomic.Int64

	// The rest belongs to the caller of Listen.
	window     []float32 // device samples from base on
	base       int64
	filter     audio.Interpolator
	next       int // on the earpiece's timeline
	out        []int16
	skew       drift   // from the earpiece
	offset     float64 // seconds to add to the earpiece's time to get the microphone's
	correction time.Duration
}

func (c *Card) prepareMicrophone(name string, rate, channels int) {
	c.status.Input = name
	c.mic = &microphone{
		card: c, rate: rate, channels: channels, gain: amplitude(c.options.Gain),
		ring: make([]float32, micRing), filter: audio.NewInterpolator(rate, audio.Rate),
	}
}

func (c *Card) noMicrophone(cause error) {
	c.mic, c.status.Input, c.status.InputProblem = nil, "", cause.Error()
}

// capture is the callback: it takes interleaved frames.
func (m *microphone) capture(in []float32) {
	at, room := m.captured.Load(), m.copied.Load()+micRing
	for ; len(in) >= m.channels; in, at = in[m.channels:], at+1 {
		sum := float32(0)
		for _, v := range in[:m.channels] {
			sum += v
		}
		if at < room {
			m.ring[at%micRing] = sum / float32(m.channels)
		}
	}
	m.captured.Store(at)
	m.clock.seen.Store(int64(m.card.now()))
}

// Correct adds to the round trip that the devices report: the error that Calibrate found.
func (c *Card) Correct(by time.Duration) {
	if c.mic != nil {
		c.mic.correction, c.status.Correction = by, by
	}
}

// Listen gives what the microphone has heard since the last call, and the position of its first sample.
// The samples last until the next call.
func (c *Card) Listen() (at int, samples []int16) {
	m := c.mic
	if m == nil || !m.measureSkew() {
		return 0, nil
	}
	m.copyCaptured()
	target := (m.skew.estimate + m.correction).Seconds()
	if math.Abs(target-m.offset) > largestDrift.Seconds() || !m.skew.steady() {
		m.offset = target
	}
	at, m.out = m.next, m.out[:0]
	position := func() float64 { return (float64(m.next)/audio.Rate+m.offset)*float64(m.rate) - float64(m.base) }
	for last := float64(len(m.window) - m.filter.Reach() - 1); position() < last; m.next++ {
		m.out = append(m.out, audio.Clamp(32768*float64(m.gain*m.filter.At(m.window, position()))))
		m.offset += max(-slew/audio.Rate, min(slew/audio.Rate, target-m.offset))
	}
	if old := min(int(position())-m.filter.Reach()-1, len(m.window)); old > 0 {
		m.window, m.base = m.window[:copy(m.window, m.window[old:])], m.base+int64(old)
	}
	return at, m.out
}

func (m *microphone) copyCaptured() {
	end := m.captured.Load()
	if end-m.copied.Load() > micRing/2 { // nobody has listened for a while
		m.window, m.base = m.window[:0], end
		m.next = int((float64(end)/float64(m.rate) - m.offset) * audio.Rate)
		m.copied.Store(end)
	}
	for i := m.copied.Load(); i < end; i++ {
		m.window = append(m.window, m.ring[i%micRing])
	}
	m.copied.Store(end)
}

// measureSkew reports whether both streams have said where they are.
func (m *microphone) measureSkew() bool {
	ear := &m.card.ear.clock
	if !ear.known.Load() || !m.clock.known.Load() {
		return false
	}
	if m.skew.add(time.Duration(ear.seen.Load()), time.Duration(ear.origin.Load()-m.clock.origin.Load())) {
		m.card.noteGlitch()
	}
	return true
}
