package engine

import "testing"

func TestTheVersionIsThePackagedOneIfThereIsOne(t *testing.T) {
	if got := Version(); got != "devel" {
		t.Errorf("a test's build is %q", got)
	}
	version = "v1.2.3"
	defer func() { version = "" }()
	if got := Version(); got != "v1.2.3" {
		t.Errorf("a packaged build is %q", got)
	}
}
