package audio

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/hajimehoshi/go-mp3"

	"ptt-tui/audio/internal/layer3"
)

const (
	// mp3Search is how far into a file its first frame may be, as when it was cut from a broadcast.
	mp3Search = 8 << 10
	// mostStreams bounds the decoders that one file can start.
	mostStreams = 100
)

func holdsMP3(file []byte) bool {
	for at := range min(len(file), mp3Search) {
		if layer3.BeginsAt(file, at) {
			return true
		}
	}
	return false
}

// decodeMP3 never shows go-mp3 the file itself. It would take a tag's picture for sound, misjudge the size of
// a padded MPEG-2 frame, and play whatever it then found.
func decodeMP3(file []byte) (whole recording, err error) {
	streams, err := layer3.Scan(file, longestClip, tagSize)
	switch {
	case err != nil:
		return whole, errTooLong
	case len(streams) == 0:
		return whole, errors.New("the MP3 file is damaged, or has no standard bit rate; save it again, or as WAV")
	case len(streams) > mostStreams:
		return whole, fmt.Errorf("the MP3 file changes its sampling rate or channels more than %d times; save it as WAV", mostStreams)
	}
	for _, stream := range streams {
		m, err := mixMP3(stream)
		if err != nil {
			return whole, err
		}
		r := m.asDecoded()
		whole.clip = append(whole.clip, r.clip...)
		whole.silenced += r.silenced + Samples(stream.Silenced)
	}
	return whole, nil
}

func mixMP3(stream *layer3.Stream) (*mixer, error) {
	if packed, ok := stream.PackBasic(); ok {
		m, err := mixDown(func(m *mixer) error { return readMP3(packed, stream.Rate(), m) })
		if err == nil || errors.Is(err, errTooLong) {
			return m, err
		}
	}
	kind := format{fmt.Sprintf("an uncommon kind of MP3, at %g kHz", float64(stream.Rate())/1000), mp3File.demuxer}
	m, _, err := runFFmpeg(stream.Pack(), kind, layer3.FullScale)
	return m, err
}

func readMP3(packed []byte, rate int, m *mixer) error {
	decoder, err := mp3.NewDecoder(io.MultiReader(bytes.NewReader(packed))) // without Seek it does not scan ahead
	if err != nil {
		return err
	}
	if err := m.start(rate, 2, 0); err != nil { // it gives two channels even of mono
		return err
	}
	for pcm := make([]byte, 4096); ; {
		n, err := io.ReadFull(decoder, pcm)
		for i := 0; i+1 < n; i += 2 {
			if err := m.add(float32(int16(little.Uint16(pcm[i:]))) / 32768 / layer3.FullScale); err != nil {
				return err
			}
		}
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}
