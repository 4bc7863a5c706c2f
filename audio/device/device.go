// Package device is the sound card: an earpiece and a microphone on one timeline of 16 kHz samples.
//
// Sample n of the earpiece and sample n of the microphone are the same instant in the room. The card's
// own delays are therefore outside any delay that a caller puts between the two.
package device

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

// Options choose the devices. Empty names are the system's defaults.
type Options struct {
	Backend       string // one of Backends; empty tries each in turn
	Input, Output string // a device's name, or a part of it that no other has
	NoInput       bool
	Volume, Gain  float64 // decibels, for earpiece and microphone
}

// Info describes a device.
type Info struct {
	Name    string `json:"name"`
	Label   string `json:"label,omitempty"`
	Input   bool   `json:"input"`
	Output  bool   `json:"output"`
	Default bool   `json:"default"`
}

// backend is a sound library.
type backend struct {
	name string
	rank int
	list func() ([]Info, error)
	// open fills in the card's Status, prepares its ear and microphone, and starts their streams.
	open func(c *Card, o Options) (stop func(), err error)
}

var backends []backend

func register(b backend) {
	backends = append(backends, b)
	slices.SortFunc(backends, func(a, b backend) int { return a.rank - b.rank })
}

// Backends names the sound libraries in this build, best first.
func Backends() (names []string) {
	for _, b := range backends {
		names = append(names, b.name)
	}
	return names
}

// openTimeout is how long a sound library may take to open a device, and closeTimeout to close one. A library can
// hang for good on a device that has gone.
const (
	openTimeout  = 4 * time.Second
	closeTimeout = 500 * time.Millisecond
)

// firstOf tries each backend that the name allows.
func firstOf[T any](name string, try func(backend) (T, error), discard func(T)) (T, error) {
	type result struct {
		value T
		err   error
	}
	var causes []string
	for _, b := range backends {
		if name != "" && name != b.name {
			continue
		}
		done := make(chan result, 1)
		go func() {
			defer func() {
				if cause := recover(); cause != nil {
					done <- result{err: fmt.Errorf("internal error: %v", cause)}
				}
			}()
			value, err := try(b)
			done <- result{value, err}
		}()
		select {
		case r := <-done:
			if r.err == nil {
				return r.value, nil
			}
			causes = append(causes, b.name+": "+r.err.Error())
		case <-time.After(openTimeout):
			causes = append(causes, b.name+": the device does not answer")
			go func() {
				if r := <-done; r.err == nil {
					discard(r.value)
				}
			}()
		}
	}
	var none T
	if causes == nil {
		return none, fmt.Errorf("this build has no sound back end %q; it has %s", name, strings.Join(Backends(), ", "))
	}
	return none, errors.New(strings.Join(causes, "; "))
}

// List gives the devices of the named backend, or of the first that has any, and that backend's name.
func List(backendName string) (string, []Info, error) {
	type listing struct {
		backend string
		devices []Info
	}
	found, err := firstOf(backendName, func(b backend) (listing, error) {
		devices, err := b.list()
		if err == nil && len(devices) == 0 {
			err = errNoEarpiece
		}
		return listing{b.name, devices}, err
	}, func(listing) {})
	return found.backend, found.devices, err
}

// Open starts the earpiece, and the microphone if there is one.
func Open(o Options) (*Card, error) {
	return firstOf(o.Backend, func(b backend) (*Card, error) {
		c := newCard(b.name, o)
		var err error
		if c.stop, err = b.open(c, o); err != nil {
			return nil, err
		}
		return c, c.awaitFirstSound()
	}, (*Card).Close)
}

var (
	errNoEarpiece   = errors.New("no sound output found")
	errNoMicrophone = errors.New("no microphone found")
)

// Choose finds the input or output that a user named: by its name, or by a part of its name or label.
func Choose(devices []Info, name string, input bool) (Info, error) {
	var all, matches []Info
	for _, d := range devices {
		if input && d.Input || !input && d.Output {
			all = append(all, d)
		}
	}
	for _, d := range all {
		if d.Name == name || name == "" && d.Default {
			return d, nil
		}
		if strings.Contains(strings.ToLower(d.Name+"\n"+d.Label), strings.ToLower(name)) {
			matches = append(matches, d)
		}
	}
	switch {
	case len(all) == 0 && input:
		return Info{}, errNoMicrophone
	case len(all) == 0:
		return Info{}, errNoEarpiece
	case len(matches) == 1 || name == "":
		return matches[0], nil
	}
	names := make([]string, len(all))
	for i, d := range all {
		names[i] = d.Name
	}
	return Info{}, fmt.Errorf("%d devices match %q; the choices are %s", len(matches), name, strings.Join(names, ", "))
}
