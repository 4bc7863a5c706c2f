package review

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/message"
	"ptt-tui/engine/internal/vocab/setup"
)

// rounding is the most by which points in a summary differ from the exact ones.
const rounding = 0.05 + 1e-9

func (r *Result) doubt(format string, args ...any) {
	if text := form.Plain(fmt.Sprintf(format, args...)); !slices.Contains(r.Doubts, text) {
		r.Doubts = append(r.Doubts, text)
	}
}

// agree doubts the summary if it gives one value, and another source another.
func agree[T comparable](r *Result, what string, summary T, source string, other T) {
	if summary != other {
		r.doubt("summary.json gives %s as %#v, and %s as %#v", what, summary, source, other)
	}
}

// checkSums checks a drill's summary against itself.
func (r *Result) checkSums() {
	s, d := r.Summary, r.Summary.Drill
	if earned := d.GoodEnough(*s.Score) && d.Withheld == ""; *s.Passed != earned {
		r.doubt("summary.json gives passed as %t, which its own score and objectives do not bear out", *s.Passed)
	}
	total := 0.0
	for _, o := range d.Objectives {
		total += o.Points
		if !addsUp(o) {
			r.doubt("the marks for %s in summary.json do not add up", o.Check)
		}
	}
	if math.Abs(total-float64(*s.Score)) > 0.5+rounding*float64(len(d.Objectives)) {
		r.doubt("summary.json gives a score of %d, and its objectives add up to %.0f", *s.Score, total)
	}
	if d.Mode == "" {
		return
	}
	if d.Mode != setup.Test && (d.Withheld == "" || d.Withheld == stats.Unconfirmed) || d.Mode == setup.Test && d.Withheld == stats.Practice {
		r.doubt("summary.json gives the mode as %s, which does not go with its result", d.Mode)
	}
	again := *s
	rescore(&again)
	if marking(again.Drill) != marking(d) || again.Drill.Withheld != d.Withheld {
		r.doubt("the marks in summary.json do not follow from its verdicts")
	}
}

func addsUp(o stats.Objective) bool {
	switch o.Status {
	case stats.Unmeasured:
		return o.Points == 0 && o.Possible == 0 && len(o.Faults) == 0
	case stats.Met:
		return o.Points == o.Possible && len(o.Faults) == 0
	}
	lost := 0.0
	for _, f := range o.Faults {
		if f.Mended && !isContent(o) {
			return false
		}
		lost += f.Lost
	}
	slack := rounding * float64(2+len(o.Faults))
	return o.Status == stats.Missed && len(o.Faults) > 0 && math.Abs(o.Possible-o.Points-lost) <= slack
}

// marking is the form in which two markings of a drill are compared.
func marking(d *stats.Drill) (text string) {
	for _, o := range d.Objectives {
		text += fmt.Sprintf("%s %s %d/%d; ", o.Check, o.Status, len(o.Faults), o.Chances)
		for _, f := range o.Faults {
			text += fmt.Sprint(f.Mended)
		}
	}
	return text
}

// checkDecisions checks that each of the instructors' decisions led to the result that was noted with it.
func (r *Result) checkDecisions() {
	for i, d := range r.Decisions {
		then := Result{Summary: r.Summary, Decisions: r.Decisions[:i+1]}.Final()
		// Processors differ in which way a score that ends in a half is rounded.
		gap := *then.Score - d.Score
		if gap < -1 || gap > 1 || gap == 0 && *then.Passed != d.Passed {
			r.doubt("the verdicts in %s do not give the results that it notes", bookFile)
		}
	}
}

// checkRecord checks the summary against the events and the scenario.
func (s *Session) checkRecord() {
	if !s.scored() {
		if s.Summary == nil && s.facts.result != nil {
			s.doubt("summary.json is missing, and events.jsonl ends with a score of %d", s.facts.result.Score)
		} else if s.Summary != nil && s.Scenario.Drill != nil && s.Human != "" {
			s.doubt("the session was a drill, and summary.json has no result")
		}
		return
	}
	if s.Scenario.Drill == nil || s.Human == "" {
		s.doubt("summary.json has a result, and nobody took a drill in the session")
		return
	}
	s.checkScenario()
	s.checkEvents()
	s.checkRecordedResult()
}

func (s *Session) checkScenario() {
	const source = "scenario.yaml"
	d, wanted := s.Summary.Drill, s.Scenario.Drill
	agree(&s.Result, "the drill", s.Summary.Scenario, source, s.Scenario.Name)
	agree(&s.Result, "the pass mark", d.PassMark, source, wanted.PassMark)
	same := func(got stats.Objective, want setup.Objective) bool {
		return got.Check == want.Check.Name && got.Required == want.Required && (d.Mode == "" || got.Weight == want.Weight)
	}
	if !slices.EqualFunc(d.Objectives, wanted.Objectives, same) {
		s.doubt("the objectives in summary.json are not those in %s", source)
		return
	}
	// The first release stored no weights, so they come from the scenario.
	var earned, possible float64
	objectives, _ := shares(s.Summary)
	for i, o := range objectives {
		if o.Status != stats.Unmeasured {
			earned += wanted.Objectives[i].Weight * o.Points
			possible += wanted.Objectives[i].Weight
		}
	}
	exact := 100 * earned / max(possible, 1e-9)
	if math.Abs(exact-float64(*s.Summary.Score)) > 0.5+1e-6 {
		s.doubt("summary.json gives a score of %d, and its faults give %.0f", *s.Summary.Score, exact)
	}
}

