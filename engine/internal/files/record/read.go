package record

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"time"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/field"
)

// Line is a line of events.jsonl.
type Line struct {
	T          float64         `json:"t"`
	Event      string          `json:"event"`
	Who        string          `json:"who"`
	Peer       string          `json:"peer"`
	Call       string          `json:"call"`
	Kind       string          `json:"kind"`
	Spurt      int             `json:"spurt"`
	Text       string          `json:"text"`
	Seats      []string        `json:"seats"`
	Version    int             `json:"version"`
	Message    string          `json:"message"`
	Outcome    string          `json:"outcome"`
	Priority   int             `json:"priority"`
	Position   int             `json:"position"`
	Say        string          `json:"say"`
	Audio      string          `json:"audio"`
	Gaps       []int           `json:"gaps"`
	Access     float64         `json:"access_ms"`
	Stray      *float64        `json:"stray_after_ms"`
	Planned    float64         `json:"planned_ms"`
	MouthToEar float64         `json:"mouth_to_ear_ms"`
	LostStart  float64         `json:"lost_start_ms"`
	LostEnd    float64         `json:"lost_end_ms"`
	LostFrames int             `json:"lost_frames"`
	LostCause  string          `json:"lost_cause"`
	Score      int             `json:"score"`
	Passed     bool            `json:"passed"`
	Mode       string          `json:"mode"`
	Withheld   string          `json:"withheld"`
	Action     *action.Command `json:"action"`
}

// At is when the event happened.
func (l *Line) At() time.Duration { return time.Duration(math.Round(l.T*1e6)) * time.Microsecond }

const longestLine = 1 << 20

// ReadEvents passes each of a session's events to visit. A last line that was cut off, as when the
// program was killed, is left out.
func ReadEvents(dir string, visit func(*Line) error) error {
	path := filepath.Join(dir, EventsFile)
	file, err := os.Open(path)
	if err != nil {
		return &form.Problem{File: dir, Cause: "this is not a session folder: " + EventsFile + " cannot be read"}
	}
	defer file.Close()
	return readEvents(path, bufio.NewScanner(file), visit)
}

func readEvents(path string, lines *bufio.Scanner, visit func(*Line) error) error {
	lines.Buffer(nil, longestLine)
	var damage error
	number, last := 0, 0.0
	for lines.Scan() {
		number++
		if damage != nil {
			return damage
		}
		line := new(Line)
		err := json.Unmarshal(bytes.TrimPrefix(lines.Bytes(), []byte("\ufeff")), line)
		switch {
		case err != nil || line.T < last || line.T > field.MaxDuration.Seconds() || number == 1 && line.Event != "session":
			damage = &form.Problem{File: path, Line: number, Cause: "this line is damaged"}
			continue
		case line.Version > stats.SummaryVersion:
			return &form.Problem{File: path, Line: number, Cause: fmt.Sprintf("this session is version %d; use a newer ptt-tui", line.Version)}
		}
		if err := visit(line); err != nil {
			return err
		}
		last = line.T
	}
	if lines.Err() != nil {
		return &form.Problem{File: path, Line: number + 1, Cause: "this line is damaged: " + lines.Err().Error()}
	} else if number == 0 || number == 1 && damage != nil {
		return &form.Problem{File: path, Line: 1, Cause: "the session has no events"}
	}
	return nil
}

// Input is something that was done to a session from outside.
type Input struct {
	At      time.Duration
	Command action.Command
}

// Inputs is all that a replay needs beside the scenario.
type Inputs struct {
	Humans []string
	List   []Input
	End    time.Duration
}

// ReadInputs reads what was done in a session.
func ReadInputs(dir string) (*Inputs, error) {
	inputs := new(Inputs)
	return inputs, ReadEvents(dir, func(l *Line) error {
		inputs.End = l.At()
		switch {
		case l.Event == "session" && l.Seats != nil:
			inputs.Humans = l.Seats
		case l.Event == "session" && l.Who != "":
			inputs.Humans = []string{l.Who}
		case l.Event == "input" && l.Action != nil:
			inputs.List = append(inputs.List, Input{l.At(), *l.Action})
		}
		return nil
	})
}
