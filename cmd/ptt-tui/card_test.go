//go:build linux

package main

import (
	"bytes"
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"ptt-tui/audio"
)

// card is scripts/virtual-card, and a recording of its microphone and earpiece on one clock.
type card struct {
	t      testing.TB
	server *exec.Cmd
	env    []string
	home   string

	mutex     sync.Mutex
	recording []byte
}

func startCard(t testing.TB) *card {
	needs(t, "pulseaudio", "parec", "pacat", "pactl")
	dir, err := os.MkdirTemp("", "card") // short, for the socket's sake
	must(t, err)
	c := &card{t: t, server: exec.Command("../../scripts/virtual-card", dir), env: []string{"PULSE_SERVER=unix:" + dir + "/server"}, home: t.TempDir()}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	background(t, c.server)
	c.await("the card to start", func() bool { return c.tool("pactl", "info").Run() == nil })
	recorder := c.tool("parec", "-d", "room.monitor", "--rate=16000", "--channels=2", "--format=s16le", "--latency-msec=20")
	recorder.Stdout = c
	background(t, recorder)
	c.await("the recording to start", func() bool { return c.seconds() > 0.1 })
	return c
}

// background runs a command until the test ends.
func background(t testing.TB, cmd *exec.Cmd) {
	must(t, cmd.Start())
	t.Cleanup(func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	})
}

func (c *card) await(what string, done func() bool) {
	c.t.Helper()
	if !eventually(done) {
		c.t.Fatalf("waited in vain for %s", what)
	}
}

func (c *card) tool(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Env = append(os.Environ(), c.env...)
	return cmd
}

func (c *card) Write(p []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.recording = append(c.recording, p...)
	return len(p), nil
}

func (c *card) seconds() float64 {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return float64(len(c.recording)) / 4 / audio.Rate
}

// since gives both sides of the recording from a time on.
func (c *card) since(seconds float64) (mouth, ear audio.Clip) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for data := c.recording[4*int(seconds*audio.Rate):]; len(data) >= 4; data = data[4:] {
		mouth, ear = append(mouth, int16(binary.LittleEndian.Uint16(data))), append(ear, int16(binary.LittleEndian.Uint16(data[2:])))
	}
	return mouth, ear
}

func (c *card) say(clip audio.Clip) {
	player := c.tool("pacat", "-d", "voice", "--rate=16000", "--channels=1", "--format=s16le", "--latency-msec=200")
	player.Stdin = bytes.NewReader(audio.AppendPCM(nil, clip))
	must(c.t, player.Run())
}

func (c *card) pass(seconds float64) {
	end := c.seconds() + seconds
	c.await("the recording to go on", func() bool { return c.seconds() > end })
}

// delay speaks, waits so many seconds more, and measures how much later that came out of the earpiece.
func (c *card) delay(clip audio.Clip, wait float64) (ms, match float64) {
	from := c.seconds()
	c.say(clip)
	c.pass(wait)
	mouth, ear := c.since(from)
	// The microphone's side is the reference: it has any gap that the player made.
	return locate(ear, mouth[:len(mouth)-int(wait*audio.Rate*0.9)])
}

// awaitHum waits for the hum in the earpiece, from a time on.
func (c *card) awaitHum(from float64) {
	c.t.Helper()
	c.await("the hum in the earpiece", func() bool {
		c.pass(0.2)
		_, ear := c.since(from)
		return hasHum(ear)
	})
}

func (c *card) options() terminalOptions { return terminalOptions{env: c.env, home: c.home} }

func (c *card) ptt(args ...string) (string, error) {
	cmd := command(c.t, c.home, args...)
	cmd.Env = append(cmd.Env, c.env...)
	out, err := cmd.CombinedOutput()
	return string(out), err
}

// calibrate joins the earpiece to the microphone for the while. A busy machine can make one try unsteady.
func (c *card) calibrate(backend string) (report string) {
	must(c.t, c.tool("pactl", "load-module", "module-remap-sink", "sink_name=cable", "master=voice").Run())
	must(c.t, c.tool("pactl", "set-default-sink", "cable").Run())
	var err error
	for range 5 {
		if report, err = c.ptt("calibrate", "--backend", backend); err == nil {
			break
		}
	}
	if err != nil {
		c.t.Fatal(report)
	}
	must(c.t, c.tool("pactl", "set-default-sink", "earpiece").Run())
	// A real loop uses the real earpiece; here the cable stood in for it.
	settings := filepath.Join(c.home, "config", "ptt-tui", "settings.json")
	write(c.t, settings, strings.ReplaceAll(read(c.t, settings), "| cable", "| earpiece"))
	return report
}
