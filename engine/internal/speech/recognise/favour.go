package recognise

import (
	"slices"
	"strings"
	"unicode"
)

// favour is the bonus, in nats, that a reading earns for the words that are listened for.
type favour struct {
	times    map[string]int     // how often each word may earn it
	promised map[string]float64 // what the start of a word earns in advance, so that the search keeps it
	numbers  bool
}

var (
	perLetter = 0.8
	perWord   = 5.0
	perNumber = 2.0
)

func newFavour(vocabulary map[string]int) favour {
	f := favour{times: vocabulary, promised: map[string]float64{}, numbers: vocabulary["one"] > 0}
	for word := range vocabulary {
		for n := 1; n <= len(word); n++ {
			share := min(1, float64(n+1)/float64(len(word)))
			f.promised[word[:n]] = max(f.promised[word[:n]], worth(word)*share)
		}
	}
	return f
}

// worth is less for a short word, which is more easily heard where it was not said.
func worth(word string) float64 { return min(perWord, perLetter*float64(len(word))) }

// progress is how far a reading has got.
type progress struct {
	words   []string // those that are finished, in lower case
	partial string
	earned  float64
}

func (f favour) extend(p progress, text string) progress {
	for _, r := range text {
		switch {
		case unicode.IsLetter(r) || unicode.IsDigit(r) || r == '\'':
			p.partial += string(unicode.ToLower(r))
		case p.partial != "":
			p.earned += f.earns(p)
			p.words, p.partial = append(slices.Clip(p.words), p.partial), ""
		}
	}
	return p
}

// earns gives the bonus for the word in progress, if it ended here.
func (f favour) earns(p progress) float64 {
	said := 0
	for _, word := range p.words {
		if word == p.partial {
			said++
		}
	}
	switch {
	case f.numbers && p.partial != "" && unicode.IsDigit(rune(p.partial[0])) && said < f.times["one"]:
		return perNumber
	case said < f.times[p.partial]:
		return worth(p.partial)
	}
	return 0
}

// bonus is what a reading has earned and been promised.
func (f favour) bonus(p progress) float64 {
	if f.times[p.partial] > 0 && f.earns(p) == 0 {
		return p.earned
	}
	return p.earned + max(f.earns(p), f.promised[p.partial])
}

// key is the same for readings that differ only in case and punctuation.
func (p progress) key() string {
	return strings.TrimSpace(strings.Join(p.words, " ") + " " + p.partial)
}
