package judge

import (
	"slices"
	"strings"

	"ptt-tui/engine/internal/vocab/message"
)

// Vocabulary gives the words that a recogniser should listen for, in lower case, each with how often it may well be
// said. With any value come all of its class, so that listening for the
// right answer is no more than listening for a wrong one.
func Vocabulary(want message.Expected) map[string]int {
	sources := slices.Concat([]string{want.Model, want.From, want.To}, want.Names, want.Likely)
	for _, it := range want.Items {
		sources = slices.Concat(sources, it.Phrases, it.Rivals)
	}
	vocabulary := map[string]int{}
	add := func(times int, words ...string) {
		for _, w := range words {
			vocabulary[w] = max(vocabulary[w], times)
		}
	}
	const valueTimes = 3
	for _, source := range sources {
		words, times := text(split(source)), map[string]int{}
		for i, w := range words {
			if inCode(words, i) && w.class != cardinal {
				w.class = letter
			}
			switch {
			case w.class == letter && !inCode(words, i):
				add(1, w.text)
			case w.class == letter && sides[w.text] && !words.at(i-1).spelled() && !words.at(i+1).spelled():
				add(1, nato[:len(sides)]...)
			case w.class != unclassed:
				add(valueTimes, w.class.members()...)
			case w.meaningful():
				times[w.text]++
				add(times[w.text], w.text, strings.ToLower(w.written))
			}
		}
	}
	return vocabulary
}

func (c class) members() []string {
	switch c {
	case cardinal:
		return append([]string{"niner"}, cardinals...)
	case ordinal:
		return ordinals
	case letter:
		return slices.Concat(nato, apco)
	}
	var members []string
	for w, of := range classes {
		if of == c {
			members = append(members, w)
		}
	}
	return members
}
