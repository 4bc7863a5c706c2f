package listen_test

import (
	"errors"
	"os"
	"sync"
	"testing"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/run/listen"
	"ptt-tui/engine/internal/speech/judge"
	"ptt-tui/engine/internal/speech/kit"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/message"
)

func TestWithNoKitThereIsNoRecogniser(t *testing.T) {
	t.Setenv(kit.Variable, t.TempDir())
	if recogniser, err := listen.Installed(); recogniser != nil || !errors.Is(err, kit.ErrAbsent) {
		t.Errorf("got %v, %v", recogniser, err)
	}
}

func TestSessionsShareTheRecogniser(t *testing.T) {
	recogniser, err := listen.Installed()
	if testing.Short() || err != nil && os.Getenv("CI") == "" {
		t.Skip("it loads the real recogniser, if that is installed")
	}
	testbed.Check(t, err)
	var sessions sync.WaitGroup
	for _, text := range []string{"Give me a progress report.", "We have a hydrant."} {
		sessions.Go(func() {
			line := voice.FromBank("rms", text)
			sound := make(audio.Clip, line.Len())
			line.Read(sound, 0)
			heard, err := recogniser.Recognise(sound, message.Expected{})
			if err != nil || !judge.Mentions(heard.Text, text) {
				t.Errorf("%q was heard as %q: %v", text, heard.Text, err)
			}
		})
	}
	sessions.Wait()
}
