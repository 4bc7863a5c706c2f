package study

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/run/room"
	"ptt-tui/engine/internal/run/sound"
	"ptt-tui/engine/internal/world"
	"ptt-tui/engine/view"
)

// mostAttempts is how often in a row a trial may be spoiled before the researcher must step in.
const mostAttempts = 5

// Run takes one person through a study, a page at a time. It is for one goroutine.
type Run struct {
	plan
	folder  *folder
	person  *person
	lock    *flock.Flock
	sound   *sound.Card
	sitting sitting

	pages []page
	shown time.Time

	trial     *Trial
	intervals []*scenario.Scenario
	measured  []*behaviour
	session   *room.Seat
	task      *task
	row       Row
	glitches  int
	modes     []string
	spoiled   int
}

// page is something to show, and what its answer does.
type page struct {
	view.Page
	answer func(choice int) error
}

// Open prepares a participant's run, or its continuation. Nothing of theirs is stored before they consent.
func Open(d *Design, dir, id, program string, card *sound.Card) (*Run, error) {
	f, err := openFolder(dir)
	if err != nil {
		return nil, err
	} else if err := f.admit(d, false); err != nil {
		return nil, err
	}
	p, err := f.find(id, d)
	if err != nil {
		return nil, err
	}
	r := &Run{plan: plan{d, p.ID, p.Number, p.rows}, folder: f, person: p, sound: card, sitting: sitting{Program: program}}
	if r.next() == nil {
		return nil, &form.Problem{File: dir, Cause: fmt.Sprintf("participant %s has finished this study, and is never overwritten; use another ID", p.ID)}
	}
	warnings, err := r.checkSound()
	if err != nil {
		return nil, err
	}
	r.opening(slices.Concat(d.Warnings, warnings))
	return r, nil
}

func (r *Run) checkSound() (warnings []string, err error) {
	card, err := r.sound.Wait()
	if err != nil {
		return nil, form.Errorf("a study cannot run without sound: %v; see ptt-tui doctor", err)
	}
	status := card.Status()
	r.sitting.Correction = stats.Millis(status.Correction)
	r.sitting.Live = &stats.Live{
		Person: r.participant, Started: time.Now().Truncate(time.Second), Backend: status.Backend,
		Microphone: status.Input, Earpiece: status.Output, Calibrated: r.sound.Calibrated(),
	}
	switch {
	case status.Input == "" && r.Task == ownVoice:
		return nil, form.Errorf("the own-voice task cannot run without a microphone: %s; see ptt-tui doctor", status.InputProblem)
	case status.Input == "":
		warnings = append(warnings, "There is no microphone, so clipped speech cannot be measured.")
	}
	if !r.sound.Calibrated() {
		warnings = append(warnings, "This sound card is uncalibrated, so the timing of the participant's own voice may be up to 15 ms out. "+
			"Run ptt-tui calibrate first. The data will say uncalibrated.")
	}
	return warnings, nil
}

func (r *Run) tell(title, text string) {
	r.pages = append(r.pages, page{Page: view.Page{Title: title, Text: text}})
}

func (r *Run) ask(text string, choices []string, answer func(int) error) {
	r.pages = append(r.pages, page{view.Page{Text: text, Choices: choices}, answer})
}

func (r *Run) opening(warnings []string) {
	if warnings != nil {
		r.tell("For the researcher", "Warning: "+strings.Join(warnings, "\n\nWarning: "))
	}
	if r.person.Sittings != nil {
		r.tell("Welcome back", "You will go on from where you stopped.")
	} else if r.Consent != "" {
		r.ask(r.Consent, []string{"I agree to take part", "I do not agree"}, func(choice int) error {
			r.sitting.Consented = choice == 0
			if choice != 0 {
				r.pages = []page{{Page: view.Page{Title: "Thank you", Text: "Nothing has been stored.", Last: true}}}
			}
			return nil
		})
	}
	for _, text := range r.Instructions {
		r.tell("Instructions", text)
	}
	r.pages = append(r.pages, page{view.Page{Title: "Ready", Text: "Put on the headset. The first trial starts when you press Enter."}, func(int) error {
		defer r.nextTrial(false)
		return r.enrol()
	}})
}

