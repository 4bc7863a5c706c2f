//go:build !race

package scripts

import (
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// Checking the types from source takes a tenth of the time of cross-compiling, which scripts/package does.
func TestThePlainBuildNeedsOnlyGoOnEverySystem(t *testing.T) {
	if testing.Short() {
		t.Skip("it checks the types of every library, three times")
	}
	for _, system := range []string{"linux", "darwin", "windows"} {
		t.Run(system, func(t *testing.T) {
			t.Parallel()
			loaded, err := packages.Load(&packages.Config{
				Mode:      packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedDeps | packages.NeedSyntax | packages.NeedTypes | packages.NeedModule,
				ParseFile: parseWithoutStandardBodies,
				Env:       append(os.Environ(), "GOOS="+system, "CGO_ENABLED=0"),
			}, "ptt-tui/cmd/ptt-tui")
			if err != nil || len(loaded) != 1 || loaded[0].Module == nil {
				t.Fatalf("%v: %v", loaded, err)
			}
			for p := range packages.Postorder(loaded) {
				standard := p.Module == nil && len(p.GoFiles) > 0
				if !standard && len(p.Errors) > 0 {
					t.Errorf("%s does not compile: %v", p.PkgPath, p.Errors)
				}
			}
		})
	}
}

// parseWithoutStandardBodies saves checking the standard library's own code, which compiles everywhere.
func parseWithoutStandardBodies(positions *token.FileSet, path string, source []byte) (*ast.File, error) {
	file, err := parser.ParseFile(positions, path, source, parser.SkipObjectResolution)
	if err != nil || !strings.HasPrefix(path, filepath.Join(build.Default.GOROOT, "src")) {
		return file, err
	}
	for _, declaration := range file.Decls {
		if function, ok := declaration.(*ast.FuncDecl); ok {
			function.Body = nil
		}
	}
	return file, nil
}
