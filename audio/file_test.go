package audio

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// made runs a command that turns in.wav into out, and gives that file.
func made(t *testing.T, in Clip, command string) []byte {
	t.Helper()
	for _, program := range []string{"sox", "lame", "ffmpeg"} {
		if !installed(program) && os.Getenv("CI") == "" {
			t.Skipf("%s is missing; scripts/test installs it", program)
		}
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "in.wav"), in.WAV(), 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("sh", "-c", command)
	cmd.Dir = dir
	log, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, log)
	}
	file, err := os.ReadFile(filepath.Join(dir, "out"))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// skipIfShort is for the tests that start ffmpeg, which takes a tenth of a second each time.
func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it runs other programs many times")
	}
}

// alone runs check on a machine that has no other decoder.
func alone(t *testing.T, name string, check func(*testing.T)) {
	t.Run(name, func(t *testing.T) {
		t.Setenv("PATH", "")
		check(t)
	})
}

// sounds checks that a file decodes as want, after the silence with which a lossy format opens.
func sounds(t *testing.T, name string, file []byte, want Clip, leastLikeness float64) {
	t.Helper()
	got, err := Decode(file)
	if err != nil {
		t.Errorf("%s: %v", name, err)
		return
	}
	want = want[Rate/10:] // or after what WMA leaves out
	lag, best := 0, 0.0
	for try := range Rate / 3 {
		if like := likeness(want[:Rate/4], got, try); like > best {
			lag, best = try, like
		}
	}
	if like := likeness(want, got, lag); like < leastLikeness || math.Abs(got.Level()/want.Level()-1) > 0.1 || len(got) < len(want) {
		t.Errorf("%s: likeness %.3f, level %.0f of %.0f, length %d of %d", name, like, got.Level(), want.Level(), len(got), len(want))
	}
}

func refuses(t *testing.T, name string, file []byte, wants ...string) {
	t.Helper()
	_, err := Decode(file)
	for _, want := range wants {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v; want %q", name, err, want)
		}
	}
}

func randomBytes(n int, seed uint64) []byte {
	random, data := rand.New(rand.NewPCG(seed, 1)), make([]byte, n)
	for i := range data {
		data[i] = byte(random.Uint32())
	}
	return data
}

func loudestFrame(clip Clip) (level float64) {
	for frame := range slices.Chunk(clip, FrameSamples) {
		level = max(level, rms(frame))
	}
	return level
}

func TestRecordingsThatNeedNoOtherProgram(t *testing.T) {
	skipIfShort(t)
	want := vowel(Rate)
	for _, command := range []string{
		"sox in.wav -t wav -r 44100 -c 2 -b 24 out", "sox in.wav -t wav -r 48000 -c 6 -b 32 out", "sox in.wav -t wav -r 11025 -b 8 out",
		"sox in.wav -t wav -e float -b 32 out", "sox in.wav -t wav -e float -b 64 -r 96000 out",
		"sox in.wav -t wav -r 8000 -e u-law out", "sox in.wav -t wav -r 8000 -e a-law out",
		"sox in.wav -t raw - | sox -t raw -r 16000 -b 16 -e signed - -t wav - | cat > out",
		"lame --resample 44.1 --tt title --add-id3v2 in.wav out", "lame -V 5 in.wav out",
		"ffmpeg -i in.wav -ar 22050 -f mp3 out", "ffmpeg -i in.wav -ar 22050 -c:a libmp3lame -f wav out",
		"sox in.wav -t flac -r 44100 -c 2 -b 24 out", "sox in.wav -t flac out",
	} {
		file := made(t, want, command)
		alone(t, command, func(t *testing.T) { sounds(t, command, file, want, 0.98) })
	}
	refuses(t, "half a header", want.WAV()[:30], "damaged")
}

func TestOtherFormatsPlayThroughFFmpegOrSayHowToGetIt(t *testing.T) {
	skipIfShort(t)
	want := vowel(Rate)
	for command, name := range map[string]string{
		"ffmpeg -i in.wav -ar 44100 -f ipod out":           "M4A",
		"ffmpeg -i in.wav -f adts -write_id3v2 1 out":      "AAC",
		"ffmpeg -i in.wav -f opus out":                     "Opus",
		"ffmpeg -i in.wav -f webm out":                     "WebM",
		"ffmpeg -i in.wav -ar 44100 -c:a wmav2 -f asf out": "WMA",
		"ffmpeg -i in.wav -f caf out":                      "CAF",
		"ffmpeg -i in.wav -rf64 always -f wav out":         "RF64",
		"ffmpeg -i in.wav -c:a adpcm_ms -f wav out":        "Microsoft ADPCM",
		"ffmpeg -i in.wav -f mp2 out":                      "MP2",
		"sox in.wav -t aiff out":                           "AIFF",
		"sox in.wav -t au out":                             "Sun AU",
		"sox in.wav -t wav -e ima-adpcm out":               "IMA ADPCM",
		"sox in.wav -t wav -r 8000 -e gsm-full-rate out":   "GSM",
		"sox in.wav -t ogg -r 48000 -c 2 out":              "Ogg Vorbis",
		"lame --resample 8 in.wav out":                     "MP3, at 8 kHz",
		"sox in.wav -r 8000 -C 7 -t amr-nb out pad 0 1":    "AMR",
	} {
		file := made(t, want, command)
		if name == "AMR" { // it does not keep the waveform, so another decoder is the measure
			heard, _ := Decode(made(t, want, command+" && mv out in.amr && sox -t amr-nb in.amr -t wav out"))
			if got, err := Decode(file); err != nil || likeness(heard, got, 0) < 0.98 {
				t.Errorf("%s: likeness %.3f, and %v", command, likeness(heard, got, 0), err)
			}
		} else {
			sounds(t, command, file, want, 0.98)
		}
		alone(t, command, func(t *testing.T) { refuses(t, command, file, name, "install ", "ffmpeg") })
	}
}

