package audio

import "bytes"

const (
	id3v1Size     = 128
	id3v2Header   = 10
	apeHeaderSize = 32
)

// tagSize is the length of the ID3 or APE tag that opens data, or 0. A tag's picture can pass for sound.
func tagSize(data []byte) int {
	size := int64(0)
	switch {
	case hasMark(data, 0, "ID3") && len(data) >= id3v2Header && data[3] <= 4:
		for _, b := range data[6:id3v2Header] {
			size = size<<7 | int64(b&0x7f)
		}
		size += id3v2Header
		if data[5]&0x10 != 0 { // it has a footer too
			size += id3v2Header
		}
	case hasMark(data, 0, "APETAGEX") && len(data) >= apeHeaderSize:
		size = apeHeaderSize
		if data[23]&0x20 != 0 { // this is its header, and not its footer
			size += int64(little.Uint32(data[12:]))
		}
	case hasMark(data, 0, "TAG"):
		size = id3v1Size
	}
	return int(min(size, int64(len(data))))
}

// withoutID3 drops the tags, and their padding, that music players put before a file of any format.
func withoutID3(file []byte) []byte {
	for hasMark(file, 0, "ID3") && tagSize(file) > 0 {
		file = file[tagSize(file):]
		if !hasMark(file, 4, "ftyp") { // MPEG-4 opens with zeros of its own
			file = bytes.TrimLeft(file, "\x00")
		}
	}
	return file
}
