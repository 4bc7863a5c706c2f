package ear_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
)

// booth is a person at a microphone.
type booth struct {
	testbed.Stream
	*ear.Microphone
	person  *event.Member
	room    audio.Clip
	sent    audio.Clip
	takes   []audio.Clip
	reports []string
}

// newBooth has the person speak between each pair of times, in ms.
func newBooth(speech ...int) *booth {
	b := &booth{person: &event.Member{Member: &setup.Member{Name: "A"}}, room: make(audio.Clip, 20*audio.Rate)}
	for ; len(speech) > 0; speech = speech[2:] {
		copy(b.room[speech[0]*16:], hum(5000, time.Duration(speech[1]-speech[0])*ms))
	}
	b.Microphone = ear.NewMicrophone(b, b.person)
	b.OnSound = func(samples []int16) { b.sent = append(b.sent, samples...) }
	b.OnTake = func(_ *event.Spurt, sound audio.Clip) { b.takes = append(b.takes, sound) }
	return b
}

func (b *booth) feed(until time.Duration) {
	for at := audio.Samples(b.Heard()); at < audio.Samples(until); at += audio.FrameSamples {
		for _, c := range b.Feed(at, b.room[at:][:audio.FrameSamples]) {
			b.reports = append(b.reports, fmt.Sprint(c.Who, " ", c))
		}
	}
}

func (b *booth) grant(pressed, granted time.Duration) *event.Spurt {
	spurt := &event.Spurt{ID: 7, Start: granted}
	b.Emit(&event.Pressed{Head: event.Head{At: pressed, Member: b.person}}, &event.Talking{Head: event.Head{At: granted, Member: b.person}, Spurt: spurt})
	return spurt
}

// turn is a press, a grant at 4 s and a release at 6 s.
func (b *booth) turn(pressed time.Duration) {
	b.feed(3900 * ms)
	spurt := b.grant(pressed, 4*time.Second)
	b.feed(6 * time.Second)
	spurt.Over, spurt.Length = true, 2*time.Second
}

func TestSpeechIsTimedFromTheGrant(t *testing.T) {
	const none = "A no speech: 7, 0s"
	found := func(start, pause, end string) string {
		return "A speech start: 7, " + start + "; A speech pause: 7, " + pause + "; A speech end: 7, " + end
	}
	for name, c := range map[string]struct {
		pressed time.Duration
		speech  []int
		want    string
	}{
		"within the turn":       {3500 * ms, []int{4200, 5500}, found("200ms", "0s", "1.5s")},
		"early and late":        {3500 * ms, []int{3700, 6400}, found("-300ms", "0s", "2.4s")},
		"two pauses":            {3500 * ms, []int{4100, 4300, 4900, 5100, 5500, 5700}, found("100ms", "600ms", "1.7s")},
		"a pause over the tone": {3500 * ms, []int{3500, 3700, 4400, 5000}, found("-500ms", "400ms", "1s")},
		"long before and after": {time.Second, []int{1500, 9000}, found("-2s", "0s", "4s")},
		"none":                  {3500 * ms, nil, none},
		"up to the press":       {3500 * ms, []int{3000, 3500}, none},
		"early in a long wait":  {time.Second, []int{1500, 2000}, none},
		"from the release":      {3500 * ms, []int{6000, 6500}, none},
	} {
		b := newBooth(c.speech...)
		b.turn(c.pressed)
		b.feed(10 * time.Second)
		testbed.Equal(t, name, strings.Join(b.reports, "; "), c.want)
	}
}

func TestSpeechIsReportedAsSoonAsItIsKnown(t *testing.T) {
	b := newBooth(3700, 6100)
	b.feed(3900 * ms)
	spurt := b.grant(3500*ms, 4*time.Second)
	reportsBy := func(until time.Duration, want int) {
		t.Helper()
		b.feed(until)
		testbed.Equal(t, fmt.Sprint("the reports by ", until), len(b.reports), want)
	}
	reportsBy(4000*ms, 0)
	reportsBy(4020*ms, 1)
	spurt.Over, spurt.Length = true, 2*time.Second
	reportsBy(6340*ms, 1) // speech could still go on after so short a pause
	reportsBy(6500*ms, 3)

	b = newBooth(3700, 12000)
	b.turn(3500 * ms)
	reportsBy(7980*ms, 1)
	reportsBy(8000*ms, 3)
}

