package world

import (
	"slices"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/mcptt"
)

// spurts holds everyone's turns on the floor, until each is accounted for.
type spurts struct {
	count      int
	open       []*spurt
	extraDelay time.Duration // added to mouth-to-ear
}

// spurt sends a turn's frames, and keeps each listener's account of them.
type spurt struct {
	*event.Spurt
	participant *participant
	opened      bool
	settled     time.Duration
	closed      bool
	cutOff      bool
	taps        []*participant // those outside the call who are sent it
	receptions  []reception    // by participant, and then by tap
	// The speech runs from onset to finish, relative to the grant. A person's may overrun at either end.
	onset, finish time.Duration
}

// noteSpeech takes a microphone's word for where a person's speech began or ended.
func (ss *spurts) noteSpeech(id int, note func(*spurt)) {
	for _, t := range ss.open {
		if t.ID == id {
			note(t)
		}
	}
}

func (ss *spurts) cutShort() {
	for len(ss.open) > 0 {
		ss.open[0].cutShort()
	}
}

func (p *participant) startSpurt(public *event.Spurt) {
	w, c := p.world, p.call
	t := &spurt{Spurt: public, participant: p, opened: p.link == field.ProSe, taps: w.dispatch.tapsFor(public.Stray, p)}
	w.spurts.count++
	t.ID, t.Talker, t.Call, t.Start = w.spurts.count, p.member.Member, c.Call, w.now
	t.Words, t.SoFar = p.member.press.words, t.soFar
	t.receptions = make([]reception, len(c.participants)+len(c.covert))
	if p.member.Human {
		t.Words = p.member.Line
	}
	p.spurt, p.member.last = t, public
	w.spurts.open = append(w.spurts.open, t)
	w.emit(&event.Talking{Head: p.head(), Spurt: public})
	for _, other := range c.talkers {
		if !t.Stray && !other.Stray && !p.mayOverlap(other.participant) {
			w.emit(&event.DoubleTalk{Head: p.headWith(other.participant.member)})
		}
	}
	c.talkers, c.lastUsed = append(c.talkers, t), w.now
	if c.Style.Passing() && len(c.over) > 0 {
		w.After(0, c.silenceOthers)
	}
	if t.opened {
		w.At(t.sentAt(0), t)
	} else {
		w.At(w.now, t)
	}
}

func (p *participant) mayOverlap(other *participant) bool {
	direct := p.link == field.ProSe
	return !p.client.FloorControlled() || direct != (other.link == field.ProSe) || !direct && p.call.on.DualFloor
}

func (t *spurt) sentAt(frame int) time.Duration {
	return t.Start + time.Duration(frame+1)*audio.FrameTime
}

// Run sends the next frame; after the last, it waits for stragglers and then does the accounts.
func (t *spurt) Run() {
	w := t.participant.world
	switch {
	case !t.Over && !t.opened:
		t.opened = true
		t.send(event.OpeningFrame)
	case !t.Over:
		t.Frames++
		t.send(t.Frames - 1)
	case w.now < t.settled:
		w.At(t.settled, t)
		return
	default:
		t.close()
		return
	}
	t.participant.client.SentVoice()
	w.At(t.sentAt(t.Frames), t)
}

func (t *spurt) send(frame int) {
	if frame != event.OpeningFrame {
		t.noteListeners()
	}
	if t.Talker.Mute {
		return
	}
	if w := t.participant.world; w.tapAll {
		w.emitVoiceSent(t.participant.head(), t, frame)
	}
	t.participant.transmit(packet{spurt: t, hop: hop{frame: int32(frame)}})
}

// speechWait is how long after a person lets go the microphone may take to say when the speech ended.
const speechWait = 2500 * time.Millisecond

// stop ends the spurt; a cause means that it was cut off. The unfinished frame goes ahead of Floor Release.
func (t *spurt) stop(cause mcptt.Cause, by *member) {
	w, c := t.participant.world, t.participant.call
	t.Length, t.Over, t.participant.spurt = w.now-t.Start, true, nil
	if t.Length > time.Duration(t.Frames)*audio.FrameTime && !w.finished {
		t.Frames++
		t.send(t.Frames - 1)
	}
	t.finish, t.cutOff = t.Length, cause != ""
	if t.cutOff {
		t.finish = max(t.Length, t.Planned)
	}
	t.expectSomeone()
	c.talkers = slices.DeleteFunc(c.talkers, func(other *spurt) bool { return other == t })
	c.lastUsed = w.now
	network := w.Scenario.Network
	t.settled = w.now + speechWait + network.CoreRoundTrip + 2*network.Sidelink.Jitter(len(c.participants))
	w.emit(&event.Stopped{Head: t.participant.headWith(by), Spurt: t.Spurt, Cause: cause})
}
