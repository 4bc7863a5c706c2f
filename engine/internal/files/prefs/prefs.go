// Package prefs keeps a user's settings, and knows where their sessions go.
package prefs

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"
	"unicode"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
)

const version = 1

// maxDecibels, in decibels, is as far as the flags and the sound check go. A volume typed as a percentage is far beyond it.
const maxDecibels = 30

// Settings is settings.json.
type Settings struct {
	Version      int                    `json:"version"`
	Backend      string                 `json:"backend,omitempty"`
	Input        string                 `json:"input,omitempty"`
	Output       string                 `json:"output,omitempty"`
	Volume       float64                `json:"volume_db,omitempty"`
	Gain         float64                `json:"gain_db,omitempty"`
	Key          string                 `json:"key,omitempty"`
	Button       string                 `json:"button,omitempty"`
	Name         string                 `json:"name,omitempty"`
	NoVoice      bool                   `json:"no_voice_recordings,omitempty"`
	Calibrations map[string]Calibration `json:"calibrations,omitempty"` // by back end, microphone and earpiece

	extras form.Extras
}

// Calibration is what calibrate found for a pair of devices.
type Calibration struct {
	RoundTrip  float64   `json:"round_trip_ms"`
	Correction float64   `json:"correction_ms"` // the part of it that the devices do not report
	Measured   time.Time `json:"measured"`
}

func path() (string, error) {
	dir, err := os.UserConfigDir()
	return filepath.Join(dir, "ptt-tui", "settings.json"), err
}

// Load reads the settings. With no file they are the defaults.
func Load() (Settings, error) {
	s := Settings{Version: version}
	file, noConfigDir := path()
	info, err := os.Stat(file)
	if noConfigDir != nil || errors.Is(err, fs.ErrNotExist) || err == nil && info.Size() == 0 {
		return s, nil
	}
	if s.extras, err = form.ReadJSON(file, &s); err != nil {
		return s, fmt.Errorf("%w; mend the settings, or delete the file", err)
	} else if s.Version > version {
		return s, &form.Problem{File: file, Cause: fmt.Sprintf("these settings are version %d; use a newer ptt-tui", s.Version)}
	} else if max(s.Volume, s.Gain) > maxDecibels {
		return s, &form.Problem{File: file, Cause: fmt.Sprintf("volume_db and gain_db are in decibels, up to %d, where 0 changes nothing; %g could hurt", maxDecibels, max(s.Volume, s.Gain))}
	}
	s.Name = form.Plain(form.Tidy(s.Name))
	for _, keyword := range []*string{&s.Backend, &s.Key, &s.Button} {
		*keyword = strings.ToLower(form.Plain(form.Tidy(*keyword)))
	}
	return s, nil
}

// Update changes the stored settings.
func Update(change func(*Settings)) error {
	s, err := Load()
	if err != nil {
		return err
	}
	change(&s)
	file, err := path()
	if err != nil {
		return fmt.Errorf("there is nowhere to keep settings: %w", err)
	}
	text, err := form.JSON(s, s.extras)
	if err != nil {
		return err
	}
	return record.WriteFile(file, text)
}

// DataDir is where sessions and studies go when no folder is given.
func DataDir() (string, error) {
	base, err := os.Getenv("XDG_DATA_HOME"), error(nil)
	switch {
	case base != "":
	case runtime.GOOS == "darwin":
		base, err = os.UserConfigDir()
	case runtime.GOOS == "windows":
		base, err = os.UserCacheDir() // local, so that recordings never roam
	default:
		base, err = os.UserHomeDir()
		base = filepath.Join(base, ".local", "share")
	}
	if err != nil {
		return "", fmt.Errorf("there is nowhere to keep the session (%w); give a folder with --out", err)
	}
	return filepath.Join(base, "ptt-tui"), nil
}

// DrillsDir is where a user keeps drills of their own.
func DrillsDir() (string, error) {
	data, err := DataDir()
	if err != nil {
		return "", errors.New("there is no home folder to keep them in")
	}
	return filepath.Join(data, "drills"), nil
}

// NewSessionDir names a folder for a live session that starts now.
func NewSessionDir(title string) (string, error) {
	data, err := DataDir()
	name := filepath.Join(data, "sessions", time.Now().Format("2006-01-02-150405-")+Slug(title))
	dir := name
	for n := 2; err == nil; n++ {
		if _, missing := os.Lstat(dir); missing != nil {
			break
		}
		dir = fmt.Sprintf("%s-%d", name, n)
	}
	return dir, err
}

// Slug makes a title fit for a file's name.
func Slug(title string) string {
	words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	slug := []rune(strings.Join(words, "-"))
	return string(slug[:min(len(slug), 40)])
}
