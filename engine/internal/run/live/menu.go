package live

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/engine/internal/observe/narrate"
	"ptt-tui/engine/view"
	"ptt-tui/mcptt"
)

// menu gathers commands.
type menu []view.Command

func (m *menu) key(id view.CommandID, label string) {
	*m = append(*m, view.Command{ID: id, Label: label})
}

func (m *menu) add(a scenario.Action, label string) {
	id, _ := json.Marshal(a) // strings and flags always encode
	m.key(view.CommandID(id), label)
}

func onOrOff(on bool) string { return map[bool]string{true: "on", false: "off"}[on] }

// Commands lists what the operator can do now.
func (s *Session) Commands() []view.Command {
	reply := make(chan menu, 1)
	s.order(func() { reply <- s.commands() })
	select {
	case m := <-reply:
		return m
	case <-s.done:
		return nil
	}
}

func (s *Session) commands() (m menu) {
	s.callCommands(&m)
	s.dispatchCommands(&m)
	s.privateCommands(&m)
	s.radioCommands(&m)
	m.key(view.NextMonitor, "Hear my own voice: live, after release, off")
	if s.core.Scenario.Drill != nil {
		return m
	}
	group := s.you.Home()
	for _, link := range links {
		if link != group.Place(s.you).Link {
			m.add(scenario.Action{Do: scenario.SetLink, Group: group.Name, To: []string{string(link)}}, "Move the group to another link: "+string(link))
		}
	}
	config := group.Config()
	m.key(view.ToggleQueueing, "Turn queueing "+onOrOff(!config.Queueing))
	m.add(policy(scenario.SetDualFloor, group, !config.DualFloor), "Turn dual floor "+onOrOff(!config.DualFloor))
	m.add(policy(scenario.SetAcknowledgements, group, !config.Acknowledge), "Turn floor acknowledgements "+onOrOff(!config.Acknowledge))
	s.networkCommands(&m)
	m.key(view.Contend, "Make someone contend for the floor")
	m.key(view.PreEmpt, "Make someone pre-empt")
	return m
}

func (s *Session) callCommands(m *menu) {
	call := s.you.Selected()
	place, own := call.Place(s.you), s.board.status(call, s.you)
	if own.ringing {
		m.key(view.Answer, "Answer the call")
		m.add(s.own(scenario.Reject), "Reject the call")
	}
	if own.state == view.Queued {
		m.add(s.own(scenario.QueuePosition), "Ask my position in the queue")
		m.add(s.own(scenario.Withdraw), "Withdraw from the queue")
	}
	m.key(view.ToggleAlert, map[bool]string{false: "Raise an emergency alert", true: "Cancel my emergency alert"}[s.you.Status.Alerting])
	m.add(s.own(scenario.Emergency), "Make this an emergency call")
	m.add(s.own(scenario.ImminentPeril), "Make this an imminent peril call")
	m.add(s.own(scenario.Downgrade), "Downgrade to a normal call")
	m.add(s.own(scenario.Broadcast), "Broadcast to the group with my next press")
	switch {
	case call.Kind != mcptt.GroupCall:
		m.key(view.HangUp, "Hang up")
	case place.InCall:
		m.key(view.HangUp, "Leave the call")
	default:
		m.add(s.own(scenario.Join), "Join or start the call")
	}
	for _, other := range s.selectable() {
		if other != call {
			m.add(s.own(scenario.Select, other.Name), "Select "+other.Name)
		}
	}
}

func (s *Session) privateCommands(m *menu) {
	for _, way := range []struct {
		label                 string
		manual, duplex, check bool
	}{
		{}, {label: ", if available", check: true}, {label: ", ringing first", manual: true},
		{label: ", ringing first, both talk at once", manual: true, duplex: true}, {label: ", both talk at once", duplex: true},
	} {
		for _, peer := range s.core.Members {
			if peer != s.you {
				a := s.own(scenario.PrivateCall, peer.Name)
				a.ManualAnswer, a.NoFloorControl, a.CheckAvailable = way.manual, way.duplex, way.check
				m.add(a, "Private call to "+peer.Name+way.label)
			}
		}
	}
}

