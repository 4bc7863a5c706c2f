package audio

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

// busy is a vowel with bursts of hiss, which make an encoder use short blocks and its bit reservoir.
func busy(samples int) Clip {
	clip, random := vowel(samples), rand.New(rand.NewPCG(1, 1))
	for i := range clip {
		if i%3000 < 200 {
			clip[i] += Clamp(4000 * random.NormFloat64())
		}
	}
	return clip
}

func TestEveryKindOfMP3DecodesAsFFmpegDoes(t *testing.T) {
	skipIfShort(t)
	in := busy(Rate)
	for _, rate := range []string{"11.025", "12", "16", "22.05", "24", "32", "44.1", "48"} {
		for _, options := range []string{"-m m -b 32", "-m j -V 4", "-m s -p -b 320"} {
			command := "sox -D in.wav -t wav - remix 1 1v0.7 delay 0 0.001 | lame -t --resample " + rate + " " + options + " - "
			file := made(t, in, command+"out")
			want, err := Decode(made(t, in, command+"- | ffmpeg -f mp3 -i - -f wav out"))
			alone(t, rate+" "+options, func(t *testing.T) {
				got, ourErr := Decode(file)
				if err != nil || ourErr != nil || len(got) != len(want) || likeness(want, got, 0) < 0.9995 {
					t.Errorf("likeness %.4f, %d samples of %d; %v, %v", likeness(want, got, 0), len(got), len(want), ourErr, err)
				}
			})
		}
	}
}

func TestAnMP3SoundsAsItsSource(t *testing.T) {
	want := vowel(Rate)
	for _, command := range []string{"lame --resample 44.1 in.wav out", "lame --resample 11.025 in.wav out"} {
		file := made(t, want, command)
		alone(t, command, func(t *testing.T) { sounds(t, command, file, want, 0.98) })
	}
}

func TestALostMP3FrameIsSilencedAndCounted(t *testing.T) {
	// A frame is 144 bytes and 36 ms. With no reservoir, the damage spreads only to the frame before.
	file := made(t, vowel(Rate), "lame -t --nores -b 32 in.wav out")
	whole, _ := Decode(file)
	file[10*144] = 1
	if got, silenced, err := Salvage(file); err != nil || silenced != 72*time.Millisecond || len(got) != len(whole) {
		t.Errorf("%d samples of %d, %v silenced, and %v", len(got), len(whole), silenced, err)
	}
	refuses(t, "a damaged frame", file, "damaged")
}

func TestJoinedMP3sPlayOneAfterTheOther(t *testing.T) {
	first := made(t, vowel(Rate), "lame --resample 22.05 --tt one --add-id3v2 in.wav out")
	one, _ := Decode(first)
	for _, command := range []string{"lame --resample 22.05 in.wav out", "sox in.wav -c 2 -t wav - | lame --resample 44.1 - out"} {
		second := made(t, sine(500, Rate), command)
		two, _ := Decode(second)
		for name, between := range map[string][]byte{"nothing": nil, "a picture": id3v2(randomBytes(50_000, 1)), "APE": apeTag(randomBytes(50_000, 2), false)} {
			got, err := Decode(slices.Concat(first, between, second))
			if err != nil || len(got)-len(one)-len(two) > 1 || likeness(one, got, 0) < 0.99 || likeness(two, got, len(one)) < 0.99 {
				t.Errorf("%s after %s: %d samples of %d, and %v", command, name, len(got), len(one)+len(two), err)
			}
		}
	}
}

func TestAnMP3CutFromAnotherPlaysWhatItHas(t *testing.T) {
	file := made(t, busy(2*Rate), "lame --resample 22.05 -b 32 in.wav out")
	whole, _ := Decode(file)
	for cut := 1000; cut < 1200; cut += 29 {
		got, err := Decode(file[cut : len(file)-cut])
		if err != nil || got.Duration() < 1400*time.Millisecond || loudestFrame(got) > 1.2*loudestFrame(whole) {
			t.Errorf("cut at %d: %v at level %.0f, and %v", cut, got.Duration(), loudestFrame(got), err)
		}
	}
	refuses(t, "eleven minutes", slices.Repeat(file, 330), "longer than the limit")
}
