package review

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/testbed"
)

const ms = time.Millisecond

const crew = "name: Fire\naudio: {codec: pcm}\ngroups: [{name: G, members: [A, B, C]}]\n"

// writeSession makes a session folder in which A is a person. An event is written as its time, its name, its
// member or "-", and then any other keys as JSON. It is in the call G unless those name another.
func writeSession(t *testing.T, dir, yaml, events string) string {
	t.Helper()
	var text strings.Builder
	if !strings.HasPrefix(events, "0 session") {
		events = "0 session A\n" + events
	}
	for line := range strings.Lines(events) {
		words := strings.SplitN(strings.TrimSpace(line), " ", 4)
		if len(words) < 3 {
			continue
		}
		keys := append([]string{`"call":"G"`}, words[3:]...)
		fmt.Fprintf(&text, `{"t":%s,"event":%q,"who":%q,%s}`+"\n", words[0], words[1], strings.TrimPrefix(words[2], "-"), strings.Join(keys, ","))
	}
	testbed.Write(t, filepath.Join(dir, record.EventsFile), text.String())
	testbed.Write(t, filepath.Join(dir, record.ScenarioFile), yaml)
	return dir
}

func writeSummary(t *testing.T, dir string, summary stats.Summary) {
	t.Helper()
	text, err := json.Marshal(summary)
	testbed.Check(t, err)
	testbed.Write(t, filepath.Join(dir, record.SummaryFile), string(text))
}

func mustOpen(t *testing.T, dir string) *Session {
	t.Helper()
	s, err := Open(dir)
	testbed.Check(t, err)
	return s
}

// sessionOf opens a session of the crew.
func sessionOf(t *testing.T, events string) *Session {
	t.Helper()
	return mustOpen(t, writeSession(t, t.TempDir(), crew, events))
}

// scored is a summary, as the first release wrote them, of a drill that was taken to its end.
func scored(trainee string, score int, passed bool) stats.Summary {
	answers := stats.Objective{Check: "answers", Title: "Answer", Status: stats.Missed, Chances: 100, Points: float64(score), Possible: 100}
	answers.Faults = slices.Repeat([]stats.Fault{{Lost: 1}}, 100-score)
	drill := &stats.Drill{Trainee: trainee, PassMark: 70, Finished: true, Objectives: []stats.Objective{answers}}
	return stats.Summary{Version: 1, Scenario: "Fire", Score: &score, Passed: &passed, Drill: drill}
}
