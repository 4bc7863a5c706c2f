package ui

import (
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"

	"ptt-tui/engine/view"
)

// The keys of a drill's review.
var (
	voiceKey    = bind("v", "hear as spoken", "v")
	overruleKey = bind("o", "overrule", "o")
	signOffKey  = bind("g", "sign off", "g")
	resultKey   = bind("i", "about the result", "i")
)

// longestComment is what the record takes.
const longestComment = 2000

func messageTitle(t *view.Transmission) string {
	return strings.TrimSuffix(fmt.Sprintf("message %d: %s", t.Number, t.Verdict), ": ")
}

// transmission is the present moment's, or nil.
func (r *reviewScreen) transmission() *view.Transmission {
	return r.picture.Moments[r.moment()].Transmission
}

func (r *reviewScreen) resultText() string {
	return strings.Join(append([]string{r.picture.Outcome}, r.picture.Notices...), "\n\n")
}

func (r *reviewScreen) startOverrule() {
	t := r.transmission()
	if t == nil || !t.Judgeable {
		r.showOverlay("Overrule", "Only a message of which the drill expected something has a verdict. In the review, n goes to the trainee's next.")
		return
	}
	title := "Overrule " + messageTitle(t)
	rule := func(verdict string) func() tea.Cmd {
		return func() tea.Cmd {
			return r.askInstructor(title, func() tea.Cmd { return r.askComment(t.Number, verdict, "") })
		}
	}
	items := []item{{"Right", "It holds all that it should", rule("right")}, {"Wrong", "Something is missing or wrong", rule("wrong")}}
	if t.Ruled {
		items = append(items, item{"The machine's verdict", "Take the ruling back", rule("machine")})
	}
	r.overlay = &menuScreen{title: title, intro: strings.Join(t.Lines, "\n"), menu: newMenu(items, r.closeOverlay)}
}

// askInstructor offers the name that was last given, so that it is seen each time and typed only once.
func (r *reviewScreen) askInstructor(title string, then func() tea.Cmd) tea.Cmd {
	r.ask(title, "The instructor's name, which goes on the record.", r.instructor, func(name string) tea.Cmd {
		r.instructor = name
		return then()
	})
	return nil
}

func (r *reviewScreen) askComment(message int, verdict, typed string) tea.Cmd {
	question := fmt.Sprintf("Why is message %d %s? The trainee will read this in the report.", message, verdict)
	if verdict == "machine" {
		question = "Why is the ruling taken back?"
	}
	r.ask("Comment", question, typed, func(comment string) tea.Cmd {
		err := r.recording.Overrule(message, verdict, r.instructor, comment)
		return r.decided(err, func() tea.Cmd { return r.askComment(message, verdict, comment) })
	})
	return nil
}

func (r *reviewScreen) ask(title, question, offered string, done func(answer string) tea.Cmd) {
	input := newInput()
	input.CharLimit = longestComment
	input.SetValue(offered)
	r.overlay = &inputScreen{title: title, question: question, input: input, done: done, cancel: r.closeOverlay}
}

func (r *reviewScreen) startSignOff() {
	signOff := func() tea.Cmd {
		return r.askInstructor("Sign off", func() tea.Cmd { return r.decided(r.recording.SignOff(r.instructor, ""), r.closeOverlay) })
	}
	items := []item{{"Sign off", "Accept this result, as an instructor", signOff}, {"Not yet", "", r.closeOverlay}}
	r.overlay = &menuScreen{title: "Sign off", intro: r.resultText(), menu: newMenu(items, r.closeOverlay)}
}

// decided shows the session as it now stands, which another instructor may have changed too. After a refusal it goes
// to again, so that what was typed is not lost.
func (r *reviewScreen) decided(err error, again func() tea.Cmd) tea.Cmd {
	r.load(r.moment())
	if err != nil {
		r.overlay = &page{title: "Not saved", text: err.Error(), done: again}
		return nil
	}
	return r.closeOverlay()
}
