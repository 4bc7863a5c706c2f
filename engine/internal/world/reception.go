package world

import (
	"slices"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/radio"
)

// reception is one listener's running account of a spurt.
type reception struct {
	event.Reception
	expected            bool
	played, first, next int
	slowest             time.Duration
	blame               [event.LossCauses]int // frames that arrived or were sent in vain, by cause
	obstructions        []obstruction
}

// hear handles a voice packet at a listener.
func (p *participant) hear(t *spurt, frame int) {
	w, r := p.world, &t.receptions[p.index]
	if loss := w.Scenario.Loss; loss > 0 && p.member.losses.Float64() < loss {
		return
	}
	accepted := p.client == nil || p.client.ReceiveVoice(t.participant.user.SSRC)
	played := false
	switch {
	case p.member.Status.Inhibited:
		r.blame[event.LostInhibited]++
	case accepted && !t.closed && !p.member.drownedOut(t):
		played = p.play(t, frame)
	case p.inCall && frame != event.OpeningFrame:
		r.blame[event.LostOtherTalker]++
	}
	if w.tapAll || p.member.tapped {
		w.emitVoiceGot(p.headWith(t.participant.member), t, frame, played)
	}
}

// play puts a frame in the playout buffer, and reports whether it came in time. The first packet sets the
// playout time for the whole spurt.
func (p *participant) play(t *spurt, frame int) bool {
	w, r := p.world, &t.receptions[p.index]
	transit := w.now - t.sentAt(frame)
	if !r.Heard {
		r.Heard, r.expected, r.Network = true, true, w.now-t.Start
		r.Codec, r.Link, r.Buffer, r.Extra = w.Scenario.Codec.Delay, max(0, transit), p.buffer(t, transit), w.spurts.extraDelay
		r.Gateway = t.participant.member.gatewayDelay() + p.member.gatewayDelay()
		w.emit(&event.Hearing{Head: p.headWith(t.participant.member), Spurt: t.Spurt, Reception: &r.Reception})
	}
	if p.joinedAt > t.Start {
		w.emit(&event.LateEntry{Head: p.headWith(t.participant.member), Delay: w.now + r.Buffer + r.Codec - p.joinedAt})
		p.joinedAt = 0
	}
	r.slowest = max(r.slowest, transit)
	if frame < r.next || transit > r.Link+r.Buffer {
		if frame != event.OpeningFrame {
			r.blame[event.LostLate]++
		}
		return false
	}
	if r.played == 0 {
		r.first = frame
	}
	if frame > r.next {
		r.Gaps = append(r.Gaps, r.next, frame)
	}
	r.played++
	r.next = frame + 1
	return true
}

// leastBuffer is one frame, which covers an unloaded cell's jitter with room to spare.
const leastBuffer = audio.FrameTime

// buffer is how long a listener holds the first packet of a spurt, which took transit to arrive.
func (p *participant) buffer(t *spurt, transit time.Duration) time.Duration {
	sc := p.world.Scenario
	switch {
	case sc.MouthToEar > 0:
		return max(0, sc.MouthToEar-audio.FrameTime-sc.Codec.Delay-max(0, transit))
	case sc.Playout.Adaptive && p.transit > 0:
		return max(0, p.transit+radio.CellJitter-transit)
	case !sc.Playout.Auto:
		return sc.Playout.Buffer
	case p.link == field.OnNetwork && t.participant.via == t.participant.member:
		return leastBuffer
	case p.link == field.ProSe:
		return sc.Network.Sidelink.Jitter(1)
	}
	turns := 0
	for _, other := range p.call.participants {
		if other.link == field.Relay && other.via == p.via && other.member != p.via && p.member != p.via {
			turns++
		}
	}
	return sc.Network.Sidelink.Jitter(max(1, turns)) + radio.CellJitter
}

// close reports each listener's losses.
func (t *spurt) close() {
	w := t.participant.world
	if t.closed {
		return
	}
	t.closed = true
	w.spurts.open = slices.DeleteFunc(w.spurts.open, func(other *spurt) bool { return other == t })
	var missed [event.LossCauses][]*event.Member
	for i := range t.receptions {
		r, p := &t.receptions[i], t.participant.call.listener(i)
		if !r.expected || t.Frames == 0 && !r.Heard {
			continue
		}
		t.account(r)
		if r.next < t.Frames {
			r.Gaps = append(r.Gaps, r.next, t.Frames)
		}
		if r.Heard { // follow a slower link at once, and a faster one by degrees
			p.transit = max(r.slowest, (3*p.transit+r.slowest)/4)
		}
		w.emit(&event.Received{Head: p.headWith(t.participant.member), Spurt: t.Spurt, Reception: &r.Reception})
		if r.Grave() {
			missed[r.Cause] = append(missed[r.Cause], p.member.Member)
		}
	}
	for cause, listeners := range missed {
		if listeners != nil {
			w.emit(&event.Missed{Head: t.participant.head(), Spurt: t.Spurt, Listeners: listeners, Cause: event.Loss(cause)})
		}
	}
}

func (t *spurt) soFar(m *event.Member) event.Reception {
	var r reception
	if p := t.participant.call.of(m); p != nil {
		r = t.receptions[p.index]
	}
	t.account(&r)
	return r.Reception
}

func (t *spurt) account(r *reception) {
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
func (t *spurt) cutShort() {
	w := t.participant.world
	if !t.Over {
		t.stop("", nil)
	}
	due := t.Frames
	for i := range t.receptions {
		if r := &t.receptions[i]; r.Heard {
			due = min(due, int((w.now-t.Start-r.Link-r.Buffer)/audio.FrameTime))
		} else if w.now-t.Start < time.Second {
			r.expected = false
		}
	}
	due = max(0, due)
	if due < t.Frames {
		t.Frames, t.Length = due, time.Duration(due)*audio.FrameTime
		t.finish = min(t.finish, t.Length)
		for i := range t.receptions {
			r := &t.receptions[i]
			r.played = max(0, r.played-max(0, r.next-due))
		}
	}
	t.close()
}
