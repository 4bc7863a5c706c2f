package drill

import (
	"math/rand/v2"
	"strconv"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/mcptt"
)

// Trainees names the kinds of simulated trainee.
var Trainees = []string{"model", "hasty", "silent"}

// Beat is how often a Trainee must be stepped.
const Beat = 10 * time.Millisecond

// Trainee is a simulated person. Like a real one it has only the button, the keys and a microphone,
// and the score knows nothing of which it is.
type Trainee struct {
	d      *Director
	mic    *ear.Microphone
	hasty  bool
	silent bool
	random *rand.Rand

	started bool
	due     time.Duration // when it will next act; 0 while it has no plan
	line    audio.Clip
	speaks  time.Duration // from when; 0 until decided
	thumb   time.Duration // when a hasty press will follow the first word
	blurted bool
}

// NewTrainee seats a simulated trainee of one of the Trainees' kinds. Call it before the session starts.
func NewTrainee(d *Director, mic *ear.Microphone, kind string) *Trainee {
	t := &Trainee{d: d, mic: mic, hasty: kind == "hasty", silent: kind == "silent", random: d.session.Stream("trainee")}
	d.session.Subscribe(t)
	return t
}

// after is a time that lies between so many milliseconds from now.
func (t *Trainee) after(least, most int) time.Duration {
	return t.d.session.Now() + time.Duration(least+t.random.IntN(most-least+1))*time.Millisecond
}

// Handle implements core.Sink: the tones that a person would hear.
func (t *Trainee) Handle(e *core.Event) {
	refused := e.Kind == core.Access && (e.Outcome == core.Denied || e.Outcome == core.Failed) || e.Kind == core.Stopped && e.Text != ""
	switch {
	case e.Member != t.d.you || t.line == nil || e.Renewed:
	case e.Kind == core.Released:
		t.due = 0
	case e.Kind == core.Talking && t.hasty:
		t.due = max(t.speaks+t.line.Duration()-400*time.Millisecond, e.At+time.Second)
	case e.Kind == core.Talking:
		t.speaks = t.after(300, 500)
		t.due = t.speaks + t.line.Duration() + 250*time.Millisecond
	case refused && t.hasty:
		t.due = t.after(2500, 3500)
	case refused:
		t.due = t.after(350, 700)
		t.line = t.line[:max(0, min(len(t.line), audio.Samples(t.due-t.speaks)))]
	}
}

// Step lets the trainee live through the last Beat.
func (t *Trainee) Step() {
	s := t.d.session
	if !t.started {
		t.started = true
		s.Apply(scenario.Action{Do: scenario.Note, To: []string{"microphone", "true"}})
		s.Apply(scenario.Action{Do: scenario.Note, To: []string{"input-mode", "simulated"}})
	}
	at := audio.Samples(t.mic.Heard())
	sound := make([]int16, audio.Samples(s.Now())-at)
	if t.speaks > 0 {
		t.line.Read(sound, at-audio.Samples(t.speaks))
	}
	for i := range sound { // a quiet room
		sound[i] = audio.Clamp(float64(sound[i]) + 20*t.random.NormFloat64())
	}
	for _, report := range t.mic.Feed(at, sound) {
		s.Apply(report)
	}
	if !t.silent {
		t.decide()
	}
}

func (t *Trainee) do(a scenario.Action) {
	a.Who, t.due = t.d.you.Name, 0
	t.d.session.Apply(a)
}

// ready reports whether the trainee has had time to react, and starts that time if it has not begun.
func (t *Trainee) ready(least, most int) bool {
	if t.due == 0 && t.hasty {
		t.due = t.after(least/4, most/4)
	} else if t.due == 0 {
		t.due = t.after(least, most)
	}
	return t.d.session.Now() >= t.due
}

func (t *Trainee) decide() {
	d, turn := t.d, t.d.Turn()
	switch q := d.Question(); {
	case t.thumb != 0:
		if d.session.Now() >= t.thumb {
			t.thumb = 0
			t.do(scenario.Action{Do: scenario.Press})
		}
	case d.you.Pressing():
		if t.due != 0 && d.session.Now() >= t.due {
			t.do(scenario.Action{Do: scenario.Release})
		}
	case q != nil:
		if choice := q.Answer; t.ready(2000, 4000) {
			if t.hasty {
				choice = t.random.IntN(len(q.Choices))
			}
			t.do(scenario.Action{Do: scenario.Choose, To: []string{strconv.Itoa(choice + 1)}})
		}
	case turn != nil && !turn.Waiting:
		t.takeTurn(turn)
	case t.hasty && !t.blurted && d.Audible() && (d.Silence() || d.session.Now() > 10*time.Second):
		if t.ready(4000, 6000) {
			t.blurted = true
			t.press(nil, 1500*time.Millisecond)
		}
	default:
		t.due = 0
	}
}

func (t *Trainee) takeTurn(turn *Turn) {
	you := t.d.you
	// A private call that failed to connect must be made again. A hasty Mayday skips the button.
	redial := turn.Do == scenario.PrivateCall && you.Selected().Kind != mcptt.PrivateCall
	switch {
	case !turn.Acted && (!t.hasty || !turn.Do.Declares() || !turn.Speaks()), redial:
		if t.ready(1000, 2000) {
			t.do(turn.Action)
			t.due = t.after(300, 600)
		}
	case !turn.Speaks():
	case turn.Group != "" && you.Selected() != you.CallFor(turn.Action) && !t.hasty:
		if t.ready(500, 1000) {
			t.do(scenario.Action{Do: scenario.Select, To: []string{turn.Group}})
		}
	case t.d.Audible() && !t.hasty && !t.d.alerts[you]:
		t.due = 0
	case t.ready(500, 1100):
		t.press(turn.Words, turn.Hold)
	}
}

func (t *Trainee) press(words *scenario.Words, otherwise time.Duration) {
	you := t.d.you
	var sound audio.Source
	if words != nil {
		sound, otherwise = words.Sound(), words.Length
	}
	if sound == nil || sound.Level() == 0 {
		sound = voice.Chatter(voice.Speaker{CallSign: you.Name, Voice: you.Voice}, audio.Samples(otherwise), t.random.Uint64())
	}
	t.line, t.speaks = make(audio.Clip, audio.Samples(otherwise)), 0
	sound.Read(t.line, 0)
	if !t.hasty {
		t.do(scenario.Action{Do: scenario.Press})
		return
	}
	// The mouth is ahead of the thumb.
	t.speaks, t.thumb = t.d.session.Now(), t.after(100, 300)
}
