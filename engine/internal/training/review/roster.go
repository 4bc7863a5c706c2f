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

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/record"
)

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

// Text lists the attempts.
func (r *Roster) Text() string {
	var b strings.Builder
	for _, a := range r.Attempts {
		score := "-"
		if a.Score != nil {
			score = strconv.Itoa(*a.Score)
		}
		fmt.Fprintf(&b, "%-26s %-24s #%-3d %4s  %s\n", cmp.Or(a.Trainee, nobody), a.Drill, a.Attempt, score, a.Result)
		for _, note := range append([]string{a.Remark()}, a.result.Doubts...) {
			if note != "" {
				fmt.Fprintf(&b, "    %s\n", note)
			}
		}
	}
	return b.String()
}
