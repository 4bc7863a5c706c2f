//go:build darwin || windows || (linux && portaudio)

package device

import (
	"strings"
	"testing"

	"github.com/ebitengine/oto/v3"
)

func TestOtosStandInForAMissingOutputIsRefused(t *testing.T) {
	realLacks, realContext := lacksOutput, otoContext
	t.Cleanup(func() { lacksOutput, otoContext = realLacks, realContext })
	otoContext = func() (*oto.Context, error) { return new(oto.Context), nil } // as on Windows, it always succeeds
	unplugged := true
	lacksOutput = func() bool { return unplugged }

	_, openErr := Open(Options{Backend: "oto"})
	_, _, listErr := List("oto")
	for _, err := range []error{openErr, listErr} {
		if err == nil || !strings.Contains(err.Error(), errNoEarpiece.Error()) {
			t.Errorf("with no output: %v", err)
		}
	}
	unplugged = false
	if _, devices, err := List("oto"); err != nil || len(devices) != 1 {
		t.Errorf("once plugged in: %v, %v", devices, err)
	}
}
