// Package room paces a world against the real clock. A room owns the world, the clock and the record, and each
// of its seats is one person as one member, with a button, a microphone, an earpiece, a snapshot and a score.
package room

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/run/listen"
	"ptt-tui/engine/internal/training/drill"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/world"
)

const (
	// tick is the longest sleep between two turns of the loop.
	tick = 5 * time.Millisecond
	// flushEvery bounds what a kill can lose.
	flushEvery = 250 * time.Millisecond
	// soundWait is how long the start waits for the sound cards.
	soundWait = time.Second
)

// Options describe a room.
type Options struct {
	Scenario *setup.Scenario
	People   []Person
	Dir      string
	Program  string
	// Task, if set, takes the place of the script, and its session is kept without sound.
	Task  func(*world.World) Prompter
	Trace bool
	Pcap  bool
	Mode  setup.Mode // of a drill
	// Recogniser hears the people's words. If it is nil, NoRecogniser may say why.
	Recogniser   listen.Recogniser
	NoRecogniser error
}

// Prompter says what a person should do now.
type Prompter interface {
	Prompt() (text string, choices []string)
}

// Room is a live session. Its exported methods may be called from any goroutine.
type Room struct {
	options  Options
	seats    []*Seat
	seated   atomic.Int32 // those who have not left
	orders   chan func()
	stopping chan struct{}
	done     chan struct{}
	miked    chan struct{} // closed once a seat has a microphone
	err      error

	// The rest belongs to the loop.
	world         *world.World
	clock         clock
	folder        *record.Folder
	collector     *stats.Collector
	director      *drill.Director
	flushed       time.Time
	diskFault     bool
	hasMicrophone bool
	voiceless     bool // a line could not be synthesised
}

// Open seats the people, creates the session's folder and starts its clock.
func Open(o Options) (*Room, error) {
	r := &Room{
		options: o, world: world.New(o.Scenario, o.Scenario.Seed),
		orders: make(chan func(), 256), stopping: make(chan struct{}), done: make(chan struct{}), miked: make(chan struct{}),
	}
	members, err := r.seatPeople()
	if err != nil {
		return nil, err
	}
	r.collector = stats.NewCollector(r.world, o.Scenario)
	r.director = drill.Direct(r.world, members...)
	r.givePrompters()
	if err := r.createFolder(); err != nil {
		return nil, err
	}
	r.director.OnLine, r.director.OnMessage = r.synthesise, r.folder.AddMessage
	r.world.Start(members...)
	for _, s := range r.seats {
		s.begin()
	}
	if o.Task == nil {
		r.startListening()
	}
	for _, s := range r.seats {
		s.publish()
	}
	go r.run()
	return r, nil
}

// Seats is in the order of Options.People.
func (r *Room) Seats() []*Seat { return r.seats }

func (r *Room) seatPeople() (members []*event.Member, err error) {
	if len(r.options.People) == 0 {
		return nil, errors.New("a room needs someone in it")
	}
	for _, person := range r.options.People {
		m := r.world.Member(person.Member)
		if m == nil {
			return nil, fmt.Errorf("there is no member %q", person.Member)
		}
		if slices.Contains(members, m) {
			return nil, fmt.Errorf("two people cannot both be %s", m.Name)
		}
		members = append(members, m)
		r.seats = append(r.seats, newSeat(r, person, m))
		r.seated.Add(1)
	}
	return members, nil
}

func (r *Room) givePrompters() {
	var task Prompter
	if r.options.Task != nil {
		task = r.options.Task(r.world)
	}
	for _, s := range r.seats {
		s.part, s.prompter = r.director.Part(s.you), task
		if task == nil {
			s.prompter = s.part
		}
	}
}

func (r *Room) createFolder() (err error) {
	o := r.options
	files := record.Options{Trace: o.Trace, Live: true, Messages: o.Task == nil}
	for _, person := range o.People {
		files.Sound = append(files.Sound, record.Sound{Heard: o.Task == nil, Voice: o.Task == nil && !person.NoVoice})
	}
	if o.Pcap {
		// A person's packets leave before the microphone has delivered their sound, so they carry silence.
		files.Capture = r.mouths(func(*event.Spurt) audio.Source { return audio.Clip{} }).Packets
	}
	if r.folder, err = record.Create(o.Dir, r.world, o.Scenario, files); err != nil {
		return err
	}
	for i, s := range r.seats {
		s.headset.record(&r.folder.Tracks[i])
	}
	return nil
}

func (r *Room) mouths(person func(*event.Spurt) audio.Source) ear.Mouths {
	return ear.Mouths{Scenario: r.world.Scenario, Seed: r.world.Seed, Person: person}
}

// voice gives a person's spurt from their own microphone, or nil if they have none.
func (r *Room) voice(t *event.Spurt) audio.Source {
	for _, s := range r.seats {
		if s.you == t.Talker && s.headset.hasMicrophone() {
			return s.headset.mic.Voice(t)
		}
	}
	return nil
}

// order has the loop do something at once.
func (r *Room) order(do func()) {
	select {
	case r.orders <- do:
		runtime.Gosched() // or the loop would wait for another core to wake, while this one draws the screen
	case <-r.done:
	}
}
