//go:build unix

package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

// What a terminal with the kitty keyboard protocol sends.
const (
	spaceDown = "\x1b[32u"
	spaceUp   = "\x1b[32;1:3u"
)

// stepTimeout only bounds a test that has failed: each step waits for what it needs, however long that takes.
const stepTimeout = 60 * time.Second

// terminal is ptt-tui in a pty, with an emulated screen.
type terminal struct {
	t      testing.TB
	cmd    *exec.Cmd
	pty    *os.File
	home   string
	dir    string // the session folder, if startRun made one
	exited chan struct{}

	mutex  sync.Mutex
	screen *vt.Emulator
	raw    []byte
}

type terminalOptions struct {
	legacy        bool // no kitty keyboard protocol
	home          string
	env           []string
	width, height int
}

func startTerminal(t testing.TB, o terminalOptions, args ...string) *terminal {
	if o.home == "" {
		o.home = t.TempDir()
	}
	if o.width == 0 {
		o.width, o.height = 80, 24
	}
	term := &terminal{t: t, home: o.home, cmd: command(t, o.home, args...), screen: vt.NewEmulator(o.width, o.height), exited: make(chan struct{})}
	term.cmd.Env = append(term.cmd.Env, o.env...)
	var err error
	term.pty, err = pty.StartWithSize(term.cmd, &pty.Winsize{Cols: uint16(o.width), Rows: uint16(o.height)})
	must(t, err)
	go func() { _, _ = io.Copy(io.Discard, term.screen) }() // the emulator's own answers
	go term.follow(!o.legacy)
	t.Cleanup(func() {
		_ = term.cmd.Process.Kill()
		<-term.exited
		_ = term.pty.Close()
	})
	return term
}

// startRun starts a live session of a scenario's text, with no sound unless the options bring a card.
func startRun(t testing.TB, o terminalOptions, text string, args ...string) *terminal {
	dir := filepath.Join(t.TempDir(), "out")
	if o.env == nil {
		args = append(args, "--backend", "none")
	}
	term := startTerminal(t, o, append([]string{"run", scenarioFile(t, text), "--out", dir}, args...)...)
	term.dir = dir
	return term
}

func (term *terminal) follow(kitty bool) {
	defer close(term.exited)
	for buffer := make([]byte, 1<<16); ; {
		n, err := term.pty.Read(buffer)
		term.mutex.Lock()
		_, _ = term.screen.Write(buffer[:n])
		term.raw = append(term.raw[max(0, len(term.raw)-1<<20):], buffer[:n]...)
		term.mutex.Unlock()
		if kitty && bytes.Contains(buffer[:n], []byte("\x1b[?u")) {
			term.send("\x1b[?27u")
		}
		if err != nil {
			_ = term.cmd.Wait()
			return
		}
	}
}

func (term *terminal) send(keys string) { _, _ = term.pty.WriteString(keys) }

func (term *terminal) text() string {
	term.mutex.Lock()
	defer term.mutex.Unlock()
	return term.screen.String()
}

func (term *terminal) output() string {
	term.mutex.Lock()
	defer term.mutex.Unlock()
	return string(term.raw)
}

func eventually(done func() bool) bool {
	for deadline := time.Now().Add(stepTimeout); !done(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

func (term *terminal) until(what string, done func() bool) {
	term.t.Helper()
	if !eventually(done) {
		term.t.Fatalf("never saw %s; the screen is:\n%s", what, term.text())
	}
}

// A session's clock reads like "0:03 / ".
var (
	clockText  = regexp.MustCompile(`^\d:\d\d$`)
	clockShown = regexp.MustCompile(`(\d:\d\d) / `)
)

// shows takes a time such as 0:03 to be shown from then on, since a slow screen may skip that second.
func shows(screen, text string) bool {
	if clockText.MatchString(text) {
		now := clockShown.FindStringSubmatch(screen)
		return now != nil && now[1] >= text
	}
	return strings.Contains(screen, text)
}

// see waits for each text in turn to be on the screen.
func (term *terminal) see(texts ...string) {
	term.t.Helper()
	for _, text := range texts {
		term.until(text, func() bool { return shows(term.text(), text) })
	}
}

// do sends keys and waits for what they should bring.
func (term *terminal) do(keys string, texts ...string) {
	term.t.Helper()
	term.send(keys)
	term.see(texts...)
}

// wait gives the exit status.
func (term *terminal) wait() int {
	term.t.Helper()
	term.until("the program end", func() bool {
		select {
		case <-term.exited:
			return true
		default:
			return false
		}
	})
	return term.cmd.ProcessState.ExitCode()
}

func (term *terminal) quit() {
	term.t.Helper()
	term.send("q")
	if term.wait() != 0 {
		term.t.Fatalf("exit status %d:\n%s", term.wait(), term.text())
	}
}

// restored reports whether every mode that the program set has been reset since.
func (term *terminal) restored() bool {
	raw := term.output()
	for _, mode := range []string{"1049", "1004", "1002"} {
		if strings.LastIndex(raw, "\x1b[?"+mode+"h") > strings.LastIndex(raw, "\x1b[?"+mode+"l") {
			return false
		}
	}
	keyboardOn := max(strings.LastIndex(raw, "\x1b[>27u"), strings.LastIndex(raw, "\x1b[=27;1u"))
	keyboardOff := max(strings.LastIndex(raw, "\x1b[<1u"), strings.LastIndex(raw, "\x1b[<u"), strings.LastIndex(raw, "\x1b[=0;1u"))
	return keyboardOn >= 0 && keyboardOff > keyboardOn && strings.LastIndex(raw, "\x1b[?25h") > strings.LastIndex(raw, "\x1b[?25l")
}
