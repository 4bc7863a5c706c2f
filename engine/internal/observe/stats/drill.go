package stats

import (
	"fmt"
	"math"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"ptt-tui/engine/internal/vocab/setup"
)

// Drill is a drill's result.
type Drill struct {
	Trainee    string      `json:"trainee"`
	PassMark   int         `json:"pass_mark"`
	Finished   bool        `json:"finished"`
	OutOfTime  bool        `json:"out_of_time,omitempty"` // the duration came before the script's end
	Objectives []Objective `json:"objectives"`
	Note       string      `json:"note"`
	// Mode is empty in a result from before there were modes.
	Mode setup.Mode `json:"mode,omitempty"`
	// WordsJudged is set if a recogniser heard every message, and the drill scores their content.
	WordsJudged bool     `json:"words_judged"`
	Withheld    Withheld `json:"pass_withheld,omitempty"`
}

// An objective's status.
const (
	Met        = "met"
	Missed     = "missed"
	Unmeasured = "unmeasured"
)

// Objective is how one objective went. An unmeasured one carries no points either way.
type Objective struct {
	Check    string  `json:"check"`
	Title    string  `json:"title"`
	Status   string  `json:"status"`
	Why      string  `json:"why_unmeasured,omitempty"`
	Required bool    `json:"required,omitempty"`
	Weight   float64 `json:"weight,omitempty"`
	Chances  int     `json:"chances"`
	Points   float64 `json:"points"`
	Possible float64 `json:"points_possible"`
	Faults   []Fault `json:"faults,omitempty"`
}

// Fault is some points lost.
type Fault struct {
	Seconds  float64 `json:"time_s"`
	Lost     float64 `json:"points_lost"`
	Evidence string  `json:"evidence"`
	Advice   string  `json:"advice"`
	// Mended marks a message that was wrong only until the crew asked.
	Mended bool `json:"mended,omitempty"`
	// Unspoken marks a turn that expected a message, and got none.
	Unspoken bool `json:"unspoken,omitempty"`
}

// Scale turns shares of the objective into points of the drill.
func (o *Objective) Scale(possible float64) {
	scale := func(share float64) float64 { return math.Round(10*share*possible) / 10 }
	o.Points, o.Possible = scale(o.Points), scale(o.Possible)
	for i := range o.Faults {
		o.Faults[i].Lost = scale(o.Faults[i].Lost)
	}
}

// Clock writes seconds as minutes and seconds.
func Clock(seconds float64) string {
	return fmt.Sprintf("%d:%04.1f", int(seconds)/60, math.Floor(10*math.Mod(seconds, 60))/10)
}

// Verdict words a drill's result in a line.
func (s *Summary) Verdict() string {
	d, word := s.Drill, "NOT PASSED"
	if d.Withheld == Practice {
		word = "PRACTICE, not good enough"
	}
	switch {
	case *s.Passed:
		word = "PASSED"
	case d.Withheld == SoundFault:
		word = "SOUND FAULT (the microphone was dead; this does not count)"
	case d.Withheld == NoMicrophone:
		word = "PRACTICE ONLY (there was no microphone)"
	case d.Withheld == Practice && d.GoodEnough(*s.Score):
		word = "PRACTICE (good enough; take the test to pass)"
	case d.Withheld == Unconfirmed && d.GoodEnough(*s.Score):
		word = "AWAITS THE INSTRUCTOR (a message was unclear)"
	case d.OutOfTime:
		word += " (the drill's duration ran out)"
	case !d.Finished:
		word += " (left before the end)"
	case *s.Score >= d.PassMark:
		word += " (a required objective was missed)"
	}
	return fmt.Sprintf("%s: %d of 100, pass mark %d", word, *s.Score, d.PassMark)
}

func (s *Summary) writeDrill(b *strings.Builder) {
	fmt.Fprintf(b, "%s\n\n", s.Verdict())
	indented := func(text string) {
		fmt.Fprintf(b, "       %s\n", strings.ReplaceAll(ansi.Wrap(text, 72, ""), "\n", "\n       "))
	}
	for _, o := range s.Drill.Objectives {
		if o.Status == Unmeasured {
			fmt.Fprintf(b, "  --   %-26s unmeasured: %s\n", o.Title, o.Why)
			continue
		}
		mark, required := "MISS", ""
		if o.Status == Met {
			mark = "ok"
		}
		if o.Required {
			required = ", required"
		}
		fmt.Fprintf(b, "  %-4s %-26s %4.1f of %.1f%s\n", mark, o.Title, o.Points, o.Possible, required)
		for i, f := range o.Faults {
			indented(fmt.Sprintf("%s (-%g) %s", Clock(f.Seconds), f.Lost, f.Evidence))
			if i == len(o.Faults)-1 {
				indented("→ " + f.Advice)
			}
		}
	}
	fmt.Fprintf(b, "\n%s\n", ansi.Wrap(s.Drill.Note, 79, ""))
}
