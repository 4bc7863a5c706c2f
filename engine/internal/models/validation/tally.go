package validation

import (
	"time"

	"ptt-tui/engine/internal/observe/stats"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/mcptt"
)

// decisions counts how presses ended.
type decisions struct {
	right, wrong         int
	rightTime, wrongTime time.Duration
}

func (d *decisions) add(wrong bool, access time.Duration) {
	if wrong {
		d.wrong++
		d.wrongTime += access
	} else {
		d.right++
		d.rightTime += access
	}
}

func (d decisions) presses() float64    { return float64(d.right + d.wrong) }
func (d decisions) wrongShare() float64 { return float64(d.wrong) / d.presses() }
func (d decisions) wrongRatio() float64 { return float64(d.wrong) / float64(d.right) }

// mean is the access time of the right decisions, in ms.
func (d decisions) mean() float64 { return stats.Millis(d.rightTime) / float64(d.right) }

// meanOfBoth is the access time of right and wrong decisions together, in ms.
func (d decisions) meanOfBoth() float64 { return stats.Millis(d.rightTime+d.wrongTime) / d.presses() }

// tally is the outcome of many trials of one case.
type tally struct {
	// all has every trial. kept has those that the paper keeps, whose first request and first answer both arrive.
	all, kept decisions
	// doubleTalk counts the trials in which two had the floor at once.
	doubleTalk int
	// Up to the first answer, the periods in which both radios were heard, and those in which one was.
	shared, alone int
}

func (t tally) discardedShare() float64  { return 1 - t.kept.presses()/t.all.presses() }
func (t tally) doubleTalkShare() float64 { return float64(t.doubleTalk) / t.all.presses() }
func (t tally) sharedRatio() float64     { return float64(t.shared) / float64(t.alone) }

// add counts a trial. If someone should have answered, taking the floor unanswered is the wrong decision.
func (t *tally) add(w *watcher, answerDue bool) {
	wrong := w.wrong || answerDue && w.seized
	t.all.add(wrong, w.access)
	if !w.request.lost() && !w.answer.lost() {
		t.kept.add(wrong, w.access)
	}
	if w.doubleTalk {
		t.doubleTalk++
	}
	for period, heard := range w.heard {
		switch {
		case period > int64(w.answer.arrived/w.period):
		case heard.presser && heard.other:
			t.shared++
		default:
			t.alone++
		}
	}
}

// crossing is the fate of the first message that one side sends.
type crossing struct {
	message mcptt.Message
	arrived time.Duration // 0 if it has not
}

func (c crossing) lost() bool { return c.message != nil && c.arrived == 0 }

type senders struct{ presser, other bool }

// watcher follows the measured press of one trial.
type watcher struct {
	presser *event.Member
	period  time.Duration

	done, wrong, seized, doubleTalk bool
	access                          time.Duration
	request, answer                 crossing
	heard                           map[int64]senders // by period
}

func (w *watcher) Handle(e event.Event) {
	switch e := e.(type) {
	case *event.SplitCall:
		w.wrong = true
	case *event.DoubleTalk:
		w.doubleTalk = true
	case *event.Sent:
		w.sent(e)
	case *event.Got:
		w.got(e)
	case *event.Access:
		if e.Member == w.presser {
			w.done, w.access = true, e.Delay
			w.wrong = w.wrong || !e.Outcome.Granted()
		}
	}
}

func (w *watcher) sent(e *event.Sent) {
	first := &w.answer
	if e.Member == w.presser {
		first = &w.request
		w.seized = w.seized || e.Message.Name() == "Floor Taken"
	}
	if first.message == nil {
		first.message = e.Message
	}
}

func (w *watcher) got(e *event.Got) {
	period := int64(e.At / w.period)
	heard, first := w.heard[period], &w.answer
	switch {
	case e.Peer == w.presser:
		heard.presser, first = true, &w.request
	case e.Member == w.presser:
		heard.other = true
	default:
		return
	}
	w.heard[period] = heard
	if e.Message == first.message && first.arrived == 0 {
		first.arrived = e.At
	}
}
