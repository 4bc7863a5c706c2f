package review

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/testbed"
)

// ramp is a sound whose every sample is the time in ms.
func ramp(length time.Duration) audio.Clip {
	clip := make(audio.Clip, audio.Samples(length))
	for i := range clip {
		clip[i] = int16(audio.Duration(i) / ms)
	}
	return clip
}

// sampled gives a sound's samples at some times in ms.
func sampled(clip audio.Clip, times ...time.Duration) (samples []int16) {
	for _, at := range times {
		samples = append(samples, clip[audio.Samples(at*ms)])
	}
	return samples
}

// spoken is a session in which A says a ramp from 1 s to 1.5 s, and B hears it 100 ms late.
func spoken(t *testing.T, gaps string) *Session {
	s := sessionOf(t, `
		0 input - "action":{"do":"note","to":["microphone","true"]}
		0.9 press A
		1 access A "outcome":"I","access_ms":100
		1 talk A "spurt":1
		1.1 hearing B "spurt":1,"mouth_to_ear_ms":100
		1.1 hearing Stranger "spurt":1,"mouth_to_ear_ms":200
		1.5 stop A "spurt":1
		1.5 release A
		1.7 received B "spurt":1,"gaps":`+gaps+`
		2 end -`)
	testbed.Write(t, filepath.Join(s.Dir, record.VoiceFile), string(ramp(2*time.Second).WAV()))
	return s
}

func TestAPersonsVoiceIsRenderedAsEachMemberGotIt(t *testing.T) {
	s := spoken(t, "[]")
	for listener, want := range map[string][]int16{"A": {0, 1000, 1099, 1100, 1499, 0, 0, 0}, "B": {0, 0, 0, 1000, 1399, 1400, 1499, 0}, "C": make([]int16, 8)} {
		testbed.Equal(t, listener, sampled(s.Render(listener, 0, 2*time.Second), 999, 1000, 1099, 1100, 1499, 1500, 1599, 1600), want)
	}
	tail := s.Render("B", 1550*ms, 1650*ms)
	testbed.Equal(t, "what is still arriving after the release", sampled(tail, 0, 49, 50), []int16{1450, 1499, 0})
	testbed.Equal(t, "its length", tail.Duration(), 100*ms)
	s.Scenario.Codec.Delay = 30 * ms // which a real codec would add again
	testbed.Equal(t, "ahead of a codec's delay", sampled(s.Render("B", 0, 2*time.Second), 1069, 1070), []int16{0, 1000})
}

func TestLostFramesAreLostAgain(t *testing.T) {
	heard := spoken(t, "[0,2,10,13,24,25]").Render("B", 1100*ms, 1600*ms)
	var lost []int
	for frame := range 25 {
		if end := 20*frame + 19; int(sampled(heard, time.Duration(end))[0]) != 1000+end {
			lost = append(lost, frame)
		}
	}
	testbed.Equal(t, "the frames that differ", lost, []int{0, 1, 10, 11, 12, 24})
}

func TestAMomentIsPlayedWithRoomForItsDelay(t *testing.T) {
	s := spoken(t, "[]")
	testbed.Equal(t, "the sound from the grant", sampled(s.Sound(s.Moments[0], "B"), 99, 100), []int16{0, 1000})
	long := talked("A", 9000, 12000).with(func(m *Moment) { m.Talk.Heard = map[string]*Hearing{"B": {MouthToEar: 100}} })
	for _, c := range []struct {
		moment   *Moment
		listener string
		want     time.Duration
	}{
		{s.Moments[0], "B", 2 * time.Second},
		{long, "B", 3350 * ms},
		{long, "C", 3250 * ms},
		{&Moment{At: 9 * time.Second, Until: 11 * time.Second}, "B", 3 * time.Second},
		{&Moment{At: 9 * time.Second, Until: time.Hour}, "B", 2 * time.Minute},
	} {
		testbed.Equal(t, "the length", s.Sound(c.moment, c.listener).Duration(), c.want)
	}
}

func TestTheCrewsLinesAreFoundInTheScriptOrTheBank(t *testing.T) {
	const line = "Command, Truck 1. We have found them."
	testbed.Isolate(t)
	dir := t.TempDir()
	for name, level := range map[string]int16{"one.wav": 100, "two.wav": 200} {
		testbed.Write(t, filepath.Join(dir, "files", name), string(slices.Repeat(audio.Clip{level}, audio.Rate).WAV()))
	}
	yaml := crew + "script: [{who: C, say: Hi, audio: files/one.wav}, {who: C, say: Hi, audio: files/two.wav}]"
	heard := func(who, keys string) audio.Clip {
		events := fmt.Sprintf("0 press %s\n0 talk %[1]s \"spurt\":1%s\n0 hearing A \"spurt\":1\n9 end -", who, keys)
		return mustOpen(t, writeSession(t, dir, yaml, events)).Render("A", 0, 500*ms)
	}
	testbed.Equal(t, "a recording", sampled(heard("C", `,"say":"Hi","audio":"files/two.wav"`), 100), []int16{200})
	want := make(audio.Clip, audio.Rate/2)
	voice.FromBank("awb", line).Read(want, 0)
	testbed.Equal(t, "whether a line is the bank's", slices.Equal(heard("C", `,"say":"`+line+`"`), want), true)
	testbed.Equal(t, "whether a talker with no line chatters", heard("C", "").Level() > 100, true)
	testbed.Equal(t, "the level of someone whom the scenario lacks", heard("Stranger", "").Level(), 0)
}
