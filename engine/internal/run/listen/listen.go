// Package listen gives sessions the machine's speech recogniser. It is large, so there is one for the whole program.
package listen

import (
	"sync"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/speech/kit"
	"ptt-tui/engine/internal/speech/recognise"
	"ptt-tui/engine/internal/vocab/message"
)

// Recogniser turns a transmission into words. Its methods may be called from any goroutine, and may take seconds.
type Recogniser interface {
	// Load gets it ready, so that the first message need not wait.
	Load() error
	Recognise(audio.Clip, message.Expected) (message.Heard, error)
}

// Installed gives the machine's recogniser without loading it, or says why there is none.
func Installed() (Recogniser, error) {
	files, err := kit.Find()
	if err != nil {
		return nil, err
	}
	return installed{files}, nil
}

type installed struct{ files kit.Files }

var shared struct {
	sync.Mutex
	recogniser *recognise.Recogniser
}

func (i installed) Load() (err error) {
	shared.Lock()
	defer shared.Unlock()
	if shared.recogniser == nil {
		shared.recogniser, err = recognise.Open(i.files)
	}
	return err
}

func (i installed) Recognise(sound audio.Clip, want message.Expected) (message.Heard, error) {
	if err := i.Load(); err != nil {
		return message.Heard{}, err
	}
	shared.Lock()
	defer shared.Unlock()
	return shared.recogniser.Recognise(sound, want)
}
