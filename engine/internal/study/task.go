package study

import (
	"fmt"
	"math/rand/v2"
	"time"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/engine/internal/world"
)

const (
	partnerVoice = "rms"
	// shortestTurn tells a turn from a slip of the thumb.
	shortestTurn = 250 * time.Millisecond
	// tail is the quiet at the end of a trial, and settling that at its start.
	tail     = 400 * time.Millisecond
	settling = 600 * time.Millisecond
	// mismatchShare is how often the partner's number differs from the participant's.
	mismatchShare = 0.25
)

// task has a participant and a simulated partner take turns in one session, and measures how it goes.
type task struct {
	*Design
	world        *world.World
	you, partner *event.Member
	random       *rand.Rand

	round   int
	prompt  string
	open    bool // it is the participant's turn
	number  string
	replied time.Duration // when the partner's last words reached the participant
	behaviour
}

// behaviour is what was measured in one session. The lists are in milliseconds.
type behaviour struct {
	began, ended                    time.Duration
	mouthToEar, access              []float64
	turnGaps, replyTimes, heardGaps []float64
	clipped                         []float64
	simultaneous, denials, lost     int
	finished                        bool

	released time.Duration
}

func newTask(d *Design, w *world.World) *task {
	t := &task{Design: d, world: w, you: w.Member(you), partner: w.Member(partner), random: w.Seed.Stream("task"), prompt: "Get ready…"}
	w.Subscribe(t)
	return t
}

// Prompt implements room.Prompter. It changes only on the participant's own release, so that its timing says
// nothing of the delay.
func (t *task) Prompt() (string, []string) { return t.prompt, nil }

// connect sets the call up, so that every press measures floor control alone.
func (t *task) connect() {
	w, call := t.world, t.you.Selected()
	for _, m := range []*event.Member{t.partner, t.you} {
		if !call.Place(m).InCall {
			w.Do(action.By(m.Name, &action.Join{}))
			w.After(settling, t.connect)
			return
		}
	}
	t.began, t.open = w.Now(), true
	t.ask()
}

func (t *task) ask() {
	last := t.number
	t.number = fmt.Sprintf("%d %d", 1+t.random.IntN(9), 1+t.random.IntN(9))
	switch {
	case t.round == t.Turns && t.Task == permit:
		t.prompt = ""
	case t.round == t.Turns:
		t.prompt = "Listen."
	case t.Task == permit:
		t.prompt = fmt.Sprintf("Press, wait for the three beeps, then let go (%d of %d).", t.round+1, t.Turns)
	case t.Task == ownVoice:
		t.prompt = "Press, wait for the beeps, and read aloud: “" + t.Lines[t.round%len(t.Lines)].Text + "”"
	case t.Task == exchange && t.round > 0:
		t.prompt = "When your partner has answered, say: “" + t.Lines[2*t.round].Text + "”"
	case t.Task == exchange:
		t.prompt = "Say: “" + t.Lines[0].Text + "”"
	case t.round > 0:
		t.prompt = fmt.Sprintf("Listen. Is your partner's number also %s? Say yes or no, then read out:  %s", last, t.number)
	default:
		t.prompt = "Read out:  " + t.number
	}
}

// Handle implements event.Sink.
func (t *task) Handle(e event.Event) {
	mine := e.Header().Member == t.you
	switch e := e.(type) {
	case *event.Began:
		t.world.After(0, t.connect)
	case *event.Pressed:
		t.pressed(e)
	case *event.Access:
		if mine && e.Outcome == event.Immediate {
			t.access = append(t.access, stats.Millis(e.Delay))
		} else if mine && e.Outcome == event.Denied {
			t.denials++
		}
	case *event.Hearing:
		if t.Task != ownVoice {
			t.mouthToEar = append(t.mouthToEar, stats.Millis(e.Reception.MouthToEar()))
		}
		if mine && t.released > 0 {
			t.heardGaps = append(t.heardGaps, stats.Millis(e.Spurt.Start+e.Reception.MouthToEar()-t.released))
		}
	case *event.Received:
		t.lost += e.Reception.LostFrames
		if !mine {
			t.clipped = append(t.clipped, stats.Millis(e.Reception.LostStart+e.Reception.LostEnd))
		}
	case *event.Stopped:
		if mine && t.open && (e.Spurt.Length >= shortestTurn || t.Task == permit) {
			t.spoke(e.Spurt)
		}
	case *event.Input:
		if note, is := e.Action.(*action.Note); is && note.Topic == action.Monitor {
			t.monitored(note.Text)
		}
	}
}

