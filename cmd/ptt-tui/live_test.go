//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

// crew is a quiet group whose call is up from the start.
func crew(link, more string) string {
	return fmt.Sprintf(`
duration: 10m
operator: Engine 2
timers: {T4: 1h, T2: 1h, T206: 1h}
groups:
  - {name: Fireground, link: %s, members: [{name: Command, priority: 7}, Engine 2, Truck 1]}
script:
  - {at: 0s, who: Command, do: join}
%s`, link, more)
}

const free = "the floor is free"

func TestAccessTimeOnEachLink(t *testing.T) {
	t.Parallel()
	for link, limits := range map[string][2]float64{"on-network": {75, 79}, "prose": {120, 120}, "relay": {100, 3500}} {
		t.Run(link, func(t *testing.T) {
			t.Parallel()
			term := startRun(t, terminalOptions{}, crew(link, ""))
			term.see("0:01", free, "hold SPACE to talk  ")
			term.do(spaceDown, "Talk now", "Mouth-to-ear", "you to Command")
			term.do(spaceUp, free)
			term.quit()
			got := events(t, term.dir, "access", "Engine 2")
			if len(got) != 1 || got[0].Outcome != "I" || got[0].Access < limits[0] || got[0].Access > limits[1] {
				t.Errorf("got %+v, want one I within %v ms", got, limits)
			}
			expect(t, term.text(), "You (Engine 2): 1 press", "Button: hold", "Saved in")
			if !term.restored() {
				t.Error("the terminal was not restored")
			}
		})
	}
}

func TestBusyFloorDeniesThenQueuesAndPriorityPreEmpts(t *testing.T) {
	t.Parallel()
	term := startRun(t, terminalOptions{}, crew("on-network", "  - {at: 500ms, who: Truck 1, hold: 9m}"))
	term.see("Receiving from Truck 1", "» Truck 1: ")
	term.do(spaceDown, "Denied: someone else has the floor")
	term.do(spaceUp+"u", "queueing on")
	term.do(spaceDown, "Queued at position 1", "1. Engine 2")
	term.do("x", "Truck 1: cut off: pre-empted", "Talk now")
	term.do("x", "Pre-empted by Command")
	term.send(spaceUp)
	term.quit()
	if got := outcomes(t, term.dir, "Engine 2"); got != "DQ" {
		t.Errorf("outcomes %q", got)
	}
}

func TestALiveSessionReplaysByteForByte(t *testing.T) {
	t.Parallel()
	busy := strings.Replace(crew("relay", ""), "Truck 1]", "Truck 1], queueing: true, pushers: {gap: {mean: 1s}, hold: {mean: 300ms}}", 1)
	term := startRun(t, terminalOptions{}, busy)
	term.see("0:01")
	term.do(spaceDown+"+", "extra delay 50 ms", "0:02")
	term.do(spaceUp+"p", "press p to go on")
	term.do("pl", "ProSe · ")
	term.do(spaceDown+"c", "0:04")
	term.quit()
	again := filepath.Join(t.TempDir(), "again")
	ptt(t, "replay", term.dir, "--out", again)
	for _, name := range []string{"events.jsonl", "spurts.csv", "access-time.dat", "heard.wav"} {
		if read(t, term.dir, name) != read(t, again, name) {
			t.Errorf("%s differs", name)
		}
	}
	if len(events(t, again, "talk", "")) < 2 || len(events(t, again, "press", "Engine 2")) != 2 {
		t.Error("the crew did not talk, or pressed the operator's button")
	}
}

func TestASessionWithNoInputsIsTheSimulation(t *testing.T) {
	t.Parallel()
	text := crew("prose", `  - {at: 400ms, who: Command, say: "Go ahead."}`)
	term := startRun(t, terminalOptions{}, text, "--duration", "2s")
	if term.wait() != 0 {
		t.Fatal(term.text())
	}
	ours := regexp.MustCompile(`(?m)^.*"event":"(session|input)".*\n`)
	flat := sim(t, text, "--duration", "2s")
	if ours.ReplaceAllString(read(t, term.dir, "events.jsonl"), "") != ours.ReplaceAllString(read(t, flat, "events.jsonl"), "") {
		t.Error("the events differ")
	}
	if read(t, term.dir, "heard.wav") != read(t, flat, "heard.wav") {
		t.Error("the sound differs")
	}
}

