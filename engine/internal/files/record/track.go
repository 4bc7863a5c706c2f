package record

import (
	"fmt"
	"math"
	"strings"

	"ptt-tui/audio"
)

// MostHeard is the length in samples at which a WAV file is full: 37 hours.
const MostHeard = (math.MaxUint32 - 44) / 2

// Sound says which of a member's tracks are kept.
type Sound struct{ Heard, Voice bool }

// Tracks takes one member's sound. Each does nothing if the folder has no such file.
type Tracks struct{ Heard, Voice Track }

// trackName is that of a seat's file. The first seat's has no number.
func trackName(name string, seat int) string {
	if seat == 0 {
		return name
	}
	return fmt.Sprintf("%s-%d.wav", strings.TrimSuffix(name, ".wav"), seat+1)
}

// Track is a WAV file that grows until it is full.
type Track struct {
	file    *file
	samples int
}

// Add appends sound.
func (t *Track) Add(samples []int16) {
	if t.file != nil {
		samples = samples[:min(len(samples), MostHeard-t.samples)]
		t.file.data = audio.AppendPCM(t.file.data, samples)
		t.samples += len(samples)
		t.file.wrote()
	}
}

func (t *Track) writeLength() {
	if t.file != nil && t.file.handle != nil {
		t.file.disk.submit(write{file: t.file.handle, data: audio.WAVHeader(t.samples)})
	}
}
