package review

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/testbed"
)

func TestAReportOpensOnTheMessages(t *testing.T) {
	rest := pageOf(t, mustOpen(t, take(t, "PAR of <i>four", "second floor")))
	for _, want := range []string{
		"NOT PASSED", "The one thing to do better", "right and the first time: count.", "Message 1", `"verdict">wrong`, `<audio class="screen" controls src="data:audio/wav`,
		"<dt>Command", "Go ahead.", "PAR of &lt;i&gt;four", `<dt>Wrong<dd class="missed">count`, "<dt>Model answer<dd>“PAR of three.”", "<dt>Do better<dd>You held the floor",
		"Message 2", `"verdict">right`, "<h2>Score", "<details>", "<h2>Timeline", "<h2>Latency", "</details>",
	} {
		var found bool
		if _, rest, found = strings.Cut(rest, want); !found {
			t.Fatalf("%q is missing, or out of order", want)
		}
	}
}

func TestAMessageIsHeardFromItsGrantToItsRelease(t *testing.T) {
	s := spoken(t, "[]")
	message, err := s.Transmission(1)
	testbed.Check(t, err)
	clip, err := s.Voice(message)
	testbed.Check(t, err)
	testbed.Equal(t, "its first and last samples", []int16{clip[0], clip[len(clip)-1]}, []int16{1000, 1499})

	testbed.Check(t, os.Remove(filepath.Join(s.Dir, record.VoiceFile)))
	_, err = s.Voice(message)
	testbed.Refused(t, err, "the voice of message 1 was not recorded")
	testbed.Contains(t, pageOf(t, s), "The voice was not recorded.")
}

func TestAReportIsWrittenAgainOnlyIfItIsStale(t *testing.T) {
	dir := take(t, "PAR of four", "second floor")
	path := filepath.Join(dir, "report.html")
	refreshes := func(when string, want bool) {
		t.Helper()
		_ = os.Chtimes(path, day(1), day(1)) // at first there is none
		testbed.Check(t, mustOpen(t, dir).RefreshReport(path))
		info, err := os.Stat(path)
		testbed.Check(t, err)
		testbed.Equal(t, "whether it is written "+when, !info.ModTime().Equal(day(1)), want)
	}
	refreshes("at first", true)
	refreshes("with no change", false)
	testbed.Check(t, mustOpen(t, dir).SignOff("Quinn", ""))
	refreshes("after a sign-off", true)
	testbed.Write(t, path, strings.Replace(testbed.Read(t, path), "NOT PASSED", "PASSED", 1))
	refreshes("after an edit", true)
	testbed.Check(t, os.Remove(filepath.Join(dir, record.VoiceFile)))
	refreshes("once the voice is deleted", true)
}
