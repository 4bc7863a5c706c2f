package audio

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func sine(hertz float64, samples int) Clip {
	clip := make(Clip, samples)
	for i := range clip {
		clip[i] = Clamp(8000 * math.Sin(2*math.Pi*hertz*float64(i)/Rate))
	}
	return clip
}

// vowel is a voiced sound whose pitch glides, so that it matches itself at one lag only.
func vowel(samples int) Clip {
	clip := make(Clip, samples)
	for i := range clip {
		t, v := float64(i)/Rate, 0.0
		for harmonic := 1.0; harmonic < 14; harmonic++ {
			v += 3000 / harmonic * math.Sin(2*math.Pi*harmonic*(130*t+25*t*t))
		}
		clip[i] = Clamp(v)
	}
	return clip
}

// likeness is the correlation of a with b delayed by lag.
func likeness(a, b Clip, lag int) float64 {
	var ab, aa, bb float64
	for i := range min(len(a), len(b)-lag) {
		x, y := float64(a[i]), float64(b[i+lag])
		ab, aa, bb = ab+x*y, aa+x*x, bb+y*y
	}
	return ab / math.Sqrt(aa*bb+1)
}

func carry(in Clip, codec Codec, scene Scene, lost ...int) Clip {
	p := Playout{Spurt: NewSpurt(in, codec, scene, 1), Gain: 1}
	for frame := range len(in) / FrameSamples {
		if !slices.Contains(lost, frame) {
			p.Arrive(frame)
		}
	}
	mix, out := make([]float64, len(in)), make(Clip, len(in))
	for at := 0; at < len(mix); at += 77 { // in pieces that are no frame's length
		p.Mix(mix[at:min(at+77, len(mix))], at)
	}
	for i, v := range mix {
		out[i] = Clamp(v)
	}
	return out
}

func builtCodecs() []Codec {
	return slices.DeleteFunc(Codecs(), func(c Codec) bool { return c.New == nil })
}

func TestEachCodecDelaysByWhatItDeclares(t *testing.T) {
	in := vowel(Rate)
	for _, codec := range builtCodecs() {
		out, best := carry(in, codec, Scene{}), 0
		for lag := range 200 {
			if likeness(in, out, lag) > likeness(in, out, best) {
				best = lag
			}
		}
		if (Duration(best)-codec.Delay).Abs() > 250*time.Microsecond || likeness(in, out, best) < 0.9 || len(codec.New().Encode(new(Frame))) != codec.Bytes {
			t.Errorf("%s: delay %v, declared %v; likeness %.2f", codec.Name, Duration(best), codec.Delay, likeness(in, out, best))
		}
		if codec.Name == "pcm" && !slices.Equal(in, out) {
			t.Error("pcm changed the sound")
		}
	}
}

func TestALostFrameIsConcealedAndALongLossFades(t *testing.T) {
	in := vowel(Rate)
	frame := func(c Clip, n int) Clip { return c[n*FrameSamples : (n+1)*FrameSamples] }
	for _, codec := range builtCodecs() {
		whole, damaged := carry(in, codec, Scene{}), carry(in, codec, Scene{}, 10, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29)
		sent, madeUp := frame(whole, 10), frame(damaged, 10)
		// AMR-WB's decoder fills a loss some 10 dB down and does not follow the waveform; our own concealment does.
		if like := likeness(sent, madeUp, 0); rms(madeUp) < rms(sent)/10 || slices.Equal(sent, madeUp) || codec.Name != "amr-wb" && like < 0.6 {
			t.Errorf("%s: the concealed frame has level %.0f of %.0f, and likeness %.2f", codec.Name, rms(madeUp), rms(sent), like)
		}
		if level := rms(frame(damaged, 29)); level > rms(in)/10 {
			t.Errorf("%s: level %.0f after 200 ms of loss", codec.Name, level)
		}
	}
}

func TestG711IsNarrowBand(t *testing.T) {
	if level := rms(carry(sine(6000, Rate), Codecs()[2], Scene{})[Rate/2:]); level > 60 {
		t.Errorf("6 kHz comes through at %.0f", level)
	}
}

func TestSceneNoiseHasItsRatioAndAMaskMuffles(t *testing.T) {
	pcm, in := Codecs()[1], append(vowel(2*Rate), make(Clip, 2*Rate)...)
	noise := rms(carry(in, pcm, Scene{Noisy: true, SNR: 12})[2*Rate:])
	if snr := 20 * math.Log10(rms(in[:2*Rate])/noise); math.Abs(snr-12) > 0.5 {
		t.Errorf("the ratio is %.1f dB", snr)
	}
	if low, high := rms(carry(sine(700, Rate), pcm, Scene{Mask: true})), rms(carry(sine(4000, Rate), pcm, Scene{Mask: true})); high > low/4 {
		t.Errorf("through a mask 700 Hz is %.0f and 4 kHz %.0f", low, high)
	}
}

func TestResamplingKeepsSpeechAndStopsAliases(t *testing.T) {
	for _, rate := range []int{8000, 22050, 44100, 48000} {
		at := func(hertz float64) Clip {
			samples := make([]float32, rate)
			for i := range samples {
				samples[i] = float32(8000.0 / 32768 * math.Sin(2*math.Pi*hertz*float64(i)/float64(rate)))
			}
			return toClip(samples, rate)
		}
		want := sine(1000, Rate)
		if got := at(1000); len(got) != Rate || likeness(want, got, 0) < 0.9999 || math.Abs(rms(got)/rms(want)-1) > 0.01 {
			t.Errorf("%d Hz: likeness %.5f", rate, likeness(want, got, 0))
		}
		if alias := rms(at(10000)[100 : Rate-100]); rate > 20000 && alias > 8 {
			t.Errorf("%d Hz: 10 kHz leaves an alias of %.1f", rate, alias)
		}
	}
}

func TestSpeechIsFoundOverNoiseAndAClickIsNot(t *testing.T) {
	random, sound := rand.New(rand.NewPCG(1, 1)), make(Clip, 4*Rate)
	copy(sound[Rate/2:], sine(3000, Rate/100))
	copy(sound[Rate:], vowel(Rate/2))
	copy(sound[Rate*16/10:], vowel(Rate*4/10))
	for i := range sound {
		sound[i] += Clamp(200 * random.NormFloat64())
	}
	var d SpeechDetector
	d.Hear(sound)
	if !slices.Equal(d.Stretches, []Stretch{{Rate, 2 * Rate}}) {
		t.Errorf("found %v", d.Stretches)
	}
}
