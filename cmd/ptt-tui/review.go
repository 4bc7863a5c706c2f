package main

import (
	"github.com/spf13/cobra"

	"ptt-tui/engine"
	"ptt-tui/ui"
)

func (p *program) reviewCommand() *cobra.Command {
	return p.withJSON(p.deskFlags(&cobra.Command{
		Use: "review DIR", Short: "Step through a session, and hear it as any member did", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return p.atDesk(cmd, func(desk *engine.Desk) (string, error) {
				if p.onTerminal() && !p.json {
					return ui.Review(cmd.Context(), desk, args[0])
				}
				review, err := unlessInterrupted(cmd, func() (*engine.Review, error) { return desk.Review(args[0]) })
				if err != nil {
					return "", err
				}
				return "", p.print(review.Transcript(), nil)
			})
		},
	}))
}

func (p *program) reportCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use: "report DIR...", Short: "Write a session's HTML report, or a class roster for several", Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, dirs []string) error {
			return p.print(unlessInterrupted(cmd, func() (engine.Result, error) { return engine.Report(dirs, out) }))
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "an .html `FILE` or a folder (default: the session's folder, or for a roster this one)")
	return p.withJSON(cmd)
}
