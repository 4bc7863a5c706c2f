package core

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/radio"
)

// Reception is how one listener got a spurt.
type Reception struct {
	Heard   bool          // a packet arrived; the delays mean nothing otherwise
	Network time.Duration // from the grant to the first packet
	// Mouth-to-ear, after the frame's own 20 ms, is made of these.
	Codec, Link, Buffer, Gateway, Extra time.Duration

	LostStart, LostEnd time.Duration
	LostFrames, Frames int
	Cause              Loss // the main one, if anything was lost
	// Gaps lists the lost frames, as pairs of the first and the one after the last.
	Gaps []int

	expected            bool
	played, first, next int
	slowest             time.Duration
	blame               [lossCauses]int // frames that arrived or were sent in vain, by cause
	obstructions        []obstruction
}

// MouthToEar is the delay from an utterance to its playback. It holds for the whole spurt.
func (r *Reception) MouthToEar() time.Duration {
	return audio.FrameTime + r.Codec + r.Link + r.Buffer + r.Gateway + r.Extra
}

// hear handles a voice packet at a listener. The first one sets the playout time for the whole spurt.
func (p *port) hear(t *Spurt, frame int) {
	s, r := p.call.session, &t.receptions[p.index]
	if loss := s.Scenario.Loss; loss > 0 && p.member.losses.Float64() < loss {
		return
	}
	played := (p.client == nil || p.client.ReceiveVoice(t.port.user.SSRC)) && !t.closed && !p.member.Status.Inhibited && !p.member.drownedOut(t)
	switch {
	case p.member.Status.Inhibited:
		r.blame[LostInhibited]++
	case !played && p.inCall && frame != openingFrame:
		r.blame[LostOtherTalker]++
	}
	if played {
		transit := s.now - t.sentAt(frame)
		if !r.Heard {
			r.Heard, r.expected, r.Network = true, true, s.now-t.Start
			r.Codec, r.Link, r.Buffer, r.Extra = s.Scenario.Codec.Delay, max(0, transit), p.buffer(t, transit), s.ExtraDelay
			r.Gateway = t.Talker.gatewayDelay() + p.member.gatewayDelay()
			s.emit(Event{Kind: Hearing, Member: p.member, Peer: t.Talker, Call: t.Call, Spurt: t, Reception: r})
		}
		if p.joinedAt > t.Start {
			s.emit(Event{Kind: LateEntry, Member: p.member, Peer: t.Talker, Call: t.Call, Delay: s.now + r.Buffer + r.Codec - p.joinedAt})
			p.joinedAt = 0
		}
		r.slowest = max(r.slowest, transit)
		played = frame >= r.next && transit <= r.Link+r.Buffer
		if !played && frame != openingFrame {
			r.blame[LostLate]++
		}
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
func (p *port) buffer(t *Spurt, transit time.Duration) time.Duration {
	sc := p.call.session.Scenario
	switch {
	case sc.MouthToEar > 0:
		return max(0, sc.MouthToEar-audio.FrameTime-sc.Codec.Delay-max(0, transit))
	case sc.Playout.Adaptive && p.transit > 0:
		return max(0, p.transit+radio.CellJitter-transit)
	case !sc.Playout.Auto:
		return sc.Playout.Buffer
	case p.link == scenario.OnNetwork && t.port.via == t.Talker:
		return leastBuffer
	case p.link == scenario.ProSe:
		return sc.Network.Sidelink.Jitter(1)
	}
	turns := 0
	for _, other := range p.call.ports {
		if other.link == scenario.Relay && other.via == p.via && other.member != p.via && p.member != p.via {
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
	var missed [lossCauses][]string
	for i := range t.receptions {
		r, p := &t.receptions[i], t.Call.listener(i)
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
		if r.Grave() {
			missed[r.Cause] = append(missed[r.Cause], p.member.Name)
		}
	}
	for cause, names := range missed {
		if names != nil {
			s.emit(Event{Kind: Missed, Member: t.Talker, Call: t.Call, Spurt: t, N: len(names), Text: listNames(names) + ": " + Loss(cause).String()})
		}
	}
}

// Grave reports whether the listener lost enough to miss the sense: all of it, a third of it, or a word's worth
// to something other than the link's usual losses.
func (r *Reception) Grave() bool {
	const wordFrames = 12
	routine := r.Cause == LostOnLink || r.Cause == LostLate
	return r.LostFrames > 0 && r.LostFrames == r.Frames || r.LostFrames >= wordFrames && (!routine || 3*r.LostFrames > r.Frames)
}

func listNames(names []string) string {
	const most = 3
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
	}
	return strings.Join(names, ", ")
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
	} else {
		from, to := time.Duration(r.first)*audio.FrameTime, min(t.Length, time.Duration(r.next)*audio.FrameTime)
		r.LostStart = min(spoken, max(0, from-t.onset))
		r.LostEnd = min(spoken-r.LostStart, max(0, t.finish-to))
	}
	r.Cause = t.mainCause(r)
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
