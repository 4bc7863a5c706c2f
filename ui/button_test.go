package ui

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
)

// held is what a terminal sends for a key held from one millisecond to another: X11's repeats.
func held(from, to int) (presses []int) {
	presses = append(presses, from)
	for at := from + 660; at < to; at += 40 {
		presses = append(presses, at)
	}
	return presses
}

func TestButton(t *testing.T) {
	for name, c := range map[string]struct {
		mode              string
		claimed           bool
		presses, releases []int
		others            []int
		want              string
	}{
		"a true hold ignores repeats":        {auto, true, held(0, 2000), []int{2000}, nil, "down 0, up 2000; hold"},
		"a true hold needs no repeats":       {auto, true, []int{0, 6000}, []int{5000, 25000}, nil, "down 0, up 5000, down 6000, up 25000; hold"},
		"a release with no press":            {auto, true, nil, []int{100}, nil, "; hold"},
		"an inferred tap":                    {auto, false, []int{0}, nil, nil, "down 0, up 750; inferred"},
		"an inferred hold learns the rate":   {auto, false, held(0, 2000), nil, nil, "down 0, up 2110; inferred"},
		"another key stops the repeats":      {auto, false, held(0, 1000), nil, []int{1000}, "down 0, up 3000; inferred"},
		"a false claim is found by a hold":   {auto, true, slices.Concat(held(0, 1000), held(3000, 4000)), nil, nil, "down 0, up 1730, down 3000, up 4110; inferred"},
		"a false claim is found by two taps": {auto, true, []int{0, 3000}, nil, nil, "down 0, up 3000, down 3000, up 3750; inferred"},
		"a false claim is found by time":     {auto, true, []int{0}, nil, nil, "down 0, up 10000; inferred"},
		"a toggle ignores repeats":           {toggle, false, slices.Concat(held(0, 2000), held(4000, 5000)), nil, nil, "down 0, up 4000; toggle"},
		"a toggle takes a quick second tap":  {toggle, false, []int{0, 400}, nil, nil, "down 0, up 600; toggle"},
		"a toggle with releases":             {toggle, true, []int{0, 200}, []int{90, 290}, nil, "down 0, up 200; toggle"},
	} {
		b, _ := newButton("space", c.mode)
		b.claimed = c.claimed
		var changes []string
		for ms, start := 0, time.Unix(1e9, 0); ms < 30000; ms += 10 {
			now := start.Add(time.Duration(ms) * time.Millisecond)
			b.onChange = func(down bool) {
				changes = append(changes, fmt.Sprint(map[bool]string{true: "down ", false: "up "}[down], ms))
			}
			switch {
			case slices.Contains(c.presses, ms):
				b.handle(tea.KeyPressMsg{Code: tea.KeySpace}, now)
			case slices.Contains(c.releases, ms):
				b.handle(tea.KeyReleaseMsg{Code: tea.KeySpace}, now)
			case slices.Contains(c.others, ms):
				b.handle(tea.KeyPressMsg{Code: 'x'}, now)
			}
			b.handle(wakeMsg{}, now)
		}
		if got := strings.Join(changes, ", ") + "; " + b.inForce(); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
