package audio

import (
	"bytes"
	"errors"
	"fmt"
	"time"
)

// longestClip bounds the memory that a recording can take.
const longestClip = 10 * time.Minute

// Decode reads a sound file, mixing its channels and converting its rate.
func Decode(file []byte) (clip Clip, err error) {
	// The decoders of compressed formats index their tables with numbers from the file.
	defer func() {
		if cause := recover(); cause != nil {
			clip, err = nil, fmt.Errorf("the recording is damaged (%v)", cause)
		}
	}()
	var r *recording
	switch kind := formatOf(file); kind {
	case "WAV":
		r, err = decodeWAV(file)
	case "MP3":
		r, err = decodeMP3(file)
	case "FLAC":
		r, err = decodeFLAC(file)
	case "Ogg Vorbis":
		r, err = decodeVorbis(file)
	case "":
		err = errors.New("this is not a sound file; WAV, FLAC, MP3 and Ogg Vorbis can be read")
	default:
		err = fmt.Errorf("this is %s, which cannot be read; save it as WAV, FLAC or MP3", kind)
	}
	if err != nil {
		return nil, err
	}
	if clip = toClip(r.samples, r.rate); len(clip) == 0 {
		return nil, errors.New("the recording holds no sound")
	}
	return clip, nil
}

func formatOf(file []byte) string {
	has := func(offset int, mark string) bool {
		return bytes.HasPrefix(file[min(offset, len(file)):], []byte(mark))
	}
	for _, format := range []struct {
		offset     int
		mark, name string
	}{
		{0, "fLaC", "FLAC"}, {28, "OpusHead", "Ogg Opus"}, {29, "vorbis", "Ogg Vorbis"}, {0, "OggS", "Ogg"},
		{4, "ftyp", "MPEG-4 (M4A, AAC or 3GP)"}, {0, "FORM", "AIFF"}, {0, "#!AMR", "AMR"}, {0, "caff", "Core Audio (CAF)"},
		{0, "\x30\x26\xb2\x75", "Windows Media (WMA)"}, {0, "\x1a\x45\xdf\xa3", "WebM or Matroska"}, {0, ".snd", "Sun AU"},
		{0, "RF64", "RF64"}, {0, "RIFX", "big-endian WAV"}, {8, "WAVE", "WAV"}, {0, "ID3", "MP3"},
		{0, "\xff\xf1", "AAC"}, {0, "\xff\xf9", "AAC"},
	} {
		if has(format.offset, format.mark) {
			return format.name
		}
	}
	if len(file) > 1 && file[0] == 0xff && file[1]&0xe6 == 0xe2 {
		return "MP3"
	}
	return ""
}

// recording gathers interleaved samples as mono.
type recording struct {
	rate, channels int
	samples        []float32
	channel        int
	sum            float32
}

var errTooLong = fmt.Errorf("the recording is longer than the limit of %.0f minutes", longestClip.Minutes())

func newRecording(rate, channels int) (*recording, error) {
	if rate < 4000 || rate > 384000 || channels < 1 || channels > 64 {
		return nil, fmt.Errorf("the recording is damaged: it claims %d channels at %d Hz", channels, rate)
	}
	return &recording{rate: rate, channels: channels}, nil
}

func (r *recording) longest() int { return r.rate * int(longestClip.Seconds()) }

func (r *recording) add(sample float32) error {
	if sample > -8 && sample < 8 { // not NaN or wild, as a float file's may be
		r.sum += sample
	}
	if r.channel++; r.channel < r.channels {
		return nil
	}
	if len(r.samples) >= r.longest() {
		return errTooLong
	}
	r.samples, r.channel, r.sum = append(r.samples, r.sum/float32(r.channels)), 0, 0
	return nil
}
