package recognise

import (
	"slices"
	"strings"

	"ptt-tui/engine/internal/speech/judge"
	"ptt-tui/engine/internal/vocab/message"
)

// Likelihoods, in nats. They were chosen on the tuning recordings of docs/speech-accuracy.md.
const (
	// near is how far another reading may be behind the best and still cast doubt on it.
	near = 1.5
	// forced is how far behind the model's own choice a word may be before it is only what was hoped for.
	forced = 7
	// murky is the mean log likelihood of a token below which speech is unclear, and murkyInNoise the same where the
	// room can be heard.
	murky        = -0.65
	murkyInNoise = -0.15
)

// noisy is the level of the pauses, in decibels from the speaker's, above which the room can be heard.
const noisy = -35

// conclude joins the pieces' best readings, and adds the other readings that would be judged otherwise.
func conclude(pieces []piece, want message.Expected, noise float64) message.Heard {
	pieces = slices.DeleteFunc(pieces, func(p piece) bool { return len(p.readings) == 0 })
	best := make([]string, len(pieces))
	for i, p := range pieces {
		best[i] = strings.TrimSpace(p.readings[0].text)
	}
	heard := message.Heard{Text: strings.Join(best, " "), Unclear: unclear(pieces, noise)}
	others := nearMisses(heard.Text, want)
	for i, p := range pieces {
		for _, other := range p.alternatives() {
			others = append(others, strings.Join(slices.Concat(best[:i], []string{other}, best[i+1:]), " "))
		}
	}
	known := [][]string{found(heard.Text, want)}
	for _, other := range others {
		items := found(other, want)
		if !slices.ContainsFunc(known, func(k []string) bool { return slices.Equal(k, items) }) {
			known, heard.Others = append(known, items), append(heard.Others, other)
		}
	}
	return heard
}

func found(text string, want message.Expected) []string {
	return judge.Message(message.Heard{Text: text}, want).Found
}

// unclear reports whether the model had too much trouble to say that a word was not spoken.
func unclear(pieces []piece, noise float64) bool {
	logProb, tokens := 0.0, 0
	for _, p := range pieces {
		if p.looped {
			return true
		}
		logProb, tokens = logProb+p.plain.logProb, tokens+p.plain.tokens
	}
	if noise > noisy {
		return logProb < murkyInNoise*float64(tokens)
	}
	return logProb < murky*float64(tokens)
}

// alternatives gives the readings that are nearly as good as the best, and the best without its forced words.
func (p piece) alternatives() []string {
	best := p.readings[0]
	var unforced []string
	for i, word := range strings.Split(strings.TrimPrefix(best.text, " "), " ") {
		if i >= len(best.regrets) || best.regrets[i] < forced {
			unforced = append(unforced, word)
		}
	}
	texts := []string{strings.Join(unforced, " ")}
	for _, other := range p.readings[1:] {
		if other.score >= best.score-near {
			texts = append(texts, strings.TrimSpace(other.text))
		}
	}
	return texts
}
