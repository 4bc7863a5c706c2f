package review

import (
	"os"
	"path/filepath"
	"strings"
	"time"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/setup"
)

// nobody stands for the trainee of a session that had none.
const nobody = "(nobody)"

// Attempt is one session in a roster. Its score and result are those that stand, after any instructor's rulings.
type Attempt struct {
	Trainee    string    `json:"trainee"`
	Drill      string    `json:"drill"`
	Attempt    int       `json:"attempt,omitempty"`
	Started    time.Time `json:"started"`
	Score      *int      `json:"score"`
	Passed     *bool     `json:"passed"` // nil for what is not a drill
	Result     string    `json:"result"`
	Missed     string    `json:"missed"`
	Unmeasured string    `json:"unmeasured"`
	Folder     string    `json:"folder"`

	Mode          setup.Mode `json:"mode"`
	Words         string     `json:"words"` // whether they were judged
	MachineScore  *int       `json:"machine_score"`
	MachineResult string     `json:"machine_result"`
	SignedOffBy   string     `json:"signed_off_by"` // empty again if a verdict has been changed since
	SignedOff     time.Time  `json:"signed_off,omitzero"`
	Simulated     bool       `json:"simulated"`
	Notes         []string   `json:"notes"`
	Report        string     `json:"report,omitempty"`

	result Result
}

// ReadAttempt reads a session's result quickly. It leaves the events unread unless there is no summary, so it knows
// less than Session.Attempt.
func ReadAttempt(dir string) (Attempt, error) {
	s := &Session{Dir: dir}
	_, err := os.Stat(filepath.Join(dir, record.ScenarioFile))
	if err != nil || !IsSession(dir) {
		return s.Attempt(), &form.Problem{File: dir, Cause: "this is not a session folder, and holds none"}
	}
	s.Result, err = readResult(dir)
	if err != nil || s.Summary != nil {
		return s.Attempt(), err
	}
	whole, err := Open(dir)
	if err != nil {
		return s.Attempt(), err
	}
	return whole.Attempt(), nil
}

// Unchecked is the attempt of a session whose record would not open. A result that cannot be checked does not count.
func (a Attempt) Unchecked(cause error) Attempt {
	s := &Session{Dir: a.Folder, Result: a.result}
	if !s.scored() {
		a.Notes = append(a.Notes, form.Plain("its record cannot be opened: "+cause.Error()))
		return a
	}
	s.doubt("the record cannot be opened: %v", cause)
	return s.Attempt()
}

// Attempt is the session as a roster lists it.
func (s *Session) Attempt() Attempt {
	a := Attempt{Trainee: s.Trainee, Folder: s.Dir, Result: s.word(), Simulated: s.facts.simulated, Notes: []string{}, result: s.Result}
	if info, err := os.Stat(filepath.Join(s.Dir, record.ScenarioFile)); err == nil {
		a.Started = info.ModTime()
	}
	if s.Scenario != nil {
		a.Drill = s.Scenario.Name
	}
	if s.scored() || s.Scenario != nil && s.Scenario.Drill != nil && s.Human != "" {
		a.Passed = new(s.Passed())
	}
	for _, r := range s.remarks() {
		if r.Short != "" {
			a.Notes = append(a.Notes, r.Short)
		}
	}
	if s.Summary == nil {
		return a
	}
	a.Drill = form.Plain(s.Summary.Scenario)
	if live := s.Summary.Live; live != nil {
		a.Started, a.Trainee = live.Started, form.Plain(live.Person)
	}
	if s.scored() {
		a.score()
	}
	return a
}

func (a *Attempt) score() {
	r := a.result
	final := r.Final()
	a.Trainee, a.Score = form.Plain(final.Drill.Trainee), final.Score
	a.Missed, a.Unmeasured = checksThatAre(stats.Missed, final.Drill), checksThatAre(stats.Unmeasured, final.Drill)
	a.Mode, a.Words = setup.Mode(form.Plain(string(final.Drill.Mode))), r.wordsJudged()
	if r.Doubts != nil { // what the machine gave is then not known
		return
	}
	a.MachineScore, a.MachineResult = r.Summary.Score, resultWord(r.Summary)
	if signed, changed := r.signature(); signed != nil && !changed {
		a.SignedOffBy, a.SignedOff = form.Plain(signed.By), signed.At
	}
}

func checksThatAre(status string, d *stats.Drill) string {
	var checks []string
	for _, o := range d.Objectives {
		if o.Status == status {
			checks = append(checks, o.Check)
		}
	}
	return form.Plain(strings.Join(checks, ", "))
}

// Overruled reports whether an instructor's rulings changed the score or the result.
func (a Attempt) Overruled() bool {
	return a.MachineScore != nil && (*a.MachineScore != *a.Score || a.MachineResult != a.Result)
}

// Tone is the class in which a page shows the result.
func (a Attempt) Tone() string { return tone(a.Result) }
