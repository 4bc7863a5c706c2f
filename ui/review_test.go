package ui

import (
	"errors"
	"fmt"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine/view"
)

type fakeRecording struct {
	*calls
	picture view.Review
	silent  error
	refusal error // of an instructor's decision
}

func (r *fakeRecording) Picture() view.Review             { return r.picture }
func (r *fakeRecording) Play(moment int, listener string) { r.note("play %d to %s", moment, listener) }
func (r *fakeRecording) Silent() error                    { return r.silent }
func (r *fakeRecording) Stop()                            { r.note("silence") }

func (r *fakeRecording) Explain(moment int, listener string) (string, []string) {
	return fmt.Sprintf("Moment %d as %s got it.", moment, listener), []string{"Floor Request", "Floor Granted"}
}

func sampleReview() view.Review {
	crew := fireground().Crew
	crew[0], crew[1] = crew[1], crew[0]
	return view.Review{Title: "Roll call", Outcome: "PASSED", Length: 68 * time.Second, Crew: crew, Moments: []view.Moment{
		{At: 2 * time.Second, Who: "Engine 2", Text: "is prompted"},
		{At: 50 * time.Second, Who: "Engine 2", Text: "granted", Press: true},
		{At: 53 * time.Second, Who: "Ladder Truck 12", Text: "denied", Press: true},
		{At: 61 * time.Second, Who: "Command", Text: "granted", Press: true},
		{At: 63 * time.Second, Who: "Engine 2", Text: "queued", Press: true},
		{At: 68 * time.Second, Who: "Command", Text: "leaves"},
	}}
}

func (d *driver) openReview(picture view.Review) *fakeRecording {
	r := &fakeRecording{calls: d.desk.calls, picture: picture}
	d.run(d.app.showReview(r, "nowhere", d.app.goHome))
	return r
}

func TestTheReviewScreen(t *testing.T) {
	drive(t, func(d *driver) {
		d.openReview(sampleReview())
		d.press("jj")
		d.looksLike("review")
		d.fitsEverySize()
		d.resize(60, 14)
		d.isStyledLike("review-small")
	})
}

func TestSteppingThroughAReview(t *testing.T) {
	drive(t, func(d *driver) {
		d.openReview(sampleReview())
		for _, step := range [][2]string{
			{"up", "0 as Command"}, {"n", "1 as Command"}, {"n", "4 as Command"}, {"n", "1 as Command"}, {"pgdown down", "5 as Command"},
			{"right", "5 as Ladder"}, {"tab", "5 as Engine 2"}, {"left", "5 as Ladder"}, {"left k", "4 as Command"}, {"home", "0 as Command"},
		} {
			d.press(step[0])
			d.sees("Moment " + step[1])
		}
		d.press("q")
		d.asked("silence, close desk")
		d.sees("Sound check")

		noOperator := sampleReview()
		noOperator.Crew[0].You = false
		d.openReview(noOperator)
		d.press("n")
		d.sees("Moment 0 as Engine 2")
	})
}

func TestPlayingAMoment(t *testing.T) {
	drive(t, func(d *driver) {
		r := d.openReview(sampleReview())
		d.press("j enter right")
		d.seesNo("Playing")
		d.send(spaceDown, spaceUp)
		d.sees("Playing as Ladder Truck 12 heard it")
		r.silent = errors.New("no card")
		d.sees("No sound: no card")
		d.press("s")
		d.seesNo("No sound")
		d.asked("play 1 to Command, play 1 to Ladder Truck 12, silence")

		start := time.Now()
		_, redraw := root{app: d.app}.Update(tea.KeyPressMsg{Code: tea.KeyEnter})
		redraw()
		equal(t, time.Since(start), time.Second)
	})
}

func TestPagesOverAReview(t *testing.T) {
	drive(t, func(d *driver) {
		d.openReview(sampleReview())
		d.press("j m j")
		d.sees("Messages\n\nMoment 1 as Command got it.\n\nFloor Request\nFloor Granted")
		d.press("q w")
		d.sees("Report\n\n", "nowhere")
		d.press("esc")
		d.sees("Listen as", "Moment 1 ")
	})
}

func TestAReviewOfNothing(t *testing.T) {
	drive(t, func(d *driver) {
		d.openReview(view.Review{Title: "Quiet", Crew: []view.Member{{Name: "A", You: true}}})
		d.press("enter m n j left s")
		d.sees("0:00\n\nNothing happened in this session.", "\nq back")
		d.asked("")
	})
}
