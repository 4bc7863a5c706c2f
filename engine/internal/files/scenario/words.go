package scenario

import (
	"fmt"
	"hash/crc32"
	"regexp"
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
	return r.newWords(who, strings.NewReplacer("{operator}", r.Operator, "{me}", who).Replace(phrase))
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

// pick chooses among n by the seed, so that the next seed always picks another.
func (r *reader) pick(n int, what string) int {
	return int((r.Seed + uint64(crc32.ChecksumIEEE([]byte(what)))) % uint64(n))
}

func (r *reader) readVariables(v form.Value) {
	r.variables = map[string]string{}
	for _, name := range v.Keys() {
		values := v.Key(name).Items(1000)
		for i, value := range values {
			text := value.Text("", maxLine) // each is checked, though one is used
			if i == r.pick(len(values), name) {
				r.variables[form.Fold(name)] = text
			}
		}
		if len(values) == 0 {
			v.Key(name).Fail("%s needs some values, such as [first, second]", name)
		}
	}
}

var placeholder = regexp.MustCompile(`\{[\pL\pN_ -]+\}`)

// varied reads a text, or one of a list of them, and fills in its {variables}.
func (r *reader) varied(v form.Value) (chosen string) {
	choices := []form.Value{v}
	if v.List() {
		choices = v.Items(1000)
	}
	for i, choice := range choices {
		text := placeholder.ReplaceAllStringFunc(choice.Text("", maxLine), func(name string) string {
			value, known := r.variables[form.Fold(strings.Trim(name, "{}"))]
			if !known {
				choice.Fail("%s is not one of the names under vary", name)
			}
			return value
		})
		if len([]rune(text)) > 2*maxLine {
			choice.Fail("with its variables filled in this is longer than the limit of %d characters", 2*maxLine)
		}
		if i == r.pick(len(choices), choices[0].Text("", maxLine)) {
			chosen = text
		}
	}
	return chosen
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
func Speak(voiceName, text string) (*setup.Words, error) {
	w := &setup.Words{Text: text, Voice: voiceName}
	if u := voice.FromBank(voiceName, text); u != nil {
		w.Length = audio.Duration(u.Len())
		return w, nil
	}
	clip, err := voice.Synthesise(voiceName, text)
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
			spoken, err := Speak(w.Voice, w.Text)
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
