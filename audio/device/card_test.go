package device

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"ptt-tui/audio"
)

// room runs a card's callbacks by hand, on a clock of its own. A sweep is in the air once a minute.
type room struct {
	*Card
	time   time.Duration
	random *rand.Rand
}

func newRoom(earRate, micRate int) *room {
	r := &room{Card: newCard("test", Options{}), random: rand.New(rand.NewPCG(1, 1))}
	r.now = func() time.Duration { return r.time }
	r.prepareEarpiece("ear", earRate, 2)
	r.prepareMicrophone("mic", micRate, 2)
	return r
}

func TestTheMicrophoneFollowsAnEarpieceThatDrifts(t *testing.T) {
	const micRate, drift, late = 22050, 150e-6, 0.037 // the microphone runs fast, and started late
	minutes := 10
	if testing.Short() {
		minutes = 1
	}
	r, pattern := newRoom(48000, micRate), sweep()
	var heard audio.Clip
	var frames int64
	for step := 1; step <= (60*minutes+1)*50; step++ {
		r.time = time.Duration(step) * 20 * time.Millisecond
		var in []float32
		for ; ; frames++ {
			at := late + float64(frames)/(micRate*(1+drift))
			if at > r.time.Seconds() {
				break
			}
			v, i := float32(0), int(math.Round(math.Mod(at, 60)*audio.Rate))-searchBefore
			if i >= 0 && i < len(pattern) {
				v = float32(pattern[i]) / 32768
			}
			in = append(in, v, v)
		}
		r.mic.capture(in)
		// Devices report their positions to within a few milliseconds.
		r.mic.clock.locate(frames, micRate, r.time+time.Duration(r.random.NormFloat64()*2e6))
		r.ear.clock.locate(int64(step)*960, 48000, r.time+time.Duration(r.random.NormFloat64()*2e6))
		r.ear.clock.seen.Store(int64(r.time))
		_, samples := r.Listen()
		heard = append(heard, samples...)
	}
	lag, match := correlate(heard[60*minutes*audio.Rate:][:audio.Rate*3/4], pattern)
	if off := audio.Duration(lag - searchBefore); off.Abs() > 1200*time.Microsecond || match < 0.8 {
		t.Errorf("after %d minutes the microphone is %v out (match %.2f)", minutes, off, match)
	}
}

func TestLateSoundIsSkippedAndCounted(t *testing.T) {
	r, out := newRoom(audio.Rate, audio.Rate), make([]float32, 2*160)
	r.Play(0, plateau(200))
	for range 3 {
		r.ear.fill(out)
	}
	r.Play(200, append(make([]int16, 360), plateau(400)...)) // late, with sound from sample 560 on
	r.ear.fill(out)
	if before, after := out[2*60], out[2*100+1]; r.Status().Glitches != 1 || before > 0.01 || after < 0.24 {
		t.Errorf("%d glitches; samples 540 and 580 are %.2f and %.2f", r.Status().Glitches, before, after)
	}
}

// plateau is a stretch of one level, which resampling leaves as it is.
func plateau(n int) []int16 { return slices.Repeat([]int16{8192}, n) }

// An earpiece that is sent to, as PulseAudio's is: the server keeps what it was sent last for each frame.
func TestSoundIsSentAheadAndAToneGoesBackOverIt(t *testing.T) {
	r, server := newRoom(48000, 48000), make([]float32, 2*48000)
	r.ear.channels = 1
	at := 0
	turn := func(wait time.Duration) (sent time.Duration) {
		r.time += wait
		r.ear.demand(r.time)
		due := r.Due()
		r.Play(at, plateau(due-at))
		at = due
		from, to := r.ear.unsent()
		for part := range slices.Chunk(server[from:to], chunk) {
			r.ear.convert(part)
		}
		return lengthOf(to, 48000)
	}
	for range 20 {
		if ahead := turn(5*time.Millisecond) - r.time; ahead < margin-2*time.Millisecond || ahead > margin {
			t.Fatalf("sent %v ahead", ahead)
		}
	}
	r.Tone(audio.Permit)
	turn(0)
	differs := func(v float32) bool { return math.Abs(float64(v)-0.25) > 0.02 }
	const settled = 480
	if began := lengthOf(int64(settled+slices.IndexFunc(server[settled:], differs)), 48000); (began - r.time).Abs() > 2*time.Millisecond {
		t.Errorf("a tone at %v began at %v", r.time, began)
	}
	turn(time.Second) // a stall, after which only what can still be heard is sent
	if stale, fresh := server[48000/2], server[int(r.time.Seconds()*48000)+settled]; stale != 0 || fresh < 0.01 {
		t.Errorf("after a stall the samples are %g and %g", stale, fresh)
	}
}

func TestOneStallIsOneGlitchAndSilenceIsNone(t *testing.T) {
	r := newRoom(48000, 48000)
	r.noteGlitch()
	r.Play(0, plateau(1))
	for _, wait := range []time.Duration{0, 10 * time.Millisecond, 300 * time.Millisecond, time.Second} {
		r.time += wait
		r.noteGlitch()
	}
	r.Rest()
	r.noteGlitch()
	r.Play(0, plateau(1))
	r.noteGlitch() // soon after the last, but it spoils another trial
	if got := r.Status().Glitches; got != 3 {
		t.Errorf("%d glitches, want 3", got)
	}
}

func TestTheCallbacksDoNotAllocate(t *testing.T) {
	r, buffer := newRoom(44100, 44100), make([]float32, 2*1500)
	r.Tone(audio.Denied)
	if allocations := testing.AllocsPerRun(50, func() {
		r.ear.fill(buffer)
		r.mic.capture(buffer)
	}); allocations > 0 || buffer[1000] == 0 {
		t.Errorf("%g allocations; sample %g", allocations, buffer[1000])
	}
}

func TestCalibrationNeedsAStrongAndSteadyLoop(t *testing.T) {
	loop := func(level float64, wander int) (Calibration, error) {
		random, heard := rand.New(rand.NewPCG(2, 2)), make(audio.Clip, sweeps*sweepEvery)
		for i := range heard {
			heard[i] = audio.Clamp(300 * random.NormFloat64())
		}
		for n := range sweeps {
			for i, s := range sweep() {
				heard[n*sweepEvery+searchBefore+112+n*wander+i] += audio.Clamp(level * float64(s))
			}
		}
		return findSweeps(heard)
	}
	if found, err := loop(-0.1, 0); err != nil || found.Correction != 7*time.Millisecond {
		t.Errorf("a quiet, inverted loop gives %+v, %v", found, err)
	}
	if _, err := loop(0.005, 0); err == nil || !strings.Contains(err.Error(), "weak") {
		t.Errorf("a faint loop gives %v", err)
	}
	if _, err := loop(1, 10); err == nil || !strings.Contains(err.Error(), "unsteady") {
		t.Errorf("a wandering loop gives %v", err)
	}
}

func TestABackEndThatPanicsGivesWayToTheNext(t *testing.T) {
	defer func(built []backend) { backends = built }(backends)
	backends = []backend{
		{name: "faulty", list: func() ([]Info, error) { panic("tripped") }},
		{name: "sound", list: func() ([]Info, error) { return []Info{{Name: "ear"}}, nil }},
	}
	if name, _, err := List(""); name != "sound" || err != nil {
		t.Errorf("%q, %v", name, err)
	}
	if _, _, err := List("faulty"); err == nil || !strings.Contains(err.Error(), "internal error: tripped") {
		t.Errorf("the cause was not given: %v", err)
	}
}
