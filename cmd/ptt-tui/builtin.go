package main

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"ptt-tui/engine"
	"ptt-tui/scripts"
	"ptt-tui/ui"
)

var heading = regexp.MustCompile(`(?m)^name: (.+)\ndescription: (.+)$`)

func builtins() (all []ui.Builtin) {
	for _, kind := range []struct{ folder, name string }{{"scenarios", "scenario"}, {"drills", "drill"}, {"studies", "study"}} {
		files, _ := fs.Glob(scripts.Files, kind.folder+"/*.yaml") // the pattern is valid, and embedded files can be read
		for _, file := range files {
			data, _ := scripts.Files.ReadFile(file)
			_, name, _ := strings.Cut(strings.TrimSuffix(path.Base(file), ".yaml"), "-")
			m := heading.FindSubmatch(data)
			all = append(all, ui.Builtin{
				Name: name, Kind: kind.name, Title: string(m[1]), Summary: string(m[2]), Source: engine.Source{Name: name, Dir: ".", Data: data},
			})
		}
	}
	return all
}

// named lists all that can be given by name: the built-ins, and then the user's own drills whose names are free.
func named() []ui.Builtin {
	all := builtins()
	_, own, _ := engine.OwnDrills() // the home screen says why there are none
	for _, d := range own {
		if slices.ContainsFunc(all, func(b ui.Builtin) bool { return strings.EqualFold(b.Name, d.Name) }) {
			continue
		}
		if d.Err != nil {
			d.Summary, _, _ = strings.Cut(d.Err.Error(), "\n")
		}
		all = append(all, ui.Builtin{Name: d.Name, Kind: ownKind, Title: d.Title, Summary: d.Summary, Source: d.Source})
	}
	return all
}

const ownKind = "own"

// findSource reads a file, or else the built-in or own drill of that name.
func findSource(name string) (engine.Source, error) {
	info, err := os.Stat(name)
	if err != nil || info.IsDir() {
		for _, b := range named() {
			switch {
			case !strings.EqualFold(b.Name, name):
			case b.Kind == ownKind:
				return engine.ReadSource(filepath.Join(b.Source.Dir, b.Source.Name))
			default:
				return b.Source, nil
			}
		}
	}
	source, readErr := engine.ReadSource(name)
	if err != nil && !strings.ContainsAny(name, `./\`) {
		return source, fmt.Errorf("%w, and no built-in has that name; see ptt-tui list", readErr)
	}
	return source, readErr
}

func completeBuiltins(kinds ...string) cobra.CompletionFunc {
	return func(*cobra.Command, []string, string) (names []cobra.Completion, _ cobra.ShellCompDirective) {
		for _, b := range named() {
			if slices.Contains(kinds, b.Kind) || b.Kind == ownKind && slices.Contains(kinds, "drill") {
				names = append(names, cobra.CompletionWithDesc(b.Name, b.Summary))
			}
		}
		return names, cobra.ShellCompDirectiveDefault
	}
}

type listed struct {
	Name        string `json:"name"`
	Kind        string `json:"kind"`
	Title       string `json:"title"`
	Description string `json:"description"`
}

type listing []listed

func (l listing) Text() string {
	var b strings.Builder
	for _, entry := range l {
		fmt.Fprintf(&b, "%-20s %-10s%s\n", entry.Name, entry.Kind, entry.Description)
	}
	return b.String()
}

func (p *program) listCommand() *cobra.Command {
	return p.withJSON(&cobra.Command{
		Use: "list", Short: "List the built-in scenarios, drills and studies, and your own drills", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			var all listing
			for _, b := range named() {
				all = append(all, listed{b.Name, b.Kind, b.Title, b.Summary})
			}
			return p.print(all, nil)
		},
	})
}
