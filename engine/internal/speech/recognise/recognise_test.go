package recognise

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"ptt-tui/engine/internal/speech/judge"
	"ptt-tui/engine/internal/speech/kit"
	"ptt-tui/engine/internal/vocab/message"
)

func installed(t testing.TB) kit.Files {
	files, err := kit.Find()
	switch {
	case err != nil && os.Getenv("CI") == "":
		t.Skip(err)
	case err != nil:
		t.Fatal(err)
	}
	return files
}

var openOnce = sync.OnceValues(func() (*Recogniser, error) {
	files, err := kit.Find()
	if err != nil {
		return nil, err
	}
	return Open(files)
})

// shared gives the one recogniser that the tests take turns with.
func shared(t testing.TB) *Recogniser {
	installed(t)
	r, err := openOnce()
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestADamagedFileIsNamed(t *testing.T) {
	files := installed(t)
	files.Dir = ""
	for _, path := range []*string{&files.Decoder, &files.Runtime, &files.Script} {
		*path = filepath.Join(t.TempDir(), "damaged")
		if err := os.WriteFile(*path, []byte("PHVuaz4KPHM+Cjwvcz4K "+embedding), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Open(files); err == nil || !strings.Contains(err.Error(), *path) {
			t.Errorf("opening %s gives %v", *path, err)
		}
	}
}

func TestRightAndWrongMessagesAreToldApart(t *testing.T) {
	for _, c := range calls(t)[:6] {
		if strings.Contains(c.want.Model, "15") {
			continue // fifteen and fifty are meant to be unsure
		}
		for words, right := range map[string]bool{c.want.Model: true, c.mistaken: false} {
			heard := hear(t, speak(t, "rms", words), c.want)
			if verdict := judge.Message(heard, c.want).Verdict; (verdict == message.Right) != right {
				t.Errorf("%q is heard as %q, and is %s", words, heard.Spell(), verdict)
			}
		}
	}
}

func TestNoiseHoldsNoItem(t *testing.T) {
	want := calls(t)[0].want
	for name, clip := range noises(1) {
		if heard := hear(t, clip, want); len(judge.Message(heard, want).Found) > 0 {
			t.Errorf("%s is heard as %q", name, heard.Spell())
		}
	}
}

func TestALongFaintMessageIsHeardToItsEnd(t *testing.T) {
	const filler = "We have searched the kitchen, the hall and both of the bedrooms, and are moving on through the house. "
	clip := speak(t, "rms", "North gate. "+strings.Repeat(filler, 3)+"Send a ladder.")
	want := expect("north gate", "ladder")
	heard := hear(t, scaled(clip, 0.02), want)
	if clip.Duration() < 15*time.Second || judge.Message(heard, want).Verdict != message.Right {
		t.Errorf("%s of speech is heard as %q", clip.Duration(), heard.Spell())
	}
}

// BenchmarkVerdict times five seconds of speech, and gives the memory that the recogniser adds to the program's.
func BenchmarkVerdict(b *testing.B) {
	c := calls(b)[4]
	clip := speak(b, "slt", c.want.Model)
	before := peakMemory(b)
	shared(b)
	for b.Loop() {
		judge.Message(hear(b, clip, c.want), c.want)
	}
	b.ReportMetric(clip.Duration().Seconds(), "s-of-speech")
	b.ReportMetric(peakMemory(b)-before, "MB-more")
}

func peakMemory(b *testing.B) (megabytes float64) {
	status, err := os.ReadFile("/proc/self/status")
	if err != nil {
		b.Skip(err)
	}
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	if _, err := fmt.Sscan(rest, &megabytes); err != nil {
		b.Fatal(err)
	}
	return megabytes / 1000
}
