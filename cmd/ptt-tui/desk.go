package main

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"ptt-tui/engine"
	"ptt-tui/engine/view"
	"ptt-tui/ui"
)

// deskFlags lets a command override the remembered devices and button.
func (p *program) deskFlags(cmd *cobra.Command) *cobra.Command {
	flags := cmd.Flags()
	to := &p.preferences
	flags.StringVar(&to.Backend, "backend", "", "the sound `LIBRARY`: auto, portaudio, pulse, oto or none")
	flags.StringVar(&to.Input, "input", "", "the microphone `NAME`, default or none")
	flags.StringVar(&to.Output, "output", "", "the earpiece `NAME`, or default")
	flags.Float64Var(&p.volume, "volume", 0, "earpiece volume in `dB`")
	flags.Float64Var(&p.gain, "gain", 0, "microphone gain in `dB`")
	flags.StringVar(&to.Key, "key", "", "the push-to-talk `KEY`, such as space, tab or f5")
	flags.StringVar(&to.Button, "button", "", "how the key works, as a `MODE`: auto, hold, inferred, toggle or mouse")
	flags.StringVar(&to.Name, "name", "", "the trainee's `NAME`, for the results")
	flags.BoolVar(&p.noVoice, "no-voice", false, "keep no recording of your voice")
	return cmd
}

func (p *program) openDesk(cmd *cobra.Command) (*engine.Desk, error) {
	if cmd.Flags().Changed("volume") {
		p.preferences.Volume = &p.volume
	}
	if cmd.Flags().Changed("gain") {
		p.preferences.Gain = &p.gain
	}
	if cmd.Flags().Changed("no-voice") {
		p.preferences.RecordVoice = new(!p.noVoice)
	}
	if err := ui.CheckKey(strings.ToLower(cmp.Or(p.preferences.Key, "space"))); err != nil {
		return nil, err
	}
	return engine.OpenDesk(p.preferences)
}

// atDesk runs a screen, and prints what it leaves to say.
func (p *program) atDesk(cmd *cobra.Command, show func(*engine.Desk) (string, error)) error {
	desk, err := p.openDesk(cmd)
	if err != nil {
		return err
	}
	defer desk.Close()
	exitText, err := show(desk)
	fmt.Fprint(p.out, exitText)
	return err
}

// withDesk makes a command that prints something about the sound devices.
func (p *program) withDesk(use, short string, result func(*cobra.Command, *engine.Desk) (engine.Result, error)) *cobra.Command {
	return p.withJSON(p.deskFlags(&cobra.Command{
		Use: use, Short: short, Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return p.atDesk(cmd, func(desk *engine.Desk) (string, error) { return "", p.print(result(cmd, desk)) })
		},
	}))
}

type diagnosis struct {
	Findings []view.Finding `json:"findings"`
}

func (d diagnosis) Text() string { return ui.Findings(d.Findings, 80) }

func (p *program) doctorCommand() *cobra.Command {
	cmd := p.withDesk("doctor", "Test the terminal, the key and the sound devices", func(cmd *cobra.Command, desk *engine.Desk) (engine.Result, error) {
		check := desk.CheckSound()
		defer check.Stop()
		for !check.Snapshot().Settled && cmd.Context().Err() == nil {
			time.Sleep(20 * time.Millisecond)
		}
		terminal := view.Finding{Topic: "Terminal", Text: "not tested", Advice: "Run ptt-tui doctor in a terminal, without --json, to test the key."}
		return diagnosis{append(check.Snapshot().Findings, terminal)}, nil
	})
	report := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if p.json || !p.onTerminal() {
			return report(cmd, args)
		}
		return p.atDesk(cmd, func(desk *engine.Desk) (string, error) { return ui.Doctor(cmd.Context(), desk) })
	}
	return cmd
}

func (p *program) devicesCommand() *cobra.Command {
	return p.withDesk("devices", "List the sound devices; with flags, remember a choice", func(_ *cobra.Command, desk *engine.Desk) (engine.Result, error) {
		if p.preferences == (engine.Preferences{}) {
			return desk.Devices()
		}
		if err := desk.Remember(p.preferences); err != nil {
			return nil, err
		}
		fmt.Fprintln(p.errs, "Remembered.")
		devices, err := desk.Devices()
		if err != nil { // the choice stands, whether or not there is sound today
			return diagnosis{[]view.Finding{{Topic: "Earpiece", Text: err.Error(), Advice: "Plug in a headset."}}}, nil
		}
		return devices, nil
	})
}

func (p *program) calibrateCommand() *cobra.Command {
	return p.withDesk("calibrate", "Measure the sound card's delay through a loop", func(cmd *cobra.Command, desk *engine.Desk) (engine.Result, error) {
		fmt.Fprintln(p.errs, "Hold the earpiece against the microphone, or join them with a cable. This takes 10 seconds.")
		return desk.Calibrate(cmd.Context())
	})
}
