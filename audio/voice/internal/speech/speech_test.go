package speech

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"ptt-tui/audio"
)

func TestKeysIgnoreCapitalsAndPunctuation(t *testing.T) {
	if got := (Line{"rms", "Engine 2, Zoë's E12!"}).Key(); got != "rms/engine-2-zoë-s-e-12" {
		t.Error(got)
	}
}

func TestSentencesEndAtAMarkAndASpace(t *testing.T) {
	want := []string{"On 3.5 now.", "Copy?!", "42.", "Over"}
	if got := Sentences("On 3.5 now. Copy?!\n... 42. Over"); !slices.Equal(got, want) {
		t.Errorf("%q", got)
	}
}

const lines = "# a remark\n[fire unit]\nEngine. Command.\n\n[any short]\n engine! \n"

func TestTopicsAreRowsOfSentencesBySection(t *testing.T) {
	if got := fmt.Sprintf("%q", Topics(lines)); got != `map["any short":[["engine!"]] "fire unit":[["Engine." "Command."]]]` {
		t.Error(got)
	}
}

func TestTheBankHoldsEachLineOnceAndNothingThatItCanPutTogether(t *testing.T) {
	var want []Line
	for _, voice := range Voices {
		want = append(want, Line{voice, "Engine."}, Line{voice, "Command."})
	}
	want = append(want, Line{"slt", "Engine, go."})
	if got := BankLines(lines, "slt: Engine, Command. Engine, go."); !slices.Equal(got, want) {
		t.Error(got)
	}
}

func TestSpeechIsBroughtToLevelAndTrimmed(t *testing.T) {
	for level, audible := range map[int16]bool{109: true, 20000: true, 108: false} {
		got, err := tidy(slices.Concat(make(audio.Clip, 3200), slices.Repeat(audio.Clip{level}, 640), make(audio.Clip, 3200)))
		want := slices.Concat(make(audio.Clip, 320), slices.Repeat(audio.Clip{audio.SpeechLevel}, 640), make(audio.Clip, 639))
		if (err == nil) != audible || audible && !slices.Equal(got, want) {
			t.Errorf("level %d: %d samples, %v", level, len(got), err)
		}
	}
}

func TestASynthesiserIsGivenItsTextInAFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in is a shell script")
	}
	dir := t.TempDir()
	t.Setenv("PATH", dir)
	put := func(name string, data []byte) {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o700); err != nil {
			t.Fatal(err)
		}
	}
	put("clip.wav", slices.Repeat(audio.Clip{1000}, 640).WAV())
	for script, want := range map[string]string{
		`cp clip.wav "$6"`:             "",
		`echo "$2" $(cat "$4"); false`: "espeak-ng failed: exit status 1: en-us+f3 --help it's",
		`true`:                         "espeak-ng wrote no sound",
		`echo text >"$6"`:              "espeak-ng: this is not a sound file",
	} {
		put("espeak-ng", []byte("#!/bin/sh\nPATH=/bin:/usr/bin; cd \"${0%/*}\"\n"+script))
		clip, err := Synthesise("espeak-ng", "slt", "--help [[it’s]]")
		if (err == nil) != (want == "") || (len(clip) == 640) != (want == "") || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: %d samples, %v; want %q", script, len(clip), err, want)
		}
	}
}
