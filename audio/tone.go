package audio

import (
	"math"
	"slices"
	"strings"
	"sync"
)

// Tone is a signal that the radio makes for its user.
type Tone uint8

// The tones that sound once.
const (
	NoTone Tone = iota
	Permit
	TimeWarning
	YourTurn
	Emergency
	Attention
	Evacuation
	dtmf // and one for each further key of dtmfKeys
)

// The tones that repeat until they are ended.
const (
	Denied = dtmf + Tone(len(dtmfKeys)) + iota
	PreEmpted
	TimedOut
	Queued
	Ring
	RingBack
	toneCount
)

const dtmfKeys = "123A456B789C*0#D"

// DTMF is the tone of a telephone key, or NoTone.
func DTMF(key rune) Tone {
	if i := strings.IndexRune(dtmfKeys, key); i >= 0 {
		return dtmf + Tone(i)
	}
	return NoTone
}

// beep is a pitch, or with 0 Hz a pause, for some milliseconds.
type beep struct{ hertz, ms int }

var tones = sync.OnceValue(func() (clips [toneCount]Clip) {
	for tone, beeps := range [toneCount][]beep{
		Permit:      {{1800, 24}, {0, 24}, {1800, 24}, {0, 24}, {1800, 48}},
		TimeWarning: {{1000, 70}, {0, 70}, {1000, 70}},
		YourTurn:    {{1200, 80}, {1500, 80}, {1800, 80}},
		Emergency:   {{1400, 120}, {1000, 120}, {1400, 120}, {1000, 120}, {1400, 120}, {1000, 120}},
		Attention:   {{1000, 1200}},
		Evacuation:  slices.Repeat([]beep{{1500, 250}, {800, 250}}, 8),
		Denied:      {{330, 300}},
		PreEmpted:   {{440, 150}, {300, 150}},
		TimedOut:    {{260, 220}, {0, 80}},
		Queued:      {{620, 90}, {0, 90}, {620, 90}, {0, 1230}},
		Ring:        {{900, 120}, {1200, 120}, {900, 120}, {1200, 120}, {0, 1020}},
		RingBack:    {{440, 600}, {0, 1400}},
	} {
		for _, b := range beeps {
			clips[tone] = append(clips[tone], b.render()...)
		}
	}
	for i := range dtmfKeys {
		row, column := beep{[]int{697, 770, 852, 941}[i/4], 100}.render(), beep{[]int{1209, 1336, 1477, 1633}[i%4], 100}.render()
		for j := range row {
			row[j] += column[j]
		}
		clips[dtmf+Tone(i)] = row
	}
	return clips
})

func (b beep) render() Clip {
	const ramp = Rate / 500 // against clicks
	clip := make(Clip, b.ms*Rate/1000)
	for i := range clip {
		envelope := min(1, float64(min(i+1, len(clip)-i))/ramp)
		clip[i] = Clamp(SpeechLevel * envelope * math.Sin(2*math.Pi*float64(b.hertz*i)/Rate))
	}
	return clip
}

// Beeper plays one tone at a time. It never allocates, so it can run in a sound card's callback.
type Beeper struct {
	clips   [toneCount]Clip
	tone    Tone
	at      int
	repeats bool
}

// NewBeeper makes a silent Beeper.
func NewBeeper() *Beeper { return &Beeper{clips: tones()} }

// Play starts a tone. NoTone ends one: a refusal still plays out its cycle, so that a quick tap hears it.
func (b *Beeper) Play(tone Tone) {
	if tone == NoTone && b.tone < Queued {
		b.repeats = false
		return
	}
	b.tone, b.at, b.repeats = tone, 0, tone >= Denied
}

// Sounding reports whether Next has anything to give.
func (b *Beeper) Sounding() bool { return b.tone != NoTone }

// Next gives the next sample.
func (b *Beeper) Next() int16 {
	if b.tone == NoTone {
		return 0
	}
	clip := b.clips[b.tone]
	sample := clip[b.at]
	if b.at++; b.at == len(clip) {
		b.at = 0
		if !b.repeats {
			b.tone = NoTone
		}
	}
	return sample
}
