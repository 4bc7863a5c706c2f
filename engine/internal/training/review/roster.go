package review

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/view"
)

// cutOff is the result of a session that has no summary.
const cutOff = "cut off"

// Attempt is one session in a roster.
type Attempt struct {
	Trainee    string    `json:"trainee"`
	Drill      string    `json:"drill"`
	Attempt    int       `json:"attempt"`
	Started    time.Time `json:"started"`
	Score      *int      `json:"score"`
	Passed     bool      `json:"passed"`
	Result     string    `json:"result"`
	Missed     string    `json:"missed"`
	Unmeasured string    `json:"unmeasured"`
	Folder     string    `json:"folder"`
}

// IsSession reports whether a folder holds a session.
func IsSession(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, record.EventsFile))
	return err == nil
}

// Within lists the session folders in a folder, at any depth: each trainee may have handed in theirs in another way.
// The error is of a folder that could not be looked into.
func Within(dir string) (found []string, err error) {
	seen := map[string]bool{}
	var search func(dir string)
	search = func(dir string) {
		place := Place(dir)
		if seen[place] { // a link may lead back
			return
		}
		seen[place] = true
		if IsSession(dir) {
			found = append(found, dir)
		}
		entries, readErr := os.ReadDir(dir)
		if errors.Is(readErr, fs.ErrPermission) {
			err = &form.Problem{File: dir, Cause: "this folder cannot be read, and may hold sessions; mend its permissions, or move it"}
		}
		for _, entry := range entries {
			if !entry.Type().IsRegular() {
				search(filepath.Join(dir, entry.Name()))
			}
		}
	}
	search(dir)
	return found, err
}

// Place is the form in which folders are compared.
func Place(dir string) string {
	absolute, _ := filepath.Abs(dir)
	target, _ := filepath.EvalSymlinks(absolute) // what is not there is its own place
	return cmp.Or(target, absolute, dir)
}

// ReadAttempt reads what a roster needs of a session.
func ReadAttempt(dir string) (Attempt, error) {
	a := Attempt{Folder: dir, Result: "not a drill"}
	info, err := os.Stat(filepath.Join(dir, record.ScenarioFile))
	if err != nil || !IsSession(dir) {
		return a, &form.Problem{File: dir, Cause: "this is not a session folder, and holds none"}
	}
	a.Started = info.ModTime()
	summary, err := ReadSummary(dir)
	if err != nil {
		return a, err
	} else if summary == nil {
		s, err := Open(dir)
		if err == nil {
			a.Trainee, a.Drill, a.Result = s.Trainee, s.Scenario.Name, cutOff
		}
		return a, err
	}
	a.Drill = form.Plain(summary.Scenario)
	if summary.Live != nil {
		a.Started, a.Trainee = summary.Live.Started, form.Plain(summary.Live.Person)
	}
	if summary.Drill != nil {
		a.score(summary)
	}
	return a, nil
}

func (a *Attempt) score(summary *stats.Summary) {
	d := summary.Drill
	a.Trainee, a.Score, a.Passed, a.Result = form.Plain(d.Trainee), summary.Score, *summary.Passed, "not passed"
	if a.Passed {
		a.Result = "passed"
	} else if d.OutOfTime {
		a.Result = "out of time"
	} else if !d.Finished {
		a.Result = "left early"
	}
	checks := map[string][]string{}
	for _, o := range d.Objectives {
		checks[o.Status] = append(checks[o.Status], o.Check)
	}
	a.Missed, a.Unmeasured = strings.Join(checks[stats.Missed], ", "), strings.Join(checks[stats.Unmeasured], ", ")
}

// Person is the form in which trainees' names are compared.
func Person(name string) string { return strings.ToLower(form.Tidy(name)) }

// Roster is some sessions by trainee, drill and attempt.
type Roster struct {
	Attempts []Attempt `json:"attempts"`
}

// NewRoster sorts and numbers attempts.
func NewRoster(attempts []Attempt) *Roster {
	slices.SortStableFunc(attempts, func(a, b Attempt) int {
		return cmp.Or(cmp.Compare(Person(a.Trainee), Person(b.Trainee)), cmp.Compare(a.Drill, b.Drill), a.Started.Compare(b.Started))
	})
	for i := range attempts {
		attempts[i].Attempt = 1
		if i > 0 && Person(attempts[i].Trainee) == Person(attempts[i-1].Trainee) && attempts[i].Drill == attempts[i-1].Drill {
			attempts[i].Attempt = attempts[i-1].Attempt + 1
		}
	}
	return &Roster{attempts}
}

// Progress sums up one trainee's attempts at a drill.
func (r *Roster) Progress(trainee, drill string) (p view.Progress) {
	for _, a := range r.Attempts {
		if Person(a.Trainee) == Person(trainee) && a.Drill == drill && a.Score != nil {
			p.Attempts++
			// A pass stands above any score without one.
			if a.Passed && !p.Passed || a.Passed == p.Passed && *a.Score > p.Best {
				p.Best, p.Passed = *a.Score, a.Passed
			}
		}
	}
	return p
}

// Note goes under the roster.
func (*Roster) Note() string { return stats.WordsNote }

// Drills lists the drills that were scored.
func (r *Roster) Drills() (drills []string) {
	for _, a := range r.Attempts {
		if a.Score != nil && !slices.Contains(drills, a.Drill) {
			drills = append(drills, a.Drill)
		}
	}
	return drills
}

// Standing is a trainee's best at each of the Drills.
type Standing struct {
	Trainee string
	Best    []view.Progress
}

// Class lists the trainees.
func (r *Roster) Class() (class []Standing) {
	drills := r.Drills()
	for i, a := range r.Attempts {
		if i == 0 || Person(a.Trainee) != Person(r.Attempts[i-1].Trainee) {
			s := Standing{Trainee: a.Trainee}
			for _, drill := range drills {
				s.Best = append(s.Best, r.Progress(a.Trainee, drill))
			}
			class = append(class, s)
		}
	}
	return class
}

// Text lists the attempts.
func (r *Roster) Text() string {
	var b strings.Builder
	for _, a := range r.Attempts {
		score := "-"
		if a.Score != nil {
			score = strconv.Itoa(*a.Score)
		}
		fmt.Fprintf(&b, "%-26s %-24s #%-3d %4s  %s\n", cmp.Or(a.Trainee, "(nobody)"), a.Drill, a.Attempt, score, a.Result)
	}
	return b.String()
}
