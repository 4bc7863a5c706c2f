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
	wavMP3        = 0x55
	wavExtensible = 0xfffe
)

var compressedWAV = map[int]string{2: "Microsoft ADPCM", 0x11: "IMA ADPCM", 0x31: "GSM"}

// wavFormat is a file's fmt chunk. A sample has so many bytes, and a block holds one of each channel.
type wavFormat struct{ tag, channels, rate, bytes, block int }

// splitWAV gives a file's format and its sound.
func splitWAV(file []byte) (*wavFormat, []byte, error) {
	var format *wavFormat
	for rest := file[min(12, len(file)):]; len(rest) >= 8; {
		name, size := string(rest[:4]), int64(little.Uint32(rest[4:]))
		rest = rest[8:]
		// A file written to a pipe cannot go back to fill in its length.
		if size > int64(len(rest)) || name == "data" && size == 0 {
			size = int64(len(rest))
		}
		switch {
		case name == "fmt " && size >= 16:
			format = &wavFormat{tag: int(little.Uint16(rest)), channels: int(little.Uint16(rest[2:])), rate: int(little.Uint32(rest[4:])),
				block: int(little.Uint16(rest[12:])), bytes: (int(little.Uint16(rest[14:])) + 7) / 8}
			if format.tag == wavExtensible && size >= 26 {
				format.tag = int(little.Uint16(rest[24:]))
			}
		case name == "data" && format != nil:
			return format, rest[:size], nil
		}
		rest = rest[min(size+size%2, int64(len(rest))):]
	}
	return nil, nil, errors.New("the WAV file is damaged: it has no format or no sound")
}

func decodeWAV(file []byte) (recording, error) {
	f, data, err := splitWAV(file)
	switch {
	case err != nil:
		return recording{}, err
	case f.tag == wavMP3:
		return decodeMP3(data)
	case f.sampleReader() == nil:
		return decodeWithFFmpeg(file, format{"WAV that holds " + f.encoding(), wavFile.demuxer})
	}
	m, err := f.mix(data, f.fullScale(data))
	if err != nil {
		return recording{}, err
	}
	return m.asRecorded(), nil
}

func (f *wavFormat) encoding() string {
	if name, known := compressedWAV[f.tag]; known {
		return name
	}
	return fmt.Sprintf("encoding %d at %d bits", f.tag, 8*f.bytes)
}

// fullScale is 1, unless floats go beyond it: a recorder may let them, and some programs store whole numbers so.
func (f *wavFormat) fullScale(data []byte) float32 {
	if f.tag != wavFloat {
		return 1
	}
	sample, peak, over := f.sampleReader(), 1.0, 0
	for at := 0; at+f.bytes <= len(data); at += f.bytes {
		if size := math.Abs(float64(sample(data[at:]))); size > 1 && size <= 1<<31 {
			peak = max(peak, size)
			over++
		}
	}
	if peak > 100*overload && 100*over < len(data)/f.bytes { // a few wild samples are damage
		return 1
	}
	return float32(peak)
}

// layout gives the distance between samples, and where a sample's bytes begin. 24 bits may be stored in 32,
// at either end, and any other reading of them is noise.
func (f *wavFormat) layout(data []byte) (stride, offset int) {
	if f.bytes != 3 || f.block != 4*f.channels {
		return f.bytes, 0
	}
	for at := 0; at < len(data); at += 4 {
		if data[at] != 0 {
			return 4, 0
		}
	}
	return 4, 1
}

func (f *wavFormat) mix(data []byte, fullScale float32) (*mixer, error) {
	sample := f.sampleReader()
	stride, offset := f.layout(data)
	return mixDown(func(m *mixer) error {
		err := m.start(f.rate, f.channels, uint64(len(data)/stride/max(1, f.channels)))
		for at := 0; err == nil && at+stride <= len(data); at += stride {
			err = m.add(sample(data[at+offset:]) / fullScale)
		}
		return err
	})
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
