package room

import (
	"cmp"
	"sync"
	"sync/atomic"
	"time"

	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/run/fault"
	"ptt-tui/engine/internal/run/sound"
	"ptt-tui/engine/internal/training/drill"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/world"
	"ptt-tui/engine/view"
)

// refresh is how often a snapshot is published when nothing has changed the person's own state.
const refresh = 80 * time.Millisecond

// Person is someone who takes a seat.
type Person struct {
	Name    string
	Member  string // whom they play
	Monitor string // also play their voice as this member gets it
	NoVoice bool   // keep no recording of them
	Sound   Sound
}

// Sound is a person's microphone and earpiece, which may still be opening.
type Sound interface {
	// Ready is closed once Device would not wait.
	Ready() <-chan struct{}
	Device() (sound.Device, error)
	Calibrated() bool
}

// Seat is one person as one member. Its exported methods may be called from any goroutine.
type Seat struct {
	room     *Room
	person   Person
	changed  chan struct{}
	snapshot atomic.Pointer[view.Snapshot]
	leave    sync.Once
	summary  *stats.Summary

	// The rest belongs to the room's loop.
	world     *world.World
	you       *event.Member
	sender    string // whose name its notes bear; the first seat's bear none
	headset   *headset
	board     *board
	part      *drill.Part
	prompter  Prompter
	facts     stats.Live
	published time.Time
}

func newSeat(r *Room, person Person, you *event.Member) *Seat {
	s := &Seat{room: r, person: person, changed: make(chan struct{}, 1), world: r.world, you: you}
	if len(r.seats) > 0 {
		s.sender = you.Name
	}
	s.facts.Person = person.Name
	s.headset = newHeadset(s)
	s.board = newBoard(r.world, you, s.headset.ear)
	s.board.first = s.sender == ""
	s.headset.ear.OnCaption = s.caption
	return s
}

// caption shows what is being said. A test is taken by ear, so there it shows only what cannot be heard.
func (s *Seat) caption(at time.Duration, t *event.Spurt, text string) {
	tested := s.world.Scenario.Drill != nil && s.room.options.Mode == setup.Test
	if tested && s.headset.hasEarpiece() && (t.Words == nil || t.Words.Audible()) {
		return
	}
	s.board.caption(at, t, text)
}

func (s *Seat) begin() {
	s.note(action.Trainee, s.person.Name)
	if s.world.Scenario.Drill != nil {
		s.note(action.Mode, string(cmp.Or(s.room.options.Mode, setup.Learn)))
	}
	for _, warning := range s.world.Scenario.Warnings {
		s.board.warn(warning)
	}
	go func(rehearse func()) {
		defer fault.Catch(func(err error) { s.room.order(func() { s.warn(err.Error()) }) })
		rehearse()
	}(s.room.mouths(nil).Rehearse(s.you.Name))
}

// Snapshot is the latest picture of the session.
func (s *Seat) Snapshot() *view.Snapshot { return s.snapshot.Load() }

// Changed signals a new Snapshot, and is closed when the session is over. A slow reader only skips pictures.
func (s *Seat) Changed() <-chan struct{} { return s.changed }

// Do carries out a command at once.
func (s *Seat) Do(id view.CommandID) { s.room.order(func() { s.obey(id) }) }

// NoteInputMode records how the button works.
func (s *Seat) NoteInputMode(mode string) {
	s.room.order(func() {
		if mode != s.facts.InputMode {
			s.facts.InputMode = mode
			s.note(action.InputMode, mode)
		}
	})
}

// Stop leaves the room, which ends when everyone has. It waits for that, and gives the person's own summary.
// An error does not void the summary.
func (s *Seat) Stop() (*stats.Summary, error) {
	s.leave.Do(func() {
		if s.room.seated.Add(-1) == 0 {
			close(s.room.stopping)
		} else {
			s.room.order(s.letGo)
		}
	})
	<-s.room.done
	return s.summary, s.room.err
}

// Dir is the session's folder.
func (s *Seat) Dir() string { return s.room.options.Dir }

func (s *Seat) awaitingFloor() bool {
	last := s.you.LastSpurt()
	return s.you.Pressing() && (last == nil || last.Over)
}

func (s *Seat) letGo() {
	if s.you.Pressing() {
		s.world.Apply(s.own(&action.Release{}))
	}
}

func (s *Seat) publish() {
	snapshot := s.board.snapshot(s.room.clock.paused)
	snapshot.Prompt, snapshot.Choices = s.prompter.Prompt()
	snapshot.Drill = s.world.Scenario.Drill != nil
	snapshot.Mode, snapshot.Message, snapshot.Words = string(s.part.Mode()), s.part.LastMessage(), s.part.Unjudged()
	snapshot.Sound, snapshot.Level = s.headset.describe()
	s.snapshot.Store(snapshot)
	s.published, s.board.urgent = time.Now(), false
	select {
	case s.changed <- struct{}{}:
	default:
	}
}

// note puts a fact about the real world in the record.
func (s *Seat) note(about action.NoteTopic, text string) {
	s.world.Apply(action.By(s.sender, &action.Note{Topic: about, Text: text}))
}

func (s *Seat) warn(text string) { s.note(action.Warning, text) }
