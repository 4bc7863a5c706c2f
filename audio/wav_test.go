package audio

import (
	"errors"
	"math"
	"slices"
	"testing"
	"time"
)

func chunk(name string, body []byte) []byte {
	return slices.Concat(little.AppendUint32([]byte(name), uint32(len(body))), body, make([]byte, len(body)%2))
}

// fmtChunk describes samples of so many bits, each stored in so many bytes.
func fmtChunk(tag, channels, rate, bits, bytes int, extension ...byte) []byte {
	body := little.AppendUint16(little.AppendUint16(nil, uint16(tag)), uint16(channels))
	body = little.AppendUint32(little.AppendUint32(body, uint32(rate)), uint32(rate*channels*bytes))
	body = little.AppendUint16(little.AppendUint16(body, uint16(channels*bytes)), uint16(bits))
	return chunk("fmt ", append(body, extension...))
}

func riff(chunks ...[]byte) []byte {
	return chunk("RIFF", append([]byte("WAVE"), slices.Concat(chunks...)...))
}

func sound(samples string) []byte { return chunk("data", []byte(samples)) }

func floats(values ...float32) []byte {
	var data []byte
	for _, v := range values {
		data = little.AppendUint32(data, math.Float32bits(v))
	}
	return chunk("data", data)
}

func TestAWAVFileIsWrittenAsTheFormatSays(t *testing.T) {
	want := riff(fmtChunk(wavInteger, 1, 16000, 16, 2), sound("\x01\x00\xfe\xff"))
	if got := (Clip{1, -2}).WAV(); !slices.Equal(got, want) {
		t.Errorf("% x\nwant % x", got, want)
	}
}

func TestEachWayOfStoringSamples(t *testing.T) {
	mono16, stereo16 := fmtChunk(wavInteger, 1, Rate, 16, 2), fmtChunk(wavInteger, 2, Rate, 16, 2)
	pcm := func(samples ...int16) []byte { return chunk("data", AppendPCM(nil, samples)) }
	for name, c := range map[string]struct {
		file []byte
		want Clip
	}{
		"8 bits":                {riff(fmtChunk(wavInteger, 1, Rate, 8, 1), sound("\x00\x80\xc0")), Clip{-32768, 0, 16384}},
		"12 bits":               {riff(fmtChunk(wavInteger, 1, Rate, 12, 2), sound("\x10\x01")), Clip{0x110}},
		"24 bits":               {riff(fmtChunk(wavInteger, 1, Rate, 24, 3), sound("\x00\x34\x12\x00\xff\xff")), Clip{0x1234, -1}},
		"24 in 32, stereo":      {riff(fmtChunk(wavInteger, 2, Rate, 24, 4), sound("\x00\x00\x02\x10\x00\x00\x04\x10")), Clip{0x1003}},
		"32 bits":               {riff(fmtChunk(wavInteger, 1, Rate, 32, 4), sound("\x00\x00\x34\x12")), Clip{0x1234}},
		"floats":                {riff(fmtChunk(wavFloat, 1, Rate, 32, 4), floats(0.5, -0.25)), Clip{16384, -8192}},
		"floats beyond 1":       {riff(fmtChunk(wavFloat, 1, Rate, 32, 4), floats(1, -4)), Clip{8192, -32768}},
		"doubles":               {riff(fmtChunk(wavFloat, 1, Rate, 64, 8), sound("\x00\x00\x00\x00\x00\x00\xe0\x3f")), Clip{16384}},
		"A-law":                 {riff(fmtChunk(wavALaw, 1, Rate, 8, 1), sound("\xd5\xaa")), Clip{8, 32256}},
		"mu-law":                {riff(fmtChunk(wavMuLaw, 1, Rate, 8, 1), sound("\xff\x80")), Clip{0, 32124}},
		"extensible":            {riff(fmtChunk(wavExtensible, 1, Rate, 32, 4, 22, 0, 32, 0, 0, 0, 0, 0, wavFloat, 0), floats(0.5)), Clip{16384}},
		"other chunks":          {riff(chunk("odd ", []byte("x")), chunk("none", nil), mono16, pcm(5), chunk("LIST", []byte("xy"))), Clip{5}},
		"cut short":             {riff(mono16, pcm(5, 6, 7))[:48], Clip{5, 6}},
		"stereo":                {riff(stereo16, pcm(100, 300, 0, 400, 0, 0)), Clip{200, 200, 0}},
		"channels that cancel":  {riff(stereo16, pcm(-950, 1000, 950, -1000, 0, 9)), Clip{-950, 950, 0}},
		"and one is louder":     {riff(stereo16, pcm(-700, 1000, 700, -1000)), Clip{1000, -1000}},
		"one cancels a quieter": {riff(stereo16, pcm(1000, -400)), Clip{1000}},
		"behind a tag":          {slices.Concat(id3v2(nil), []byte{0, 0}, riff(mono16, pcm(5))), Clip{5}},
	} {
		if got, err := Decode(c.file); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, %v; want %v", name, got, err, c.want)
		}
	}
}

