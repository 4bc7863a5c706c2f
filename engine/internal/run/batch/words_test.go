package batch

import (
	"errors"
	"fmt"
	"path/filepath"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/message"
)

// byLength takes a recording of so many whole seconds for that number.
type byLength struct{ err error }

func (byLength) Load() error { return nil }

func (r byLength) Recognise(sound audio.Clip, _ message.Expected) (message.Heard, error) {
	return message.Heard{Text: fmt.Sprint(int(sound.Duration().Seconds()))}, r.err
}

func recordingOf(length time.Duration) audio.Clip {
	clip := make(audio.Clip, audio.Samples(length))
	voice.FromBank("rms", "1 2 3 4 5 6 7 8 9").Read(clip, 0)
	return clip
}

const counting = `
operator: B
audio: {codec: pcm}
groups: [{members: [A, B]}]
objectives: [content]
script:
  - {who: B, expect: {count: two}, retries: 0}
  - {who: B, expect: {count: two}, retries: 0}
  - {who: B, expect: {count: two}, retries: 0}
  - {do: end}
`

func TestTheTraineeSpeaksAFolderInNameOrderAndStartsAgain(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"b.WAV": string(recordingOf(3 * time.Second).WAV()), "a.wav": string(recordingOf(2 * time.Second).WAV()), "labels.csv": "x", "._a.wav": "x",
	} {
		testbed.Write(t, filepath.Join(dir, name), text)
	}
	speech, err := ReadSpeech(dir)
	testbed.Check(t, err)
	sc := testbed.Scenario(t, counting)
	summary, err := Run(t.Context(), sc, nil, Options{Speech: speech, Recogniser: byLength{}})
	testbed.Check(t, err)
	var verdicts []message.Verdict
	for _, m := range summary.Messages {
		verdicts = append(verdicts, m.Verdict)
	}
	testbed.Equal(t, "the verdicts", verdicts, []message.Verdict{message.Right, message.Wrong, message.Right})
	testbed.Equal(t, "the result", summary.Verdict(), "NOT PASSED: 67 of 100, pass mark 70")

	summary, err = Run(t.Context(), sc, nil, Options{Speech: speech, NoRecogniser: "none is installed"})
	testbed.Check(t, err)
	testbed.Contains(t, summary.Drill.Note, "The words were not judged: none is installed")

	_, err = Run(t.Context(), sc, nil, Options{Speech: speech, Recogniser: byLength{errors.New("it broke")}})
	testbed.Equal(t, "the error", fmt.Sprint(err), "it broke")
}

func TestAFolderOfSpeechThatCannotBeUsed(t *testing.T) {
	dir := t.TempDir()
	_, err := ReadSpeech(filepath.Join(dir, "none"))
	testbed.Refused(t, err, "--speech needs a folder of recordings")
	_, err = ReadSpeech(dir)
	testbed.Refused(t, err, "has no recordings")
	testbed.Write(t, filepath.Join(dir, "bad.wav"), "not sound")
	_, err = ReadSpeech(dir)
	testbed.Refused(t, err, "bad.wav")
}
