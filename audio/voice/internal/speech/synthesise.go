package speech

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"ptt-tui/audio"
)

// Synthesisers are the programs that can speak, best first.
var Synthesisers = []string{"flite", "espeak-ng", "say"}

// Synthesise speaks text with a program, at the bank's level and with no silence at either end.
// The text goes in a file, so that none of it can be taken for an option.
func Synthesise(program, voice, text string) (audio.Clip, error) {
	dir, err := os.MkdirTemp("", "ptt-tui-voice")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	in, out := filepath.Join(dir, "line.txt"), filepath.Join(dir, "line.wav")
	// espeak-ng and say read [[...]] as commands.
	if err := os.WriteFile(in, []byte(strings.NewReplacer("[", " ", "]", " ", "’", "'").Replace(text)+"\n"), 0o600); err != nil {
		return nil, err
	}
	which := max(0, slices.Index(Voices, voice))
	args := map[string][]string{
		"flite":     {"-voice", Voices[which], "-f", in, "-o", out},
		"espeak-ng": {"-v", []string{"en-us", "en-us+f3", "en-gb", "en-us+m3"}[which], "-f", in, "-w", out},
		"say":       {"-v", []string{"Fred", "Samantha", "Daniel", "Ralph"}[which], "-f", in, "-o", out, "--data-format=LEI16@16000"},
	}[program]
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	if noise, err := exec.CommandContext(ctx, program, args...).CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%s failed: %w: %.200s", program, err, noise)
	}
	file, err := os.ReadFile(out)
	if err != nil {
		return nil, fmt.Errorf("%s wrote no sound", program)
	}
	clip, err := audio.Decode(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", program, err)
	}
	return tidy(clip)
}

func tidy(clip audio.Clip) (audio.Clip, error) {
	const margin, audible = audio.Rate / 50, audio.SpeechLevel / 8
	level := clip.Level()
	if level < audio.SpeechLevel/30 {
		return nil, errors.New("the synthesiser found nothing to say")
	}
	first, last := len(clip), 0
	for i, s := range clip {
		clip[i] = audio.Clamp(float64(s) * audio.SpeechLevel / level)
		if clip[i] > audible {
			first, last = min(first, i), i
		}
	}
	return clip[max(0, min(first, last)-margin):min(len(clip), last+2*margin)], nil
}