// forOthers adds a command about each other member.
func (s *Session) forOthers(m *menu, verb scenario.Verb, label string, suits func(*core.Member) bool) {
	for _, other := range s.core.Members {
		if other != s.you && s.you.Role >= verb.Needs() && (suits == nil || suits(other)) {
			m.add(s.own(verb, other.Name), fmt.Sprintf(label, other.Name))
		}
	}
}

func (s *Session) toggle(m *menu, verb scenario.Verb, on bool, turnOn, turnOff string) {
	m.add(s.own(verb, strconv.FormatBool(!on)), map[bool]string{false: turnOn, true: turnOff}[on])
}

// radioCommands are the settings of the operator's own radio.
func (s *Session) radioCommands(m *menu) {
	st := &s.you.Status
	m.add(s.own(scenario.RequestPriority), "Request priority")
	m.add(s.own(scenario.ListMembers), "List members: who is in this group, and where")
	s.toggle(m, scenario.Available, !st.Busy, "Mark me available", "Mark me not available")
	s.toggle(m, scenario.WithholdLocation, st.WithholdLocation, "Withhold my location", "Show my location")
	s.toggle(m, scenario.HearBoth, !st.OverriderOnly, "Under dual floor hear both", "Under dual floor hear only the overrider")
	m.add(s.own(scenario.ScanMode, map[bool]string{false: "one", true: "mixed"}[st.ScanOne]),
		map[bool]string{false: "Scan mode: hear one call at a time", true: "Scan mode: hear calls mixed"}[st.ScanOne])
	groups := slices.DeleteFunc(s.you.Calls(), func(c *core.Call) bool { return c.Group == nil || c.Kind != mcptt.GroupCall })
	scan := slices.Clone(st.Scan)
	for _, c := range groups {
		if st.Scan == nil {
			scan = append(scan, c.Name)
		}
	}
	for _, c := range groups {
		rest := slices.DeleteFunc(slices.Clone(scan), func(name string) bool { return name == c.Name })
		if m.add(s.own(scenario.Scan, append([]string{c.Name}, rest...)...), "Scan "+c.Name+" first"); len(rest) < len(scan) {
			m.add(s.own(scenario.Scan, rest...), "Stop scanning "+c.Name)
		}
		if c.Place(s.you).Affiliated {
			m.add(s.own(scenario.Deaffiliate, c.Name), "Deaffiliate from "+c.Name)
		} else {
			m.add(s.own(scenario.Affiliate, c.Name), "Affiliate to "+c.Name)
		}
	}
	s.forOthers(m, scenario.CallBack, "Ask %s to call back", nil)
}

// dispatchCommands are those that need a role. The most pressing come first.
func (s *Session) dispatchCommands(m *menu) {
	if s.you.Role < scenario.Supervisor {
		return
	}
	asked := func(other *core.Member) bool {
		return slices.ContainsFunc(s.core.Incident.Requests, func(r core.Request) bool { return r.From == other && r.For == scenario.RequestPriority })
	}
	s.forOthers(m, scenario.ClearAlert, "Clear alert of %s", s.board.alerting)
	s.forOthers(m, scenario.GrantPriority, "Grant priority to %s", asked)
	s.forOthers(m, scenario.RefusePriority, "Refuse priority to %s", asked)
	m.add(s.own(scenario.SendTone, "alert"), "Send the alert tone")
	m.add(s.own(scenario.SendTone, "evacuation"), "Send the evacuation tone")
	for _, g := range s.core.Scenario.Groups {
		m.add(s.own(scenario.Announce, g.Name), "Announce to "+g.Name+" and the groups below it")
	}
	if s.you.Role >= scenario.Dispatcher {
		s.groupCommands(m)
		s.remoteCommands(m)
	}
	for _, key := range "0123456789*#" {
		m.add(s.own(scenario.SendTone, string(key)), "Send DTMF tone "+string(key))
	}
}

