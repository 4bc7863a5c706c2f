package record_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
)

const (
	opening = `{"t":0,"event":"session","version":1}` + "\n"
	press   = `{"t":2,"event":"press"}` + "\n"
)

func folderWith(t *testing.T, events string) string {
	dir := t.TempDir()
	testbed.Write(t, filepath.Join(dir, record.EventsFile), events)
	return dir
}

func TestOnlyTheLastLineMayBeDamaged(t *testing.T) {
	for name, c := range map[string]struct{ events, read, fault string }{
		"whole":                 {opening + press + press, "session press press", ""},
		"only begun":            {opening, "session", ""},
		"a byte order mark":     {"\ufeff" + opening + press, "session press", ""},
		"cut off":               {opening + press + `{"t":3,"ev`, "session press", ""},
		"at the longest":        {opening + `{"t":3600000,"event":"end"}`, "session end", ""},
		"a long line":           {opening + strings.Repeat(" ", 1_000_000) + press, "session press", ""},
		"damage in the middle":  {opening + "{\n" + press, "session", "events.jsonl:2: this line is damaged"},
		"time runs back":        {opening + press + `{"t":1,"event":"x"}` + "\n" + press, "session press", "events.jsonl:3: this line is damaged"},
		"beyond the longest":    {opening + `{"t":3600001,"event":"x"}` + "\n" + press, "session", "events.jsonl:2: this line is damaged"},
		"no beginning":          {press + press, "", "events.jsonl:1: this line is damaged"},
		"too long a line":       {opening + strings.Repeat(" ", 1<<20) + press, "session", "events.jsonl:2: this line is damaged: bufio"},
		"empty":                 {"", "", "events.jsonl:1: the session has no events"},
		"cut off at once":       {`{"t":0,`, "", "events.jsonl:1: the session has no events"},
		"from a later release:": {`{"t":0,"event":"session","version":2}`, "", "events.jsonl:1: this session is version 2; use a newer ptt-tui"},
	} {
		var read []string
		err := record.ReadEvents(folderWith(t, c.events), func(l *record.Line) error {
			read = append(read, l.Event)
			return nil
		})
		testbed.Equal(t, name, strings.Join(read, " "), c.read)
		if c.fault == "" {
			testbed.Equal(t, name, err, nil)
		} else {
			testbed.Refused(t, err, c.fault)
		}
	}
}

func TestReadingStopsAtAnError(t *testing.T) {
	enough := errors.New("enough")
	testbed.Equal(t, "the visitor's error", record.ReadEvents(folderWith(t, opening), func(*record.Line) error { return enough }), enough)
	testbed.Refused(t, record.ReadEvents(t.TempDir(), nil), "this is not a session folder: events.jsonl cannot be read")
}

func TestTheInputsAreReadBack(t *testing.T) {
	const rest = `
{"t":1.000001,"event":"input","who":"B","action":{"do":"press","who":"B"}}
{"t":2,"event":"step","who":"C","seats":["C"],"action":{"do":"press","who":"C"}}
{"t":3,"event":"input"}
{"t":4.5,"event":"end"}`
	for first, humans := range map[string][]string{
		`{"t":0,"event":"session"}`:                             nil,
		`{"t":0,"event":"session","who":"A"}`:                   {"A"},
		`{"t":0,"event":"session","who":"A","seats":["A","B"]}`: {"A", "B"},
	} {
		inputs, err := record.ReadInputs(folderWith(t, first+rest))
		testbed.Check(t, err)
		testbed.Equal(t, first, *inputs, record.Inputs{
			Humans: humans, End: 4500 * ms, List: []record.Input{{At: time.Second + time.Microsecond, Command: action.By("B", &action.Press{})}},
		})
	}
}
