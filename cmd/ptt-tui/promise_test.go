package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// scripts/promise copies this file into the released commit, so it uses nothing from the other tests.
var recordTo = flag.String("record", "", "write what the command line offers to this `FILE`, and check nothing")

// offered lists what a script can rely on, a fact a line.
func offered(root *cobra.Command) []string {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	facts := commandFacts(root, root.Name())
	for _, b := range builtins() {
		facts = append(facts, "built-in "+b.Kind+" "+b.Name)
	}
	return facts
}

// commandFacts describes a command as it is reached by a path. An alias is one more path.
func commandFacts(cmd *cobra.Command, path string) (facts []string) {
	facts = append(facts, path)
	for n := range 4 {
		if !cmd.HasSubCommands() && cmd.ValidateArgs(make([]string, n)) == nil {
			facts = append(facts, path+strings.Repeat(" ARGUMENT", n))
		}
	}
	cmd.InitDefaultHelpFlag() // which also brings in the flags that it inherits
	cmd.InitDefaultVersionFlag()
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		facts = append(facts, fmt.Sprintf("%s --%s %s, default %q", path, f.Name, f.Value.Type(), f.DefValue))
		if f.Shorthand != "" {
			facts = append(facts, fmt.Sprintf("%s -%s for --%s", path, f.Shorthand, f.Name))
		}
	})
	for _, child := range cmd.Commands() {
		for _, name := range append([]string{child.Name()}, child.Aliases...) {
			facts = append(facts, commandFacts(child, path+" "+name)...)
		}
	}
	return facts
}

// withdrawn lists the facts of the release that no longer hold.
func withdrawn(t *testing.T, root *cobra.Command) []string {
	record, err := os.ReadFile("testdata/released.txt")
	if err != nil {
		t.Fatal(err)
	}
	_, facts, _ := strings.Cut(string(record), "\n") // after the heading
	promised := strings.FieldsFunc(facts, func(r rune) bool { return r == '\n' || r == '\r' })
	present := offered(root)
	return slices.DeleteFunc(promised, func(fact string) bool { return slices.Contains(present, fact) })
}

func TestTheReleasedCommandLineIsKept(t *testing.T) {
	root := new(program).rootCommand()
	if *recordTo != "" {
		facts := slices.Compact(offered(root))
		if err := os.WriteFile(*recordTo, []byte(strings.Join(facts, "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, fact := range withdrawn(t, root) {
		t.Errorf("this was released, and is gone or changed: %s", fact)
	}
}

func TestABrokenCommandLineIsNoticed(t *testing.T) {
	retype := func(cmd *cobra.Command) {
		cmd.ResetFlags()
		cmd.Flags().Int("json", 0, "")
	}
	for _, c := range []struct {
		name, command string
		change        func(*cobra.Command)
		want          string // the first fact withdrawn
	}{
		{"a command removed", "model cell", func(c *cobra.Command) { c.Parent().RemoveCommand(c) }, "ptt-tui model cell"},
		{"a command renamed", "sim", func(c *cobra.Command) { c.Use = "simulate" }, "ptt-tui sim"},
		{"an alias removed", "study analyze", func(c *cobra.Command) { c.Aliases = nil }, "ptt-tui study analyse"},
		{"an argument refused", "report", func(c *cobra.Command) { c.Args = cobra.ExactArgs(1) }, "ptt-tui report ARGUMENT ARGUMENT"},
		{"a flag removed", "list", (*cobra.Command).ResetFlags, `ptt-tui list --json bool, default "false"`},
		{"a flag's type changed", "list", retype, `ptt-tui list --json bool, default "false"`},
		{"a default changed", "sim", func(c *cobra.Command) { c.Flag("runs").DefValue = "2" }, `ptt-tui sim --runs int, default "1"`},
		{"a shorthand taken", "", func(c *cobra.Command) { c.Flags().BoolP("verbose", "v", false, "") }, "ptt-tui -v for --version"},
		{"a flag added", "sim", func(c *cobra.Command) { c.Flags().Bool("added", false, "") }, ""},
		{"a name kept as an alias", "sim", func(c *cobra.Command) { c.Use, c.Aliases = "simulate", []string{"sim"} }, ""},
	} {
		root := new(program).rootCommand()
		cmd, _, err := root.Find(strings.Fields(c.command))
		if err != nil {
			t.Fatal(err)
		}
		c.change(cmd)
		if got := append(withdrawn(t, root), "")[0]; got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}
