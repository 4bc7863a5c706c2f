package device

import (
	"math"
	"slices"
	"testing"
	"time"

	"ptt-tui/audio"
)

func TestAPeakLastsThroughThisPeriodAndTheNext(t *testing.T) {
	p := peak{period: 10}
	for _, c := range [][3]time.Duration{{1, -5, -5}, {2, 7, 7}, {9, 3, 7}, {10, 2, 7}, {19, 4, 7}, {20, 1, 4}, {40, 0, 0}} {
		if got := p.add(c[0], c[1]); got != c[2] {
			t.Errorf("at %d: %d, want %d", c[0], got, c[2])
		}
	}
}

func TestDriftIsATrimmedMeanOfTheLastEightSeconds(t *testing.T) {
	var d drift
	if mean, scatter := d.average([]time.Duration{1000, 30, 10, 20, 50, -1000, 40, 90}); mean != 40 || scatter != 70 {
		t.Errorf("mean %d, scatter %d", mean, scatter)
	}
	for _, c := range [][3]time.Duration{{100 * ms, 100, 100}, {114 * ms, 900, 100}, {115 * ms, 200, 150}, {8110 * ms, 400, 300}} {
		d.add(c[0], c[1])
		if d.estimate != c[2] {
			t.Errorf("at %v: %d, want %d", c[0], d.estimate, c[2])
		}
	}
}

func TestTheSweepRisesFrom300To3400HertzAndFadesAtItsEnds(t *testing.T) {
	clip, crossings := sweep(), [2]int{}
	for i := 1; i < len(clip); i++ {
		if clip[i-1] < 0 && clip[i] >= 0 {
			crossings[2*i/len(clip)]++
		}
	}
	// Each half lasts an eighth of a second, around 1075 Hz and then 2625.
	if math.Abs(float64(crossings[0])-134) > 1 || math.Abs(float64(crossings[1])-328) > 1 {
		t.Errorf("%v cycles", crossings)
	}
	if start, middle, end := slices.Max(clip[:50]), slices.Max(clip), slices.Max(clip[len(clip)-50:]); middle != 2*audio.SpeechLevel || max(start, end) > middle/4 {
		t.Errorf("its peaks are %d, %d and %d", start, middle, end)
	}
}

// filled is so many samples of a mono earpiece at 16 kHz.
func (r *room) filled(samples int) []float32 {
	r.ear.channels = 1
	out := make([]float32, samples)
	r.ear.fill(out)
	return out
}

func peakOf(samples []float32) float32 { return max(slices.Max(samples), -slices.Min(samples)) }

func TestAGapBeforePlayedSoundIsSilenceAndNoOldSound(t *testing.T) {
	r := newRoom(audio.Rate, audio.Rate)
	r.Play(0, plateau(1000))
	r.filled(earRing)
	r.Play(earRing+500, plateau(500))
	out := r.filled(1500)
	if peakOf(out[:480]) != 0 || math.Abs(float64(out[750])-0.25) > 0.001 || peakOf(out[1020:]) != 0 {
		t.Errorf("before, during and after: %g, %g, %g", peakOf(out[:480]), out[750], peakOf(out[1020:]))
	}
}

func TestARefusalThatIsEndedAtOncePlaysOneCycle(t *testing.T) {
	for _, between := range []int{0, 100} {
		r := newRoom(audio.Rate, audio.Rate)
		r.Tone(audio.Denied) // 300 ms
		if between > 0 {
			r.filled(between)
		}
		r.Tone(audio.NoTone)
		out := r.filled(audio.Rate)
		if during, after := peakOf(out[4000:4500]), peakOf(out[4900:]); math.Abs(float64(during)-0.1) > 0.002 || after != 0 {
			t.Errorf("ended after %d samples: level %g, then %g", between, during, after)
		}
	}
}

func TestALaterToneReplacesOneThatHasNotStarted(t *testing.T) {
	r := newRoom(audio.Rate, audio.Rate)
	r.Tone(audio.Permit)
	r.Tone(audio.Attention)
	if level := peakOf(r.filled(audio.Rate)[audio.Rate/2:]); level < 0.09 {
		t.Errorf("after half a second the level is %g", level)
	}
}

func TestOnlyAToneThatStartsOrAStallGoesBackOverWhatWasSent(t *testing.T) {
	for name, c := range map[string]struct {
		tone       audio.Tone
		sent, from time.Duration
	}{
		"a tone":            {audio.Permit, 1020 * ms, 1000 * ms},
		"its end":           {audio.NoTone, 1020 * ms, 1020 * ms},
		"a tone, when late": {audio.Permit, 990 * ms, 990 * ms},
		"150 ms behind":     {audio.NoTone, 875 * ms, 875 * ms},
		"further behind":    {audio.NoTone, 874 * ms, 1000 * ms},
		"far ahead":         {audio.NoTone, 1176 * ms, 1000 * ms},
	} {
		r := newRoom(audio.Rate, audio.Rate)
		const filter = 19 // samples
		r.time, r.ear.frames = time.Second, int64(audio.Samples(c.sent)-filter)
		r.Tone(c.tone)
		if from, _ := r.ear.unsent(); audio.Duration(int(from)+filter) != c.from {
			t.Errorf("%s: it goes on from %v, want %v", name, audio.Duration(int(from)+filter), c.from)
		}
	}
}

