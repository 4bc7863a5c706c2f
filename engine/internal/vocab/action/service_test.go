package action_test

import (
	"fmt"
	"testing"
	"time"

	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/topic"
)

// air is a network on which every message takes 40 ms. It keeps what each radio is told.
type air struct {
	now    time.Duration
	radios map[string]*radio
	told   []string
}

type radio struct {
	*air
	name   string
	status field.Status
}

func (a *air) Now() time.Duration { return a.now }

func (a *air) Of(name string) action.Radio {
	if a.radios[name] == nil {
		a.radios[name] = &radio{air: a, name: name}
	}
	return a.radios[name]
}

func (a *air) Send(_ action.Radio, arrived func()) {
	a.now += 40 * time.Millisecond
	arrived()
}

func (r *radio) Name() string          { return r.name }
func (r *radio) Identity() string      { return r.name }
func (r *radio) Status() *field.Status { return &r.status }

func (r *radio) Tell(about topic.Topic, _ action.Radio, text string) {
	r.told = append(r.told, fmt.Sprintf("%s, %s: %s", r.name, about, text))
}

// use has Command use a service, and gives the network afterwards.
func use(t *testing.T, service action.Service) *air {
	t.Helper()
	a := &air{now: time.Minute, radios: map[string]*radio{}}
	testbed.Check(t, service.Do(a.Of("Command")))
	return a
}

func TestSettingsChangeTheMembersOwnRadio(t *testing.T) {
	for service, want := range map[action.Service]field.Status{
		&action.Scan{}:                           {Scan: []string{}},
		&action.Scan{Groups: []string{"H", "G"}}: {Scan: []string{"H", "G"}},
		&action.ScanMode{Mode: action.OneCall}:   {ScanOne: true},
		&action.ScanMode{Mode: action.Mixed}:     {},
		&action.HearBoth{On: false}:              {OverriderOnly: true},
		&action.Available{On: false}:             {Busy: true},
		&action.WithholdLocation{On: true}:       {WithholdLocation: true},
		&action.Locate{Place: "Roof"}:            {Location: "Roof"},
	} {
		testbed.Equal(t, fmt.Sprintf("after %#v", service), *use(t, service).Of("Command").Status(), want)
	}
}

func TestARadioCheckTimesTheRoundTrip(t *testing.T) {
	told := use(t, &action.RadioCheck{Member: "Engine 2"}).told
	testbed.Equal(t, "told", told, []string{"Command, radio-check: The radio of Engine 2 answered in 80 ms"})
}
