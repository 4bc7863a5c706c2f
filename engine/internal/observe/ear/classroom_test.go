package ear_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
)

// habit is what a simulated trainee does in every turn, and what should be found.
type habit string

const (
	correct   habit = "correct"
	silent    habit = "silent"
	early     habit = "early"    // by 400 ms
	late      habit = "late"     // by 500 ms
	deadAir   habit = "dead air" // for 3 s
	rehearses habit = "rehearses"
)

var habits = []habit{correct, silent, early, late, deadAir, rehearses}

// classroom is what a microphone hears beside the trainee. Levels are in decibels.
type classroom struct {
	name    string
	level   float64 // of the trainee, from the built-in voices'
	talkers int
	below   float64 // each of them, from the trainee
	rest    int     // the most seconds for which each stops between remarks
	leak    float64 // 0 for none
	delay   time.Duration
	beyond  bool // it is worse than can be coped with, so only a correct trainee must be judged right
	tinny   bool // the leak has little bass, and echoes
}

func decibels(db float64) float64 { return math.Pow(10, db/20) }

// lesson is three turns, each after a line from the crew.
type lesson struct {
	testbed.Stream
	random   *rand.Rand
	remarks  []audio.Clip
	mic      []float64
	earpiece []float64
	blank    int // the turns whose sound was cut as silence
	turns    []struct{ press, grant, release int }
}

func (l *lesson) between(least, most time.Duration) int {
	return audio.Samples(least) + l.random.IntN(audio.Samples(most-least))
}

func (l *lesson) remark() audio.Clip { return l.remarks[l.random.IntN(len(l.remarks))] }

// mix adds a clip to a track, and gives where it ends.
func mix(track *[]float64, at int, clip audio.Clip, gain float64) (end int) {
	*track = append(*track, make([]float64, max(0, at+len(clip)-len(*track)))...)
	for i, s := range clip {
		(*track)[at+i] += gain * float64(s)
	}
	return at + len(clip)
}

func permitTone() (tone audio.Clip) {
	beeper := audio.NewBeeper()
	for beeper.Play(audio.Permit); beeper.Sounding(); {
		tone = append(tone, beeper.Next())
	}
	return tone
}

func newLesson(remarks []audio.Clip, h habit, room classroom, seed uint64) *lesson {
	l := &lesson{random: rand.New(rand.NewPCG(seed, 1)), remarks: remarks, mic: make([]float64, 0, 60*audio.Rate), earpiece: make([]float64, 0, 60*audio.Rate)}
	gain, at := decibels(room.level), 2*audio.Rate
	for range 3 {
		crew := syntheticRemarks()[l.random.IntN(len(syntheticRemarks()))]
		at = mix(&l.earpiece, at+l.between(500*ms, 2000*ms), crew, 1)
		line := l.remark()
		if h == rehearses {
			at = mix(&l.mic, at+audio.Rate/2, line, gain) + audio.Rate
		}
		press := at + l.between(10*ms, 1200*ms)
		grant := press + l.between(100*ms, 400*ms)
		mix(&l.earpiece, grant, permitTone(), 1)
		speaks := grant + l.between(300*ms, 600*ms)
		switch h {
		case early:
			press, speaks = min(press, grant-audio.Samples(300*ms)), grant-audio.Samples(400*ms)
		case deadAir:
			speaks = mix(&l.mic, speaks, l.remark(), gain) + 3*audio.Rate
		case silent:
			line = make(audio.Clip, len(line))
		}
		at = mix(&l.mic, speaks, line, gain)
		release := at + l.between(100*ms, 500*ms)
		if h == late {
			release = at - audio.Samples(500*ms)
		}
		l.turns = append(l.turns, struct{ press, grant, release int }{press, grant, release})
		at = max(at, release)
	}
	mix(&l.mic, at+3*audio.Rate, nil, 0)
	mix(&l.earpiece, len(l.mic), nil, 0)
	l.addRoom(room)
	return l
}

