package recognise

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"ptt-tui/audio"
)

var (
	beam = 5
	// reach is how far, in nats, a token or a reading may be behind the best and still be followed.
	reach   = 12.0
	choices = 60
)

// reading is one way to write what was said.
type reading struct {
	text     string
	logProb  float64 // by the model alone
	score    float64 // with the favoured words' bonus
	tokens   int
	progress progress
	parent   int // its row in the step before
	token    int64
	plain    bool // every token was the model's first choice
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
	total, floor := 0.0, top-float32(reach)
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

// search is a beam search that favours some words. Beside the beam it follows the model's own first choices, so that
// there is always a reading that hopes for nothing.
type search struct {
	favour
	tokens   []string
	live     []reading
	finished []reading
	seen     map[string]float64 // the best score with which each run of words was reached
}

// read gives the readings of a piece of speech, the best first.
func (r *Recogniser) read(sound []float32, f favour) ([]reading, error) {
	d, err := r.model.begin(sound)
	if err != nil {
		return nil, err
	}
	defer d.close()
	s := search{favour: f, tokens: r.tokens, live: []reading{{token: startToken, plain: true}}, seen: map[string]float64{}}
	// The model can loop on a phrase, so its output is bounded by what could have been said.
	const tokensASecond, spare = 8, 6
	for range spare + tokensASecond*len(sound)/audio.Rate {
		parents, tokens := make([]int, len(s.live)), make([]int64, len(s.live))
		for i, l := range s.live {
			parents[i], tokens[i] = l.parent, l.token
		}
		logits, err := d.step(parents, tokens)
		if err != nil {
			return nil, err
		}
		s.advance(logits)
		if len(s.live) == 0 {
			break
		}
	}
	if len(s.finished) == 0 {
		s.finished = s.live
	}
	slices.SortStableFunc(s.finished, byScore)
	return s.finished, nil
}

func (s *search) advance(logits []float32) {
	var next []reading
	for row, from := range s.live {
		for rank, c := range likeliest(logits[row*tokenCount:][:tokenCount], s.tokens) {
			text := s.tokens[c.token]
			punctuation := text != "" && text != " " && !strings.ContainsFunc(text, isAlphanumeric)
			// Speech was detected, so the reading is not empty. Punctuation is not worth a place in the beam.
			if c.token == endToken && from.progress.key() == "" || punctuation && rank > 1 {
				continue
			}
			to := reading{text: from.text + text, logProb: from.logProb + c.logProb, tokens: from.tokens + 1, parent: row, token: c.token}
			to.plain = from.plain && (len(next) == 0 || next[len(next)-1].parent != row)
			if c.token == endToken {
				text = " "
			}
			to.progress = s.extend(from.progress, text)
			to.score = to.logProb + s.bonus(to.progress)
			next = append(next, to)
		}
	}
	slices.SortStableFunc(next, byScore)
	s.keep(next)
}

// keep chooses the next step's readings from candidates that are in order.
func (s *search) keep(candidates []reading) {
	s.live = nil
	floor := math.Inf(-1)
	if len(candidates) > 0 {
		floor = candidates[0].score - reach
	}
	for _, done := range s.finished {
		floor = max(floor, done.score-reach/2)
	}
	for _, c := range candidates {
		if !c.plain && (len(s.live) >= beam || c.score < floor) {
			continue
		}
		if c.token == endToken {
			c.text = strings.TrimSpace(c.text)
			s.finished = append(s.finished, c)
			continue
		}
		if c.progress.partial != "" && !strings.HasSuffix(c.text, "'") {
			key := c.progress.key()
			if best, seen := s.seen[key]; seen && best >= c.score && !c.plain {
				continue
			}
			s.seen[key] = c.score
		}
		s.live = append(s.live, c)
	}
}
