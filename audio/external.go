package audio

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"
)

// decoderTimeout is how long another program may take over one file.
const decoderTimeout = time.Minute

// pastLongest, in seconds, is where another program stops: far enough to show that a recording is too long.
var pastLongest = strconv.Itoa(int(longestClip.Seconds()) + 1)

// ffmpegArguments turn the standard input into a WAV file. The file being read cannot lead ffmpeg to another
// or to the network: its reader is named, and the only protocols are the pipe and a cache that lets it seek.
func ffmpegArguments(demuxer string) []string {
	return []string{
		"-nostdin", "-v", "error", "-protocol_whitelist", "cache,pipe", "-read_ahead_limit", "-1", "-f", demuxer, "-i", "cache:pipe:0",
		"-map", "0:a:0", "-t", pastLongest,
		// Frames that cannot be decoded leave silence of their length. Floats show an overload, which integers would clip.
		"-af", fmt.Sprintf("aresample=%d:async=1:min_hard_comp=0.015,aformat=channel_layouts=mono|stereo", Rate),
		"-c:a", "pcm_f32le", "-f", "wav", "pipe:1",
	}
}

var (
	ffmpegSkipped = regexp.MustCompile(`Error while decoding|Decoding error|Error submitting packet`)
	// ffmpeg complains of the pauses in an AMR file that a phone has left out on purpose.
	ffmpegAMR = regexp.MustCompile(`\[amr[nw]b `)
)

func decodeWithFFmpeg(file []byte, kind format) (recording, error) {
	m, skipped, err := runFFmpeg(file, kind, 1)
	if err != nil {
		return recording{}, err
	}
	r := m.asDecoded()
	r.silenced += skipped * FrameSamples
	return r, nil
}

// runFFmpeg also gives the number of frames that could not be decoded.
func runFFmpeg(file []byte, kind format, fullScale float32) (m *mixer, skipped int, err error) {
	wav, log, err := runDecoder(file, "ffmpeg", ffmpegArguments(kind.demuxer)...)
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return nil, 0, fmt.Errorf("this is %s, and reading it takes ffmpeg; install that with \"%s\", or save the recording as 16-bit WAV",
			kind.name, ffmpegInstaller(runtime.GOOS))
	case err != nil && strings.Contains(log, "matches no streams"):
		return nil, 0, fmt.Errorf("this is %s with no sound in it", kind.name)
	case err != nil:
		return nil, 0, fmt.Errorf("this is %s, but it is damaged or protected: %w", kind.name, err)
	}
	if !ffmpegAMR.MatchString(log) {
		skipped = len(ffmpegSkipped.FindAllStringIndex(log, -1))
	}
	if kind.demuxer == wavFile.demuxer && strings.Contains(log, "Packet is too small") { // the byte that makes its length even
		skipped = max(0, skipped-1)
	}
	m, err = mixOutput(wav, fullScale)
	return m, skipped, err
}

// ffmpegInstaller is the command that installs ffmpeg on a system.
func ffmpegInstaller(system string) string {
	switch {
	case system == "windows":
		return "winget install Gyan.FFmpeg"
	case system == "darwin":
		return "brew install ffmpeg"
	case installed("dnf"):
		return "sudo dnf install ffmpeg-free"
	case installed("pacman"):
		return "sudo pacman -S ffmpeg"
	}
	return "sudo apt install ffmpeg"
}

func installed(program string) bool {
	_, err := exec.LookPath(program)
	return err == nil
}

// decodeVorbis makes do with sox, where there is no need to install ffmpeg.
func decodeVorbis(file []byte) (recording, error) {
	wav, _, err := runDecoder(file, "sox", "-V0", "-D", "-t", "ogg", "-", "-t", "wav", "-b", "16", "-r", strconv.Itoa(Rate), "-", "trim", "0", pastLongest)
	if err != nil {
		return decodeWithFFmpeg(file, vorbisFile)
	}
	m, err := mixOutput(wav, 1)
	if err != nil {
		return recording{}, err
	}
	return m.asDecoded(), nil
}

func mixOutput(wav []byte, fullScale float32) (*mixer, error) {
	f, data, err := splitWAV(wav)
	if err != nil {
		return nil, err
	}
	return f.mix(data, fullScale)
}

// runDecoder passes a file through another program.
func runDecoder(file []byte, program string, args ...string) (wav []byte, log string, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), decoderTimeout)
	defer cancel()
	var out, complaints bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(file), &out, &complaints
	cmd.WaitDelay = time.Second
	err = cmd.Run()
	log = strings.TrimSpace(complaints.String())
	switch {
	case ctx.Err() != nil:
		err = fmt.Errorf("%s had not read it after %.0f seconds", program, decoderTimeout.Seconds())
	case err != nil && log != "":
		last := log[strings.LastIndex(log, "\n")+1:]
		err = fmt.Errorf("%s says %q", program, strings.TrimPrefix(last, "cache:pipe:0: "))
	}
	return out.Bytes(), log, err
}