func (t *task) monitored(note string) {
	var spurt int
	var target, achieved float64
	if _, err := fmt.Sscanf(note, action.MonitorFormat, &spurt, &target, &achieved); err == nil {
		t.mouthToEar = append(t.mouthToEar, achieved)
	}
}

func (t *task) pressed(e *event.Pressed) {
	if t.you.Pressing() && t.partner.Pressing() {
		t.simultaneous++
	}
	if e.Member == t.you && t.open && t.replied > 0 {
		t.turnGaps, t.replied = append(t.turnGaps, stats.Millis(e.At-t.replied)), 0
	}
}

// whenHeard calls do once the end of a spurt has reached a listener's ear, or soon after if none of it does.
func (t *task) whenHeard(spurt *event.Spurt, listener *event.Member, do func()) {
	w, end := t.world, spurt.Start+spurt.Length
	switch r := spurt.SoFar(listener); {
	case r.Heard:
		w.After(end+r.MouthToEar()-w.Now(), do)
	case w.Now() > end+time.Second+w.Scenario.Network.CoreRoundTrip:
		do()
	default:
		w.After(10*time.Millisecond, func() { t.whenHeard(spurt, listener, do) })
	}
}

func (t *task) spoke(spurt *event.Spurt) {
	t.round, t.released = t.round+1, t.world.Now()
	reply := t.reply()
	t.ask()
	t.open = reply == nil && t.round < t.Turns
	if t.open {
		return
	}
	t.world.After(0, func() {
		switch {
		case t.Task == permit:
			t.finish(t.world.Now())
		case reply == nil:
			t.whenHeard(spurt, t.partner, func() { t.finish(t.world.Now()) })
		default:
			t.whenHeard(spurt, t.partner, func() { t.answer(reply) })
		}
	})
}

func (t *task) reply() *setup.Words {
	switch t.Task {
	case exchange:
		return t.Lines[2*t.round-1]
	case numbers:
		digits := []byte(t.number)
		if t.random.Float64() < mismatchShare {
			digits[2] = '1' + (digits[2]-'1'+1+byte(t.random.IntN(8)))%9
		}
		words, _ := scenario.Speak(partnerVoice, string(digits)) // the bank has every digit
		return words
	}
	return nil
}

// answer has the partner reply after its drawn reply time, and again if it is refused.
func (t *task) answer(words *setup.Words) {
	w, wait, before := t.world, t.ReplyTime.Draw(t.random), t.partner.LastSpurt()
	t.replyTimes = append(t.replyTimes, stats.Millis(wait))
	w.After(max(wait, time.Millisecond), func() {
		w.Play(setup.Step{Command: action.Command{Who: partner}, Words: words}, func() {
			spurt := t.partner.LastSpurt()
			if spurt == before {
				t.answer(words)
				return
			}
			last := t.round == t.Turns
			t.open = !last
			t.whenHeard(spurt, t.you, func() {
				if last {
					t.finish(w.Now())
				}
			})
			if r := spurt.SoFar(t.you); r.Heard { // so that a press before the end is a negative gap
				t.replied = w.Now() + r.MouthToEar()
			}
		})
	})
}

func (t *task) finish(at time.Duration) {
	t.ended = at
	t.world.After(tail, func() {
		t.finished = true
		t.world.EndAt(t.world.Now())
	})
}
