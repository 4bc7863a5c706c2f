package ui

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine/view"
)

// reviewScreen steps through a recorded session.
type reviewScreen struct {
	*app
	recording recording
	picture   view.Review
	dir       string
	back      func() tea.Cmd

	moments  *menu
	listener int    // in the picture's crew
	overlay  screen // while a page is being read, or a question answered
	playing  string // what the last key started to play, if anything
}

// The keys of a review.
var (
	previousListenerKey = unlisted("left")
	nextListenerKey     = bind("←→", "listener", "right", "tab")
	playKey             = bind("Enter", "play", "enter", "space")
	silenceKey          = unlisted("s")
	messagesKey         = bind("m", "messages", "m")
	nextOwnKey          = bind("n", "my next", "n")
)

func (a *app) startReview(dir string, back func() tea.Cmd) tea.Cmd {
	review, err := a.desk.Review(dir)
	if err != nil {
		return a.fail(err)
	}
	return a.showReview(review, dir, back)
}

func (a *app) showReview(recording recording, dir string, back func() tea.Cmd) tea.Cmd {
	r := &reviewScreen{app: a, recording: recording, dir: dir, back: back}
	r.load(0)
	// What people most want to hear is themselves, as someone else got them.
	r.listener = max(0, slices.IndexFunc(r.picture.Crew, func(m view.Member) bool { return !m.You }))
	a.show(r)
	return nil
}

// load reads the session as it stands, and goes to a moment.
func (r *reviewScreen) load(moment int) {
	r.picture = r.recording.Picture()
	var items []item
	for _, m := range r.picture.Moments {
		text := m.Text
		if t := m.Transmission; t != nil {
			text = messageTitle(t) + " · " + text
		}
		items = append(items, item{label: fmt.Sprintf("%5s %s %s", clock(m.At), fit(m.Who, 10), text)})
	}
	r.moments = newMenu(items, r.back)
	r.moments.list.Select(moment)
}

func (r *reviewScreen) close() {
	r.recording.Stop()
	r.desk.Close()
}

func (r *reviewScreen) moment() int { return r.moments.list.Index() }

func (r *reviewScreen) listenerName() string { return r.picture.Crew[r.listener].Name }

func (r *reviewScreen) update(msg tea.Msg) tea.Cmd {
	if r.overlay != nil {
		return r.overlay.update(msg)
	}
	press, ok := msg.(tea.KeyPressMsg)
	if !ok {
		return nil
	}
	press = normalised(press)
	crew := len(r.picture.Crew)
	r.playing = ""
	switch {
	case key.Matches(press, backKey):
		return r.back()
	case key.Matches(press, reportKey):
		r.showOverlay("Report", writeReport(r.dir))
	case key.Matches(press, resultKey) && r.picture.Outcome != "":
		r.showOverlay("Result", r.resultText())
	case key.Matches(press, signOffKey) && r.picture.Scored:
		r.startSignOff()
	case len(r.picture.Moments) == 0:
	case key.Matches(press, overruleKey) && r.picture.Scored:
		r.startOverrule()
	case key.Matches(press, voiceKey) && r.transmission() != nil:
		r.recording.Play(r.moment(), r.picture.Moments[r.moment()].Who)
		r.playing = "Playing as it was spoken"
		return wakeAfter(time.Second)
	case key.Matches(press, previousListenerKey):
		r.listener = (r.listener + crew - 1) % crew
	case key.Matches(press, nextListenerKey):
		r.listener = (r.listener + 1) % crew
	case key.Matches(press, playKey):
		r.recording.Play(r.moment(), r.listenerName())
		r.playing = "Playing as " + r.listenerName() + " heard it"
		return wakeAfter(time.Second) // by when it is known whether there is sound
	case key.Matches(press, silenceKey):
		r.recording.Stop()
	case key.Matches(press, messagesKey):
		why, ladder := r.recording.Explain(r.moment(), r.listenerName())
		if t := r.transmission(); t != nil && len(t.Lines) > 0 {
			why = strings.Join(t.Lines, "\n") + "\n\n" + why
		}
		r.showOverlay("Messages", why+"\n\n"+strings.Join(ladder, "\n"))
	case key.Matches(press, nextOwnKey):
		r.goToNextOwnPress()
	default:
		r.moments.move(press)
	}
	return nil
}

func (r *reviewScreen) showOverlay(title, text string) {
	r.overlay = &page{title: title, text: text, done: r.closeOverlay}
}

func (r *reviewScreen) closeOverlay() tea.Cmd {
	r.overlay = nil
	return nil
}

func (r *reviewScreen) goToNextOwnPress() {
	you := slices.IndexFunc(r.picture.Crew, func(m view.Member) bool { return m.You })
	if you < 0 {
		return
	}
	moments := r.picture.Moments
	for i := range moments {
		at := (r.moment() + 1 + i) % len(moments)
		if moments[at].Press && moments[at].Who == r.picture.Crew[you].Name {
			r.moments.list.Select(at)
			return
		}
	}
}

func (r *reviewScreen) view(width, height int) string {
	if r.overlay != nil {
		return r.overlay.view(width, height)
	}
	p := r.picture
	body := []string{spread(strong.Render("Review: "+p.Title), clock(p.Length), width)}
	if p.Outcome != "" {
		body = append(body, p.Outcome)
	}
	if len(p.Notices) > 0 {
		body = append(body, caution.Render(strings.Join(p.Notices, " ")))
	}
	if len(p.Moments) == 0 {
		return frame(width, height, append(body, "", "Nothing happened in this session."), helpLine(backKey))
	}
	body = append(body, r.lanes(width, max(2, height/5))...)
	body = append(body, r.moments.lines(width, max(2, (height-len(body)-4)*2/5))...)
	body = append(body, rule(width))
	if t := r.transmission(); t != nil && len(t.Lines) > 0 {
		body = append(body, wrap(strings.Join(t.Lines, "\n"), width)...)
	}
	why, ladder := r.recording.Explain(r.moment(), r.listenerName())
	body = append(body, wrap(why, width)...)
	for _, rung := range ladder {
		body = append(body, quiet.Render(rung))
	}
	help := helpLine(meaning(arrowKeys, "step"), nextOwnKey, nextListenerKey, playKey, messagesKey, meaning(reportKey, "report"), backKey)
	if p.Scored {
		return frame(width, height, body, r.status(), helpLine(voiceKey, overruleKey, signOffKey, resultKey), help)
	}
	return frame(width, height, body, r.status(), help)
}

func (r *reviewScreen) status() string {
	status := "Listen as ◀ " + strong.Render(r.listenerName()) + " ▶  "
	if r.playing == "" {
		return status
	}
	if err := r.recording.Silent(); err != nil {
		return caution.Render("No sound: " + err.Error())
	}
	return status + r.playing
}

// lanes draws the whole session, with a pointer at the present moment.
func (r *reviewScreen) lanes(width, room int) (lines []string) {
	const nameWidth = 12
	cells := width - nameWidth
	cell := r.picture.Length/time.Duration(cells) + 1
	now := r.picture.Moments[r.moment()]
	crew := slices.Clone(r.picture.Crew)
	for i := range crew {
		crew[i].You = crew[i].You || crew[i].Name == now.Who // both are kept on show
	}
	shown, _ := visibleCrew(crew, room)
	for _, m := range shown {
		lines = append(lines, fit(m.Name, nameWidth-1)+" "+timeline(m.Turns, cell*time.Duration(cells-1), cell, cells))
	}
	return append(lines, strings.Repeat(" ", nameWidth+int(now.At/cell))+"▲")
}
