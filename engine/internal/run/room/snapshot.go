package room

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"ptt-tui/engine/internal/observe/ear"
	"ptt-tui/engine/internal/observe/narrate"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/view"
	"ptt-tui/mcptt"
)

func (b *board) snapshot(paused bool) *view.Snapshot {
	w, call := b.world, b.you.Selected()
	v := &view.Snapshot{
		Title: w.Scenario.Name, You: b.you.Name, Now: w.Now(), End: w.End(), Call: narrate.Call(call, b.you),
		Settings: b.settings(call), Alarm: b.alarm(call), Access: b.access, Latency: b.latency, LatencyParts: b.parts, Log: slices.Clip(b.log),
	}
	v.State, v.Headline, v.Detail = b.banner(call)
	if paused {
		v.State, v.Headline, v.Detail = view.Paused, "PAUSED", "press p to go on"
	}
	b.listCrew(v, call)
	for _, other := range b.selectable() {
		if st := b.of(other, b.you); other != call && st.talker != nil {
			v.OtherCalls = append(v.OtherCalls, narrate.Call(other, b.you)+": "+st.talker.Identity()+" talks")
		} else if other != call && other.Kind == mcptt.GroupCall {
			v.OtherCalls = append(v.OtherCalls, other.Name)
		}
	}
	if b.you.Role >= field.Dispatcher {
		v.Console, v.OtherCalls = b.console(), nil
	}
	return v
}

func (b *board) settings(call *event.Call) []string {
	settings := []string{narrate.Link(call.Place(b.you).Link), "queueing " + narrate.OnOrOff(call.Config.Queueing)}
	if call.Config.DualFloor {
		settings = append(settings, "dual floor")
	}
	if load, priority := b.world.Cell(); load > 0 {
		settings = append(settings, fmt.Sprintf("cell %.0f%% full", 100*load)+either(priority, "", ", no priority"))
	}
	if extra := b.world.ExtraDelay(); extra > 0 {
		settings = append(settings, "extra delay "+narrate.Millis(extra))
	}
	if as := b.ear.MonitorIn(call); as != nil && b.ear.Monitoring != ear.Off {
		settings = append(settings, either(b.ear.Monitoring == ear.AsSpoken, "monitor as ", "playback as ")+as.Name)
	}
	return settings
}

func (b *board) alarm(call *event.Call) string {
	var alarms []string
	if b.unsaved {
		alarms = append(alarms, "NOT BEING SAVED")
	}
	if t := b.of(call, b.you).callType; t != mcptt.Normal {
		alarms = append(alarms, narrate.Shout(t)+" CALL")
	}
	for _, d := range b.declared {
		if d.call == b.you.Home() {
			alarms = append(alarms, narrate.Shout(d.callType)+": "+d.member.Identity())
		} else {
			alarms = append(alarms, narrate.Shout(d.callType)+": "+d.member.Identity()+" in "+d.call.Name)
		}
	}
	for _, m := range b.world.Members() {
		if b.alerting(m) {
			alarms = append(alarms, "ALERT: "+m.Identity())
		}
	}
	for _, r := range b.world.Requests() {
		if r.To == b.you && b.you.Role < field.Dispatcher {
			alarms = append(alarms, "CALL BACK "+r.From.Name)
		}
	}
	if b.trouble != "" && b.world.Now()-b.troubleAt < 2*refusalShown {
		alarms = append(alarms, b.trouble)
	}
	return strings.Join(alarms, " · ")
}

