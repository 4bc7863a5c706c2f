package layer3

import (
	"bytes"
	"errors"
	"slices"
	"time"
)

// Stream is frames of one sampling rate and number of channels. Files that were joined may give several.
type Stream struct {
	// Silenced is how much of it stands in for frames that were damaged or missing.
	Silenced time.Duration

	frames []frame
}

// Rate is the sampling rate.
func (s *Stream) Rate() int { return s.frames[0].header.rate() }

func (h header) duration() time.Duration {
	return time.Duration(h.granules()*granuleSamples) * time.Second / time.Duration(h.rate())
}

// ErrTooLong is Scan's only error.
var ErrTooLong = errors.New("too long")

// BeginsAt reports whether a stream begins at an offset. One header could be chance, and three in step cannot.
func BeginsAt(file []byte, at int) bool {
	first, _ := headerAt(file, at)
	for range 3 {
		h, ok := headerAt(file, at)
		if !ok || !h.matches(first) {
			return false
		}
		at += h.size()
		if at == len(file) {
			break
		}
	}
	return true
}

// scanner holds the state of one Scan.
type scanner struct {
	streams []*Stream
	length  time.Duration
	last    header
	// reservoir is the bytes since the last frame's sound, in which the next frame's may begin.
	reservoir []byte
	// settled is set once a frame has found its sound. A file that was cut from another opens with some that cannot.
	settled bool
}

// Scan finds a file's frames, which may last no longer than longest. tagSize gives the length of the tag that opens
// some bytes, or 0.
func Scan(file []byte, longest time.Duration, tagSize func([]byte) int) ([]*Stream, error) {
	s, end := new(scanner), 0
	for at := 0; at < len(file) && s.length <= longest; {
		h, ok := headerAt(file, at)
		inStep := ok && at == end && s.streams != nil && h.matches(s.last)
		switch {
		case inStep && at+h.size() > len(file): // the file was cut short
			at, end = len(file), len(file)
		case inStep, ok && BeginsAt(file, at) && at+h.size() <= len(file):
			s.skip(file[end:at], h)
			s.take(h, file[at:at+h.size()])
			at += h.size()
			end = at
		case at == end && tagSize(file[at:]) > 0:
			at += tagSize(file[at:])
			end = at
		default:
			at++
		}
	}
	if s.length > longest {
		return nil, ErrTooLong
	}
	if rest := file[end:]; s.streams != nil && len(rest) > s.last.size() && !harmless(rest) {
		s.silenceLast()
	}
	return s.streams, nil
}

// harmless reports whether bytes between frames are padding, or a tag that is marked only at its end.
func harmless(gap []byte) bool {
	return len(bytes.Trim(gap, "\x00")) == 0 || bytes.Contains(gap, []byte("APETAGEX")) || bytes.Contains(gap, []byte("LYRICSBEGIN"))
}

func (s *scanner) stream() *Stream { return s.streams[len(s.streams)-1] }

// skip passes over bytes that are no frame. If they took the place of frames, silence takes theirs.
func (s *scanner) skip(gap []byte, next header) {
	if len(gap) == 0 || s.streams == nil {
		return
	}
	s.reservoir, s.settled = nil, false
	if gap[0] != 0 && harmless(gap) || !next.matches(s.last) && harmless(gap) {
		return
	}
	s.silenceLast() // the damage may have begun within it
	for range (len(gap) + s.last.size()/2) / s.last.size() {
		s.add(frame{header: s.last})
		s.stream().Silenced += s.last.duration()
	}
}

func (s *scanner) silenceLast() {
	stream := s.stream()
	stream.frames[len(stream.frames)-1] = frame{header: s.last}
	stream.Silenced += s.last.duration()
}

func (s *scanner) add(f frame) {
	s.stream().frames = append(s.stream().frames, f)
	s.length += f.header.duration()
	s.last = f.header
}

// take adds the frame in whole, or silence if its sound is not where it says.
func (s *scanner) take(h header, whole []byte) {
	if s.streams == nil || !h.matches(s.last) {
		s.streams = append(s.streams, new(Stream))
		s.reservoir, s.settled = nil, false
	}
	body := whole[headerSize:]
	if h&noCRC == 0 {
		body = body[2:]
	}
	_, sideSize := h.parts()
	f := frame{header: h, side: body[:sideSize]}
	begin := len(s.reservoir) - h.mainDataBegin().get(f.side)
	size, possible := f.dataSize()
	s.reservoir = slices.Concat(s.reservoir, body[sideSize:])
	switch {
	case possible && size == 0: // a file's first frame is often so, and describes the file
		f.side = nil
	case possible && begin >= 0 && begin+size <= len(s.reservoir):
		f.data, s.reservoir = s.reservoir[begin:begin+size], s.reservoir[begin+size:]
		s.settled = true
	case s.settled:
		s.stream().Silenced += h.duration()
		fallthrough
	default:
		f.side = nil
	}
	s.reservoir = s.reservoir[max(0, len(s.reservoir)-deepestReservoir):]
	s.add(f)
}

// deepestReservoir is the furthest back that a frame can reach, in bytes.
const deepestReservoir = 511
