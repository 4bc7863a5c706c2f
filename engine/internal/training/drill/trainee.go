package drill

import (
	"math/rand/v2"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/world"
	"ptt-tui/mcptt"
)

// Trainees names the kinds of simulated trainee.
var Trainees = []string{"model", "hasty", "silent"}

// StepTime is how often a Trainee must be stepped.
const StepTime = 10 * time.Millisecond

// Trainee is a simulated person. Like a real one it has only the button, the keys and a microphone,
// and the score knows nothing of which it is.
type Trainee struct {
	event.NoSignalling
	// Recordings, if there are any, are said in place of the script's lines: one a transmission, round and round.
	Recordings []audio.Clip
	spoken     int

	part       *Part
	world      *world.World
	mic        *ear.Microphone
	hasty      bool
	silent     bool
	unscripted bool // the script has no line for it, so it speaks its recordings whenever it can
	random     *rand.Rand

	started     bool
	due         time.Duration // when it will next act; 0 while it has no plan
	line        audio.Clip
	speaks      time.Duration // from when; 0 until decided
	pressAt     time.Duration // when a hasty press will follow the first word
	interrupted bool
}

// NewTrainee gives a part to a simulated trainee of one of the Trainees' kinds. Call it before the session starts.
func NewTrainee(part *Part, mic *ear.Microphone, kind string) *Trainee {
	w := part.world
	t := &Trainee{part: part, world: w, mic: mic, hasty: kind == "hasty", silent: kind == "silent", random: w.Seed.Stream("trainee")}
	t.unscripted = !setup.Answers.Needs.MetBy(w.Scenario) && w.Scenario.Drill == nil
	w.Subscribe(t)
	return t
}

// after is a time that lies between so many milliseconds from now.
func (t *Trainee) after(least, most int) time.Duration {
	return t.world.Now() + time.Duration(least+t.random.IntN(most-least+1))*time.Millisecond
}

// Handle implements event.Sink: the tones that a person would hear.
func (t *Trainee) Handle(e event.Event) {
	if e.Header().Member != t.part.you || t.line == nil || event.IsRenewal(e) {
		return
	}
	switch e := e.(type) {
	case *event.Released:
		t.due = 0
	case *event.Talking:
		t.spoken++
		t.permitted()
	case *event.Access:
		if e.Outcome.Refused() {
			t.refused()
		}
	case *event.Stopped:
		if e.Cause != "" {
			t.refused()
		}
	}
}

func (t *Trainee) permitted() {
	if t.hasty {
		t.due = max(t.speaks+t.line.Duration()-400*time.Millisecond, t.world.Now()+time.Second)
		return
	}
	t.speaks = t.after(300, 500)
	t.due = t.speaks + t.line.Duration() + 250*time.Millisecond
}

func (t *Trainee) refused() {
	if t.hasty {
		t.due = t.after(2500, 3500)
		return
	}
	t.due = t.after(350, 700)
	t.line = t.line[:max(0, min(len(t.line), audio.Samples(t.due-t.speaks)))]
}

// Step lets the trainee live through the last StepTime.
func (t *Trainee) Step() {
	w := t.world
	if !t.started {
		t.started = true
		w.Apply(action.Command{Action: &action.Note{Topic: action.Microphone, Text: "true"}})
		w.Apply(action.Command{Action: &action.Note{Topic: action.InputMode, Text: "simulated"}})
	}
	at := audio.Samples(t.mic.Heard())
	sound := make([]int16, audio.Samples(w.Now())-at)
	if t.speaks > 0 {
		t.line.Read(sound, at-audio.Samples(t.speaks))
	}
	for i := range sound { // a quiet room
		sound[i] = audio.Clamp(float64(sound[i]) + 20*t.random.NormFloat64())
	}
	for _, report := range t.mic.Feed(at, sound) {
		w.Apply(report)
	}
	if !t.silent {
		t.decide()
	}
}

func (t *Trainee) do(c action.Command) {
	c.Who, t.due = t.part.you.Name, 0
	t.world.Apply(c)
}

// ready reports whether the trainee has had time to react, and starts that time if it has not begun.
func (t *Trainee) ready(least, most int) bool {
	if t.due == 0 && t.hasty {
		t.due = t.after(least/4, most/4)
	} else if t.due == 0 {
		t.due = t.after(least, most)
	}
	return t.world.Now() >= t.due
}

func (t *Trainee) decide() {
	p, next := t.part, t.part.nextTurn()
	switch q := p.asking; {
	case t.pressAt != 0:
		if t.world.Now() >= t.pressAt {
			t.pressAt = 0
			t.do(action.Command{Action: &action.Press{}})
		}
	case p.you.Pressing():
		if t.due != 0 && t.world.Now() >= t.due {
			t.do(action.Command{Action: &action.Release{}})
		}
	case q != nil:
		if t.ready(2000, 4000) {
			choice := q.Answer
			if t.hasty {
				choice = t.random.IntN(len(q.Choices))
			}
			t.do(action.Command{Action: &action.Choose{Number: choice + 1}})
		}
	case next != nil && !next.waiting:
		t.takeTurn(next)
	case t.hasty && !t.interrupted && p.hearsSomeone() && (p.inSilence() || t.world.Now() > 10*time.Second):
		if t.ready(4000, 6000) {
			t.interrupted = true
			t.press(nil, 1500*time.Millisecond)
		}
	case len(t.Recordings) > 0 && t.unscripted && t.channelIsFree():
		if t.ready(1000, 2000) {
			t.press(nil, 0)
		}
	default:
		t.due = 0
	}
}

func (t *Trainee) channelIsFree() bool {
	p := t.part
	return !p.you.Selected().Busy() && !p.hearsSomeone() && len(p.utterances) == 0 && p.director.answerer.open == 0
}

func (t *Trainee) takeTurn(next *turn) {
	you := t.part.you
	// A private call that failed to connect must be made again. A hasty Mayday skips the button.
	redial := action.Is[*action.PrivateCall](next.Command) && you.Selected().Kind != mcptt.PrivateCall
	switch {
	case !next.acted && (!t.hasty || !next.Declares() || !next.Speaks()), redial:
		if t.ready(1000, 2000) {
			t.do(next.Command)
			t.due = t.after(300, 600)
		}
	case !next.Speaks():
	case next.Group != "" && you.Selected() != you.CallFor(next.Command) && !t.hasty:
		if t.ready(500, 1000) {
			t.do(action.Command{Action: &action.Select{Call: next.Group}})
		}
	case t.part.hearsSomeone() && !t.hasty && !t.part.director.maydays[you]:
		t.due = 0
	case t.ready(500, 1100):
		t.press(next.Words, next.Hold)
	}
}

func (t *Trainee) press(words *setup.Words, otherwise time.Duration) {
	you := t.part.you
	var sound audio.Source
	if words != nil {
		sound, otherwise = words.Sound(), words.Length
	}
	if len(t.Recordings) > 0 {
		recording := t.Recordings[t.spoken%len(t.Recordings)]
		sound, otherwise = recording, recording.Duration()
	} else if sound == nil || sound.Level() == 0 {
		sound = voice.Chatter(voice.Speaker{CallSign: you.Name, Voice: you.Voice}, audio.Samples(otherwise), t.random.Uint64())
	}
	t.line, t.speaks = make(audio.Clip, audio.Samples(otherwise)), 0
	sound.Read(t.line, 0)
	if !t.hasty {
		t.do(action.Command{Action: &action.Press{}})
		return
	}
	// The mouth is ahead of the thumb.
	t.speaks, t.pressAt = t.world.Now(), t.after(100, 300)
}
