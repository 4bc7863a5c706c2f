package review

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/view"
)

func TestAPressIsFollowedToItsEnd(t *testing.T) {
	s := sessionOf(t, `
		0 input - "action":{"do":"note","to":["microphone","true"]}
		0 input - "action":{"do":"note","to":["trainee","First"]}
		0 input B "action":{"do":"note","to":["trainee","Second"]}
		1 press A "priority":3,"text":"emergency"
		1.1 queued A "position":2
		1.2 press A "priority":9
		1.3 queued A "position":1
		1.3 release A "call":"H"
		2 access A "outcome":"Q","access_ms":1000.25
		2 talk A "spurt":1,"planned_ms":1500,"say":"Hello","audio":"files/a.wav"
		2.1 hearing B "spurt":1,"mouth_to_ear_ms":120
		2.1 hearing C "spurt":8
		3 stop A "spurt":1,"text":"pre-empted"
		3.5 release A
		4 received B "spurt":1,"lost_start_ms":20,"lost_end_ms":40,"lost_frames":3,"gaps":[0,1],"lost_cause":"no coverage"
		4 received C "spurt":1,"lost_cause":"out of range"
		5 press B
		5 access B "outcome":"I"
		5 talk B "spurt":2
		6 talk B "spurt":3,"stray_after_ms":1000
		7 end -`)
	testbed.Equal(t, "the person", []string{s.Human, s.Trainee}, []string{"A", "First"})
	testbed.Equal(t, "the number of moments", len(s.Moments), 3)
	testbed.Equal(t, "the press", *s.Moments[0], Moment{
		At: time.Second, Until: 3500 * ms, Who: "A", Call: "G", Priority: 3, Urgency: "emergency", Outcome: "Q",
		Access: 1000250 * time.Microsecond, Queued: 1100 * ms, Position: 2,
		Talk: &Talk{
			Spurt: 1, Start: 2 * time.Second, End: 3 * time.Second, Planned: 1500 * ms, Say: "Hello", Audio: "files/a.wav", CutOff: "pre-empted", Microphone: true,
			Heard:   map[string]*Hearing{"B": {MouthToEar: 120, LostStart: 20, LostEnd: 40, LostFrames: 3, Gaps: []int{0, 1}, Cause: "no coverage"}},
			Unheard: map[string]string{"C": "out of range"},
		},
	})
	testbed.Equal(t, "the stray spurt, open at the end", *s.Moments[2], Moment{
		At: 6 * time.Second, Until: 7 * time.Second, Who: "B", Call: "G", Text: "talks on behind the gateway, heard by dispatch only", Outcome: "D",
		Talk: &Talk{Spurt: 3, Start: 6 * time.Second, End: 7 * time.Second, Skip: time.Second, Heard: map[string]*Hearing{}, Unheard: map[string]string{}},
	})
}

func TestOtherEventsBecomeRemarks(t *testing.T) {
	s := sessionOf(t, `
		1 cue A "text":"Speak"
		2 refused B "text":"no right","kind":"broadcast"
		3 service A "text":"Patched"
		3 service B "text":"Not yours"
		4 missed B "text":"C: out of range"
		5 double-talk B "peer":"C"
		6 step B "action":{"do":"private-call","to":["C"]}
		6 step B "action":{"do":"press"}
		6 input A "action":{"do":"contend"}
		6 input A`)
	var got []string
	for _, m := range s.Moments {
		got = append(got, fmt.Sprintf("%v to %v %s in %s: %s", m.At, m.Until, m.Who, m.Call, m.Headline()))
	}
	testbed.Equal(t, "the remarks", got, []string{
		"1s to 1s A in G: Prompt: Speak", "2s to 2s B in G broadcast: Refused: no right", "3s to 3s A in G: Patched",
		"4s to 4s B in G: Speech missed by C: out of range", "5s to 5s B in G: Talks at the same time as C", "6s to 6s B in G: private call: C",
	})
}

func TestAKilledSessionLastsAsLongAsItsSound(t *testing.T) {
	dir := writeSession(t, t.TempDir(), crew, "0.1 press A")
	testbed.Write(t, filepath.Join(dir, record.HeardFile), string(make(audio.Clip, audio.Rate/2).WAV()))
	s := mustOpen(t, dir)
	testbed.Equal(t, "its length and the press's end", []time.Duration{s.Length, s.Moments[0].Until}, []time.Duration{500 * ms, 500 * ms})
	testbed.Equal(t, "its outcome", s.Outcome(), "Cut off before its end, so there is no summary or score")

	writeSummary(t, dir, stats.Summary{Version: 1})
	s = mustOpen(t, dir)
	testbed.Equal(t, "the length of one that ended", s.Length, 100*ms)
	testbed.Equal(t, "its outcome", s.Outcome(), "")
}

