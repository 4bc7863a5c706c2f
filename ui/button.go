package ui

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
)

// buttonMode is a way in which a key can work the button.
type buttonMode string

const (
	auto     buttonMode = "auto" // the terminal decides between hold and inferred
	hold     buttonMode = "hold"
	inferred buttonMode = "inferred"
	toggle   buttonMode = "toggle"
	mouse    buttonMode = "mouse" // the key does nothing
)

const (
	// The longest that keyboards wait before repeating a key (X11: 660 ms), and between repeats.
	longestRepeatDelay    = 750 * time.Millisecond
	longestRepeatInterval = 200 * time.Millisecond
	// repeatMargin is allowed beyond the times measured on this keyboard.
	repeatMargin = 100 * time.Millisecond
	// interruptedHold keeps an inferred hold alive after another key has stopped its repeats.
	interruptedHold = 2 * time.Second
	// unprovenHold is how long a silent key is believed to be down, on a terminal that promises to report
	// releases but has yet to report one.
	unprovenHold = 10 * time.Second
)

// button turns key and mouse events into one clean press and release.
type button struct {
	code               rune
	name               string
	mode, beforeToggle buttonMode
	// onChange is called when the button goes down or up.
	onChange func(down bool)

	// What is known of the terminal's reports of key releases.
	releasePromised, releaseSeen, releaseMissed bool

	down    bool
	byMouse bool

	// The physical key, as far as it is known.
	held           bool
	lastPress      time.Time
	repeats        int
	deadline       time.Time // when the key counts as let go; zero for never
	maybeSecondTap bool      // in toggle mode: the last press was the first repeat, or else a second tap

	// How long to wait for the first repeat and for each later one. They shorten once the keyboard has been timed.
	repeatDelay, repeatInterval time.Duration
	firstGap                    time.Duration // from this hold's press to its first repeat
}

var namedKeys = map[string]rune{
	"space": tea.KeySpace, "tab": tea.KeyTab, "insert": tea.KeyInsert, "delete": tea.KeyDelete, "home": tea.KeyHome, "end": tea.KeyEnd,
	"pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown, "left": tea.KeyLeft, "right": tea.KeyRight,
}

// CheckKey refuses a name that cannot be the push-to-talk key.
func CheckKey(name string) error {
	_, err := keyCode(name)
	return err
}

func keyCode(name string) (rune, error) {
	if code, ok := namedKeys[name]; ok {
		return code, nil
	}
	if number, ok := strings.CutPrefix(name, "f"); ok {
		if n, err := strconv.Atoi(number); err == nil && n >= 1 && n <= 20 {
			return tea.KeyF1 + rune(n-1), nil
		}
	}
	if letters := []rune(name); len(letters) == 1 && unicode.IsPrint(letters[0]) && name != "q" {
		return letters[0], nil
	}
	return 0, fmt.Errorf("%w: the key cannot be %q; use space, tab, insert, delete, home, end, pgup, pgdown, left, right, f1 to f20, "+
		"or one character other than q", engine.ErrBadInput, name)
}

func newButton(keyName string, mode buttonMode) (*button, error) {
	b := &button{mode: mode, repeatDelay: longestRepeatDelay, repeatInterval: longestRepeatInterval}
	b.disconnect()
	return b, b.useKey(keyName)
}

func (b *button) useKey(name string) error {
	code, err := keyCode(name)
	if err != nil {
		return err
	}
	b.code = code
	b.name = name
	return nil
}

// disconnect stops telling anyone of the button's changes.
func (b *button) disconnect() { b.onChange = func(bool) {} }

// reportsReleases reports whether the terminal can be relied on to say when the key is let go.
func (b *button) reportsReleases() bool {
	expected := b.releasePromised || b.mode == hold
	return b.releaseSeen || expected && !b.releaseMissed
}

// awaitsRelease reports whether the key is taken to be down until the terminal says that it is not.
func (b *button) awaitsRelease() bool { return b.mode != inferred && b.reportsReleases() }

// modeInForce is any mode but auto.
func (b *button) modeInForce() buttonMode {
	switch {
	case b.mode == toggle, b.mode == mouse:
		return b.mode
	case b.awaitsRelease():
		return hold
	}
	return inferred
}

// modeUsed is how the button was last worked, for the session's record.
func (b *button) modeUsed() buttonMode {
	if b.byMouse {
		return mouse
	}
	return b.modeInForce()
}

func (b *button) label() string {
	key := strings.ToUpper(b.name)
	switch b.modeInForce() {
	case toggle:
		return key + " toggles talk"
	case mouse:
		return "hold the mouse button to talk"
	case inferred:
		return "hold " + key + " to talk (inferred release)"
	}
	return "hold " + key + " to talk"
}

func (b *button) howToTalk() string {
	switch b.modeInForce() {
	case toggle:
		return "Press the key, wait for three beeps, speak, then press it again."
	case mouse:
		return "Hold the left mouse button, wait for three beeps, then speak."
	}
	return "Hold the key or the left mouse button, wait for three beeps, then speak."
}

