package view

import (
	"fmt"
	"time"
)

// Review is a recorded session.
type Review struct {
	Title, Outcome string
	Length         time.Duration
	Crew           []Member
	Moments        []Moment
}

// Moment is a press, a prompt or an action.
type Moment struct {
	At        time.Duration
	Who, Text string
	Press     bool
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
}

func (p Progress) String() string {
	if p.Attempts == 0 {
		return ""
	}
	verdict := "not passed"
	if p.Passed {
		verdict = "passed"
	}
	return fmt.Sprintf("%d, %s (%d×)", p.Best, verdict, p.Attempts)
}
