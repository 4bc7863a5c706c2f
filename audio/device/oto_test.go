//go:build darwin || windows || (linux && portaudio)

package device

import (
	"encoding/binary"
	"math"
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

func TestOtoIsGivenWholeStereoFramesOfFloats(t *testing.T) {
	r := newRoom(otoRate, otoRate)
	r.Play(0, plateau(1000))
	data := make([]byte, 8*300+5)
	n, err := (&otoReader{ear: r.ear}).Read(data)
	if last := math.Float32frombits(binary.LittleEndian.Uint32(data[8*300-4:])); n != 8*300 || err != nil || math.Abs(float64(last)-0.25) > 0.001 {
		t.Errorf("%d bytes that end in %g, and %v", n, last, err)
	}
}