func TestADamagedSessionIsRefusedWithItsCause(t *testing.T) {
	const damaged = "summary.json: this file is damaged; delete it to open the rest of the session"
	for _, c := range []struct{ file, text, fault string }{
		{record.SummaryFile, "{", damaged},
		{record.SummaryFile, `{"drill":{},"score":1}`, damaged},
		{record.SummaryFile, `{"drill":{},"passed":true}`, damaged},
		{record.SummaryFile, `{"version":2}`, "this session is version 2; use a newer ptt-tui"},
		{record.SummaryFile + "/within", "", "summary.json"},
		{record.ScenarioFile, "name: x", "a scenario needs groups"},
		{record.EventsFile, "", "the session has no events"},
	} {
		dir := writeSession(t, t.TempDir(), crew, "")
		testbed.Write(t, filepath.Join(dir, c.file), c.text)
		_, err := Open(dir)
		testbed.Refused(t, err, c.fault)
	}
	dir := writeSession(t, t.TempDir(), crew, "")
	testbed.Check(t, os.Remove(filepath.Join(dir, record.ScenarioFile)))
	_, err := Open(dir)
	testbed.Refused(t, err, "scenario.yaml")
}

func TestASessionOpensWhateverItsCodec(t *testing.T) {
	s := mustOpen(t, writeSession(t, t.TempDir(), "audio: {codec: amr-wb}\ngroups: [{members: [A]}]", ""))
	testbed.Equal(t, "the codec", s.Scenario.Codec.Name, "amr-wb")
}

func TestTheEventsOfAReviewAreLimited(t *testing.T) {
	r := &reader{Session: new(Session), count: 2_999_999}
	testbed.Check(t, r.read(new(record.Line)))
	testbed.Refused(t, r.read(new(record.Line)), "more than the limit of 3000000 events")
}

func TestThePictureHasEachMembersTurns(t *testing.T) {
	dir := writeSession(t, t.TempDir(), crew, `
		1 press A
		2 queued A "position":1
		3 access A "outcome":"Q","access_ms":2000
		3 talk A "spurt":1
		4 stop A "spurt":1,"text":"pre-empted"
		5 press B
		5 access B "outcome":"D","access_ms":1000
		7 press B
		7 access B "outcome":"F"
		8 cue C "text":"Listen"`)
	s := mustOpen(t, dir)
	s.Summary = new(scored("", 80, true))
	s.Summary.Live, s.facts.microphone, s.Summary.Drill.WordsJudged = new(stats.Live), true, true
	turn := func(from, to time.Duration, state view.State) view.Turn {
		return view.Turn{From: from * time.Second, To: to * time.Second, State: state}
	}
	testbed.Equal(t, "the picture", s.Picture(), view.Review{
		Title: "Fire", Outcome: "PASSED: 80 of 100, pass mark 70", Length: 8 * time.Second, Scored: true,
		Crew: []view.Member{
			{Name: "A", You: true, Turns: []view.Turn{turn(1, 3, view.Requesting), turn(2, 3, view.Queued), turn(3, 4, view.Talk), turn(4, 4, view.PreEmpted)}},
			{Name: "B", Turns: []view.Turn{turn(5, 6, view.Requesting), turn(6, 6, view.Denied), turn(7, 7, view.Requesting), turn(7, 7, view.Denied)}},
			{Name: "C"},
		},
		Moments: []view.Moment{
			{At: time.Second, Who: "A", Text: "queued, then talked 1.0 s, cut off", Press: true, Transmission: &view.Transmission{Number: 1}},
			{At: 5 * time.Second, Who: "B", Text: "denied", Press: true},
			{At: 7 * time.Second, Who: "B", Text: "failed", Press: true},
			{At: 8 * time.Second, Who: "C", Text: "Prompt: Listen"},
		},
	})
}

func TestATranscriptExplainsOnlyWhatDidNotGoSmoothly(t *testing.T) {
	s := sessionOf(t, `
		1 press A
		1 send A "message":"Request"
		1 access A "outcome":"I"
		1 talk A "spurt":1
		2 stop A "spurt":1
		3 press B
		3 send B "message":"Request"
		3 access B "outcome":"I"
		3 talk B "spurt":2
		5 stop B "spurt":2,"text":"left the call"
		6 press C
		61 cue - "text":"Listen"`)
	testbed.Equal(t, "the transcript", s.Transcript().Text(), `Fire, 1:01.0. Cut off before its end, so there is no summary or score

 0:01.0  A          talked 1.0 s
 0:03.0  B          talked 2.0 s, cut off
         Granted after 0 ms. Cut off: left the call.
             +0 ms  B ──Request──▶ all (never arrived)
 0:06.0  C          pressed
         The session ended before this press was answered.
 1:01.0             Prompt: Listen
`)
}
