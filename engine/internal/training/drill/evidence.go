package drill

import (
	"fmt"
	"time"

	"ptt-tui/engine/internal/observe/narrate"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
)

// observation is one chance to get something right.
type observation struct {
	at   time.Duration
	text string
	// It is a fault outright, or if value is over the objective's limit; or it could not be measured.
	fault      bool
	value      time.Duration
	unmeasured bool
}

// add keeps an observation for a check.
func (p *Part) add(check *setup.Check, o observation) {
	if p.world.Scenario.Drill != nil {
		p.seen[check] = append(p.seen[check], o)
	}
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.1f s", d.Seconds()) }

const (
	noMicrophone = "there was no microphone"
	lateRelease  = "the key's release was inferred, not reported"
	// inference is the most by which an inferred release is late.
	inference = 800 * time.Millisecond
)

func (p *Part) notePress(call *event.Call) {
	now, t, busy := p.world.Now(), p.turnFor(call), p.heard(reaction)
	// An emergency may break in, and a floor that has just been given up is no longer busy.
	if busy != nil && !busy.Over && !p.director.maydays[p.you] {
		p.add(setup.ClearChannel, observation{at: now, fault: true, text: "You keyed up while " + busy.Talker.Name + " was talking."})
	} else {
		p.add(setup.ClearChannel, observation{at: now})
	}
	switch open := p.nextTurn(); {
	case t != nil:
		p.add(setup.InTurn, observation{at: now})
	case open != nil && open.Speaks():
		p.add(setup.InTurn, observation{at: now, fault: true, text: "You keyed up on the wrong call: " + narrate.Call(call, p.you) + "."})
	default:
		p.add(setup.InTurn, observation{at: now, fault: true, text: "You keyed up when it was not your turn."})
	}
	if p.inSilence() && t == nil && now-p.silentSince > reaction {
		p.intrusions++
		p.add(setup.KeepSilence, observation{at: now, fault: true, text: "You keyed up during radio silence."})
	}
	if t != nil && !t.timed {
		t.timed = true
		wait := now - max(t.began, p.quietSince)
		if t.ignored > 0 {
			p.add(setup.ReplyTime, observation{at: now, fault: true, text: t.Partner + " had to call you again."})
		} else if !t.Personal() && t.previous != nil && t.previous.Speaks() {
			p.add(setup.ReplyTime, observation{at: now, value: wait, text: "You took " + seconds(wait) + " to reply."})
		}
	}
}

func (p *Part) endSilence() {
	if p.inSilence() && p.intrusions == 0 {
		p.add(setup.KeepSilence, observation{at: p.silentSince})
	}
	p.silentSince = -1
}

func (p *Part) noteSpeech(u *utterance) {
	end, inferred := u.Start+u.Length, p.inputMode == "inferred"
	length := observation{at: u.Start, value: u.Length, text: "You held the floor for " + seconds(u.Length) + "."}
	if inferred {
		length.value -= inference
	}
	p.add(setup.Length, length)
	if !u.measured {
		for _, check := range []*setup.Check{setup.WaitForTone, setup.HoldToTheEnd, setup.DeadAir} {
			p.add(check, observation{at: u.Start, unmeasured: true, text: noMicrophone})
		}
		return
	}
	if u.mute {
		p.add(setup.DeadAir, observation{at: u.Start, value: length.value, text: "You held the floor for " + seconds(u.Length) + " and said nothing."})
		return
	}
	p.add(setup.WaitForTone, observation{at: u.Start, value: -u.onset, text: "You spoke " + narrate.Millis(-u.onset) + " before the tone."})
	dead := max(u.onset, u.pause)
	switch {
	case u.cause != "":
	case inferred:
		p.add(setup.HoldToTheEnd, observation{at: end, unmeasured: true, text: lateRelease})
	default:
		dead = max(dead, -u.overrun())
		p.add(setup.HoldToTheEnd, observation{at: end, value: u.overrun(), text: "You let go " + narrate.Millis(u.overrun()) + " before you had finished."})
	}
	p.add(setup.DeadAir, observation{at: u.Start, value: dead, text: "You held the floor through " + seconds(dead) + " of silence."})
}

// noteYield measures how long the button stayed down after a pre-emption, if there has been one.
func (p *Part) noteYield() {
	u := p.cutOff
	if u == nil {
		return
	}
	p.cutOff = nil
	cut := u.Start + u.Length
	held := p.world.Now() - cut
	o := observation{at: cut, value: held, text: "You kept the button down for " + seconds(held) + " after being pre-empted."}
	switch p.inputMode {
	case "inferred":
		o.unmeasured, o.text = true, lateRelease
	case "toggle":
		o.unmeasured, o.text = true, "a toggled button lets go by itself"
	}
	p.add(setup.Yield, o)
}

func (p *Part) noteAction(t *turn, done bool) {
	now := p.world.Now()
	switch {
	case t.Declares() && done:
		p.add(setup.EmergencyButton, observation{at: now, value: now - t.opened, text: "You took " + seconds(now-t.opened) + " to use the emergency button."})
	case t.Declares():
		p.add(setup.EmergencyButton, observation{at: t.opened, fault: true, text: "You did not use the emergency button."})
	default:
		p.add(setup.Actions, observation{at: t.opened, fault: !done, text: "Not done: " + instruction(t.Command) + "."})
	}
}

// noteAnswered and noteMissed note how a turn ended.
func (p *Part) noteAnswered(t *turn) {
	if !t.acted {
		p.noteAction(t, false)
	}
	if t.Speaks() {
		p.add(setup.Answers, observation{at: t.opened, fault: !t.attempted, text: "Nothing was heard from you for this: " + t.prompt()})
	}
}

func (p *Part) noteMissed(t *turn) {
	p.noteAnswered(t)
	if t.Expect != nil && !t.judged {
		p.unspoken = append(p.unspoken, stats.Fault{Seconds: roundedSeconds(t.opened), Evidence: "No message came for this: " + t.prompt(), Unspoken: true})
	}
	if t.Speaks() && !t.timed {
		p.add(setup.ReplyTime, observation{at: t.opened, fault: true, text: "You did not reply."})
	}
}

func (p *Part) noteChoice(q *setup.Question, choice int) {
	given := "You gave no answer"
	if choice != noChoice {
		given = "You chose “" + q.Choices[choice] + "”"
	}
	p.add(setup.Questions, observation{
		at: p.world.Now(), fault: choice != q.Answer, text: fmt.Sprintf("%s %s; it was “%s”.", q.Text, given, q.Choices[q.Answer]),
	})
}
