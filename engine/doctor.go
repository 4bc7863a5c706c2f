package engine

import (
	"context"
	"slices"

	"ptt-tui/audio/device"
	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/run/doctor"
	"ptt-tui/engine/internal/run/sound"
	"ptt-tui/engine/view"
)

// Build names this build's sound back ends and codecs.
func Build() string { return doctor.Build() }

// SoundCheck is a running test of the sound devices.
type SoundCheck interface {
	// Record starts a recording, or ends it and plays it back.
	Record(on bool)
	Snapshot() view.SoundCheck
	Stop()
}

// CheckSound starts a sound check. Stop it before using the desk for anything else.
func (d *Desk) CheckSound() SoundCheck { return doctor.StartCheck(d.openSound()) }

// Calibrate measures the sound card's round trip through a loop, and remembers it.
func (d *Desk) Calibrate(ctx context.Context) (Result, error) {
	d.Close()
	return result(doctor.Calibrate(ctx, &d.settings))
}

// Devices lists the sound devices.
func (d *Desk) Devices() (Result, error) { return result(doctor.List(d.settings)) }

// NextDevice names the microphone or earpiece that comes after the one in use.
func (d *Desk) NextDevice(input bool) (string, error) {
	d.Close()
	listing, err := doctor.List(d.settings)
	if err != nil {
		return "", err
	}
	devices := slices.DeleteFunc(listing.Devices, func(info device.Info) bool { return info.Input != input })
	if len(devices) == 0 {
		return "", form.Errorf("there is no such device to choose")
	}
	current := listing.Output
	if input {
		current = listing.Input
	}
	at := slices.IndexFunc(devices, func(info device.Info) bool { return info.Name == current })
	return devices[(at+1)%len(devices)].Name, nil
}

// checkDevices refuses a device that does not exist, so that a slip is not remembered.
func (d *Desk) checkDevices(p Preferences) error {
	for _, choice := range []struct {
		name  string
		input bool
	}{{p.Input, true}, {p.Output, false}} {
		if choice.name == "" || choice.name == "default" || choice.input && choice.name == sound.NoBackend {
			continue
		}
		settings := d.settings
		p.applyTo(&settings)
		listing, err := doctor.List(settings)
		if err == nil {
			_, err = device.Choose(listing.Devices, choice.name, choice.input)
		}
		if err != nil {
			return form.Errorf("%v", err)
		}
	}
	return nil
}
