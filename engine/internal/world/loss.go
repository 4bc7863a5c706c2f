package world

import (
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/mcptt"
)

// owed reports whether a participant's member should get its call's speech, whether or not it can reach them.
// Only their own choice excuses them, and having left the call does not if it is an urgent one.
func (p *participant) owed(urgent bool) bool {
	return p.affiliated() && !p.dropped && (!p.left || urgent || p.call.Kind != mcptt.GroupCall)
}

// obstacle says what, at this moment, stands between a talker and a listener.
func obstacle(talker, listener *participant) event.Loss {
	w := talker.world
	direct := talker.link == field.ProSe
	switch {
	case listener.link == field.NoCoverage:
		return event.LostNoCoverage
	case direct != (listener.link == field.ProSe):
		return event.LostOtherLink
	case listener.member.inGap(w.now), talker.member.inGap(w.now):
		return event.LostChangingLink
	case direct && !w.routes.net.InRange(talker.member.radio, listener.member.radio):
		return event.LostOutOfRange
	case !listener.inCall:
		return event.LostNotInCall
	}
	return event.NoLoss
}

// noteListeners marks those who ought to hear the frame that is being sent, and what stands in its way.
func (t *spurt) noteListeners() {
	if t.Stray {
		return
	}
	urgent := t.participant.client.Type() > mcptt.Normal
	for i, p := range t.participant.call.participants {
		r := &t.receptions[i]
		r.expected = r.expected || p != t.participant && p.owed(urgent)
		if r.expected {
			r.obstruct(t.Frames-1, obstacle(t.participant, p))
		}
	}
}

// obstruction is a run of frames that were sent while something stood in their way. Some may yet have got through.
type obstruction struct {
	from, to int
	cause    event.Loss
}

func (r *reception) obstruct(frame int, cause event.Loss) {
	if cause == event.NoLoss {
		return
	}
	if last := len(r.obstructions) - 1; last >= 0 && r.obstructions[last].to == frame && r.obstructions[last].cause == cause {
		r.obstructions[last].to++
	} else {
		r.obstructions = append(r.obstructions, obstruction{frame, frame + 1, cause})
	}
}

// lostAmong counts the lost frames in a run.
func (r *reception) lostAmong(o obstruction) int {
	lost := max(0, o.to-max(o.from, r.next))
	for i := 0; i < len(r.Gaps); i += 2 {
		lost += max(0, min(o.to, r.Gaps[i+1])-max(o.from, r.Gaps[i]))
	}
	return lost
}

// drownedOut reports whether a member's own settings keep a spurt from their ear, for the sake of another.
func (m *member) drownedOut(t *spurt) bool {
	if !m.Status.ScanOne && !m.Status.OverriderOnly {
		return false
	}
	rank, _ := m.attention(t.participant.call)
	for _, p := range m.participants {
		for _, other := range p.call.talkers {
			if other == t || other.participant.member == m || other.Stray || !other.receptions[p.index].Heard {
				continue
			}
			otherRank, _ := m.attention(p.call)
			overrides := m.Status.OverriderOnly && p.call == t.participant.call && p.call.on.DualFloor && other.Start > t.Start
			comesFirst := m.Status.ScanOne && p.call != t.participant.call && rank > 0 && (otherRank > rank || otherRank == rank && other.Start < t.Start)
			if overrides || comesFirst {
				return true
			}
		}
	}
	return false
}

// noteDiscarded is the server refusing to pass a frame on.
func (t *spurt) noteDiscarded() {
	for i := range t.receptions {
		t.receptions[i].blame[event.LostFloor]++
	}
}

// expectSomeone makes sure that a spurt which nobody was there to hear is still counted: those who had left the
// call are then the ones who missed it.
func (t *spurt) expectSomeone() {
	for i := range t.receptions {
		if t.receptions[i].expected || t.Stray {
			return
		}
	}
	for i, p := range t.participant.call.participants {
		t.receptions[i].expected = p != t.participant
		t.receptions[i].blame[event.LostNotInCall] = t.Frames
	}
}

// mainCause is what cost a listener most of the speech that they lost. Frames that nothing else explains
// were lost on the link.
func (t *spurt) mainCause(r *reception) event.Loss {
	switch {
	case r.LostFrames > 0:
	case r.LostStart+r.LostEnd == 0:
		return event.NoLoss
	case t.cutOff && r.LostEnd > 0:
		return event.LostCutOff
	default:
		return event.LostOutsideTurn
	}
	blame := r.blame
	for _, o := range r.obstructions {
		blame[o.cause] += r.lostAmong(o)
	}
	cause, unexplained := event.LostLate, r.LostFrames
	for l := event.LostLate; l < event.LossCauses; l++ {
		unexplained -= blame[l]
		if blame[l] > blame[cause] {
			cause = l
		}
	}
	if unexplained > blame[cause] {
		return event.LostOnLink
	}
	return cause
}
