package ui

import (
	"fmt"
	"slices"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine"
	"ptt-tui/engine/view"
)

// reviewScreen steps through a recorded session.
type reviewScreen struct {
	*app
	review  *engine.Review
	picture view.Review
	dir     string
	back    func() tea.Cmd

	moment, listener int
	overlay          *page
	message          string
}

func (a *app) startReview(dir string, back func() tea.Cmd) tea.Cmd {
	review, err := a.desk.Review(dir)
	if err != nil {
		return a.fail(err)
	}
	r := &reviewScreen{app: a, review: review, picture: review.Picture(), dir: dir, back: back}
	// What people most want to hear is themselves, as someone else got them.
	r.listener = max(0, slices.IndexFunc(r.picture.Crew, func(m view.Member) bool { return !m.You }))
	a.show(r)
	return nil
}

func (r *reviewScreen) close() {
	r.review.Stop()
	r.desk.Close()
}

func (r *reviewScreen) update(msg tea.Msg) tea.Cmd {
	key, ok := msg.(tea.KeyPressMsg)
	if r.overlay != nil {
		return r.overlay.update(msg)
	} else if !ok {
		return nil
	}
	crew, moments := r.picture.Crew, r.picture.Moments
	name := keyName(key)
	switch r.message = ""; {
	case name == "q", name == "esc":
		return r.back()
	case name == "w":
		r.read("Report", writeReport(r.dir))
	case len(moments) == 0:
	case name == "left":
		r.listener = (r.listener + len(crew) - 1) % len(crew)
	case name == "right", name == "tab":
		r.listener = (r.listener + 1) % len(crew)
	case name == "enter", name == "space":
		r.review.Play(r.moment, crew[r.listener].Name)
		r.message = "Playing as " + crew[r.listener].Name + " heard it"
		return wakeAfter(time.Second) // by when it is known whether there is sound
	case name == "s":
		r.review.Stop()
	case name == "m":
		why, ladder := r.review.Explain(r.moment, crew[r.listener].Name)
		r.read("Messages", why+"\n\n"+strings.Join(ladder, "\n"))
	case name == "n":
		r.nextOwn()
	default:
		r.moment = max(0, min(len(moments)-1, r.moment+scrollBy(name)))
	}
	return nil
}

// read lays a page over the review.
func (r *reviewScreen) read(title, text string) {
	r.overlay = &page{title: title, text: text, done: func() tea.Cmd {
		r.overlay = nil
		return nil
	}}
}

// nextOwn moves to the operator's next press.
func (r *reviewScreen) nextOwn() {
	moments, you := r.picture.Moments, slices.IndexFunc(r.picture.Crew, func(m view.Member) bool { return m.You })
	for i := 1; i <= len(moments) && you >= 0; i++ {
		if at := (r.moment + i) % len(moments); moments[at].Press && moments[at].Who == r.picture.Crew[you].Name {
			r.moment = at
			return
		}
	}
}

func (r *reviewScreen) view(width, height int) string {
	if r.overlay != nil {
		return r.overlay.view(width, height)
	}
	p, listener := r.picture, r.picture.Crew[r.listener].Name
	body := []string{spread(strong.Render("Review: "+p.Title), clock(p.Length), width)}
	if p.Outcome != "" {
		body = append(body, p.Outcome)
	}
	if len(p.Moments) == 0 {
		return frame(width, height, append(body, "", "Nothing happened in this session."), keys("q", "back"))
	}
	body = append(body, r.lanes(width, max(2, height/5))...)
	why, ladder := r.review.Explain(r.moment, listener)
	menu := list{cursor: r.moment}
	for _, m := range p.Moments {
		menu.items = append(menu.items, item{label: fmt.Sprintf("%5s %s %s", clock(m.At), fit(m.Who, 10), m.Text)})
	}
	body = append(append(body, menu.lines(width, max(2, (height-len(body)-4)*2/5))...), quiet.Render(strings.Repeat("─", width)))
	body = append(body, wrap(why, width)...)
	for _, rung := range ladder {
		body = append(body, quiet.Render(rung))
	}
	status := "Listen as ◀ " + strong.Render(listener) + " ▶  " + r.message
	if strings.HasPrefix(r.message, "Playing") && r.review.Silent() != nil {
		status = careful.Render("No sound: " + r.review.Silent().Error())
	}
	return frame(width, height, body, status, keys("↑↓", "step", "n", "my next", "←→", "listener", "Enter", "play", "m", "messages", "w", "report", "q", "back"))
}

// lanes draws the whole session, with a pointer at the present moment.
func (r *reviewScreen) lanes(width, room int) (lines []string) {
	const nameWidth = 12
	p, cells := r.picture, width-nameWidth
	now, cell := p.Moments[r.moment], p.Length/time.Duration(cells)+1
	crew := slices.Clone(p.Crew)
	for i := range crew {
		crew[i].You = crew[i].You || crew[i].Name == now.Who // both are kept on show
	}
	shown, _ := visibleCrew(crew, room)
	for _, m := range shown {
		lines = append(lines, fit(m.Name, nameWidth-1)+" "+timeline(m.Turns, cell*time.Duration(cells-1), cell, cells))
	}
	return append(lines, strings.Repeat(" ", nameWidth+int(now.At/cell))+"▲")
}
