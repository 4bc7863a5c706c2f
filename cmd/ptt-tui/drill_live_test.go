//go:build linux

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func TestADrillFromBriefingToReview(t *testing.T) {
	t.Parallel()
	text := exercise("answers, wait-for-tone, questions", "at: 0s, who: Command, say: Go ahead.", reply+", within: 1m", "ask: Which one, choices: [left, right], answer: right", end)
	term := startRun(t, terminalOptions{}, text+"briefing: Answer Command.\nseed: 1", "--name", "Test Trainee")
	term.see("Answer Command.")
	term.do("\r", "Say: “Command, Engine 2. We are in position.”")
	term.do("l", "not yours to change", free)
	term.do(spaceDown, "Talk now")
	term.until("a second of talk", func() bool { return regexp.MustCompile(`Engine 2 .*▆▆▆`).MatchString(term.text()) })
	term.do(spaceUp, "Which one", "Press the number")
	answer := "2"
	if strings.Contains(term.text(), "1  right") {
		answer = "1"
	}
	term.do(answer, "PRACTICE ONLY (there was no microphone): 100 of 100", "unmeasured: there was no microphone")
	term.do("v", "Review: ", "Listen as ◀ Command ▶")
	term.do("n", "Command heard it", "Engine 2 ──Floor Request──▶ server")
	term.do("w", "Wrote")
	term.do("q", "Listen as")
	term.do("q", "Debrief")
	term.do("r", "Answer Command.")
	term.do("\r", "Say: ")
	term.quit()
	expect(t, ptt(t, "report", term.dir, filepath.Join(term.home, "data", "ptt-tui", "sessions"), "--out", t.TempDir()), "Test Trainee", "#2", "practice, no microphone")

	again := filepath.Join(t.TempDir(), "again")
	expect(t, ptt(t, "replay", term.dir, "--out", again), "PRACTICE ONLY (there was no microphone): 100 of 100")
	if read(t, term.dir, "events.jsonl") != read(t, again, "events.jsonl") {
		t.Error("the drill does not replay")
	}
}

func TestHomeShowsProgress(t *testing.T) {
	t.Parallel()
	home := t.TempDir()
	ptt(t, "sim", "radio-check", "--out", filepath.Join(home, "data", "ptt-tui", "sessions", "one"))
	term := startTerminal(t, terminalOptions{home: home}, "--name", "simulated model trainee", "--backend", "none")
	term.see("you have passed 1 of")
	term.do("jjj\r", "✓ Radio check", "100, passed", "▸   Busy channel")
	term.do("\r", "crowded channel")
	term.send("\x03")
	term.wait()
}

func TestAKilledSessionOpensWithThePersonsWords(t *testing.T) {
	needsSoundInTime(t)
	t.Parallel()
	c := startCard(t)
	term := startRun(t, c.options(), crew("on-network", ""), "--set", "audio.codec=pcm", "--set", "timers.T2=9m")
	term.see(free)
	term.do(spaceUp+spaceDown, "Talk now")
	c.say(hum())
	term.until("the sound on disk", func() bool {
		c.pass(0.3)
		return hasHum(clipOf(t, term.dir, "voice.wav"))
	})
	must(t, term.cmd.Process.Kill())
	term.wait()

	review := startTerminal(t, c.options(), "review", term.dir)
	review.see("Cut off before its end")
	review.do("n\r", "Playing as Command heard it")
	c.awaitHum(0)
	review.quit()
	ptt(t, "report", term.dir)
}

func TestVoiceRecordingsCanBeTurnedOff(t *testing.T) {
	needsSoundInTime(t)
	t.Parallel()
	c := startCard(t)
	term := startRun(t, c.options(), crew("on-network", ""), "--no-voice", "--monitor", "Command", "--set", "audio.codec=pcm")
	term.see(free)
	term.do(spaceUp+spaceDown, "Talk now")
	c.say(hum())
	c.awaitHum(0)
	term.quit()
	if _, err := os.Stat(filepath.Join(term.dir, "voice.wav")); err == nil || hasHum(clipOf(t, term.dir, "heard.wav")) {
		t.Error("the person's sound was kept, in voice.wav or heard.wav")
	}
}

func TestAFullDiskIsReportedAtOnce(t *testing.T) {
	t.Parallel()
	if status, _, errs := try("sim", "three-teams", "--out", "/dev/null/out"); status != failed || !strings.Contains(errs, "cannot make the session folder") {
		t.Errorf("status %d: %s", status, errs)
	}
	needs(t, "prlimit")
	term := startRun(t, terminalOptions{}, crew("on-network", ""))
	term.see(free)
	must(t, exec.Command("prlimit", "--fsize=20000", "--pid", strconv.Itoa(term.cmd.Process.Pid)).Run())
	term.see("NOT BEING SAVED", "heard.wav")
	term.do(spaceDown, "Talk now")
	term.send("q")
	if term.wait() != failed || !term.restored() {
		t.Errorf("status %d:\n%s", term.wait(), term.text())
	}
}