func TestAVoiceMemoWithItsIndexAtTheEnd(t *testing.T) {
	skipIfShort(t)
	clip, err := Decode(made(t, vowel(Rate), "sox in.wav long.wav repeat 119 && ffmpeg -i long.wav -c:a alac -f ipod out"))
	if err != nil || !slices.Equal(clip, slices.Repeat(vowel(Rate), 120)) {
		t.Errorf("%v of sound, and %v", clip.Duration(), err)
	}
}

func TestAFileCannotSendFFmpegToAnother(t *testing.T) {
	skipIfShort(t)
	other := filepath.Join(t.TempDir(), "other.mp3")
	if err := os.WriteFile(other, made(t, vowel(Rate), "lame in.wav out"), 0o600); err != nil {
		t.Fatal(err)
	}
	for demuxer, list := range map[string]string{
		"concat": "ffconcat version 1.0\nfile other.mp3\n",
		"hls":    "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXT-X-MEDIA-SEQUENCE:0\n#EXTINF:1,\nfile:" + other + "\n#EXT-X-ENDLIST\n",
	} {
		t.Chdir(filepath.Dir(other))
		refuses(t, demuxer, []byte(list), "not a sound file")
		refuses(t, demuxer+" behind a signature", []byte("OggS\n"+list), "damaged")
		if r, err := decodeWithFFmpeg([]byte(list), format{"a playlist", demuxer}); err == nil {
			t.Errorf("%s: even read as a playlist it must open nothing, and it gave %v of sound", demuxer, r.clip.Duration())
		}
	}
	refuses(t, "a silent film", made(t, nil, "ffmpeg -f lavfi -i color=s=16x16:d=0.1 -c:v mpeg4 -f mp4 out"), "no sound in it")
}

func TestChannelsThatCancelGiveTheSpeechOfOne(t *testing.T) {
	skipIfShort(t)
	want := vowel(Rate)
	for _, command := range []string{
		"sox in.wav -t wav out remix 1 1v-1", "sox in.wav -t wav out remix 1v-0.8 1", "sox in.wav -t flac out remix 1 1v-1 1 1v-1",
		"sox in.wav -t ogg out remix 1 1v-1", "sox in.wav -t aiff out remix 1 1v-1", "sox in.wav -r 44100 -t wav - remix 1 1v-1 | lame - out",
	} {
		sounds(t, command, made(t, want, command), want, 0.98)
	}
	// Two people on a channel each must both be heard.
	got, err := Decode(made(t, want, "sox -D in.wav -t wav out remix 1 1v0.3 delay 0 1"))
	if err != nil || likeness(want, got, 0) < 0.99 || likeness(want, got, Rate) < 0.99 {
		t.Errorf("a channel was lost: %v", err)
	}
}

func id3v2(body []byte) []byte {
	n := len(body)
	return append([]byte{'I', 'D', '3', 3, 0, 0, byte(n >> 21 & 127), byte(n >> 14 & 127), byte(n >> 7 & 127), byte(n & 127)}, body...)
}

func id3v1() []byte { return fmt.Appendf(nil, "TAG%-124s\xff", "Radio check") }

func apeTag(body []byte, withHeader bool) []byte {
	edge := func(flags uint32) []byte {
		b := little.AppendUint32([]byte("APETAGEX\xd0\x07\x00\x00"), uint32(len(body)+apeHeaderSize))
		return append(little.AppendUint32(little.AppendUint32(b, 1), flags), make([]byte, 8)...)
	}
	if withHeader {
		return slices.Concat(edge(0xa0000000), body, edge(0x80000000))
	}
	return slices.Concat(body, edge(0))
}

