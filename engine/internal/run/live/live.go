// Package live paces the engine against the real clock, with a person's button, microphone and earpiece.
package live

import (
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/run/fault"
	"ptt-tui/engine/internal/training/drill"
	"ptt-tui/engine/view"
)

const (
	// beat is the longest sleep between two turns of the loop.
	beat = 5 * time.Millisecond
	// A snapshot is published at once for a change of state, and otherwise this often.
	refresh = 80 * time.Millisecond
	// flushEvery bounds what a kill can lose.
	flushEvery = 250 * time.Millisecond
	// soundWait is how long the start waits for the sound card.
	soundWait = time.Second
)

// Options describe a live session.
type Options struct {
	Scenario *scenario.Scenario
	Dir      string
	Seat     string // the member whom the person plays
	Monitor  string
	Sound    *Sound
	Program  string
	Trainee  string
	// Task, if set, takes the place of the script, and its session is kept without sound.
	Task    func(*core.Session) Prompter
	NoVoice bool // keep no recording of the person
	Trace   bool
	Pcap    bool
}

// Prompter says what the person should do now.
type Prompter interface {
	Prompt() (text string, choices []string)
}

// Session is a live session. Its methods may be called from any goroutine.
type Session struct {
	options  Options
	orders   chan func()
	changed  chan struct{}
	done     chan struct{}
	stopOnce sync.Once
	stopping chan struct{}
	snapshot atomic.Pointer[view.Snapshot]
	summary  *stats.Summary
	err      error

	// The rest belongs to the loop.
	core      *core.Session
	you       *core.Member
	clock     clock
	headset   *headset
	board     *board
	folder    *record.Folder
	collector *stats.Collector
	director  *drill.Director
	prompter  Prompter
	facts     stats.Live
	published time.Time
	flushed   time.Time
	diskFault bool
}

// Start creates the session's folder and starts its clock.
func Start(o Options) (*Session, error) {
	s := &Session{
		options: o, orders: make(chan func(), 256), changed: make(chan struct{}, 1), done: make(chan struct{}), stopping: make(chan struct{}),
		core: core.New(o.Scenario, o.Scenario.Seed),
	}
	s.you = s.core.Member(o.Seat)
	s.headset = newHeadset(s)
	s.board = newBoard(s.core, s.you, s.headset.ear)
	s.collector = stats.NewCollector(s.core)
	s.director = drill.Direct(s.core)
	if s.prompter = s.director; o.Task != nil {
		s.prompter = o.Task(s.core)
	}
	files := record.Options{Heard: o.Task == nil, Voice: o.Task == nil && !o.NoVoice, Trace: o.Trace, Live: true}
	if o.Pcap {
		// A person's packets leave before the microphone has delivered their sound, so they carry silence.
		mouths := ear.Mouths{Session: s.core, Person: func(*core.Spurt) audio.Source { return audio.Clip{} }}
		files.Capture = mouths.Packets
	}
	var err error
	if s.folder, err = record.Create(o.Dir, s.core, files); err != nil {
		return nil, err
	}
	s.headset.mic.OnSound = s.folder.Voice.Add
	s.core.Start(s.you)
	s.facts.Person = o.Trainee
	s.note("trainee", o.Trainee)
	for _, warning := range o.Scenario.Warnings {
		s.board.warn(warning)
	}
	go func(rehearse func()) {
		defer fault.Catch(func(err error) { s.order(func() { s.warn(err.Error()) }) })
		rehearse()
	}(ear.Rehearse(s.you))
	s.publish()
	go s.run()
	return s, nil
}

// Snapshot is the latest picture of the session.
func (s *Session) Snapshot() *view.Snapshot { return s.snapshot.Load() }

// Changed signals a new Snapshot, and is closed when the session is over. A slow reader only skips pictures.
func (s *Session) Changed() <-chan struct{} { return s.changed }

