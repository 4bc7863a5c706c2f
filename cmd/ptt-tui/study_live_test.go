//go:build linux

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// study is a participant at a terminal with a sound card.
type study struct {
	*terminal
	card        *card
	design, dir string
}

func newStudy(t *testing.T, design string) *study {
	return &study{card: startCard(t), design: scenarioFile(t, design), dir: filepath.Join(t.TempDir(), "data")}
}

func (s *study) start(t testing.TB, o terminalOptions, args ...string) {
	s.terminal = startTerminal(t, o, append([]string{"study", "run", s.design, "--participant", "P07", "--out", s.dir}, args...)...)
}

var giveaway = regexp.MustCompile(`\d ?ms|secret|mouth|Timeline`)

// advance does what the screen asks, until it shows a text. A slow machine may spoil trials, which come again.
func (s *study) advance(goal string) {
	s.t.Helper()
	for {
		var screen string
		s.until("a page", func() bool {
			screen = s.text()
			return regexp.MustCompile(goal + `|tries running|Press, wait|Read out|Enter| 1  [A-Z]`).MatchString(screen)
		})
		switch {
		case strings.Contains(screen, "tries running"): // the study gave up, and says to run it again
			s.wait()
			s.start(s.t, s.card.options())
		case giveaway.MatchString(screen) && !strings.Contains(screen, "For the researcher"):
			s.t.Fatalf("the participant sees too much:\n%s", screen)
		case regexp.MustCompile(goal).MatchString(screen):
			return
		case strings.Contains(screen, "Press, wait"), strings.Contains(screen, "Read out"):
			s.send(spaceDown)
			s.card.pass(1.2)
			s.send(spaceUp)
		case regexp.MustCompile(` 1  [A-Z]`).MatchString(screen):
			s.send("1")
		default:
			s.send("\r")
		}
		s.until("the next page", func() bool { return s.text() != screen })
	}
}

func (s *study) rows() (valid, spoiled []row) {
	for _, r := range table(s.t, read(s.t, s.dir, "participants", "P07", "trials.csv")) {
		if r["valid"] == "1" {
			valid = append(valid, r)
		} else {
			spoiled = append(spoiled, r)
		}
	}
	return valid, spoiled
}

const ratingDesign = "consent: May we?\nturns: 1\npractice: 0\nconditions: [{name: secret, mouth_to_ear: 300ms}]\n"

// These run beside each other, and beside no other test.
func TestAParticipant(t *testing.T) {
	needsSoundInTime(t)
	for name, test := range map[string]func(*testing.T){
		"runs once and only as designed":  runsOnceAndOnlyAsDesigned,
		"goes on with a killed staircase": goesOnWithAKilledStaircase,
		"repeats a glitched trial":        repeatsAGlitchedTrial,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t)
		})
	}
}

func runsOnceAndOnlyAsDesigned(t *testing.T) {
	s := newStudy(t, ratingDesign)
	s.start(t, s.card.options())
	s.see("uncalibrated")
	s.do("\r", "May we?")
	s.advance("Thank you")
	s.send("\r")
	s.wait()
	if valid, _ := s.rows(); len(valid) != 1 || valid[0]["quality"] != "1" || valid[0].number("achieved_ms") != 300 || valid[0]["input_mode"] != "hold" {
		t.Errorf("%v", valid)
	}
	if sounds, _ := filepath.Glob(filepath.Join(s.dir, "*/*/*/*/*.wav")); sounds != nil {
		t.Errorf("the participant was recorded: %v", sounds)
	}
	expect(t, ptt(t, "study", "analyze", s.dir), "Too little data")

	for _, c := range [][2]string{{ratingDesign, "never overwritten"}, {ratingDesign + "repetitions: 2", "different design"}} {
		write(t, s.design, c[0])
		s.start(t, s.card.options())
		if s.wait() != 2 {
			t.Error("it ran")
		}
		expect(t, s.output(), c[1])
	}
}

func TestAStudyNeedsSoundAndATrueRelease(t *testing.T) {
	t.Parallel()
	s := newStudy(t, ratingDesign)
	legacy := s.card.options()
	legacy.legacy = true
	s.start(t, legacy)
	status := s.wait()
	expect(t, s.output(), "release")
	s.start(t, terminalOptions{}, "--backend", "none")
	if _, err := os.Stat(s.dir); status != 2 || s.wait() != 2 || err == nil {
		t.Errorf("status %d, and the folder: %v", status, err)
	}
	expect(t, s.output(), "without sound")
}

func goesOnWithAKilledStaircase(t *testing.T) {
	s := newStudy(t, "task: permit\nturns: 1\npractice: 0\nstaircase: {start: 100ms, tracks: 1, max_trials: 3}\n")
	s.start(t, s.card.options())
	s.advance("Trial 2")
	must(t, s.cmd.Process.Kill())
	s.wait()
	before, _ := s.rows()

	s.start(t, s.card.options())
	s.advance("Welcome back")
	s.advance("Thank you")
	after, _ := s.rows()
	if len(before) != 1 || len(after) != 3 || after[0]["started"] != before[0]["started"] || after[1]["order"] != "2" || after[2]["order"] != "3" {
		t.Errorf("%v\n%v", before, after)
	}
}

func repeatsAGlitchedTrial(t *testing.T) {
	s := newStudy(t, ratingDesign)
	s.start(t, s.card.options())
	s.advance("Read out")
	must(t, s.cmd.Process.Signal(syscall.SIGSTOP))
	time.Sleep(700 * time.Millisecond) // longer than any buffer
	must(t, s.cmd.Process.Signal(syscall.SIGCONT))
	s.advance("hiccuped")
	s.advance("Thank you")
	if valid, spoiled := s.rows(); len(valid) != 1 || len(spoiled) == 0 || spoiled[0].number("glitches") == 0 || spoiled[0]["quality"] != "" {
		t.Errorf("%v\n%v", valid, spoiled)
	}
}