func TestTagsChangeNothing(t *testing.T) {
	picture := randomBytes(200_000, 1)
	for _, command := range []string{"sox in.wav -t flac out", "lame --resample 22.05 in.wav out", "lame --resample 48 in.wav out"} {
		file := made(t, vowel(Rate), command)
		want, _ := Decode(file)
		for name, tagged := range map[string][]byte{
			"ID3v2":               slices.Concat(id3v2(picture), file),
			"two ID3v2, padded":   slices.Concat(id3v2(picture), id3v2(file), make([]byte, 20000), file),
			"ID3v1":               slices.Concat(file, id3v1()),
			"APE":                 slices.Concat(file, apeTag(picture, true), id3v1()),
			"APE with no header":  slices.Concat(file, apeTag(picture, false)),
			"zeros after the end": slices.Concat(file, make([]byte, 5000)),
		} {
			alone(t, command+", "+name, func(t *testing.T) {
				if got, err := Decode(tagged); err != nil || !slices.Equal(got, want) {
					t.Errorf("%d samples of %d, and %v", len(got), len(want), err)
				}
			})
		}
	}
}

// wavOf is a mono file at 16 kHz whose samples are written by put.
func wavOf(clip Clip, tag, bits, block uint16, put func([]byte, int16) []byte) []byte {
	file := WAVHeader(0)
	little.PutUint16(file[20:], tag)
	little.PutUint16(file[32:], block)
	little.PutUint16(file[34:], bits)
	for _, s := range clip {
		file = put(file, s)
	}
	return file
}

func TestOddlyStoredSamplesAreNotNoise(t *testing.T) {
	want := vowel(Rate)
	for _, shift := range []int{8, 16} {
		file := wavOf(want, wavInteger, 24, 4, func(b []byte, s int16) []byte { return little.AppendUint32(b, uint32(int32(s)<<shift|1<<(shift-8))) })
		sounds(t, "24 bits in 32", file, want, 0.9999)
	}
	got, err := Decode(wavOf(want, wavFloat, 32, 4, func(b []byte, s int16) []byte { return little.AppendUint32(b, math.Float32bits(float32(s))) }))
	if err != nil || likeness(want, got, 0) < 0.9999 {
		t.Errorf("whole numbers stored as floats: likeness %.4f, and %v", likeness(want, got, 0), err)
	}
	refuses(t, "integers called floats", append(wavOf(nil, wavFloat, 32, 4, nil), randomBytes(4*Rate, 1)...), "damaged")
}

func TestDamageIsNeverLoud(t *testing.T) {
	skipIfShort(t)
	in := vowel(2 * Rate)
	for command, tries := range map[string]uint64{
		"lame -b 32 --resample 22.05 in.wav out": 25, "lame -b 64 --resample 44.1 in.wav out": 10, "lame --resample 8 in.wav out": 2,
		"ffmpeg -i in.wav -f adts out": 2, "sox in.wav -t wav -e ima-adpcm out": 2, "sox in.wav -t wav -r 8000 -e gsm-full-rate out": 2,
	} {
		file := made(t, in, command)
		for seed := range tries {
			for _, length := range []int{1, 300} {
				damaged := bytes.Clone(file)
				copy(damaged[len(file)/4+rand.New(rand.NewPCG(seed, 2)).IntN(len(file)/2):], randomBytes(length, seed))
				got, silenced, err := Salvage(damaged)
				if level := loudestFrame(got); err != nil || level > 4*loudestFrame(in) {
					t.Errorf("%s, %d bytes, seed %d: level %.0f where it was %.0f, and %v", command, length, seed, level, rms(in), err)
				}
				if strings.Contains(command, "22.05") && length > 1 && (silenced == 0 || loudestFrame(got) > 1.2*loudestFrame(in)) {
					t.Errorf("%s, seed %d: lost frames must be silent, and reported", command, seed)
				}
			}
		}
	}
}

func TestLoudNoiseIsRefusedAndOtherLoudSoundsAreNot(t *testing.T) {
	refuses(t, "noise", made(t, nil, "sox -n -r 16000 -b 16 -t wav - synth 2 whitenoise gain 10 | lame -b 64 - out"), "noise")
	for _, command := range []string{
		"sox -n -r 44100 -b 16 -t wav - synth 2 sine 3000 | lame - out",
		"sox -n -r 44100 -b 16 -t wav - synth 2 square 600-1400 | lame - out",
		"sox in.wav -t wav - gain 30 | lame -b 32 - out",
	} {
		if got, err := Decode(made(t, vowel(Rate), command)); err != nil || got.Level() < loudNoiseLevel {
			t.Errorf("%s: level %.0f, and %v", command, got.Level(), err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(sine(440, 100).WAV())
	f.Add([]byte("\xff\xf3\x48\xc4 not quite an MP3"))
	f.Add(bytes.Repeat(append([]byte("\xff\xf3\x18\xc4"), randomBytes(32, 1)...), 4))
	f.Add([]byte("fLaC\x80\x00\x00\x22"))
	f.Setenv("PATH", "")
	f.Fuzz(func(t *testing.T, file []byte) {
		if clip, err := Decode(file); (err == nil) != (len(clip) > 0) || clip.Duration() > longestClip {
			t.Errorf("%d samples, and %v", len(clip), err)
		}
	})
}
