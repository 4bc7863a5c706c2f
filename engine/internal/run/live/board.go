package live

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/observe/narrate"
	"ptt-tui/engine/view"
	"ptt-tui/mcptt"
)

const (
	// history is how much of the timeline is kept, and logLines how much of the log.
	history  = 2 * time.Minute
	logLines = 100
	// linger is how long a refusal stays on show after the button is let go.
	linger  = 2500 * time.Millisecond
	ongoing = scenario.MaxDuration
)

// board is the sink that keeps what the screen shows.
type board struct {
	session *core.Session
	you     *core.Member
	ear     *ear.Ear
	urgent  bool // the operator's own state has changed since the last snapshot

	statuses map[seat]*status
	alerts   map[*core.Member]*core.Call // those that have reached the operator
	declared []declared                  // the emergencies that have
	log      []view.Line

	access, latency, parts string
	fault                  string
	trouble                string // a double talk or split call
	troubleAt              time.Duration
}

// declared is a member's emergency or imminent peril in a call.
type declared struct {
	seat
	callType string
}

type seat struct {
	call   *core.Call
	member *core.Member
}

// status is how one member stands in one call.
type status struct {
	state    view.State
	since    time.Duration
	pressed  bool
	position int
	cause    string
	other    *core.Member // who pre-empted, or who rings
	talker   *core.Member // as this member's radio knows
	warned   bool
	ringing  bool
	calling  bool
	callType string
	turns    []view.Turn
}

func newBoard(s *core.Session, you *core.Member, e *ear.Ear) *board {
	b := &board{session: s, you: you, ear: e, statuses: map[seat]*status{}, alerts: map[*core.Member]*core.Call{}}
	e.OnCaption = func(at time.Duration, t *core.Spurt, text string) {
		b.add(view.Line{At: at, Text: narrate.Talker(t, you) + ": " + text, Caption: true})
	}
	s.Subscribe(b)
	return b
}

func (b *board) status(c *core.Call, m *core.Member) *status {
	st := b.statuses[seat{c, m}]
	if st == nil {
		st = new(status)
		b.statuses[seat{c, m}] = st
	}
	return st
}

func (b *board) alerting(m *core.Member) bool {
	return b.alerts[m] != nil || m == b.you && m.Status.Alerting
}

func (b *board) add(line view.Line) {
	b.log, b.urgent = append(b.log[max(0, len(b.log)-logLines):], line), true
}

func (b *board) warn(text string) { b.add(view.Line{At: b.session.Now(), Text: text, Warning: true}) }

// shows reports whether the operator may know of a call.
func (b *board) shows(c *core.Call) bool {
	return c.Has(b.you) || c.Kind == mcptt.GroupCall && b.you.Role >= scenario.Dispatcher
}

// Handle implements core.Sink.
func (b *board) Handle(e *core.Event) {
	if e.Kind >= core.Sent || e.Call != nil && !b.shows(e.Call) && e.Member != b.you {
		return
	}
	if e.Call != nil && e.Member != nil {
		b.status(e.Call, e.Member).follow(e)
		b.urgent = b.urgent || e.Member == b.you
	}
	b.measure(e)
	switch e.Kind {
	case core.AlertRaised, core.AlertCancelled:
		if e.Member == b.you {
			b.alerts[e.Peer] = map[core.Kind]*core.Call{core.AlertRaised: e.Call}[e.Kind]
		}
	case core.Declared, core.StoodDown:
		if e.Member == b.you {
			b.noteDeclared(e)
		}
	case core.Cue:
		b.urgent = true
	case core.DoubleTalk, core.SplitCall:
		b.trouble, b.troubleAt = map[core.Kind]string{core.DoubleTalk: "TWO TALKERS", core.SplitCall: "SPLIT CALL"}[e.Kind], e.At
	}
	if text, warning := narrate.Event(e, b.you); text != "" {
		b.add(view.Line{At: e.At, Text: text, Warning: warning})
	}
}

