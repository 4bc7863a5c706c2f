package room

import (
	"fmt"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/device"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/run/sound"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/view"
)

// These tests run in synctest's bubble, whose clock moves only when everything waits, so they take no real time.

// card is a sound card with no delay of its own, whose clock began before the session's.
type card struct {
	mutex  sync.Mutex
	began  time.Time
	ready  chan struct{}
	err    error
	status device.Status

	mouth    audio.Clip // by position; what is missing is silence
	listened int
	lag      int // of the microphone
	played   audio.Clip
	tones    []audio.Tone
	rests    int
}

func newCard() *card {
	c := &card{began: time.Now().Add(-3 * time.Second), ready: make(chan struct{})}
	c.status = device.Status{Backend: "test", Input: "Microphone", Output: "Headset", InputDelay: 4 * time.Millisecond, OutputDelay: 8 * time.Millisecond}
	c.listened = c.now()
	close(c.ready)
	return c
}

func (c *card) now() int { return audio.Samples(time.Since(c.began)) }

// with changes or reads the card between two turns of the loop.
func (c *card) with(do func()) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	do()
}

func (c *card) Ready() <-chan struct{}        { return c.ready }
func (c *card) Device() (sound.Device, error) { return c, c.err }
func (c *card) Calibrated() bool              { return true }
func (c *card) Tone(tone audio.Tone)          { c.with(func() { c.tones = append(c.tones, tone) }) }
func (c *card) Rest()                         { c.with(func() { c.rests++ }) }

func (c *card) Due() (due int) {
	c.with(func() { due = c.now() })
	return due
}

func (c *card) Status() (status device.Status) {
	c.with(func() { status = c.status })
	return status
}

func (c *card) Play(at int, samples []int16) {
	c.with(func() { c.played = overlay(c.played, at, samples) })
}

func (c *card) Listen() (at int, samples []int16) {
	c.with(func() {
		at, samples = c.listened, make([]int16, max(0, c.now()-c.lag-c.listened))
		c.mouth.Read(samples, at)
		c.listened += len(samples)
	})
	return at, samples
}

func overlay(clip audio.Clip, at int, samples []int16) audio.Clip {
	clip = append(clip, make(audio.Clip, max(0, at+len(samples)-len(clip)))...)
	copy(clip[at:], samples)
	return clip
}

// speak has the person say some digits, from now. It gives the position of their first loud sample.
func (c *card) speak() (onset int) {
	words := voice.FromBank("rms", "1 2 3")
	clip := make(audio.Clip, words.Len())
	words.Read(clip, 0)
	c.with(func() {
		at := c.now()
		c.mouth, onset = overlay(c.mouth, at, clip), at+firstLoud(clip)
	})
	return onset
}

// firstLoud gives the position of the first loud sample, or -1.
func firstLoud(clip audio.Clip) int {
	return slices.IndexFunc(clip, func(sample int16) bool { return sample > 1000 })
}

// trial is a room, and a card for each of its people.
type trial struct {
	t     *testing.T
	seats []*Seat
	cards []*card
}

// open seats a person called "Person N" as each member. prepare, if not nil, may change their cards and options.
func open(t *testing.T, yaml string, prepare func(*Options, []*card), members ...string) *trial {
	tr := &trial{t: t}
	o := Options{Scenario: testbed.Scenario(t, yaml).Scenario, Dir: t.TempDir(), Program: "test"}
	for i, member := range members {
		tr.cards = append(tr.cards, newCard())
		o.People = append(o.People, Person{Name: fmt.Sprint("Person ", i+1), Member: member, Sound: tr.cards[i]})
	}
	if prepare != nil {
		prepare(&o, tr.cards)
	}
	r, err := Open(o)
	testbed.Check(t, err)
	tr.seats = r.Seats()
	t.Cleanup(func() { tr.stop() })
	synctest.Wait()
	return tr
}

// stop has everyone leave, and gives their summaries.
func (tr *trial) stop() []*stats.Summary {
	summaries := make([]*stats.Summary, len(tr.seats))
	var leaving sync.WaitGroup
	for i, s := range tr.seats {
		leaving.Go(func() { summaries[i], _ = s.Stop() })
	}
	leaving.Wait()
	return summaries
}

func wait(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

// do gives a seat's command, and lets some time pass.
func (tr *trial) do(seat int, id view.CommandID, then time.Duration) {
	tr.seats[seat].Do(id)
	wait(then)
}

// pick chooses a line of a seat's menu.
func (tr *trial) pick(seat int, label string, then time.Duration) {
	tr.t.Helper()
	commands := tr.seats[seat].Commands()
	at := slices.IndexFunc(commands, func(c view.Command) bool { return c.Label == label })
	if at < 0 {
		tr.t.Fatalf("the menu has no %q", label)
	}
	tr.do(seat, commands[at].ID, then)
}

// log is a seat's log as text.
func (tr *trial) log(seat int) (text string) {
	for _, line := range tr.seats[seat].Snapshot().Log {
		text += line.Text + "\n"
	}
	return text
}

func (tr *trial) events() string { return testbed.Read(tr.t, tr.seats[0].Dir(), record.EventsFile) }