func TestOnlyTheTurnIsSent(t *testing.T) {
	b := newBooth(3700, 6400)
	b.feed(4 * time.Second)
	spurt := b.grant(3500*ms, 4005*ms)
	b.Emit(&event.Talking{Head: event.Head{At: 4 * time.Second, Member: new(event.Member)}, Spurt: new(event.Spurt)})
	b.feed(5 * time.Second)
	testbed.Near(t, "the meter at 16.3 dB below full scale", b.Meter(), 1-16.33/60, 0.001)
	spurt.Over, spurt.Length = true, 2*time.Second
	b.feed(7 * time.Second)
	testbed.Equal(t, "what was sent", levels(b.sent), "5000 at 4.005s, 0 at 6.005s")
	if len(b.takes) != 1 || b.takes[0].Duration() != 2*time.Second || levels(b.takes[0]) != "5000 at 0s" {
		t.Errorf("there are %d takes, want one of 2 s", len(b.takes))
	}
	testbed.Equal(t, "the level known for the first turn", b.Voice(spurt).Level(), 0)

	next := b.grant(14005*ms, 14005*ms)
	testbed.Near(t, "the level known for the next", b.Voice(next).Level(), 5000, 1)
	testbed.Equal(t, "whether a take is kept for 8 s", b.Voice(spurt) != nil, true)
	b.grant(14006*ms, 14006*ms)
	testbed.Equal(t, "the take after that", b.Voice(spurt), nil)
}

func TestGapsAreSilentAndOverlapsAreDropped(t *testing.T) {
	b := newBooth()
	b.grant(0, 0)
	b.Feed(0, hum(1, 10*ms))
	b.Feed(audio.Samples(2500*ms), hum(2, 100*ms))
	b.Feed(audio.Samples(2550*ms), hum(3, 100*ms))
	b.Feed(0, hum(4, 10*ms))
	testbed.Equal(t, "what was sent", levels(b.sent), "1 at 0s, 0 at 10ms, 2 at 2.5s, 3 at 2.6s")
	testbed.Equal(t, "how far it has heard", b.Heard(), 2650*ms)
}

func TestAVoiceThatIsDueBeforeItArrivesIsCountedLate(t *testing.T) {
	for samplesOver, want := range map[int]int{0: 0, 1: 1} {
		b, frame := newBooth(4000, 6000), make([]int16, audio.FrameSamples)
		b.feed(4 * time.Second)
		spurt := b.grant(4*time.Second, 4*time.Second)
		b.feed(5 * time.Second)
		b.Voice(spurt).Read(frame, audio.Rate-len(frame)+samplesOver)
		testbed.Equal(t, "the first sample read", frame[0], 5000)
		spurt.Over, spurt.Length = true, 2*time.Second
		b.feed(6 * time.Second)
		b.Voice(spurt).Read(frame, 2*audio.Rate) // beyond the end, where nothing is due
		b.feed(7 * time.Second)
		testbed.Equal(t, "the late spurts", b.Late(), want)
	}
}

func TestATurnIsCutAtTheReleaseThoughTheSpeechGoesOn(t *testing.T) {
	b := newBooth(3700, 9000)
	var cuts []time.Duration
	b.OnCut = func(_ *event.Spurt, sound audio.Clip) { cuts = append(cuts, b.Heard(), sound.Duration()) }
	b.turn(3500 * ms)
	b.feed(10 * time.Second)
	testbed.Equal(t, "when it was cut, and its length", fmt.Sprint(cuts), "[6.02s 2s]")
}

func TestAPermitToneThatLeaksBeforeAnyVoiceIsNoSpeech(t *testing.T) {
	for _, delay := range []time.Duration{-30 * ms, 7 * ms, 300 * ms} {
		b := newBooth()
		b.OnFault = func(cause string) { b.reports = append(b.reports, "fault") }
		copy(b.room[audio.Samples(4*time.Second+delay):], permitTone())
		b.Played(4*audio.Rate, permitTone())
		b.turn(3500 * ms)
		b.feed(10 * time.Second)
		testbed.Equal(t, "the reports", strings.Join(b.reports, "; "), "A no speech: 7, 0s")
	}
}
