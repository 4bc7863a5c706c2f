//go:build unix

package ui

import (
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	tea "charm.land/bubbletea/v2"
)

// watchSuspend turns SIGTSTP into a message, so that the terminal is restored before the program stops.
func watchSuspend(program *tea.Program) (stop func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGTSTP)
	go func() {
		for range signals {
			program.Send(suspendMsg{})
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}

// suspend stops this process or, as Ctrl-Z does, its whole job. Bubble Tea's own way sends SIGTSTP,
// which no longer stops a program that has asked to be told of it.
func suspend(wholeJob bool) tea.Cmd { return tea.Exec(stopper{wholeJob}, nil) }

type stopper struct{ wholeJob bool }

func (s stopper) Run() error {
	resumed := make(chan os.Signal, 1)
	signal.Notify(resumed, syscall.SIGCONT)
	defer signal.Stop(resumed)
	pid := os.Getpid()
	if s.wholeJob {
		pid = 0
	}
	if err := syscall.Kill(pid, syscall.SIGSTOP); err != nil {
		return err
	}
	select {
	case <-resumed:
	case <-time.After(time.Second):
	}
	return nil
}

func (stopper) SetStdin(io.Reader)  {}
func (stopper) SetStdout(io.Writer) {}
func (stopper) SetStderr(io.Writer) {}
