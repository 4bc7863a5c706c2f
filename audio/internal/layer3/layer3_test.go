package layer3

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"
)

// Headers, from the tables of ISO/IEC 11172-3 and 13818-3. The plain one's frames are 144 bytes and 36 ms:
// 4 of header, 9 of side information and 131 of room.
const (
	plain       header = 0xfff348c0 // MPEG-2, 32 kbit/s, 16 kHz, mono
	plainStereo header = 0xfff34800
	compactDisc header = 0xfffb9000 // MPEG-1, 128 kbit/s, 44.1 kHz, stereo
	room               = 131
)

func TestHeaders(t *testing.T) {
	type facts struct{ rate, channels, size, side int }
	for h, want := range map[header]facts{
		plain: {16000, 1, 144, 9}, plainStereo: {16000, 2, 144, 17}, compactDisc: {44100, 2, 417, 32},
		0xfffb9200: {44100, 2, 418, 32}, 0xfffbe4c0: {48000, 1, 960, 17}, 0xfff38240: {22050, 2, 209, 17}, 0xffe318c0: {8000, 1, 72, 9},
	} {
		read, ok := headerAt(binary.BigEndian.AppendUint32([]byte{0}, uint32(h)), 1)
		_, side := h.parts()
		if got := (facts{h.rate(), h.channels(), h.size(), side}); got != want || read != h || !ok {
			t.Errorf("%x: %+v, want %+v; recognised %t", h, got, want, ok)
		}
	}
	for name, data := range map[string]string{
		"short": "\xff\xfb\x90", "no sync": "\xff\x1b\x90\x00", "layer II": "\xff\xfd\x90\x00", "a reserved version": "\xff\xeb\x90\x00",
		"a free bit rate": "\xff\xfb\x00\x00", "a forbidden bit rate": "\xff\xfb\xf0\x00", "a reserved rate": "\xff\xfb\x9c\x00",
	} {
		if _, ok := headerAt([]byte(data), 0); ok {
			t.Errorf("%s is taken for a header", name)
		}
	}
}

func TestWhereTheSideInformationKeepsEachPart(t *testing.T) {
	for h, want := range map[header]part{
		plain:       {field{9, 12}, field{21, 9}, field{30, 8}, field{47, 1}, field{48, 2}, field{50, 1}},
		plainStereo: {field{73, 12}, field{85, 9}, field{94, 8}, field{111, 1}, field{112, 2}, field{114, 1}},
		compactDisc: {field{197, 12}, field{209, 9}, field{218, 8}, field{230, 1}, field{231, 2}, field{233, 1}},
	} {
		if parts, _ := h.parts(); parts[len(parts)-1] != want {
			t.Errorf("%x: the last is %v, want %v", h, parts[len(parts)-1], want)
		}
	}
	side := []byte{0xff, 0x00, 0xff}
	field{5, 9}.set(side, 0b010_110011)
	if !bytes.Equal(side, []byte{0b11111_010, 0b110011_00, 0xff}) || (field{5, 9}).get(side) != 0b010_110011 {
		t.Errorf("%08b", side)
	}
}

// build makes a frame whose sound is size bytes that start back bytes before its own room, which is filled with fill.
func build(h header, back, size int, fill byte, changes ...func(p part, side []byte)) []byte {
	parts, sideSize := h.parts()
	side, last := make([]byte, sideSize), parts[len(parts)-1]
	h.mainDataBegin().set(side, back)
	last.length.set(side, max(0, 8*size-7))
	last.globalGain.set(side, 100)
	for _, change := range changes {
		change(last, side)
	}
	whole := binary.BigEndian.AppendUint32(nil, uint32(h))
	if h&noCRC == 0 {
		whole = append(whole, 0xcc, 0xcc)
	}
	whole = append(whole, side...)
	return append(whole, bytes.Repeat([]byte{fill}, h.size()-len(whole))...)
}

// run is a frame for each letter, whose sound is that letter.
func run(h header, letters string) (file []byte) {
	for _, letter := range []byte(letters) {
		file = append(file, build(h, 0, 1, letter)...)
	}
	return file
}

func block(kind, mixed int) func(part, []byte) {
	return func(p part, side []byte) {
		p.windowSwitching.set(side, 1)
		p.blockType.set(side, kind)
		p.mixedBlock.set(side, mixed)
	}
}

func bigValues(n int) func(part, []byte) {
	return func(p part, side []byte) { p.bigValues.set(side, n) }
}

// scan knows one kind of tag: 200 bytes that open with TAG.
func scan(t *testing.T, file ...[]byte) []*Stream {
	t.Helper()
	streams, err := Scan(slices.Concat(file...), time.Minute, func(data []byte) int {
		if bytes.HasPrefix(data, []byte("TAG")) {
			return 200
		}
		return 0
	})
	if err != nil {
		t.Fatal(err)
	}
	return streams
}

