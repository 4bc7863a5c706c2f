package engine

import (
	"context"
	"fmt"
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
	session, err := openSession(dir)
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

// Assessment is the result as it stands, with the person's messages and what instructors have decided.
func (r *Review) Assessment() Result { return r.session.Assessment() }

// Overrule gives an instructor's verdict on a message, by its number: right, wrong, or machine to take a ruling back.
// It is kept in the session's folder, beside the machine's.
func (r *Review) Overrule(message int, verdict, instructor, comment string) error {
	return r.session.Overrule(message, verdict, instructor, comment)
}

// SignOff records that an instructor accepts the result as this Review shows it.
func (r *Review) SignOff(instructor, comment string) error {
	return r.session.SignOff(instructor, comment)
}

// Voice gives a message as it was spoken, as the bytes of a WAV file.
func (r *Review) Voice(message int) ([]byte, error) {
	t, err := r.session.Transmission(message)
	if err != nil {
		return nil, err
	}
	clip, err := r.session.Voice(t)
	if err != nil {
		return nil, err
	}
	return clip.WAV(), nil
}

// openSession opens a session folder, and checks a drill's result by a replay if this very build gave it.
func openSession(dir string) (*review.Session, error) {
	session, err := review.Open(dir)
	if err != nil {
		return nil, err
	}
	summary := session.Summary
	// A build with no version of its own may score otherwise than the last one that had none.
	unique := Version() != "devel" && !strings.HasSuffix(Version(), "+dirty")
	if summary == nil || summary.Drill == nil || summary.Program != Version() || !unique {
		return session, nil
	}
	if replay, err := Replay(context.Background(), dir, SimOptions{}); err == nil {
		session.Compare(replay)
	}
	return session, nil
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
			if remark := a.Remark(); remark != "" {
				outcome += "; " + remark
			}
		}
		attempts, past = append(attempts, a), append(past, view.PastSession{Dir: dir, Title: a.Drill, Result: outcome, Started: a.Started})
	}
	slices.SortFunc(past, func(a, b view.PastSession) int { return b.Started.Compare(a.Started) })
	roster := review.NewRoster(attempts)
	return past, func(drill string) view.Progress { return roster.Progress(d.Preferences().Name, drill) }
}
