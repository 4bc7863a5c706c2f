package ui

import (
	"strings"
	"testing"
	"time"

	"ptt-tui/engine"
	"ptt-tui/engine/view"
)

func wrongMessage(v *view.Snapshot) {
	v.Drill, v.Mode = true, "learn"
	v.Prompt = "Command wants your count and your place.\nSay: “Command, Engine 2. We have three on the second floor, and we need a line.”"
	v.Message = &view.Message{
		Heard: "command engine two we have um four people", Verdict: "wrong", Missing: []string{"floor", "need"}, Wrong: []string{"count"},
		Coaching: []string{"Leave out fillers such as “um”.", "Slow down."},
	}
}

func TestAMessageIsShownWithItsFaults(t *testing.T) {
	drive(t, func(d *driver) {
		d.openSession()
		d.publish(wrongMessage)
		d.looksLike("message")
		d.fitsEverySize()
		d.resize(120, 40)
		d.looksLike("message-large")
		d.resize(80, 24)
		d.publish(func(v *view.Snapshot) { v.Message.Heard = strings.Repeat("and so on ", 50) })
		d.sees("…\nMissing  floor, need\nWrong    count\nTip      Leave out", "the roof is sagging")
		d.publish(dispatching)
		d.sees("✗ WRONG", "Units  Talking")
		d.fitsEverySize()
		d.publish(func(v *view.Snapshot) { v.Choices = []string{"three", "four"} })
		d.sees("✗ WRONG")
		d.seesNo("and so on")
	})
}

func TestEachStateOfAMessageHasItsOwnWords(t *testing.T) {
	for want, shown := range map[string]view.Snapshot{
		"Your message: listening to it…":  {Message: &view.Message{Pending: true}},
		"Your message: ✓ RIGHT":           {Message: &view.Message{Heard: "three", Verdict: "right"}},
		"Your message: ? UNSURE":          {Message: &view.Message{Heard: "tea", Verdict: "unsure"}},
		"Heard    “hello”":                {Message: &view.Message{Heard: "hello"}},
		"Heard    no words":               {Message: &view.Message{}},
		"Words not judged: no recogniser": {Words: "no recogniser"},
		"Words not judged: no microphone": {Words: "no microphone", Message: &view.Message{}},
	} {
		drive(t, func(d *driver) {
			d.openSession()
			d.publish(func(v *view.Snapshot) { v.Message, v.Words = shown.Message, shown.Words })
			d.sees(want)
			d.fitsEverySize()
			d.resize(120, 40)
			d.sees(want)
		})
	}
}

func TestAWideScreenHasBothSidesOfTheConversation(t *testing.T) {
	drive(t, func(d *driver) {
		d.run(d.app.startSession(d.scenario(2), engine.LiveOptions{}))
		d.resize(120, 40)
		for _, second := range []time.Duration{70, 80} {
			d.publish(func(v *view.Snapshot) { v.State, v.Now = view.Talk, second*time.Second })
			d.publish(func(v *view.Snapshot) { v.State, v.Message = view.Idle, &view.Message{Pending: true} })
			d.publish(func(v *view.Snapshot) { v.Now, v.Message = v.Now+time.Second, &view.Message{Heard: "received"} })
			d.enter(view.Receiving)
		}
		d.sees("Answer Command.", "1:01 » Command:", "1:10 » You: received", "1:20 » You: received")
		equal(t, strings.Count(d.text(), "You: received"), 2)
		d.publish(func(v *view.Snapshot) { v.Mode = "test" })
		d.sees("TEST · 1:21")
		d.seesNo("Answer Command.")
	})
}
