package review

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/message"
)

// Result is what the machine made of a session, and what has been made of that since.
type Result struct {
	Summary   *stats.Summary // as it was stored; nil if the session was cut off
	Decisions []Decision
	Doubts    []string // ways in which the files disagree. With any, the result does not count
}

// readResult reads summary.json and instructor.json, and checks what can be checked without the events.
func readResult(dir string) (r Result, err error) {
	r.Summary, err = ReadSummary(dir)
	if err != nil || !r.scored() {
		return r, err
	}
	r.checkSums()
	b, err := readBook(dir, r.Summary)
	if err != nil {
		r.doubt("%s", form.Cause(err))
	}
	r.Decisions = b.Decisions
	r.checkDecisions()
	return r, nil
}

func (r Result) scored() bool { return r.Summary != nil && r.Summary.Drill != nil }

// Passed reports whether the session goes on the record as a pass.
func (r Result) Passed() bool { return r.scored() && r.Doubts == nil && *r.Final().Passed }

// ruling gives the instructor's verdict that stands on a message, or nil.
func (r Result) ruling(number int) *Decision {
	for _, d := range slices.Backward(r.Decisions) {
		if d.Message == number && d.Act == Overruled {
			return &d
		} else if d.Message == number && d.Act == Restored {
			break
		}
	}
	return nil
}

// rulings counts the messages on which an instructor's verdict stands.
func (r Result) rulings() (count int) {
	if r.Summary == nil {
		return 0
	}
	for i := range r.Summary.Messages {
		if r.ruling(i+1) != nil {
			count++
		}
	}
	return count
}

// Final is the summary as it stands after the instructors' rulings. With none it is the stored one.
func (r Result) Final() *stats.Summary {
	if r.rulings() == 0 {
		return r.Summary
	}
	final := *r.Summary
	final.Messages = slices.Clone(final.Messages)
	for i := range final.Messages {
		if d := r.ruling(i + 1); d != nil {
			final.Messages[i].Verdict = d.Verdict
		}
	}
	rescore(&final)
	r.explainRulings(final.Drill)
	if !final.Drill.WordsJudged && scoresContent(final.Drill) {
		final.Drill.Note = "Only the messages that have a verdict are scored for their words."
	}
	return &final
}

// scoredMessages are those of the person whose score the summary gives.
func scoredMessages(s *stats.Summary) []stats.Message {
	return slices.DeleteFunc(slices.Clone(s.Messages), func(m stats.Message) bool { return !isScored(s, m) })
}

func isScored(s *stats.Summary, m stats.Message) bool {
	return len(s.Seats) == 0 || m.Member == s.Seats[0].Member
}

// rescore marks the content again from a summary's messages, in a Drill of its own.
func rescore(s *stats.Summary) {
	d := *s.Drill
	var unconfirmed bool
	d.Objectives, unconfirmed = shares(s)
	// The other reasons come first, and no verdict removes them.
	if d.Withheld == "" || d.Withheld == stats.Unconfirmed {
		d.Withheld = ""
		if unconfirmed {
			d.Withheld = stats.Unconfirmed
		}
	}
	score := d.Total()
	s.Drill, s.Score, s.Passed = &d, &score, new(d.GoodEnough(score) && d.Withheld == "")
}

// shares copies a summary's objectives with their points as shares of 1. The stored points were rounded, so these come
// from the counts and the verdicts.
func shares(s *stats.Summary) (objectives []stats.Objective, unconfirmed bool) {
	for _, o := range s.Drill.Objectives {
		o.Faults = slices.Clone(o.Faults)
		if isContent(o) {
			var advice string
			if len(o.Faults) > 0 {
				advice = o.Faults[0].Advice
			}
			unconfirmed = stats.MarkContent(&o, scoredMessages(s), advice)
		} else if o.Status != stats.Unmeasured {
			chances := float64(max(1, o.Chances))
			o.Points, o.Possible = 1-float64(len(o.Faults))/chances, 1
			for i := range o.Faults {
				o.Faults[i].Lost = 1 / chances
			}
		}
		objectives = append(objectives, o)
	}
	return objectives, unconfirmed
}

