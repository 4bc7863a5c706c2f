package study

import (
	"fmt"
	"math/rand/v2"
	"time"

	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/stats"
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
	session      *core.Session
	you, partner *core.Member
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

func newTask(d *Design, s *core.Session) *task {
	t := &task{Design: d, session: s, you: s.Member(you), partner: s.Member(partner), random: s.Stream("task"), prompt: "Get ready…"}
	s.Subscribe(t)
	return t
}

// Prompt implements live.Prompter. It changes only on the participant's own release, so that its timing says
// nothing of the delay.
func (t *task) Prompt() (string, []string) { return t.prompt, nil }

// connect sets the call up, so that every press measures floor control alone.
func (t *task) connect() {
	s, call := t.session, t.you.Selected()
	for _, m := range []*core.Member{t.partner, t.you} {
		if !call.Place(m).InCall {
			s.Do(scenario.Action{Do: scenario.Join, Who: m.Name})
			s.After(settling, t.connect)
			return
		}
	}
	t.began, t.open = s.Now(), true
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

// Handle implements core.Sink.
func (t *task) Handle(e *core.Event) {
	switch mine := e.Member == t.you; e.Kind {
	case core.Began:
		t.session.After(0, t.connect)
	case core.Pressed:
		t.pressed(e)
	case core.Access:
		if mine && e.Outcome == core.Immediate {
			t.access = append(t.access, stats.Millis(e.Delay))
		} else if mine && e.Outcome == core.Denied {
			t.denials++
		}
	case core.Hearing:
		if t.Task != ownVoice {
			t.mouthToEar = append(t.mouthToEar, stats.Millis(e.Reception.MouthToEar()))
		}
		if mine && t.released > 0 {
			t.heardGaps = append(t.heardGaps, stats.Millis(e.Spurt.Start+e.Reception.MouthToEar()-t.released))
		}
	case core.Received:
		if t.lost += e.Reception.LostFrames; !mine {
			t.clipped = append(t.clipped, stats.Millis(e.Reception.LostStart+e.Reception.LostEnd))
		}
	case core.Stopped:
		if mine && t.open && (e.Spurt.Length >= shortestTurn || t.Task == permit) {
			t.spoke(e.Spurt)
		}
	case core.Input:
		var spurt int
		var target, achieved float64
		if to := e.Action.To; len(to) == 2 && to[0] == "monitor" {
			if _, err := fmt.Sscanf(to[1], "spurt=%d target_ms=%g achieved_ms=%g", &spurt, &target, &achieved); err == nil {
				t.mouthToEar = append(t.mouthToEar, achieved)
			}
		}
	}
}

func (t *task) pressed(e *core.Event) {
	if t.you.Pressing() && t.partner.Pressing() {
		t.simultaneous++
	}
	if e.Member == t.you && t.open && t.replied > 0 {
		t.turnGaps, t.replied = append(t.turnGaps, stats.Millis(e.At-t.replied)), 0
	}
}

// whenHeard calls do once the end of a spurt has reached a listener's ear, or soon after if none of it does.
func (t *task) whenHeard(spurt *core.Spurt, listener *core.Member, do func()) {
	s, end := t.session, spurt.Start+spurt.Length
	switch r := spurt.SoFar(listener); {
	case r.Heard:
		s.After(end+r.MouthToEar()-s.Now(), do)
	case s.Now() > end+time.Second+s.Scenario.Network.CoreRoundTrip:
		do()
	default:
		s.After(10*time.Millisecond, func() { t.whenHeard(spurt, listener, do) })
	}
}

func (t *task) spoke(spurt *core.Spurt) {
	t.round, t.released = t.round+1, t.session.Now()
	reply := t.reply()
	t.ask()
	if t.open = reply == nil && t.round < t.Turns; t.open {
		return
	}
	t.session.After(0, func() {
		switch {
		case t.Task == permit:
			t.finish(t.session.Now())
		case reply == nil:
			t.whenHeard(spurt, t.partner, func() { t.finish(t.session.Now()) })
		default:
			t.whenHeard(spurt, t.partner, func() { t.answer(reply) })
		}
	})
}

func (t *task) reply() *scenario.Words {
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
func (t *task) answer(words *scenario.Words) {
	s, wait, before := t.session, t.ReplyTime.Draw(t.random), t.partner.LastSpurt()
	t.replyTimes = append(t.replyTimes, stats.Millis(wait))
	s.After(max(wait, time.Millisecond), func() {
		s.Play(scenario.Step{Action: scenario.Action{Who: partner}, Words: words}, func() {
			spurt := t.partner.LastSpurt()
			if spurt == before {
				t.answer(words)
				return
			}
			last := t.round == t.Turns
			t.open = !last
			t.whenHeard(spurt, t.you, func() {
				if last {
					t.finish(s.Now())
				}
			})
			if r := spurt.SoFar(t.you); r.Heard { // so that a press before the end is a negative gap
				t.replied = s.Now() + r.MouthToEar()
			}
		})
	})
}

func (t *task) finish(at time.Duration) {
	t.ended = at
	t.session.After(tail, func() {
		t.finished = true
		t.session.EndAt(t.session.Now())
	})
}
