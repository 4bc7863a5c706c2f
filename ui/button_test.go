package ui

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
)

// timedMsg is what a terminal sends at a millisecond.
type timedMsg struct {
	ms  int
	msg tea.Msg
}

func at(msg tea.Msg, times ...int) (sent []timedMsg) {
	for _, ms := range times {
		sent = append(sent, timedMsg{ms, msg})
	}
	return sent
}

// repeating is a key held from one millisecond to another, on a keyboard with that delay and interval.
func repeating(from, to, delay, interval int) []timedMsg {
	times := []int{from}
	for ms := from + delay; ms < to; ms += interval {
		times = append(times, ms)
	}
	return at(spaceDown, times...)
}

// held is the same with X11's repeats.
func held(from, to int) []timedMsg { return repeating(from, to, 660, 40) }

func TestButton(t *testing.T) {
	var (
		otherKey = tea.KeyPressMsg{Code: 'x'}
		repeat   = tea.KeyPressMsg{Code: tea.KeySpace, IsRepeat: true}
		click    = tea.MouseClickMsg{Button: tea.MouseLeft}
		unclick  = tea.MouseReleaseMsg{}
		and      = slices.Concat[[]timedMsg]
	)
	for name, c := range map[string]struct {
		mode     buttonMode
		promised bool
		sent     []timedMsg
		want     string
	}{
		"a true hold ignores repeats":      {auto, true, and(held(0, 2000), at(spaceUp, 2000)), "down 0, up 2000; hold"},
		"a true hold needs no repeats":     {auto, true, and(at(spaceDown, 0, 6000), at(spaceUp, 5000, 25000)), "down 0, up 5000, down 6000, up 25000; hold"},
		"a true hold outlasts another key": {auto, false, and(at(tea.KeyReleaseMsg{Code: 'x'}, 0, 300), at(spaceDown, 100, 5000), at(otherKey, 200)), "down 100; hold"},
		"a release with no press":          {auto, true, at(spaceUp, 100), "; hold"},
		"a hold that is asked for":         {hold, false, and(at(spaceDown, 0), at(spaceUp, 5000)), "down 0, up 5000; hold"},
		"a key held before we looked":      {auto, true, and(at(repeat, 0, 40), at(spaceUp, 80), at(spaceDown, 200)), "down 200; hold"},
		"a late repeat that says it is":    {auto, true, and(at(spaceDown, 0), at(repeat, 2000), at(spaceUp, 3000)), "down 0, up 3000; hold"},
		"control makes it another key":     {auto, true, at(tea.KeyPressMsg{Code: tea.KeySpace, Mod: tea.ModCtrl}, 0), "; hold"},
		"so does alt":                      {auto, true, at(tea.KeyPressMsg{Code: tea.KeySpace, Mod: tea.ModAlt}, 0), "; hold"},
		"shift does not":                   {auto, false, at(tea.KeyPressMsg{Code: tea.KeySpace, Mod: tea.ModShift}, 0), "down 0, up 750; inferred"},
		"losing the focus lets go":         {auto, true, and(at(spaceDown, 0, 200), at(tea.BlurMsg{}, 100), at(spaceUp, 300)), "down 0, up 100, down 200, up 300; hold"},
		"and misses no release":            {auto, true, and(at(spaceDown, 0), at(tea.BlurMsg{}, 100)), "down 0, up 100; hold"},

		"an inferred tap":                  {auto, false, at(spaceDown, 0), "down 0, up 750; inferred"},
		"inferred despite releases":        {inferred, true, and(at(spaceUp, 0), at(spaceDown, 100)), "down 100, up 850; inferred"},
		"an inferred hold learns the rate": {auto, false, held(0, 2000), "down 0, up 2110; inferred"},
		"and the delay":                    {auto, false, and(repeating(0, 400, 300, 20), at(spaceDown, 1000)), "down 0, up 480, down 1000, up 1400; inferred"},
		"but not from two repeats":         {auto, false, held(0, 710), "down 0, up 900; inferred"},
		"nor from a short delay":           {auto, false, repeating(0, 300, 200, 20), "down 0, up 480; inferred"},
		"nor from steady taps":             {auto, false, repeating(0, 550, 210, 70), "down 0, up 690; inferred"},
		"a slow rate is bounded":           {auto, false, repeating(0, 900, 600, 100), "down 0, up 1000; inferred"},
		"another key stops the repeats":    {auto, false, and(held(0, 1000), at(otherKey, 1000)), "down 0, up 3000; inferred"},
		"which then start afresh":          {auto, false, and(held(0, 710), at(otherKey, 720), at(spaceDown, 730)), "down 0, up 930; inferred"},

		"a false promise is found by a hold":   {auto, true, and(held(0, 1000), held(3000, 4000)), "down 0, up 1730, down 3000, up 4110; inferred"},
		"a false promise is found by two taps": {auto, true, at(spaceDown, 0, 3000), "down 0, up 3000, down 3000, up 3750; inferred"},
		"a false promise is found by time":     {auto, true, at(spaceDown, 0), "down 0, up 10000; inferred"},
		"one repeat does not find it":          {auto, true, at(spaceDown, 0, 1500), "down 0, up 11500; inferred"},
		"two do":                               {auto, true, held(0, 710), "down 0, up 1450; inferred"},

		"a toggle ignores repeats":          {toggle, false, and(held(0, 2000), held(4000, 5000)), "down 0, up 4000; toggle"},
		"a toggle takes a quick second tap": {toggle, false, at(spaceDown, 0, 400), "down 0, up 600; toggle"},
		"a toggle with releases":            {toggle, true, and(at(spaceDown, 0, 200), at(spaceUp, 90, 290)), "down 0, up 200; toggle"},
		"a toggle whose repeat is released": {toggle, false, and(at(spaceDown, 0, 400), at(spaceUp, 500)), "down 0; toggle"},
		"a toggle that loses the focus":     {toggle, false, and(at(spaceDown, 0, 400), at(tea.BlurMsg{}, 500)), "down 0, up 500; toggle"},

		"the mouse":                         {auto, true, and(at(click, 0), at(unclick, 900)), "down 0, up 900; mouse"},
		"only its left button":              {auto, true, at(tea.MouseClickMsg{Button: tea.MouseRight}, 0), "; hold"},
		"the mouse does not end a key hold": {auto, true, and(at(spaceDown, 0), at(click, 100), at(unclick, 200), at(spaceUp, 300)), "down 0, up 300; hold"},
		"a key does not end a mouse hold":   {auto, true, and(at(repeat, 0), at(click, 100), at(spaceUp, 200), at(unclick, 300)), "down 100, up 300; mouse"},
		"the key after the mouse":           {auto, false, and(at(click, 0), at(unclick, 100), at(spaceDown, 200)), "down 0, up 100, down 200, up 950; inferred"},
		"mouse mode ignores the key":        {mouse, true, at(spaceDown, 0), "; mouse"},
	} {
		b, err := newButton("space", c.mode)
		must(t, err)
		b.releasePromised = c.promised
		var changes []string
		var ms int
		b.onChange = func(down bool) {
			change := "up"
			if down {
				change = "down"
			}
			changes = append(changes, fmt.Sprint(change, " ", ms))
		}
		for ms = 0; ms < 30000; ms += 10 {
			now := time.Unix(1e9, 0).Add(time.Duration(ms) * time.Millisecond)
			for _, sent := range c.sent {
				if sent.ms == ms {
					b.handle(sent.msg, now)
				}
			}
			b.handle(wakeMsg{}, now)
		}
		if got := fmt.Sprint(strings.Join(changes, ", "), "; ", b.modeUsed()); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestWhichKeysCanBeTheButton(t *testing.T) {
	for name, code := range map[string]rune{"space": tea.KeySpace, "pgup": tea.KeyPgUp, "f1": tea.KeyF1, "f20": tea.KeyF20, "f": 'f', "5": '5', "é": 'é'} {
		must(t, CheckKey(name))
		b, err := newButton(name, auto)
		must(t, err)
		equal(t, b.code, code)
	}
	for _, name := range []string{"", "q", "f0", "f21", "fx", "12", "enter", "\a"} {
		if err := CheckKey(name); !errors.Is(err, engine.ErrBadInput) {
			t.Errorf("%q: %v", name, err)
		}
	}
}

func TestTheButtonsLabel(t *testing.T) {
	for mode, want := range map[buttonMode]string{
		hold: "hold TAB to talk", inferred: "hold TAB to talk (inferred release)", toggle: "TAB toggles talk", mouse: "hold the mouse button to talk",
	} {
		b, err := newButton("tab", mode)
		must(t, err)
		equal(t, b.label(), want)
	}
}
