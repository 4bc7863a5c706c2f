package batch

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/training/drill"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/setup"
)

// Limits on a folder of speech.
const (
	maxSpeechFile = 256 << 20
	maxSpeech     = 4 * time.Hour
)

var soundFiles = strings.Fields(".wav .wave .flac .mp3 .mp2 .ogg .oga .opus .m4a .mp4 .3gp .aac .webm .amr .wma .aif .aiff .caf")

// ReadSpeech reads a folder's recordings in the order of their names. It passes over its other files.
func ReadSpeech(dir string) (clips []audio.Clip, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, &form.Problem{File: dir, Cause: "--speech needs a folder of recordings: " + form.Cause(err)}
	}
	var total time.Duration
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(dir, entry.Name())
		if entry.IsDir() || strings.HasPrefix(name, ".") || !slices.Contains(soundFiles, strings.ToLower(filepath.Ext(name))) {
			continue
		}
		data, err := form.ReadFile(path, maxSpeechFile)
		if err != nil {
			return nil, err
		}
		clip, err := audio.Decode(data)
		if err != nil {
			return nil, &form.Problem{File: path, Cause: err.Error()}
		}
		clips, total = append(clips, clip), total+clip.Duration()
		if total > maxSpeech {
			return nil, &form.Problem{File: dir, Cause: "the recordings add up to more than the limit of " + form.FormatDuration(maxSpeech)}
		}
	}
	if clips == nil {
		return nil, &form.Problem{File: dir, Cause: "this folder has no recordings for --speech, such as 01.wav"}
	}
	return clips, nil
}

// recogniserState is what the record is told of the recogniser.
func recogniserState(o Options) string {
	switch {
	case o.Speech == nil:
		return "the simulated trainee had no recordings to speak (--speech)"
	case o.Recogniser == nil:
		return cmp.Or(o.NoRecogniser, "there is no speech recogniser")
	}
	return "true"
}

// listenTo has the trainee's recordings recognised. Time stands still meanwhile, so the result does not depend on
// the machine's speed.
func (r *run) listenTo(part *drill.Part) {
	if r.options.Speech == nil || r.options.Recogniser == nil {
		return
	}
	r.mic.OnCut = func(spurt *event.Spurt, sound audio.Clip) {
		heard, err := r.options.Recogniser.Recognise(sound, part.Expected(spurt))
		if err != nil {
			r.err = err
			return
		}
		r.inputs = append(r.inputs, action.By(spurt.Talker.Name, &action.Recognised{Spurt: spurt.ID, Heard: heard}))
	}
}

// synthesise gives a voice to a line that the crew have made up. A replay knows its length already, and needs its
// sound only if someone listens.
func (r *run) synthesise(number int, words *setup.Words) {
	if r.trainee == nil && r.folder == nil {
		return
	}
	spoken, _ := scenario.Speak(words.Voice, words.Text, r.scenario.Pronounce...) // silent, if nothing can say it
	words.Recording = spoken.Recording
	if r.trainee != nil {
		r.inputs = append(r.inputs, action.Command{Action: &action.Voiced{Line: number, Length: spoken.Length}})
	}
}
