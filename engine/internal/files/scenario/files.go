package scenario

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/setup"
)

// Limits on recordings.
const (
	maxRecordingFile = 256 << 20
	maxRecorded      = 2 * time.Hour
)

// attach reads a file that the scenario refers to, and points the resolved scenario at a copy of it.
func (r *reader) attach(v form.Value, limit int64) (path string, data []byte) {
	path = locate(r.source.Dir, v.Path(maxLine))
	return path, r.attachFrom(path, v, limit)
}

func (r *reader) attachFrom(path string, v form.Value, limit int64) []byte {
	data, err := form.ReadFile(path, limit)
	if err != nil {
		v.Fail("cannot read %v", err)
		return nil
	}
	return r.keep(form.Tidy(visible(filepath.Base(path))), data, v)
}

// keep makes a file part of the resolved scenario.
func (r *reader) keep(base string, data []byte, v form.Value) []byte {
	name := "files/" + base
	for n := 2; r.Files[name] != nil && !slices.Equal(r.Files[name], data); n++ {
		name = fmt.Sprintf("files/%d/%s", n, base)
	}
	r.Files[name] = data
	v.Rewrite(name)
	return r.Files[name]
}

// locate finds a path as Windows would, with either kind of slash and in any letter case, or else as it looks.
func locate(dir, path string) string {
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}
	if _, err := os.Stat(path); err == nil || filepath.Dir(path) == path {
		return path
	}
	parent, name := locate("", filepath.Dir(path)), filepath.Base(path)
	entries, _ := os.ReadDir(parent) // with none, reading the file gives the cause
	for _, spelling := range []func(string) string{strings.Clone, strings.ToLower, appearance} {
		wanted := spelling(name)
		if at := slices.IndexFunc(entries, func(e os.DirEntry) bool { return spelling(e.Name()) == wanted }); at >= 0 {
			return filepath.Join(parent, entries[at].Name())
		}
	}
	return path
}

var typographic = strings.NewReplacer("’", "'", "‘", "'", "–", "-", "—", "-")

// appearance is what a person would type for a name that a phone or another system made.
func appearance(name string) string {
	return strings.ToLower(form.Tidy(typographic.Replace(visible(name))))
}

// visible drops the marks that take no room, such as those of direction.
func visible(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, name)
}

// recording is a sound file, and the name of its copy in the resolved scenario.
type recording struct {
	clip audio.Clip
	copy string
}

func (r *reader) readRecording(v form.Value, w *setup.Words) {
	path := locate(r.source.Dir, v.Path(maxLine))
	known, ok := r.clips[path]
	if !ok {
		if data := r.attachFrom(path, v, maxRecordingFile); data != nil && r.recorded <= maxRecorded {
			d := r.decode(path, data)
			switch {
			case d.err != nil:
				v.Fail("%s: %v", path, d.err)
			case d.silenced > d.clip.Duration()/2 && !r.source.Stored:
				v.Fail("%s is damaged: most of it decodes as loud noise, or not at all; if it is meant to be noise, save it as WAV", path)
			case d.silenced > 0:
				v.Warn("%s is damaged in places, so at least %s of it will be silent", path, form.FormatDuration(d.silenced.Round(time.Millisecond)))
			}
			known.clip = d.clip
			r.recorded += d.clip.Duration()
			if r.recorded > maxRecorded {
				v.Fail("the recordings add up to more than the limit of %s", form.FormatDuration(maxRecorded))
			}
		}
		known.copy = v.Text("", maxLine)
		r.clips[path] = known
	}
	v.Rewrite(known.copy)
	w.Recording, w.Length, w.File = known.clip, known.clip.Duration(), known.copy
	w.Text = cmp.Or(w.Text, "(recording)")
}

// decoding is what came of a sound file.
type decoding struct {
	file     []byte
	clip     audio.Clip
	silenced time.Duration
	err      error
}

// decode does its work once for all of a scenario's seeds, since it can take seconds.
func (r *reader) decode(path string, file []byte) *decoding {
	if known, ok := r.source.decoded.Load(path); ok && bytes.Equal(known.(*decoding).file, file) {
		return known.(*decoding)
	}
	d := &decoding{file: file}
	d.clip, d.silenced, d.err = audio.Salvage(file)
	r.source.decoded.Store(path, d)
	return d
}
