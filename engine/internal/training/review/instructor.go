package review

import (
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/message"
)

const (
	longestName    = 200
	longestComment = 2000
)

// Overrule gives an instructor's verdict on a message, by its number. The verdict is right or wrong, or machine to
// take a ruling back.
func (s *Session) Overrule(number int, word, by, comment string) error {
	if err := s.decidable(); err != nil {
		return err
	}
	t, err := s.Transmission(number)
	if err != nil {
		return err
	}
	d := Decision{By: by, Act: Overruled, Message: number, Verdict: message.Verdict(strings.ToLower(word)), Comment: comment}
	if d.Verdict == "machine" {
		d.Act, d.Verdict = Restored, ""
	}
	switch {
	case !t.Judgeable:
		return form.Errorf("the drill expected nothing in particular of message %d, so it has no verdict to give", number)
	case !d.fits(s.Summary.Messages):
		return form.Errorf("the verdict cannot be %q; it is right, wrong, or machine to take a ruling back", word)
	case d.Act == Overruled && form.Tidy(comment) == "":
		return form.Errorf("a ruling needs a comment that says why")
	}
	return s.decide(d, func(now Result) error {
		if d.Act == Restored && now.ruling(number) == nil {
			return form.Errorf("message %d has the machine's verdict already", number)
		}
		return nil
	})
}

// SignOff records that an instructor accepts the result as this Session shows it, whether or not it is a pass.
func (s *Session) SignOff(by, comment string) error {
	if err := s.decidable(); err != nil {
		return err
	}
	seen := len(s.Decisions)
	return s.decide(Decision{By: by, Act: SignedOff, Comment: comment}, func(now Result) error {
		for _, d := range now.Decisions[min(seen, len(now.Decisions)):] {
			if d.Act != SignedOff {
				return form.Errorf("%s has just %s; look at the result again before you sign it off", form.Plain(d.By), d.What())
			}
		}
		if awaitsInstructor(now.Final()) {
			return form.Errorf("the machine was unsure of %s; give a verdict before you sign off", now.unsure())
		}
		return nil
	})
}

func (s *Session) decidable() error {
	switch {
	case s.Doubts != nil:
		return &form.Problem{File: s.Dir, Cause: "this result disagrees with the record, so it cannot be ruled on or signed off: " + s.Doubts[0]}
	case s.Summary == nil || s.Summary.Drill == nil:
		return &form.Problem{File: s.Dir, Cause: "this session has no drill's result to rule on or sign off"}
	}
	return nil
}

// decide saves a decision if the result, as other instructors may have left it meanwhile, allows it. Either way the
// Session then shows what they did.
func (s *Session) decide(d Decision, allow func(now Result) error) error {
	d.By, d.Comment = form.Plain(form.Tidy(d.By)), form.Plain(form.Tidy(d.Comment))
	switch {
	case d.By == "":
		return form.Errorf("the instructor's name is needed, for the record")
	case utf8.RuneCountInString(d.By) > longestName || utf8.RuneCountInString(d.Comment) > longestComment:
		return form.Errorf("a name may have %d characters, and a comment %d", longestName, longestComment)
	}
	var after Result
	err := amendBook(s.Dir, s.Summary, func(earlier []Decision) (Decision, error) {
		s.Decisions = earlier
		if err := allow(s.Result); err != nil {
			return d, err
		}
		d.At = time.Now().Truncate(time.Second)
		after = s.Result
		after.Decisions = append(slices.Clone(earlier), d)
		final := after.Final()
		d.Score, d.Passed = *final.Score, *final.Passed
		after.Decisions[len(earlier)] = d
		return d, nil
	})
	if err == nil {
		s.Result = after
	}
	return err
}
