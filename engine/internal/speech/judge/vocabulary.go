package judge

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"ptt-tui/engine/internal/vocab/message"
)

// Vocabulary is what a recogniser should listen for, in lower case. With any value come all of its class, and the
// words that deny it, so that listening for the right answer is no more than listening for a wrong one.
type Vocabulary struct {
	kinds map[string]string  // a word's class, or else the word
	pairs map[[2]string]bool // kinds of which the second may well follow the first
}

// NewVocabulary gathers the words of all that is expected.
func NewVocabulary(want message.Expected) Vocabulary {
	sources := slices.Concat([]string{want.Model, want.From, want.To}, want.Names, want.Likely)
	for _, it := range want.Items {
		sources = slices.Concat(sources, it.Phrases, it.Rivals)
	}
	v := Vocabulary{kinds: map[string]string{}, pairs: map[[2]string]bool{}}
	for _, common := range []set{slight, grammar, negators, cancellers, fillers, setOf("correction negative don't can't i'm we're")} {
		for w := range common {
			v.add(w, w)
		}
	}
	for _, source := range sources {
		words, previous := text(split(source)), ""
		for i := range words {
			kind := v.learn(words, i)
			if previous != "" {
				v.pairs[[2]string{previous, kind}] = true
			}
			previous = kind
		}
	}
	return v
}

func (v Vocabulary) add(kind string, words ...string) {
	for _, w := range words {
		if known := v.kinds[w]; known == "" || known == w {
			v.kinds[w] = kind
		}
	}
}

// learn adds word i with its rivals, and gives their kind.
func (v Vocabulary) learn(words text, i int) string {
	w, coded := words[i], inCode(words, i)
	switch {
	case coded && sides[w.text] && !words.at(i-1).spelled() && !words.at(i+1).spelled():
		v.add(letter.kind(), nato[:len(sides)]...)
		return letter.kind()
	case coded && w.class != cardinal:
		v.add(letter.kind(), slices.Concat(nato, apco)...)
		v.pairs[[2]string{letter.kind(), letter.kind()}] = true
		return letter.kind()
	case w.class != unclassed && w.class != letter:
		v.add(w.class.kind(), w.class.members()...)
		return w.class.kind()
	}
	v.add(w.text, w.text, strings.ToLower(w.written))
	if w.meaningful() {
		v.add(w.text, opposites(w.text)...)
	}
	return w.text
}

// opposedStarts are beginnings that turn a word's sense, and leave most of its sound.
var opposedStarts = [][2]string{
	{"", "un"}, {"of", "de"}, {"in", "de"}, {"in", "ex"}, {"in", "out"}, {"up", "down"}, {"hyper", "hypo"},
	{"north", "south"}, {"east", "west"},
}

// opposites gives the words that would say the reverse of one, as "defensive" does of "offensive". Most are no real
// words, and those the recogniser does not write.
func opposites(word string) []string {
	const leastStem = 4
	var words []string
	for _, pair := range opposedStarts {
		for i, start := range pair {
			if stem, has := strings.CutPrefix(word, start); has && len(stem) >= leastStem {
				words = append(words, pair[1-i]+stem)
			}
		}
	}
	return words
}

func (c class) kind() string { return fmt.Sprintf("class %d", c) }

func (c class) members() []string {
	switch c {
	case cardinal:
		return append([]string{"niner"}, cardinals...)
	case ordinal:
		return ordinals
	}
	var members []string
	for w, of := range classes {
		if of == c {
			members = append(members, w)
		}
	}
	return members
}

// Words lists the vocabulary, in order. Numbers in digits are not listed.
func (v Vocabulary) Words() []string { return slices.Sorted(maps.Keys(v.kinds)) }

func (v Vocabulary) kind(word string) string {
	if word != "" && '0' <= word[0] && word[0] <= '9' {
		word = InWords(word)[0]
	}
	return v.kinds[word]
}

// Has reports whether a word is listened for.
func (v Vocabulary) Has(word string) bool { return v.kind(word) != "" }

// Values reports whether a word is listened for, and is more than a part of the grammar.
func (v Vocabulary) Values(word string) bool { return v.Has(word) && !grammar[word] && !slight[word] }

// Follows reports whether a word, or a rival of it, is expected after another.
func (v Vocabulary) Follows(previous, word string) bool {
	return v.pairs[[2]string{v.kind(previous), v.kind(word)}]
}

// InWords gives the usual way to say a word that starts with digits, or else the word itself.
func InWords(word string) []string {
	digits, kind := number(word)
	if kind == unclassed || !strings.HasPrefix(word, digits) {
		return []string{word}
	}
	var said []string
	for digits != "" {
		size := 1
		if len(digits) == 2 && digits[0] != '0' {
			size = 2
		}
		n, _ := strconv.Atoi(digits[:size]) // they are digits
		if !slices.Contains(values, n) {
			said, n = append(said, cardinals[slices.Index(values, n-n%10)]), n%10
		}
		names := cardinals
		if digits = digits[size:]; digits == "" && kind == ordinal {
			names = ordinals
		}
		said = append(said, names[slices.Index(values, n)])
	}
	return said
}