func TestWAVFilesThatCannotBePlayed(t *testing.T) {
	t.Setenv("PATH", "")
	some := sound("12345678")
	for want, file := range map[string][]byte{
		"no format or no sound":       riff(some),
		"it has no format":            riff(chunk("fmt ", make([]byte, 14)), some),
		"holds no sound":              riff(fmtChunk(wavInteger, 1, Rate, 16, 2), sound("")),
		"claims 0 channels":           riff(fmtChunk(wavInteger, 0, Rate, 16, 2), some),
		"claims 65 channels":          riff(fmtChunk(wavInteger, 65, Rate, 16, 2), some),
		"at 3999 Hz":                  riff(fmtChunk(wavInteger, 1, 3999, 16, 2), some),
		"at 384001 Hz":                riff(fmtChunk(wavInteger, 1, 384001, 16, 2), some),
		"WAV that holds GSM":          riff(fmtChunk(0x31, 1, 8000, 0, 0), some),
		"encoding 1 at 64 bits":       riff(fmtChunk(wavInteger, 1, Rate, 64, 8), some),
		"encoding 3 at 16 bits":       riff(fmtChunk(wavFloat, 1, Rate, 16, 2), some),
		"encoding 65534 at 16 bits":   riff(fmtChunk(wavExtensible, 1, Rate, 16, 2), some),
		"encoding 6 at 16 bits":       riff(fmtChunk(wavALaw, 1, Rate, 16, 2), some),
		"encoding 7 at 16 bits":       riff(fmtChunk(wavMuLaw, 1, Rate, 16, 2), some),
		"the MP3 file is damaged":     riff(fmtChunk(wavMP3, 1, Rate, 0, 0), some),
		"the FLAC file is damaged":    []byte("fLaC\x80"),
		"not a sound file of a known": []byte("\xff\xf1"),
	} {
		refuses(t, want, file, want)
	}
}

func TestAFewWildFloatsAreDamage(t *testing.T) {
	values := slices.Repeat([]float32{0.5}, 4*Rate)
	values[Rate], values[2*Rate] = -1e6, float32(math.NaN())
	clip, silenced, err := Salvage(riff(fmtChunk(wavFloat, 1, 2*Rate, 32, 4), floats(values...)))
	if err != nil || silenced != 320*time.Millisecond || clip[Rate/2] != 0 || math.Abs(float64(clip[Rate/4])-16384) > 5 {
		t.Errorf("%v silenced, and %v", silenced, err)
	}
}

func TestTheMixersLimits(t *testing.T) {
	m := &mixer{solo: everyChannel}
	if err := errors.Join(m.start(384000, 64, 0), m.start(4000, 1, 4000*600)); err != nil {
		t.Fatal(err)
	}
	m.samples = m.samples[:4000*600-1]
	if last, beyond, claimed := m.add(0), m.add(0), m.start(4000, 1, 4000*600+1); last != nil || beyond == nil || claimed == nil {
		t.Errorf("ten minutes give %v, a sample more %v, and a claim of more %v", last, beyond, claimed)
	}
}

func TestAWAVFilesLengthIsCountedInFrames(t *testing.T) {
	data := make([]byte, 2*2*4000*200) // 200 s, which would be past the limit if bytes were samples
	m, err := (&wavFormat{tag: wavInteger, channels: 2, rate: 4000, bytes: 2}).mix(data, 1)
	if err != nil || len(m.samples) != 4000*200 || cap(m.samples) != len(m.samples) {
		t.Errorf("%d samples, and %v", len(m.samples), err)
	}
}

func TestFormatsAreKnownByTheirContent(t *testing.T) {
	for file, want := range map[string]string{
		"\xff\xf1x": "AAC", "\xff\xfdx": "MP2", "\xff\xfbx": "MP3", "x\xf1x": "", "x\xfdx": "", "x\xfbx": "", "\xff\xe0x": "", "#!AMR": "AMR",
	} {
		if got := formatOf([]byte(file)).name; got != want {
			t.Errorf("%q is %q, want %q", file, got, want)
		}
	}
}

func TestTheSizesOfTags(t *testing.T) {
	rest := make([]byte, 1000)
	for name, c := range map[string]struct {
		data []byte
		want int
	}{
		"ID3v2":             {append(id3v2(rest[:300]), rest...), 310},
		"an empty ID3v2":    {id3v2(nil), 10},
		"ID3v2.4, a footer": {append([]byte("ID3\x04\x00\x10\x00\x00\x00\x05"), rest...), 25},
		"no such ID3":       {append([]byte("ID3\x05\x00\x00\x00\x00\x00\x05"), rest...), 0},
		"half an ID3v2":     {[]byte("ID3"), 0},
		"ID3v1":             {append(id3v1(), rest...), 128},
		"an APE header":     {append(apeTag(rest[:7], true), rest...), 71},
		"an APE footer":     {append(apeTag(nil, false), rest...), 32},
		"and nothing after": {apeTag(nil, false), 32},
		"half an APE":       {[]byte("APETAGEX"), 0},
	} {
		if got := tagSize(c.data); got != c.want {
			t.Errorf("%s: %d, want %d", name, got, c.want)
		}
	}
	if got := withoutID3([]byte("ID3")); string(got) != "ID3" {
		t.Errorf("half a tag leaves %q", got)
	}
}

func TestFLACIsExact(t *testing.T) {
	want := vowel(Rate / 2)
	file := made(t, want, "sox in.wav -t flac -c 2 -b 24 out")
	if got, err := Decode(file); err != nil || !slices.Equal(got, want) {
		t.Errorf("%d samples of %d, and %v", len(got), len(want), err)
	}
	file[len(file)/2] ^= 0xff
	refuses(t, "a changed byte", file, "the FLAC file is damaged")
}
