package mcptt

import (
	"flag"
	"os"
	"testing"
)

// TestMain seeds the property tests. -rapid.seed and -rapid.checks on the command line search further.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "400", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}
