package voice

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"ptt-tui/audio"
	"ptt-tui/audio/voice/internal/speech"
)

// Synthesiser names the program that speaks lines outside the bank, or gives "".
func Synthesiser() string {
	for _, program := range speech.Synthesisers {
		if _, err := exec.LookPath(program); err == nil {
			return program
		}
	}
	return ""
}

// Synthesise speaks text with the machine's synthesiser, and keeps the result in the user's cache folder.
func Synthesise(voice, text string) (audio.Clip, error) {
	program := Synthesiser()
	if program == "" {
		return nil, errors.New("no speech synthesiser was found; install flite or espeak-ng")
	}
	dir, noCache := os.UserCacheDir()
	path := filepath.Join(dir, "ptt-tui", "speech", fmt.Sprintf("%x.wav", sha256.Sum256([]byte(program+"\x00"+voice+"\x00"+text))))
	if file, err := os.ReadFile(path); err == nil && noCache == nil {
		if clip, err := audio.Decode(file); err == nil {
			return clip, nil
		}
	}
	clip, err := speech.Synthesise(program, voice, text)
	if err == nil && noCache == nil {
		_ = keep(path, clip) // without the cache the next run is only slower
	}
	return clip, err
}

// keep writes under another name first, so that a run beside this one never reads half a file.
func keep(path string, clip audio.Clip) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), "new")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(clip.WAV())
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}
