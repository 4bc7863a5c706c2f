package review

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/message"
)

// Transmission is one of the person's messages, with what the machine and any instructor made of it.
type Transmission struct {
	Number     int             `json:"number"`
	Seconds    float64         `json:"start_s"`
	Length     float64         `json:"length_s"`
	Recognised bool            `json:"recognised"`
	Heard      string          `json:"heard"`
	Judgeable  bool            `json:"judgeable"` // the drill expected something of it
	Verdict    message.Verdict `json:"verdict"`   // the one that stands
	Machine    message.Verdict `json:"machine_verdict"`
	Missing    []string        `json:"missing,omitempty"` // as the machine found
	Wrong      []string        `json:"wrong,omitempty"`
	Model      string          `json:"model_answer,omitempty"`
	Advice     string          `json:"advice,omitempty"`
	Ruling     *Decision       `json:"ruling,omitempty"`

	moment *Moment // nil if the events have no such spurt
}

// Transmissions lists the person's messages. A session with no list of its own has those that its events show.
func (s *Session) Transmissions() (all []Transmission) {
	talks := map[int]*Moment{}
	var messages []stats.Message
	for _, m := range s.Moments {
		if t := m.Talk; t != nil && m.Who == s.Human {
			talks[t.Spurt] = m
			messages = append(messages, stats.Message{Seconds: t.Start.Seconds(), Length: (t.End - t.Start).Seconds(), Member: m.Who, Spurt: t.Spurt})
		}
	}
	if s.Summary != nil && s.Summary.Messages != nil {
		messages = s.Summary.Messages
	}
	for i, m := range messages {
		if m.Member != s.Human { // a later seat's
			continue
		}
		t := Transmission{
			Number: i + 1, Seconds: m.Seconds, Length: m.Length, Recognised: m.Recognised, Heard: m.Heard, Judgeable: judgeable(m) && s.scored(),
			Verdict: m.Verdict, Machine: m.Verdict, Missing: m.Missing, Wrong: m.Wrong, Model: m.Model, Ruling: s.ruling(i + 1), moment: talks[m.Spurt],
		}
		if t.Ruling != nil {
			t.Verdict = t.Ruling.Verdict
		}
		t.Advice = s.advice(m, t.moment)
		all = append(all, t)
	}
	return all
}

// Transmission gives one by its number.
func (s *Session) Transmission(number int) (Transmission, error) {
	all := s.Transmissions()
	at := slices.IndexFunc(all, func(t Transmission) bool { return t.Number == number })
	if at < 0 {
		return Transmission{}, form.Errorf("there is no message %d; this session has %s", number, stats.Count(len(all), "message", "messages"))
	}
	return all[at], nil
}

// advice is the one thing to do better in a message: what cost points in its handling, or else its first coaching.
func (s *Session) advice(m stats.Message, moment *Moment) string {
	if s.scored() && moment != nil {
		from, to := moment.At.Seconds()-0.001, moment.Talk.End.Seconds()+0.001
		for _, o := range byCost(s.Summary.Drill) {
			at := slices.IndexFunc(o.Faults, func(f stats.Fault) bool { return f.Seconds >= from && f.Seconds <= to })
			if at >= 0 && !isContent(o) {
				return o.Faults[at].Evidence + " " + o.Faults[at].Advice
			}
		}
	}
	if len(m.Coaching) > 0 {
		return m.Coaching[0]
	}
	return ""
}

// byCost lists the objectives with faults: those that are required first, and then by the points that they lost.
func byCost(d *stats.Drill) []stats.Objective {
	cost := func(o stats.Objective) float64 {
		if o.Required {
			return 100 + o.Possible - o.Points
		}
		return o.Possible - o.Points
	}
	missed := slices.DeleteFunc(slices.Clone(d.Objectives), func(o stats.Objective) bool { return len(o.Faults) == 0 })
	slices.SortStableFunc(missed, func(a, b stats.Objective) int { return cmp.Compare(cost(b), cost(a)) })
	return missed
}

