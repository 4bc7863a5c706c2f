package room

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/observe/narrate"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/world"
	"ptt-tui/engine/view"
	"ptt-tui/mcptt"
)

const (
	// history is how much of the timeline is kept, and logLines how much of the log.
	history  = 2 * time.Minute
	logLines = 100
	// refusalShown is how long a refusal stays on show after the button is let go.
	refusalShown = 2500 * time.Millisecond
	ongoing      = field.MaxDuration
)

// board is the sink that keeps what the screen shows.
type board struct {
	event.NoSignalling
	world  *world.World
	you    *event.Member
	ear    *ear.Ear
	first  bool // it is that of the first seat, whose notes bear no name
	urgent bool // the person's own state has changed since the last snapshot

	statuses map[inCall]*status
	alerts   map[*event.Member]*event.Call // those that have reached the person
	declared []declared                    // the emergencies that have
	log      []view.Line

	access, latency, parts string
	unsaved                bool   // the disk has failed
	trouble                string // a double talk or split call
	troubleAt              time.Duration
}

// declared is a member's emergency or imminent peril in a call.
type declared struct {
	inCall
	callType mcptt.CallType
}

type inCall struct {
	call   *event.Call
	member *event.Member
}

func newBoard(w *world.World, you *event.Member, e *ear.Ear) *board {
	b := &board{world: w, you: you, ear: e, statuses: map[inCall]*status{}, alerts: map[*event.Member]*event.Call{}}
	w.Subscribe(b)
	return b
}

func (b *board) of(c *event.Call, m *event.Member) *status {
	st := b.statuses[inCall{c, m}]
	if st == nil {
		st = new(status)
		b.statuses[inCall{c, m}] = st
	}
	return st
}

func (b *board) alerting(m *event.Member) bool {
	return b.alerts[m] != nil || m == b.you && m.Status.Alerting
}

func (b *board) add(line view.Line) {
	b.log, b.urgent = append(b.log[max(0, len(b.log)-logLines):], line), true
}

func (b *board) caption(at time.Duration, t *event.Spurt, text string) {
	b.add(view.Line{At: at, Text: narrate.Talker(t, b.you) + ": " + text, Caption: true})
}

func (b *board) warn(text string) { b.add(view.Line{At: b.world.Now(), Text: text, Warning: true}) }

// shows reports whether the person may know of a call.
func (b *board) shows(c *event.Call) bool {
	return c.Has(b.you) || c.Kind == mcptt.GroupCall && b.you.Role >= field.Dispatcher
}

// Handle implements event.Sink.
func (b *board) Handle(e event.Event) {
	if event.IsTraffic(e) || !b.concerns(e) {
		return
	}
	head := e.Header()
	if head.Call != nil && head.Member != nil {
		b.of(head.Call, head.Member).follow(e)
		b.urgent = b.urgent || head.Member == b.you
	}
	if head.Member == b.you {
		b.followOwn(e)
	}
	switch e := e.(type) {
	case *event.Hearing:
		if e.Member == b.you || e.Peer == b.you && e.Member == b.ear.MonitorIn(e.Call) {
			b.latency = narrate.Millis(e.Reception.MouthToEar()) + ", " + narrate.Name(e.Peer, b.you) + " to " + narrate.Name(e.Member, b.you)
			b.parts = narrate.Parts(e.Reception)
		}
	case *event.Cue:
		b.urgent = true
	case *event.DoubleTalk:
		b.trouble, b.troubleAt = "TWO TALKERS", e.At
	case *event.SplitCall:
		b.trouble, b.troubleAt = "SPLIT CALL", e.At
	}
	if text, warning := narrate.Event(e, b.you); text != "" {
		b.add(view.Line{At: head.At, Text: text, Warning: warning})
	}
}

// concerns reports whether the person may know of an event.
func (b *board) concerns(e event.Event) bool {
	head := e.Header()
	if input, is := e.(*event.Input); is && action.Is[*action.Note](input.Command) {
		return head.Member == b.you || head.Member == nil && b.first
	}
	return head.Call == nil || head.Member == b.you || b.shows(head.Call)
}

func (b *board) followOwn(e event.Event) {
	switch e := e.(type) {
	case *event.Access:
		b.access = narrate.Millis(e.Delay) + ", " + narrate.Outcome(e.Outcome)
	case *event.AlertRaised:
		b.alerts[e.Peer] = e.Call
	case *event.AlertCancelled:
		delete(b.alerts, e.Peer)
	case *event.Declared:
		b.forgetDeclared(inCall{e.Call, e.Peer})
		b.declared = append(b.declared, declared{inCall{e.Call, e.Peer}, e.Type})
	case *event.StoodDown:
		b.forgetDeclared(inCall{e.Call, e.Peer})
	}
}

func (b *board) forgetDeclared(whose inCall) {
	b.declared = slices.DeleteFunc(b.declared, func(d declared) bool { return d.inCall == whose })
}

// declaredBy names the kind of trouble that a member is known to have declared, or gives Normal.
func (b *board) declaredBy(m *event.Member) mcptt.CallType {
	for _, d := range b.declared {
		if d.member == m {
			return d.callType
		}
	}
	return mcptt.Normal
}
