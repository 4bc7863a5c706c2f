package ui

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"ptt-tui/engine"
	"ptt-tui/engine/view"
)

func (d *driver) startDrill(builtin int) {
	d.run(d.app.begin(d.scenario(builtin), engine.LiveOptions{Out: "first"}))
	d.press("enter")
}

// endDrill ends the session, with a drill's part of summary.json.
func (d *driver) endDrill(result string) {
	must(d.t, json.Unmarshal([]byte(`{"score": 50, "passed": false, "drill": `+result+`}`), d.desk.live.summary))
	d.press("q")
}

func TestABriefingComesFirstAndNamesTheButton(t *testing.T) {
	drive(t, func(d *driver) {
		d.run(d.app.begin(d.scenario(2), engine.LiveOptions{}))
		d.sees("Radio check\n\nAnswer Command.\n\nThe button: hold SPACE to talk (inferred release), or", "Enter start  q back")
		d.send(promisesReleases)
		d.sees("The button: hold SPACE to talk, or hold the left mouse button.")
		d.fitsEverySize()
		d.press("q")
		d.asked("")
		equal(t, d.quit, true)
	})
}

func TestTheModeIsChosenAtTheBriefingAndRaisedAtTheDebrief(t *testing.T) {
	drill := engine.Source{Data: []byte("name: Count\noperator: A\ngroups: [{members: [A, B]}]\nobjectives: [length]")}
	s, err := engine.Load(drill)
	must(t, err)
	drive(t, func(d *driver) {
		d.openHome()
		d.run(d.app.begin(s, engine.LiveOptions{}))
		d.sees("Mode: [LEARN] practise test\nEach line is shown", "Enter start  Tab mode")
		d.press("tab")
		d.sees("Mode: learn [PRACTISE] test")
		d.fitsEverySize()
		d.press("enter")
		equal(t, d.app.screen.(*sessionScreen).options.Mode, "practise")
		d.publish(func(v *view.Snapshot) { v.Drill = true })
		d.endDrill(`{"finished": true}`)
		d.sees("r retry  h test")
		d.press("h")
		d.sees("Mode: learn practise [TEST]", "Only a test goes on the record")
	})
}

func TestWhichEndsOfADrillGetADebrief(t *testing.T) {
	for result, debriefed := range map[string]bool{`{"finished": true}`: true, `{"out_of_time": true}`: true, `{}`: false, `null`: false} {
		drive(t, func(d *driver) {
			d.startDrill(2)
			d.publish(func(v *view.Snapshot) { v.Drill = true })
			d.endDrill(result)
			equal(t, d.quit, !debriefed)
		})
		drive(t, func(d *driver) {
			d.openHome()
			d.startDrill(2)
			d.publish(func(v *view.Snapshot) { v.Drill = true })
			d.endDrill(result)
			d.sees("Debrief\n\nRadio check")
		})
	}
}

func TestADebriefOffersARetryAndTheNextDrill(t *testing.T) {
	const finished = `{"finished": true}`
	drive(t, func(d *driver) {
		d.startDrill(2)
		d.endDrill(finished)
		d.asked(`start Radio check in "first", mode inferred, stop, close desk`)
		d.sees("r retry  h practise  n next drill  v review  w write a report  q back")
		d.press("r enter")
		d.asked(`start Radio check in ""`)
		d.endDrill(finished)
		d.press("n")
		d.sees("Wait your turn.")

		for _, builtin := range []int{1, 3} { // no drill of the course, and its last
			d.app.builtins = d.app.builtins[:4]
			d.startDrill(builtin)
			d.endDrill(finished)
			d.sees("r retry  h practise  v review")
		}
	})
}

func TestASavedSessionIsReviewedAndReported(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "session")
	s, err := engine.Load(sampleBuiltins()[0].Source)
	must(t, err)
	_, err = engine.Simulate(t.Context(), s, engine.SimOptions{Out: dir})
	must(t, err)
	drive(t, func(d *driver) {
		d.desk.past = []view.PastSession{{Dir: dir, Result: "no presses"}, {Dir: "nowhere"}}
		d.openHome()
		d.press("jjj enter enter")
		d.sees("Review: Free practice")
		d.press("q")
		d.sees("Past sessions", "no presses")
		d.press("j enter")
		d.sees("That did not work", "nowhere")

		d.press("q home enter")
		d.desk.live.dir = dir
		d.desk.live.summary.Warnings = make([]string, 30)
		d.press("q v")
		d.sees("Review: Free practice")
		d.press("q end w")
		d.sees("Session over\n\nWrote", "\n\nNote:")
		_, err := os.Stat(filepath.Join(dir, "report.html"))
		must(t, err)
	})
}
