package review

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/message"
	"ptt-tui/engine/internal/vocab/setup"
)

// edited opens a session as it is with an edited summary, and then puts the summary back.
func edited(t *testing.T, dir string, edit func(*stats.Summary)) *Session {
	t.Helper()
	was := testbed.Read(t, dir, record.SummaryFile)
	defer testbed.Write(t, filepath.Join(dir, record.SummaryFile), was)
	summary, err := ReadSummary(dir)
	testbed.Check(t, err)
	edit(summary)
	writeSummary(t, dir, *summary)
	return mustOpen(t, dir)
}

func noticed(t *testing.T, s *Session, want string) {
	t.Helper()
	a := s.Attempt()
	testbed.Contains(t, strings.Join(a.Notes, "\n"), want)
	testbed.Equal(t, "the result", fmt.Sprint(a.Result, " ", orEmpty(a.Passed), a.MachineResult), wordDisagrees+" false")
}

// forge makes every message right, and every mark follow.
func forge(s *stats.Summary) {
	s.Messages[0].Verdict = message.Right
	rescore(s)
}

func TestAnEditedSummaryIsNoticed(t *testing.T) {
	dir := take(t, "PAR of four", "second floor")
	testbed.Equal(t, "the doubts of a summary that was only saved again", edited(t, dir, func(*stats.Summary) {}).Doubts, nil)
	for want, edit := range map[string]func(*stats.Summary){
		"gives passed as true, which its own score":        func(s *stats.Summary) { *s.Passed = true },
		"a score of 95, and its objectives add up to 61":   func(s *stats.Summary) { *s.Score = 95 },
		"gives the score as 62, and events.jsonl as 61":    func(s *stats.Summary) { *s.Score = 62 },
		"the marks for content in summary.json do not add": func(s *stats.Summary) { s.Drill.Objectives[0].Status = stats.Met },
		"the marks for length in summary.json do not add":  func(s *stats.Summary) { s.Drill.Objectives[2].Faults[0].Mended = true },
		"are not those in scenario.yaml":                   func(s *stats.Summary) { s.Drill.Objectives[0].Required = false },
		"the pass mark as 50, and scenario.yaml as 70":     func(s *stats.Summary) { s.Drill.PassMark = 50 },
		"do not follow from its verdicts":                  func(s *stats.Summary) { s.Messages[0].Verdict = message.Right },
		"gives passed as true, and events.jsonl as false":  forge,
		"the words of message 1":                           func(s *stats.Summary) { s.Messages[0].Heard = "PAR of three" },
		`the mode as "", and events.jsonl as "test"`:       func(s *stats.Summary) { s.Drill.Mode = "" },
		`the trainee as "Ann"`:                             func(s *stats.Summary) { s.Drill.Trainee = "Ann" },
		`the drill as "Mayday"`:                            func(s *stats.Summary) { s.Scenario = "Mayday" },
		"the trainee is simulated":                         func(s *stats.Summary) { s.Live = new(stats.Live) },
		"summary.json has no result":                       func(s *stats.Summary) { s.Drill = nil },
		"is of a session of":                               func(s *stats.Summary) { s.Seconds++ },
	} {
		noticed(t, edited(t, dir, edit), want)
	}
	s := edited(t, dir, forge)
	testbed.Contains(t, pageOf(t, s), `<p class="box missed">NOT COUNTED`, "Score, as summary.json gives it")
	testbed.Refused(t, s.SignOff("Quinn", ""), "disagrees with the record")

	testbed.Check(t, os.Remove(filepath.Join(dir, record.SummaryFile)))
	noticed(t, mustOpen(t, dir), "summary.json is missing, and events.jsonl ends with a score of 61")
}

