package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"ptt-tui/engine"
	"ptt-tui/ui"
)

// sessionFlags are those of run and sim.
type sessionFlags struct {
	engine.SimOptions
	seed, duration, link, as string
	set                      []string
}

func (f *sessionFlags) addOutput(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.Out, "out", "", "write the session to this `DIR`")
	flags.BoolVar(&f.Trace, "trace", false, "also write messages.dat and states.dat, in ns-3's layout")
	flags.BoolVar(&f.Pcap, "pcap", false, "also write capture.pcap")
}

func (f *sessionFlags) add(cmd *cobra.Command) {
	f.addOutput(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.seed, "seed", "", "use this random seed `N`")
	flags.StringVar(&f.duration, "duration", "", "run for this long `D`, such as 90s or 10m")
	flags.StringVar(&f.link, "link", "", "put every group on this `LINK`: on-network, relay or prose")
	flags.StringVar(&f.as, "as", "", "make the member `NAME` the operator")
	flags.StringArrayVar(&f.set, "set", nil, "override a scenario key, as `key=value`")
	cmd.Args = cobra.ExactArgs(1)
	cmd.ValidArgsFunction = completeBuiltins("scenario", "drill")
}

// override is a flag that stands for a scenario key.
func override(flag, key, value string) []string {
	if value == "" {
		return nil
	}
	return []string{flag + " " + key + "=" + value}
}

func (f *sessionFlags) overrides() []string {
	quoted := ""
	if f.as != "" {
		quoted = strconv.Quote(f.as)
	}
	return slices.Concat(override("--seed", "seed", f.seed), override("--duration", "duration", f.duration),
		override("--link", "groups.*.link", f.link), override("--as", "operator", quoted), f.set)
}

func (f *sessionFlags) load(cmd *cobra.Command, name string) (*engine.Scenario, error) {
	return unlessInterrupted(cmd, func() (*engine.Scenario, error) {
		source, err := findSource(name)
		if err != nil {
			return nil, err
		}
		return engine.Load(source, f.overrides()...)
	})
}

// modeFlag is a drill's mode, as the engine spells it.
type modeFlag string

func (m *modeFlag) String() string { return string(*m) }
func (*modeFlag) Type() string     { return "string" }

func (m *modeFlag) Set(typed string) error {
	mode := strings.Replace(strings.ToLower(typed), "practice", "practise", 1)
	if !slices.Contains([]string{"learn", "practise", "test"}, mode) {
		return errors.New("it must be learn, practise or test")
	}
	*m = modeFlag(mode)
	return nil
}

func (p *program) runCommand() *cobra.Command {
	var f sessionFlags
	var monitor string
	var mode modeFlag
	cmd := &cobra.Command{
		Use: "run SCENARIO", Short: "Take part in a live session: hold space to talk",
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := f.load(cmd, args[0])
			if err != nil {
				return err
			}
			if !p.onTerminal() {
				fmt.Fprintln(p.errs, "There is no terminal, so this runs flat out as sim does.")
				return p.explainCapture(&f, p.simulate(cmd, s, f.SimOptions))
			}
			return p.explainCapture(&f, p.atDesk(cmd, func(desk *engine.Desk) (string, error) {
				return ui.Run(cmd.Context(), desk, s, engine.LiveOptions{Out: f.Out, Monitor: monitor, Trace: f.Trace, Pcap: f.Pcap, Mode: string(mode)}, builtins())
			}))
		},
	}
	f.add(cmd)
	p.deskFlags(cmd)
	cmd.Flags().Var(&mode, "mode", "take a drill in this `MODE`: learn, practise or test; only a test can be passed")
	cmd.Flags().StringVar(&monitor, "monitor", "", "also play your own voice as the member `NAME` hears it")
	return p.withJSON(cmd)
}