// needVoice are the checks that cannot be met without a microphone.
var needVoice = []string{setup.WaitForTone.Name, setup.HoldToTheEnd.Name, setup.DeadAir.Name}

func (s *Session) checkEvents() {
	const source = "events.jsonl"
	d := s.Summary.Drill
	agree(&s.Result, "the trainee", form.Plain(d.Trainee), source, s.Trainee)
	if (millis(1000*s.Summary.Seconds) - s.Length).Abs() > 2*time.Millisecond {
		s.doubt("summary.json is of a session of %s, and %s of one of %s", stats.Clock(s.Summary.Seconds), source, stats.Clock(s.Length.Seconds()))
	}
	ranOut := !s.Scenario.Ends() && s.Length >= s.Scenario.Duration.Truncate(time.Microsecond)
	if d.Finished && !s.facts.scriptEnded && !ranOut {
		s.doubt("summary.json says that the drill was finished, and in %s it never reaches its end", source)
	}
	if s.facts.simulated && s.Summary.Live != nil {
		s.doubt("summary.json is of a person's session, and in %s the trainee is simulated", source)
	}
	spoke := slices.ContainsFunc(s.Moments, func(m *Moment) bool { return m.Who == s.Human && m.Talk != nil })
	for _, o := range d.Objectives {
		voiced := slices.Contains(needVoice, o.Check)
		switch {
		case o.Status != stats.Met:
		case !spoke && (voiced || o.Check == setup.Length.Name):
			s.doubt("summary.json gives %s as met, and in %s the trainee never comes on the air", o.Check, source)
		case voiced && !s.facts.microphone:
			s.doubt("summary.json gives %s as met, and in %s there is no microphone", o.Check, source)
		}
	}
}

// checkRecordedResult checks what the events have held since there were modes.
func (s *Session) checkRecordedResult() {
	const source = "events.jsonl"
	d, recorded := s.Summary.Drill, s.facts.result
	if recorded == nil {
		if d.Mode != "" || s.facts.mode != "" {
			s.doubt("%s does not end with the result", source)
		}
		return
	}
	agree(&s.Result, "passed", *s.Summary.Passed, source, recorded.Passed)
	agree(&s.Result, "the score", *s.Summary.Score, source, recorded.Score)
	agree(&s.Result, "the mode", string(d.Mode), source, recorded.Mode)
	agree(&s.Result, "the mode", d.Mode, source, s.facts.mode)
	agree(&s.Result, "pass_withheld", string(d.Withheld), source, recorded.Withheld)
	for i, m := range s.Summary.Messages {
		if heard, found := s.facts.heard[m.Spurt]; m.Recognised && (!found || heard != m.Heard) {
			s.doubt("the words of message %d in summary.json are not those in %s", i+1, source)
		}
		// Nothing but a recogniser finds a message right or wrong.
		judged := m.Verdict == message.Right || m.Verdict == message.Wrong
		if isScored(s.Summary, m) && (judged && !m.Recognised || d.WordsJudged && m.Turn > 0 && m.Verdict == "") {
			s.doubt("summary.json gives the words of message %d as judged, and they were not", i+1)
		}
	}
}

// Compare doubts a result that a replay by the same build does not give. A replay that took another course, as one may
// on a computer with other voices, shows nothing.
func (s *Session) Compare(replay *stats.Summary) {
	const source = "a replay"
	stored := s.Summary
	if !s.scored() || replay.Drill == nil || replay.Seconds != stored.Seconds || !sameTraffic(replay, stored) {
		return
	}
	// The score and the pass follow from what is compared here.
	agree(&s.Result, "pass_withheld", stored.Drill.Withheld, source, replay.Drill.Withheld)
	agree(&s.Result, "the mode", stored.Drill.Mode, source, replay.Drill.Mode)
	agree(&s.Result, "words_judged", stored.Drill.WordsJudged, source, replay.Drill.WordsJudged)
	if marking(stored.Drill) != marking(replay.Drill) {
		s.doubt("the objectives in summary.json are not marked as %s marks them", source)
	}
	sameWords := func(a, b stats.Message) bool { return a.Turn == b.Turn && a.Heard == b.Heard && a.Verdict == b.Verdict }
	if !slices.EqualFunc(stored.Messages, replay.Messages, sameWords) {
		s.doubt("the messages in summary.json are not those of %s", source)
	}
}

func sameTraffic(a, b *stats.Summary) bool {
	return slices.EqualFunc(a.Groups, b.Groups, func(a, b *stats.Group) bool {
		return a != nil && b != nil && a.Frames == b.Frames && a.BusyShare == b.BusyShare && maps.Equal(a.Outcomes, b.Outcomes)
	})
}
