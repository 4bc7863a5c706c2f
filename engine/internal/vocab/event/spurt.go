package event

import (
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/vocab/setup"
)

// Spurt is one member's turn on the floor. Frame k holds the speech from 20k ms after the grant, and is
// sent when it is complete. Only the world changes one.
type Spurt struct {
	ID      int
	Talker  *Member
	Call    *Call
	Start   time.Duration // the grant
	Words   *setup.Words  // nil when the talker makes it up
	Planned time.Duration // 0 when not known
	Length  time.Duration // once Over
	Over    bool
	// A Stray spurt comes from a gateway, has lost the floor, and reaches only the dispatchers. Skip is how
	// much of its Words had been said before it.
	Stray  bool
	Skip   time.Duration
	Frames int // sent so far
	// SoFar is how a member has received a spurt that is over, if no more of it arrives.
	SoFar func(*Member) Reception
}

// OpeningFrame is a packet of silence that an on-network talker sends at the grant, to show the server
// that Floor Granted has arrived. Off-network the first packet is the first full frame, 20 ms later.
const OpeningFrame = -1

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
}

// MouthToEar is the delay from an utterance to its playback. It holds for the whole spurt.
func (r *Reception) MouthToEar() time.Duration {
	return audio.FrameTime + r.Codec + r.Link + r.Buffer + r.Gateway + r.Extra
}

// Grave reports whether the listener lost enough to miss the sense: all of it, a third of it, or a word's worth
// to something other than the link's usual losses.
func (r *Reception) Grave() bool {
	const wordFrames = 12
	routine := r.Cause == LostOnLink || r.Cause == LostLate
	return r.LostFrames > 0 && r.LostFrames == r.Frames || r.LostFrames >= wordFrames && (!routine || 3*r.LostFrames > r.Frames)
}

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

	// LossCauses counts them.
	LossCauses
)

var lossNames = [LossCauses]string{
	LostOnLink: "lost on the link", LostLate: "arrived too late", LostNoCoverage: "no coverage",
	LostChangingLink: "changing link", LostOtherLink: "one on the network and one off it", LostOutOfRange: "out of range",
	LostNotInCall: "not in the call", LostOtherTalker: "another talker", LostInhibited: "radio inhibited",
	LostFloor: "the talker had lost the floor", LostCutOff: "the talker was cut off", LostOutsideTurn: "spoken outside the turn",
}

func (l Loss) String() string { return lossNames[l] }
