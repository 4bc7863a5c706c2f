package ui

import (
	"errors"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
	"ptt-tui/engine/view"
)

type fakeStudy struct {
	*calls
	pages              []view.Page
	live               *fakeLive
	answerErr, taskErr error
}

func (s *fakeStudy) Page() view.Page { return s.pages[0] }

func (s *fakeStudy) Answer(choice int) error {
	s.note("answer %d", choice)
	s.pages = s.pages[1:]
	return s.answerErr
}

func (s *fakeStudy) StartTask() (engine.Live, error) {
	s.live = newFakeLive(s.calls)
	s.live.snapshot.Prompt = "Read out: four, seven, one, nine, two, three, eight, five, six, zero, four, two"
	return s.live, s.taskErr
}

func (s *fakeStudy) Close() string {
	if s.live != nil {
		s.live.finish()
	}
	return "1 trial done"
}

func (d *driver) openStudy() *fakeStudy {
	s := &fakeStudy{calls: d.desk.calls, pages: []view.Page{
		{Title: "Consent", Text: numberedLines(30)},
		{Title: "Talk", Progress: "Trial 1 of 2", Task: true},
		{Title: "Rate it", Progress: "Trial 1 of 2", Text: "How was the link?\n", Choices: []string{"Bad", "Fair", "Good"}},
		{Title: "Thank you", Text: numberedLines(30), Last: true},
	}}
	d.run(d.app.showStudy(s))
	return s
}

func TestAParticipantFromConsentToThanks(t *testing.T) {
	drive(t, func(d *driver) {
		s := d.openStudy()
		d.press("enter")
		d.sees("Checking the keyboard…")
		d.send(promisesReleases, tea.KeyPressMsg{Code: tea.KeyEnter, IsRepeat: true})
		d.pass(time.Minute)
		d.press("1 esc")
		d.asked("")
		d.sees("Consent\n\nline 0.", "line 19.\n↓ more\nEnter go on  q stop")
		d.fitsEverySize()
		d.press("end")
		d.sees("Consent\n\nline 10.", "line 29.\n\nEnter go on")

		d.press("enter enter 1")
		d.asked("answer 0")
		d.sees("○")
		d.send(spaceDown)
		d.looksLike("study-task")
		d.fitsEverySize()
		d.send(spaceUp, spaceDown, changedMsg{newFakeLive(nil), true})
		d.asked("press, mode hold, release, mode hold, press, mode hold")
		s.live.changed <- struct{}{}
		d.run(nil)
		d.asked("")
		s.live.finish()
		d.run(nil)
		d.asked("answer 0")
		equal(t, d.app.button.down, false)

		d.isStyledLike("study-question")
		d.fitsEverySize()
		d.press("enter 0 4 j 3")
		d.asked("answer 2")
		d.sees("Thank you\n\nline 0.")
		equal(t, d.quit, false)
		d.press("enter")
		d.app.show(nil)
		d.asked("close desk")
		equal(t, d.quit, true)
		equal(t, d.app.exitText, "1 trial done")
	})
}

func TestAStudyRefusesAReleaseThatIsNotTrue(t *testing.T) {
	for mode, refused := range map[buttonMode]string{auto: "inferred", inferred: "inferred", toggle: "toggle", hold: "", mouse: ""} {
		drive(t, func(d *driver) {
			d.app.button.mode = mode
			d.openStudy()
			d.pass(1499 * time.Millisecond)
			equal(t, d.quit, false)
			equal(t, strings.Contains(d.text(), "Consent"), refused == "")
			d.pass(time.Millisecond)
			equal(t, d.quit, refused != "")
			if err := d.app.err; d.quit && (!errors.Is(err, engine.ErrBadInput) || !strings.Contains(err.Error(), "would be "+refused)) {
				t.Errorf("%s: %v", mode, err)
			}
		})
	}
}

func TestTheButtonAnswersNoQuestion(t *testing.T) {
	drive(t, func(d *driver) {
		d.app.button, _ = newButton("2", hold)
		s := d.openStudy()
		s.pages = s.pages[1:]
		d.press("enter 2 1")
		d.asked("answer 0, answer 0")
	})
}

func TestStoppingDuringATask(t *testing.T) {
	drive(t, func(d *driver) {
		d.openHome()
		d.openStudy()
		d.send(promisesReleases)
		d.press("enter")
		d.send(spaceDown)
		d.press("q")
		d.sees("Sound check")
		d.app.button.set(true)
		d.asked("answer 0, press, mode hold, release, mode hold, close desk")
	})
}

func TestAFaultEndsAStudy(t *testing.T) {
	fault := errors.New("the card has gone")
	for _, spoil := range []func(*fakeStudy){
		func(s *fakeStudy) { s.answerErr = fault },
		func(s *fakeStudy) { s.taskErr = fault },
	} {
		drive(t, func(d *driver) {
			spoil(d.openStudy())
			d.send(promisesReleases)
			d.press("enter")
			equal(t, d.quit && errors.Is(d.app.err, fault), true)
		})
	}
}