func TestEveryWayToWorkTheButton(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		legacy         bool
		args           []string
		down, up, mode string
	}{
		"inferred":    {legacy: true, down: " ", mode: "inferred"},
		"mouse":       {legacy: true, down: "\x1b[<0;9;9M", up: "\x1b[<0;9;9m", mode: "mouse"},
		"toggle":      {args: []string{"--button", "toggle"}, down: spaceDown + spaceDown + spaceUp, up: spaceDown + spaceUp, mode: "toggle"},
		"focus lost":  {down: spaceDown, up: "\x1b[O", mode: "hold"},
		"another key": {args: []string{"--key", "F5"}, down: "\x1b[15~", up: "\x1b[15;1:3~", mode: "hold"},
		"caps lock":   {down: "\x1b[32;65u", up: "\x1b[32;65:3u", mode: "hold"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			term := startRun(t, terminalOptions{legacy: c.legacy}, crew("on-network", ""), c.args...)
			term.see(free)
			term.do(c.down, "You: granted")
			term.do(c.up, free)
			term.quit()
			if mode := summaryOf(t, term.dir).Live.InputMode; mode != c.mode || outcomes(t, term.dir, "Engine 2") != "I" {
				t.Errorf("mode %q, outcomes %q", mode, outcomes(t, term.dir, "Engine 2"))
			}
		})
	}
}

func TestTheButtonLetsGoAtTheTimeOut(t *testing.T) {
	t.Parallel()
	term := startRun(t, terminalOptions{}, crew("on-network", ""), "--set", "timers.T2=1s")
	term.see(free)
	term.do(spaceUp+spaceDown, "you talked too long", free) // a stray release is dropped, but proves the terminal
	term.send(spaceDown)                                    // a repeat of the key that is still held
	term.quit()
	if presses := events(t, term.dir, "press", "Engine 2"); len(presses) != 1 {
		t.Errorf("%d presses", len(presses))
	}
}

func TestTheTerminalIsRestoredAndTheSessionSaved(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{0, syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		t.Run(fmt.Sprint(signal), func(t *testing.T) {
			t.Parallel()
			term := startRun(t, terminalOptions{}, crew("on-network", ""))
			term.see(free)
			term.do(spaceDown, "Talk now")
			if signal == 0 {
				term.send("\x03")
			}
			must(t, term.cmd.Process.Signal(signal))
			if term.wait() != 0 || !term.restored() || summaryOf(t, term.dir).Operator.Presses != 1 {
				t.Errorf("status %d, restored %t:\n%s", term.wait(), term.restored(), term.text())
			}
		})
	}
}

func TestSuspendRestoresTheTerminalAndPauses(t *testing.T) {
	t.Parallel()
	for name, suspend := range map[string]func(*terminal){
		"ctrl-z":  func(term *terminal) { term.send("\x1a") },
		"SIGTSTP": func(term *terminal) { _ = term.cmd.Process.Signal(syscall.SIGTSTP) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			term := startRun(t, terminalOptions{}, crew("on-network", ""))
			term.see(free)
			term.do(spaceDown, "Talk now")
			suspend(term)
			var status syscall.WaitStatus
			if _, err := syscall.Wait4(term.cmd.Process.Pid, &status, syscall.WUNTRACED, nil); err != nil || !status.Stopped() {
				t.Fatalf("not stopped: %v, %v", status, err)
			}
			term.until("the terminal restored", term.restored)
			must(t, term.cmd.Process.Signal(syscall.SIGCONT))
			term.see("press p to go on")
			term.do("p", free)
			term.quit()
		})
	}
}

