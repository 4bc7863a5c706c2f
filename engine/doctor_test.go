package engine_test

import (
	"encoding/json"
	"slices"
	"testing"

	"ptt-tui/audio/device"
	"ptt-tui/engine"
	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/view"
)

func TestNextDeviceGoesRoundThoseOfOneKind(t *testing.T) {
	desk := virtualDesk(t)
	result, err := desk.Devices()
	testbed.Check(t, err)
	text, err := json.Marshal(result)
	testbed.Check(t, err)
	var listing struct{ Devices []device.Info }
	testbed.Check(t, json.Unmarshal(text, &listing))
	for _, input := range []bool{true, false} {
		devices := slices.DeleteFunc(slices.Clone(listing.Devices), func(d device.Info) bool { return d.Input != input })
		testbed.Equal(t, "whether there are several", len(devices) > 1, true)
		before := devices[len(devices)-1]
		for _, want := range devices {
			choice := engine.Preferences{Output: before.Name}
			if input {
				choice = engine.Preferences{Input: before.Name}
			}
			testbed.Check(t, desk.Remember(choice))
			next, err := desk.NextDevice(input)
			testbed.Check(t, err)
			testbed.Equal(t, "the device after "+before.Name, next, want.Name)
			before = want
		}
	}
	testbed.Refused(t, desk.Remember(engine.Preferences{Output: "gramophone"}), `0 devices match "gramophone"`)
}

func TestASoundCheckWithNoSoundGivesTheReason(t *testing.T) {
	check := silentDesk(t, "").CheckSound()
	defer check.Stop()
	testbed.Await(t, "the reason", func() bool {
		return slices.ContainsFunc(check.Snapshot().Findings, func(f view.Finding) bool {
			return f.Text == "no sound: turned off in the settings or by --backend none"
		})
	})
}
