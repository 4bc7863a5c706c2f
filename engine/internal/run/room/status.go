package room

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/view"
	"ptt-tui/mcptt"
)

// status is how one member stands in one call.
type status struct {
	state    view.State
	since    time.Duration
	pressed  bool
	position int
	cause    mcptt.Cause
	other    *event.Member // who pre-empted, or who rings
	talker   *event.Member // as this member's radio knows
	warned   bool
	ringing  bool
	calling  bool
	callType mcptt.CallType
	turns    []view.Turn
}

func (st *status) follow(e event.Event) {
	switch e := e.(type) {
	case *event.Pressed:
		st.pressed = true
		if st.state != view.Queued && st.state != view.YourTurn {
			st.enter(view.Requesting, e.At)
		}
	case *event.Released:
		st.pressed, st.since = false, e.At
	case *event.Queued:
		st.position = e.Position
		st.enter(view.Queued, e.At)
	case *event.Offered:
		st.enter(view.YourTurn, e.At)
	case *event.Access:
		st.cause = e.Cause
		if e.Outcome.Refused() {
			st.enter(view.Denied, e.At)
		} else {
			st.enter(view.Idle, e.At)
		}
	case *event.Talking:
		st.warned, st.talker = false, nil
		st.enter(view.Talk, e.At)
	case *event.Warned:
		st.warned = true
	case *event.Stopped:
		st.stop(e)
	case *event.Taken:
		st.talker = e.Peer
		if st.state == view.PreEmpted && st.other == nil {
			st.other = e.Peer // Floor Revoke does not say who
		}
	case *event.Idle:
		st.talker = nil
	case *event.Ringing:
		st.ringing, st.other = true, e.Peer
	case *event.RingingBack:
		st.calling = true
	case *event.CallUp:
		st.ringing, st.calling, st.callType = false, false, e.Type
	case *event.Retyped:
		st.ringing, st.calling, st.callType = false, false, e.Type
	case *event.CallDown:
		st.ringing, st.calling, st.callType, st.talker = false, false, mcptt.Normal, nil
	}
}

func (st *status) stop(e *event.Stopped) {
	st.cause, st.other = e.Cause, e.Peer
	switch e.Cause {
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
	st.state, st.since = state, at
	switch state {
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
	if refused && !st.pressed && now-st.since > refusalShown {
		return view.Idle
	}
	return st.state
}
