package review

import (
	"fmt"
	"slices"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/setup"
)

// remark is something that a reader must know to read a result rightly.
type remark struct {
	Short string // for a roster; empty if another of its columns says it
	Long  string
	Alarm bool
}

// remarks lists them, the gravest first.
func (s *Session) remarks() (all []remark) {
	for _, doubt := range s.Doubts {
		all = append(all, remark{doubt, "The files disagree: " + doubt + ".", true})
	}
	if s.scored() {
		all = slices.Concat(all, s.instructorRemarks(), s.withheldRemarks(), s.wordsRemarks())
	} else if s.Summary != nil && slices.ContainsFunc(s.Summary.Messages, unrecognised) {
		all = append(all, remark{Long: "No speech recogniser listened, so there is no transcript."})
	}
	switch {
	case s.facts.simulated:
		all = append(all, remark{Short: "simulated trainee", Long: "The trainee was simulated. This is no person's result."})
	case s.Human != "" && s.Summary != nil && s.Summary.Live == nil:
		all = append(all, remark{Short: "a replay", Long: "This folder is a replay of a session, and not the session itself."})
	}
	for i := range all {
		all[i].Short, all[i].Long = form.Plain(all[i].Short), form.Plain(all[i].Long)
	}
	return all
}

// notices gives the remarks as sentences.
func (s *Session) notices() (all []string) {
	for _, r := range s.remarks() {
		all = append(all, r.Long)
	}
	return all
}

func unrecognised(m stats.Message) bool { return !m.Recognised }

func (r Result) instructorRemarks() (all []remark) {
	signed, changed := r.signature()
	if changed {
		last := r.Decisions[len(r.Decisions)-1]
		all = append(all, remark{"changed after sign-off", fmt.Sprintf("Changed after sign-off. %s signed off a score of %d on %s, and then %s %s.",
			signed.By, signed.Score, signed.When(), last.By, last.What()), true})
	} else if signed != nil {
		all = append(all, remark{Long: fmt.Sprintf("Signed off by %s on %s.", signed.By, signed.When())})
	}
	if count := r.rulings(); count > 0 {
		ruled := stats.Count(count, "message", "messages")
		all = append(all, remark{Short: "instructor ruled on " + ruled,
			Long: fmt.Sprintf("An instructor ruled on %s. The machine gave %d, %s.", ruled, *r.Summary.Score, resultWord(r.Summary))})
	}
	return all
}

// noMicrophone marks a result of the first release, which gave passes without one.
const noMicrophone = "no microphone"

func (s *Session) withheldRemarks() (all []remark) {
	d := s.Final().Drill
	switch {
	case d.Withheld == stats.SoundFault:
		all = append(all, remark{Long: "Sound fault: the microphone gave no sound, so this is no judgement of the trainee. Run the sound check, and take the drill again."})
	case d.Withheld == stats.NoMicrophone:
		all = append(all, remark{Long: "There was no microphone, so this is practice and never a pass."})
	case s.word() == wordAwaits:
		all = append(all, remark{Long: "Awaits the instructor: the machine was unsure of " + s.unsure() + ". An instructor can listen and give a verdict in the review."})
	case d.Mode == "" && s.facts.known && !s.facts.microphone:
		all = append(all, remark{Short: noMicrophone, Long: "There was no microphone, so only the button was scored."})
	}
	if d.Mode != "" && d.Mode != setup.Test {
		all = append(all, remark{Long: fmt.Sprintf("This was practice, in %s mode. Only a test goes on the record as a pass.", d.Mode)})
	}
	return all
}

// What became of the words, in a roster.
const (
	wordsJudged       = "judged"
	wordsByInstructor = "judged by instructor"
	wordsPartly       = "partly judged"
	wordsNotJudged    = "not judged"
)

// wordsJudged says who judged the words of a drill.
func (r Result) wordsJudged() string {
	d := r.Summary.Drill
	if d.WordsJudged {
		return wordsJudged
	}
	judged, unjudged := false, false
	for _, m := range scoredMessages(r.Final()) {
		judged = judged || m.Turn > 0 && m.Verdict != ""
		unjudged = unjudged || m.Turn > 0 && m.Verdict == ""
	}
	switch {
	case !judged || !scoresContent(d):
		return wordsNotJudged
	case unjudged:
		return wordsPartly
	}
	return wordsByInstructor
}

func isContent(o stats.Objective) bool { return o.Check == setup.Content.Name }

func scoresContent(d *stats.Drill) bool { return slices.ContainsFunc(d.Objectives, isContent) }

func (r Result) wordsRemarks() []remark {
	text := "The words were not judged, so the score says nothing of what was said."
	switch judged := r.wordsJudged(); {
	case judged == wordsJudged:
		return nil
	case judged == wordsByInstructor:
		text = "An instructor judged the words that the machine did not."
	case judged == wordsPartly:
		text = "The words of some messages were not judged."
	case scoresContent(r.Summary.Drill) && slices.ContainsFunc(r.Summary.Messages, unrecognised):
		text += " No speech recogniser listened; an instructor can give the verdicts in the review."
	}
	return []remark{{Long: text}}
}
