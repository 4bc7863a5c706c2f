package recognise

import (
	"slices"
	"unicode"

	"ptt-tui/engine/internal/speech/judge"
)

// What a sound of a reading earns or costs, in nats, when it is lined up with the plain reading's.
const (
	listed   = 1.4 // earned in a word that is listened for
	inPlace  = 2.2 // or in one that follows the word that it is expected after
	mismatch = 0.3
	added    = 0.8
	dropped  = 0.5
)

// favour gives a reading a bonus for the words that are listened for, but only so far as they sound like what the
// model hears when it hopes for nothing. So "light rose" may become "light roast", but silence cannot become a word.
// Its zero value favours nothing.
type favour struct {
	vocabulary judge.Vocabulary
	starts     map[string][]string // the words that each run of letters may grow into
	plain      string              // the plain reading's sounds
	baseline   []float32           // what that reading has itself earned, after each of them
}

func newFavour(vocabulary judge.Vocabulary, plain []string) *favour {
	f := &favour{vocabulary: vocabulary, starts: map[string][]string{}, baseline: []float32{0}}
	for _, word := range vocabulary.Words() {
		for n := 1; n < len(word); n++ {
			f.starts[word[:n]] = append(f.starts[word[:n]], word)
		}
	}
	for i, word := range plain {
		said := sounds(word)
		f.plain += said
		for range len(said) {
			f.baseline = append(f.baseline, f.baseline[len(f.baseline)-1]+f.rate(plain[:i], word))
		}
	}
	return f
}

// rate is what each sound of a word earns.
func (f *favour) rate(before []string, word string) float32 {
	switch {
	case len(before) > 0 && f.vocabulary.Follows(before[len(before)-1], word):
		return inPlace
	case f.vocabulary.Has(word):
		return listed
	}
	return 0
}

// progress is how far a reading has got.
type progress struct {
	words   []string // those that are finished, in lower case
	partial string
	earned  []float32 // by those words, if they stand for the first so many of the plain reading's sounds
}

func (f *favour) start() progress {
	p := progress{earned: make([]float32, len(f.plain)+1)}
	for j := range p.earned {
		p.earned[j] = -dropped * float32(j)
	}
	return p
}

func (f *favour) extend(p progress, text string) progress {
	for _, r := range text {
		switch {
		case unicode.IsLetter(r) || unicode.IsDigit(r) || r == '\'':
			p.partial += string(unicode.ToLower(r))
		case p.partial != "":
			p.earned = f.lineUp(p.earned, p.partial, f.rate(p.words, p.partial))
			p.words, p.partial = append(slices.Clip(p.words), p.partial), ""
		}
	}
	return p
}

// lineUp adds a word to the best alignments with the plain reading.
func (f *favour) lineUp(earned []float32, word string, rate float32) []float32 {
	if f.plain == "" {
		return earned
	}
	row := slices.Clone(earned)
	for _, sound := range []byte(sounds(word)) {
		diagonal := row[0]
		row[0] -= added
		for j := range len(f.plain) {
			best := diagonal + likeness[sound][f.plain[j]]*(rate+mismatch) - mismatch
			if other := row[j+1] - added; other > best {
				best = other
			}
			if other := row[j] - dropped; other > best {
				best = other
			}
			diagonal, row[j+1] = row[j+1], best
		}
	}
	return row
}

// bonus is how much more a reading has earned than the plain one had by the same place. A word that is unfinished is
// paid as what it may become, so that the search keeps it.
func (f *favour) bonus(p progress, ended bool) float64 {
	if f.plain == "" {
		return 0
	}
	if ended {
		return float64(p.earned[len(f.plain)] - f.baseline[len(f.plain)])
	}
	rate := f.rate(p.words, p.partial)
	for _, word := range f.starts[p.partial] {
		rate = max(rate, f.rate(p.words, word))
	}
	earned := f.lineUp(p.earned, p.partial, rate)
	place := slices.Index(earned, slices.Max(earned))
	return float64(earned[place] - f.baseline[place])
}
