package review

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/message"
)

const (
	bookFile    = "instructor.json"
	bookLock    = ".instructor-lock"
	bookVersion = 1
	// lockWait is how long one instructor waits for another, who needs a few milliseconds.
	lockWait = 10 * time.Second
)

// book is instructor.json: all that instructors have decided about a session. It is only ever added to.
type book struct {
	Version int `json:"version"`
	// Session is the fingerprint of the result that they saw.
	Session   string     `json:"session"`
	Decisions []Decision `json:"history"`

	extras form.Extras
}

// Act is a kind of Decision.
type Act string

// The acts.
const (
	Overruled Act = "overrule"
	Restored  Act = "restore" // the machine's verdict
	SignedOff Act = "sign-off"
)

// Decision is one thing that an instructor did.
type Decision struct {
	At      time.Time       `json:"at"`
	By      string          `json:"by"`
	Act     Act             `json:"did"`
	Message int             `json:"message,omitempty"` // its place in the summary's list, from 1
	Verdict message.Verdict `json:"verdict,omitempty"`
	Comment string          `json:"comment,omitempty"`
	// Score and Passed are the result that it left.
	Score  int  `json:"score"`
	Passed bool `json:"passed"`
}

// What words the decision, without who made it or when.
func (d Decision) What() string {
	switch d.Act {
	case Overruled:
		return fmt.Sprintf("ruled message %d %s", d.Message, d.Verdict)
	case Restored:
		return fmt.Sprintf("restored the machine's verdict on message %d", d.Message)
	}
	return "signed off"
}

// When is in the instructor's own time zone.
func (d Decision) When() string { return d.At.Format("2006-01-02 15:04") }

func (d Decision) fits(messages []stats.Message) bool {
	if d.Act == SignedOff {
		return true
	}
	known := d.Act == Restored && d.Verdict == "" || d.Act == Overruled && (d.Verdict == message.Right || d.Verdict == message.Wrong)
	return known && d.Message >= 1 && d.Message <= len(messages) && judgeable(messages[d.Message-1])
}

func judgeable(m stats.Message) bool { return m.Turn > 0 || m.Verdict != "" }

// fingerprint ties a book to one drill's result. What goes into it must never change, or stored books would not fit.
func fingerprint(s *stats.Summary) string {
	hash := sha256.New()
	fmt.Fprintf(hash, "%q %q %d %.3f %d %t", s.Scenario, s.Drill.Trainee, s.Seed, s.Seconds, *s.Score, *s.Passed)
	if s.Live != nil {
		fmt.Fprintf(hash, " %d", s.Live.Started.UnixMilli())
	}
	for _, m := range s.Messages {
		fmt.Fprintf(hash, " %d %q %q", m.Turn, m.Heard, m.Verdict)
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// readBook reads the book of a drill's session. Most have none, which is an empty one.
func readBook(dir string, summary *stats.Summary) (book, error) {
	path := filepath.Join(dir, bookFile)
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return book{Version: bookVersion, Session: fingerprint(summary)}, nil
	}
	var b book
	extras, err := form.ReadJSON(path, &b)
	b.extras = extras
	unfit := func(d Decision) bool { return !d.fits(summary.Messages) }
	var cause string
	switch {
	case b.Version > bookVersion:
		cause = fmt.Sprintf("is version %d; use a newer ptt-tui", b.Version)
	case err != nil:
		cause = "cannot be read: " + form.Cause(err)
	case b.Session != fingerprint(summary):
		cause = "was written for another result than the one in " + record.SummaryFile
	case slices.ContainsFunc(b.Decisions, unfit):
		cause = "holds a decision that does not fit this session"
	default:
		return b, nil
	}
	return book{}, &form.Problem{File: dir, Cause: bookFile + " " + cause}
}

// amendBook adds a decision to the book as it is on the disk now, while no other instructor can.
func amendBook(dir string, summary *stats.Summary, decide func(earlier []Decision) (Decision, error)) error {
	ctx, cancel := context.WithTimeout(context.Background(), lockWait)
	defer cancel()
	lock := flock.New(filepath.Join(dir, bookLock))
	if _, err := lock.TryLockContext(ctx, 10*time.Millisecond); errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("another program is holding %s, so nothing was saved; try again", filepath.Join(dir, bookFile))
	} else if err != nil {
		return fmt.Errorf("nothing can be saved in the session's folder: %w", err)
	}
	defer lock.Close()

	b, err := readBook(dir, summary)
	if err != nil {
		return err
	}
	decision, err := decide(b.Decisions)
	if err != nil {
		return err
	}
	b.Decisions = append(b.Decisions, decision)
	text, err := form.JSON(b, b.extras)
	if err != nil {
		return err
	}
	return record.WriteFile(filepath.Join(dir, bookFile), text)
}
