package view

import (
	"cmp"
	"fmt"
	"time"
)

// Review is a recorded session.
type Review struct {
	Title, Outcome string
	Length         time.Duration
	Crew           []Member
	Moments        []Moment
	Notices        []string // what a reader must know of the outcome
	Scored         bool     // it has a result that an instructor can sign off
}

// Moment is a press, a prompt or an action.
type Moment struct {
	At           time.Duration
	Who, Text    string
	Press        bool
	Transmission *Transmission // nil unless the person spoke
}

// Transmission is one of the person's messages in a review.
type Transmission struct {
	Number    int
	Verdict   string   // empty where nothing was expected
	Lines     []string // what was heard, what was amiss, and any ruling
	Judgeable bool     // an instructor can give a verdict
	Ruled     bool     // one has
}

// PastSession is a session in the user's data directory.
type PastSession struct {
	Dir, Title, Result string
	Started            time.Time
}

// Progress is how someone has done at a drill.
type Progress struct {
	Attempts, Best int
	Passed         bool
	Result         string // of the best attempt, such as "practice"; if empty, Passed says it all
	Remark         string // such as the machine's own result, where an instructor changed it
}

func (p Progress) String() string {
	if p.Attempts == 0 {
		return ""
	}
	verdict := "not passed"
	if p.Passed {
		verdict = "passed"
	}
	text := fmt.Sprintf("%d, %s (%d×)", p.Best, cmp.Or(p.Result, verdict), p.Attempts)
	if p.Remark != "" {
		text += "; " + p.Remark
	}
	return text
}
