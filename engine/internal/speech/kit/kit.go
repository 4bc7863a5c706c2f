// Package kit fetches, checks and finds the files that speech recognition needs.
package kit

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"ptt-tui/engine/internal/files/prefs"
)

// Variable names the environment variable that gives the kit's folder, or Off.
const Variable = "PTT_TUI_RECOGNISER"

// Off, as the value of Variable, turns recognition off.
const Off = "none"

const folderName = "recogniser"

// ErrAbsent marks, for errors.Is, that there is no kit to use.
var ErrAbsent = errors.New("there is no speech recogniser")

var errOff = fmt.Errorf("%w: the environment variable %s is set to %s, which turns it off", ErrAbsent, Variable, Off)

// Files are the paths of an installed kit.
type Files struct {
	Dir              string // the folder that holds the rest
	Runtime          string // ONNX Runtime's shared library
	Encoder, Decoder string // Moonshine's
	Script           string // Moonshine's script, which holds its vocabulary
	Detector         string // Silero's speech detector
}

// Find gives the installed kit. It looks only at the files' sizes, so it is cheap. Its error wraps ErrAbsent, and says
// what to do.
func Find() (Files, error) {
	k, err := For(Here)
	if err != nil {
		return Files{}, fmt.Errorf("%w: %w", ErrAbsent, err)
	}
	return k.Find()
}

// Find looks for this kit in each of the places where one may be.
func (k Kit) Find() (Files, error) {
	named := os.Getenv(Variable)
	if named == Off {
		return Files{}, errOff
	}
	for _, dir := range places() {
		if k.seemsWhole(dir) {
			return k.files(dir), nil
		}
	}
	if named != "" {
		return Files{}, fmt.Errorf("%w in %s, which %s names; to install it, run: ptt-tui speech install", ErrAbsent, named, Variable)
	}
	return Files{}, fmt.Errorf("%w; to install it, run: ptt-tui speech install", ErrAbsent)
}

// Home is the folder to install into.
func Home() (string, error) {
	named := os.Getenv(Variable)
	if named == Off {
		return "", errOff
	}
	if named != "" {
		return filepath.Abs(named)
	}
	data, err := prefs.DataDir()
	if err != nil {
		return "", fmt.Errorf("this user has no folder for data; name one for the recogniser in the environment variable %s", Variable)
	}
	return filepath.Abs(filepath.Join(data, folderName))
}

// places lists the folders that may hold a kit, the best first.
func places() (dirs []string) {
	if home, err := Home(); err == nil {
		dirs = append(dirs, home)
	}
	if os.Getenv(Variable) != "" {
		return dirs
	}
	program, err := os.Executable()
	if err == nil {
		program, err = filepath.EvalSymlinks(program)
	}
	if err == nil {
		dirs = append(dirs, filepath.Join(filepath.Dir(program), folderName))
	}
	return dirs
}

func (k Kit) seemsWhole(dir string) bool {
	for _, p := range k.parts() {
		for _, f := range p.files {
			info, err := os.Stat(p.path(dir, f))
			if err != nil || info.Size() != f.size {
				return false
			}
		}
	}
	return true
}

func (k Kit) files(dir string) Files {
	return Files{
		Dir:      dir,
		Runtime:  k.runtime.path(dir, k.runtime.files[0]),
		Encoder:  k.model.path(dir, k.model.files[0]),
		Decoder:  k.model.path(dir, k.model.files[1]),
		Script:   k.model.path(dir, k.model.files[2]),
		Detector: k.detector.path(dir, k.detector.files[0]),
	}
}

// Verify reads every file of the kit in a folder, and fails on the first that is not as it was published.
func (k Kit) Verify(dir string) error {
	for _, p := range k.parts() {
		if err := p.verify(dir); err != nil {
			return err
		}
	}
	return nil
}
