package ear_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/topic"
	"ptt-tui/mcptt"
)

func TestEachEventHasItsTone(t *testing.T) {
	b := newBench(t)
	type tones = []audio.Tone
	var got tones
	b.OnTone = func(tone audio.Tone) { got = append(got, tone) }
	here, elsewhere := event.Head{Member: b.a, Call: b.fire}, event.Head{Member: b.a, Call: b.police}
	for i, c := range []struct {
		event    event.Event
		pressing bool
		want     tones
	}{
		{&event.Access{Head: here, Outcome: event.Immediate}, true, tones{audio.Permit}},
		{&event.Access{Head: here, Outcome: event.Denied}, true, tones{audio.Denied}},
		{&event.Access{Head: here, Outcome: event.Failed}, false, tones{audio.Denied, audio.NoTone}},
		{&event.Access{Head: here, Outcome: event.Abandoned}, false, tones{audio.NoTone}},
		{&event.Stopped{Head: here}, false, nil},
		{&event.Stopped{Head: here, Cause: mcptt.TalkedTooLong}, true, tones{audio.TimedOut}},
		{&event.Stopped{Head: here, Cause: mcptt.PreEmpted}, true, tones{audio.PreEmpted}},
		{&event.Released{Head: here}, false, tones{audio.NoTone}},
		{&event.Queued{Head: here}, true, tones{audio.Queued}},
		{&event.Queued{Head: event.Head{Member: b.b, Call: b.fire}}, true, nil},
		{&event.Queued{Head: event.Head{Member: b.a, Call: &event.Call{Style: event.Ambient}}}, true, nil},
		{&event.Sent{Head: here}, true, nil},
		{&event.Offered{Head: here}, false, tones{audio.YourTurn}},
		{&event.Warned{Head: here}, true, tones{audio.TimeWarning}},
		{&event.AlertRaised{Head: here}, true, tones{audio.Emergency}},
		{&event.Retyped{Head: here, Type: mcptt.Emergency}, false, tones{audio.Emergency}},
		{&event.Retyped{Head: here}, false, nil},
		{&event.Declared{Head: here, Type: mcptt.ImminentPeril}, false, tones{audio.Emergency}},
		{&event.Declared{Head: here, Type: mcptt.Emergency}, true, nil},
		{&event.Ringing{Head: here}, false, tones{audio.Ring}},
		{&event.CallUp{Head: elsewhere}, false, nil},
		{&event.CallUp{Head: here}, false, tones{audio.NoTone}},
		{&event.CallDown{Head: here}, false, nil},
		{&event.RingingBack{Head: elsewhere}, false, tones{audio.RingBack}},
		{&event.CallDown{Head: elsewhere}, false, tones{audio.NoTone}},
		{&event.Service{Head: event.Head{Member: b.a}, Topic: topic.Tone, Text: "alert"}, false, tones{audio.Attention}},
		{&event.Service{Head: here, Topic: topic.Tone, Text: "evacuation"}, false, tones{audio.Evacuation}},
		{&event.Service{Head: here, Topic: topic.Patch, Text: "alert"}, false, nil},
	} {
		got, b.radio.pressing = nil, c.pressing
		b.Emit(c.event)
		testbed.Equal(t, fmt.Sprint("event ", i, ", ", c.event.Name()), got, c.want)
	}
}

func TestTonesSoundOnTimeOverTheVoices(t *testing.T) {
	b := newBench(t)
	b.now = 25 * ms
	b.Emit(&event.Service{Head: event.Head{At: b.now, Member: b.a}, Topic: topic.Tone, Text: "1#9"})
	b.deliver(humming(b.b, b.fire, 0, 1000), b.a)
	b.listen(t, time.Second)
	testbed.Equal(t, "the voices", levels(b.voices), "1000 at 100ms, 0 at 300ms")

	beeper, want := audio.NewBeeper(), slices.Clone(b.voices)
	keys := map[time.Duration]rune{25 * ms: '1', 185 * ms: '#', 345 * ms: '9'}
	for i := range want {
		if key, due := keys[audio.Duration(i)]; due {
			beeper.Play(audio.DTMF(key))
		}
		want[i] += beeper.Next()
	}
	if !slices.Equal(b.both, want) {
		t.Error("the sound is not the voice and the three keys, 160 ms apart")
	}
}
