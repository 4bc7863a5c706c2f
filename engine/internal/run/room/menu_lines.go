package room

import (
	"fmt"
	"math"
	"slices"

	"ptt-tui/engine/internal/observe/narrate"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/world"
	"ptt-tui/engine/view"
	"ptt-tui/mcptt"
)

func (m *menu) callLines() {
	call := m.you.Selected()
	own, inCall := m.board.of(call, m.you), call.Place(m.you).InCall
	if own.ringing {
		m.key(view.Answer, "Answer the call")
	}
	m.offer(&action.Reject{}, own.ringing)
	m.offer(&action.QueuePosition{}, own.state == view.Queued)
	m.offer(&action.Withdraw{}, own.state == view.Queued)
	m.key(view.ToggleAlert, either(m.you.Status.Alerting, "Cancel my emergency alert", "Raise an emergency alert"))
	m.offer(&action.Emergency{}, true)
	m.offer(&action.ImminentPeril{}, true)
	m.offer(&action.Downgrade{}, true)
	m.offer(&action.Broadcast{}, true)
	if call.Kind != mcptt.GroupCall {
		m.key(view.HangUp, "Hang up")
	} else if inCall {
		m.key(view.HangUp, "Leave the call")
	}
	m.offer(&action.Join{}, call.Kind == mcptt.GroupCall && !inCall)
	for _, other := range m.board.selectable() {
		if other != call {
			m.addAbout(&action.Select{Call: other.Name}, "Select %s", other.Name)
		}
	}
}

var privateCalls = []struct {
	label string
	call  action.PrivateCall
}{
	{"", action.PrivateCall{}},
	{", if available", action.PrivateCall{CheckAvailable: true}},
	{", ringing first", action.PrivateCall{ManualAnswer: true}},
	{", ringing first, both talk at once", action.PrivateCall{ManualAnswer: true, NoFloorControl: true}},
	{", both talk at once", action.PrivateCall{NoFloorControl: true}},
}

func (m *menu) privateLines() {
	for _, way := range privateCalls {
		for _, peer := range m.world.Members() {
			if peer != m.you {
				call := way.call
				call.Member = peer.Name
				m.addAbout(&call, "Private call to %s"+way.label, peer.Name)
			}
		}
	}
}

// radioLines are the settings of the person's own radio.
func (m *menu) radioLines() {
	st := &m.you.Status
	m.offer(&action.RequestPriority{}, true)
	m.offer(&action.ListMembers{}, true)
	m.addOwn(&action.Available{On: st.Busy}, either(st.Busy, "Mark me available", "Mark me not available"))
	m.addOwn(&action.WithholdLocation{On: !st.WithholdLocation}, either(st.WithholdLocation, "Show my location", "Withhold my location"))
	m.addOwn(&action.HearBoth{On: st.OverriderOnly}, either(st.OverriderOnly, "Under dual floor hear both", "Under dual floor hear only the overrider"))
	if st.ScanOne {
		m.addOwn(&action.ScanMode{Mode: action.Mixed}, "Scan mode: hear calls mixed")
	} else {
		m.addOwn(&action.ScanMode{Mode: action.OneCall}, "Scan mode: hear one call at a time")
	}
	m.scanLines()
	m.offerEach(&action.CallBack{}, anyone)
}

func (m *menu) scanLines() {
	groups := slices.DeleteFunc(m.world.Groups(), func(c *event.Call) bool { return !c.Has(m.you) })
	scan := m.you.Status.Scan
	if scan == nil {
		for _, c := range groups {
			scan = append(scan, c.Name)
		}
	}
	for _, c := range groups {
		rest := slices.DeleteFunc(slices.Clone(scan), func(name string) bool { return name == c.Name })
		m.addAbout(&action.Scan{Groups: append([]string{c.Name}, rest...)}, "Scan %s first", c.Name)
		if len(rest) < len(scan) {
			m.addAbout(&action.Scan{Groups: rest}, "Stop scanning %s", c.Name)
		}
		if c.Place(m.you).Affiliated {
			m.addAbout(&action.Deaffiliate{Group: c.Name}, "Deaffiliate from %s", c.Name)
		} else {
			m.addAbout(&action.Affiliate{Group: c.Name}, "Affiliate to %s", c.Name)
		}
	}
}

// supervisorLines are those that need a role.
func (m *menu) supervisorLines() {
	if m.you.Role < field.Supervisor {
		return
	}
	asked := func(other *event.Member) bool {
		return slices.ContainsFunc(m.world.Requests(), func(r world.Request) bool { return r.From == other && r.For == world.HigherPriority })
	}
	m.offerEach(&action.ClearAlert{}, m.board.alerting)
	m.offerEach(&action.GrantPriority{}, asked)
	m.offerEach(&action.RefusePriority{}, asked)
	m.addOwn(&action.SendTone{Tone: action.AlertTone}, "Send the alert tone")
	m.addOwn(&action.SendTone{Tone: action.EvacuationTone}, "Send the evacuation tone")
	for _, g := range m.world.Scenario.Groups {
		m.addAbout(&action.Announce{Group: g.Name}, "Announce to %s and the groups below it", g.Name)
	}
	if m.you.Role >= field.Dispatcher {
		m.systemCallLines()
		m.patchLines()
		m.remoteLines()
	}
	for _, key := range "0123456789*#" {
		m.addAbout(&action.SendTone{Tone: string(key)}, "Send DTMF tone %s", string(key))
	}
}

