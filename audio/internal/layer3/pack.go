package layer3

import "encoding/binary"

// A packed stream is quieter by headroomSteps of 1.5 dB. A decoder that clips at full scale then shows
// by how much a frame would have overloaded it.
const (
	headroomSteps = 8
	// FullScale is what full scale comes out as.
	FullScale = 0.25
)

// Pack writes the stream for any decoder that follows the standard.
func (s *Stream) Pack() []byte {
	packed, _ := s.pack(s.frames[0].header & (versionBits | rateBits))
	return packed
}

// PackBasic writes the stream for a decoder that knows only MPEG-1 and the common part of MPEG-2, if it can.
// Its samples are to be played at Rate, whatever the headers say.
func (s *Stream) PackBasic() (packed []byte, ok bool) {
	kind := s.frames[0].header & (versionBits | rateBits)
	if kind == mpeg25|lowestRate { // 8 kHz has scale-factor bands of its own
		return nil, false
	} else if kind&versionBits == mpeg25 { // 11.025 and 12 kHz share those of 16 kHz
		kind = mpeg2 | lowestRate
	}
	for _, f := range s.frames {
		if !f.header.isMPEG1() && f.rare() {
			return nil, false
		}
	}
	return s.pack(kind)
}

// rare reports whether a frame has intensity stereo or a mixed block, whose scale factors MPEG-2 codes in other ways.
func (f frame) rare() bool {
	if f.side == nil {
		return false
	}
	parts, _ := f.header.parts()
	for _, p := range parts {
		if p.windowSwitching.get(f.side) == 1 && p.blockType.get(f.side) == 2 && p.mixedBlock.get(f.side) == 1 {
			return true
		}
	}
	return f.header&modeBits == jointStereo && f.header&intensity != 0
}

// pack gives every frame the top bit rate of a version and sampling rate, and reports whether their sound fitted.
// MPEG-2 frames get no padding byte, since decoders disagree about its size.
func (s *Stream) pack(kind header) (packed []byte, fitted bool) {
	common := layerThree | kind | noCRC | topBitRate
	if kind.isMPEG1() {
		common |= padded
	}
	first := common | s.frames[0].header&modeBits
	parts, sideSize := first.parts()
	room := first.size() - headerSize - sideSize
	reach := 1<<first.mainDataBegin().width - 1

	// Each frame's sound goes as early as it may, which leaves the most room for those to come.
	sound, sides := make([]byte, room*len(s.frames)), make([]byte, sideSize*len(s.frames))
	used := 0
	for i, f := range s.frames {
		side := sides[i*sideSize:][:sideSize]
		copy(side, f.side)
		used = max(used, i*room-reach)
		first.mainDataBegin().set(side, i*room-used)
		copied := copy(sound[used:(i+1)*room], f.data)
		used += copied
		if over := len(f.data) - copied; over > 1 {
			return nil, false
		} else if over == 1 { // the missing padding byte costs a full stream its last, highest lines
			last := parts[len(parts)-1].length
			last.set(side, max(0, last.get(side)-8))
		}
		for _, p := range parts {
			p.globalGain.set(side, max(0, p.globalGain.get(side)-headroomSteps))
		}
	}
	for i, f := range s.frames {
		packed = binary.BigEndian.AppendUint32(packed, uint32(common|f.header&0xff&^emphasisBits))
		packed = append(packed, sides[i*sideSize:][:sideSize]...)
		packed = append(packed, sound[i*room:][:room]...)
	}
	return packed, true
}
