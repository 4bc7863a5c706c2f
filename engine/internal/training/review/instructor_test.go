package review

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
)

// stands checks a session's row in a roster, as someone who opens the folder afresh finds it.
func stands(t *testing.T, dir, want string) {
	t.Helper()
	a := mustOpen(t, dir).Attempt()
	got := fmt.Sprintf("%d %s|%t|%s|%s", *a.Score, a.Result, *a.Passed, a.Words, a.Remark())
	testbed.Equal(t, fmt.Sprint("the result, with the notes ", a.Notes), got, want)
	quick, err := ReadAttempt(dir)
	testbed.Check(t, err)
	testbed.Equal(t, "the home screen's result", quick.firstCells(), a.firstCells())
}

// In rollCall the content is worth 2 parts in 3.3, the answers 1, and the length, which is always too long, 0.3.
// So both messages right give 91, one 61, and neither 30.

func TestARulingRescoresAndLeavesTheMachinesVerdict(t *testing.T) {
	dir := take(t, "PAR of four", "second floor")
	summary := testbed.Read(t, dir, record.SummaryFile)
	stands(t, dir, "61 not passed|false|judged|")
	s := mustOpen(t, dir)
	testbed.Check(t, s.Overrule(1, "Right", " Lt  Quinn ", "I hear <three>"))
	stands(t, dir, "91 passed|true|judged|machine: 61, not passed")
	testbed.Contains(t, pageOf(t, s), "PASSED: 91 of 100", "The machine gave 61, not passed.", "ruled right", "PAR of four",
		"Lt Quinn ruled it right: “I hear &lt;three&gt;”", "Machine: wrong.")

	testbed.Check(t, s.Overrule(2, "wrong", "Quinn", "That is the first floor."))
	stands(t, dir, "61 not passed|false|judged|")
	testbed.Contains(t, pageOf(t, s), "Quinn ruled this wrong: That is the first floor.")
	testbed.Check(t, s.Overrule(1, "machine", "Quinn", ""))
	stands(t, dir, "30 not passed|false|judged|machine: 61, not passed")
	testbed.Contains(t, mustOpen(t, dir).Assessment().Text(), "Message 1 at", "Wrong: count", "Model answer: PAR of three.",
		"Lt Quinn ruled message 1 right: I hear <three>", "Quinn restored the machine's verdict on message 1")
	testbed.Equal(t, "summary.json", testbed.Read(t, dir, record.SummaryFile), summary)
	testbed.Contains(t, testbed.Read(t, dir, bookFile), `"version": 1`, `"by": "Lt Quinn"`, `"at": "2`)
}

func TestAnUnsureMessageAwaitsTheInstructor(t *testing.T) {
	dir := take(t, "PAR of three", "?", "?", "?", "?")
	stands(t, dir, "91 awaits instructor|false|judged|")
	s := mustOpen(t, dir)
	last := 0
	for _, m := range s.Transmissions() {
		if m.Judgeable {
			last = m.Number
		}
	}
	testbed.Contains(t, pageOf(t, s), `<p class="box open">AWAITS THE INSTRUCTOR`, fmt.Sprintf("unsure of message %d.", last))
	testbed.Refused(t, s.SignOff("Quinn", ""), fmt.Sprintf("the machine was unsure of message %d;", last))
	testbed.Check(t, s.Overrule(last, "right", "Quinn", "Clear enough"))
	testbed.Check(t, s.SignOff("Quinn", ""))
	stands(t, dir, "91 passed|true|judged|machine: 91, awaits instructor; signed off")

	// Nothing hangs on it if the drill is failed anyway.
	dir = take(t, "PAR of four", "?", "?", "?", "?")
	stands(t, dir, "30 not passed|false|judged|")
	testbed.Check(t, mustOpen(t, dir).SignOff("Quinn", ""))
}

func TestAnInstructorJudgesWordsThatNothingListenedTo(t *testing.T) {
	dir := take(t)
	stands(t, dir, "77 passed|true|not judged|words not judged")
	s := mustOpen(t, dir)
	testbed.Contains(t, pageOf(t, s), "The words were not judged, so", "The trainee was simulated", `<span class="verdict">not judged`)
	testbed.Check(t, s.Overrule(1, "right", "Quinn", "Good"))
	stands(t, dir, "91 passed|true|partly judged|machine: 77, passed; words partly judged")
	testbed.Check(t, s.Overrule(2, "wrong", "Quinn", "No floor"))
	stands(t, dir, "61 not passed|false|judged by instructor|machine: 77, passed")
}

func TestNoRulingMakesAPassOfWhatIsNoTest(t *testing.T) {
	test := take(t, "PAR of four", "second floor")
	for _, c := range []struct {
		topic              action.NoteTopic
		text, result, page string
	}{
		{action.Mode, "learn", wordPractice, "This was practice, in learn mode."},
		{action.Mode, "practise", wordPractice, "This was practice, in practise mode."},
		{action.SoundFault, "it is muted", wordSoundFault, "Sound fault: "},
		{action.Microphone, "false", wordNoMic, "There was no microphone, so this is practice"},
	} {
		dir := retake(t, test, c.topic, c.text)
		s := mustOpen(t, dir)
		testbed.Check(t, s.Overrule(1, "right", "Quinn", "Three"))
		testbed.Check(t, s.SignOff("Quinn", ""))
		a := mustOpen(t, dir).Attempt()
		testbed.Equal(t, "the result", fmt.Sprint(a.Result, *a.Passed, *a.Score >= 70), fmt.Sprint(c.result, false, true))
		testbed.Contains(t, pageOf(t, s), c.page)
	}
}

