package review

import (
	"path/filepath"
	"slices"
	"testing"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/run/batch"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/message"
)

// rollCall has two turns that expect something, each with one try, and a third that does not.
const rollCall = `
name: Roll
audio: {codec: pcm}
operator: Engine 2
groups: [{name: G, members: [Command, Engine 2]}]
objectives: [{check: content, required: yes, weight: 2}, answers, {check: length, limit: 500ms, weight: 0.3}]
script:
  - {who: Command, say: Go ahead.}
  - {who: Engine 2, say: PAR of three., expect: {count: three}, retries: 0}
  - {who: Engine 2, say: Second floor., expect: {floor: second floor}, retries: 0}
  - {who: Engine 2, say: Out.}
  - {do: end}
`

// script is a recogniser that hears its lines in turn. A line of "?" is too unclear to judge.
type script []string

func (*script) Load() error { return nil }

func (s *script) Recognise(audio.Clip, message.Expected) (message.Heard, error) {
	line := "out"
	if len(*s) > 0 {
		line, *s = (*s)[0], (*s)[1:]
	}
	if line == "?" {
		return message.Heard{Text: "the", Unclear: true}, nil
	}
	return message.Heard{Text: line}, nil
}

// take has a simulated trainee take rollCall, and gives the folder. With no lines there is no recogniser.
func take(t *testing.T, lines ...string) string {
	t.Helper()
	testbed.Isolate(t)
	sc := testbed.Scenario(t, rollCall)
	speech := make(audio.Clip, audio.Samples(1200*ms))
	sc.Script[0].Words.Sound().Read(speech, 0)
	o := batch.Options{Out: filepath.Join(t.TempDir(), "s"), Speech: []audio.Clip{speech}, NoRecogniser: "there is none"}
	if lines != nil {
		o.Recogniser = new(script(lines))
	}
	_, err := batch.Run(t.Context(), sc, nil, o)
	testbed.Check(t, err)
	return o.Out
}

// retake replays a session with a note in place of those of its topic.
func retake(t *testing.T, dir string, topic action.NoteTopic, text string) string {
	t.Helper()
	inputs, err := record.ReadInputs(dir)
	testbed.Check(t, err)
	inputs.List = slices.DeleteFunc(inputs.List, func(in record.Input) bool {
		note, is := in.Command.Action.(*action.Note)
		return is && note.Topic == topic
	})
	inputs.List = slices.Insert(inputs.List, 0, record.Input{Command: action.Command{Action: &action.Note{Topic: topic, Text: text}}})
	out := filepath.Join(t.TempDir(), "s")
	_, err = batch.Run(t.Context(), testbed.Scenario(t, rollCall), inputs, batch.Options{Out: out})
	testbed.Check(t, err)
	return out
}
