package ui

import (
	"context"

	"ptt-tui/engine"
	"ptt-tui/engine/view"
)

// These are what the screens ask of the engine. Tests stand in for them, and so need no sound card or real time.

// desk is an engine.Desk.
type desk interface {
	Preferences() engine.Preferences
	Remember(engine.Preferences) error
	History() (past []view.PastSession, progress func(drill string) view.Progress)
	Start(*engine.Scenario, engine.LiveOptions) (engine.Live, error)
	Review(dir string) (*engine.Review, error)
	OpenStudy(design engine.Source, participant, dir string) (*engine.Study, error)
	CheckSound() engine.SoundCheck
	NextDevice(input bool) (string, error)
	Calibrate(context.Context) (engine.Result, error)
	Close()
}

// recording is an engine.Review.
type recording interface {
	Picture() view.Review
	Explain(moment int, listener string) (why string, ladder []string)
	Play(moment int, listener string)
	Overrule(message int, verdict, instructor, comment string) error
	SignOff(instructor, comment string) error
	Silent() error
	Stop()
}

// studyRun is an engine.Study.
type studyRun interface {
	Page() view.Page
	Answer(choice int) error
	StartTask() (engine.Live, error)
	Close() string
}
