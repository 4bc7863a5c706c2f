package scenario

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/form"
)

// Limits on recordings.
const (
	maxRecordingFile = 256 << 20
	maxRecorded      = 2 * time.Hour
)

// Step is a line of the script.
type Step struct {
	At time.Duration
	Action
	Words *Words        // said or played after the action
	Hold  time.Duration // or the button held for so long, if Holds
	Holds bool
}

// Words is something that a script has a member say.
type Words struct {
	Text   string // the caption
	Length time.Duration

	voice     string
	recording audio.Clip
}

// Sound gives the speech, for one goroutine's use.
func (w *Words) Sound() audio.Source {
	if w.recording == nil {
		if u := voice.FromBank(w.voice, w.Text); u != nil {
			return u
		}
	}
	return w.recording
}

func (r *reader) readScript(v form.Value) {
	for _, item := range v.Items(maxSteps) {
		at := item.Key("at")
		if !at.Given() {
			item.Fail("this step needs a time, such as \"at: 5s\"")
		}
		when := at.Duration(0, 0, MaxDuration)
		step := r.readStep(item)
		if step.At = when; step.Do == "" && step.Words == nil && !step.Holds {
			item.Fail("this step does nothing; give it say, audio, hold or do")
		}
		r.Script = append(r.Script, step)
	}
	slices.SortStableFunc(r.Script, func(a, b Step) int { return cmp.Compare(a.At, b.At) })
}

func (r *reader) readStep(v form.Value) Step {
	step := Step{Action: r.readAction(v)}
	say, recording, hold := v.Key("say"), v.Key("audio"), v.Key("hold")
	if hold.Given() {
		step.Hold, step.Holds = hold.Duration(0, 0, MaxDuration), true
	}
	if say.Given() || recording.Given() {
		step.Words = &Words{Text: say.Text("", maxLine)}
		if recording.Given() {
			r.readRecording(recording, step.Words)
		} else if step.Words.Text == "" {
			say.Fail("say needs some words")
		}
		if m := r.byName[nameKey(step.Who)]; m != nil {
			step.Words.voice = m.Voice
		}
		r.words = append(r.words, step.Words)
	}
	switch {
	case step.Holds && step.Words != nil:
		v.Fail("a step can have hold, or say and audio, but not both; make it two steps")
	case (step.Holds || step.Words != nil) && !v.Key("who").Given():
		v.Fail("this step needs who: the member who presses")
	}
	return step
}

func (r *reader) readRecording(v form.Value, w *Words) {
	path := locate(r.source.Dir, v.Text("", maxLine))
	known, ok := r.clips[path]
	if !ok {
		if _, data := r.attach(v, maxRecordingFile); data != nil && r.recorded <= maxRecorded {
			var err error
			if known.clip, err = audio.Decode(data); err != nil {
				v.Fail("%s: %v", path, err)
			}
			if r.recorded += known.clip.Duration(); r.recorded > maxRecorded {
				v.Fail("the recordings add up to more than the limit of %s", form.FormatDuration(maxRecorded))
			}
		}
		known.copy = v.Text("", maxLine)
		r.clips[path] = known
	}
	v.Rewrite(known.copy)
	w.recording, w.Length = known.clip, known.clip.Duration()
	w.Text = cmp.Or(w.Text, "(recording)")
}

// recording is a sound file, and the name of its copy in the resolved scenario.
type recording struct {
	clip audio.Clip
	copy string
}

// readingPace times a line that nothing can speak: about 160 words a minute.
const readingPace = 65 * time.Millisecond

// speak finds the sound, and so the length, of every line that has no recording.
func (r *reader) speak() {
	silent, cause := 0, error(nil)
	for _, w := range r.words {
		if w.recording != nil {
			continue
		}
		if u := voice.FromBank(w.voice, w.Text); u != nil {
			w.Length = audio.Duration(u.Len())
			continue
		}
		clip, err := voice.Synthesise(w.voice, w.Text)
		if w.recording, w.Length = clip, clip.Duration(); err != nil {
			w.Length = time.Duration(len([]rune(w.Text))+5) * readingPace
			silent, cause = silent+1, err
		}
	}
	if silent > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%d of the script's lines will be silent, with captions only: %v", silent, cause))
	}
}
