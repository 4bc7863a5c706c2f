package review

import (
	"cmp"
	"fmt"
	"strings"

	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/view"
)

// Outcome says in a line how the session ended.
func (s *Session) Outcome() string {
	switch {
	case s.Doubts != nil:
		return "NOT COUNTED: the result disagrees with the record"
	case s.Summary == nil:
		return "Cut off before its end, so there is no summary or score"
	case s.word() == wordAwaits:
		final := s.Final()
		return fmt.Sprintf("AWAITS THE INSTRUCTOR: %d of 100 so far, pass mark %d", *final.Score, final.Drill.PassMark)
	case s.Summary.Drill != nil:
		return s.Final().Verdict()
	}
	return ""
}

// Picture is the session as the review screen shows it.
func (s *Session) Picture() view.Review {
	v := view.Review{Title: s.Scenario.Name, Outcome: s.Outcome(), Length: s.Length, Notices: s.notices(), Scored: s.scored()}
	for _, m := range s.Scenario.Members {
		v.Crew = append(v.Crew, view.Member{Name: m.Name, You: m.Name == cmp.Or(s.Human, s.Scenario.Operator), Turns: s.Turns(m.Name)})
	}
	messages := map[*Moment]*view.Transmission{}
	for _, t := range s.Transmissions() {
		messages[t.moment] = &view.Transmission{Number: t.Number, Verdict: t.Label(), Lines: t.Lines(), Judgeable: t.Judgeable, Ruled: t.Ruling != nil}
	}
	for _, m := range s.Moments {
		v.Moments = append(v.Moments, view.Moment{At: m.At, Who: m.Who, Text: m.Headline(), Press: m.Text == "", Transmission: messages[m]})
	}
	return v
}

// Explain tells of one moment, as it reached a listener.
func (s *Session) Explain(index int, listener string) (why string, ladder []string) {
	m := s.Moments[index]
	why = cmp.Or(strings.TrimSpace(s.Why(m)+" "+m.Reception(listener)), m.Text)
	if m.Talk != nil && m.Talk.Microphone && !s.Has(record.VoiceFile) {
		why += " The voice was not recorded."
	}
	return why, s.Ladder(m)
}

// Transcript is a review for a program, or for a terminal that cannot show the screen.
type Transcript struct {
	Scenario string   `json:"scenario"`
	Outcome  string   `json:"outcome,omitempty"`
	Seconds  float64  `json:"duration_s"`
	Moments  []Entry  `json:"moments"`
	Remarks  []string `json:"remarks,omitempty"`
}

// Entry is a moment in a Transcript.
type Entry struct {
	Seconds float64  `json:"time_s"`
	Who     string   `json:"who,omitempty"`
	Call    string   `json:"call,omitempty"`
	What    string   `json:"what"`
	Why     string   `json:"why,omitempty"`
	Ladder  []string `json:"messages,omitempty"`
}

// eventful reports whether a press went other than smoothly.
func (m *Moment) eventful() bool {
	return m.Text == "" && (m.Outcome != "I" || m.Talk != nil && m.Talk.CutOff != "")
}

// Transcript lists every moment, and explains the presses that did not go smoothly.
func (s *Session) Transcript() *Transcript {
	t := &Transcript{Scenario: s.Scenario.Name, Outcome: s.Outcome(), Seconds: s.Length.Seconds(), Remarks: s.notices()}
	for _, m := range s.Moments {
		entry := Entry{Seconds: m.At.Seconds(), Who: m.Who, Call: m.Call, What: m.Headline()}
		if m.eventful() {
			entry.Why, entry.Ladder = s.Why(m), s.Ladder(m)
		}
		t.Moments = append(t.Moments, entry)
	}
	return t
}

// Text lists the moments.
func (t *Transcript) Text() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s, %s. %s\n", t.Scenario, stats.Clock(t.Seconds), t.Outcome)
	for _, remark := range t.Remarks {
		b.WriteString(remark + "\n")
	}
	b.WriteString("\n")
	for _, e := range t.Moments {
		fmt.Fprintf(&b, "%7s  %-10s %s\n", stats.Clock(e.Seconds), e.Who, e.What)
		if e.Why != "" {
			fmt.Fprintf(&b, "         %s\n", strings.Join(append([]string{e.Why}, e.Ladder...), "\n         "))
		}
	}
	return b.String()
}
