package message

import (
	"errors"
	"fmt"
	"strings"
)

// Heard is what a recogniser made of a transmission. It is a recorded input, so it holds all that judging needs.
// Text alone means that the recogniser was sure.
type Heard struct {
	Text    string   // empty if the sound held no speech
	Others  []string // other readings that the sound bears nearly as well
	Unclear bool     // the speech was too indistinct to say that a word was absent from it
}

const (
	unclearWord = "unclear"
	otherPrefix = "or: "
)

// Spell gives the words by which a session records it. The first is the text, which may stand alone.
func (h Heard) Spell() []string {
	words := []string{h.Text}
	if h.Unclear {
		words = append(words, unclearWord)
	}
	for _, other := range h.Others {
		words = append(words, otherPrefix+other)
	}
	return words
}

// Read is the reverse of Spell.
func (h *Heard) Read(words []string) error {
	if len(words) == 0 {
		return errors.New("it takes the words that were heard")
	}
	read := Heard{Text: words[0]}
	for _, word := range words[1:] {
		other, isOther := strings.CutPrefix(word, otherPrefix)
		switch {
		case isOther:
			read.Others = append(read.Others, other)
		case word == unclearWord:
			read.Unclear = true
		default:
			return fmt.Errorf("after the words that were heard, %q is neither %q nor a reading that starts with %q", word, unclearWord, otherPrefix)
		}
	}
	*h = read
	return nil
}