func (r *Run) enrol() error {
	if err := os.MkdirAll(r.folder.path(r.person.ID), 0o700); err != nil {
		return err
	}
	r.lock = flock.New(r.folder.path(r.person.ID, lockFile))
	if free, err := r.lock.TryLock(); err == nil && !free {
		return form.Errorf("participant %s is being run by another ptt-tui", r.person.ID)
	}
	// Another run may have added to the folder while the first pages were being read.
	f, err := openFolder(r.folder.dir)
	if err == nil {
		err = f.admit(r.Design, false)
	}
	if err == nil {
		r.person, err = f.find(r.person.ID, r.Design)
	}
	if err != nil {
		return err
	}
	r.folder, r.rows, r.number = f, r.person.rows, r.person.Number
	done, _ := r.progress()
	r.sitting.FirstTrial = done + 1
	r.person.Sittings = append(r.person.Sittings, r.sitting)
	return f.enrol(r.Design, r.person)
}

// Page is what to show now.
func (r *Run) Page() view.Page {
	p := r.pages[0].Page
	if t := r.trial; t != nil && t.Practice {
		p.Progress = "Practice"
	} else if t != nil && r.Staircase == nil {
		p.Progress = fmt.Sprintf("Trial %d of %d", t.Order-r.Practice, len(r.Conditions)*r.Repetitions)
	} else if t != nil {
		p.Progress = fmt.Sprint("Trial ", t.Order-r.Practice)
	}
	return p
}

// Answer turns the page. choice is an index into its Choices, if it has any. After an error the run is over.
func (r *Run) Answer(choice int) (err error) {
	p := r.pages[0]
	r.pages = r.pages[1:]
	if p.answer != nil {
		err = p.answer(choice)
	}
	r.shown = time.Now()
	if err != nil {
		r.pages = []page{{Page: view.Page{Last: true}}}
	}
	return err
}

func (r *Run) nextTrial(mayRest bool) {
	was := r.trial
	r.trial, r.measured, r.glitches, r.modes = r.next(), nil, 0, nil
	if r.trial == nil {
		r.pages = append(r.pages, page{Page: view.Page{Title: "Thank you", Text: "That was the last trial. Please tell the researcher.", Last: true}})
		return
	}
	switch done := r.trial.Order - 1 - r.Practice; {
	case !mayRest:
	case was.Practice && !r.trial.Practice:
		r.tell("Practice is over", "The trials that count start when you press Enter.")
	case r.BreakEvery > 0 && done > 0 && done%r.BreakEvery == 0:
		r.tell("Break", "Rest for as long as you like.")
	}
	r.intervals = r.plan.intervals(r.trial)
	for i := range r.intervals {
		title := ""
		if len(r.intervals) > 1 {
			title = []string{"First", "Second"}[i]
		}
		r.pages = append(r.pages, page{view.Page{Title: title, Task: true}, func(int) error { return r.endTask() }})
	}
}

