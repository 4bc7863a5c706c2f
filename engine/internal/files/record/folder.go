// Package record writes and reads session folders.
package record

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/observe/stats"
)

// The files that others look for.
const (
	ScenarioFile = "scenario.yaml"
	EventsFile   = "events.jsonl"
	SummaryFile  = "summary.json"
	VoiceFile    = "voice.wav"
	HeardFile    = "heard.wav"
)

// MostHeard is the length in samples at which a WAV file is full: 37 hours.
const MostHeard = (math.MaxUint32 - 44) / 2

// Options say what a folder holds beyond the usual.
type Options struct {
	Heard, Voice, Trace bool
	// Capture, if set, asks for capture.pcap, and gives each spurt's voice packets.
	Capture func(*core.Spurt) *audio.Spurt
	// Live never makes the engine wait for the disk. Otherwise it waits rather than use more memory.
	Live bool
}

// Folder is a session folder being written.
type Folder struct {
	Dir   string
	disk  *disk
	files []*file
	// Heard and Voice take sound; each does nothing if the folder has no such file.
	Heard, Voice Track
}

// Track is a WAV file that grows until it is full.
type Track struct {
	file    *file
	samples int
}

// Add appends sound.
func (t *Track) Add(samples []int16) {
	if t.file != nil {
		samples = samples[:min(len(samples), MostHeard-t.samples)]
		t.file.data, t.samples = audio.AppendPCM(t.file.data, samples), t.samples+len(samples)
		t.file.wrote()
	}
}

// Create makes a folder and subscribes it to a session. It never overwrites another session.
func Create(dir string, s *core.Session, o Options) (*Folder, error) {
	if err := Vacant(dir); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, fmt.Errorf("cannot make the session folder: %w", err)
	}
	f := &Folder{Dir: dir, disk: newDisk(map[bool]int{false: 8}[o.Live])}
	if err := f.open(s, o); err != nil {
		return nil, errors.Join(fmt.Errorf("cannot write the session: %w", err), f.Close(nil))
	}
	return f, nil
}

// Vacant refuses a folder that holds a session, or any file that one would replace.
func Vacant(dir string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return &form.Problem{File: dir, Cause: "this is a file; --out needs a folder"}
	}
	for _, name := range []string{
		EventsFile, SummaryFile, ScenarioFile, HeardFile, VoiceFile, "spurts.csv", "access-time.dat", "m2e-latency.dat", "messages.dat", "states.dat", "capture.pcap",
	} {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			return &form.Problem{File: dir, Cause: "this folder already holds " + name + ", and a session is never overwritten; choose another with --out"}
		}
	}
	return nil
}

func (f *Folder) open(s *core.Session, o Options) (err error) {
	create := func(name, header string) *file {
		created := &file{disk: f.disk}
		if err == nil {
			created.handle, err = os.OpenFile(filepath.Join(f.Dir, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		}
		if err == nil {
			f.files, created.offset = append(f.files, created), int64(len(header))
			_, err = created.handle.WriteString(header) // at once, to find a full disk before anyone starts
		}
		return created
	}
	s.Subscribe(newEventLog(create(EventsFile, ""), s))
	create(ScenarioFile, string(s.Scenario.Resolved))
	s.Subscribe(&measurements{
		access: create("access-time.dat", accessHeader), latency: create("m2e-latency.dat", latencyHeader), spurts: create("spurts.csv", spurtsHeader),
	})
	if o.Heard {
		f.Heard.file = create(HeardFile, string(audio.WAVHeader(0)))
	}
	if o.Voice {
		f.Voice.file = create(VoiceFile, string(audio.WAVHeader(0)))
	}
	if o.Trace {
		s.Tap(nil)
		s.Subscribe(&traces{messages: create("messages.dat", messagesHeader), states: create("states.dat", statesHeader), codec: s.Scenario.Codec})
	}
	if o.Capture != nil {
		s.Tap(nil)
		s.Subscribe(newCapture(create("capture.pcap", ""), s.Scenario.Codec, o.Capture))
	}
	for name, data := range s.Scenario.Files {
		if err == nil {
			err = keepCopy(filepath.Join(f.Dir, name), data)
		}
	}
	return err
}

func keepCopy(path string, data []byte) error {
	if old, err := os.ReadFile(path); err == nil && string(old) != string(data) {
		return fmt.Errorf("%s is in the way", path)
	}
	return WriteFile(path, data)
}

// WriteFile puts a whole file in place at once, readable by its owner only.
func WriteFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	temporary, err := os.CreateTemp(filepath.Dir(path), ".new-*")
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	_, err = temporary.Write(data)
	if err := errors.Join(err, temporary.Sync(), temporary.Close()); err != nil {
		return err
	}
	return replace(os.Rename, temporary.Name(), path)
}

// WriteJSON is WriteFile for a value.
func WriteJSON[T any](path string, value T) error {
	text, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return err
	}
	return WriteFile(path, append(text, '\n'))
}

// Flush sends everything so far to the disk, so that a session that is killed can still be opened.
func (f *Folder) Flush() {
	for _, file := range f.files {
		file.flush()
	}
	for _, t := range []Track{f.Heard, f.Voice} {
		if t.file != nil && t.file.handle != nil {
			f.disk.submit(write{file: t.file.handle, data: audio.WAVHeader(t.samples)})
		}
	}
}

// Err is the first failure to write.
func (f *Folder) Err() error { return f.disk.failure() }

// Close finishes the folder, with a summary if there is one.
func (f *Folder) Close(summary *stats.Summary) error {
	f.Flush()
	errs := []error{f.disk.close()}
	if summary != nil {
		errs = append(errs, WriteJSON(filepath.Join(f.Dir, SummaryFile), summary))
	}
	for _, file := range f.files {
		errs = append(errs, file.handle.Close())
	}
	return errors.Join(errs...)
}
