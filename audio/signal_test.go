package audio

import (
	"math"
	"slices"
	"testing"
	"time"
)

func level(value int16, samples int) Clip { return slices.Repeat(Clip{value}, samples) }

func decibels(ratio float64) float64 { return 20 * math.Log10(ratio) }

// amplitudeAt is that of one frequency in a clip.
func amplitudeAt(clip Clip, hertz float64) float64 {
	var re, im float64
	for i, s := range clip {
		sin, cos := math.Sincos(2 * math.Pi * hertz * float64(i) / Rate)
		re += float64(s) * cos
		im += float64(s) * sin
	}
	return 2 * math.Hypot(re, im) / float64(len(clip))
}

func TestTimesRoundUpToSamples(t *testing.T) {
	for d, want := range map[time.Duration]int{0: 0, 1: 1, 62500: 1, 62501: 2, time.Second: 16000} {
		if got := Samples(d); got != want {
			t.Errorf("%v is %d samples, want %d", d, got, want)
		}
	}
}

func TestAClipIsSilentBeyondItsEnds(t *testing.T) {
	for offset, want := range map[int]Clip{-9: {0, 0, 0}, -2: {0, 0, 1}, 0: {1, 2, 0}, 1: {2, 0, 0}, 9: {0, 0, 0}} {
		got := level(7, 3)
		Clip{1, 2}.Read(got, offset)
		if !slices.Equal(got, want) {
			t.Errorf("from %d: %v, want %v", offset, got, want)
		}
	}
}

func TestAClipsLevelLeavesOutItsPauses(t *testing.T) {
	clip := slices.Concat(level(100, FrameSamples), level(1000, FrameSamples), level(-7000, FrameSamples))
	if got := clip.Level(); got != 5000 {
		t.Errorf("%g, want the RMS of 1000 and 7000", got)
	}
}

func TestWhatTheCodecsDeclare(t *testing.T) {
	for i, want := range []struct{ clock, bytes int }{{16000, 62}, {16000, 640}, {8000, 160}} {
		if c := Codecs()[i]; c.Clock != want.clock || c.Bytes != want.bytes {
			t.Errorf("%+v, want %+v", c, want)
		}
	}
	if got := Codecs()[2].Delay; got != 3*time.Millisecond {
		t.Errorf("two filters of 49 taps delay by %v", got)
	}
}

func TestTheHalfBandFilterPassesAConstantUnchanged(t *testing.T) {
	frame := Frame(level(10000, FrameSamples))
	new(halfBand).filter(&frame, 1)
	// The outermost tap is sin(24 pi 7/16) / 24 pi, under the Hamming window's 0.08.
	if first, settled := frame[0], frame[100]; first != 11 || math.Abs(float64(settled)-10000) > 30 {
		t.Errorf("%d at first, and then %d", first, settled)
	}
}

func TestG711KeepsTheTelephoneBandAndFullScale(t *testing.T) {
	g711 := Codecs()[2]
	for hertz, want := range map[float64]float64{300: 0, 2800: 0, 3500: -12} { // half the amplitude, twice
		if got := decibels(amplitudeAt(carry(sine(hertz, Rate/5), g711, Scene{})[Rate/10:], hertz) / 8000); math.Abs(got-want) > 0.3 {
			t.Errorf("%g Hz: %.1f dB, want %g", hertz, got, want)
		}
	}
	if got := carry(level(-32768, 2*FrameSamples), g711, Scene{})[500]; got > -31000 {
		t.Errorf("the lowest sample comes out as %d", got)
	}
}

func TestConcealmentRepeatsThePitchFadesIn60MillisecondsAndRejoins(t *testing.T) {
	for _, hertz := range []float64{Rate / 242.0, 100, 400} {
		in := sine(hertz, 8*FrameSamples)
		out := carry(in, Codecs()[1], Scene{}, 3, 4)
		for i, s := range in[3*FrameSamples:] {
			gain := 1 - float64(i)/960
			if back := float64(i-640) / 64; back >= 0 {
				gain = min(1, back+(1-back)*gain)
			}
			if i >= 640+64 {
				gain = 1
			}
			if got := float64(out[3*FrameSamples+i]); math.Abs(got-gain*float64(s)) > 2 {
				t.Fatalf("%g Hz, %d samples into the loss: %g, want %g", hertz, i, got, gain*float64(s))
			}
		}
	}
}

