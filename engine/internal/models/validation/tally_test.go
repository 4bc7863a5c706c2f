package validation

import (
	"fmt"
	"testing"
	"time"

	"ptt-tui/engine/internal/testbed"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/mcptt"
)

const ms = time.Millisecond

type message struct {
	mcptt.Message
	name string
}

func (m message) Name() string { return m.name }

var presser, holder, bystander = new(event.Member), new(event.Member), new(event.Member)

func sent(by *event.Member, name string) event.Event {
	return &event.Sent{Head: event.Head{Member: by}, Message: message{name: name}}
}

func arrived(at time.Duration, from, to *event.Member, name string) event.Event {
	return &event.Got{Head: event.Head{At: at * ms, Member: to, Peer: from}, Message: message{name: name}}
}

func answered(who *event.Member, outcome event.Outcome, delay time.Duration) event.Event {
	return &event.Access{Head: event.Head{Member: who}, Outcome: outcome, Delay: delay * ms}
}

func watch(events ...event.Event) *watcher {
	w := &watcher{presser: presser, period: 40 * ms, heard: map[int64]senders{}}
	for _, e := range events {
		w.Handle(e)
	}
	return w
}

func TestATrialIsJudgedByThePapersMethod(t *testing.T) {
	granted, right, wrong := answered(presser, event.Immediate, 90), decisions{right: 1, rightTime: 90 * ms}, decisions{wrong: 1, wrongTime: 90 * ms}
	request, answer := sent(presser, "Request"), sent(holder, "Granted")
	for name, c := range map[string]struct {
		events    []event.Event
		answerDue bool
		want      tally
	}{
		"asked and answered": {
			[]event.Event{request, arrived(10, presser, holder, "Request"), answer, arrived(50, holder, presser, "Granted"), granted, answered(holder, event.Denied, 1)},
			true, tally{all: right, kept: right, alone: 2},
		},
		"both heard in one period, and again too late to count": {
			[]event.Event{
				request, answer, arrived(41, presser, holder, "Request"), arrived(79, holder, presser, "Granted"), arrived(80, holder, presser, "Granted"), granted,
			},
			true, tally{all: right, kept: right, shared: 1},
		},
		"the first request lost": {
			[]event.Event{request, sent(presser, "Again"), arrived(50, presser, holder, "Again"), answer, arrived(90, holder, presser, "Granted"), granted},
			true, tally{all: right, alone: 2},
		},
		"an answer that only another gets": {[]event.Event{answer, arrived(10, holder, bystander, "Granted"), granted}, true, tally{all: right}},
		"seized from a holder":             {[]event.Event{sent(presser, "Floor Taken"), request, granted, &event.DoubleTalk{}}, true, tally{all: wrong, doubleTalk: 1}},
		"seized with nobody to answer":     {[]event.Event{sent(presser, "Floor Taken"), granted}, false, tally{all: right}},
		"a second call":                    {[]event.Event{&event.SplitCall{}, granted}, false, tally{all: wrong, kept: wrong}},
		"refused":                          {[]event.Event{answered(presser, event.Failed, 90)}, false, tally{all: wrong, kept: wrong}},
	} {
		var got tally
		got.add(watch(c.events...), c.answerDue)
		testbed.Equal(t, name, got, c.want)
	}
}

func TestTheFiguresOfATally(t *testing.T) {
	got := tally{kept: decisions{right: 4}, doubleTalk: 1, shared: 3, alone: 4}
	for i := range time.Duration(5) {
		got.all.add(i >= 3, (i+1)*10*ms)
	}
	testbed.Equal(t, "the figures", fmt.Sprintf("%.3g", []float64{
		got.all.wrongShare(), got.all.wrongRatio(), got.all.mean(), got.all.meanOfBoth(), got.discardedShare(), got.doubleTalkShare(), got.sharedRatio(),
	}), "[0.4 0.667 20 30 0.2 0.2 0.75]")
}

func TestOnlyAPressesFirstPlaceInTheQueueCounts(t *testing.T) {
	c := &queueCount{outcomes: map[event.Outcome]int{}, waiting: map[*event.Member]bool{}}
	queued := func(who *event.Member, position int) event.Event {
		return &event.Queued{Head: event.Head{Member: who}, Position: position}
	}
	for _, e := range []event.Event{
		queued(holder, 1), queued(presser, 2), queued(holder, 2), answered(presser, event.AfterWait, 0), queued(presser, 3),
		answered(presser, event.AfterWait, 0), answered(holder, event.Abandoned, 0), answered(holder, event.Immediate, 0), &event.DoubleTalk{},
	} {
		c.Handle(e)
	}
	testbed.Equal(t, "the outcomes", c.outcomes, map[event.Outcome]int{event.AfterWait: 2, event.Abandoned: 1, event.Immediate: 1})
	testbed.Equal(t, "the percentages behind another and over another", []float64{c.percent(c.behind), c.percent(c.doubleTalk)}, []float64{50, 25})
}
