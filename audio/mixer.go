package audio

import (
	"fmt"
	"math"
	"slices"
)

// mixer gathers interleaved samples as mono.
type mixer struct {
	rate, channels int
	solo           int // the one channel to take, or everyChannel
	samples        []float32

	channel   int // of the next sample
	sum       float32
	energy    []float64 // of each channel
	sumEnergy float64
}

const everyChannel = -1

// mixDown runs a decoder. If its channels cancel, as when one is wired backwards, it runs it again for
// the first that is about as loud as any.
func mixDown(decode func(*mixer) error) (*mixer, error) {
	m := &mixer{solo: everyChannel}
	if err := decode(m); err != nil || !m.cancels() {
		return m, err
	}
	loudest := slices.Max(m.energy)
	m = &mixer{solo: slices.IndexFunc(m.energy, func(e float64) bool { return e >= loudest*0.8 })}
	return m, decode(m)
}

// cancels compares the sum with what unrelated channels would give, which is the sum of their energies.
func (m *mixer) cancels() bool {
	unrelated := 0.0
	for _, e := range m.energy {
		unrelated += e
	}
	return m.sumEnergy < unrelated/2
}

// start comes before any sample. length is that of each channel, or 0 if it is not known.
func (m *mixer) start(rate, channels int, length uint64) error {
	if rate < 4000 || rate > 384000 || channels < 1 || channels > 64 {
		return fmt.Errorf("the recording is damaged: it claims %d channels at %d Hz", channels, rate)
	}
	m.rate, m.channels, m.energy = rate, channels, make([]float64, channels)
	if length > uint64(m.longest()) {
		return errTooLong
	}
	m.samples = make([]float32, 0, length)
	return nil
}

func (m *mixer) longest() int { return m.rate * int(longestClip.Seconds()) }

func (m *mixer) add(sample float32) error {
	if !(sample > -outOfRange && sample < outOfRange) { // so is NaN
		sample = outOfRange
	}
	m.energy[m.channel] += float64(sample) * float64(sample)
	switch m.solo {
	case everyChannel:
		m.sum += sample
	case m.channel:
		m.sum = sample * float32(m.channels)
	}
	m.channel++
	if m.channel < m.channels {
		return nil
	}
	if len(m.samples) >= m.longest() {
		return errTooLong
	}
	m.sumEnergy += float64(m.sum) * float64(m.sum)
	m.samples = append(m.samples, m.sum/float32(m.channels))
	m.channel, m.sum = 0, 0
	return nil
}

// asRecorded is the sound of a format that stores each sample exactly.
func (m *mixer) asRecorded() recording {
	silenced := silenceOverloads(m.samples, m.rate)
	return recording{toClip(m.samples, m.rate), int(math.Ceil(float64(silenced) * Rate / float64(m.rate)))}
}

// asDecoded is the sound of a lossy format, whose decoder turns damage into noise.
func (m *mixer) asDecoded() recording {
	r := m.asRecorded()
	r.silenced += silenceLoudNoise(r.clip)
	limitBursts(r.clip)
	return r
}
