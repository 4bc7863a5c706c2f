package engine

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/prefs"
	"ptt-tui/engine/internal/training/review"
	"ptt-tui/engine/view"
)

// Review is a recorded session that can be stepped through and heard. It is for one goroutine.
type Review struct {
	session *review.Session
	desk    *Desk
	stop    func()
}

// Review opens a session folder, even one whose program was killed.
func (d *Desk) Review(dir string) (*Review, error) {
	session, err := review.Open(dir)
	if err != nil {
		return nil, err
	}
	return &Review{session: session, desk: d}, nil
}

// Picture is the whole session.
func (r *Review) Picture() view.Review { return r.session.Picture() }

// Transcript is the whole session in words.
func (r *Review) Transcript() Result { return r.session.Transcript() }

// Explain tells why one of the Picture's moments went as it did, how a listener got it, and by which messages.
func (r *Review) Explain(moment int, listener string) (why string, ladder []string) {
	return r.session.Explain(moment, listener)
}

// Play starts to play a moment as a listener heard it.
func (r *Review) Play(moment int, listener string) {
	r.Stop()
	r.stop = r.desk.openSound().Play(r.session.Sound(r.session.Moments[moment], listener))
}

// Silent says why Play makes no sound, once that is known.
func (r *Review) Silent() error { return r.desk.openSound().Silent() }

// Stop stops playing.
func (r *Review) Stop() {
	if r.stop != nil {
		r.stop()
		r.stop = nil
	}
}

// reported names the files that Report wrote.
type reported struct {
	Files []string `json:"files"`
	*review.Roster
}

func (r reported) Text() (text string) {
	if r.Roster != nil {
		text = r.Roster.Text()
	}
	return text + form.Plain("Wrote "+strings.Join(r.Files, " and ")) + "\n"
}

// Report writes an HTML page for one session. For several, or a folder of them, it writes a class roster
// and its CSV. out is an .html file or a folder; by default it is the session's folder, or the current one.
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
	if len(dirs) == 1 && review.IsSession(dirs[0]) {
		session, err := review.Open(dirs[0])
		if err != nil {
			return nil, err
		}
		file := path(dirs[0], "report.html")
		return result(reported{Files: []string{file}}, session.WriteReport(file))
	}
	var attempts []review.Attempt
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
	roster, file := review.NewRoster(attempts), path(".", "roster.html")
	table := strings.TrimSuffix(file, filepath.Ext(file)) + ".csv"
	return result(reported{[]string{file, table}, roster}, roster.Write(file, table))
}

// History lists the sessions in the user's data directory, newest first, and gives the present trainee's
// progress by the drill's name.
func (d *Desk) History() (past []view.PastSession, progress func(drill string) view.Progress) {
	var attempts []review.Attempt
	data, _ := prefs.DataDir()                                // with none there is no history
	dirs, _ := review.Within(filepath.Join(data, "sessions")) // what can be read is worth showing
	for _, dir := range dirs {
		a, err := review.ReadAttempt(dir)
		outcome := a.Trainee
		switch {
		case err != nil:
			a.Drill, outcome = form.Plain(filepath.Base(dir)), "damaged"
		case a.Score != nil:
			outcome = fmt.Sprintf("%s: %d, %s", a.Trainee, *a.Score, a.Result)
		}
		attempts, past = append(attempts, a), append(past, view.PastSession{Dir: dir, Title: a.Drill, Result: outcome, Started: a.Started})
	}
	slices.SortFunc(past, func(a, b view.PastSession) int { return b.Started.Compare(a.Started) })
	roster := review.NewRoster(attempts)
	return past, func(drill string) view.Progress { return roster.Progress(d.Preferences().Name, drill) }
}
