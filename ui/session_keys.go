package ui

import (
	"strconv"
	"time"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine/view"
)

// The keys of a live session.
var (
	quitKey      = bind("q", "quit", "q")
	helpKey      = bind("?", "help", "?")
	actionsKey   = bind("a", "actions", "a", "/")
	modeKey      = bind("t", "mode", "t")
	paneKey      = bind("g", "groups, locations, crew", "g")
	emergencyKey = bind("e e", "emergency", "e")
	linkKey      = bind("l", "link", "l")
	queueingKey  = bind("u", "queueing", "u")
	plusKey      = bind("+/-", "delay", "+", "=") // its help stands for minusKey too
	minusKey     = unlisted("-")
	pauseKey     = bind("p", "pause", "p")
	contendKey   = bind("c", "contend", "c")
	preEmptKey   = bind("x", "pre-empt", "x")
	monitorKey   = bind("m", "monitor", "m")
	nextCallKey  = bind("Tab", "next call", "tab")
	answerKey    = meaning(enterKey, "answer")
	hangUpKey    = bind("h", "hang up", "h")
)

// commandKeys are those that go straight to the engine.
var commandKeys = map[view.CommandID]key.Binding{
	view.NextLink:       linkKey,
	view.ToggleQueueing: queueingKey,
	view.MoreDelay:      plusKey,
	view.LessDelay:      minusKey,
	view.TogglePause:    pauseKey,
	view.Contend:        contendKey,
	view.PreEmpt:        preEmptKey,
	view.NextMonitor:    monitorKey,
	view.NextCall:       nextCallKey,
	view.Answer:         answerKey,
	view.HangUp:         hangUpKey,
}

// The lines of help are worded once, since a session is drawn many times a second.
var (
	practiceHelp = helpLine(linkKey, queueingKey, plusKey, contendKey, preEmptKey, monitorKey, pauseKey)
	drillHelp    = helpLine(emergencyKey, answerKey, hangUpKey, nextCallKey, monitorKey, pauseKey)
	consoleHelp  = helpLine(meaning(nextCallKey, "next group"), paneKey, answerKey, hangUpKey, pauseKey)
	sessionHelp  = helpLine(modeKey, actionsKey, helpKey, quitKey)
	searchHelp   = helpLine(bind("type", "to search", "a letter"), arrowKeys, enterKey, escapeKey)
)

// fullHelp is what helpKey shows. The spaces line up its second column.
func fullHelp(b *button) []string {
	return []string{
		b.howToTalk(),
		helpLine(meaning(modeKey, "hold or toggle. Without key release (tmux, xterm) letting go is late")),
		helpLine(meaning(linkKey, "next link: on-network, relay, ProSe   "), meaning(queueingKey, "queueing on or off")),
		helpLine(bind("+ -", "extra mouth-to-ear delay            ", plusKey.Keys()...), pauseKey),
		helpLine(meaning(contendKey, "someone presses now                   "), meaning(preEmptKey, "someone pre-empts now")),
		helpLine(meaning(monitorKey, "hear yourself: live, after, off       "), meaning(nextCallKey, "select your next call")),
		helpLine(meaning(emergencyKey, "raise or cancel an emergency alert  "), answerKey, hangUpKey),
		helpLine(meaning(actionsKey, "everything else: private, broadcast and emergency calls, dual floor…")),
		"",
		"Timeline: ▆ talks  ░ requests  ▒ queued  x denied  ! cut off",
		"Tones: three beeps, talk; low tone, refused or cut off; two pips, queued",
	}
}

func (s *sessionScreen) handleKey(press tea.KeyPressMsg) tea.Cmd {
	s.showsHelp = key.Matches(press, helpKey) && !s.showsHelp // any key puts it away
	switch {
	case key.Matches(press, quitKey):
		return s.end()
	case key.Matches(press, paneKey):
		s.pane = (s.pane + 1) % paneCount
	case key.Matches(press, modeKey):
		s.button.nextMode()
		s.noteMode()
	case key.Matches(press, actionsKey):
		s.openActions()
	case key.Matches(press, emergencyKey):
		s.pressEmergency()
	}
	for command, binding := range commandKeys {
		if key.Matches(press, binding) {
			s.live.Do(command)
		}
	}
	if number, err := strconv.Atoi(press.String()); err == nil && s.snapshot.Choices != nil {
		s.live.Do(view.Choose(number))
	}
	return nil
}

// armedFor is the time in which a second e raises the alert: a real emergency button is hard to hit by accident.
const armedFor = 2 * time.Second

// pressEmergency works the alert on a second press, or on a hold that lasts until the key repeats.
func (s *sessionScreen) pressEmergency() {
	now := time.Now()
	switch {
	case now.Sub(s.alertedAt) < longestRepeatDelay: // still held: it must not raise and cancel by turns
		s.alertedAt = now
	case now.Sub(s.armedAt) < armedFor:
		s.live.Do(view.ToggleAlert)
		s.armedAt = time.Time{}
		s.alertedAt = now
	default:
		s.armedAt = now
	}
}

func (s *sessionScreen) openActions() {
	s.actions = newActionMenu(s.live.Commands(), s.live.Do, s.closeActions)
}

func (s *sessionScreen) closeActions() tea.Cmd {
	s.actions = nil
	return nil
}
