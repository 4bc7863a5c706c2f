package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"ptt-tui/engine"
	"ptt-tui/ui"
)

func (p *program) studyCommand() *cobra.Command {
	analyze := p.withJSON(&cobra.Command{
		Use: "analyze DIR", Aliases: []string{"analyse"}, Short: "Analyse a study folder, and write its report", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return p.print(unlessInterrupted(cmd, func() (engine.Result, error) { return engine.AnalyzeStudy(args[0]) }))
		},
	})
	return parent("study", "Run and analyse latency perception studies", p.studyRunCommand(), analyze)
}

func (p *program) studyRunCommand() *cobra.Command {
	var participant, out, simulate string
	var participants int
	cmd := &cobra.Command{
		Use: "run DESIGN", Short: "Take a participant through a study, or resume one", Args: cobra.ExactArgs(1), ValidArgsFunction: completeBuiltins("study"),
		Example: "  ptt-tui study run delay-rating --participant P01 --out data\n" +
			"  ptt-tui study run delay-threshold --simulate threshold=250ms --participants 24 --out dry-run",
		RunE: func(cmd *cobra.Command, args []string) error {
			design, err := findSource(args[0])
			switch {
			case err != nil:
				return err
			case (simulate == "") == (participant == ""), simulate == "" && cmd.Flags().Changed("participants"):
				return fmt.Errorf("%w: give --participant ID for a person, or --simulate threshold=250ms with --participants N for a dry run", engine.ErrBadInput)
			case simulate != "":
				return p.print(engine.SimulateStudy(cmd.Context(), design, simulate, participants, out))
			case !p.onTerminal():
				if _, err := engine.Check(design); err != nil {
					return err
				}
				return fmt.Errorf("%w: a participant needs a terminal with a true key release, and sound; --simulate needs neither", engine.ErrBadInput)
			}
			return p.atDesk(cmd, func(desk *engine.Desk) (string, error) {
				return ui.Study(cmd.Context(), desk, design, participant, out)
			})
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&participant, "participant", "", "the participant's `ID`; a number at its end picks the row of a Latin square")
	flags.StringVar(&out, "out", "", "the study's `DIR` (default: under the user's data directory; a dry run is then not kept)")
	flags.StringVar(&simulate, "simulate", "", "a dry run with simulated `LISTENERS`, such as threshold=250ms or threshold=250ms,spread=30%")
	flags.IntVar(&participants, "participants", 12, "simulate `N` listeners")
	return p.withJSON(p.deskFlags(cmd))
}
