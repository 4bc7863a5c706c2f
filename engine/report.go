package engine

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/training/review"
)

const reportFile = "report.html"

// mostReportsAtOnce bounds the memory that their sound takes.
const mostReportsAtOnce = 4

// reported names the files that Report wrote.
type reported struct {
	Files []string `json:"files"`
	*review.Roster
}

func (r reported) Text() (text string) {
	if r.Roster != nil {
		text = r.Roster.Text()
	}
	last := len(r.Files) - 1
	files := r.Files[last]
	if last > 0 {
		files = strings.Join(r.Files[:last], ", ") + " and " + files
	}
	return text + form.Plain("Wrote "+files) + "\n"
}

// Report writes an HTML page for one session. For several, or a folder of them, it writes a class roster as a page,
// a CSV file and a workbook, and brings each session's own report up to date. out is an .html file or a folder; by
// default it is the session's folder, or the current one.
func Report(dirs []string, out string) (Result, error) {
	isPage := strings.EqualFold(filepath.Ext(out), ".html")
	if info, err := os.Stat(out); err == nil && !info.IsDir() && !isPage {
		return nil, &form.Problem{File: out, Cause: "a report goes in a folder or an .html file, and this is neither"}
	}
	path := func(dir, name string) string {
		if isPage {
			return out
		}
		return filepath.Join(cmp.Or(out, dir), name)
	}
	if len(dirs) != 1 || !review.IsSession(dirs[0]) {
		return writeRoster(dirs, review.RosterFilesBeside(path(".", "roster.html")))
	}
	session, err := openSession(dirs[0])
	if err != nil {
		return nil, err
	}
	file := path(dirs[0], reportFile)
	return result(reported{Files: []string{file}}, session.WriteReport(file))
}

func writeRoster(dirs []string, files review.RosterFiles) (Result, error) {
	attempts, err := attemptsWithin(dirs)
	if err == nil {
		err = files.Replaceable(attempts) // before any report is written
	}
	if err != nil {
		return nil, err
	}
	var all errgroup.Group
	all.SetLimit(min(mostReportsAtOnce, runtime.GOMAXPROCS(0)))
	for i, a := range attempts {
		all.Go(func() (err error) {
			attempts[i], err = checkAndReport(a, filepath.Dir(files.Page))
			return err
		})
	}
	if err := all.Wait(); err != nil {
		return nil, err
	}
	roster := review.NewRoster(attempts)
	return result(reported{[]string{files.Page, files.Table, files.Workbook}, roster}, roster.Write(files))
}

// checkAndReport gives an attempt as its whole record shows it, with its report.
func checkAndReport(a review.Attempt, rosterDir string) (review.Attempt, error) {
	session, err := openSession(a.Folder)
	if err != nil {
		return a.Unchecked(err), nil
	}
	a = session.Attempt()
	a.Report, err = refreshReport(session, rosterDir)
	return a, err
}

// attemptsWithin reads each session in some folders once.
func attemptsWithin(dirs []string) (attempts []review.Attempt, err error) {
	seen := map[string]bool{}
	for _, dir := range dirs {
		inner, err := review.Within(dir)
		if err != nil {
			return nil, err
		} else if inner == nil {
			inner = []string{dir}
		}
		for _, session := range inner {
			a, err := review.ReadAttempt(session)
			if err != nil {
				return nil, err
			}
			if place := review.Place(session); !seen[place] {
				seen[place], attempts = true, append(attempts, a)
			}
		}
	}
	return attempts, nil
}

// refreshReport keeps a session's report in its folder. If that is read-only, or has somebody's own page of the name,
// the report goes under the roster's folder.
func refreshReport(session *review.Session, rosterDir string) (path string, err error) {
	path = filepath.Join(session.Dir, reportFile)
	if session.RefreshReport(path) == nil {
		return path, nil
	}
	place := review.Place(session.Dir)
	sum := sha256.Sum256([]byte(place))
	path = filepath.Join(rosterDir, "reports", fmt.Sprintf("%.80s-%x.html", filepath.Base(place), sum[:4]))
	return path, session.RefreshReport(path)
}
