package ear_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
)

// decode gives the first ten frames of a spurt in PCM.
func (b *bench) decode(spurt *audio.Spurt) (sound audio.Clip) {
	coder, frame := b.mouths.Scenario.Codec.New(), new(audio.Frame)
	for range 10 {
		coder.Decode(frame, spurt.Next())
		sound = append(sound, frame[:]...)
	}
	return sound
}

func TestAPersonsOwnVoiceComesBeforeTheScripts(t *testing.T) {
	own := func(*event.Spurt) audio.Source { return hum(7, 40*ms) }
	for name, c := range map[string]struct {
		human          bool
		person         func(*event.Spurt) audio.Source
		sound, caption string
	}{
		"a person":                {true, own, "7 at 0s, 0 at 40ms", ""},
		"one of the crew":         {false, own, "1000 at 0s, 0 at 30ms", "B hums"},
		"no microphone":           {true, nil, "1000 at 0s, 0 at 30ms", "B hums"},
		"nothing of theirs heard": {true, func(*event.Spurt) audio.Source { return nil }, "1000 at 0s, 0 at 30ms", "B hums"},
	} {
		b := newBench(t)
		b.b.Human, b.mouths.Person = c.human, c.person
		spurt := humming(b.b, b.fire, 0, 1000)
		spurt.Skip = 970 * ms
		coded, caption := b.mouths.Speak(spurt, b.a)
		testbed.Equal(t, name, []string{levels(b.decode(coded)), caption}, []string{c.sound, c.caption})
	}
}

func TestAGatewayAtEitherEndNarrowsTheBand(t *testing.T) {
	b := newBench(t)
	last := func(spurt *audio.Spurt) float64 { return float64(b.decode(spurt)[3000]) }
	toGateway, _ := b.mouths.Speak(humming(b.b, b.police, 0, 1000), b.d)
	testbed.Near(t, "a hum of 0 Hz", last(b.mouths.Packets(humming(b.b, b.police, 0, 1000))), 1000, 0)
	testbed.Near(t, "that hum to a gateway", last(toGateway), 0, 20)
	testbed.Near(t, "that hum from a gateway", last(b.mouths.Packets(humming(b.d, b.police, 0, 1000))), 0, 20)
}

func TestAnUnscriptedTalkerChattersToTheirFirstGroup(t *testing.T) {
	testbed.Isolate(t)
	b := newBench(t)
	w := testbed.World(t, "groups: [{members: [Command, Engine 2]}, {members: [Truck 1, Engine 2]}]")
	w.Scenario.Codec.Delay = 500 * ms
	b.mouths.Scenario = w.Scenario
	b.mouths.Rehearse("Command")()
	speaker, named := voice.Speaker{CallSign: "Engine 2", Voice: "slt", Crew: []string{"Command"}}, false
	for planned, length := range map[time.Duration]time.Duration{0: 45 * time.Second, 2500 * ms: 2 * time.Second, 6500 * ms: 6 * time.Second} {
		want := voice.Chatter(speaker, audio.Samples(length), setup.Seed(1).For("speech", "Engine 2", "1.000001s"))
		wantSound := make(audio.Clip, 10*audio.FrameSamples)
		want.Read(wantSound, 0)
		// A record has times only to the microsecond.
		coded, caption := b.mouths.Speak(&event.Spurt{Talker: w.Member("Engine 2"), Start: 1_000_001_300, Planned: planned}, nil)
		if caption != want.Text || !slices.Equal(b.decode(coded), wantSound) {
			t.Errorf("with %v planned the words are %q, want the sound of %q", planned, caption, want.Text)
		}
		named = named || strings.Contains(caption, "Command")
	}
	testbed.Equal(t, "whether the crew was ever addressed", named, true)
}
