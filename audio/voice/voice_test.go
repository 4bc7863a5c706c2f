package voice

import (
	"os"
	"slices"
	"strings"
	"testing"

	"ptt-tui/audio"
	"ptt-tui/audio/voice/internal/speech"
)

func TestTheBankMatchesItsLinesAndHoldsSpeech(t *testing.T) {
	cast, err := os.ReadFile("cast.txt")
	if err != nil {
		t.Fatal(err)
	}
	lines := speech.BankLines(linesFile, string(cast))
	if len(lines) != len(bank()) || len(bankFile) > 6_000_000 {
		t.Fatalf("%d lines, and %d in a bank of %d bytes; run scripts/voices", len(lines), len(bank()), len(bankFile))
	}
	for i, line := range lines {
		p := find(line.Voice, line.Text)
		if p == nil {
			t.Fatalf("%v is not in the bank; run scripts/voices", line)
		}
		if testing.Short() && i%40 != 0 {
			continue
		}
		if level := p.upTo(p.length)[:p.length].Level(); level < 0.7*audio.SpeechLevel || level > 1.2*audio.SpeechLevel {
			t.Errorf("%v has level %.0f", line, level)
		}
	}
}

func TestChatterFitsTheTimeAndTheSpeaker(t *testing.T) {
	for _, name := range Names() {
		speaker := Speaker{CallSign: "Medic 27", Voice: name, Crew: []string{"Dispatch", "Medic 5"}}
		for seed, seconds := range []float64{0.7, 1.5, 3, 4.7, 9, 20} {
			samples := int(seconds * audio.Rate)
			u := Chatter(speaker, samples, uint64(seed))
			if u.Len() > samples || u.Len() < samples*7/10 {
				t.Errorf("%s, %g s: %q takes %v", name, seconds, u.Text, audio.Duration(u.Len()))
			}
			if seconds > 4 && !strings.HasPrefix(u.Text, "Dispatch, Medic 27. ") || strings.Contains(u.Text, "hydrant") {
				t.Errorf("%q does not suit an ambulance", u.Text)
			}
		}
	}
}

func TestReadingInPiecesGivesTheSameSound(t *testing.T) {
	const text = "Engine 2, Command. Go ahead."
	u := FromBank("awb", text)
	whole, pieces := make([]int16, u.Len()), make([]int16, u.Len())
	FromBank("awb", text).Read(whole, 0)
	for at := 0; at < len(pieces); at += 333 {
		u.Read(pieces[at:min(at+333, len(pieces))], at)
	}
	if !slices.Equal(whole, pieces) || FromBank("awb", "Engine 2, the zebra is loose.") != nil {
		t.Error("the pieces differ, or the bank claims words that it lacks")
	}
}
