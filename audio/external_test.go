//go:build unix

package audio

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

// onlyPrograms leaves nothing on the PATH but some shell scripts. In them, $WAV is a file of a clip.
func onlyPrograms(t *testing.T, clip Clip, scripts map[string]string) {
	dir := t.TempDir()
	t.Setenv("PATH", dir)
	t.Setenv("WAV", filepath.Join(dir, "clip.wav"))
	files := map[string][]byte{"clip.wav": clip.WAV()}
	for name, script := range scripts {
		files[name] = []byte("#!/bin/sh\nPATH=/bin:/usr/bin\n" + script)
	}
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o700); err != nil {
			t.Fatal(err)
		}
	}
}

func TestFramesThatFFmpegSkipsAreCounted(t *testing.T) {
	const twice = "Error while decoding; Decoding error"
	clip, aiff, adpcm := sine(440, 100), []byte("FORM"), riff(fmtChunk(2, 1, Rate, 4, 1), sound("12"))
	for _, c := range []struct {
		file []byte
		log  string
		want time.Duration
	}{
		{aiff, "", 0}, {aiff, twice, 2 * FrameTime}, {aiff, "[amrnb @ 1] " + twice, 0},
		{adpcm, twice, 2 * FrameTime}, {adpcm, "Packet is too small; " + twice, FrameTime}, {aiff, "Packet is too small; " + twice, 2 * FrameTime},
	} {
		onlyPrograms(t, clip, map[string]string{"ffmpeg": `cat "$WAV"; echo "` + c.log + `" >&2`})
		if got, silenced, err := Salvage(c.file); err != nil || silenced != c.want || !slices.Equal(got, clip) {
			t.Errorf("%q: %v silenced, want %v; %v", c.log, silenced, c.want, err)
		}
	}
}

func TestFFmpegsFailuresAreExplained(t *testing.T) {
	for script, want := range map[string]string{
		`echo "Stream map matches no streams" >&2; exit 1`:         "this is AIFF with no sound in it",
		`printf 'first\ncache:pipe:0: Invalid data\n' >&2; exit 1`: `damaged or protected: ffmpeg says "Invalid data"`,
		`exit 3`:       "damaged or protected: exit status 3",
		`echo nothing`: "the WAV file is damaged",
	} {
		onlyPrograms(t, nil, map[string]string{"ffmpeg": script})
		refuses(t, script, []byte("FORM"), want)
	}
}

func TestVorbisTakesSoxOrElseFFmpeg(t *testing.T) {
	clip, file := sine(440, 100), append(make([]byte, 29), "vorbis"...)
	for _, scripts := range []map[string]string{{"sox": `cat "$WAV"`}, {"sox": "exit 1", "ffmpeg": `cat "$WAV"`}} {
		onlyPrograms(t, clip, scripts)
		if got, err := Decode(file); err != nil || !slices.Equal(got, clip) {
			t.Errorf("%v: %v", scripts, err)
		}
	}
}

func TestTheWayToInstallFFmpegSuitsTheSystem(t *testing.T) {
	for _, c := range []struct{ system, manager, want string }{
		{"windows", "dnf", "winget install Gyan.FFmpeg"}, {"darwin", "dnf", "brew install ffmpeg"}, {"linux", "dnf", "sudo dnf install ffmpeg-free"},
		{"linux", "pacman", "sudo pacman -S ffmpeg"}, {"linux", "apt", "sudo apt install ffmpeg"},
	} {
		onlyPrograms(t, nil, map[string]string{c.manager: ""})
		if got := ffmpegInstaller(c.system); got != c.want {
			t.Errorf("%+v: %s", c, got)
		}
	}
	if pastLongest != "601" {
		t.Errorf("ffmpeg must stop just past ten minutes, not at %s s", pastLongest)
	}
}
