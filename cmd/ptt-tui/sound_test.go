//go:build linux

package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"ptt-tui/audio"
	"ptt-tui/audio/device"
)

func duplexBackends() []string {
	return slices.DeleteFunc(device.Backends(), func(name string) bool { return name == "oto" })
}

// undisturbed repeats a measurement that a glitch spoiled: those are the machine's doing, and are reported.
func undisturbed(t *testing.T, measure func() (fault string, glitches int)) {
	t.Helper()
	for try := 1; ; try++ {
		fault, glitches := measure()
		if fault == "" {
			return
		} else if glitches <= 0 || try == 8 {
			t.Fatalf("%s (%d glitches)", fault, glitches)
		}
	}
}

// needsSoundInTime marks a test that listens to the card. It is left out of short runs, which are made under
// the race detector: that slows the sound path beyond what two cores can keep up with.
func needsSoundInTime(t *testing.T) {
	if testing.Short() {
		t.Skip("this needs sound in real time")
	}
}

func (c *card) startMonitoring(backend string) *terminal {
	return startRun(c.t, c.options(), crew("on-network", ""), "--monitor", "Command", "--backend", backend,
		"--set", "audio.codec=pcm", "--set", "network.extra_delay=200ms")
}

// checkDelay speaks, ends the session, and compares the delay at the ear with the one that it reports.
func (c *card) checkDelay(term *terminal, line audio.Clip, tolerance float64) (fault string, glitches int) {
	term.do(spaceDown, "Talk now")
	got, match := c.delay(line, 0.6)
	term.send(spaceUp)
	term.quit()
	if want := spurts(c.t, term.dir, "Engine 2", "Command")[0].number("mouth_to_ear_ms"); math.Abs(got-want) > tolerance || match < 0.5 {
		fault = fmt.Sprintf("heard after %.1f ms (match %.2f), reported %.1f, which may be %g out", got, match, want, tolerance)
	}
	return fault, summaryOf(c.t, term.dir).Live.Glitches
}

func TestTheDelayAtTheEarIsTheDelayReported(t *testing.T) {
	needsSoundInTime(t)
	line := speech(t, "slt", "Heavy smoke in the stairwell.")
	for _, backend := range duplexBackends() {
		t.Run(backend, func(t *testing.T) {
			t.Parallel()
			c := startCard(t)
			check := func(tolerance float64, label string) {
				undisturbed(t, func() (string, int) {
					term := c.startMonitoring(backend)
					term.see(free, " "+label, "Use headphones", "0:03")
					fault, glitches := c.checkDelay(term, line, tolerance)
					if live := summaryOf(t, term.dir).Live; strings.Contains(term.output(), "ALSA") || live.Backend != backend {
						t.Errorf("library noise on the screen, or the wrong back end: %+v", live)
					}
					return fault, glitches
				})
			}
			check(15, "uncalibrated")
			expect(t, c.calibrate(backend), "Round trip", "Remembered")
			check(2, "calibrated")
		})
	}
}

// freeze stops a process for longer than any buffer lasts.
func freeze(t *testing.T, process *os.Process) {
	must(t, process.Signal(syscall.SIGSTOP))
	time.Sleep(120 * time.Millisecond)
	must(t, process.Signal(syscall.SIGCONT))
}

func TestAStallIsCountedAndLeavesTheDelayTrue(t *testing.T) {
	needsSoundInTime(t)
	line := speech(t, "slt", "Heavy smoke in the stairwell.")
	for _, backend := range duplexBackends() {
		t.Run(backend, func(t *testing.T) {
			t.Parallel()
			c := startCard(t)
			undisturbed(t, func() (string, int) {
				term := c.startMonitoring(backend)
				term.see(free, "0:02")
				freeze(t, term.cmd.Process)
				term.see("glitch", "0:04")
				freeze(t, c.server.Process)
				term.see("0:06")
				fault, glitches := c.checkDelay(term, line, 15)
				if glitches < 2 && fault == "" {
					fault = "a stall was not counted"
				}
				return fault, glitches - 2
			})
		})
	}
}

