package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"ptt-tui/engine"
)

func (p *program) speechCommand() *cobra.Command {
	return parent("speech", "Set up the recogniser that judges the words of messages",
		p.speechInstallCommand(), p.speechStatusCommand(), p.speechPackCommand())
}

func (p *program) speechInstallCommand() *cobra.Command {
	var from string
	cmd := &cobra.Command{
		Use: "install", Short: "Download the speech recogniser, or mend it", Args: cobra.NoArgs,
		Long: "Download the speech recogniser (about 40 MB), or mend it. It needs no account, and then\n" +
			"works with no network. No voice leaves this computer.",
		RunE: func(cmd *cobra.Command, _ []string) error {
			bar := newProgressBar(p.errs)
			status, err := engine.InstallSpeech(cmd.Context(), from, bar.show)
			bar.end()
			return p.print(status, err)
		},
	}
	cmd.Flags().StringVar(&from, "from", "", "use no network, but the `DIR` that speech pack made")
	return p.withJSON(cmd)
}

func (p *program) speechStatusCommand() *cobra.Command {
	var quick bool
	cmd := &cobra.Command{
		Use: "status", Short: "Say whether the speech recogniser is installed, is whole, and starts", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			status := engine.FindSpeech()
			if !quick {
				status = engine.CheckSpeech()
			}
			if status.Installed {
				return p.print(status, nil)
			}
			var err error
			if p.json {
				err = p.print(status, nil)
			}
			return errors.Join(err, errors.New(strings.TrimSpace(status.Text())))
		},
	}
	cmd.Flags().BoolVar(&quick, "quick", false, "only see whether its files are there")
	return p.withJSON(cmd)
}

func (p *program) speechPackCommand() *cobra.Command {
	var platforms []string
	cmd := &cobra.Command{
		Use: "pack DIR", Short: "Download the speech recogniser for computers that have no network", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			bar := newProgressBar(p.errs)
			err := engine.PackSpeech(cmd.Context(), args[0], platforms, bar.show)
			bar.end()
			if err == nil {
				_, err = fmt.Fprintf(p.out, "Take the folder %s to the other computer, and there run:\n  ptt-tui speech install --from FOLDER\n", printable(args[0]))
			}
			return err
		},
	}
	cmd.Flags().StringSliceVar(&platforms, "platform", nil, "the other computers' `KIND`, such as windows/amd64 or darwin/arm64 (default: all)")
	return cmd
}

// progressBar redraws one line on a terminal. Elsewhere it names each part once.
type progressBar struct {
	out      io.Writer
	terminal bool
	last     string
}

func newProgressBar(out io.Writer) *progressBar {
	return &progressBar{out: out, terminal: isTerminal(out)}
}

func (b *progressBar) show(at engine.SpeechProgress) {
	const width, megabyte = 30, 1e6
	line := "Getting " + at.Part + "\n"
	if b.terminal {
		filled := strings.Repeat("#", int(width*at.Done/at.Total))
		line = fmt.Sprintf("\rGetting %-20s [%-*s] %3.0f of %.0f MB", at.Part, width, filled, float64(at.Done)/megabyte, float64(at.Total)/megabyte)
	}
	if line != b.last {
		fmt.Fprint(b.out, line)
	}
	b.last = line
}

func (b *progressBar) end() {
	if b.terminal && b.last != "" {
		fmt.Fprintln(b.out)
	}
}
