package core

import (
	"slices"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/scenario"
	"ptt-tui/radio"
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
	Frames  int // sent so far

	port       *port
	opened     bool
	settled    time.Duration
	closed     bool
	receptions []Reception // by port
	// The speech runs from onset to finish, relative to the grant. A person's may overrun at either end.
	onset, finish time.Duration
}

// Reception is how one listener got a spurt.
type Reception struct {
	Heard   bool          // a packet arrived; the delays mean nothing otherwise
	Network time.Duration // from the grant to the first packet
	// Mouth-to-ear, after the frame's own 20 ms, is made of these.
	Codec, Link, Buffer, Extra time.Duration

	LostStart, LostEnd time.Duration
	LostFrames, Frames int
	// Gaps lists the lost frames, as pairs of the first and the one after the last.
	Gaps []int

	expected            bool
	played, first, next int
	slowest             time.Duration
}

// MouthToEar is the delay from an utterance to its playback. It holds for the whole spurt.
func (r *Reception) MouthToEar() time.Duration {
	return audio.FrameTime + r.Codec + r.Link + r.Buffer + r.Extra
}

// openingFrame is a packet of silence that an on-network talker sends at the grant, to show the server
// that Floor Granted has arrived. Off-network the first packet is the first full frame, 20 ms later.
const openingFrame = -1

