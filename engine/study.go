package engine

import (
	"context"
	"path/filepath"

	"ptt-tui/engine/internal/files/prefs"
	"ptt-tui/engine/internal/study"
	"ptt-tui/engine/view"
)

// Study is one participant's run of a study. It is for one goroutine.
type Study struct{ run *study.Run }

// OpenStudy starts or resumes a participant. With no folder the study goes under the user's data directory.
func (d *Desk) OpenStudy(design Source, participant, dir string) (*Study, error) {
	checked, err := study.Parse(design.inner())
	if err != nil {
		return nil, err
	}
	if dir == "" {
		data, err := prefs.DataDir()
		if err != nil {
			return nil, err
		}
		dir = filepath.Join(data, "studies", prefs.Slug(checked.Name))
	}
	run, err := study.Open(checked, dir, participant, Version(), d.openSound())
	if err != nil {
		return nil, err
	}
	return &Study{run}, nil
}

// Page is what to show now.
func (s *Study) Page() view.Page { return s.run.Page() }

// StartTask starts the session of a page that is a Task. Answer the page when that session is over.
func (s *Study) StartTask() (Live, error) {
	session, err := s.run.StartTask()
	if err != nil {
		return nil, err
	}
	return session, nil
}

// Answer turns the page, with an index into its Choices if it has any. After an error the run is over.
func (s *Study) Answer(choice int) error { return s.run.Answer(choice) }

// Close ends the run, and says how far it came.
func (s *Study) Close() string { return s.run.Close() }

// SimulateStudy takes simulated listeners, described as in "threshold=250ms", through a design, and
// analyses their data. With a folder it keeps the data too.
func SimulateStudy(ctx context.Context, design Source, listeners string, participants int, dir string) (Result, error) {
	checked, err := study.Parse(design.inner())
	if err != nil {
		return nil, err
	}
	described, err := study.ParseListeners(listeners)
	if err != nil {
		return nil, err
	}
	return result(study.Simulate(ctx, checked, described, participants, dir, Version()))
}

// AnalyzeStudy analyses a study folder, and writes report.html and trials.csv in it.
func AnalyzeStudy(dir string) (Result, error) { return result(study.Analyse(dir)) }
