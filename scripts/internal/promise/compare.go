package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/txtar"
)

// incompatibilities lists the changes from one surface to another that can stop a program compiling.
// Packages that the surfaces import from elsewhere are found from a module's folder.
func incompatibilities(promised, present *txtar.Archive, dir string) ([]string, error) {
	before, err := parseSurface(promised)
	if err != nil {
		return nil, err
	}
	after, err := parseSurface(present)
	if err != nil {
		return nil, err
	}
	var outside []*types.Package
	if paths := slices.Concat(before.outsideImports(), after.outsideImports()); len(paths) > 0 {
		outside, err = load(dir, paths...)
		if err != nil {
			return nil, err
		}
	}
	old, err := before.module(outside)
	if err != nil {
		return nil, err
	}
	current, err := after.module(outside)
	if err != nil {
		return nil, err
	}
	var broken []string
	for _, change := range apidiff.ModuleChanges(old, current).Changes {
		if !change.Compatible {
			broken = append(broken, change.Message)
		}
	}
	return broken, nil
}

// parsedSurface is a surface on its way back to types.
type parsedSurface struct {
	positions *token.FileSet
	files     map[string]*ast.File      // by import path
	checked   map[string]*types.Package // likewise
}

func parseSurface(surface *txtar.Archive) (*parsedSurface, error) {
	s := &parsedSurface{positions: token.NewFileSet(), files: map[string]*ast.File{}, checked: map[string]*types.Package{}}
	for _, f := range surface.Files {
		file, err := parser.ParseFile(s.positions, f.Name, f.Data, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		s.files[f.Name] = file
	}
	return s, nil
}

func (s *parsedSurface) outsideImports() (paths []string) {
	for _, file := range s.files {
		for _, spec := range file.Imports {
			if path := strings.Trim(spec.Path.Value, `"`); s.files[path] == nil {
				paths = append(paths, path)
			}
		}
	}
	return paths
}

// module checks the types of every package.
func (s *parsedSurface) module(outside []*types.Package) (*apidiff.Module, error) {
	for _, pkg := range outside {
		s.checked[pkg.Path()] = pkg
	}
	module := &apidiff.Module{}
	for path := range s.files {
		pkg, err := s.Import(path)
		if err != nil {
			return nil, err
		}
		module.Packages = append(module.Packages, pkg)
	}
	return module, nil
}

// Import makes the surface a types.Importer.
func (s *parsedSurface) Import(path string) (*types.Package, error) {
	if pkg := s.checked[path]; pkg != nil {
		return pkg, nil
	}
	file := s.files[path]
	if file == nil {
		return nil, fmt.Errorf("there is no package %s", path)
	}
	config := types.Config{Importer: s, IgnoreFuncBodies: true}
	pkg, err := config.Check(path, s.positions, []*ast.File{file}, nil)
	if err != nil {
		return nil, err
	}
	s.checked[path] = pkg
	return pkg, nil
}