func TestPracticeCannotBeEditedIntoATest(t *testing.T) {
	dir := retake(t, take(t, "PAR of three", "second floor"), action.Mode, "learn")
	noticed(t, edited(t, dir, func(s *stats.Summary) { s.Drill.Withheld, *s.Passed = "", true }), "the mode as learn, which does not go with")
	promote := func(s *stats.Summary) { s.Drill.Mode, s.Drill.Withheld, *s.Passed = setup.Test, "", true }
	noticed(t, edited(t, dir, promote), `the mode as "test", and events.jsonl as "learn"`)

	events := testbed.Read(t, dir, record.EventsFile)
	testbed.Write(t, filepath.Join(dir, record.EventsFile), strings.Replace(events, `"event":"result"`, `"event":"other"`, 1))
	noticed(t, edited(t, dir, promote), "does not end with the result")
}

func TestUnjudgedWordsCannotBeEditedIntoJudgedOnes(t *testing.T) {
	noticed(t, edited(t, take(t), func(s *stats.Summary) { s.Drill.WordsJudged = true }), "message 1 as judged, and they were not")
}

func TestASummaryOfTheFirstReleaseIsCheckedAgainstItsEvents(t *testing.T) {
	const (
		yaml       = crew + "operator: A\nobjectives: [dead-air]\nscript: [{who: A, say: Go ahead.}, {do: end}]\n"
		microphone = `0 input - "action":{"do":"note","to":["microphone","true"]}` + "\n"
		talk       = "1 press A\n1 talk A \"spurt\":1\n"
		end        = `5 step - "action":{"do":"end"}`
		quit       = `5 input - "action":{"do":"end"}`
	)
	summary := scored("", 100, true)
	summary.Seconds = 5
	summary.Drill.Objectives[0].Check, summary.Drill.Objectives[0].Status = "dead-air", stats.Met
	open := func(events string) *Session {
		dir := writeSession(t, t.TempDir(), yaml, events)
		writeSummary(t, dir, summary)
		return mustOpen(t, dir)
	}
	honest := open(microphone + talk + end)
	testbed.Equal(t, "the doubts of an honest session", honest.Doubts, nil)
	testbed.Equal(t, "whether it passes", honest.Passed(), true)
	noticed(t, open(microphone+talk+quit), "it never reaches its end")
	noticed(t, open(talk+end), "there is no microphone")
	noticed(t, open(microphone+end), "never comes on the air")
	summary.Drill.Objectives[0].Check = "answers"
	dir := writeSession(t, t.TempDir(), strings.Replace(yaml, "dead-air", "answers", 1), talk+end)
	writeSummary(t, dir, summary)
	a := mustOpen(t, dir).Attempt()
	testbed.Equal(t, "a pass that was given with no microphone", a.Result+"; "+a.Remark(), "passed; no microphone; words not judged")

	summary.Drill.Objectives[0].Check = "dead-air"
	summary.Drill.Objectives[0].Points, summary.Drill.Objectives[0].Possible, *summary.Score = 80, 80, 80
	noticed(t, open(microphone+talk+end), "a score of 80, and its faults give 100")
}

func TestAReplayShowsWhatBothFilesWereEditedToHide(t *testing.T) {
	dir := take(t, "PAR of four", "second floor")
	replay, err := ReadSummary(dir)
	testbed.Check(t, err)
	honest := mustOpen(t, dir)
	honest.Compare(replay)
	testbed.Equal(t, "the doubts of an honest session", honest.Doubts, nil)

	events := testbed.Read(t, dir, record.EventsFile)
	testbed.Write(t, filepath.Join(dir, record.EventsFile), strings.Replace(events, `"score":61`, `"score":91,"passed":true`, 1))
	s := edited(t, dir, forge)
	replay.Seconds++
	s.Compare(replay)
	testbed.Equal(t, "the doubts after a replay that took another course", s.Doubts, nil)
	replay.Seconds = s.Summary.Seconds
	s.Compare(replay)
	noticed(t, s, "not marked as a replay marks them")
	noticed(t, s, "the messages in summary.json are not those of a replay")
}
