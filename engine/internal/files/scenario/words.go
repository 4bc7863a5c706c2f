package scenario

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/voice"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/setup"
)

func (r *reader) newWords(who, text string) *setup.Words {
	w := &setup.Words{Text: text}
	if m := r.byName[nameKey(who)]; m != nil {
		w.Voice = m.Voice
	}
	r.Lines = append(r.Lines, w)
	return w
}

// stockLine is a phrase that a member addresses to the operator.
func (r *reader) stockLine(who, phrase string) *setup.Words {
	return r.newWords(who, strings.NewReplacer(setup.OperatorMark, r.Operator, setup.MeMark, who).Replace(phrase))
}

// addressee is the member whose name opens a line.
func (r *reader) addressee(w *setup.Words) string {
	if w == nil {
		return ""
	}
	first, _, _ := strings.Cut(w.Text, ",")
	if m := r.byName[nameKey(first)]; m != nil && m.Name != r.Operator {
		return m.Name
	}
	return ""
}

func (r *reader) readQuestion(v form.Value) *setup.Question {
	q := &setup.Question{Text: r.varied(v.Key("ask"))}
	choices, answer := v.Key("choices"), v.Key("answer")
	for _, choice := range choices.Items(9) {
		q.Choices = append(q.Choices, r.varied(choice))
	}
	if len(q.Choices) < 2 {
		choices.Fail("a question needs from 2 to 9 choices")
		return q
	}
	turn := r.pick(len(q.Choices), q.Text)
	q.Choices = slices.Concat(q.Choices[turn:], q.Choices[:turn])
	right := r.varied(answer)
	q.Answer = slices.IndexFunc(q.Choices, func(c string) bool { return nameKey(c) == nameKey(right) })
	if q.Answer < 0 {
		answer.Fail("answer must be one of the choices, word for word, and %q is not", right)
	}
	return q
}

// readingPace times a line that nothing can speak: about 160 words a minute.
const readingPace = 65 * time.Millisecond

// Speak finds the sound, and so the length, of a line. If it fails, the line is silent for a likely length.
func Speak(voiceName, text string, own ...setup.Pronunciation) (*setup.Words, error) {
	w := &setup.Words{Text: text, Voice: voiceName}
	spoken := pronounced(text, own)
	if u := voice.FromBank(voiceName, text); u != nil && spoken == text {
		w.Length = audio.Duration(u.Len())
		return w, nil
	}
	clip, err := voice.Synthesise(voiceName, spoken)
	w.Recording, w.Length = clip, clip.Duration()
	if err != nil {
		w.Length = time.Duration(len([]rune(text))+5) * readingPace
	}
	return w, err
}

func (r *reader) speak() {
	silent, cause := 0, error(nil)
	for _, w := range r.Lines {
		if w.Recording == nil {
			spoken, err := Speak(w.Voice, w.Text, r.Pronounce...)
			*w = *spoken
			if err != nil {
				silent, cause = silent+1, err
			}
		}
	}
	if silent > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%d of the script's lines will be silent, with captions only: %v", silent, cause))
	}
}