func (p *program) simCommand() *cobra.Command {
	var f sessionFlags
	var runs int
	cmd := &cobra.Command{
		Use: "sim SCENARIO", Short: "Run a scenario flat out, with no screen or sound card",
		Example: "  ptt-tui sim three-teams --runs 20\n  ptt-tui sim three-teams --set network.sidelink.period=40ms,80ms,160ms > sweep.csv",
		RunE: func(cmd *cobra.Command, args []string) error {
			if runs != 1 || engine.Sweeps(f.set) {
				return p.experiment(cmd, args[0], &f, runs)
			}
			s, err := f.load(cmd, args[0])
			if err != nil {
				return err
			}
			return p.explainCapture(&f, p.simulate(cmd, s, f.SimOptions))
		},
	}
	f.add(cmd)
	cmd.Flags().Lookup("set").Usage += "; a list of values sweeps it into a CSV"
	cmd.Flags().StringVar(&f.Listen, "listen", "", "write heard.wav for the member `NAME`")
	cmd.Flags().StringVar(&f.Trainee, "trainee", "", "play the operator as a simulated trainee of this `KIND`: model, hasty or silent")
	cmd.Flags().StringVar(&f.Speech, "speech", "", "have the simulated trainee speak the recordings in `DIR`, and recognise them")
	cmd.Flags().IntVar(&runs, "runs", 1, "run `N` seeds on every core, and give confidence intervals")
	return p.withJSON(cmd)
}

func (p *program) replayCommand() *cobra.Command {
	var f sessionFlags
	cmd := &cobra.Command{
		Use: "replay DIR", Short: "Run a saved session again with its recorded inputs", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return p.explainCapture(&f, p.summarise(engine.Replay(cmd.Context(), args[0], f.SimOptions)))
		},
	}
	f.addOutput(cmd)
	cmd.Flags().StringVar(&f.Listen, "listen", "", "write heard.wav for the member `NAME`")
	return p.withJSON(cmd)
}

func (p *program) simulate(cmd *cobra.Command, s *engine.Scenario, o engine.SimOptions) error {
	p.warn(s.Warnings())
	finish := p.showProgress(&o)
	summary, err := engine.Simulate(cmd.Context(), s, o)
	finish()
	return p.summarise(summary, err)
}

// explainCapture follows a command that wrote a capture. Off-network calls have no SIP from which Wireshark
// could learn the ports.
func (p *program) explainCapture(f *sessionFlags, err error) error {
	if f.Pcap && err == nil {
		fmt.Fprintln(p.errs, "To read capture.pcap in Wireshark, decode UDP port 9000 as RTP and 9002 as RTCP (Analyze, Decode As).")
	}
	return err
}

// summarise prints what there is of a run, even one that was cut short.
func (p *program) summarise(summary *engine.Summary, err error) error {
	if summary == nil {
		return err
	}
	return errors.Join(p.print(summary, nil), err)
}

func (p *program) experiment(cmd *cobra.Command, name string, f *sessionFlags, runs int) error {
	source, err := findSource(name)
	if err != nil {
		return err
	}
	finish := p.showProgress(&f.SimOptions)
	result, err := engine.Experiment(cmd.Context(), source, f.overrides(), runs, f.SimOptions)
	finish()
	return p.print(result, err)
}

// showProgress reports on a run that lasts over a second: in place on a terminal, and seldom in a log.
func (p *program) showProgress(o *engine.SimOptions) (finish func()) {
	inPlace := isTerminal(p.errs)
	every, lineEnd := 5*time.Second, "\n"
	if inPlace {
		every, lineEnd = 200*time.Millisecond, "\r"
	}
	began := time.Now()
	next := time.Second
	shown := false
	o.Progress = func(share float64) {
		spent := time.Since(began)
		if spent < next || share <= 0 {
			return
		}
		next = spent + every
		shown = true
		left := time.Duration(float64(spent) * (1 - share) / share).Round(time.Second)
		fmt.Fprintf(p.errs, "%3.0f%% done, about %v to go   %s", 100*share, left, lineEnd)
	}
	return func() {
		if shown && inPlace {
			fmt.Fprint(p.errs, strings.Repeat(" ", 40)+"\r")
		}
	}
}
