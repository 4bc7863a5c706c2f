package core

import (
	"slices"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/scenario"
)

// Spurt is one member's turn on the floor. Frame k holds the speech from 20k ms after the grant, and is
// sent when it is complete.
type Spurt struct {
	ID      int
	Talker  *Member
	Call    *Call
	Start   time.Duration   // the grant
	Words   *scenario.Words // nil when the talker makes it up
	Planned time.Duration   // 0 when not known
	Length  time.Duration   // once Over
	Over    bool
	// A Stray spurt comes from a gateway, has lost the floor, and reaches only the dispatchers. Skip is how
	// much of its Words had been said before it.
	Stray  bool
	Skip   time.Duration
	Frames int // sent so far

	port       *port
	opened     bool
	settled    time.Duration
	closed     bool
	cutOff     bool
	taps       []*port     // those outside the call who are sent it
	receptions []Reception // by port, and then by tap
	// The speech runs from onset to finish, relative to the grant. A person's may overrun at either end.
	onset, finish time.Duration
}

// openingFrame is a packet of silence that an on-network talker sends at the grant, to show the server
// that Floor Granted has arrived. Off-network the first packet is the first full frame, 20 ms later.
const openingFrame = -1

func (p *port) startSpurt(t *Spurt) {
	s, c := p.call.session, p.call
	s.spurts++
	t.ID, t.Talker, t.Call, t.Start, t.Words = s.spurts, p.member, c, s.now, p.member.press.words
	t.port, t.opened, t.taps = p, p.link == scenario.ProSe, s.tapsFor(t.Stray, p)
	t.receptions = make([]Reception, len(c.ports)+len(c.covert))
	if p.member.Human {
		t.Words = p.member.Line
	}
	p.spurt, p.member.last, s.open = t, t, append(s.open, t)
	s.emit(Event{Kind: Talking, Member: p.member, Call: c, Spurt: t})
	for _, other := range c.talkers {
		if !t.Stray && !other.Stray && !p.mayOverlap(other.port) {
			s.emit(Event{Kind: DoubleTalk, Member: p.member, Peer: other.Talker, Call: c})
		}
	}
	c.talkers, c.lastUsed = append(c.talkers, t), s.now
	if c.Style.passing() && len(c.over) > 0 {
		s.After(0, c.silenceOthers)
	}
	if t.opened {
		s.At(t.sentAt(0), t)
	} else {
		s.At(s.now, t)
	}
}

func (p *port) mayOverlap(other *port) bool {
	direct := p.link == scenario.ProSe
	return !p.client.FloorControlled() || direct != (other.link == scenario.ProSe) || !direct && p.call.on.DualFloor
}

func (t *Spurt) sentAt(frame int) time.Duration {
	return t.Start + time.Duration(frame+1)*audio.FrameTime
}

// Run sends the next frame; after the last, it waits for stragglers and then does the accounts.
func (t *Spurt) Run() {
	s := t.Call.session
	switch {
	case !t.Over && !t.opened:
		t.opened = true
		t.send(openingFrame)
	case !t.Over:
		t.Frames++
		t.send(t.Frames - 1)
	case s.now < t.settled:
		s.At(t.settled, t)
		return
	default:
		t.close()
		return
	}
	t.port.client.SentVoice()
	s.At(t.sentAt(t.Frames), t)
}

func (t *Spurt) send(frame int) {
	if frame != openingFrame {
		t.noteListeners()
	}
	if t.Talker.Mute {
		return
	}
	if s := t.Call.session; s.tapAll {
		s.emit(Event{Kind: VoiceSent, Member: t.Talker, Call: t.Call, Spurt: t, N: frame})
	}
	t.port.transmit(packet{spurt: t, frame: frame})
}

// speechWait is how long after a person lets go the microphone may take to say when the speech ended.
const speechWait = 2500 * time.Millisecond

// stop ends the spurt; a cause means that it was cut off. The unfinished frame goes ahead of Floor Release.
func (t *Spurt) stop(cause string, by *Member) {
	s, c := t.Call.session, t.Call
	t.Length, t.Over, t.port.spurt = s.now-t.Start, true, nil
	if t.Length > time.Duration(t.Frames)*audio.FrameTime && !s.finished {
		t.Frames++
		t.send(t.Frames - 1)
	}
	t.finish, t.cutOff = t.Length, cause != ""
	if t.cutOff {
		t.finish = max(t.Length, t.Planned)
	}
	t.expectSomeone()
	c.talkers = slices.DeleteFunc(c.talkers, func(other *Spurt) bool { return other == t })
	c.lastUsed = s.now
	network := s.Scenario.Network
	t.settled = s.now + speechWait + network.CoreRoundTrip + 2*network.Sidelink.Jitter(len(c.ports))
	s.emit(Event{Kind: Stopped, Member: t.Talker, Peer: by, Call: c, Spurt: t, Text: cause})
}
