package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"ptt-tui/engine"
	"ptt-tui/scripts"
)

func (p *program) checkCommand() *cobra.Command {
	return p.withJSON(&cobra.Command{
		Use: "check FILE", Short: "Find the mistakes in a scenario, drill, study design or file of replies", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return p.print(unlessInterrupted(cmd, func() (engine.Result, error) {
				source, err := findSource(args[0])
				if err != nil {
					return nil, err
				}
				return engine.Check(source)
			}))
		},
	})
}

func (p *program) newCommand() *cobra.Command {
	return &cobra.Command{
		Use: "new [KIND] [FILE]", Short: "Write a commented starter file",
		Long: "Write a commented starter file. KIND is drill (the default), scenario, study or replies, or the name of a built-in to start from.\n" +
			"With no FILE the text goes to standard output.",
		Example: "  ptt-tui new my-drill.yaml\n  ptt-tui new roll-call our-roll-call.yaml", Args: cobra.MaximumNArgs(2),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 || len(args) == 1 && filepath.Ext(args[0]) != "" {
				args = append([]string{"drill"}, args...)
			}
			text, err := starter(args[0])
			if err != nil {
				return err
			}
			if len(args) == 1 {
				_, err = p.out.Write(text)
				return err
			}
			if err := writeNew(args[1], text, 0o644); err != nil {
				return err
			}
			fmt.Fprintf(p.out, "Wrote %s. Change it, then: ptt-tui check %[1]s\n", printable(args[1]))
			return nil
		},
	}
}

func starter(kind string) ([]byte, error) {
	if strings.EqualFold(kind, "replies") {
		return []byte(engine.StandardReplies()), nil
	}
	if text, err := scripts.Files.ReadFile("starters/" + strings.ToLower(kind) + ".yaml"); err == nil {
		return text, nil
	}
	for _, b := range builtins() {
		if strings.EqualFold(b.Name, kind) {
			return b.Source.Data, nil
		}
	}
	return nil, fmt.Errorf("%w: %q is not drill, scenario, study, replies or a built-in; a file's name ends in .yaml", engine.ErrBadInput, kind)
}

func writeNew(path string, text []byte, mode fs.FileMode) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%w: %s exists already, and is not overwritten", engine.ErrBadInput, path)
	} else if err != nil {
		return err
	}
	_, err = file.Write(text)
	return errors.Join(err, file.Close())
}
