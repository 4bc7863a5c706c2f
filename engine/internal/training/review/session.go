// Package review reads a session folder back: its timeline, its sound as anyone heard it, and the reasons
// for what happened. It works from the record alone, so later changes to the engine cannot alter the past.
package review

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/setup"
)

// Session is a recorded session.
type Session struct {
	Result
	Dir      string
	Scenario *scenario.Scenario
	Human    string
	Trainee  string
	Length   time.Duration
	Moments  []*Moment

	messages []signal
	facts    facts
}

// facts is what the events say of the person's conditions.
type facts struct {
	known       bool // the events have been read
	simulated   bool
	microphone  bool // there was one at some time
	scriptEnded bool
	mode        setup.Mode
	heard       map[int]string // by spurt
	result      *record.Line   // nil if the session was cut off, or is from before there were modes
}

// Moment is a press and what came of it, or else a prompt or an action.
type Moment struct {
	At, Until time.Duration
	Who, Call string
	Text      string // of a moment that is no press

	Priority int
	Urgency  string
	Outcome  string
	Cause    string
	Access   time.Duration
	Queued   time.Duration // when it was first given a place, if Position is not 0
	Position int
	Talk     *Talk
}

// Talk is a spurt.
type Talk struct {
	Spurt         int
	Start, End    time.Duration
	Planned, Skip time.Duration
	Say, Audio    string
	CutOff        string
	Microphone    bool // a person's own voice, not a synthetic one
	Heard         map[string]*Hearing
	Unheard       map[string]string // by listeners who got none of it, and why
}

// Hearing is how a listener got a spurt.
type Hearing struct {
	MouthToEar, LostStart, LostEnd float64 // ms
	LostFrames                     int
	Gaps                           []int
	Cause                          string // of the losses; sessions of the first release give none
}

// signal is a signalling message at one end of its trip. The server's name is empty.
type signal struct {
	at                    time.Duration
	sent                  bool
	call, who, peer, name string
}

func millis(ms float64) time.Duration {
	return time.Duration(ms * float64(time.Millisecond)).Round(time.Microsecond)
}

// ReadSummary reads summary.json. It gives nil for a session that was cut off before writing one.
func ReadSummary(dir string) (*stats.Summary, error) {
	path := filepath.Join(dir, record.SummaryFile)
	if _, err := os.Stat(path); err != nil {
		return nil, nil
	}
	data, err := form.ReadFile(path, 64<<20)
	if err != nil {
		return nil, err
	}
	summary := new(stats.Summary)
	if err := json.Unmarshal(data, summary); err != nil || summary.Drill != nil && (summary.Score == nil || summary.Passed == nil) {
		return nil, &form.Problem{File: path, Cause: "this file is damaged; delete it to open the rest of the session"}
	}
	if summary.Version > stats.SummaryVersion {
		return nil, &form.Problem{File: path, Cause: fmt.Sprintf("this session is version %d; use a newer ptt-tui", summary.Version)}
	}
	return summary, nil
}

// Open reads a session folder, even one whose program was killed.
func Open(dir string) (*Session, error) {
	s := &Session{Dir: dir, facts: facts{known: true, heard: map[int]string{}}}
	r := &reader{Session: s, pressing: map[[2]string]*Moment{}, talks: map[int]*Talk{}}
	if err := record.ReadEvents(dir, r.read); err != nil {
		return nil, err
	}
	// A session that was killed went on after its last event, for as long as its sound does.
	if info, err := os.Stat(filepath.Join(dir, record.HeardFile)); err == nil && !s.Has(record.SummaryFile) {
		s.Length = max(s.Length, audio.Duration((int(info.Size())-len(audio.WAVHeader(0)))/2))
	}
	for _, m := range s.Moments {
		m.Until = min(m.Until, s.Length)
		if m.Talk != nil {
			m.Talk.End = min(m.Talk.End, s.Length)
		}
	}
	source, err := scenario.Read(filepath.Join(dir, record.ScenarioFile))
	if err != nil {
		return nil, err
	}
	source.Stored = true
	if s.Scenario, err = scenario.Parse(source); err != nil {
		return nil, err
	}
	if s.Result, err = readResult(dir); err != nil {
		return nil, err
	}
	s.checkRecord()
	return s, nil
}