func (m *menu) systemCallLines() {
	m.addAbout(&action.SystemCall{}, "System call to %s", "everyone")
	var scopes []string
	for _, other := range m.world.Members() {
		for _, scope := range []string{other.Agency, other.Area} {
			if scope != "" && !slices.Contains(scopes, scope) {
				scopes = append(scopes, scope)
				m.addAbout(&action.SystemCall{Scope: scope}, "System call to %s", scope)
			}
		}
	}
}

// mostPatchable bounds the pairs of groups that the menu lists.
const mostPatchable = 40

func (m *menu) patchLines() {
	groups := m.world.Groups()
	groups = groups[:min(len(groups), mostPatchable)]
	for i, a := range groups {
		if patch := m.world.PatchOf(a); patch != nil {
			m.addOwn(&action.Unpatch{Group: a.Name}, "Unpatch "+a.Name+" (ends "+patch.Name+")")
			continue
		}
		for _, b := range groups[i+1:] {
			pair := []string{a.Name, b.Name}
			m.addUnder("Patch … and …", &action.Patch{Groups: pair}, "Patch "+a.Name+" and "+b.Name, pair...)
			m.addUnder("One-way patch to … and …", &action.OneWayPatch{Groups: pair}, "One-way patch to "+a.Name+" and "+b.Name, pair...)
		}
	}
	m.offer(&action.Ungroup{}, m.world.AdHocGroup() != nil)
	m.offerEach(&action.Regroup{}, anyone)
}

func (m *menu) remoteLines() {
	m.offerEach(&action.RadioCheck{}, anyone)
	m.offerEach(&action.Inhibit{}, func(other *event.Member) bool { return !other.Status.Inhibited })
	m.offerEach(&action.Uninhibit{}, func(other *event.Member) bool { return other.Status.Inhibited })
	m.offerEach(&action.AmbientListen{}, anyone)
	m.offerEach(&action.DiscreetListen{}, anyone)
	m.offer(&action.StopListening{}, true)
	for _, other := range m.world.Members() {
		for _, priority := range []int{other.Status.Priority + 1, other.Status.Priority - 1} {
			if other != m.you && priority >= 0 && priority <= math.MaxUint8 {
				heading := "Set priority of … one " + either(priority > other.Status.Priority, "higher", "lower")
				label := fmt.Sprintf("Set priority of %s to %d", other.Name, priority)
				m.addUnder(heading, &action.SetPriority{Member: other.Name, Priority: priority}, label, other.Name)
			}
		}
	}
}

func (m *menu) groupRuleLines() {
	group := m.you.Home()
	for _, link := range links {
		if link != group.Place(m.you).Link {
			m.add(inGroup(group, &action.SetLink{Link: link}), "Move the group to another link: "+string(link))
		}
	}
	config := group.Config
	m.key(view.ToggleQueueing, "Turn queueing "+narrate.OnOrOff(!config.Queueing))
	m.add(inGroup(group, &action.SetDualFloor{On: !config.DualFloor}), "Turn dual floor "+narrate.OnOrOff(!config.DualFloor))
	m.add(inGroup(group, &action.SetAcknowledgements{On: !config.Acknowledge}), "Turn floor acknowledgements "+narrate.OnOrOff(!config.Acknowledge))
}

var coverages = []struct{ to, label string }{
	{action.Automatic, "lose the cell, and find the best link left"},
	{action.NewCell, "change cell"},
	{string(field.OnNetwork), "on-network"},
	{string(field.Relay), "by relay"},
	{string(field.ProSe), "ProSe"},
	{string(field.NoCoverage), "none"},
}

// networkLines change the world around the radios. Only an instructor may move other people.
func (m *menu) networkLines() {
	for _, load := range []float64{0, 0.7, 1.2, 1.5} {
		m.add(action.Command{Action: &action.SetCellLoad{Share: load}}, fmt.Sprintf("Cell load %.0f%%", 100*load))
	}
	_, priority := m.world.Cell()
	m.add(action.Command{Action: &action.SetCellPriority{On: !priority}}, "Turn cell priority "+narrate.OnOrOff(!priority))
	for _, who := range m.world.Members() {
		if who != m.you && m.you.Role < field.Instructor {
			continue
		}
		for _, c := range coverages {
			name := narrate.Name(who, m.you)
			m.lines = append(m.lines, menuLine{
				command: action.By(who.Name, &action.Coverage{To: c.to}), label: "Coverage for " + name + ": " + c.label,
				action: "Coverage for …: " + c.label, objects: [2]string{name},
			})
		}
	}
	m.offerEach(&action.OutOfRange{}, m.you.Home().Has)
	m.offerEach(&action.InRange{}, m.you.Home().Has)
}
