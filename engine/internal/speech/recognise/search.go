package recognise

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/speech/judge"
)

const (
	beam = 6
	// reach is how far, in nats, a token or a reading may be behind the best and still be followed.
	reach   = 11.0
	choices = 40
)

// reading is one way to write what was said.
type reading struct {
	text     string
	logProb  float64 // by the model alone
	score    float64 // with the favoured words' bonus
	tokens   int
	regrets  []float64 // for each word of text, how far its tokens were behind the model's first choices
	progress progress
	parent   int // its row in the step before
	token    int64
}

// regretting gives a reading's regrets after one more token.
func (r reading) regretting(token string, regret float64) []float64 {
	regrets := slices.Clone(r.regrets)
	switch {
	case token == "":
	case token[0] == ' ' || regrets == nil:
		regrets = append(regrets, regret)
	default:
		regrets[len(regrets)-1] += regret
	}
	return regrets
}

// piece is what was made of a stretch of speech.
type piece struct {
	plain    reading   // the model's first choices
	readings []reading // the best first
	looped   bool      // the model went round and round
}

// choice is a token that may come next.
type choice struct {
	token   int64
	logProb float64
}

// likeliest gives the tokens worth trying, the best first.
func likeliest(logits []float32, tokens []string) []choice {
	top := logits[endToken]
	for token, logit := range logits {
		if logit > top && tokens[token] != "" {
			top = logit
		}
	}
	var found []choice
	total, floor := 0.0, top-reach
	for token, logit := range logits {
		if logit >= floor && (tokens[token] != "" || token == endToken) {
			found = append(found, choice{int64(token), float64(logit - top)})
			total += math.Exp(float64(logit - top))
		}
	}
	slices.SortFunc(found, func(a, b choice) int { return cmp.Or(cmp.Compare(b.logProb, a.logProb), cmp.Compare(a.token, b.token)) })
	found = found[:min(len(found), choices)]
	for i := range found {
		found[i].logProb -= math.Log(total)
	}
	return found
}

func byScore(a, b reading) int { return cmp.Compare(b.score, a.score) }

// read decodes speech twice: plainly, and then listening for a vocabulary.
func (r *Recogniser) read(sound []float32, vocabulary judge.Vocabulary) (piece, error) {
	d, err := r.model.begin(sound)
	if err != nil {
		return piece{}, err
	}
	defer d.close()
	// The model can loop on a phrase, so its output is bounded by what could have been said.
	const tokensASecond, spare = 8, 6
	steps := spare + tokensASecond*len(sound)/audio.Rate
	plainly := search{favour: new(favour), tokens: r.tokens, width: 1}
	first, err := plainly.run(d, steps)
	if err != nil || len(first) == 0 || wordless(first[0]) {
		return piece{}, err
	}
	plain := first[0]
	if plain.token != endToken {
		plain.progress.words = unlooped(plain.progress.words)
	}
	d.rewind()
	hopefully := search{favour: newFavour(vocabulary, plain.progress.words), tokens: r.tokens, width: beam}
	readings, err := hopefully.run(d, steps)
	if plain.token == endToken {
		readings = append(readings, plain)
	}
	slices.SortStableFunc(readings, byScore)
	return piece{plain, readings, plain.token != endToken}, err
}

// wordless reports whether a reading is what the model makes of a grunt or a hum.
func wordless(r reading) bool {
	const guessed = -3 // a log likelihood
	allOf := func(list string) bool {
		return !slices.ContainsFunc(r.progress.words, func(w string) bool { return !slices.Contains(strings.Fields(list), w) })
	}
	const grunts = "uh um huh hmm mm hm mmm oh ah ugh ha ooh "
	return allOf(grunts) || r.logProb < guessed && allOf(grunts+"you yeah thank thanks for watching bye the a i so")
}

// unlooped cuts words off where they start to go round.
func unlooped(words []string) []string {
	for end := 1; end < len(words); end++ {
		for start := range end {
			if len(words)-end >= 3 && slices.Equal(words[end:], words[start:][:len(words)-end]) {
				return words[:end]
			}
		}
	}
	return words
}

// search is a beam search.
type search struct {
	*favour
	tokens   []string
	width    int
	live     []reading
	finished []reading
	seen     map[string]float64 // the best score with which each run of words was reached
}

// run gives the readings that come to an end, or if none does, those that were cut off.
func (s *search) run(d *decoding, steps int) ([]reading, error) {
	s.live, s.seen = []reading{{token: startToken, progress: s.start()}}, map[string]float64{}
	for step := 0; step < steps && len(s.live) > 0; step++ {
		parents, tokens := make([]int, len(s.live)), make([]int64, len(s.live))
		for i, l := range s.live {
			parents[i], tokens[i] = l.parent, l.token
		}
		logits, err := d.step(parents, tokens)
		if err != nil {
			return nil, err
		}
		s.keep(s.candidates(logits))
	}
	if len(s.finished) == 0 {
		return s.live, nil
	}
	return s.finished, nil
}

// candidates gives every way to go on, the best first.
func (s *search) candidates(logits []float32) []reading {
	var next []reading
	for row, from := range s.live {
		// A word's end is lined up once, for all the tokens that start another.
		closed := s.extend(from.progress, " ")
		options := likeliest(logits[row*tokenCount:][:tokenCount], s.tokens)
		for rank, c := range options {
			text, ended := s.tokens[c.token], c.token == endToken
			punctuation := text != "" && text != " " && !strings.ContainsFunc(text, isAlphanumeric)
			// Speech was detected, so the reading is not empty. Unlikely punctuation is not worth a place in the beam.
			if ended && len(closed.words) == 0 || punctuation && rank > 0 && (rank > 1 || closed.words == nil) {
				continue
			}
			to := reading{text: from.text + text, logProb: from.logProb + c.logProb, tokens: from.tokens + 1,
				progress: from.progress, parent: row, token: c.token}
			to.regrets = from.regretting(text, options[0].logProb-c.logProb)
			if ended || text[0] == ' ' {
				to.progress = closed
			}
			to.progress = s.extend(to.progress, text)
			to.score = to.logProb + s.bonus(to.progress, ended)
			next = append(next, to)
		}
	}
	slices.SortStableFunc(next, byScore)
	return next
}

// keep chooses the next step's readings.
func (s *search) keep(candidates []reading) {
	s.live = nil
	floor := math.Inf(-1)
	for _, done := range s.finished {
		floor = max(floor, done.score-reach/2)
	}
	for _, c := range candidates {
		switch {
		case len(s.live) == s.width, c.score < floor, c.score < candidates[0].score-reach:
			return
		case c.token == endToken:
			s.finished = append(s.finished, c)
			if s.width == 1 {
				return
			}
		case s.width == 1 || s.isNew(c):
			s.live = append(s.live, c)
		}
	}
}

// isNew keeps the beam from filling with readings that differ only in case and punctuation.
func (s *search) isNew(c reading) bool {
	key := strings.Join(c.progress.words, " ") + " " + c.progress.partial
	if c.progress.partial == "" {
		key += c.text[len(strings.TrimRightFunc(c.text, func(r rune) bool { return !isAlphanumeric(r) })):]
	}
	if best, seen := s.seen[key]; seen && best >= c.score {
		return false
	}
	s.seen[key] = c.score
	return true
}
