package acoustics

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ptt-tui/audio"
)

// These hold the rules at their edges. Package ear tries them on speech.

// buzz is a sound of one level, for some tenths of a second.
func buzz(level int16, tenths int) audio.Clip {
	return slices.Repeat(audio.Clip{level, -level}, tenths*audio.Rate/20)
}

func TestWhichTransmissionsHadADeadMicrophone(t *testing.T) {
	zeros, dead, quiet := buzz(0, 10), buzz(5, 10), buzz(7, 10)
	spoken, gated := slices.Concat(quiet, buzz(3000, 5)), slices.Concat(zeros, buzz(3000, 5))
	for name, c := range map[string]struct {
		sounds []audio.Clip
		want   string
	}{
		"zeros and faint noise":      {[]audio.Clip{zeros, dead}, "xx"},
		"stuck off centre":           {[]audio.Clip{slices.Repeat(audio.Clip{900}, audio.Rate)}, "x"},
		"a click":                    {[]audio.Clip{slices.Concat(buzz(900, 1), zeros)}, "x"},
		"saying nothing":             {[]audio.Clip{quiet, quiet}, "--"},
		"a tap":                      {[]audio.Clip{buzz(0, 2)}, "-"},
		"muted on the way":           {[]audio.Clip{spoken, zeros}, "-x"},
		"saying nothing when gated":  {[]audio.Clip{gated, zeros, gated, zeros}, "----"},
		"muted on the way and gated": {[]audio.Clip{gated, zeros, zeros}, "--x"},
	} {
		var p Pulse
		var got strings.Builder
		for _, sound := range c.sounds {
			got.WriteByte("-x"[min(1, len(p.Fault(sound)))])
		}
		if got.String() != c.want {
			t.Errorf("%s: %s, want %s", name, got.String(), c.want)
		}
	}
}

// transmit has the key held through a sound, with the room's before and after it. It gives the speech, in tenths
// of a second from the press.
func transmit(l *Log, before, held, after audio.Clip) string {
	l.Hear(before)
	from := l.heard * audio.FrameSamples
	l.Key(from, true)
	turn := l.Turn(from)
	l.Key(from+len(held), false)
	l.Hear(slices.Concat(held, after))
	var found []int
	for _, s := range turn.Speech(from + len(held)) {
		found = append(found, (s.Start-from)*10/audio.Rate, (s.End-from)*10/audio.Rate)
	}
	turn.Learn(from + len(held))
	return fmt.Sprint(found)
}

func TestThePersonStandsAboveTheRoom(t *testing.T) {
	room := buzz(500, 50)
	for want, held := range map[string]audio.Clip{
		"[]":          buzz(950, 20),
		"[4 15]":      slices.Concat(room[:8000], buzz(1050, 10), room[:8000]), // so near the room that its edge is in doubt
		"[5 15]":      slices.Concat(room[:8000], buzz(4000, 10), room[:8000]),
		"[0 5 15 20]": slices.Concat(buzz(4000, 5), room[:16000], buzz(4000, 5)),
		"[0 10]":      slices.Concat(buzz(3000, 3), room[:6400], buzz(3000, 3)),
		"[0 3000]":    buzz(3000, 3000),
		"[10 15]":     slices.Concat(buzz(9000, 1)[:640], room[:15360], buzz(4000, 5)),
	} {
		if got := transmit(new(Log), room, held, room[:16000]); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}

func TestAPersonWhoseLevelIsKnownIsHeardHoweverMuchTheyChat(t *testing.T) {
	var l Log
	transmit(&l, buzz(20, 50), buzz(1000, 10), buzz(20, 10))
	chat := slices.Concat(buzz(1000, 400), buzz(20, 40))
	held := slices.Concat(buzz(20, 20), buzz(1000, 5))
	known, unknown := transmit(&l, chat, held, nil), transmit(new(Log), chat, held, nil)
	if known != "[20 25]" || unknown != "[]" {
		t.Errorf("%s when known, and %s when not", known, unknown)
	}
}

func TestTheLogIsBounded(t *testing.T) {
	var l Log
	for i := range 300 {
		l.Play(i*audio.Rate, buzz(100, 10))
		l.Hear(buzz(100, 10))
	}
	l.Play(3600*audio.Rate, buzz(100, 10))
	if len(l.frames) > 2*memory+second {
		t.Errorf("%d frames are kept", len(l.frames))
	}
}
