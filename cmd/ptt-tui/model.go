package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"ptt-tui/engine"
)

func (p *program) modelCommand() *cobra.Command {
	return parent("model", "Work figures out without a scenario", p.accessCommand(), p.cellCommand())
}

func (p *program) accessCommand() *cobra.Command {
	var period, rates, halfDuplex string
	var members int
	var set []string
	cmd := &cobra.Command{
		Use: "access", Short: "Off-network access times and wrong decisions, in closed form", Args: cobra.NoArgs,
		Example: "  ptt-tui model access --period 80ms --error-rates 0.1,0.1,0.1,0.1 --set timers.T201=160ms",
		RunE: func(*cobra.Command, []string) error {
			if rates != "" {
				rates = "[" + strings.Join(strings.Split(strings.Trim(rates, "[]"), ","), ", ") + "]"
			}
			return p.print(engine.ModelAccess(members, slices.Concat(
				override("--period", "network.sidelink.period", period), override("--error-rates", "network.sidelink.error_rates", rates),
				override("--half-duplex", "network.sidelink.half_duplex", halfDuplex), set)...))
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&period, "period", "40ms", "the sidelink period `D`")
	flags.StringVar(&rates, "error-rates", "0.1,0.1,0.1,0", "the error `RATES` of the four attempts")
	flags.StringVar(&halfDuplex, "half-duplex", "full", "where a sender is deaf: full, control-only or none")
	flags.IntVar(&members, "members", 1, "how many are in the call that is joined")
	flags.StringArrayVar(&set, "set", nil, "set a timer or counter, as `timers.NAME=value`")
	return p.withJSON(cmd)
}

func (p *program) cellCommand() *cobra.Command {
	var capacity float64
	var weights []float64
	var scheduler string
	cmd := &cobra.Command{
		Use: "cell", Short: "The cell scheduler's throughputs for users who always have more to send", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return p.print(engine.ModelCell(capacity, weights, scheduler)) },
	}
	flags := cmd.Flags()
	flags.Float64Var(&capacity, "capacity", 32.4, "the cell's capacity in `MBPS`")
	flags.Float64SliceVar(&weights, "weights", []float64{4, 2, 1}, "each user's weight, as a `LIST`")
	flags.Lookup("weights").DefValue = "4,2,1"
	flags.StringVar(&scheduler, "scheduler", "proportional-fair", "the `KIND`: proportional-fair, round-robin, fifo or weighted-fair")
	return p.withJSON(cmd)
}
