// Ptt-tui is a push-to-talk trainer and MCPTT emulator.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"
	"unicode"

	"github.com/charmbracelet/x/term"
	"github.com/spf13/cobra"

	"ptt-tui/engine"
	"ptt-tui/ui"
)

// Exit statuses.
const (
	failed   = 1
	badInput = 2
)

// grace is how long a command has, after a signal, to save what it has and end.
const grace = 5 * time.Second

func main() {
	log.SetOutput(io.Discard) // the FLAC decoder remarks on sample rates there

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	context.AfterFunc(ctx, func() {
		stop() // a second signal ends the program at once
		time.Sleep(grace)
		fmt.Fprintln(os.Stderr, "interrupted")
		os.Exit(failed)
	})
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// program is what the commands share.
type program struct {
	out, errs io.Writer
	json      bool
	// accepted is set once the command line has been accepted: any error before that is the user's.
	accepted     bool
	preferences  engine.Preferences
	volume, gain float64
	noVoice      bool
}

func execute(ctx context.Context, args []string, out, errs io.Writer) int {
	p := &program{out: out, errs: errs}
	root := p.rootCommand()
	root.SetArgs(args)
	root.SetOut(out)
	root.SetErr(errs)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	text := strings.ReplaceAll(err.Error(), engine.ErrBadInput.Error()+": ", "")
	fmt.Fprintln(errs, printable(strings.ReplaceAll(text, context.Canceled.Error(), "interrupted")))
	if !p.accepted {
		fmt.Fprintf(errs, "Usage: %s\nSee %s --help.\n", cmd.UseLine(), cmd.CommandPath())
	}
	if !p.accepted || errors.Is(err, engine.ErrBadInput) {
		return badInput
	}
	return failed
}

// printable keeps a terminal from obeying the codes in a name that a message repeats. Lines and tabs stay.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// unlessInterrupted gives up on work that has nothing to save, as soon as a signal comes. Reading a file can
// take long, or wait for ever on a pipe or a network drive.
func unlessInterrupted[T any](cmd *cobra.Command, work func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := work()
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-cmd.Context().Done():
		var none T
		return none, cmd.Context().Err()
	}
}

func (p *program) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "ptt-tui",
		Short: "A push-to-talk trainer and MCPTT emulator",
		Long: "ptt-tui is a push-to-talk trainer and MCPTT emulator. With no command it opens the home screen.\n" +
			"SCENARIO is a file, or a name from ptt-tui list. Exit status: 0 done, 1 failed, 2 bad input.",
		Version:       engine.Version() + " (" + engine.Build() + ")",
		SilenceErrors: true, SilenceUsage: true,
		PersistentPreRun: func(*cobra.Command, []string) { p.accepted = true },
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !p.onTerminal() {
				fmt.Fprintln(p.errs, "The home screen needs a terminal. These commands do not:")
				return cmd.Help()
			}
			return p.atDesk(cmd, func(desk *engine.Desk) (string, error) { return ui.Home(cmd.Context(), desk, builtins()) })
		},
	}
	p.deskFlags(root)
	root.AddCommand(p.runCommand(), p.simCommand(), p.replayCommand(), p.listCommand(), p.modelCommand(),
		p.newCommand(), p.checkCommand(), p.reviewCommand(), p.reportCommand(), p.instructorCommand(), p.studyCommand(),
		p.doctorCommand(), p.devicesCommand(), p.calibrateCommand(), p.speechCommand())
	return root
}

// parent makes a command that only holds others.
func parent(use, short string, children ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{Use: use + " COMMAND", Short: short, Args: cobra.NoArgs}
	cmd.RunE = func(*cobra.Command, []string) error { return cmd.Help() }
	cmd.AddCommand(children...)
	return cmd
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(file.Fd())
}

func (p *program) onTerminal() bool { return isTerminal(p.out) && isTerminal(os.Stdin) }

// withJSON gives a command that prints a result the --json flag.
func (p *program) withJSON(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().BoolVar(&p.json, "json", false, "print the result as JSON")
	return cmd
}

// print prints a result, unless there was an error instead.
func (p *program) print(result engine.Result, err error) error {
	switch {
	case err != nil:
	case p.json:
		encoder := json.NewEncoder(p.out)
		encoder.SetIndent("", "  ")
		err = encoder.Encode(result)
	default:
		_, err = io.WriteString(p.out, result.Text())
	}
	return err
}

func (p *program) warn(warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(p.errs, "Warning: "+printable(warning))
	}
}