func TestCallsFromTheScreen(t *testing.T) {
	t.Parallel()
	for _, link := range []string{"on-network", "prose"} {
		t.Run(link, func(t *testing.T) {
			t.Parallel()
			term := startRun(t, terminalOptions{}, crew(link, "  - {at: 1s, who: Truck 1, do: private-call, to: Engine 2, answer: manual}"),
				"--set", "network.sidelink.half_duplex=none")
			term.see("Call from Truck 1: Enter answers")
			term.do("\r", "Call up: private call with Truck 1")
			term.do("h", "Engine 2 on Fireground")
			term.do("aprivate command ringing\r", "waiting for an answer", "Call up: private call with Command")
			term.do("h", "Engine 2 on Fireground")
			term.do("aperil\r", "IMMINENT PERIL CALL")
			term.do("ee", "ALERT: Engine 2", "Your alert reached")
			term.do(spaceDown, "Talk now", "EMERGENCY CALL")
			term.do(spaceUp+"acancel\radowngrade\r", "is now: normal call")
			term.do("abroadcast\r", "Your next press is a broadcast")
			term.do(spaceDown, "Talk now")
			term.do(spaceUp, "Call over: Fireground broadcast")
			term.do("aleave\r", "no call yet")
			term.do("ajoin\r", free)
			term.quit()
		})
	}
}

func TestHomeStartsFreePracticeOnEnter(t *testing.T) {
	t.Parallel()
	term := startTerminal(t, terminalOptions{env: []string{"NO_COLOR=1"}}, "--backend", "none")
	term.see("Sound check")
	term.do("\r", "No sound, so captions only", "» Command: Engine 2, Command. Give me a progress report.")
	term.send("q")
	term.see("Session over")
	term.do("q", "Sound check")
	term.quit()
	if sessions, _ := os.ReadDir(filepath.Join(term.home, "data", "ptt-tui", "sessions")); len(sessions) != 1 {
		t.Errorf("%d sessions were saved", len(sessions))
	}
	if colour := regexp.MustCompile(`\x1b\[[\d;]*[34]8;5;`).FindString(term.output()); colour != "" {
		t.Errorf("colour %q despite NO_COLOR", colour)
	}
}

func TestTheScreenKeepsItsEssentialsAtAnySize(t *testing.T) {
	t.Parallel()
	for _, size := range [][2]int{{40, 12}, {60, 18}, {80, 24}, {160, 50}} {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			t.Parallel()
			term := startRun(t, terminalOptions{width: size[0], height: size[1]}, crew("on-network", ""))
			term.see(free, "▸Engine", "hold SPACE")
			term.send("?a\x1b[27u")
			term.do(spaceDown, "Talk now")
			term.quit()
		})
	}
}

func TestKittyKeysCountOnce(t *testing.T) {
	t.Parallel()
	const enter, shift = "\x1b[13u\x1b[13;1:3u", "\x1b[57441;2u\x1b[57441;1:3u"
	term := startTerminal(t, terminalOptions{}, "--backend", "none")
	term.see("Sound check")
	term.do("jjj"+enter, "Progress of")
	term.do(enter, "Enter start") // a release that counted would have started the drill
	term.do(enter+"?", "Timeline: ")
	term.do(shift+"t", "SPACE toggles talk")
	term.do("?"+shift+spaceDown, "Talk now", "Timeline: ") // any real key would close the help
	term.send("\x03")
	term.wait()
}

func TestTheConsoleAndItsMenu(t *testing.T) {
	t.Parallel()
	term := startRun(t, terminalOptions{}, incident("operator: Dispatch", "at: 0s, who: E1, do: alert", "at: 0s, who: P1, do: call-back, to: Dispatch"), "--duration", "1h")
	term.see("Rescue", "Police", "E1 (Roof)", "P1")
	term.send("a")
	term.do("patch fire pol", "Patch Fire and Police")
	term.do("\r", "Fire + Police are patched")
	term.quit()
	checkStory(t, term.dir, "Dispatch service: Fire + Police are patched")

	term = startRun(t, terminalOptions{}, incident("operator: Dispatch", "at: 0s, who: P1, do: join"), "--as", "E1", "--duration", "1h")
	term.see("no call yet")
	term.send("a")
	term.do("patch fire pol", "nothing here")
	term.do("\x1b[27u", "Crew")
	term.quit()
}
