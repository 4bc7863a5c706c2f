package main

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"ptt-tui/engine"
)

func (p *program) instructorCommand() *cobra.Command {
	return parent("instructor", "Hear a trainee's messages, overrule their verdicts, and sign off",
		p.showCommand(), p.hearCommand(), p.overruleCommand(), p.signOffCommand())
}

// withReview opens a session for some work.
func (p *program) withReview(cmd *cobra.Command, dir string, work func(*engine.Review) error) error {
	return p.atDesk(cmd, func(desk *engine.Desk) (string, error) {
		review, err := unlessInterrupted(cmd, func() (*engine.Review, error) { return desk.Review(dir) })
		if err != nil {
			return "", err
		}
		return "", work(review)
	})
}

// decide does what an instructor asks, and prints the result as it then stands.
func (p *program) decide(cmd *cobra.Command, dir string, do func(*engine.Review) error) error {
	return p.withReview(cmd, dir, func(review *engine.Review) error {
		err := do(review)
		return p.print(review.Assessment(), err)
	})
}

func messageNumber(text string) (int, error) {
	number, err := strconv.Atoi(text)
	if err != nil {
		return 0, fmt.Errorf("%w: MESSAGE is a number from ptt-tui instructor show, not %q", engine.ErrBadInput, text)
	}
	return number, nil
}

func (p *program) showCommand() *cobra.Command {
	return p.withJSON(&cobra.Command{
		Use: "show DIR", Short: "List a session's messages by number, with their verdicts and the result", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return p.withReview(cmd, args[0], func(review *engine.Review) error { return p.print(review.Assessment(), nil) })
		},
	})
}

func (p *program) hearCommand() *cobra.Command {
	return &cobra.Command{
		Use: "hear DIR MESSAGE FILE", Short: "Save a message as it was spoken, in a new WAV file", Args: cobra.ExactArgs(3),
		RunE: func(cmd *cobra.Command, args []string) error {
			number, err := messageNumber(args[1])
			if err != nil {
				return err
			}
			return p.withReview(cmd, args[0], func(review *engine.Review) error {
				voice, err := review.Voice(number)
				if err == nil {
					err = writeNew(args[2], voice, 0o600)
				}
				if err == nil {
					_, err = fmt.Fprintln(p.out, "Wrote", printable(args[2]))
				}
				return err
			})
		},
	}
}

func (p *program) overruleCommand() *cobra.Command {
	var by, comment string
	cmd := &cobra.Command{
		Use: "overrule DIR MESSAGE VERDICT --by NAME --comment TEXT", Short: "Give your own verdict on a message", Args: cobra.ExactArgs(3),
		Long: "Give your own verdict on a message: right, wrong, or machine to take a ruling back.\n" +
			"The drill is scored again. The machine's verdict stays on the record.",
		RunE: func(cmd *cobra.Command, args []string) error {
			number, err := messageNumber(args[1])
			if err != nil {
				return err
			}
			return p.decide(cmd, args[0], func(review *engine.Review) error { return review.Overrule(number, args[2], by, comment) })
		},
	}
	cmd.Flags().StringVar(&by, "by", "", "the instructor's `NAME`")
	cmd.Flags().StringVar(&comment, "comment", "", "`TEXT` that says why, for the trainee's report")
	return p.withJSON(cmd)
}

func (p *program) signOffCommand() *cobra.Command {
	var by, comment string
	cmd := &cobra.Command{
		Use: "sign-off DIR --by NAME", Short: "Accept a drill's result as it stands", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return p.decide(cmd, args[0], func(review *engine.Review) error { return review.SignOff(by, comment) })
		},
	}
	cmd.Flags().StringVar(&by, "by", "", "the instructor's `NAME`")
	cmd.Flags().StringVar(&comment, "comment", "", "`TEXT` for the trainee's report")
	return p.withJSON(cmd)
}