// mostPatchable bounds the pairs of groups that the menu lists.
const mostPatchable = 40

func (s *Session) groupCommands(m *menu) {
	m.add(s.own(scenario.SystemCall), "System call to everyone")
	var scopes []string
	for _, other := range s.core.Members {
		for _, scope := range []string{other.Agency, other.Area} {
			if scope != "" && !slices.Contains(scopes, scope) {
				scopes = append(scopes, scope)
				m.add(s.own(scenario.SystemCall, scope), "System call to "+scope)
			}
		}
	}
	groups := s.core.Calls[:min(len(s.core.Scenario.Groups), mostPatchable)]
	for i, a := range groups {
		if patch := s.core.PatchOf(a); patch != nil {
			m.add(s.own(scenario.Unpatch, a.Name), "Unpatch "+a.Name+" (ends "+patch.Name+")")
			continue
		}
		for _, b := range groups[i+1:] {
			m.add(s.own(scenario.Patch, a.Name, b.Name), "Patch "+a.Name+" and "+b.Name)
			m.add(s.own(scenario.OneWayPatch, a.Name, b.Name), "One-way patch to "+a.Name+" and "+b.Name)
		}
	}
	if s.core.AdHocGroup() != nil {
		m.add(s.own(scenario.Ungroup), "Ungroup: end the ad hoc group")
	}
	s.forOthers(m, scenario.Regroup, "Regroup %s into the ad hoc group", nil)
}

func (s *Session) remoteCommands(m *menu) {
	s.forOthers(m, scenario.RadioCheck, "Radio check of %s", nil)
	s.forOthers(m, scenario.Inhibit, "Inhibit %s", func(other *core.Member) bool { return !other.Status.Inhibited })
	s.forOthers(m, scenario.Uninhibit, "Uninhibit %s", func(other *core.Member) bool { return other.Status.Inhibited })
	s.forOthers(m, scenario.AmbientListen, "Ambient listen to %s", nil)
	s.forOthers(m, scenario.Listen, "Discreet listen to the private calls of %s", nil)
	m.add(s.own(scenario.StopListening), "Stop listening discreetly")
	for _, other := range s.core.Members {
		for _, priority := range []int{other.Status.Priority + 1, other.Status.Priority - 1} {
			if other != s.you && priority >= 0 && priority <= 255 {
				m.add(s.own(scenario.SetPriority, other.Name, strconv.Itoa(priority)), fmt.Sprintf("Set priority of %s to %d", other.Name, priority))
			}
		}
	}
}

// networkCommands change the world around the radios. Only an instructor may move other people.
func (s *Session) networkCommands(m *menu) {
	for _, load := range []float64{0, 0.7, 1.2, 1.5} {
		m.add(scenario.Action{Do: scenario.SetCellLoad, To: []string{fmt.Sprint(load)}}, fmt.Sprintf("Cell load %.0f%%", 100*load))
	}
	on := !s.core.Incident.CellPriority
	m.add(scenario.Action{Do: scenario.SetCellPriority, To: []string{strconv.FormatBool(on)}}, "Turn cell priority "+onOrOff(on))
	for _, who := range s.core.Members {
		if who != s.you && s.you.Role < scenario.Instructor {
			continue
		}
		for _, to := range [][2]string{
			{scenario.Automatic, "lose the cell, and find the best link left"}, {scenario.NewCell, "change cell"}, {string(scenario.OnNetwork), "on-network"},
			{string(scenario.Relay), "by relay"}, {string(scenario.ProSe), "ProSe"}, {string(scenario.NoCoverage), "none"},
		} {
			m.add(scenario.Action{Do: scenario.Coverage, Who: who.Name, To: []string{to[0]}}, "Coverage for "+narrate.Name(who, s.you, false)+": "+to[1])
		}
	}
	s.forOthers(m, scenario.OutOfRange, "Put %s out of my range, off-network", s.you.Home().Has)
	s.forOthers(m, scenario.InRange, "Put %s back in my range", s.you.Home().Has)
}