func TestCalibrationRefusesAnOpenLoop(t *testing.T) {
	needsSoundInTime(t)
	t.Parallel()
	c := startCard(t)
	out, err := c.ptt("calibrate")
	if _, missing := os.Stat(filepath.Join(c.home, "config", "ptt-tui", "settings.json")); err == nil || missing == nil {
		t.Errorf("it succeeded, or stored something: %s", out)
	}
	expect(t, out, "too weak")
}

func TestSpeechBeforeTheToneIsLostAndSaidSo(t *testing.T) {
	needsSoundInTime(t)
	t.Parallel()
	c := startCard(t)
	term := startRun(t, c.options(), crew("on-network", ""), "--set", "network.core_round_trip=1s", "--set", "timers.T101=5s")
	term.see(free)
	talking := make(chan struct{})
	go func() {
		defer close(talking)
		c.say(speech(t, "rms", "On scene. Two story warehouse, smoke showing from the roof. We are stretching a line to the front door."))
	}()
	term.see("mic [■")
	term.do(spaceUp+spaceDown, "before the tone; that was lost")
	term.send(spaceUp)
	<-talking
	term.quit()
	if lost := spurts(t, term.dir, "Engine 2", "Command")[0].number("lost_start_ms"); lost < 500 {
		t.Errorf("lost start %v ms, of an access time of 1 s", lost)
	}
}

func TestATargetTooShortForTheCardIsOwnedUpTo(t *testing.T) {
	needsSoundInTime(t)
	t.Parallel()
	term := startRun(t, startCard(t).options(), crew("on-network", ""), "--monitor", "Command",
		"--set", "network.core_round_trip=0", "--set", "audio.playout_buffer=5ms")
	term.see(free, "0:01")
	term.do(spaceUp+spaceDown, "You heard yourself after")
	term.quit()
	expect(t, read(t, term.dir, "events.jsonl"), "achieved_ms=")
}

func TestTheSessionOutlivesTheSoundServer(t *testing.T) {
	t.Parallel()
	for _, backend := range device.Backends() {
		t.Run(backend, func(t *testing.T) {
			t.Parallel()
			c := startCard(t)
			term := startRun(t, c.options(), crew("on-network", "  - {at: 300ms, who: Truck 1, hold: 9m}"), "--backend", backend, "--monitor", "Command")
			term.see("Receiving from Truck 1")
			c.await("the crew in the earpiece", func() bool {
				_, ear := c.since(0)
				return energy(ear) > 1e10
			})
			must(t, c.server.Process.Kill())
			term.see("the sound output stopped")
			term.do(spaceDown, "Denied")
			term.quit()
			expect(t, strings.Join(summaryOf(t, term.dir).Warnings, "\n"), "the sound output stopped")
		})
	}
}

func TestDevicesAreChosenAndRemembered(t *testing.T) {
	t.Parallel()
	c := startCard(t)
	if out, err := c.ptt("devices", "--backend", "pulse", "--output", "nonesuch"); err == nil || !strings.Contains(out, "the choices are room") {
		t.Errorf("a missing device was accepted: %s", out)
	}
	for _, args := range [][]string{{"devices", "--backend", "pulse", "--output", "voice", "--volume", "-6"}, {"devices"}} {
		out, err := c.ptt(args...)
		must(t, err)
		expect(t, out, "* voice", "* microphone")
	}
	out, err := c.ptt("doctor")
	must(t, err)
	expect(t, out, "voice (pulse)", "leaks into the microphone", "uncalibrated")
}

func TestDoctorRecordsAndPlaysBack(t *testing.T) {
	needsSoundInTime(t)
	t.Parallel()
	c := startCard(t)
	term := startTerminal(t, c.options(), "doctor")
	term.see("promised; hold the key", "Level [")
	term.do(spaceDown, "recording")
	c.say(hum())
	from := c.seconds()
	term.do(spaceUp, "true hold-to-talk", "playing it back", "Try again")
	c.awaitHum(from)
	term.do("k", "Press the key")
	term.do("\t", "Remembered")
	term.quit()
	expect(t, read(t, c.home, "config", "ptt-tui", "settings.json"), `"key": "tab"`)
}
