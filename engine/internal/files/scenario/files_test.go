package scenario

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ptt-tui/audio"
)

func put(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
}

const playingText = "groups: [{members: [A, B]}]\nscript:\n- at: 1s\n  who: A\n  audio: "

func playing(t *testing.T, dir, typed string) *Scenario {
	t.Helper()
	s, err := Parse(Source{Name: "f", Dir: dir, Data: []byte(playingText + typed)})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestARecordingIsFoundAsItsNameLooks(t *testing.T) {
	wanted := make(audio.Clip, audio.Rate)
	for _, c := range []struct{ onDisk, typed, decoy string }{
		{"take  2.wav", "take  2.wav", "take 2.wav"},
		{"take  2.wav", "Take 2.wav", ""},
		{"9.41\u202fAM.wav", "9.41\u202fAM.wav", ""},
		{"9.41\u202fAM.wav", "9.41 AM.wav", ""},
		{"cafe\u0301.wav", "cafe\u0301.wav", ""},
		{"Re\u0301gion  1/cafe\u0301.wav", "Région 1/café.wav", ""},
		{"café.wav", "cafe\u0301.wav", ""},
		{"\u200eChief’s memo.wav", "Chief's memo.wav", ""},
		{"new/take.m4a", `"new\take.m4a"`, ""},
	} {
		dir := t.TempDir()
		put(t, filepath.Join(dir, c.onDisk), wanted.WAV())
		if c.decoy != "" {
			put(t, filepath.Join(dir, c.decoy), wanted[:100].WAV())
		}
		s := playing(t, dir, c.typed)
		// The session's own copy must be found again too.
		kept := t.TempDir()
		for name, data := range s.Files {
			put(t, filepath.Join(kept, name), data)
		}
		again, err := Parse(Source{Name: "f", Dir: kept, Data: s.Resolved})
		if err != nil || s.Script[0].Words.Length != wanted.Duration() || !bytes.Equal(again.Resolved, s.Resolved) {
			t.Errorf("%+q: played %v, and its copy gave %v", c.typed, s.Script[0].Words.Length, err)
		}
	}
}

func TestADamagedRecordingPlaysWithAWarning(t *testing.T) {
	dir, file := t.TempDir(), audio.WAVHeader(0)
	file[20], file[32], file[34] = 3, 4, 32 // floats
	file = append(file, make([]byte, 4*audio.Rate)...)
	copy(file[len(file)-4000:], "\xff\xff\xff\x7f")
	put(t, filepath.Join(dir, "a.wav"), file)
	if s := playing(t, dir, "a.wav"); len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], "a.wav is damaged in places") {
		t.Errorf("the warnings are %q", s.Warnings)
	}
	copy(file[len(audio.WAVHeader(0)):], bytes.Repeat([]byte{0xff}, 3*audio.Rate))
	put(t, filepath.Join(dir, "a.wav"), file)
	source := Source{Name: "f", Dir: dir, Data: []byte(playingText + "a.wav")}
	if _, err := Parse(source); err == nil || !strings.Contains(err.Error(), "most of it") {
		t.Errorf("a recording that is mostly damage gave %v", err)
	}
	source.Stored = true
	if _, err := Parse(source); err != nil {
		t.Errorf("a session that played it must still open: %v", err)
	}
}
