package audio

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/zaf/g711"
)

var little = binary.LittleEndian

// WAVHeader opens a 16-bit mono file of so many samples. The samples follow as AppendPCM writes them.
func WAVHeader(samples int) []byte {
	size := uint32(min(2*int64(samples), math.MaxUint32-36))
	h := little.AppendUint32([]byte("RIFF"), 36+size)
	h = append(h, "WAVEfmt \x10\x00\x00\x00\x01\x00\x01\x00"...)
	h = little.AppendUint32(little.AppendUint32(h, Rate), 2*Rate)
	return little.AppendUint32(append(h, "\x02\x00\x10\x00data"...), size)
}

// AppendPCM appends samples as a WAV file stores them.
func AppendPCM(data []byte, samples []int16) []byte {
	for _, s := range samples {
		data = little.AppendUint16(data, uint16(s))
	}
	return data
}

// WAV is the clip as a file.
func (c Clip) WAV() []byte { return AppendPCM(WAVHeader(len(c)), c) }

// WAVE format tags.
const (
	wavInteger    = 1
	wavFloat      = 3
	wavALaw       = 6
	wavMuLaw      = 7
	wavExtensible = 0xfffe
)

type wavFormat struct{ tag, channels, rate, bytes int }

func decodeWAV(file []byte) (*recording, error) {
	var format *wavFormat
	for rest := file[12:]; len(rest) >= 8; {
		name, size := string(rest[:4]), int64(little.Uint32(rest[4:]))
		rest = rest[8:]
		// A file written to a pipe cannot go back to fill in its length.
		if size > int64(len(rest)) || name == "data" && size == 0 {
			size = int64(len(rest))
		}
		switch {
		case name == "fmt " && size >= 16:
			format = &wavFormat{tag: int(little.Uint16(rest)), channels: int(little.Uint16(rest[2:])),
				rate: int(little.Uint32(rest[4:])), bytes: (int(little.Uint16(rest[14:])) + 7) / 8}
			if format.tag == wavExtensible && size >= 26 {
				format.tag = int(little.Uint16(rest[24:]))
			}
		case name == "data" && format != nil:
			return format.decode(rest[:size])
		}
		rest = rest[min(size+size%2, int64(len(rest))):]
	}
	return nil, errors.New("the WAV file is damaged: it has no format or no sound")
}

func (f *wavFormat) decode(data []byte) (*recording, error) {
	sample := f.sampleReader()
	if sample == nil {
		name, known := map[int]string{2: "Microsoft ADPCM", 0x11: "IMA ADPCM", 0x31: "GSM", 0x55: "MP3"}[f.tag]
		if !known {
			name = fmt.Sprintf("encoding %d at %d bits", f.tag, 8*f.bytes)
		}
		return nil, fmt.Errorf("the WAV file holds %s, which cannot be read; save it as 16-bit PCM", name)
	}
	r, err := newRecording(f.rate, f.channels)
	if err != nil {
		return nil, err
	}
	length := len(data) / f.bytes / f.channels
	if length > r.longest() {
		return nil, errTooLong
	}
	for r.samples = make([]float32, 0, length); err == nil && len(data) >= f.bytes; data = data[f.bytes:] {
		err = r.add(sample(data))
	}
	return r, err
}

func (f *wavFormat) sampleReader() func([]byte) float32 {
	switch {
	case f.tag == wavInteger && f.bytes == 1:
		return func(b []byte) float32 { return (float32(b[0]) - 128) / 128 }
	case f.tag == wavInteger && f.bytes >= 2 && f.bytes <= 4:
		return func(b []byte) float32 {
			var wide [4]byte
			copy(wide[4-f.bytes:], b)
			return float32(int32(little.Uint32(wide[:]))) / (1 << 31)
		}
	case f.tag == wavFloat && f.bytes == 4:
		return func(b []byte) float32 { return math.Float32frombits(little.Uint32(b)) }
	case f.tag == wavFloat && f.bytes == 8:
		return func(b []byte) float32 { return float32(math.Float64frombits(little.Uint64(b))) }
	case f.tag == wavALaw && f.bytes == 1:
		return func(b []byte) float32 { return float32(g711.DecodeAlawFrame(b[0])) / 32768 }
	case f.tag == wavMuLaw && f.bytes == 1:
		return func(b []byte) float32 { return float32(g711.DecodeUlawFrame(b[0])) / 32768 }
	}
	return nil
}
