package audio

import (
	"bytes"
	"errors"
	"fmt"
	"time"
)

// longestClip bounds the memory that a recording can take.
const longestClip = 10 * time.Minute

var errTooLong = fmt.Errorf("the recording is longer than the limit of %.0f minutes", longestClip.Minutes())

// Decode reads a sound file, mixing its channels and converting its rate. It refuses a damaged one.
func Decode(file []byte) (Clip, error) {
	clip, silenced, err := Salvage(file)
	if silenced > 0 {
		return nil, errors.New("the recording is damaged: some of it decodes as loud noise, or not at all")
	}
	return clip, err
}

// Salvage is Decode for a file that may be damaged. It silences the damage, and says about how much there was.
func Salvage(file []byte) (clip Clip, silenced time.Duration, err error) {
	// The decoders of compressed formats index their tables with numbers from the file.
	defer func() {
		if cause := recover(); cause != nil {
			clip, silenced, err = nil, 0, fmt.Errorf("the recording is damaged (%v)", cause)
		}
	}()
	r, err := decodeFile(withoutID3(file))
	switch {
	case err != nil:
		return nil, 0, err
	case len(r.clip) == 0:
		return nil, 0, errors.New("the recording holds no sound")
	case r.clip.Duration() > longestClip:
		return nil, 0, errTooLong
	}
	return r.clip, Duration(r.silenced), nil
}

// recording is a decoded file.
type recording struct {
	clip     Clip
	silenced int // about how many of its samples stand in for damage
}

func decodeFile(file []byte) (recording, error) {
	switch kind := formatOf(file); kind {
	case wavFile:
		return decodeWAV(file)
	case flacFile:
		return decodeFLAC(file)
	case mp3File:
		return decodeMP3(file)
	case vorbisFile:
		return decodeVorbis(file)
	case format{}:
		return recording{}, errors.New("this is not a sound file of a known kind, such as WAV, FLAC, MP3, M4A or Ogg")
	default:
		return decodeWithFFmpeg(file, kind)
	}
}

// format is a kind of sound file, and ffmpeg's name for its reader.
type format struct{ name, demuxer string }

var (
	wavFile    = format{"WAV", "wav"}
	flacFile   = format{"FLAC", "flac"}
	mp3File    = format{"MP3", "mp3"}
	vorbisFile = format{"Ogg Vorbis", "ogg"}
)

// signatures holds no playlist, nor any other format whose purpose is to name further files.
var signatures = []struct {
	offset int
	mark   string
	format format
}{
	{0, "fLaC", flacFile},
	{28, "OpusHead", format{"Ogg Opus", "ogg"}},
	{29, "vorbis", vorbisFile},
	{0, "OggS", format{"Ogg", "ogg"}},
	{4, "ftyp", format{"MPEG-4 (M4A, MP4 or 3GP)", "mov"}},
	{0, "FORM", format{"AIFF", "aiff"}},
	{0, "#!AMR", format{"AMR", "amr"}},
	{0, "caff", format{"Core Audio (CAF)", "caf"}},
	{0, "\x30\x26\xb2\x75", format{"Windows Media (WMA)", "asf"}},
	{0, "\x1a\x45\xdf\xa3", format{"WebM or Matroska", "matroska"}},
	{0, ".snd", format{"Sun AU", "au"}},
	{0, "wvpk", format{"WavPack", "wv"}},
	{0, "riff\x2e\x91", format{"Wave64", "w64"}},
	{0, "RF64", format{"RF64", "wav"}},
	{0, "BW64", format{"BW64", "wav"}},
	{0, "RIFX", format{"big-endian WAV", "wav"}},
	{8, "WAVE", wavFile},
}

func hasMark(file []byte, offset int, mark string) bool {
	return bytes.HasPrefix(file[min(offset, len(file)):], []byte(mark))
}

// formatOf goes by a file's content, since its name may lie.
func formatOf(file []byte) format {
	for _, s := range signatures {
		if hasMark(file, s.offset, s.mark) {
			return s.format
		}
	}
	framed := len(file) > 2 && file[0] == 0xff
	switch {
	case framed && file[1]&0xf6 == 0xf0:
		return format{"AAC", "aac"}
	case framed && file[1]&0xe6 == 0xe4:
		return format{"MP2", "mp3"}
	case framed && file[1]&0xe6 == 0xe2, holdsMP3(file):
		return mp3File
	}
	return format{}
}