func (l *lesson) addRoom(room classroom) {
	length := len(l.mic)
	for range room.talkers {
		for at := l.between(0, time.Second); at < length; at += l.between(100*ms, 400*ms+time.Duration(room.rest)*time.Second) {
			at = mix(&l.mic, at, l.remark(), decibels(room.level-room.below))
		}
	}
	l.mic = l.mic[:length]
	if room.leak != 0 {
		leaked, gain := slices.Concat(make([]float64, audio.Samples(room.delay)), l.earpiece), decibels(room.leak)
		for i := range l.mic {
			v := leaked[i]
			if room.tinny && i >= 1900 {
				v = 2*(v-leaked[i-1]) + 0.8*(leaked[i-600]-leaked[i-601]) + 0.3*(leaked[i-1899]-leaked[i-1900])
			}
			l.mic[i] += gain * v
		}
	}
	for i := range l.mic {
		l.mic[i] += 60 * (l.random.Float64() - 0.5)
	}
}

func clamped(track []float64) audio.Clip {
	clip := make(audio.Clip, len(track))
	for i, v := range track {
		clip[i] = audio.Clamp(v)
	}
	return clip
}

// findings plays the lesson to a microphone, and gives each turn's faults by a drill's usual limits.
func (l *lesson) findings() []string {
	person := &event.Member{Member: &setup.Member{Name: "A"}}
	mic, heard, played := ear.NewMicrophone(l, person), clamped(l.mic), clamped(l.earpiece)
	spurts, faults := make([]event.Spurt, len(l.turns)), make([][]string, len(l.turns))
	blame := func(spurt int, fault habit, did bool) {
		if did && !slices.Contains(faults[spurt], string(fault)) {
			faults[spurt] = append(faults[spurt], string(fault))
		}
	}
	mic.OnCut = func(_ *event.Spurt, sound audio.Clip) {
		if sound.Level() == 0 {
			l.blank++
		}
	}
	const step = 2 * audio.FrameSamples
	for at := 0; at+step <= len(heard); at += step {
		for i, turn := range l.turns {
			head := func(sample int) event.Head { return event.Head{At: audio.Duration(sample), Member: person} }
			if turn.press/step == at/step {
				l.Emit(&event.Pressed{Head: head(turn.press)})
			}
			if turn.grant/step == at/step {
				spurts[i].ID = i
				l.Emit(&event.Talking{Head: head(turn.grant), Spurt: &spurts[i]})
			}
			if turn.release/step == at/step {
				spurts[i].Over, spurts[i].Length = true, audio.Duration(turn.release-turn.grant)
				l.Emit(&event.Released{Head: head(turn.release)})
			}
		}
		mic.Played(at, played[at:at+step])
		for _, report := range mic.Feed(at, heard[at:at+step]) {
			switch a := report.Action.(type) {
			case *action.NoSpeech:
				blame(a.Spurt, silent, true)
			case *action.SpeechStart:
				blame(a.Spurt, early, a.Offset < -100*ms)
				blame(a.Spurt, deadAir, a.Offset > 2*time.Second)
			case *action.SpeechPause:
				blame(a.Spurt, deadAir, a.Offset > 2*time.Second)
			case *action.SpeechEnd:
				blame(a.Spurt, late, a.Offset > spurts[a.Spurt].Length+100*ms)
				blame(a.Spurt, deadAir, a.Offset < spurts[a.Spurt].Length-2*time.Second)
			}
		}
	}
	found := make([]string, len(faults))
	for i := range faults {
		found[i] = strings.Join(faults[i], ", ")
	}
	return found
}

// levelled cuts a recording to its speech, at the level of the built-in voices.
func levelled(clip audio.Clip) audio.Clip {
	var track []float64
	mix(&track, audio.Rate/10, clip, audio.SpeechLevel/clip.Level())
	clip = clamped(track)
	var d audio.SpeechDetector
	d.Hear(clip)
	return clip[d.Stretches[0].Start:d.Stretches[len(d.Stretches)-1].End]
}

var syntheticRemarks = sync.OnceValue(func() (remarks []audio.Clip) {
	for i := range 24 {
		names := voice.Names()
		u := voice.Chatter(voice.Speaker{CallSign: "Engine 2", Crew: []string{"Command"}, Voice: names[i%len(names)]}, (3+i%3)*audio.Rate, uint64(i))
		clip := make(audio.Clip, u.Len())
		u.Read(clip, 0)
		remarks = append(remarks, levelled(clip))
	}
	return remarks
})

