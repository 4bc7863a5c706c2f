package ear_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
)

const ms = time.Millisecond

// radio is a member's state as the test sets it.
type radio struct {
	event.MemberState
	pressing bool
	ranks    map[*event.Call]int // the call of rank 3 is in the foreground
}

func (r *radio) Pressing() bool                      { return r.pressing }
func (r *radio) Attention(c *event.Call) (int, bool) { return r.ranks[c], r.ranks[c] == 3 }

// bench is the ear of A, in a world whose events the test makes up.
type bench struct {
	testbed.Stream
	*ear.Ear
	mouths       ear.Mouths
	radio        *radio
	a, b, c, d   *event.Member
	fire, police *event.Call
	now          time.Duration
	voices, both audio.Clip
}

func newBench(t *testing.T) *bench {
	w := testbed.World(t, "groups: [{name: Fire, members: [A, B, C]}, {name: Police, members: [A, B, {name: D, gateway: analogue}]}]")
	m, g := w.Members(), w.Groups()
	b := &bench{a: m[0], b: m[1], c: m[2], d: m[3], fire: g[0], police: g[1], mouths: ear.Mouths{Scenario: w.Scenario, Seed: 1}}
	b.radio = &radio{MemberState: b.a.MemberState, ranks: map[*event.Call]int{b.fire: 3, b.police: 1}}
	b.a.MemberState = b.radio
	b.Ear = ear.New(b, b.mouths, b.a)
	return b
}

func (b *bench) Now() time.Duration { return b.now }

// After runs a task at once, but with the clock at its time.
func (b *bench) After(d time.Duration, task func()) {
	b.now += d
	task()
	b.now -= d
}

// hum is a sound of one level, so that a mix shows what is in it.
func hum(level int16, length time.Duration) audio.Clip {
	return slices.Repeat(audio.Clip{level}, audio.Samples(length))
}

// humming is a spurt of 200 ms.
func humming(talker *event.Member, call *event.Call, start time.Duration, level int16) *event.Spurt {
	return &event.Spurt{Talker: talker, Call: call, Start: start, Length: 200 * ms, Words: &setup.Words{Text: talker.Name + " hums", Recording: hum(level, time.Second)}}
}

// open has a spurt reach a listener with a mouth-to-ear delay of 100 ms.
func (b *bench) open(spurt *event.Spurt, listener *event.Member) {
	b.Emit(&event.Hearing{Head: event.Head{Member: listener, Peer: spurt.Talker, Call: spurt.Call}, Spurt: spurt, Reception: &event.Reception{Link: 80 * ms}})
}

func (b *bench) arrive(spurt *event.Spurt, listener *event.Member, inTime bool) {
	for frame := range 10 {
		b.Emit(&event.VoiceGot{Head: event.Head{Member: listener}, Spurt: spurt, Frame: frame, Played: inTime})
	}
}

func (b *bench) stop(spurt *event.Spurt) {
	spurt.Over = true
	b.Emit(&event.Stopped{Head: event.Head{Member: spurt.Talker}, Spurt: spurt})
}

// deliver gives a whole spurt to some listeners.
func (b *bench) deliver(spurt *event.Spurt, listeners ...*event.Member) {
	for _, listener := range listeners {
		b.open(spurt, listener)
		b.arrive(spurt, listener, true)
	}
	b.stop(spurt)
}

// listen renders up to a time, a frame at once.
func (b *bench) listen(t *testing.T, until time.Duration) {
	t.Helper()
	for audio.Duration(len(b.both)) < until {
		at, voices, both := b.Render(audio.Duration(len(b.both)) + audio.FrameTime)
		if at != len(b.both) || len(both) != audio.FrameSamples {
			t.Fatalf("after %d samples came %d at %d", len(b.both), len(both), at)
		}
		b.voices, b.both = append(b.voices, voices...), append(b.both, both...)
	}
}

// levels lists each change of level in a sound.
func levels(sound []int16) string {
	var changes []string
	last := int16(0)
	for i, level := range sound {
		if level != last {
			changes = append(changes, fmt.Sprintf("%d at %v", level, audio.Duration(i)))
		}
		last = level
	}
	return strings.Join(changes, ", ")
}