// heardFrom names who has the floor, or is still being heard.
func (b *board) heardFrom(call *event.Call) string {
	var names []string
	if talker := b.of(call, b.you).talker; talker != nil {
		names = append(names, talker.Identity())
	}
	for _, t := range b.ear.Playing() {
		name := t.Talker.Identity()
		if t.Call != call {
			name += " on " + narrate.Call(t.Call, b.you)
		}
		if t.Talker != b.you && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return strings.Join(names, " and ")
}

func (b *board) banner(call *event.Call) (state view.State, headline, detail string) {
	own, from := b.of(call, b.you), b.heardFrom(call)
	state = own.current(b.world.Now())
	switch {
	case own.ringing:
		return view.Ringing, "RINGING", "Call from " + narrate.Name(own.other, b.you) + ": Enter answers, h rejects"
	case own.calling:
		return view.Calling, "CALLING", "Calling: waiting for an answer; h hangs up"
	case state == view.Talk && own.warned:
		return state, "TALK NOW", "Talk now, but finish: your time is nearly up"
	case state == view.Talk && from != "":
		return state, "TALK NOW", "Talk now; also receiving from " + from
	case state == view.Talk:
		return state, "TALK NOW", "Talk now: you have the floor"
	case state == view.Requesting:
		return state, "WAIT", "Requesting the floor: wait for the tone"
	case state == view.Queued && from != "":
		return state, fmt.Sprint("QUEUED ", own.position), fmt.Sprintf("Queued at position %d while %s talks", own.position, from)
	case state == view.Queued:
		return state, fmt.Sprint("QUEUED ", own.position), fmt.Sprint("Queued at position ", own.position)
	case state == view.YourTurn:
		return state, "YOUR TURN", "Your turn: press now to take the floor"
	case state == view.Denied:
		return state, "DENIED", "Denied: " + string(own.cause)
	case state == view.TimedOut:
		return state, "TIME OUT", "Time out: you talked too long"
	case state == view.PreEmpted && own.cause != mcptt.PreEmpted:
		return state, "CUT OFF", "Cut off: " + string(own.cause)
	case state == view.PreEmpted && own.other != nil:
		return state, "PRE-EMPTED", "Pre-empted by " + own.other.Name
	case state == view.PreEmpted:
		return state, "PRE-EMPTED", "Pre-empted by a higher priority"
	case b.you.Status.Inhibited:
		return view.Denied, "INHIBITED", "Your radio has been inhibited by dispatch"
	case call.Place(b.you).Link == field.NoCoverage:
		return view.Denied, "NO COVERAGE", "No coverage: nobody can hear you"
	case from != "":
		return view.Receiving, "RECEIVING", "Receiving from " + from
	case call.Kind == mcptt.BroadcastCall && !call.Place(b.you).InCall:
		return view.Idle, "BROADCAST", "Your next press is a broadcast: " + call.Name + "; h cancels"
	case !call.Place(b.you).InCall:
		return view.NoCall, "IDLE", "Idle: no call yet; a press starts one"
	}
	return view.Idle, "IDLE", "Idle: the floor is free"
}

var stateWords = map[view.State]string{
	view.Idle: "idle", view.Requesting: "requesting", view.Talk: "talking", view.YourTurn: "turn offered",
	view.Denied: "denied", view.PreEmpted: "pre-empted", view.TimedOut: "timed out",
}

func (b *board) listCrew(v *view.Snapshot, call *event.Call) {
	var waiting []*event.Member
	for _, m := range call.Members {
		st, place := b.of(call, m), call.Place(m)
		state := st.current(v.Now)
		row := view.Member{
			Name: m.Name, Link: narrate.Link(place.Link), Priority: place.Priority, You: m == b.you, Active: state != view.Idle,
			State: stateWords[state], Turns: st.turns,
		}
		if place.Link == field.Relay && !place.Relays {
			row.Link = "via relay"
		} else if m.Gateway != nil {
			row.Link = m.Gateway.Name
		}
		switch {
		case state == view.Queued:
			row.State, waiting = fmt.Sprint("queued ", st.position), append(waiting, m)
		case state != view.Idle:
		case b.alerting(m):
			row.State, row.Active = "ALERT", true
		case b.declaredBy(m) != mcptt.Normal:
			row.State, row.Active = strings.TrimPrefix(narrate.Shout(b.declaredBy(m)), "IMMINENT "), true
		case m.Status.Inhibited:
			row.State = "inhibited"
		case st.ringing:
			row.State = "ringing"
		case !place.InCall:
			row.State = "no call"
		case st.talker != nil:
			row.State = "listening"
		}
		v.Crew = append(v.Crew, row)
	}
	// Off-network those pushed back by a higher priority are not told, so their own positions can be stale.
	slices.SortStableFunc(waiting, func(x, y *event.Member) int {
		return cmp.Or(cmp.Compare(call.Place(y).Priority, call.Place(x).Priority), cmp.Compare(b.of(call, x).position, b.of(call, y).position))
	})
	for _, m := range waiting {
		v.Queue = append(v.Queue, m.Name)
	}
}