func TestDueFollowsTheDevicesGreatestRecentNeed(t *testing.T) {
	r := newRoom(audio.Rate, audio.Rate)
	// The margin is 25 ms. After a pause the device's need is taken afresh.
	for _, c := range []struct{ now, need, due time.Duration }{
		{1000 * ms, 1040 * ms, 1065 * ms}, {1150 * ms, 1160 * ms, 1215 * ms}, {1301 * ms, 1311 * ms, 1336 * ms},
	} {
		r.time = c.now
		r.ear.demand(c.need)
		if got := audio.Duration(r.Due()); got != c.due {
			t.Errorf("at %v: %v, want %v", c.now, got, c.due)
		}
	}
}

func TestSoundThatIsOnTimeIsNoGlitchAndACallbacksPanicIsOne(t *testing.T) {
	r := newRoom(audio.Rate, audio.Rate)
	r.Play(0, nil)
	r.filled(100)
	r.Play(0, plateau(200+r.ear.filter.Reach()))
	r.filled(100)
	before := r.Status().Glitches
	func() {
		defer r.recoverAsGlitch()
		panic("tripped")
	}()
	if after := r.Status().Glitches; before != 0 || after != 1 {
		t.Errorf("%d glitches, then %d", before, after)
	}
}

func TestAStepInEitherClockIsAGlitch(t *testing.T) {
	for _, name := range []string{"neither", "the microphone", "both"} {
		r := newRoom(audio.Rate, audio.Rate)
		for step := range 100 {
			r.time += 20 * ms
			var ear, mic time.Duration
			if step >= 60 && name != "neither" {
				mic = 10 * ms
			}
			if name == "both" {
				ear = mic
			}
			r.ear.clock.locate(0, audio.Rate, ear)
			r.mic.clock.locate(0, audio.Rate, mic)
			r.ear.demand(r.time)
			r.Play(0, nil)
			r.Listen()
		}
		r.Rest()
		if got := r.Status().Glitches; (got == 1) != (name != "neither") || r.mic.skew.steady() {
			t.Errorf("a step in %s: %d glitches", name, got)
		}
	}
}

func TestListeningNeedsBothClocksAndSkipsWhatNobodyListenedTo(t *testing.T) {
	r := newRoom(audio.Rate, 2*audio.Rate)
	stereo := func(frames int) []float32 { return slices.Repeat([]float32{0.1, 0.4}, frames) }
	r.mic.capture(stereo(2000))
	r.mic.clock.locate(0, 2*audio.Rate, 0)
	if _, heard := r.Listen(); heard != nil {
		t.Fatalf("%d samples before the earpiece has said where it is", len(heard))
	}
	r.ear.clock.locate(0, audio.Rate, 10*ms)
	// The filter reaches 18 samples ahead, and 160 came before the earpiece's first.
	if at, heard := r.Listen(); at != 0 || len(heard) != 1000-160-18 || heard[500] != 8192 {
		t.Fatalf("%d samples from %d, at level %d", len(heard), at, heard[500])
	}
	r.mic.capture(stereo(318_000))
	r.Listen()
	r.mic.capture(stereo(2000))
	if at, heard := r.Listen(); at != 160_000-160 || heard[500] != 8192 || len(r.mic.window) > 100 {
		t.Errorf("after ten seconds: %d samples from %d, and %d are kept", len(heard), at, len(r.mic.window))
	}
}

func TestASmallDriftIsFollowedByAThousandthAndALargeOneAtOnce(t *testing.T) {
	for change, want := range map[time.Duration]time.Duration{3 * ms: ms / 2, -3 * ms: -ms / 2, 5 * ms: 5 * ms} {
		r := newRoom(audio.Rate, audio.Rate)
		r.mic.clock.locate(0, audio.Rate, 0)
		r.ear.clock.locate(0, audio.Rate, 20*ms)
		for range steadyReadings {
			r.time += 20 * ms
			r.ear.demand(r.time)
			r.mic.capture(make([]float32, 2*audio.FrameSamples))
			r.Listen()
		}
		r.Correct(change)
		r.mic.capture(make([]float32, audio.Rate)) // half a second
		r.Listen()
		if got := time.Duration(r.mic.offset*1e9) - 20*ms; (got - want).Abs() > 2*time.Microsecond {
			t.Errorf("a change of %v moves it %v, want %v", change, got, want)
		}
	}
}