func TestAChangeAfterSignOffShows(t *testing.T) {
	dir := take(t, "PAR of three", "second floor")
	s, other := mustOpen(t, dir), mustOpen(t, dir)
	testbed.Check(t, s.SignOff("Quinn", "Well done"))
	stands(t, dir, "91 passed|true|judged|signed off")
	testbed.Check(t, other.Overrule(1, "wrong", "Reyes", "Mumbled"))
	stands(t, dir, "61 not passed|false|judged|machine: 91, passed; changed after sign-off")
	testbed.Equal(t, "who stands behind it", mustOpen(t, dir).Attempt().SignedOffBy, "")
	testbed.Contains(t, pageOf(t, other), "Changed after sign-off. Quinn signed off a score of 91 on ", "and then Reyes ruled message 1 wrong.", "Well done")

	testbed.Refused(t, s.SignOff("Quinn", ""), "Reyes has just ruled message 1 wrong; look at the result again")
	testbed.Contains(t, s.Outcome(), "NOT PASSED")
	testbed.Check(t, s.SignOff("Quinn", ""))
	stands(t, dir, "61 not passed|false|judged|machine: 91, passed; signed off")
}

func TestInstructorsAtOnceLoseNothing(t *testing.T) {
	dir := take(t, "PAR of three", "second floor")
	var all sync.WaitGroup
	for i := range 6 {
		s := mustOpen(t, dir)
		all.Go(func() {
			if err := s.Overrule(1+i%2, "wrong", fmt.Sprint("Instructor ", i), "No"); err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
	testbed.Equal(t, "the decisions", len(mustOpen(t, dir).Decisions), 6)
	stands(t, dir, "30 not passed|false|judged|machine: 91, passed")
}

func TestABadDecisionIsRefusedAndNothingSaved(t *testing.T) {
	s := mustOpen(t, take(t, "PAR of three", "second floor"))
	for want, err := range map[string]error{
		"there is no message 4; this session has 3 messages": s.Overrule(4, "right", "Q", "c"),
		"there is no message 0":                              s.Overrule(0, "right", "Q", "c"),
		"expected nothing in particular of message 3":        s.Overrule(3, "right", "Q", "c"),
		`the verdict cannot be "unsure"`:                     s.Overrule(1, "unsure", "Q", "c"),
		"needs a comment":                                    s.Overrule(1, "wrong", "Q", " "),
		"name is needed":                                     s.SignOff(" ", ""),
		"a comment 2000":                                     s.SignOff("Q", strings.Repeat("é", 2001)),
		"has the machine's verdict already":                  s.Overrule(1, "machine", "Q", ""),
		"no drill's result":                                  sessionOf(t, "").SignOff("Q", ""),
	} {
		testbed.Refused(t, err, want)
	}
	testbed.Equal(t, "whether there is a book", s.Has(bookFile), false)
}

func TestABookThatDoesNotFitIsKeptAndNotBelieved(t *testing.T) {
	dir, other := take(t, "PAR of four", "second floor"), take(t, "PAR of five", "second floor")
	s := mustOpen(t, dir)
	testbed.Check(t, s.Overrule(1, "wrong", "Quinn", "No"))
	testbed.Check(t, mustOpen(t, other).Overrule(1, "right", "Quinn", "Yes"))
	ours, path := testbed.Read(t, dir, bookFile), filepath.Join(dir, bookFile)
	for want, text := range map[string]string{
		"was written for another result": testbed.Read(t, other, bookFile),
		"do not give the results":        strings.Replace(ours, `"wrong"`, `"right"`, 1),
		"does not fit":                   strings.Replace(ours, `"message": 1`, `"message": 9`, 1),
		"use a newer ptt-tui":            strings.Replace(ours, `"version": 1`, `"version": 2`, 1),
		"cannot be read":                 ours[:40],
	} {
		testbed.Write(t, path, text)
		opened := mustOpen(t, dir)
		testbed.Contains(t, fmt.Sprint(opened.Doubts), want)
		testbed.Equal(t, "whether it passes", opened.Passed(), false)
		testbed.Refused(t, opened.SignOff("Quinn", ""), want)
		testbed.Equal(t, "the book", testbed.Read(t, path), text)
	}

	testbed.Write(t, path, "\ufeff"+strings.Replace(ours, "{", `{"class": "B",`, 1))
	testbed.Check(t, s.SignOff("Quinn", ""))
	testbed.Contains(t, testbed.Read(t, path), `"class": "B"`, `"sign-off"`, `"overrule"`)
	testbed.Check(t, os.Remove(path))
	stands(t, dir, "61 not passed|false|judged|")
}