// awaitsInstructor reports whether a pass hangs on messages of which the machine was unsure.
func awaitsInstructor(s *stats.Summary) bool {
	if s.Drill.Withheld != stats.Unconfirmed {
		return false
	}
	atBest := *s
	atBest.Messages = slices.Clone(s.Messages)
	for i, m := range s.Messages {
		if m.Verdict == message.Unsure {
			atBest.Messages[i].Verdict = message.Right
		}
	}
	rescore(&atBest)
	return *atBest.Passed
}

// explainRulings puts the instructor's reason in place of the machine's evidence, where the instructor found the fault.
func (r Result) explainRulings(d *stats.Drill) {
	for _, o := range d.Objectives {
		for i, f := range o.Faults {
			number := 1 + slices.IndexFunc(r.Summary.Messages, func(m stats.Message) bool { return math.Abs(m.Seconds-f.Seconds) < 1e-6 })
			if ruling := r.ruling(number); ruling != nil && isContent(o) {
				o.Faults[i].Evidence = form.Plain(fmt.Sprintf("%s ruled this wrong: %s", ruling.By, ruling.Comment))
			}
		}
	}
}

// unsure names the messages that keep a result waiting: the last of each turn that was never right.
func (r Result) unsure() string {
	final := r.Final()
	var numbers []string
	for i, m := range final.Messages {
		sameTurn := func(other stats.Message) bool {
			return other.Turn == m.Turn && other.Member == m.Member && other.Verdict != ""
		}
		right := func(other stats.Message) bool { return sameTurn(other) && other.Verdict == message.Right }
		settled := slices.ContainsFunc(final.Messages[i+1:], sameTurn) || slices.ContainsFunc(final.Messages, right)
		if m.Verdict == message.Unsure && m.Turn > 0 && isScored(final, m) && !settled {
			numbers = append(numbers, strconv.Itoa(i+1))
		}
	}
	if len(numbers) == 1 {
		return "message " + numbers[0]
	}
	return "messages " + strings.Join(numbers, ", ")
}

// signature gives the last sign-off, or nil, and whether a verdict has been changed since.
func (r Result) signature() (signed *Decision, changed bool) {
	for i, d := range slices.Backward(r.Decisions) {
		if d.Act == SignedOff {
			return &d, i < len(r.Decisions)-1
		}
	}
	return nil, false
}

// The words of a result in a roster.
const (
	wordPassed     = "passed"
	wordNotPassed  = "not passed"
	wordNotADrill  = "not a drill"
	wordCutOff     = "cut off"
	wordPractice   = "practice"
	wordNoMic      = "practice, no microphone"
	wordSoundFault = "sound fault"
	wordAwaits     = "awaits instructor"
	wordDisagrees  = "disagrees with the record"
)

// resultWord says in a word or two what a drill came to.
func resultWord(s *stats.Summary) string {
	switch d := s.Drill; {
	case *s.Passed:
		return wordPassed
	case d.Withheld == stats.SoundFault:
		return wordSoundFault
	case d.Withheld == stats.NoMicrophone:
		return wordNoMic
	case d.Withheld == stats.Practice:
		return wordPractice
	case d.OutOfTime:
		return "out of time"
	case !d.Finished:
		return "left early"
	case awaitsInstructor(s):
		return wordAwaits
	}
	return wordNotPassed
}

// tone is the class in which a page shows a result's word. What is no judgement of the trainee is not shown as a failure.
func tone(word string) string {
	switch word {
	case wordPassed:
		return "met"
	case wordAwaits, wordSoundFault:
		return "open"
	case wordPractice, wordNoMic, wordNotADrill, wordCutOff:
		return "quiet"
	}
	return "missed"
}

func (r Result) word() string {
	switch {
	case r.Doubts != nil:
		return wordDisagrees
	case r.Summary == nil:
		return wordCutOff
	case r.Summary.Drill == nil:
		return wordNotADrill
	}
	return resultWord(r.Final())
}
