//go:build !race

package scripts

import (
	"os"
	"testing"

	"golang.org/x/tools/go/packages"
)

// Checking the types from source takes a tenth of the time of cross-compiling, which scripts/package does.
func TestThePlainBuildNeedsOnlyGoOnEverySystem(t *testing.T) {
	for _, system := range []string{"linux", "darwin", "windows"} {
		t.Run(system, func(t *testing.T) {
			t.Parallel()
			loaded, err := packages.Load(&packages.Config{
				Mode: packages.NeedName | packages.NeedImports | packages.NeedDeps | packages.NeedSyntax | packages.NeedTypes,
				Env:  append(os.Environ(), "GOOS="+system, "CGO_ENABLED=0"),
			}, "ptt-tui/cmd/ptt-tui")
			if err != nil {
				t.Fatal(err)
			} else if len(loaded) != 1 || packages.PrintErrors(loaded) > 0 {
				t.Error("it does not compile")
			}
		})
	}
}
