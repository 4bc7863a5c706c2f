package core

import (
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
)

// Loss is why speech did not reach a listener.
type Loss uint8

// The causes of loss.
const (
	NoLoss Loss = iota
	LostOnLink
	LostLate
	LostNoCoverage
	LostChangingLink
	LostOtherLink
	LostOutOfRange
	LostNotInCall
	LostOtherTalker
	LostInhibited
	LostFloor
	LostCutOff
	LostOutsideTurn

	lossCauses
)

var lossNames = [lossCauses]string{
	LostOnLink: "lost on the link", LostLate: "arrived too late", LostNoCoverage: "no coverage",
	LostChangingLink: "changing link", LostOtherLink: "one on the network and one off it", LostOutOfRange: "out of range",
	LostNotInCall: "not in the call", LostOtherTalker: "another talker", LostInhibited: "radio inhibited",
	LostFloor: "the talker had lost the floor", LostCutOff: "the talker was cut off", LostOutsideTurn: "spoken outside the turn",
}

func (l Loss) String() string { return lossNames[l] }

// owed reports whether a port's member should get its call's speech, whether or not it can reach them.
// Only their own choice excuses them, and having left the call does not if it is an urgent one.
func (p *port) owed(urgent bool) bool {
	return p.affiliated() && !p.dropped && (!p.left || urgent || p.call.Kind != mcptt.GroupCall)
}

// obstacle says what, at this moment, stands between a talker and a listener.
func obstacle(talker, listener *port) Loss {
	s := talker.call.session
	direct := talker.link == scenario.ProSe
	switch {
	case listener.link == scenario.NoCoverage:
		return LostNoCoverage
	case direct != (listener.link == scenario.ProSe):
		return LostOtherLink
	case listener.member.dark(s.now), talker.member.dark(s.now):
		return LostChangingLink
	case direct && !s.net.InRange(talker.member.radio, listener.member.radio):
		return LostOutOfRange
	case !listener.inCall:
		return LostNotInCall
	}
	return NoLoss
}

// noteListeners marks those who ought to hear the frame that is being sent, and what stands in its way.
func (t *Spurt) noteListeners() {
	if t.Stray {
		return
	}
	urgent := t.port.client.Type() > mcptt.Normal
	for i, p := range t.Call.ports {
		r := &t.receptions[i]
		r.expected = r.expected || p != t.port && p.owed(urgent)
		if r.expected {
			r.obstruct(t.Frames-1, obstacle(t.port, p))
		}
	}
}

// obstruction is a run of frames that were sent while something stood in their way. Some may yet have got through.
type obstruction struct {
	from, to int
	cause    Loss
}

func (r *Reception) obstruct(frame int, cause Loss) {
	if cause == NoLoss {
		return
	}
	if last := len(r.obstructions) - 1; last >= 0 && r.obstructions[last].to == frame && r.obstructions[last].cause == cause {
		r.obstructions[last].to++
	} else {
		r.obstructions = append(r.obstructions, obstruction{frame, frame + 1, cause})
	}
}

// lostAmong counts the lost frames in a run.
func (r *Reception) lostAmong(o obstruction) int {
	lost := max(0, o.to-max(o.from, r.next))
	for i := 0; i < len(r.Gaps); i += 2 {
		lost += max(0, min(o.to, r.Gaps[i+1])-max(o.from, r.Gaps[i]))
	}
	return lost
}

// drownedOut reports whether a member's own settings keep a spurt from their ear, for the sake of another.
func (m *Member) drownedOut(t *Spurt) bool {
	if !m.Status.ScanOne && !m.Status.OverriderOnly {
		return false
	}
	rank, _ := m.Attention(t.Call)
	for _, p := range m.ports {
		for _, other := range p.call.talkers {
			if other == t || other.Talker == m || other.Stray || !other.receptions[p.index].Heard {
				continue
			}
			otherRank, _ := m.Attention(p.call)
			overrides := m.Status.OverriderOnly && p.call == t.Call && p.call.on.DualFloor && other.Start > t.Start
			comesFirst := m.Status.ScanOne && p.call != t.Call && rank > 0 && (otherRank > rank || otherRank == rank && other.Start < t.Start)
			if overrides || comesFirst {
				return true
			}
		}
	}
	return false
}

// noteDiscarded is the server refusing to pass a frame on.
func (t *Spurt) noteDiscarded() {
	for i := range t.receptions {
		t.receptions[i].blame[LostFloor]++
	}
}

// expectSomeone makes sure that a spurt which nobody was there to hear is still counted: those who had left the
// call are then the ones who missed it.
func (t *Spurt) expectSomeone() {
	for i := range t.receptions {
		if t.receptions[i].expected || t.Stray {
			return
		}
	}
	for i, p := range t.Call.ports {
		t.receptions[i].expected = p != t.port
		t.receptions[i].blame[LostNotInCall] = t.Frames
	}
}

// mainCause is what cost a listener most of the speech that they lost. Frames that nothing else explains
// were lost on the link.
func (t *Spurt) mainCause(r *Reception) Loss {
	switch {
	case r.LostFrames > 0:
	case r.LostStart+r.LostEnd == 0:
		return NoLoss
	case t.cutOff && r.LostEnd > 0:
		return LostCutOff
	default:
		return LostOutsideTurn
	}
	blame := r.blame
	for _, o := range r.obstructions {
		blame[o.cause] += r.lostAmong(o)
	}
	cause, unexplained := LostLate, r.LostFrames
	for l := LostLate; l < lossCauses; l++ {
		unexplained -= blame[l]
		if blame[l] > blame[cause] {
			cause = l
		}
	}
	if unexplained > blame[cause] {
		return LostOnLink
	}
	return cause
}