// Voice is a transmission as it was spoken, from the grant to the release. That is what the recogniser heard.
func (s *Session) Voice(t Transmission) (audio.Clip, error) {
	if t.moment == nil || !t.moment.Talk.Microphone || !s.Has(record.VoiceFile) {
		return nil, form.Errorf("the voice of message %d was not recorded", t.Number)
	}
	talk := t.moment.Talk
	return s.track(record.VoiceFile, audio.Samples(talk.Start), audio.Samples(min(talk.End-talk.Start, longestPlay))), nil
}

// Label is the verdict that stands, in a word or two. It is empty where nothing was expected.
func (t Transmission) Label() string {
	switch {
	case t.Ruling != nil:
		return "ruled " + string(t.Verdict)
	case t.Verdict == "" && t.Judgeable:
		return wordsNotJudged
	}
	return form.Plain(string(t.Verdict))
}

// Transcript is what was heard, in a sentence.
func (t Transmission) Transcript() string {
	switch {
	case !t.Recognised:
		return ""
	case t.Heard == "":
		return "No words were heard."
	}
	return "“" + t.Heard + "”"
}

// MachineLabel is the machine's verdict, for showing beside a ruling.
func (t Transmission) MachineLabel() string { return cmp.Or(string(t.Machine), wordsNotJudged) }

// Lines tells of it for a terminal.
func (t Transmission) Lines() (lines []string) {
	add := func(label, text string) {
		if text != "" {
			lines = append(lines, form.Plain(label+": "+text))
		}
	}
	add("Heard", t.Transcript())
	add("Wrong", strings.Join(t.Wrong, ", "))
	add("Missing", strings.Join(t.Missing, ", "))
	add("Model answer", t.Model)
	if d := t.Ruling; d != nil {
		add(fmt.Sprintf("Ruled %s by %s (machine: %s)", d.Verdict, d.By, t.MachineLabel()), d.Comment)
	}
	add("Do better", t.Advice)
	return lines
}

// Assessment is a session's result and messages, for an instructor's script or terminal.
type Assessment struct {
	Version       int            `json:"version"`
	Attempt       Attempt        `json:"attempt"`
	Outcome       string         `json:"outcome"`
	Remarks       []string       `json:"remarks"`
	Transmissions []Transmission `json:"messages"`
	Decisions     []Decision     `json:"history"`
}

// Assessment gives the result as it stands.
func (s *Session) Assessment() *Assessment {
	return &Assessment{Version: 1, Attempt: s.Attempt(), Outcome: s.Outcome(), Remarks: s.notices(), Transmissions: s.Transmissions(), Decisions: s.Decisions}
}

// Text lists the messages, and then the result.
func (a *Assessment) Text() string {
	var b strings.Builder
	paragraph := func(indent, text string) {
		wrapped := ansi.Wrap(form.Plain(text), 79-len(indent), "")
		b.WriteString(indent + strings.ReplaceAll(wrapped, "\n", "\n"+indent) + "\n")
	}
	paragraph("", a.Attempt.Drill+": "+cmp.Or(a.Attempt.Trainee, nobody))
	for _, t := range a.Transmissions {
		b.WriteString("\n")
		paragraph("", strings.TrimSuffix(fmt.Sprintf("Message %d at %s: %s", t.Number, stats.Clock(t.Seconds), t.Label()), ": "))
		for _, line := range t.Lines() {
			paragraph("  ", line)
		}
	}
	b.WriteString("\n")
	for _, d := range a.Decisions {
		paragraph("", strings.TrimSuffix(fmt.Sprintf("%s %s %s: %s", d.When(), d.By, d.What(), d.Comment), ": "))
	}
	for _, line := range append([]string{a.Outcome}, a.Remarks...) {
		paragraph("", line)
	}
	return b.String()
}
