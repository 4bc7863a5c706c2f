package audio

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"time"

	"github.com/hajimehoshi/go-mp3"
	"github.com/mewkiz/flac"
)

func decodeMP3(file []byte) (*recording, error) {
	decoder, err := mp3.NewDecoder(io.MultiReader(bytes.NewReader(file))) // without Seek it does not scan ahead
	if err != nil {
		return nil, fmt.Errorf("the MP3 file cannot be read (%w); save it as WAV", err)
	}
	r, err := newRecording(decoder.SampleRate(), 2)
	for pcm := make([]byte, 4096); err == nil; {
		n, readErr := io.ReadFull(decoder, pcm)
		for i := 0; i+1 < n && err == nil; i += 2 {
			err = r.add(float32(int16(little.Uint16(pcm[i:]))) / 32768)
		}
		if errors.Is(readErr, io.EOF) || errors.Is(readErr, io.ErrUnexpectedEOF) {
			break
		} else if readErr != nil {
			return nil, fmt.Errorf("the MP3 file is damaged: %w", readErr)
		}
	}
	return r, err
}

func decodeFLAC(file []byte) (*recording, error) {
	stream, err := flac.New(bytes.NewReader(file))
	if err != nil {
		return nil, fmt.Errorf("the FLAC file is damaged: %w", err)
	}
	r, err := newRecording(int(stream.Info.SampleRate), int(stream.Info.NChannels))
	if err == nil && stream.Info.NSamples > uint64(r.longest()) {
		return nil, errTooLong
	}
	for fullScale := float32(int64(1) << (stream.Info.BitsPerSample - 1)); err == nil; {
		frame, readErr := stream.ParseNext()
		if errors.Is(readErr, io.EOF) {
			break
		} else if readErr != nil {
			return nil, fmt.Errorf("the FLAC file is damaged: %w", readErr)
		}
		for i := 0; i < int(frame.BlockSize)*r.channels && err == nil; i++ {
			err = r.add(float32(frame.Subframes[i%r.channels].Samples[i/r.channels]) / fullScale)
		}
	}
	return r, err
}

// vorbisDecoders each turn their input into a WAV file, and stop soon after the longest clip.
var vorbisDecoders = [][]string{
	{"sox", "-V0", "-D", "-t", "ogg", "-", "-t", "wav", "-b", "16", "-c", "1", "-r", "16000", "-", "trim", "0", "601"},
	{"ffmpeg", "-v", "quiet", "-f", "ogg", "-i", "-", "-t", "601", "-ac", "1", "-ar", "16000", "-f", "wav", "-"},
}

func decodeVorbis(file []byte) (*recording, error) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	for _, args := range vorbisDecoders {
		cmd := exec.CommandContext(ctx, args[0], args[1:]...)
		cmd.Stdin = bytes.NewReader(file)
		if wav, err := cmd.Output(); err == nil {
			return decodeWAV(wav)
		} else if cmd.Err == nil {
			return nil, fmt.Errorf("the Ogg Vorbis file is damaged: %s cannot read it", args[0])
		}
	}
	return nil, errors.New("reading Ogg Vorbis takes sox or ffmpeg; install one, or save the recording as WAV, FLAC or MP3")
}
