// Package record writes and reads session folders.
package record

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
)

// The files that others look for.
const (
	ScenarioFile = "scenario.yaml"
	EventsFile   = "events.jsonl"
	SummaryFile  = "summary.json"
	VoiceFile    = "voice.wav"
	HeardFile    = "heard.wav"
	MessagesFile = "messages.csv"
)

// Options say what a folder holds beyond the usual.
type Options struct {
	Sound    []Sound // of each person, or of one listener
	Trace    bool
	Messages bool // a person speaks
	// Capture, if set, asks for capture.pcap, and gives each spurt's voice packets.
	Capture func(*event.Spurt) *audio.Spurt
	// Live never makes the engine wait for the disk. Otherwise it waits rather than use more memory.
	Live bool
}

// Folder is a session folder being written.
type Folder struct {
	Dir      string
	disk     *disk
	files    []*file
	messages *file
	// Tracks is in the order of Options.Sound.
	Tracks []Tracks
}

// Create makes a folder and subscribes it to a session. It never overwrites another session.
func Create(dir string, source event.Source, sc *setup.Scenario, o Options) (*Folder, error) {
	var tracks []string
	for seat := range o.Sound {
		tracks = append(tracks, trackName(HeardFile, seat), trackName(VoiceFile, seat))
	}
	if o.Messages {
		tracks = append(tracks, MessagesFile)
	}
	if err := Vacant(dir, tracks...); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, fmt.Errorf("cannot make the session folder: %w", err)
	}
	backlog := 8
	if o.Live {
		backlog = 0
	}
	f := &Folder{Dir: dir, disk: newDisk(backlog), Tracks: make([]Tracks, len(o.Sound))}
	if err := f.open(source, sc, o); err != nil {
		return nil, errors.Join(fmt.Errorf("cannot write the session: %w", err), f.Close(nil))
	}
	return f, nil
}

// Vacant refuses a folder that holds a session, or any file that one would replace: the usual ones, and more.
func Vacant(dir string, more ...string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return &form.Problem{File: dir, Cause: "this is a file; --out needs a folder"}
	}
	names := []string{
		EventsFile, SummaryFile, ScenarioFile, HeardFile, VoiceFile, "spurts.csv", "access-time.dat", "m2e-latency.dat", "messages.dat", "states.dat", "capture.pcap",
	}
	for _, name := range append(names, more...) {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			return &form.Problem{File: dir, Cause: "this folder already holds " + name + ", and a session is never overwritten; choose another with --out"}
		}
	}
	return nil
}

func (f *Folder) open(source event.Source, sc *setup.Scenario, o Options) (err error) {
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
	source.Subscribe(newEventLog(create(EventsFile, ""), sc))
	create(ScenarioFile, string(sc.Resolved))
	source.Subscribe(&measurements{
		access: create("access-time.dat", accessHeader), latency: create("m2e-latency.dat", latencyHeader), spurts: create("spurts.csv", spurtsHeader),
	})
	for seat, keep := range o.Sound {
		if keep.Heard {
			f.Tracks[seat].Heard.file = create(trackName(HeardFile, seat), string(audio.WAVHeader(0)))
		}
		if keep.Voice {
			f.Tracks[seat].Voice.file = create(trackName(VoiceFile, seat), string(audio.WAVHeader(0)))
		}
	}
	if o.Messages {
		f.messages = create(MessagesFile, messageRowsHeader)
	}
	if o.Trace {
		source.Tap(nil)
		source.Subscribe(&traces{messages: create("messages.dat", messagesHeader), states: create("states.dat", statesHeader), codec: sc.Codec})
	}
	if o.Capture != nil {
		source.Tap(nil)
		source.Subscribe(newCapture(create("capture.pcap", ""), sc.Codec, o.Capture))
	}
	for name, data := range sc.Files {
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

// Flush sends everything so far to the disk, so that a session that is killed can still be opened.
func (f *Folder) Flush() {
	for _, file := range f.files {
		file.flush()
	}
	for _, tracks := range f.Tracks {
		tracks.Heard.writeLength()
		tracks.Voice.writeLength()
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
