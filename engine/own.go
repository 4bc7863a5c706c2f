package engine

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/prefs"
)

// OwnDrill is a file in the user's folder of drills.
type OwnDrill struct {
	Name           string // the file's, without its ending
	Title, Summary string
	Source         Source // its Name is the file's, within Dir
	Err            error  // why it cannot be read; Load finds the mistakes in one that can
}

// OwnDrills names the user's folder of drills, which need not exist, and lists its files in the order of their names.
// It is quick, since unlike Load it synthesises no speech.
func OwnDrills() (dir string, drills []OwnDrill, err error) {
	if dir, err = prefs.DrillsDir(); err != nil {
		return "", nil, err
	}
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return dir, nil, nil
	}
	for _, entry := range entries {
		if name, is := drillName(entry.Name()); is && entry.Type()&(fs.ModeDir|fs.ModeNamedPipe) == 0 {
			drills = append(drills, readOwn(dir, entry.Name(), name))
		}
	}
	return dir, drills, err
}

// drillName takes the ending off a file's name, if it is a drill's. Notepad adds .txt to a name without showing it.
func drillName(file string) (name string, is bool) {
	if strings.EqualFold(filepath.Ext(file), ".txt") {
		file = strings.TrimSuffix(file, filepath.Ext(file))
	}
	ending := filepath.Ext(file)
	isYAML := strings.EqualFold(ending, ".yaml") || strings.EqualFold(ending, ".yml")
	return form.Plain(strings.TrimSuffix(file, ending)), isYAML && !strings.HasPrefix(file, ".")
}

func readOwn(dir, file, name string) OwnDrill {
	d := OwnDrill{Name: name, Title: name, Source: Source{Name: file, Dir: dir}}
	if d.Source.Data, d.Err = form.ReadFile(filepath.Join(dir, file), form.MaxText); d.Err != nil {
		return d
	}
	doc, err := form.Parse(file, d.Source.Data)
	if err != nil {
		d.Err = err
		return d
	}
	d.Title = cmp.Or(doc.Root().Key("name").Text("", form.MaxText), name)
	d.Summary = doc.Root().Key("description").Text("", form.MaxText)
	return d
}
