package scenario_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/testbed"
)

// beside is a scenario in a folder that holds some files.
func beside(t *testing.T, yaml string, files map[string]string) scenario.Source {
	source := testbed.Source(yaml)
	source.Dir = t.TempDir()
	for name, data := range files {
		testbed.Write(t, filepath.Join(source.Dir, name), data)
	}
	return source
}

func silence(length time.Duration) string {
	return string(make(audio.Clip, audio.Samples(length)).WAV())
}

func TestRecordingsOfOneNameAreKeptApart(t *testing.T) {
	files := map[string]string{"a/x.wav": silence(10 * ms), "b/x.wav": silence(20 * ms), "c/x.wav": silence(30 * ms), "d/x.wav": silence(10 * ms)}
	sc, err := scenario.Parse(beside(t, script(
		"who: B, audio: a/x.wav", "who: B, audio: b/x.wav, say: Second", "who: B, audio: c/x.wav", "who: B, audio: d/x.wav", "who: B, audio: b/x.wav",
	), files))
	testbed.Check(t, err)
	var got []string
	for _, w := range sc.Lines {
		got = append(got, w.File+" "+w.Length.String()+" "+w.Text)
	}
	testbed.Equal(t, "the lines", got, []string{
		"files/x.wav 10ms (recording)", "files/2/x.wav 20ms Second", "files/3/x.wav 30ms (recording)", "files/x.wav 10ms (recording)", "files/2/x.wav 20ms (recording)",
	})
	testbed.Equal(t, "the copies", sc.Files, map[string][]byte{
		"files/x.wav": []byte(files["a/x.wav"]), "files/2/x.wav": []byte(files["b/x.wav"]), "files/3/x.wav": []byte(files["c/x.wav"]),
	})
	testbed.Equal(t, "the mentions of the second copy", strings.Count(string(sc.Resolved), "files/2/x.wav"), 2)
	testbed.Equal(t, "the warnings", sc.Warnings, nil)
}

func TestARecordingIsDecodedAgainOnlyIfItHasChanged(t *testing.T) {
	source := beside(t, script("who: B, audio: x.wav"), map[string]string{"x.wav": silence(10 * ms)})
	first, err := scenario.Parse(source)
	testbed.Check(t, err)
	second, err := first.Reseeded(2)
	testbed.Check(t, err)
	if &first.Lines[0].Recording[0] != &second.Lines[0].Recording[0] {
		t.Error("another seed decoded the same file again")
	}
	testbed.Write(t, filepath.Join(source.Dir, "x.wav"), silence(20*ms))
	third, err := first.Reseeded(3)
	testbed.Check(t, err)
	testbed.Equal(t, "the length of the new file", third.Lines[0].Length, 20*ms)
}

func TestAnAgencysOwnLengthsAreRead(t *testing.T) {
	yaml := "groups: [{members: [A], pushers: {spurt_cdf: spurts.csv, session_cdf: sessions.csv}}]"
	sc, err := scenario.Parse(beside(t, yaml, map[string]string{"spurts.csv": "1,0\n3,1\n", "sessions.csv": "10,0\n20,1\n"}))
	testbed.Check(t, err)
	pushers := sc.Groups[0].Pushers
	if means := []time.Duration{pushers.Spurts.Mean(), pushers.Sessions.Mean()}; !slices.Equal(means, []time.Duration{2 * time.Second, 15 * time.Second}) {
		t.Errorf("the means are %v", means)
	}
}

func TestFaultsInAttachedFiles(t *testing.T) {
	files := map[string]string{"half.csv": "1,0\n3,0.5\n", "text.wav": "not sound"}
	for yaml, want := range map[string]string{
		"groups: [{members: [A], pushers: {spurt_cdf: half.csv}}]":   "half.csv:2: the last cumulative probability is 0.5",
		"groups: [{members: [A], pushers: {spurt_cdf: absent.csv}}]": "test.yaml:1: cannot read ",
		script("who: B, audio: no/such.wav"):                         "test.yaml:4: cannot read ",
		script("who: B, audio: text.wav"):                            "text.wav: ",
	} {
		_, err := scenario.Parse(beside(t, yaml, files))
		testbed.Refused(t, err, want)
	}
}
