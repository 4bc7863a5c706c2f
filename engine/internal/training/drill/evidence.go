package drill

import (
	"fmt"
	"time"

	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/narrate"
)

// evidence is everything that was observed of the operator, by the check that it bears on.
type evidence struct {
	session *core.Session
	trainee string
	seen    map[scenario.Check][]observation
}

// observation is one chance to get something right.
type observation struct {
	at   time.Duration
	text string
	// It is a fault outright, or if value is over the objective's limit; or it could not be measured.
	fault      bool
	value      time.Duration
	unmeasured bool
}

func (e *evidence) add(check scenario.Check, o observation) {
	if e.session.Scenario.Drill == nil {
		return
	}
	if e.seen == nil {
		e.seen = map[scenario.Check][]observation{}
	}
	e.seen[check] = append(e.seen[check], o)
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.1f s", d.Seconds()) }

const (
	noMicrophone = "there was no microphone"
	lateRelease  = "the key's release was inferred, not reported"
	// inference is the most by which an inferred release is late.
	inference = 800 * time.Millisecond
)

func (w *watch) notePress(call *core.Call) {
	now, turn, busy := w.session.Now(), w.d.turnFor(call), w.heard(reaction)
	// An emergency may break in, and a floor that has just been given up is no longer busy.
	if mayday := w.alerts[w.you]; busy != nil && !busy.Over && !mayday {
		w.add(scenario.ClearChannel, observation{at: now, fault: true, text: "You keyed up while " + busy.Talker.Name + " was talking."})
	} else {
		w.add(scenario.ClearChannel, observation{at: now})
	}
	switch open := w.d.Turn(); {
	case turn != nil:
		w.add(scenario.InTurn, observation{at: now})
	case open != nil && open.Speaks():
		w.add(scenario.InTurn, observation{at: now, fault: true, text: "You keyed up on the wrong call: " + narrate.Call(call, w.you) + "."})
	default:
		w.add(scenario.InTurn, observation{at: now, fault: true, text: "You keyed up when it was not your turn."})
	}
	if w.Silence() && turn == nil && now-w.silentSince > reaction {
		w.intrusions++
		w.add(scenario.KeepSilence, observation{at: now, fault: true, text: "You keyed up during radio silence."})
	}
	if turn != nil && !turn.timed {
		turn.timed = true
		wait := now - max(turn.began, w.quietSince)
		if turn.ignored > 0 {
			w.add(scenario.ReplyTime, observation{at: now, fault: true, text: turn.Partner + " had to call you again."})
		} else if !turn.Do.Personal() && turn.previous != nil && turn.previous.Speaks() {
			w.add(scenario.ReplyTime, observation{at: now, value: wait, text: "You took " + seconds(wait) + " to reply."})
		}
	}
}

func (w *watch) endSilence() {
	if w.Silence() && w.intrusions == 0 {
		w.add(scenario.KeepSilence, observation{at: w.silentSince})
	}
	w.silentSince = -1
}

func (w *watch) noteSpeech(u *utterance) {
	end, inferred := u.Start+u.Length, w.inputMode == "inferred"
	length := observation{at: u.Start, value: u.Length, text: "You held the floor for " + seconds(u.Length) + "."}
	if inferred {
		length.value -= inference
	}
	w.add(scenario.Length, length)
	if !u.measured {
		for _, check := range []scenario.Check{scenario.WaitForTone, scenario.HoldToTheEnd, scenario.DeadAir} {
			w.add(check, observation{at: u.Start, unmeasured: true, text: noMicrophone})
		}
		return
	}
	if u.mute {
		w.add(scenario.DeadAir, observation{at: u.Start, value: length.value, text: "You held the floor for " + seconds(u.Length) + " and said nothing."})
		return
	}
	w.add(scenario.WaitForTone, observation{at: u.Start, value: -u.onset, text: "You spoke " + narrate.Millis(-u.onset) + " before the tone."})
	dead := max(u.onset, u.pause)
	switch {
	case u.cause != "":
	case inferred:
		w.add(scenario.HoldToTheEnd, observation{at: end, unmeasured: true, text: lateRelease})
	default:
		dead = max(dead, -u.overrun())
		w.add(scenario.HoldToTheEnd, observation{at: end, value: u.overrun(), text: "You let go " + narrate.Millis(u.overrun()) + " before you had finished."})
	}
	w.add(scenario.DeadAir, observation{at: u.Start, value: dead, text: "You held the floor through " + seconds(dead) + " of silence."})
}

func (w *watch) noteYield(u *utterance) {
	cut := u.Start + u.Length
	held := w.session.Now() - cut
	o := observation{at: cut, value: held, text: "You kept the button down for " + seconds(held) + " after being pre-empted."}
	switch w.inputMode {
	case "inferred":
		o.unmeasured, o.text = true, lateRelease
	case "toggle":
		o.unmeasured, o.text = true, "a toggled button lets go by itself"
	}
	w.add(scenario.Yield, o)
}

func (w *watch) noteAction(t *Turn, done bool) {
	now := w.session.Now()
	switch {
	case t.Do.Declares() && done:
		w.add(scenario.EmergencyButton, observation{at: now, value: now - t.opened, text: "You took " + seconds(now-t.opened) + " to use the emergency button."})
	case t.Do.Declares():
		w.add(scenario.EmergencyButton, observation{at: t.opened, fault: true, text: "You did not use the emergency button."})
	default:
		w.add(scenario.Actions, observation{at: t.opened, fault: !done, text: "Not done: " + Instruction(t.Action) + "."})
	}
}

// answered and missed note how a turn ended.
func (w *watch) answered(t *Turn) {
	if !t.Acted {
		w.noteAction(t, false)
	}
	if t.Speaks() {
		w.add(scenario.Answers, observation{at: t.opened, fault: !t.attempted, text: "Nothing was heard from you for this: " + t.prompt()})
	}
}

func (w *watch) missed(t *Turn) {
	if w.answered(t); t.Speaks() && !t.timed {
		w.add(scenario.ReplyTime, observation{at: t.opened, fault: true, text: "You did not reply."})
	}
}

func (w *watch) noteAnswer(q *scenario.Question, choice int) {
	given := "You gave no answer"
	if choice >= 0 {
		given = "You chose “" + q.Choices[choice] + "”"
	}
	w.add(scenario.Questions, observation{
		at: w.session.Now(), fault: choice != q.Answer, text: fmt.Sprintf("%s %s; it was “%s”.", q.Text, given, q.Choices[q.Answer]),
	})
}
