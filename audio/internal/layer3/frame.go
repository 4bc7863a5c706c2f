// Package layer3 finds the sound frames in an MP3 file, checks them, and packs them again as a regular stream.
// It decodes no sound: its job is to keep from a decoder whatever that would misread.
package layer3

import "encoding/binary"

// header is the four bytes that open a frame.
type header uint32

const (
	headerSize     = 4
	granuleSamples = 576

	syncAndLayer header = 0xffe60000
	layerThree   header = 0xffe20000
	versionBits  header = 3 << 19
	mpeg1        header = 3 << 19
	mpeg2        header = 2 << 19
	mpeg25       header = 0
	noCRC        header = 1 << 16
	bitRateBits  header = 15 << 12
	topBitRate   header = 14 << 12
	rateBits     header = 3 << 10
	lowestRate   header = 2 << 10
	padded       header = 1 << 9
	modeBits     header = 3 << 6
	jointStereo  header = 1 << 6
	mono         header = 3 << 6
	intensity    header = 1 << 4
	emphasisBits header = 3
)

// The bit rates in kbit/s, and MPEG-1's sampling rates, by their numbers in a header.
var (
	mpeg1BitRates = [15]int{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}
	mpeg2BitRates = [15]int{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}
	mpeg1Rates    = [3]int{44100, 48000, 32000}
)

// headerAt reports whether a frame of a stated bit rate could begin at an offset.
func headerAt(file []byte, at int) (header, bool) {
	if at+headerSize > len(file) || file[at] != 0xff {
		return 0, false
	}
	h := header(binary.BigEndian.Uint32(file[at:]))
	return h, h&syncAndLayer == layerThree && h&versionBits != 1<<19 && h&rateBits != rateBits &&
		h&bitRateBits != 0 && h&bitRateBits != bitRateBits
}

func (h header) isMPEG1() bool { return h&versionBits == mpeg1 }

func (h header) rate() int {
	rate := mpeg1Rates[h&rateBits>>10]
	switch h & versionBits {
	case mpeg2:
		return rate / 2
	case mpeg25:
		return rate / 4
	}
	return rate
}

func (h header) channels() int {
	if h&modeBits == mono {
		return 1
	}
	return 2
}

func (h header) granules() int {
	if h.isMPEG1() {
		return 2
	}
	return 1
}

// size is that of the whole frame in bytes.
func (h header) size() int {
	bitRates := &mpeg2BitRates
	if h.isMPEG1() {
		bitRates = &mpeg1BitRates
	}
	return h.granules()*granuleSamples/8*1000*bitRates[h&bitRateBits>>12]/h.rate() + int(h&padded>>9)
}

// matches reports whether two frames can be in one stream.
func (h header) matches(other header) bool {
	return h.rate() == other.rate() && h.channels() == other.channels()
}

// field is a run of bits in a frame's side information.
type field struct{ at, width int }

func (f field) get(side []byte) (value int) {
	for bit := f.at; bit < f.at+f.width; bit++ {
		value = value<<1 | int(side[bit/8]>>(7-bit%8)&1)
	}
	return value
}

func (f field) set(side []byte, value int) {
	for bit := f.at + f.width - 1; bit >= f.at; bit-- {
		side[bit/8] = side[bit/8]&^(0x80>>(bit%8)) | byte(value&1)<<(7-bit%8)
		value >>= 1
	}
}

// mainDataBegin says how many bytes of a frame's sound lie in the frames before it, in the bit reservoir.
func (h header) mainDataBegin() field {
	if h.isMPEG1() {
		return field{0, 9}
	}
	return field{0, 8}
}

// part is where the side information describes one channel of one granule.
type part struct{ length, bigValues, globalGain, windowSwitching, blockType, mixedBlock field }

// parts also gives the size of the side information in bytes.
func (h header) parts() (parts []part, sideSize int) {
	at, width, compress := 8+h.channels(), 63, 9
	if h.isMPEG1() {
		at, width, compress = 16+2*h.channels(), 59, 4
	}
	for range h.granules() * h.channels() {
		switching := at + 29 + compress
		parts = append(parts, part{
			length: field{at, 12}, bigValues: field{at + 12, 9}, globalGain: field{at + 21, 8},
			windowSwitching: field{switching, 1}, blockType: field{switching + 1, 2}, mixedBlock: field{switching + 3, 1},
		})
		at += width
	}
	return parts, at / 8
}

// frame has its own sound in data, wherever the file kept that. With no side information it is silent.
type frame struct {
	header     header
	side, data []byte
}

// dataSize is the length of the frame's sound in bytes, unless its side information is impossible.
func (f frame) dataSize() (size int, possible bool) {
	parts, _ := f.header.parts()
	bits := 0
	for _, p := range parts {
		if 2*p.bigValues.get(f.side) > granuleSamples || p.windowSwitching.get(f.side) == 1 && p.blockType.get(f.side) == 0 {
			return 0, false
		}
		bits += p.length.get(f.side)
	}
	return (bits + 7) / 8, true
}
