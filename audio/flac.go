package audio

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/mewkiz/flac"
)

func decodeFLAC(file []byte) (recording, error) {
	if tag := len(file) - id3v1Size; tag > 0 && hasMark(file, tag, "TAG") {
		file = file[:tag]
	}
	m, err := mixDown(func(m *mixer) error { return readFLAC(file, m) })
	if err != nil {
		return recording{}, err
	}
	return m.asRecorded(), nil
}

func readFLAC(file []byte, m *mixer) error {
	stream, err := flac.New(bytes.NewReader(file))
	if err != nil {
		return fmt.Errorf("the FLAC file is damaged: %w", err)
	}
	info := stream.Info
	if err := m.start(int(info.SampleRate), int(info.NChannels), info.NSamples); err != nil {
		return err
	}
	fullScale := float32(int64(1) << (info.BitsPerSample - 1))
	for {
		frame, err := stream.ParseNext()
		whole := info.NSamples > 0 && uint64(len(m.samples)) == info.NSamples
		if errors.Is(err, io.EOF) || err != nil && whole { // what follows the last frame is a tag
			return nil
		} else if err != nil {
			return fmt.Errorf("the FLAC file is damaged: %w", err)
		}
		for i := range int(frame.BlockSize) * m.channels {
			if err := m.add(float32(frame.Subframes[i%m.channels].Samples[i/m.channels]) / fullScale); err != nil {
				return err
			}
		}
	}
}