// StartTask starts the session of a page that is a Task. Answer the page when that session is over.
func (r *Run) StartTask() (*room.Seat, error) {
	t, interval := r.trial, len(r.measured)
	name := r.folder.path(r.person.ID, "sessions", fmt.Sprintf("trial-%03d-%d-%d", t.Order, t.Attempt, interval+1))
	dir := name
	for n := 2; exists(dir); n++ { // an earlier sitting was cut off in this trial
		dir = fmt.Sprintf("%s-again-%d", name, n)
	}
	sc, err := r.intervals[interval].Respelt()
	if err != nil {
		return nil, err
	}
	person := room.Person{Name: r.participant, Member: you, Sound: r.sound}
	if r.Task == ownVoice {
		person.Monitor = partner
	}
	opened, err := room.Open(room.Options{
		Scenario: sc.Scenario, Dir: dir, Program: r.sitting.Program, People: []room.Person{person},
		Task: func(w *world.World) room.Prompter {
			r.task = newTask(r.Design, w)
			return r.task
		},
	})
	if err != nil {
		return nil, err
	}
	r.session = opened.Seats()[0]
	return r.session, nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func (r *Run) endTask() error {
	summary, err := r.session.Stop()
	r.session = nil
	if err != nil {
		return err
	}
	card, _ := r.sound.Wait()
	if status := card.Status(); status.OutputProblem != "" || r.sitting.Microphone != "" && status.InputProblem != "" {
		return fmt.Errorf("%s%s The trials so far are saved; run the same command to go on", status.OutputProblem, status.InputProblem)
	} else if !r.task.finished {
		return errors.New("the trial was not finished. The trials so far are saved; run the same command to go on")
	}
	if len(r.measured) == 0 {
		r.row = Row{"started": summary.Live.Started.Format(time.RFC3339)}
	}
	r.measured, r.glitches, r.modes = append(r.measured, &r.task.behaviour), r.glitches+summary.Live.Glitches, append(r.modes, summary.Live.InputMode)
	r.sitting.InputMode, r.sitting.RoundTrip, r.sitting.Shortest = summary.Live.InputMode, summary.Live.RoundTrip, summary.Live.Shortest
	r.sitting.Glitches += summary.Live.Glitches
	if len(r.measured) == len(r.intervals) {
		return r.question()
	}
	return nil
}

// question follows a trial's last session with its questions or, if it was spoiled, with its repeat.
func (r *Run) question() error {
	started, mode := r.row["started"], r.modes[0]
	for _, m := range r.modes {
		if m != "hold" && m != "mouse" {
			mode = m
		}
	}
	row, reliable := r.newRow(r.trial, r.intervals, r.measured), mode == "hold" || mode == "mouse"
	row["started"], row["input_mode"], row["glitches"], row["simulated"] = started, mode, strconv.Itoa(r.glitches), "0"
	row.setFlag("calibrated", r.sitting.Calibrated)
	row.setFlag("valid", reliable && r.glitches == 0)
	r.row = row
	if !row.flag("valid") {
		return r.repeat(reliable)
	}
	r.spoiled = 0
	timed := func(record func(int)) func(int) error {
		return func(choice int) error {
			record(choice)
			if row["response_ms"] == "" {
				row.setNumber("response_ms", stats.Millis(time.Since(r.shown).Round(time.Millisecond)))
			}
			if len(r.pages) > 0 {
				return nil
			}
			defer r.nextTrial(true)
			return r.store()
		}
	}
	if r.Staircase != nil {
		r.ask("Which had the longer delay?", []string{"The first", "The second"}, timed(func(choice int) { recordChoice(row, r.trial, choice+1) }))
	}
	for _, q := range r.Questions {
		r.ask(q.Text, q.Choices, timed(func(choice int) { q.record(row, choice) }))
	}
	return nil
}

func recordChoice(row Row, t *Trial, interval int) {
	row["choice"] = strconv.Itoa(interval)
	row.setFlag("correct", interval == t.Longer)
}

func (r *Run) repeat(reliable bool) error {
	switch r.spoiled++; {
	case !reliable:
		return errors.Join(r.store(), form.Errorf("this terminal did not report the key's release, so the trial does not count; use kitty or the like, or --button mouse"))
	case r.spoiled == mostAttempts:
		return errors.Join(r.store(), fmt.Errorf("the sound glitched in %d tries running; close other programs, then run the same command to go on", mostAttempts))
	}
	r.tell("Once more", "The sound hiccuped, which was not your doing. That trial will be run again.")
	defer r.nextTrial(false)
	return r.store()
}

func (r *Run) store() error {
	r.person.rows = append(r.rows, r.row)
	err := r.folder.save(r.person)
	r.rows = r.person.rows
	return errors.Join(err, r.folder.enrol(r.Design, r.person))
}

// Close ends the run, and says how far it came. A trial in progress will be run again.
func (r *Run) Close() string {
	if r.session != nil {
		_, _ = r.session.Stop() // it is not kept
	}
	if r.lock == nil {
		return "Nothing was stored.\n"
	}
	_ = r.lock.Close()
	done, _ := r.progress()
	state := "the study is finished"
	if r.next() != nil {
		state = "the same command goes on from here"
	}
	text := fmt.Sprintf("Participant %s: %s saved in %s; %s.", r.participant, stats.Count(done, "trial", "trials"), r.folder.dir, state)
	if r.folder.settle(r.person) {
		text += fmt.Sprintf(" Their %s could not be updated, so the latest are in %s. Close it in any spreadsheet, and study analyze will add them.", trialsFile, waitingFile)
	}
	return form.Plain(text) + "\n"
}
