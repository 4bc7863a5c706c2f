// Promise checks that a Go program written against the release still compiles. It compares the module in the
// current folder with released.txt, the release's exported names, so it needs no history.
package main

import (
	_ "embed"
	"flag"
	"fmt"
	"go/types"
	"log"
	"os"
	"strings"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/txtar"
)

//go:embed released.txt
var released []byte

func main() {
	log.SetFlags(0)
	describeDir := flag.String("describe", "", "print the exported names of the module in `DIR`, and check nothing")
	flag.Parse()
	if *describeDir != "" {
		surface, err := describeModule(*describeDir)
		if err != nil {
			log.Fatal(err)
		}
		if _, err := os.Stdout.Write(txtar.Format(surface)); err != nil {
			log.Fatal(err)
		}
		return
	}
	if err := check(txtar.Parse(released), "."); err != nil {
		log.Fatal(err)
	}
	fmt.Println("Every exported Go name of the release is kept.")
}

// check fails if the module in a folder would break a program that was written against a surface.
func check(promised *txtar.Archive, dir string) error {
	present, err := describeModule(dir)
	if err != nil {
		return err
	}
	broken, err := incompatibilities(promised, present, dir)
	if err != nil {
		return err
	}
	if len(broken) > 0 {
		return fmt.Errorf("these changes break programs written against the release:\n  %s", strings.Join(broken, "\n  "))
	}
	return nil
}

func describeModule(dir string) (*txtar.Archive, error) {
	loaded, err := load(dir, "./...")
	if err != nil {
		return nil, err
	}
	return describe(loaded)
}

// load reads packages' types from the build cache.
func load(dir string, patterns ...string) ([]*types.Package, error) {
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: dir}, patterns...)
	if err != nil {
		return nil, err
	}
	var all []*types.Package
	for _, p := range loaded {
		if len(p.Errors) > 0 {
			return nil, p.Errors[0]
		}
		all = append(all, p.Types)
	}
	return all, nil
}
