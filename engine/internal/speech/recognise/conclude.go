package recognise

import (
	"slices"
	"strings"

	"ptt-tui/engine/internal/speech/judge"
	"ptt-tui/engine/internal/vocab/message"
)

var (
	// near is how far, in nats, another reading may be behind the best and still cast doubt on it.
	near = 1.5
	// murky is the mean log likelihood of a token below which speech is unclear.
	murky = -0.9
)

// conclude joins the pieces' best readings, and keeps of the others those that are close and would be judged otherwise.
func conclude(pieces [][]reading, want message.Expected) message.Heard {
	pieces = slices.DeleteFunc(pieces, func(readings []reading) bool { return len(readings) == 0 })
	best := make([]string, len(pieces))
	logProb, tokens := 0.0, 0
	for i, readings := range pieces {
		best[i] = readings[0].text
		logProb, tokens = logProb+readings[0].logProb, tokens+readings[0].tokens
	}
	heard := message.Heard{Text: strings.Join(best, " "), Unclear: logProb < murky*float64(tokens)}
	found := func(text string) []string { return judge.Message(message.Heard{Text: text}, want).Found }
	known := [][]string{found(heard.Text)}
	for i, readings := range pieces {
		for _, other := range readings[1:] {
			if other.score < readings[0].score-near {
				break
			}
			text := strings.Join(slices.Concat(best[:i], []string{other.text}, best[i+1:]), " ")
			items := found(text)
			if !slices.ContainsFunc(known, func(k []string) bool { return slices.Equal(k, items) }) {
				known, heard.Others = append(known, items), append(heard.Others, text)
			}
		}
	}
	return heard
}
