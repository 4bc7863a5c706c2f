//go:build linux

package ui

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/creack/pty"
	"golang.org/x/sys/unix"

	"ptt-tui/engine"
)

// panicIn makes the test binary show a faultyScreen that panics in the place named.
const panicIn = "PTT_TUI_TEST_PANIC_IN"

func TestMain(m *testing.M) {
	place := os.Getenv(panicIn)
	if place == "" {
		os.Exit(m.Run())
	}
	desk, err := engine.OpenDesk(engine.Preferences{})
	if err == nil {
		_, err = run(context.Background(), desk, func(a *app) tea.Cmd {
			a.show(&faultyScreen{place: place})
			return nil
		})
	}
	fmt.Println("ended with:", err)
}

// faultyScreen panics once a key has been pressed.
type faultyScreen struct {
	place   string
	pressed bool
}

func (f *faultyScreen) trip(place string) {
	if place == f.place {
		panic("tripped in " + place)
	}
}

func (f *faultyScreen) update(msg tea.Msg) tea.Cmd {
	if _, key := msg.(tea.KeyPressMsg); !key {
		return nil
	}
	f.pressed = true
	f.trip("update")
	return func() tea.Msg {
		f.trip("command")
		return nil
	}
}

func (f *faultyScreen) view(int, int) string {
	if f.pressed {
		f.trip("view")
	}
	return "ready"
}

func (f *faultyScreen) close() { fmt.Println("put away") }

func TestAPanicRestoresTheTerminalAndClosesTheScreen(t *testing.T) {
	for _, place := range []string{"update", "view", "command"} {
		t.Run(place, func(t *testing.T) {
			t.Parallel()
			cmd := exec.CommandContext(t.Context(), os.Args[0])
			cmd.Env = append(os.Environ(), panicIn+"="+place, "TERM=xterm-256color", "XDG_CONFIG_HOME="+t.TempDir())
			terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: 80, Rows: 24})
			must(t, err)
			defer terminal.Close()
			var output bytes.Buffer
			for !strings.Contains(output.String(), "ready") {
				_, err := io.CopyN(&output, terminal, 1)
				must(t, err)
			}
			_, err = terminal.WriteString("x")
			must(t, err)
			_, _ = io.Copy(&output, terminal) // a pty ends with an error
			must(t, cmd.Wait())

			text := output.String()
			_, afterwards, _ := strings.Cut(text, "\x1b[?1049l") // what stays in sight
			wanted := []string{"put away", tea.ErrProgramPanic.Error()}
			if place != "command" { // whose cause Bubble Tea prints on a goroutine that nothing waits for
				wanted = append(wanted, "tripped in "+place)
			}
			for _, want := range wanted {
				if !strings.Contains(afterwards, want) {
					t.Errorf("%q is not on the screen: %q", want, text)
				}
			}
			for on, off := range map[string]string{"[?1004h": "[?1004l", "[?1002h": "[?1002l", "[?25l": "[?25h", "[>27u": "[<1u"} {
				if at := strings.LastIndex(text, on); at < 0 || !strings.Contains(text[at:], off) {
					t.Errorf("no %s and then %s: %q", on, off, text)
				}
			}
			modes, err := unix.IoctlGetTermios(int(terminal.Fd()), unix.TCGETS)
			must(t, err)
			if cooked := uint32(unix.ECHO | unix.ICANON); modes.Lflag&cooked != cooked {
				t.Error("the terminal was left raw")
			}
		})
	}
}