func (b *board) noteDeclared(e *core.Event) {
	whose := seat{e.Call, e.Peer}
	b.declared = slices.DeleteFunc(b.declared, func(d declared) bool { return d.seat == whose })
	if e.Kind == core.Declared {
		b.declared = append(b.declared, declared{whose, e.Text})
	}
}

// declaredBy names the kind of trouble that a member is known to have declared, or gives "".
func (b *board) declaredBy(m *core.Member) string {
	for _, d := range b.declared {
		if d.member == m {
			return d.callType
		}
	}
	return ""
}

func (b *board) measure(e *core.Event) {
	switch {
	case e.Kind == core.Access && e.Member == b.you:
		b.access = narrate.Millis(e.Delay) + ", " + narrate.Outcome(e.Outcome)
	case e.Kind == core.Hearing && (e.Member == b.you || e.Peer == b.you && e.Member == b.ear.MonitorIn(e.Call)):
		b.latency = narrate.Millis(e.Reception.MouthToEar()) + ", " + narrate.Name(e.Peer, b.you, false) + " to " + narrate.Name(e.Member, b.you, false)
		b.parts = narrate.Parts(e.Reception)
	}
}

func (st *status) follow(e *core.Event) {
	switch e.Kind {
	case core.Pressed:
		if st.pressed = true; st.state != view.Queued && st.state != view.YourTurn {
			st.enter(view.Requesting, e.At)
		}
	case core.Released:
		st.pressed, st.since = false, e.At
	case core.Queued:
		st.position = e.N
		st.enter(view.Queued, e.At)
	case core.Offered:
		st.enter(view.YourTurn, e.At)
	case core.Access:
		st.cause = e.Text
		st.enter(map[core.Outcome]view.State{core.Denied: view.Denied, core.Failed: view.Denied}[e.Outcome], e.At)
	case core.Talking:
		st.warned, st.talker = false, nil
		st.enter(view.Talk, e.At)
	case core.Warned:
		st.warned = true
	case core.Stopped:
		st.stop(e)
	case core.Taken:
		if st.talker = e.Peer; st.state == view.PreEmpted && st.other == nil {
			st.other = e.Peer // Floor Revoke does not say who
		}
	case core.Idle:
		st.talker = nil
	case core.Ringing:
		st.ringing, st.other = true, e.Peer
	case core.RingingBack:
		st.calling = true
	case core.CallUp, core.Retyped:
		st.ringing, st.calling, st.callType = false, false, e.Text
	case core.CallDown:
		st.ringing, st.calling, st.callType, st.talker = false, false, "", nil
	}
}

func (st *status) stop(e *core.Event) {
	switch st.cause, st.other = e.Text, e.Peer; mcptt.Cause(e.Text) {
	case "":
		st.enter(view.Idle, e.At)
	case mcptt.TalkedTooLong:
		st.enter(view.TimedOut, e.At)
	default:
		st.enter(view.PreEmpted, e.At)
	}
}

func (st *status) enter(state view.State, at time.Duration) {
	if state == st.state {
		return
	}
	// Snapshots share the old turns, so change a copy.
	st.turns = slices.DeleteFunc(slices.Clone(st.turns), func(t view.Turn) bool { return t.To < at-history })
	if last := len(st.turns) - 1; last >= 0 && st.turns[last].To == ongoing {
		st.turns[last].To = at
	}
	switch st.state, st.since = state, at; state {
	case view.Talk, view.Requesting, view.Queued:
		st.turns = append(st.turns, view.Turn{From: at, To: ongoing, State: state})
	case view.Denied:
		st.turns = append(st.turns, view.Turn{From: at, To: at, State: state})
	case view.PreEmpted, view.TimedOut:
		st.turns = append(st.turns, view.Turn{From: at, To: at, State: view.PreEmpted})
	}
}

// current is the state, once a refusal has had its time on show.
func (st *status) current(now time.Duration) view.State {
	refused := st.state == view.Denied || st.state == view.PreEmpted || st.state == view.TimedOut
	if refused && !st.pressed && now-st.since > linger {
		return view.Idle
	}
	return st.state
}
