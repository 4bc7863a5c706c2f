// Mutate measures the tests: it draws small faults at random from all that the product's source allows, and counts
// those that the tests catch. The source is left alone: each fault reaches the compiler as an overlay.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"maps"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"text/tabwriter"

	"golang.org/x/sync/errgroup"

	"ptt-tui/scripts/internal/overlay"
)

type options struct {
	count, workers int
	seed           uint64
	importers      bool
	tags           string
	patterns       []string
}

type verdict int

const (
	survived verdict = iota
	caughtByOwnTests
	caughtByImporter
	doesNotCompile
)

type trial struct {
	mutant
	verdict verdict
}

func main() {
	log.SetFlags(0)
	var o options
	flag.IntVar(&o.count, "n", 100, "how many mutants to draw")
	flag.Uint64Var(&o.seed, "seed", 1, "the same seed and source give the same mutants")
	flag.BoolVar(&o.importers, "importers", false, "try each survivor on the tests of the packages that import its own")
	flag.IntVar(&o.workers, "workers", runtime.NumCPU(), "how many mutants to try at once")
	flag.StringVar(&o.tags, "tags", "", "build tags")
	flag.Usage = func() {
		log.Println("Usage: scripts/mutate [flags] [package patterns, ./... if none]")
		flag.PrintDefaults()
	}
	flag.Parse()
	o.patterns = flag.Args()
	if len(o.patterns) == 0 {
		o.patterns = []string{"./..."}
	}
	if o.count < 1 || o.workers < 1 {
		log.Fatal("-n and -workers must be 1 or more")
	}
	if err := run(o, os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(o options, out io.Writer) error {
	mutants, err := shuffled(o)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "Drawing %d of %d mutants with seed %d.\n", o.count, len(mutants), o.seed)
	t := &tester{tags: o.tags}
	trials, err := tryOwnTests(t, mutants, o)
	if err != nil {
		return err
	}
	if len(trials) == 0 {
		return errors.New("these packages have no mutant that compiles")
	}
	everything, err := product(o.tags, "./...")
	if err != nil {
		return err
	}
	for i := range trials {
		if trials[i].verdict == survived && o.importers {
			trials[i].verdict, err = tryImporters(t, trials[i].mutant, importers(everything, trials[i].pkg), out)
			if err != nil {
				return err
			}
		}
		if trials[i].verdict == survived {
			fmt.Fprintln(out, "SURVIVED", trials[i].mutant)
		}
	}
	return writeTotals(out, trials)
}

func shuffled(o options) ([]mutant, error) {
	packages, err := product(o.tags, o.patterns...)
	if err != nil {
		return nil, err
	}
	var all []mutant
	for _, p := range packages {
		mutants, err := p.mutants()
		if err != nil {
			return nil, err
		}
		all = append(all, mutants...)
	}
	rand.New(rand.NewPCG(o.seed, 0)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all, nil
}

// tryOwnTests tries the first mutants that compile. It goes in rounds, so that the draw does not depend on which
// worker is faster.
func tryOwnTests(t *tester, mutants []mutant, o options) ([]trial, error) {
	var trials []trial
	for len(trials) < o.count && len(mutants) > 0 {
		round := make([]trial, min(o.count-len(trials), len(mutants)))
		var workers errgroup.Group
		workers.SetLimit(o.workers)
		for i, m := range mutants[:len(round)] {
			workers.Go(func() error {
				round[i].mutant = m
				caught, _, err := t.catches(m.pkg, m)
				if errors.Is(err, overlay.ErrBuild) {
					round[i].verdict = doesNotCompile
					return nil
				}
				if caught {
					round[i].verdict = caughtByOwnTests
				}
				return err
			})
		}
		if err := workers.Wait(); err != nil {
			return nil, err
		}
		mutants = mutants[len(round):]
		trials = append(trials, slices.DeleteFunc(round, func(t trial) bool { return t.verdict == doesNotCompile })...)
	}
	return trials, nil
}

// tryImporters runs one package at a time, and believes a failure only if it comes twice: some of these tests run in
// real time, and can fail on a busy machine with no fault in.
func tryImporters(t *tester, m mutant, packages []string, out io.Writer) (verdict, error) {
	for _, pkg := range packages {
		caught, how, err := t.catches(pkg, m)
		if caught {
			caught, how, err = t.catches(pkg, m)
		}
		if err != nil {
			return survived, err
		}
		if caught {
			fmt.Fprintf(out, "caught only by an importer: %s\n\t%s %s\n", m, pkg, how)
			return caughtByImporter, nil
		}
	}
	return survived, nil
}

type tally struct{ mutants, own, overall int }

func (t tally) with(v verdict) tally {
	t.mutants++
	if v == caughtByOwnTests {
		t.own++
	}
	if v != survived {
		t.overall++
	}
	return t
}

func writeTotals(out io.Writer, trials []trial) error {
	var all tally
	byPackage := map[string]tally{}
	for _, t := range trials {
		all = all.with(t.verdict)
		byPackage[t.pkg] = byPackage[t.pkg].with(t.verdict)
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\nPackage\tMutants\tCaught by its own tests\tCaught overall")
	for _, pkg := range slices.Sorted(maps.Keys(byPackage)) {
		t := byPackage[pkg]
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\n", pkg, t.mutants, t.own, t.overall)
	}
	percent := func(n int) float64 { return 100 * float64(n) / float64(all.mutants) }
	fmt.Fprintf(table, "All\t%d\t%d (%.1f%%)\t%d (%.1f%%)\n", all.mutants, all.own, percent(all.own), all.overall, percent(all.overall))
	return table.Flush()
}
