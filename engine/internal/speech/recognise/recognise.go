// Package recognise turns a transmission's sound into words, with Silero's speech detector and Moonshine tiny.
// docs/speech-accuracy.md has the method and how well it does.
package recognise

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/speech/judge"
	"ptt-tui/engine/internal/speech/kit"
	"ptt-tui/engine/internal/speech/onnx"
	"ptt-tui/engine/internal/vocab/message"
)

// Recogniser is for one goroutine at a time, and works on that one's thread alone.
type Recogniser struct {
	runtime  *onnx.Runtime
	detector *onnx.Model
	model    moonshine
	tokens   []string
}

// Open loads a kit.
func Open(files kit.Files) (*Recogniser, error) {
	r := new(Recogniser)
	if err := r.load(files); err != nil {
		r.Close()
		return nil, fmt.Errorf("the speech recogniser cannot start: %w", err)
	}
	return r, nil
}

func (r *Recogniser) load(files kit.Files) error {
	// A damaged library would crash the program, so an installed kit is checked before it is loaded.
	if installed, err := kit.For(kit.Here); err == nil && files.Dir != "" {
		if err := installed.Verify(files.Dir); err != nil {
			return err
		}
	}
	script, err := os.ReadFile(files.Script)
	if err != nil {
		return err
	}
	if r.tokens, err = readTokens(script); err != nil {
		return fmt.Errorf("%s: %w", files.Script, err)
	}
	if r.runtime, err = onnx.Load(files.Runtime); err != nil {
		return err
	}
	r.model.runtime = r.runtime
	if r.model.decoder, err = r.open(files.Decoder); err != nil {
		return err
	}
	if r.model.encoder, err = r.open(files.Encoder); err != nil {
		return err
	}
	r.detector, err = r.open(files.Detector)
	return err
}

func (r *Recogniser) open(path string) (*onnx.Model, error) {
	defer debug.FreeOSMemory() // the file's bytes would otherwise be held for minutes
	file, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if file, err = slim(file); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	model, err := r.runtime.Open(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return model, nil
}

// Close frees the models.
func (r *Recogniser) Close() {
	r.detector.Close()
	r.model.encoder.Close()
	r.model.decoder.Close()
	r.runtime.Close()
	*r = Recogniser{}
}

// Recognise gives the words in a sound, listening for those that are expected and for their rivals.
func (r *Recogniser) Recognise(sound audio.Clip, want message.Expected) (message.Heard, error) {
	pieces, err := r.readings(sound, want)
	if err != nil {
		return message.Heard{}, fmt.Errorf("recognising speech: %w", err)
	}
	return conclude(pieces, want, background(sound)), nil
}

// readings gives those of each piece of the speech in a sound.
func (r *Recogniser) readings(sound audio.Clip, want message.Expected) ([]piece, error) {
	if r.runtime == nil {
		return nil, errors.New("the recogniser is closed")
	}
	pieces, err := r.speech(sound)
	if err != nil {
		return nil, err
	}
	vocabulary := judge.NewVocabulary(want)
	all := make([]piece, len(pieces))
	for i, speech := range pieces {
		if all[i], err = r.read(speech, vocabulary); err != nil {
			return nil, err
		}
	}
	return all, nil
}
