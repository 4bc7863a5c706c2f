package ui

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
)

// The ways in which a key can work the button. In auto the terminal decides between hold and inferred.
const (
	auto     = "auto"
	hold     = "hold"
	inferred = "inferred"
	toggle   = "toggle"
	mouse    = "mouse" // the key does nothing
)

const (
	// firstRepeat is the longest that keyboards wait before repeating a key (X11: 660 ms), and nextRepeat
	// between repeats. Both are shortened once this keyboard has been timed.
	firstRepeat = 750 * time.Millisecond
	nextRepeat  = 200 * time.Millisecond
	slack       = 100 * time.Millisecond
	// interrupted keeps an inferred hold alive after another key has stopped its repeats.
	interrupted = 2 * time.Second
	// unproven is how long a silent key is believed to be down, on a terminal that claims to report releases
	// but has yet to report one.
	unproven = 10 * time.Second
)

// button turns key and mouse events into one clean press and release.
type button struct {
	code rune
	name string
	mode string
	// onChange is called when the button goes down or up.
	onChange func(down bool)

	claimed, proven, broken bool // the terminal's release reports: promised, seen, and missed

	down    bool
	byMouse bool
	// The physical key, as far as it is known.
	held                  bool
	last                  time.Time
	repeats               int
	deadline              time.Time // when the key counts as let go; zero for never
	doubtful              bool      // in toggle mode: the last press was the first repeat, or else a second tap
	first, steady, waited time.Duration
}

var namedKeys = map[string]rune{
	"space": tea.KeySpace, "tab": tea.KeyTab, "insert": tea.KeyInsert, "delete": tea.KeyDelete, "home": tea.KeyHome, "end": tea.KeyEnd,
	"pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown, "left": tea.KeyLeft, "right": tea.KeyRight,
}

// CheckKey refuses a name that cannot be the push-to-talk key.
func CheckKey(name string) error {
	_, err := newButton(name, auto)
	return err
}

func newButton(key, mode string) (*button, error) {
	b := &button{code: namedKeys[key], name: key, mode: mode, onChange: func(bool) {}, first: firstRepeat, steady: nextRepeat}
	if n, err := strconv.Atoi(strings.TrimPrefix(key, "f")); err == nil && key[0] == 'f' && n >= 1 && n <= 20 {
		b.code = tea.KeyF1 + rune(n-1)
	} else if letters := []rune(key); len(letters) == 1 && unicode.IsPrint(letters[0]) && key != "q" {
		b.code = letters[0]
	}
	if b.code == 0 {
		return nil, fmt.Errorf("%w: the key cannot be %q; use space, tab, insert, delete, home, end, pgup, pgdown, left, right, f1 to f20, "+
			"or one character other than q", engine.ErrBadInput, key)
	}
	return b, nil
}

// releases reports whether the terminal can be relied on to say when the key is let go.
func (b *button) releases() bool { return b.proven || (b.claimed || b.mode == hold) && !b.broken }

// inForce is any mode but auto.
func (b *button) inForce() string {
	switch {
	case b.mode == toggle, b.mode == mouse:
		return b.mode
	case b.mode != inferred && b.releases():
		return hold
	}
	return inferred
}

// recorded is the input mode for the session's record.
func (b *button) recorded() string {
	if b.byMouse {
		return mouse
	}
	return b.inForce()
}

func (b *button) label() string {
	key := strings.ToUpper(b.name)
	switch b.inForce() {
	case toggle:
		return key + " toggles talk"
	case mouse:
		return "hold the mouse button to talk"
	case inferred:
		return "hold " + key + " to talk (inferred release)"
	}
	return "hold " + key + " to talk"
}

func (b *button) nextMode() {
	b.letGo()
	b.mode = map[bool]string{true: auto, false: toggle}[b.mode == toggle]
}

func (b *button) set(down bool) {
	if down != b.down {
		b.down = down
		b.onChange(down)
	}
}

// letGo releases the button. A key that is still held must be let go before it counts again.
func (b *button) letGo() {
	b.doubtful = false
	b.set(false)
}

// Caps Lock and Shift must not change which key it is.
func (b *button) matches(k tea.Key) bool {
	return b.mode != mouse && unicode.ToLower(k.Code) == b.code && k.Mod&(tea.ModCtrl|tea.ModAlt) == 0
}

// handle takes the messages that concern the button, and reports whether this was one.
func (b *button) handle(msg tea.Msg, now time.Time) (cmd tea.Cmd, taken bool) {
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		if taken = b.matches(msg.Key()); taken {
			b.keyDown(now, msg.IsRepeat)
		} else if b.held && !b.deadline.IsZero() && !b.proven {
			b.deadline, b.repeats = now.Add(interrupted), 0
		}
	case tea.KeyReleaseMsg:
		b.proven = true
		if taken = unicode.ToLower(msg.Code) == b.code; taken {
			b.doubtful = false
			b.keyUp()
		}
	case tea.MouseClickMsg:
		if taken = msg.Button == tea.MouseLeft; taken && !b.down {
			b.byMouse = true
			b.set(true)
		}
	case tea.MouseReleaseMsg:
		if taken = b.byMouse; taken {
			b.set(false)
		}
	case tea.BlurMsg, suspendMsg: // the release would go to another window
		b.held, b.deadline = false, time.Time{}
		b.letGo()
	case wakeMsg:
		if taken = true; !b.deadline.IsZero() && !now.Before(b.deadline) {
			b.expire()
		}
		return nil, taken
	default:
		return nil, false
	}
	if !b.deadline.IsZero() {
		cmd = wakeAfter(b.deadline.Sub(now))
	}
	return cmd, taken
}

func (b *button) keyDown(now time.Time, flaggedRepeat bool) {
	gap := now.Sub(b.last)
	// No keyboard waits this long to repeat, so a release was missed.
	if b.held && !flaggedRepeat && !b.proven && b.releases() && gap > 2*firstRepeat {
		b.broken = true
		b.keyUp()
	}
	switch b.last = now; {
	case b.held:
		b.repeats++
		b.learn(gap)
	case flaggedRepeat: // it was held before we looked
		b.held, b.repeats = true, 1
	default:
		b.held, b.repeats, b.byMouse = true, 0, false
		b.set(b.mode != toggle || !b.down)
	}
	b.doubtful = b.mode == toggle && b.repeats == 1 && !b.releases()
	switch {
	case b.proven && b.mode != inferred:
		b.deadline = time.Time{}
	case b.releases() && b.mode != inferred && b.repeats < 2:
		b.deadline = now.Add(unproven)
	case b.releases() && b.mode != inferred:
		b.deadline = now.Add(firstRepeat)
	case b.repeats == 0:
		b.deadline = now.Add(b.first)
	default:
		b.deadline = now.Add(b.steady)
	}
}

// learn times the keyboard. The wait before the first repeat is believed only once more repeats follow it.
func (b *button) learn(gap time.Duration) {
	switch b.repeats {
	case 1:
		b.waited = gap
	case 3:
		if b.waited > 3*gap && b.waited > nextRepeat {
			b.first, b.steady = min(b.waited, firstRepeat)+slack, max(slack, min(nextRepeat, 2*gap+slack/2))
		}
	}
}

func (b *button) expire() {
	b.broken = b.broken || b.releases() && b.mode != inferred
	if b.doubtful {
		b.doubtful = false
		b.set(!b.down)
	}
	b.keyUp()
}

func (b *button) keyUp() {
	if b.held && b.mode != toggle && !b.byMouse {
		b.set(false)
	}
	b.held, b.deadline = false, time.Time{}
}