// Do carries out a command at once.
func (s *Session) Do(id view.CommandID) { s.order(func() { s.command(id) }) }

// NoteInputMode records how the button works.
func (s *Session) NoteInputMode(mode string) {
	s.order(func() {
		if mode != s.facts.InputMode {
			s.facts.InputMode = mode
			s.note("input-mode", mode)
		}
	})
}

func (s *Session) order(do func()) {
	select {
	case s.orders <- do:
		runtime.Gosched() // or the loop would wait for another core to wake, while this one draws the screen
	case <-s.done:
	}
}

// Stop ends the session if it is still running, and gives its summary. An error does not void the summary.
func (s *Session) Stop() (*stats.Summary, error) {
	s.stopOnce.Do(func() { close(s.stopping) })
	<-s.done
	return s.summary, s.err
}

// Dir is the session's folder.
func (s *Session) Dir() string { return s.options.Dir }

func (s *Session) run() {
	defer close(s.changed)
	defer close(s.done)
	defer fault.Catch(func(err error) { s.err = errors.Join(err, s.folder.Close(nil)) })
	select {
	case <-s.options.Sound.ready:
	case <-time.After(soundWait):
	case <-s.stopping:
	}
	s.clock.last = time.Now()
	s.facts.Started = s.clock.last
	alarm := time.NewTimer(0)
	for !s.core.Over() {
		select {
		case <-alarm.C:
			s.turn(nil)
		case order := <-s.orders:
			s.turn(order)
		case <-s.stopping:
			for len(s.orders) > 0 {
				s.turn(<-s.orders)
			}
			s.turn(func() { s.core.EndAt(s.core.Now()) })
		}
		wait := beat
		if next, ok := s.core.Next(); ok && s.awaitingFloor() {
			wait = min(wait, next-s.clock.now)
		}
		alarm.Reset(max(wait, 100*time.Microsecond))
	}
	s.finish()
}

// awaitingFloor is when the loop wakes for every event, to sound the permit tone on time. Waking costs more
// than all else that the loop does, so at other times it keeps to its beat.
func (s *Session) awaitingFloor() bool {
	last := s.you.LastSpurt()
	return s.you.Pressing() && (last == nil || last.Over) && !s.clock.paused
}

// turn brings the engine, the sound, the screen and the disk up to the present.
func (s *Session) turn(order func()) {
	s.headset.attach()
	s.core.AdvanceTo(s.clock.read())
	if order != nil {
		order()
	}
	s.headset.exchange()
	if order != nil || s.board.urgent || time.Since(s.published) >= refresh {
		s.publish()
	}
	if time.Since(s.flushed) < flushEvery {
		return
	}
	s.flushed = time.Now()
	s.headset.inspect()
	s.folder.Flush()
	if err := s.folder.Err(); err != nil && !s.diskFault {
		s.diskFault = true
		s.board.fault = err.Error()
		s.warn(err.Error())
	}
}

func (s *Session) publish() {
	snapshot := s.board.snapshot(s.clock.paused)
	snapshot.Prompt, snapshot.Choices = s.prompter.Prompt()
	snapshot.Drill = s.core.Scenario.Drill != nil
	snapshot.Sound, snapshot.Level = s.headset.describe()
	s.snapshot.Store(snapshot)
	s.published, s.board.urgent = time.Now(), false
	select {
	case s.changed <- struct{}{}:
	default:
	}
}

func (s *Session) finish() {
	s.headset.detach()
	s.core.Finish()
	s.summary = s.collector.Summary()
	s.director.Score(s.summary)
	s.summary.Program, s.summary.Live = s.options.Program, &s.facts
	s.err = s.folder.Close(s.summary)
}

// note puts a fact about the real world in the record.
func (s *Session) note(topic, text string) {
	s.core.Apply(scenario.Action{Do: scenario.Note, To: []string{topic, text}})
}

func (s *Session) warn(text string) { s.note("warning", text) }
