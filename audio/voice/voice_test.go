package voice

import (
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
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
	if len(lines) != len(bank()) || len(bankFile) > 8_000_000 {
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

func TestTextIsPutTogetherWithPauses(t *testing.T) {
	length := func(texts ...string) (sum int) {
		for _, text := range texts {
			sum += find("rms", text).length
		}
		return sum
	}
	const comma, stop = 90 * audio.Rate / 1000, 220 * audio.Rate / 1000
	for text, want := range map[string]int{
		"Copy. Go ahead.":     length("Copy", "Go ahead") + stop,
		"Copy. Ladder, Base.": length("Copy", "Ladder", "Base") + stop + comma,
		"Ladder 907":          length("Ladder", "9", "0", "7"),
		"Ladder 12":           length("Ladder", "12"),
	} {
		if got := FromBank("rms", text).Len(); got != want {
			t.Errorf("%q takes %d samples, want %d", text, got, want)
		}
	}
	if FromBank("rms", "...") != nil || FromBank("rms", "abc") != nil {
		t.Error("the bank says nothing for punctuation, and spells no words")
	}
}

func TestAPieceStartsWhereItsRecordingDoes(t *testing.T) {
	u := FromBank("rms", "Copy.")
	got := make(audio.Clip, u.Len()+200)
	u.Read(got, -100)
	file, err := bank()["rms/copy"].Open()
	if err != nil {
		t.Fatal(err)
	}
	packed, _ := io.ReadAll(file) // it is in memory
	whole, err := audio.Decode(packed)
	if err != nil {
		t.Fatal(err)
	}
	want := slices.Concat(make(audio.Clip, 100), whole[mp3Delay:][:u.Len()], make(audio.Clip, 100))
	if !slices.EqualFunc(got, want, func(a, b int16) bool { return max(a-b, b-a) <= 4 }) { // Decode drops two bits
		t.Error("it differs from the MP3 decoded whole")
	}
}

func TestChatterSuitsTheServiceAndTheRole(t *testing.T) {
	for _, c := range []struct {
		speaker       Speaker
		opens, topics string
	}{
		{Speaker{"Engine 2", "rms", []string{"Engine 3", "Command"}}, "Command, Engine 2. ", "fire unit"},
		{Speaker{"Dispatch", "slt", []string{"Chief", "Medic 5"}}, "Medic 5, Dispatch. ", "ems command"},
		{Speaker{"Unit 7", "awb", []string{"Unit 8"}}, "Unit 7. ", "any unit"},
		{Speaker{"Zebra", "awb", []string{"Command"}}, "", "any unit"},
	} {
		text := Chatter(c.speaker, 600*audio.Rate, 1).Text
		var want []string
		for section, rows := range topics() {
			if section == c.topics || section == "any "+strings.Fields(c.topics)[1] {
				want = append(want, slices.Concat(rows...)...)
			}
		}
		rest, opens := strings.CutPrefix(text, c.opens)
		if !opens || !slices.Equal(slices.Sorted(slices.Values(speech.Sentences(rest))), slices.Sorted(slices.Values(want))) {
			t.Errorf("%s, with time for everything, says %q", c.speaker.CallSign, text)
		}
	}
}

func TestChatterIsBriefWhenTimeIsShort(t *testing.T) {
	speaker := Speaker{"Engine 2", "rms", []string{"Command"}}
	if u := Chatter(speaker, audio.Rate/20, 1); u.Len() != 0 || u.Text != "" {
		t.Errorf("in 50 ms: %q", u.Text)
	}
	for seed := range uint64(20) {
		if text := Chatter(speaker, audio.Rate, seed).Text; text == "" || strings.Contains(text, "Engine") {
			t.Errorf("in a second: %q", text)
		}
	}
}

func TestChatterTriesAgainUntilItFillsTheTime(t *testing.T) {
	speaker, samples := Speaker{"Engine 2", "rms", []string{"Command"}}, 6*audio.Rate
	for seed := range uint64(30) {
		first, got := speaker.draft(samples, rand.New(rand.NewPCG(seed, 0))), Chatter(speaker, samples, seed)
		goodEnough := samples-first.Len() < audio.Rate/2
		if got.Len() < samples*85/100 || goodEnough && got.Text != first.Text {
			t.Errorf("seed %d: %q, after a first draft of %q", seed, got.Text, first.Text)
		}
		for _, row := range slices.Concat(topics()["fire unit"], topics()["any unit"]) {
			if strings.Contains(got.Text, row[len(row)-1]) && !strings.Contains(got.Text, strings.Join(row, " ")) {
				t.Errorf("%q tells the end of a topic without all that comes before", got.Text)
			}
		}
	}
}

func TestTheSynthesisersWorkIsKeptAndFillsInCallSigns(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in is a shell script")
	}
	dir := t.TempDir()
	for _, name := range []string{"PATH", "HOME", "XDG_CACHE_HOME"} {
		t.Setenv(name, dir)
	}
	t.Cleanup(rehearsed.Clear)
	speaker := Speaker{CallSign: "Quagga", Voice: "rms"}
	Rehearse(speaker)
	if _, err := Synthesise("rms", "Quagga"); err == nil || Synthesiser() != "" || speaker.sign("Quagga") != nil {
		t.Fatalf("with no synthesiser: %v", err)
	}
	// It moves its one clip, and so can speak only once.
	clip := slices.Repeat(audio.Clip{audio.SpeechLevel}, 640)
	err := errors.Join(
		os.WriteFile(filepath.Join(dir, "clip.wav"), clip.WAV(), 0o600),
		os.WriteFile(filepath.Join(dir, "flite"), []byte("#!/bin/sh\n/bin/mv \"$HOME/clip.wav\" \"$6\""), 0o700))
	if err != nil {
		t.Fatal(err)
	}
	Rehearse(speaker)
	u, heard := Chatter(speaker, 5*audio.Rate, 1), make(audio.Clip, 640)
	u.Read(heard, 0)
	if !strings.HasPrefix(u.Text, "Quagga. ") || !slices.Equal(heard, clip) {
		t.Errorf("%q", u.Text)
	}
	kept, err := Synthesise("rms", "Quagga")
	if _, otherErr := Synthesise("slt", "Quagga"); err != nil || !slices.Equal(kept, clip) || otherErr == nil {
		t.Errorf("from the cache: %v; in another voice: %v", err, otherErr)
	}
}