// realRemarks are recordings of real people.
func realRemarks(t *testing.T) (remarks []audio.Clip) {
	files, _ := filepath.Glob("../../../../../shared/data/orders/*.wav")
	if len(files) == 0 {
		t.Skip("the recordings in ../shared/data/orders are absent")
	}
	for _, file := range files {
		data, err := os.ReadFile(file)
		testbed.Check(t, err)
		clip, err := audio.Decode(data)
		testbed.Check(t, err)
		remarks = append(remarks, levelled(clip))
	}
	return remarks
}

var classrooms = []classroom{
	{name: "quiet"},
	{name: "quiet, soft voice", level: -18},
	{name: "one 14 dB down", talkers: 1, below: 14},
	{name: "the same, soft", talkers: 1, below: 14, level: -12},
	{name: "the same, loud", talkers: 1, below: 14, level: 6},
	{name: "one now and then", talkers: 1, below: 14, rest: 8},
	{name: "one seldom", talkers: 1, below: 14, rest: 20},
	{name: "now and then, loud", talkers: 1, below: 14, rest: 5, level: 8, beyond: true},
	{name: "four, 14 dB in all", talkers: 4, below: 20},
	{name: "three, 14 dB each", talkers: 3, below: 14, rest: 2},
	{name: "two 24 dB down", talkers: 2, below: 24},
	{name: "one 10 dB down", talkers: 1, below: 10, beyond: true},
	{name: "leak -30 dB", leak: -30, delay: 20 * ms},
	{name: "leak -15 dB, tinny", leak: -15, delay: 60 * ms, tinny: true},
	{name: "leak -6 dB, 250 ms", leak: -6, delay: 250 * ms},
	{name: "leak +3 dB, 450 ms", leak: 3, delay: 450 * ms, beyond: true},
	{name: "leak and talkers", leak: -10, delay: 120 * ms, tinny: true, talkers: 2, below: 17},
}

// misjudged counts the turns in which something other than the trainee's habit is found.
func misjudged(remarks []audio.Clip, h habit, room classroom, lessons int) (wrong int) {
	want := string(h)
	if h == correct || h == rehearses {
		want = ""
	}
	for seed := range uint64(lessons) {
		for _, found := range newLesson(remarks, h, room, seed).findings() {
			if found != want {
				wrong++
			}
		}
	}
	return wrong
}

// judgeLessons allows no blame for a correct trainee. Soft syllables are lost in a room's talk or in a soft voice, so a real fault may
// be missed now and then.
func judgeLessons(t *testing.T, remarks []audio.Clip, rooms []classroom, lessons int) {
	for _, room := range rooms {
		row := ""
		for _, h := range habits {
			wrong, allowed := misjudged(remarks, h, room, lessons), 3*lessons/10
			if h == correct || room.talkers == 0 && room.level == 0 {
				allowed = 0
			}
			if wrong > allowed && (h == correct || !room.beyond) {
				t.Errorf("%s, %s: %d of %d turns are misjudged", room.name, h, wrong, 3*lessons)
			}
			row += fmt.Sprintf("  %s %d", h, wrong)
		}
		t.Logf("%-20s misjudged of %d:%s", room.name, 3*lessons, row)
	}
}

func TestSyntheticTraineesAreToldFromTheRoomAndTheEarpiece(t *testing.T) {
	if testing.Short() {
		judgeLessons(t, syntheticRemarks(), []classroom{classrooms[1], classrooms[2], classrooms[14]}, 1)
		return
	}
	judgeLessons(t, syntheticRemarks(), classrooms, 4)
}

func TestRealVoicesAreToldFromTheRoomAndTheEarpiece(t *testing.T) {
	if testing.Short() {
		t.Skip("a long statistical run")
	}
	judgeLessons(t, realRemarks(t), classrooms, 10)
}

func TestOnlyThePersonsOwnTurnsAreCutWithTheirSound(t *testing.T) {
	for h, blank := range map[habit]int{correct: 0, rehearses: 0, silent: 3} {
		l := newLesson(syntheticRemarks(), h, classroom{talkers: 1, below: 14}, 1)
		l.findings()
		testbed.Equal(t, string(h), l.blank, blank)
	}
}