// sounds lists each frame's sound, with _ for silence and | between streams.
func sounds(streams []*Stream) (text string, silenced time.Duration) {
	var all []string
	for _, s := range streams {
		var frames []string
		for _, f := range s.frames {
			if f.side == nil {
				frames = append(frames, "_")
			} else {
				frames = append(frames, string(f.data))
			}
		}
		all = append(all, strings.Join(frames, " "))
		silenced += s.Silenced
	}
	return strings.Join(all, "|"), silenced
}

func TestScanFindsEachFramesSoundOrSilencesIt(t *testing.T) {
	abc, xyz := run(plain, "abc"), run(plain, "xyz")
	junk := func(n int) []byte { return bytes.Repeat([]byte{1}, n) }
	for name, c := range map[string]struct {
		file     [][]byte
		want     string
		silenced time.Duration // in frames
	}{
		"nothing":                      {[][]byte{junk(500)}, "", 0},
		"one frame":                    {[][]byte{abc[:144]}, "a", 0},
		"two frames could be chance":   {[][]byte{abc[:288], junk(9)}, "", 0},
		"junk first":                   {[][]byte{junk(500), abc}, "a b c", 0},
		"a checksum":                   {[][]byte{run(plain&^noCRC, "abc")}, "a b c", 0},
		"the reservoir":                {[][]byte{abc, build(plain, 2, 4, 'd')}, "a b c ccdd", 0},
		"all of the reservoir":         {[][]byte{build(plain, 0, room-1, 'a'), build(plain, 1, 2, 'b'), abc}, strings.Repeat("a", room-1) + " ab a b c", 0},
		"a full frame":                 {[][]byte{abc, build(plain, 0, room, 'd')}, "a b c " + strings.Repeat("d", room), 0},
		"an empty frame":               {[][]byte{abc, build(plain, 0, 0, 'd')}, "a b c _", 0},
		"cut from another":             {[][]byte{build(plain, 9, 1, 'x'), abc}, "_ a b c", 0},
		"reaching into used sound":     {[][]byte{abc, build(plain, room, 1, 'd')}, "a b c _", 1},
		"more sound than room":         {[][]byte{abc, build(plain, 0, room+1, 'd')}, "a b c _", 1},
		"576 lines":                    {[][]byte{abc, build(plain, 0, 1, 'd', bigValues(288))}, "a b c d", 0},
		"578 lines":                    {[][]byte{abc, build(plain, 0, 1, 'd', bigValues(289))}, "a b c _", 1},
		"a forbidden block":            {[][]byte{abc, build(plain, 0, 1, 'd', block(0, 0))}, "a b c _", 1},
		"cut short":                    {[][]byte{abc, xyz[:143]}, "a b c", 0},
		"a little junk last":           {[][]byte{abc, junk(144)}, "a b c", 0},
		"much junk last":               {[][]byte{abc, junk(145)}, "a b _", 1},
		"zeros last":                   {[][]byte{abc, make([]byte, 500)}, "a b c", 0},
		"junk for one frame":           {[][]byte{abc, junk(215), xyz}, "a b _ _ x y z", 2},
		"junk for two":                 {[][]byte{abc, junk(216), xyz}, "a b _ _ _ x y z", 3},
		"zeros for a frame":            {[][]byte{abc, make([]byte, 144), xyz}, "a b _ _ x y z", 2},
		"a tag that holds a frame":     {[][]byte{abc, []byte("TAG"), junk(53), run(plain, "t"), xyz}, "a b c x y z", 0},
		"junk that holds a tag":        {[][]byte{abc, junk(1), []byte("TAG"), xyz}, "a b _ x y z", 1},
		"lyrics":                       {[][]byte{abc, []byte("LYRICSBEGIN"), xyz}, "a b c x y z", 0},
		"an APE tag":                   {[][]byte{abc, []byte("1APETAGEX"), xyz}, "a b c x y z", 0},
		"two files":                    {[][]byte{abc, run(plainStereo, "xyz")}, "a b c|x y z", 0},
		"with zeros between":           {[][]byte{abc, make([]byte, 144), run(compactDisc&^modeBits|mono, "xyz")}, "a b c|x y z", 0},
		"with junk between":            {[][]byte{abc, junk(9), run(plainStereo, "xyz")}, "a b _|x y z", 1},
		"damage in two places":         {[][]byte{abc, junk(144), abc, build(plain, room, 1, 'd'), abc, junk(145)}, "a b _ _ a b c _ a b _", 4},
		"junk, then a frame cut short": {[][]byte{abc, junk(1), xyz[:9]}, "a b c", 0},
		"junk, then two frames":        {[][]byte{abc, junk(1), xyz[:288], junk(1)}, "a b _", 1},
		"a stray header":               {[][]byte{abc, run(plainStereo, "s"), xyz}, "a b _ _ x y z", 2},
	} {
		if got, silenced := sounds(scan(t, c.file...)); got != c.want || silenced != c.silenced*36*time.Millisecond {
			t.Errorf("%s: %q with %v silenced, want %q with %d frames", name, got, silenced, c.want, c.silenced)
		}
	}
}

