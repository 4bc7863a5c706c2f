package record_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/testbed"
)

func TestAFolderHoldsTheScenarioAndTheSummary(t *testing.T) {
	dir, stream := filepath.Join(t.TempDir(), "new", "session"), new(testbed.Stream)
	f, err := record.Create(dir, stream, bare(map[string][]byte{"files/a.csv": []byte("1,1")}), record.Options{})
	testbed.Check(t, err)
	testbed.Check(t, f.Err())
	testbed.Check(t, f.Close(&stats.Summary{Version: 1, Scenario: "bare", Seed: 7}))
	testbed.Equal(t, "the files", testbed.List(t, dir), "access-time.dat events.jsonl files m2e-latency.dat scenario.yaml spurts.csv summary.json")
	testbed.Equal(t, "the scenario", testbed.Read(t, dir, "scenario.yaml"), "name: bare\n")
	testbed.Equal(t, "its file", testbed.Read(t, dir, "files", "a.csv"), "1,1")
	testbed.Contains(t, testbed.Read(t, dir, "summary.json"), "{\n  \"version\": 1,\n  \"scenario\": \"bare\",\n  \"seed\": 7,\n", "\n}\n")
	testbed.Equal(t, "the taps", stream.Taps, nil)
	testbed.Check(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, _ error) error {
		info, err := entry.Info()
		if err == nil && runtime.GOOS != "windows" && info.Mode().Perm()&0o077 != 0 {
			t.Errorf("others may read %s", path)
		}
		return err
	}))
}

func TestNothingIsOverwritten(t *testing.T) {
	for name := range strings.FieldsSeq(
		"events.jsonl summary.json scenario.yaml heard.wav voice.wav spurts.csv access-time.dat m2e-latency.dat messages.dat states.dat capture.pcap",
	) {
		dir := t.TempDir()
		testbed.Write(t, filepath.Join(dir, name), "mine")
		_, err := record.Create(dir, new(testbed.Stream), bare(nil), record.Options{})
		testbed.Refused(t, err, "this folder already holds "+name+", and a session is never overwritten; choose another with --out")
		testbed.Equal(t, "the files", testbed.List(t, dir), name)
		testbed.Refused(t, record.Vacant(filepath.Join(dir, name)), "this is a file; --out needs a folder")
	}
}

func TestWhatIsInTheWayIsKeptAndNamed(t *testing.T) {
	sc := bare(map[string][]byte{"files/a.csv": []byte("same")})
	for _, c := range []struct{ path, text, fault string }{
		{"out/files/a.csv", "same", ""},
		{"out/files/a.csv", "other", "a.csv is in the way"},
		{"out/heard-2.wav", "mine", "this folder already holds heard-2.wav"},
	} {
		dir := t.TempDir()
		testbed.Write(t, filepath.Join(dir, c.path), c.text)
		f, err := record.Create(filepath.Join(dir, "out"), new(testbed.Stream), sc, record.Options{Sound: []record.Sound{{}, {Heard: true, Voice: true}}})
		if err == nil {
			testbed.Check(t, f.Close(nil))
		}
		if (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("with %s the error is %v, want %q", c.path, err, c.fault)
		}
		testbed.Equal(t, c.path, testbed.Read(t, dir, c.path), c.text)
	}
	file := filepath.Join(t.TempDir(), "file")
	testbed.Write(t, file, "")
	if _, err := record.Create(filepath.Join(file, "out"), new(testbed.Stream), sc, record.Options{}); err == nil || !strings.Contains(err.Error(), "cannot make the session folder") {
		t.Errorf("a folder within a file gave %v", err)
	}
}

func TestEachSeatHasItsOwnTracks(t *testing.T) {
	for _, live := range []bool{false, true} {
		s := newSession(t, record.Options{Live: live, Sound: []record.Sound{{Heard: true}, {Heard: true, Voice: true}}})
		long := make(audio.Clip, 400_000) // several of the disk's buffers
		for i := range long {
			long[i] = int16(i)
		}
		for at := 0; at < len(long); at += 10_000 {
			s.Tracks[0].Heard.Add(long[at:][:10_000])
			if at > len(long)/2 {
				s.Flush()
			}
		}
		s.Tracks[0].Voice.Add(long) // which is not kept
		s.Tracks[1].Voice.Add([]int16{1, -2})
		s.finish(t)
		testbed.Equal(t, "the files", testbed.List(t, s.Dir), "access-time.dat events.jsonl heard-2.wav heard.wav m2e-latency.dat scenario.yaml spurts.csv voice-2.wav")
		for name, clip := range map[string]audio.Clip{"heard.wav": long, "heard-2.wav": nil, "voice-2.wav": {1, -2}} {
			if testbed.Read(t, s.Dir, name) != string(clip.WAV()) {
				t.Errorf("%s is not the sound that was added", name)
			}
		}
	}
}

func TestAWAVFileIsFullAt4GB(t *testing.T) {
	testbed.Equal(t, "the most samples", record.MostHeard, 2147483625)
}

func TestAWholeFileIsReplacedAtOnce(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a.json")
	testbed.Write(t, path, "old")
	testbed.Check(t, record.WriteJSON(path, []int{1}))
	testbed.Check(t, os.Mkdir(filepath.Join(dir, "folder"), 0o700))
	for what, err := range map[string]error{
		"a value that JSON lacks": record.WriteJSON(path, func() {}),
		"a file within a file":    record.WriteFile(filepath.Join(path, "b"), nil),
		"a file over a folder":    record.WriteFile(filepath.Join(dir, "folder"), nil),
	} {
		if err == nil || strings.Contains(err.Error(), "spreadsheet") {
			t.Errorf("%s gave %v", what, err)
		}
	}
	testbed.Equal(t, "the file", testbed.Read(t, path), "[\n  1\n]\n")
	testbed.Equal(t, "the folder", testbed.List(t, dir), "a.json folder")
}
