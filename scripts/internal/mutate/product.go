package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// goPackage is what go list says of a package.
type goPackage struct {
	ImportPath                string
	Module                    struct{ Path string }
	GoFiles, CgoFiles         []string // those that the build tags choose
	Deps                      []string
	TestImports, XTestImports []string
}

// product lists the packages that match the patterns, less the project's own tools under scripts.
func product(tags string, patterns ...string) ([]goPackage, error) {
	list := exec.Command("go", append([]string{"list", "-json", "-tags", tags}, patterns...)...)
	list.Stderr = os.Stderr
	output, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	var packages []goPackage
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var p goPackage
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		if !strings.HasPrefix(p.ImportPath+"/", p.Module.Path+"/scripts/") {
			packages = append(packages, p)
		}
	}
	return packages, nil
}

// mutants lists every mutant of the package. The working folder must be the module's.
func (p goPackage) mutants() ([]mutant, error) {
	var all []mutant
	for _, name := range slices.Concat(p.GoFiles, p.CgoFiles) {
		path := filepath.Join(".", strings.TrimPrefix(p.ImportPath, p.Module.Path), name)
		source, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		mutants, err := mutantsOf(p.ImportPath, path, string(source))
		if err != nil {
			return nil, err
		}
		all = append(all, mutants...)
	}
	return all, nil
}

// importers names the other packages whose tests reach one. The smallest come first, as the likeliest to be quick.
func importers(packages []goPackage, target string) []string {
	reaches := map[string]bool{target: true}
	for _, p := range packages {
		if slices.Contains(p.Deps, target) {
			reaches[p.ImportPath] = true
		}
	}
	bySize := slices.Clone(packages)
	slices.SortStableFunc(bySize, func(a, b goPackage) int { return cmp.Compare(len(a.Deps), len(b.Deps)) })
	var names []string
	for _, p := range bySize {
		imports := slices.Concat(p.TestImports, p.XTestImports)
		if p.ImportPath == target || len(imports) == 0 {
			continue
		}
		if reaches[p.ImportPath] || slices.ContainsFunc(imports, func(name string) bool { return reaches[name] }) {
			names = append(names, p.ImportPath)
		}
	}
	return names
}