func TestPlayoutKeepsToItsStartAndEnd(t *testing.T) {
	for _, length := range []int{FrameSamples + 10, 2 * FrameSamples} {
		p := Playout{Spurt: NewSpurt(level(100, Rate), Codecs()[1], Scene{}, 1), Start: 1050, Gain: 0.5}
		p.Arrive(0)
		p.Arrive(1)
		p.End(length)
		mix := slices.Repeat([]float64{1}, 700)
		during, after := p.Mix(mix[:690], 1000), p.Mix(mix[690:], 1690)
		want := slices.Concat(slices.Repeat([]float64{1}, 50), slices.Repeat([]float64{51}, length), slices.Repeat([]float64{1}, 650-length))
		if !during || after || !slices.Equal(mix, want) {
			t.Errorf("%d samples: more %t then %t, %v", length, during, after, mix)
		}
	}
}

func TestAFrameThatHasNotArrivedYetIsConcealed(t *testing.T) {
	p, mix := Playout{Spurt: NewSpurt(level(100, Rate), Codecs()[1], Scene{}, 1), Gain: 1}, make([]float64, 1)
	p.Mix(mix, 0)
	if mix[0] != 0 {
		t.Errorf("it played %g", mix[0])
	}
}

// The gains are those of the analogue prototypes, at frequencies warped as the bilinear transform does.
func TestScenesFilterAsTheirPrototypesDo(t *testing.T) {
	for _, hertz := range []float64{100, 300, 800, 2200, 3400, 5000} {
		over := func(corner float64) float64 { return math.Tan(math.Pi*hertz/Rate) / math.Tan(math.Pi*corner/Rate) }
		butterworth := func(w float64) float64 { return 1 / math.Sqrt(1+math.Pow(w, 4)) }
		w, a := over(800), math.Pow(10, 6.0/40)
		for scene, want := range map[Scene]float64{
			{NarrowBand: true}: butterworth(1/over(300)) * math.Pow(butterworth(over(3400)), 3),
			{Mask: true}:       0.8 * butterworth(over(2200)) * math.Hypot(1-w*w, w*a/2) / math.Hypot(1-w*w, w/a/2),
		} {
			got := amplitudeAt(carry(sine(hertz, Rate/5), Codecs()[1], scene)[Rate/10:], hertz) / 8000
			if math.Abs(got/want-1) > 0.01 {
				t.Errorf("%+v at %g Hz: %.4f, want %.4f", scene, hertz, got, want)
			}
		}
	}
}

func TestNoiseWithNoSpeechIsSetByTheUsualLevel(t *testing.T) {
	if got := rms(carry(make(Clip, Rate), Codecs()[1], Scene{Noisy: true, SNR: 20})); math.Abs(decibels(got/SpeechLevel)+20) > 0.5 {
		t.Errorf("the noise has level %.0f", got)
	}
}

func TestNoiseIsAddedToSpeech(t *testing.T) {
	in := vowel(Rate / 2)
	// At 10 dB the speech is ten parts in eleven of the power.
	if got := likeness(in, carry(in, Codecs()[1], Scene{Noisy: true, SNR: 10}), 0); math.Abs(got-math.Sqrt(10.0/11)) > 0.01 {
		t.Errorf("likeness %.3f", got)
	}
}

func TestInterpolationIsExactBetweenSamples(t *testing.T) {
	samples := make([]float32, 200)
	for i := range samples {
		samples[i] = float32(math.Sin(2 * float64(i)))
	}
	p := NewInterpolator(Rate, 48000)
	for position := 100.0; position < 101; position += 0.013 {
		if got := float64(p.At(samples, position)); math.Abs(got-math.Sin(2*position)) > 2e-4 {
			t.Fatalf("at %g: %g, want %g", position, got, math.Sin(2*position))
		}
	}
	if up, down := p.Reach(), NewInterpolator(48000, Rate).Reach(); up != 18 || down != 54 || p.At([]float32{1}, 0) != 0.9 {
		t.Errorf("16 lobes at 90%% of the band reach %d and %d samples", up, down)
	}
}

// played is the next samples of a Beeper.
func played(b *Beeper, samples int) Clip {
	clip := make(Clip, samples)
	for i := range clip {
		clip[i] = b.Next()
	}
	return clip
}

