package core

import (
	"ptt-tui/engine/internal/scenario"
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
// Only their own choice excuses them.
func (p *port) owed() bool {
	return p.affiliated() && !p.dropped && (!p.left || p.call.Kind != mcptt.GroupCall)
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
	for i, p := range t.Call.ports {
		r := &t.receptions[i]
		r.expected = r.expected || p != t.port && p.owed()
		if r.expected {
			r.blame[obstacle(t.port, p)]++
		}
	}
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
	cause, unexplained := LostLate, r.LostFrames
	for l := LostLate; l < lossCauses; l++ {
		unexplained -= r.blame[l]
		if r.blame[l] > r.blame[cause] {
			cause = l
		}
	}
	if unexplained > r.blame[cause] {
		return LostOnLink
	}
	return cause
}
