package study

import (
	"os"
	"strings"
	"testing"

	"ptt-tui/engine/internal/observe/stats"
)

// sitter turns a run's pages with no sound card: each session is taken as done, exactly as asked.
type sitter struct {
	*Run
	t *testing.T
}

func sit(t *testing.T, d *Design, dir string, warnings ...string) sitter {
	f, err := openFolder(dir)
	must(t, err)
	p, err := f.find("P01", d)
	must(t, err)
	r := &Run{plan: plan{d, p.ID, p.Number, p.rows}, folder: f, person: p, sitting: sitting{Live: new(stats.Live)}}
	r.opening(warnings)
	t.Cleanup(func() { r.Close() })
	return sitter{r, t}
}

// perform stands in for the sessions of the trial that is next.
func (s sitter) perform(mode string, glitches int) error {
	s.glitches = glitches
	for _, interval := range s.intervals {
		s.pages = s.pages[1:]
		s.measured = append(s.measured, exactly(interval))
		s.modes = append(s.modes, mode)
	}
	return s.question()
}

// turn gives each page the same answer, up to a task or for so many tasks, and lists the pages.
func (s sitter) turn(choice, tasks int) string {
	var seen []string
	for len(seen) < 50 {
		p := s.Page()
		switch {
		case p.Task && tasks == 0:
			return strings.Join(seen, " | ")
		case p.Last:
			return strings.Join(append(seen, p.Title), " | ")
		case p.Task:
			seen = append(seen, strings.TrimSpace(p.Title+" "+p.Progress))
			tasks--
			must(s.t, s.perform("hold", 0))
		default:
			seen = append(seen, p.Title+strings.Repeat("?", len(p.Choices)))
			must(s.t, s.Answer(choice))
		}
	}
	return "no end"
}

func TestThePagesOfARatedStudyAndItsResumption(t *testing.T) {
	d, dir := designOf(t, "consent: Agreed\ninstructions: Talk\npractice: 2\nbreak_every: 2\nrepetitions: 2\n"+threeConditions+"questions: [difficulty]"), t.TempDir()
	first := sit(t, d, dir, "a doubt")
	want := "For the researcher | ?? | Instructions | Ready | Practice | ?? | Practice | ?? | Practice is over | Trial 1 of 6 | ?? | Trial 2 of 6 | ?? | Break | Trial 3 of 6 | ??"
	if got := first.turn(0, 5); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
	if farewell := first.Close(); !strings.Contains(farewell, "5 trials saved") || !strings.Contains(farewell, "goes on from here") {
		t.Error(farewell)
	}
	second := sit(t, d, dir)
	want = "Welcome back | Instructions | Ready | Trial 4 of 6 | ?? | Break | Trial 5 of 6 | ?? | Trial 6 of 6 | ?? | Thank you"
	if got := second.turn(1, 9); got != want || !strings.Contains(second.Close(), "the study is finished") {
		t.Errorf("got %s\nwant %s", got, want)
	}
	f, err := openFolder(dir)
	must(t, err)
	p := f.people[0]
	if len(p.rows) != 8 || p.rows[4]["difficulty"] != "1" || p.rows[5]["difficulty"] != "0" || !p.Sittings[0].Consented || p.Sittings[1].FirstTrial != 6 {
		t.Errorf("%+v", p)
	}
	if _, err := Open(d, dir, "p01", "", nil); err == nil || !strings.Contains(err.Error(), "has finished this study") {
		t.Error(err)
	}
}

func TestWithoutConsentNothingIsStored(t *testing.T) {
	dir := t.TempDir()
	s := sit(t, designOf(t, "consent: Agreed\n"+oneCondition), dir)
	pages, farewell := s.turn(1, 9), s.Close()
	if files, _ := os.ReadDir(dir); pages != "?? | Thank you" || farewell != "Nothing was stored.\n" || len(files) > 0 {
		t.Errorf("%s; %s; %v", pages, farewell, files)
	}
}

func TestAForcedChoiceIsAskedFirstAndStoredWithItsQuestions(t *testing.T) {
	s := sit(t, designOf(t, "staircase: {tracks: 1}\nquestions: [quality]"), t.TempDir())
	if got, want := s.turn(1, 2), "Ready | First Practice | ?? | ????? | Practice is over | First Trial 1 | ?? | ?????"; got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
	if row := s.rows[1]; len(s.rows) != 2 || row["choice"] != "2" || row["quality"] != "2" || row["response_ms"] == "" || !row.flag("valid") {
		t.Error(s.rows)
	}
}

func TestASpoiledTrialIsRunAgainUntilTheResearcherMustStepIn(t *testing.T) {
	s := sit(t, designOf(t, oneCondition), t.TempDir())
	s.turn(0, 0)
	for range 4 {
		must(t, s.perform("mouse", 1))
		if got := s.turn(0, 0); got != "Once more" {
			t.Fatal(got)
		}
	}
	if err := s.perform("mouse", 1); err == nil || !strings.Contains(err.Error(), "glitched in 5 tries") || s.rows[4]["attempt"] != "5" || s.rows[4].flag("valid") {
		t.Errorf("%v; %v", err, s.rows)
	}
}

func TestAButtonThatIsNotHeldEndsTheRun(t *testing.T) {
	s := sit(t, designOf(t, "procedure: forced-choice"), t.TempDir())
	s.turn(0, 0)
	s.modes = []string{"hold", "toggle"}
	if err := s.perform("mouse", 0); err == nil || !strings.Contains(err.Error(), "did not report the key's release") || s.rows[0]["input_mode"] != "toggle" {
		t.Errorf("%v; %v", err, s.rows)
	}
}

func TestOneParticipantCannotBeRunTwiceAtOnce(t *testing.T) {
	d, dir := designOf(t, oneCondition), t.TempDir()
	first, second := sit(t, d, dir), sit(t, d, dir)
	first.turn(0, 0)
	if err := second.Answer(0); err == nil || !strings.Contains(err.Error(), "being run by another") || !second.Page().Last {
		t.Error(err)
	}
}
