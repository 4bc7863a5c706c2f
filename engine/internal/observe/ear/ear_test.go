package ear_test

import (
	"fmt"
	"testing"
	"time"

	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/event"
)

func TestAVoiceIsHeardAtItsDelay(t *testing.T) {
	b := newBench(t)
	var captions []string
	b.OnCaption = func(at time.Duration, _ *event.Spurt, text string) {
		captions = append(captions, fmt.Sprint(at, " ", text))
	}
	spurt := humming(b.b, b.fire, 60*ms, 1000)
	b.deliver(spurt, b.c, b.a)
	b.listen(t, 160*ms)
	testbed.Equal(t, "who is heard before the delay is over", b.Playing(), nil)
	b.listen(t, 180*ms)
	testbed.Equal(t, "who is heard then", b.Playing(), []*event.Spurt{spurt})
	b.listen(t, 500*ms)
	testbed.Equal(t, "who is heard afterwards", b.Playing(), nil)
	testbed.Equal(t, "the voices", levels(b.voices), "1000 at 160ms, 0 at 360ms")
	testbed.Equal(t, "the voices with tones", levels(b.both), levels(b.voices))
	testbed.Equal(t, "the captions", captions, []string{"160ms B hums"})
	testbed.Equal(t, "the taps", b.Taps, []*event.Member{b.a})
}

func TestACodecsOwnDelayIsNotAddedTwice(t *testing.T) {
	b := newBench(t)
	spurt := humming(b.b, b.fire, 0, 1000)
	spurt.Over = true // before its first packet arrives
	b.Emit(&event.Hearing{Head: event.Head{Member: b.a}, Spurt: spurt, Reception: &event.Reception{Link: 85 * ms, Codec: 6 * ms}})
	b.arrive(spurt, b.a, true)
	b.listen(t, 500*ms)
	testbed.Equal(t, "the voices", levels(b.voices), "1000 at 105ms, 0 at 305ms")
}

func TestOnlyYourOwnTimelyFramesArePlayed(t *testing.T) {
	b := newBench(t)
	spurt := humming(b.b, b.fire, 0, 1000)
	b.open(spurt, b.a)
	b.arrive(spurt, b.a, false)
	b.arrive(spurt, b.c, true)
	b.arrive(humming(b.c, b.fire, 0, 1), b.a, true)
	b.listen(t, 400*ms)
	testbed.Equal(t, "the voices", levels(b.voices), "")
}

func TestScanningSetsEachCallsVolume(t *testing.T) {
	for name, c := range map[string]struct {
		fire, police int
		one          bool
		want         string
	}{
		"another call is 10 dB down":  {3, 1, false, "316 at 100ms, 416 at 200ms, 100 at 300ms, 0 at 400ms"},
		"an unscanned call is silent": {3, 0, false, "100 at 200ms, 0 at 400ms"},
		"a higher call takes over":    {3, 1, true, "1000 at 100ms, 100 at 200ms, 0 at 400ms"},
		// Each waits for the frame in which the first call is found to be over.
		"a lower call waits":  {1, 3, true, "1000 at 100ms, 0 at 300ms, 100 at 320ms, 0 at 400ms"},
		"an equal call waits": {2, 2, true, "1000 at 100ms, 0 at 300ms, 100 at 320ms, 0 at 400ms"},
	} {
		b := newBench(t)
		b.radio.ranks[b.fire], b.radio.ranks[b.police], b.a.Status.ScanOne = c.fire, c.police, c.one
		b.deliver(humming(b.b, b.police, 0, 1000), b.a)
		b.deliver(humming(b.c, b.fire, 100*ms, 100), b.a)
		b.listen(t, 500*ms)
		testbed.Equal(t, name, levels(b.voices), c.want)
	}
}

func TestAVoiceThatIsNotHeardHasNoCaption(t *testing.T) {
	b := newBench(t)
	var captions []time.Duration
	b.OnCaption = func(at time.Duration, _ *event.Spurt, _ string) { captions = append(captions, at) }
	b.deliver(humming(b.b, b.police, 0, 1000), b.a)
	b.radio.ranks[b.police] = 0
	b.listen(t, 140*ms)
	b.radio.ranks[b.police] = 1
	b.listen(t, 160*ms)
	b.radio.ranks[b.police] = 0
	b.listen(t, 180*ms)
	testbed.Equal(t, "the times of the captions", captions, []time.Duration{140 * ms})
	testbed.Equal(t, "who is heard", b.Playing(), nil)
}

