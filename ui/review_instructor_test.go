package ui

import (
	"errors"
	"testing"

	"ptt-tui/engine/view"
)

func (r *fakeRecording) Overrule(message int, verdict, instructor, comment string) error {
	r.note("%s rules %d %s: %s", instructor, message, verdict, comment)
	if r.refusal == nil {
		r.picture.Outcome = "PASSED"
		r.picture.Moments[1].Transmission = &view.Transmission{Number: 1, Verdict: "ruled " + verdict, Judgeable: true, Ruled: true}
	}
	return r.refusal
}

func (r *fakeRecording) SignOff(instructor, _ string) error {
	r.note("%s signs off", instructor)
	if r.refusal == nil {
		r.picture.Notices = []string{"Signed off by " + instructor}
	}
	return r.refusal
}

func drillReview() view.Review {
	v := sampleReview()
	v.Scored, v.Outcome, v.Notices = true, "AWAITS THE INSTRUCTOR", []string{"The machine was unsure of message 1.", "The trainee was simulated."}
	v.Moments[1].Transmission = &view.Transmission{Number: 1, Verdict: "unsure", Judgeable: true, Lines: []string{"Heard: “PAR of tea”", "Model answer: PAR of three"}}
	v.Moments[4].Transmission = &view.Transmission{Number: 2}
	return v
}

func TestAnInstructorHearsOverrulesAndSignsOff(t *testing.T) {
	drive(t, func(d *driver) {
		d.openReview(drillReview())
		d.press("n v")
		d.looksLike("review-drill")
		d.fitsEverySize()
		d.press("o")
		d.sees("Overrule message 1: unsure", "PAR of tea")
		d.seesNo("machine's verdict")
		d.press("enter")
		d.typeText("Lt Quinn")
		d.press("enter enter") // a ruling needs its comment
		d.typeText("I hear three")
		d.press("enter")
		d.sees("PASSED", "message 1: ruled right", "Moment 1 ")

		d.press("g enter")
		d.sees("> Lt Quinn")
		d.press("enter")
		d.sees("Signed off by Lt Quinn")
		d.press("o j j enter enter x enter")
		d.asked("play 1 to Engine 2, Lt Quinn rules 1 right: I hear three, Lt Quinn signs off, Lt Quinn rules 1 machine: x")
	})
}

func TestARefusedRulingKeepsItsComment(t *testing.T) {
	drive(t, func(d *driver) {
		d.openReview(drillReview()).refusal = errors.New("the disk is full")
		d.press("n o j enter a enter")
		d.typeText("no floor")
		d.press("enter")
		d.sees("Not saved", "the disk is full")
		d.press("q")
		d.sees("Why is message 1 wrong?", "> no floor")
		d.press("esc")
		d.sees("message 1: unsure", "Listen as")
	})
}

func TestOnlyAMessageOfADrillCanBeOverruled(t *testing.T) {
	drive(t, func(d *driver) {
		d.openReview(drillReview())
		d.press("v o")
		d.sees("Only a message")
		d.press("q n n o")
		d.sees("Only a message")
		d.press("q i")
		d.sees("AWAITS THE INSTRUCTOR\n\nThe machine was unsure of message 1.\n\nThe trainee was simulated.")
		d.press("q g j enter")
		d.sees("Listen as")
		d.asked("")

		d.openReview(sampleReview())
		d.press("n o g")
		d.sees("Listen as")
		d.seesNo("overrule")
	})
}