// ITU-T Q.23 gives each key a row's frequency and a column's.
func TestTelephoneKeysHaveTheirTwoFrequencies(t *testing.T) {
	for key, pair := range map[rune][2]float64{'1': {697, 1209}, '6': {770, 1477}, '0': {941, 1336}, 'C': {852, 1633}} {
		b := NewBeeper()
		b.Play(DTMF(key))
		clip := played(b, Rate/10)
		for _, hertz := range pair {
			if got := amplitudeAt(clip, hertz); math.Abs(got/SpeechLevel-1) > 0.04 || b.Sounding() {
				t.Errorf("%c at %g Hz: %.0f; still sounding %t", key, hertz, got, b.Sounding())
			}
		}
	}
	if DTMF('x') != NoTone {
		t.Error("x is no key")
	}
}

func TestABeepRampsUpAndDownOverTwoMilliseconds(t *testing.T) {
	clip := beep{Rate / 4, 10}.render() // its odd samples are its peaks
	if got, want := (Clip{clip[15], clip[33], clip[145]}), (Clip{-1639, SpeechLevel, 1536}); len(clip) != 160 || !slices.Equal(got, want) {
		t.Errorf("%d samples, with %v; want %v", len(clip), got, want)
	}
}

func TestHowLongEachToneGoesOnOnceItIsEnded(t *testing.T) {
	const ms = Rate / 1000
	for tone, want := range map[Tone]int{Permit: 0, Attention: 200 * ms, Denied: 200 * ms, TimedOut: 200 * ms, Queued: 0, Ring: 0} {
		b := NewBeeper()
		b.Play(tone)
		played(b, Rate)
		b.Play(NoTone)
		left := 0
		for ; b.Sounding() && left < Rate; left++ {
			b.Next()
		}
		if left != want || b.Next() != 0 {
			t.Errorf("tone %d goes on for %d samples, want %d", tone, left, want)
		}
	}
}

func TestTheLimitsOfSpeechDetection(t *testing.T) {
	const ms = Rate / 1000
	quiet, word := level(0, 100*ms), level(1000, 40*ms)
	for name, c := range map[string]struct {
		sound Clip
		want  []Stretch
	}{
		"40 ms is speech":             {slices.Concat(quiet, word), []Stretch{{100 * ms, 140 * ms}}},
		"35 ms is not":                {slices.Concat(quiet, word[:35*ms], quiet), nil},
		"a pause of 250 ms is inside": {slices.Concat(quiet, word, level(0, 250*ms), word), []Stretch{{100 * ms, 430 * ms}}},
		"one of 255 ms is between":    {slices.Concat(quiet, word, level(0, 255*ms), word), []Stretch{{100 * ms, 140 * ms}, {395 * ms, 435 * ms}}},
		"a whisper is too quiet":      {slices.Concat(quiet, level(125, Rate)), nil},
		"a steady hum is no speech":   {level(1000, Rate), nil},
		"the floor falls after a hum": {slices.Concat(level(1000, 100*ms), level(200, 200*ms), word), []Stretch{{300 * ms, 340 * ms}}},
		"but not at once":             {slices.Concat(level(1000, 100*ms), level(200, 50*ms), word), nil},
	} {
		var d SpeechDetector
		d.Hear(c.sound)
		if !slices.Equal(d.Stretches, c.want) || d.Settled() != len(c.sound)-290*ms {
			t.Errorf("%s: %v, settled up to %d", name, d.Stretches, d.Settled())
		}
	}
}

func TestANewHumIsLearnedAtThreeDecibelsASecond(t *testing.T) {
	var d SpeechDetector
	d.Hear(slices.Concat(level(100, speechBlock), level(800, 3*Rate))) // 6 dB over what speech needs
	if len(d.Stretches) != 1 || (Duration(d.Stretches[0].End)-2*time.Second).Abs() > 100*time.Millisecond {
		t.Error(d.Stretches)
	}
}

func TestTheMeterSpansSixtyDecibelsAndFallsSlowly(t *testing.T) {
	var d SpeechDetector
	for _, c := range []struct {
		sound Clip
		want  float64
	}{{nil, 0}, {level(3277, speechBlock), 2.0 / 3}, {level(0, 76*speechBlock), 1.0 / 3}} { // 0.97 to the 76th is a tenth
		d.Hear(c.sound)
		if got := d.Meter(); math.Abs(got-c.want) > 0.01 {
			t.Errorf("%.3f, want %.3f", got, c.want)
		}
	}
}