func TestScanKeepsToItsLimit(t *testing.T) {
	for longest, want := range map[time.Duration]error{108 * time.Millisecond: nil, 107 * time.Millisecond: ErrTooLong, 72 * time.Millisecond: ErrTooLong} {
		if _, err := Scan(run(plain, "abc"), longest, nil); !errors.Is(err, want) {
			t.Errorf("108 ms against %v: %v", longest, err)
		}
	}
	if got := compactDisc.duration(); got != 1152*time.Second/44100 {
		t.Errorf("an MPEG-1 frame lasts %v", got)
	}
}

func TestAPackedStreamHasTheSameSoundAtTheTopBitRateAndQuieter(t *testing.T) {
	const emphasis, copyright = 1, 8
	for h, want := range map[header]header{plain | padded | emphasis | copyright: 0xfff3e8c8, compactDisc &^ noCRC: 0xfffbe200} {
		streams := scan(t, run(h, "abc"), build(h, 2, 4, 'd'), build(h, 0, 0, 'e'), run(h, "f"))
		packed := streams[0].Pack()
		again := scan(t, packed)
		if got, _ := sounds(again); got != "a b c ccdd _ f" || len(packed) != 6*want.size() || again[0].Rate() != h.rate() {
			t.Fatalf("%x: %q in %d bytes", h, got, len(packed))
		}
		parts, _ := h.parts()
		last := again[0].frames[5]
		gain, back := parts[len(parts)-1].globalGain.get(last.side), h.mainDataBegin().get(last.side)
		if last.header != want || gain != 92 || back != 1<<h.mainDataBegin().width-1 {
			t.Errorf("%x: header %x, gain %d, and the sound starts %d bytes back", h, last.header, gain, back)
		}
	}
}

func TestWhatABasicDecoderCanBeGiven(t *testing.T) {
	const joint = plainStereo | jointStereo
	for name, c := range map[string]struct {
		file []byte
		want header // 0 if it cannot
	}{
		"MPEG-2":                   {run(plain, "a"), 0xfff3e8c0},
		"a silent frame":           {build(joint|intensity, 0, 0, 'a'), 0xfff3e850},
		"12 kHz, as 16":            {run(0xffe344c0, "a"), 0xfff3e8c0},
		"8 kHz":                    {run(0xffe348c0, "a"), 0},
		"joint stereo":             {run(joint, "a"), 0xfff3e840},
		"intensity stereo":         {run(joint|intensity, "a"), 0},
		"that bit in plain stereo": {run(plainStereo|intensity, "a"), 0xfff3e810},
		"short blocks":             {build(plain, 0, 1, 'a', block(2, 0)), 0xfff3e8c0},
		"a start block":            {build(plain, 0, 1, 'a', block(1, 1)), 0xfff3e8c0},
		"a mixed block":            {build(plain, 0, 1, 'a', block(2, 1)), 0},
		"one in MPEG-1":            {build(compactDisc, 0, 1, 'a', block(2, 1)), 0xfffbe200},
	} {
		packed, ok := scan(t, c.file)[0].PackBasic()
		if got, _ := headerAt(packed, 0); got != c.want || ok != (c.want != 0) {
			t.Errorf("%s: %x, %t; want %x", name, got, ok, c.want)
		}
	}
}

func TestEveryChannelsSoundIsKeptThroughPacking(t *testing.T) {
	left := func(_ part, side []byte) { field{10, 12}.set(side, 16) }
	streams := scan(t, build(plainStereo, 0, 1, 'a', left), build(plainStereo, 0, 2, 'b', left))
	const small = 0xfff3e400 // frames with little more room than the reservoir's reach
	large := scan(t, build(small, 0, 400, 'x'), build(small, 0, 400, 'y'), build(small, 0, 400, 'z'))
	before, _ := sounds(large)
	after, _ := sounds(scan(t, large[0].Pack()))
	if got, _ := sounds(streams); got != "aaa bbbb" || after != before {
		t.Errorf("%q; and large frames come back as %q", got, after)
	}
}

func TestAFullFrameLosesItsPaddingByteAndNoMore(t *testing.T) {
	const top header = 0xfff3e400 // 160 kbit/s at 24 kHz: 480 bytes, with room for 459
	s := scan(t, build(top|padded, 0, 460, 'a'))[0]
	if got := scan(t, s.Pack())[0].frames[0].data; len(got) != 459 {
		t.Errorf("%d bytes are left", len(got))
	}
	s.frames[0].data = make([]byte, 461)
	if _, ok := s.PackBasic(); ok {
		t.Error("two bytes too many were packed")
	}
}
