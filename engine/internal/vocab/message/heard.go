package message

import "errors"

// Heard is what a recogniser made of a transmission. It is a recorded input, so it holds all that judging needs.
type Heard struct {
	Text string // empty if the sound held no speech
}

// Spell gives the words by which a session records it. The first is the text, which may stand alone.
func (h Heard) Spell() []string { return []string{h.Text} }

// Read is the reverse of Spell.
func (h *Heard) Read(words []string) error {
	if len(words) == 0 {
		return errors.New("it takes the words that were heard")
	}
	*h = Heard{Text: words[0]}
	return nil
}
