package review

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/view"
)

// rank orders results. A pass stands above any score without one, and a test above practice. A pass whose words
// were judged stands highest.
func rank(a Attempt) int {
	switch a.Result {
	case wordPassed:
		if a.Words == wordsJudged || a.Words == wordsByInstructor {
			return 6
		}
		return 5
	case wordAwaits:
		return 4
	case wordPractice, wordNoMic:
		return 2
	case wordSoundFault:
		return 1
	case wordDisagrees:
		return 0
	}
	return 3
}

// Best is a trainee's best attempt at a drill.
type Best struct {
	Attempt
	Attempts int // 0 if it was not taken
}

func best(attempts []Attempt, drill string) (b Best) {
	for _, a := range attempts {
		if a.Drill != drill || a.Score == nil {
			continue
		}
		b.Attempts++
		if b.Attempts == 1 || cmp.Or(rank(a)-rank(b.Attempt), *a.Score-*b.Score) >= 0 {
			b.Attempt = a
		}
	}
	return b
}

// Remark says in a few words what an instructor made of it, and whether its words were judged.
func (a Attempt) Remark() string {
	var parts []string
	if a.Overruled() {
		parts = append(parts, fmt.Sprintf("machine: %d, %s", *a.MachineScore, a.MachineResult))
	}
	if _, changed := a.result.signature(); changed {
		parts = append(parts, "changed after sign-off")
	} else if a.SignedOffBy != "" {
		parts = append(parts, "signed off")
	}
	if slices.Contains(a.Notes, noMicrophone) {
		parts = append(parts, noMicrophone)
	}
	if a.Words == wordsNotJudged || a.Words == wordsPartly {
		parts = append(parts, "words "+a.Words)
	}
	return strings.Join(parts, "; ")
}

// Progress sums up one trainee's attempts at a drill.
func (r *Roster) Progress(trainee, drill string) view.Progress {
	own := slices.DeleteFunc(slices.Clone(r.Attempts), func(a Attempt) bool { return Person(a.Trainee) != Person(trainee) })
	b := best(own, drill)
	if b.Attempts == 0 {
		return view.Progress{}
	}
	return view.Progress{Attempts: b.Attempts, Best: *b.Score, Passed: b.Result == wordPassed, Result: b.Result, Remark: b.Remark()}
}

// Drills lists the drills that were scored.
func (r *Roster) Drills() (drills []string) {
	for _, a := range r.Attempts {
		if a.Score != nil && !slices.Contains(drills, a.Drill) {
			drills = append(drills, a.Drill)
		}
	}
	return drills
}

// measured gives the objectives that say something of a trainee's skill.
func (a Attempt) measured() []stats.Objective {
	if !a.result.scored() || a.Result == wordDisagrees || a.Result == wordSoundFault {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(a.result.Final().Drill.Objectives), func(o stats.Objective) bool {
		return o.Status == stats.Unmeasured || o.Chances <= 0
	})
}

// Skill is a check that some drill measured.
type Skill struct{ Check, Title string }

// Skills lists them, with the message itself first.
func (r *Roster) Skills() (skills []Skill) {
	for _, a := range r.Attempts {
		for _, o := range a.measured() {
			if slices.ContainsFunc(skills, func(s Skill) bool { return s.Check == o.Check }) {
				continue
			}
			at := len(skills)
			if isContent(o) {
				at = 0
			}
			skills = slices.Insert(skills, at, Skill{o.Check, form.Plain(o.Title)})
		}
	}
	return skills
}

// Level is the percentage of their chances at a skill that a trainee took: at their first attempt at each drill, and
// at their latest.
type Level struct {
	First, Latest int
	Chances       int // in the latest attempts; 0 if it was never measured
}

// Tone is the class in which a page shows it.
func (l Level) Tone() string {
	switch {
	case l.Latest >= 90:
		return "met"
	case l.Latest >= 70:
		return "open"
	}
	return "missed"
}

// level takes attempts that are in order of drill and date.
func level(attempts []Attempt, check string) Level {
	var first, latest []stats.Objective
	var drill string
	for _, a := range attempts {
		for _, o := range a.measured() {
			switch {
			case o.Check != check:
			case first == nil || a.Drill != drill:
				first, latest, drill = append(first, o), append(latest, o), a.Drill
			default:
				latest[len(latest)-1] = o
			}
		}
	}
	var l Level
	l.First, _ = taken(first)
	l.Latest, l.Chances = taken(latest)
	return l
}

func taken(objectives []stats.Objective) (percent, chances int) {
	faults := 0
	for _, o := range objectives {
		chances += o.Chances
		faults += len(o.Faults)
	}
	return int(math.Round(100 * float64(chances-faults) / float64(max(1, chances)))), chances
}

// Standing is how a trainee has done at each of the Drills, and at each of the Skills.
type Standing struct {
	Trainee   string
	Simulated bool
	Passed    int
	Best      []Best
	Levels    []Level
}

// Class lists the trainees.
func (r *Roster) Class() (class []Standing) {
	drills, skills := r.Drills(), r.Skills()
	for rest := r.Attempts; len(rest) > 0; {
		count := slices.IndexFunc(rest, func(a Attempt) bool { return Person(a.Trainee) != Person(rest[0].Trainee) })
		if count < 0 {
			count = len(rest)
		}
		class = append(class, standing(rest[:count], drills, skills))
		rest = rest[count:]
	}
	return class
}

func standing(own []Attempt, drills []string, skills []Skill) Standing {
	s := Standing{Trainee: cmp.Or(own[0].Trainee, nobody), Simulated: slices.ContainsFunc(own, func(a Attempt) bool { return a.Simulated })}
	for _, drill := range drills {
		b := best(own, drill)
		s.Best = append(s.Best, b)
		if b.Result == wordPassed {
			s.Passed++
		}
	}
	for _, skill := range skills {
		s.Levels = append(s.Levels, level(own, skill.Check))
	}
	return s
}