func (b *button) nextMode() {
	b.letGo()
	if b.mode == toggle {
		b.mode = cmp.Or(b.beforeToggle, auto)
	} else {
		b.beforeToggle, b.mode = b.mode, toggle
	}
}

func (b *button) set(down bool) {
	if down != b.down {
		b.down = down
		b.onChange(down)
	}
}

// letGo releases the button. A key that is still held must be let go before it counts again.
func (b *button) letGo() {
	b.maybeSecondTap = false
	b.set(false)
}

// Caps Lock and Shift must not change which key it is.
func (b *button) matches(press tea.KeyPressMsg) bool {
	return b.mode != mouse && unicode.ToLower(press.Code) == b.code && press.Mod&(tea.ModCtrl|tea.ModAlt) == 0
}

// isRepeat reports whether a press comes from the button's key, while that is held.
func (b *button) isRepeat(press tea.KeyPressMsg) bool { return b.held && b.matches(press) }

// handle takes the messages that concern the button, and reports whether this was one.
func (b *button) handle(msg tea.Msg, now time.Time) (cmd tea.Cmd, taken bool) {
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		taken = b.matches(msg)
		if taken {
			b.keyDown(now, msg.IsRepeat)
		} else if b.held && !b.deadline.IsZero() && !b.releaseSeen {
			b.deadline = now.Add(interruptedHold)
			b.repeats = 0
		}
	case tea.KeyReleaseMsg:
		b.releaseSeen = true
		taken = unicode.ToLower(msg.Code) == b.code
		if taken {
			b.maybeSecondTap = false
			b.keyUp()
		}
	case tea.MouseClickMsg:
		taken = msg.Button == tea.MouseLeft
		if taken && !b.down {
			b.byMouse = true
			b.set(true)
		}
	case tea.MouseReleaseMsg:
		taken = b.byMouse
		if taken {
			b.set(false)
		}
	case tea.BlurMsg, suspendMsg: // the release would go to another window
		b.forgetKey()
		b.letGo()
	case wakeMsg:
		if !b.deadline.IsZero() && !now.Before(b.deadline) {
			b.expire()
		}
		return nil, true
	default:
		return nil, false
	}
	if !b.deadline.IsZero() {
		cmd = wakeAfter(b.deadline.Sub(now))
	}
	return cmd, taken
}

func (b *button) keyDown(now time.Time, flaggedRepeat bool) {
	gap := now.Sub(b.lastPress)
	b.lastPress = now
	// No keyboard waits this long to repeat, so a release was missed.
	if b.held && !flaggedRepeat && !b.releaseSeen && b.reportsReleases() && gap > 2*longestRepeatDelay {
		b.releaseMissed = true
		b.keyUp()
	}
	switch {
	case b.held:
		b.repeats++
		b.timeKeyboard(gap)
	case flaggedRepeat: // it was held before we looked
		b.held = true
		b.repeats = 1
	default:
		b.held = true
		b.repeats = 0
		b.byMouse = false
		b.set(b.mode != toggle || !b.down)
	}
	b.maybeSecondTap = b.mode == toggle && b.repeats == 1 && !b.reportsReleases()
	b.deadline = b.deadlineAfter(now)
}

// deadlineAfter gives the time by which the key counts as let go, if nothing follows a press.
func (b *button) deadlineAfter(press time.Time) time.Time {
	switch {
	case b.awaitsRelease() && b.releaseSeen:
		return time.Time{}
	case b.awaitsRelease() && b.repeats < 2:
		return press.Add(unprovenHold)
	case b.awaitsRelease():
		return press.Add(longestRepeatDelay)
	case b.repeats == 0:
		return press.Add(b.repeatDelay)
	}
	return press.Add(b.repeatInterval)
}

// timeKeyboard learns from a repeat. The wait before the first is believed only once more repeats follow it.
func (b *button) timeKeyboard(gap time.Duration) {
	switch b.repeats {
	case 1:
		b.firstGap = gap
	case 3:
		if b.firstGap > 3*gap && b.firstGap > longestRepeatInterval {
			b.repeatDelay = min(b.firstGap, longestRepeatDelay) + repeatMargin
			b.repeatInterval = max(repeatMargin, min(longestRepeatInterval, 2*gap+repeatMargin/2))
		}
	}
}

func (b *button) expire() {
	if b.awaitsRelease() {
		b.releaseMissed = true
	}
	if b.maybeSecondTap {
		b.maybeSecondTap = false
		b.set(!b.down)
	}
	b.keyUp()
}

func (b *button) keyUp() {
	if b.held && b.mode != toggle && !b.byMouse {
		b.set(false)
	}
	b.forgetKey()
}

func (b *button) forgetKey() {
	b.held = false
	b.deadline = time.Time{}
}
