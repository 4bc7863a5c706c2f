package engine_test

import (
	"path/filepath"
	"strings"
	"testing"

	"ptt-tui/engine"
	"ptt-tui/engine/internal/files/prefs"
	"ptt-tui/engine/internal/testbed"
)

func TestAStudyNeedsAGoodDesignAndSound(t *testing.T) {
	desk := silentDesk(t, "")
	_, err := desk.OpenStudy(source(design+"colour: red"), "P1", "")
	testbed.Refused(t, err, `unknown key "colour"`)
	if _, err = desk.OpenStudy(source(design), "P1", t.TempDir()); err == nil || !strings.Contains(err.Error(), "cannot run without sound") {
		t.Errorf("with no sound the error is %v", err)
	}
}

func TestAParticipantIsTakenFromConsentToTheFirstTask(t *testing.T) {
	study, err := virtualDesk(t).OpenStudy(source(design), "P1", "")
	testbed.Check(t, err)
	read := ""
	for pages := 0; !study.Page().Task && pages < 5; pages++ {
		read += study.Page().Text
		testbed.Check(t, study.Answer(0))
	}
	testbed.Contains(t, read, "This sound card is uncalibrated", "You may stop at any time.")
	live, err := study.StartTask()
	testbed.Check(t, err)
	_, err = live.Stop()
	testbed.Check(t, err)
	testbed.Contains(t, study.Close(), "P1")
	data, err := prefs.DataDir()
	testbed.Check(t, err)
	testbed.Equal(t, "the studies", testbed.List(t, filepath.Join(data, "studies")), "small-study")
}

func TestSimulatedListenersGiveDataThatCanBeAnalysed(t *testing.T) {
	testbed.Isolate(t)
	dir := t.TempDir()
	simulated, err := engine.SimulateStudy(t.Context(), source(design), "threshold=250ms", 2, dir)
	testbed.Check(t, err)
	analysed, err := engine.AnalyzeStudy(dir)
	testbed.Check(t, err)
	for _, result := range []engine.Result{simulated, analysed} {
		testbed.Contains(t, result.Text(), "Small study", "short", "long")
	}
	testbed.Contains(t, testbed.List(t, dir), "report.html", "trials.csv")

	_, err = engine.SimulateStudy(t.Context(), source(design+"colour: red"), "threshold=250ms", 2, "")
	testbed.Refused(t, err, `unknown key "colour"`)
	_, err = engine.SimulateStudy(t.Context(), source(design), "threshold=soon", 2, "")
	testbed.Refused(t, err, `"soon"`)
}
