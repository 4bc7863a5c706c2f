// Package voice gives the simulated crew their synthetic speech: an embedded bank of lines made with flite,
// and for other text a synthesiser on the machine.
package voice

import (
	"archive/zip"
	_ "embed"
	"encoding/binary"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/hajimehoshi/go-mp3"

	"ptt-tui/audio"
	"ptt-tui/audio/voice/internal/speech"
)

//go:embed bank.zip
var bankFile string

// Names lists the voices.
func Names() []string { return slices.Clone(speech.Voices) }

var bank = sync.OnceValue(func() map[string]*zip.File {
	archive, err := zip.NewReader(strings.NewReader(bankFile), int64(len(bankFile)))
	if err != nil {
		panic("the embedded voice bank is damaged: " + err.Error())
	}
	entries := make(map[string]*zip.File, len(archive.File))
	for _, f := range archive.File {
		entries[f.Name] = f
	}
	return entries
})

// mp3Delay is the silence that lame and the decoder put before the first sample.
const mp3Delay = 1105

// piece is a stretch of speech. One from the bank is decoded only as far as it is read, a frame or two at
// a time, so that starting a long line never holds up a live session.
type piece struct {
	entry   *zip.File
	length  int
	decoder io.Reader
	samples audio.Clip
}

// find gives the bank's recording of a sentence, or nil.
func find(voice, text string) *piece {
	entry := bank()[speech.Line{Voice: voice, Text: text}.Key()]
	if entry == nil {
		return nil
	}
	length, _ := strconv.Atoi(entry.Comment)
	return &piece{entry: entry, length: length}
}

// upTo gives at least the first n samples.
func (p *piece) upTo(n int) audio.Clip {
	if p.entry == nil {
		return p.samples
	}
	if err := p.decode(n + mp3Delay); err != nil {
		panic("the embedded voice bank is damaged: " + p.entry.Name + ": " + err.Error())
	}
	return p.samples[mp3Delay:]
}

func (p *piece) decode(n int) error {
	if p.decoder == nil {
		packed, err := p.entry.Open()
		if err != nil {
			return err
		}
		if p.decoder, err = mp3.NewDecoder(packed); err != nil {
			return err
		}
	}
	stereo := make([]byte, 4*max(0, n-len(p.samples)))
	_, err := io.ReadFull(p.decoder, stereo)
	for i := 0; i < len(stereo); i += 4 {
		p.samples = append(p.samples, int16(binary.LittleEndian.Uint16(stereo[i:])))
	}
	return err
}

// Utterance is something said: its words, and their sound as an audio.Source. It is for one goroutine.
type Utterance struct {
	Text   string
	pieces []*piece
	starts []int
	length int
}

// Pauses, in samples.
const (
	commaPause    = audio.Rate * 90 / 1000
	sentencePause = audio.Rate * 220 / 1000
)

func (u *Utterance) add(pause int, pieces ...*piece) {
	if len(u.pieces) > 0 {
		u.length += pause
	}
	for _, p := range pieces {
		u.pieces, u.starts = append(u.pieces, p), append(u.starts, u.length)
		u.length += p.length
	}
}

// Len is the length in samples.
func (u *Utterance) Len() int { return u.length }

// Level implements audio.Source.
func (*Utterance) Level() float64 { return audio.SpeechLevel }

// Read implements audio.Source.
func (u *Utterance) Read(dst []int16, offset int) {
	clear(dst)
	for i, p := range u.pieces {
		from, to := max(0, offset-u.starts[i]), min(p.length, offset+len(dst)-u.starts[i])
		if from < to {
			copy(dst[u.starts[i]+from-offset:], p.upTo(to)[from:to])
		}
	}
}

// phrase builds a sentence or a call sign from the bank: whole, or word by word and digit by digit.
func phrase(voice, text string) []*piece {
	if whole := find(voice, text); whole != nil {
		return []*piece{whole}
	}
	var pieces []*piece
	for _, word := range speech.Words(text) {
		parts := []string{word}
		if _, err := strconv.Atoi(word); err == nil && find(voice, word) == nil {
			parts = strings.Split(word, "")
		}
		for _, part := range parts {
			p := find(voice, part)
			if p == nil {
				return nil
			}
			pieces = append(pieces, p)
		}
	}
	return pieces
}

// FromBank says text from the bank alone, or gives nil.
func FromBank(voice, text string) *Utterance {
	u := &Utterance{Text: text}
	for _, sentence := range speech.Sentences(text) {
		if whole := find(voice, sentence); whole != nil {
			u.add(sentencePause, whole)
			continue
		}
		pause := sentencePause
		for clause := range strings.SplitSeq(sentence, ",") {
			pieces := phrase(voice, clause)
			if pieces == nil {
				return nil
			}
			u.add(pause, pieces...)
			pause = commaPause
		}
	}
	if u.length == 0 {
		return nil
	}
	return u
}