func (p *port) startSpurt() {
	s, c, pr := p.call.session, p.call, p.member.press
	s.spurts++
	t := &Spurt{
		ID: s.spurts, Talker: p.member, Call: c, Start: s.now, Words: pr.words, Planned: s.plan(pr),
		port: p, opened: p.link == scenario.ProSe, receptions: make([]Reception, len(c.ports)),
	}
	if p.member.Human {
		t.Words = p.member.Line
	}
	p.spurt, p.member.last, s.open = t, t, append(s.open, t)
	t.noteListeners()
	s.emit(Event{Kind: Talking, Member: p.member, Call: c, Spurt: t})
	for _, other := range c.talkers {
		if !p.mayOverlap(other.port) {
			s.emit(Event{Kind: DoubleTalk, Member: p.member, Peer: other.Talker, Call: c})
		}
	}
	c.talkers = append(c.talkers, t)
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

// noteListeners marks those who ought to hear the spurt, so that a total loss is counted.
func (t *Spurt) noteListeners() {
	for i, p := range t.Call.ports {
		t.receptions[i].expected = t.receptions[i].expected || p.inCall && p != t.port
	}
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
	if t.finish = t.Length; cause != "" {
		t.finish = max(t.Length, t.Planned)
	}
	t.noteListeners()
	c.talkers = slices.DeleteFunc(c.talkers, func(other *Spurt) bool { return other == t })
	network := s.Scenario.Network
	t.settled = s.now + speechWait + network.CoreRoundTrip + 2*network.Sidelink.Jitter(len(c.ports))
	s.emit(Event{Kind: Stopped, Member: t.Talker, Peer: by, Call: c, Spurt: t, Text: cause})
}

// hear handles a voice packet at a listener. The first one sets the playout time for the whole spurt.
func (p *port) hear(t *Spurt, frame int) {
	s, r := p.call.session, &t.receptions[p.index]
	if loss := s.Scenario.Loss; loss > 0 && p.member.losses.Float64() < loss {
		return
	}
	played := p.client.ReceiveVoice(t.port.user.SSRC) && !t.closed
	if played {
		transit := s.now - t.sentAt(frame)
		if !r.Heard {
			r.Heard, r.expected, r.Network = true, true, s.now-t.Start
			r.Codec, r.Link, r.Buffer, r.Extra = s.Scenario.Codec.Delay, max(0, transit), p.buffer(transit), s.ExtraDelay
			s.emit(Event{Kind: Hearing, Member: p.member, Peer: t.Talker, Call: t.Call, Spurt: t, Reception: r})
		}
		r.slowest = max(r.slowest, transit)
		played = frame != openingFrame && transit <= r.Link+r.Buffer
	}
	if played {
		if r.played++; r.played == 1 {
			r.first = frame
		}
		if frame > r.next {
			r.Gaps = append(r.Gaps, r.next, frame)
		}
		r.next = frame + 1
	}
	if s.tapAll || p.member.tapped {
		s.emit(Event{Kind: VoiceGot, Member: p.member, Peer: t.Talker, Call: t.Call, Spurt: t, N: frame, Played: played})
	}
}

// leastBuffer is one frame, which covers an unloaded cell's jitter with room to spare.
const leastBuffer = audio.FrameTime

// buffer is how long a listener holds the first packet of a spurt, which took transit to arrive.
func (p *port) buffer(transit time.Duration) time.Duration {
	sc := p.call.session.Scenario
	switch {
	case sc.MouthToEar > 0:
		return max(0, sc.MouthToEar-audio.FrameTime-sc.Codec.Delay-max(0, transit))
	case sc.Playout.Adaptive && p.transit > 0:
		return max(0, p.transit+radio.CellJitter-transit)
	case !sc.Playout.Auto:
		return sc.Playout.Buffer
	case p.link == scenario.OnNetwork:
		return leastBuffer
	case p.link == scenario.ProSe:
		return sc.Network.Sidelink.Jitter(1)
	}
	turns := 0
	for _, other := range p.call.ports {
		if other.via == p.via && other.member != p.via && p.member != p.via {
			turns++
		}
	}
	return sc.Network.Sidelink.Jitter(max(1, turns)) + radio.CellJitter
}

// close reports each listener's losses.
func (t *Spurt) close() {
	s := t.Call.session
	if t.closed {
		return
	}
	t.closed = true
	s.open = slices.DeleteFunc(s.open, func(other *Spurt) bool { return other == t })
	for i, p := range t.Call.ports {
		r := &t.receptions[i]
		if !r.expected || t.Frames == 0 && !r.Heard {
			continue
		}
		if t.account(r); r.next < t.Frames {
			r.Gaps = append(r.Gaps, r.next, t.Frames)
		}
		if r.Heard { // follow a slower link at once, and a faster one by degrees
			p.transit = max(r.slowest, (3*p.transit+r.slowest)/4)
		}
		s.emit(Event{Kind: Received, Member: p.member, Peer: t.Talker, Call: t.Call, Spurt: t, Reception: r})
	}
}

// SoFar is how a member has received a spurt that is over, if no more of it arrives.
func (t *Spurt) SoFar(m *Member) (r Reception) {
	if p := t.Call.portOf[m.radio]; p != nil {
		r = t.receptions[p.index]
	}
	t.account(&r)
	return r
}

func (t *Spurt) account(r *Reception) {
	r.Frames, r.LostFrames = t.Frames, t.Frames-r.played
	spoken := max(0, t.finish-t.onset)
	if r.played == 0 {
		r.LostStart = spoken
		return
	}
	from, to := time.Duration(r.first)*audio.FrameTime, min(t.Length, time.Duration(r.next)*audio.FrameTime)
	r.LostStart = min(spoken, max(0, from-t.onset))
	r.LostEnd = min(spoken-r.LostStart, max(0, t.finish-to))
}

// cutShort closes a spurt at the end of the session. Frames that may still be on their way are not losses.
func (t *Spurt) cutShort() {
	s := t.Call.session
	if !t.Over {
		t.stop("", nil)
	}
	due := t.Frames
	for i := range t.receptions {
		if r := &t.receptions[i]; r.Heard {
			due = min(due, int((s.now-t.Start-r.Link-r.Buffer)/audio.FrameTime))
		} else if s.now-t.Start < time.Second {
			r.expected = false
		}
	}
	if due = max(0, due); due < t.Frames {
		t.Frames, t.Length = due, time.Duration(due)*audio.FrameTime
		t.finish = min(t.finish, t.Length)
		for i := range t.receptions {
			r := &t.receptions[i]
			r.played = max(0, r.played-max(0, r.next-due))
		}
	}
	t.close()
}