func TestUnderDualFloorOneMayHearOnlyTheOverrider(t *testing.T) {
	const mixed = "1000 at 100ms, 1100 at 200ms, 100 at 300ms, 0 at 400ms"
	for _, c := range []struct {
		dual, only, sameCall bool
		want                 string
	}{
		{true, true, true, "1000 at 100ms, 100 at 200ms, 0 at 400ms"}, {true, false, true, mixed}, {false, true, true, mixed}, {true, true, false, mixed},
	} {
		b := newBench(t)
		b.fire.Config.DualFloor, b.a.Status.OverriderOnly, b.radio.ranks[b.police] = c.dual, c.only, 3
		second := b.police
		if c.sameCall {
			second = b.fire
		}
		b.deliver(humming(b.c, b.fire, 0, 1000), b.a)
		b.deliver(humming(b.b, second, 100*ms, 100), b.a)
		b.listen(t, 500*ms)
		testbed.Equal(t, fmt.Sprint(c), levels(b.voices), c.want)
	}
}

func TestYouCanMonitorYourOwnVoice(t *testing.T) {
	const asSpoken = "1000 at 140ms, 0 at 340ms"
	for name, c := range map[string]struct {
		monitoring           ear.Monitoring
		shortest             time.Duration
		private              bool
		voices, both, report string
	}{
		"off":           {ear.Off, 0, false, "", "", ""},
		"as spoken":     {ear.AsSpoken, 0, false, asSpoken, asSpoken, "B 100ms 100ms"},
		"in private":    {ear.AsSpoken, 0, true, asSpoken, "", "B 100ms 100ms"},
		"a slow card":   {ear.AsSpoken, 130 * ms, false, "1000 at 170ms, 0 at 370ms", "1000 at 170ms, 0 at 370ms", "B 100ms 130ms"},
		"after release": {ear.AfterRelease, 0, true, "1000 at 590ms, 0 at 790ms", "", ""},
	} {
		b, report := newBench(t), ""
		b.Monitoring, b.Shortest, b.Private = c.monitoring, c.shortest, c.private
		b.OnCaption = func(time.Duration, *event.Spurt, string) { t.Errorf("%s: your own words have a caption", name) }
		b.OnMonitor = func(_ *event.Spurt, listener *event.Member, target, achieved time.Duration) {
			report += fmt.Sprint(listener.Name, " ", target, achieved)
		}
		b.deliver(humming(b.a, b.police, 40*ms, 1000), b.b, b.d)
		b.deliver(humming(b.c, b.fire, 0, 1), b.b) // which the monitor hears, and you do not
		b.listen(t, time.Second)
		testbed.Equal(t, name, []string{levels(b.voices), levels(b.both), report}, []string{c.voices, c.both, c.report})
		testbed.Equal(t, name+": whether the monitor is tapped", b.Taps[len(b.Taps)-1] == b.b, c.monitoring != ear.Off)
	}
}

func TestMonitoringLeavesOtherVoicesAlone(t *testing.T) {
	b := newBench(t)
	b.Monitoring, b.Private, b.Shortest, b.a.Status.ScanOne = ear.AsSpoken, true, 120*ms, true
	b.OnMonitor = func(spurt *event.Spurt, _ *event.Member, _, _ time.Duration) {
		testbed.Equal(t, "whose voice is monitored", spurt.Talker.Name, "A")
	}
	b.deliver(humming(b.a, b.fire, 0, 1000), b.b)
	b.deliver(humming(b.b, b.police, 0, 100), b.a)
	b.listen(t, 400*ms)
	testbed.Equal(t, "the voices", levels(b.voices), "100 at 100ms, 1100 at 120ms, 1000 at 300ms, 0 at 320ms")
	testbed.Equal(t, "what is recorded", levels(b.both), "100 at 100ms, 0 at 300ms")
}

func TestTheMonitorIsTheChosenMemberWhereTheCallHasThem(t *testing.T) {
	b := newBench(t)
	b.Monitor = b.c
	testbed.Equal(t, "the monitors", []string{b.MonitorIn(b.fire).Name, b.MonitorIn(b.police).Name}, []string{"C", "B"})
	testbed.Equal(t, "the monitor of a call of one", b.MonitorIn(&event.Call{CallState: b.police, Members: []*event.Member{b.a}}), nil)
}
