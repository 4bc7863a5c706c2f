package scenario

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/radio"
)

// readProfile reads a member's keys. They may be given in any one of the member's groups.
func (r *reader) readProfile(m *setup.Member, v form.Value) {
	if role := v.Key("role"); role.Given() {
		m.Role = field.Role(slices.Index(field.RoleNames, role.Choice(field.RoleNames[0], field.RoleNames...)))
	}
	for _, label := range []struct {
		key string
		to  *string
	}{{"agency", &m.Agency}, {"area", &m.Area}, {"location", &m.Location}} {
		if value := v.Key(label.key); value.Given() {
			*label.to = value.Text("", maxName)
		}
	}
	m.WithholdLocation, m.CanRelay = v.Key("withhold_location").Optional(m.WithholdLocation), v.Key("relay").Optional(m.CanRelay)
	m.OverriderOnly = !v.Key("hear_both").Optional(!m.OverriderOnly)
	if most := v.Key("max_priority"); most.Given() {
		m.MaxPriority = most.Int(0, 0, 255)
	}
	if gateway := v.Key("gateway"); gateway.Given() {
		var names []string
		for _, g := range setup.Gateways {
			names = append(names, g.Name)
		}
		m.Gateway = &setup.Gateways[slices.Index(names, gateway.Choice(names[0], names...))]
	}
	if mode := v.Key("scan_mode"); mode.Given() {
		m.ScanOne = mode.Choice(action.Mixed, action.Mixed, action.OneCall) == action.OneCall
	}
	if scan := v.Key("scan"); scan.Given() {
		r.later = append(r.later, func() { m.Scan = r.scanList(scan, m.Name) })
	}
}

func (r *reader) scanList(v form.Value, member string) []string {
	names := []string{}
	for _, item := range v.Items(maxGroups) {
		if text := form.Fold(item.Text("", maxName)); text != "none" || r.group(text) != nil {
			names = append(names, r.groupName(item))
			r.checkMembership(item, member, names[len(names)-1])
		}
	}
	return names
}

func (r *reader) readRules(g *setup.Group, v form.Value) {
	if admission := v.Key("admission"); admission.Given() {
		g.PreEmptive = admission.Choice("queue", "queue", "pre-empt") == "pre-empt"
	}
	parent, confirm := v.Key("parent"), v.Key("confirm")
	r.later = append(r.later, func() {
		for _, item := range confirm.Items(maxInGroup) {
			g.Confirm = append(g.Confirm, r.memberName(item))
			r.checkMembership(item, g.Confirm[len(g.Confirm)-1], g.Name)
		}
		if !parent.Given() {
			return
		}
		if above := r.group(r.groupName(parent)); above != nil && r.Below(above, g) {
			parent.Fail("%q cannot be below %q, which is itself or below it", g.Name, above.Name)
		} else if above != nil {
			g.Parent = above.Name
		}
	})
}

func (r *reader) readIncident(network form.Value) {
	cell, c, in := network.Key("cell"), &r.Network.Cell, &r.Incident
	c.Load = cell.Key("load").Number(0, 0, field.MaxLoad)
	in.CellPriority = cell.Key("priority").Bool(true)
	c.Discipline = radio.Discipline(slices.Index(radio.Disciplines, cell.Key("scheduler").Choice(radio.Disciplines[0], radio.Disciplines...)))
	c.Downlink, c.Uplink = cell.Key("downlink_mbps").Number(32.4, 0.5, 1000), cell.Key("uplink_mbps").Number(22.5, 0.5, 1000)
	in.Bearers = cell.Key("bearers").Int(0, 0, maxMembers)
	in.HangTime = cell.Key("hang_time").Duration(3*time.Second, 0, time.Hour)
	in.QueueTime = cell.Key("queue_time").Duration(10*time.Second, 100*time.Millisecond, time.Hour)
	gap := func(key string, ms time.Duration) time.Duration {
		return network.Key("switch").Key(key).Duration(ms*time.Millisecond, 0, time.Minute)
	}
	in.Handover, in.ToRelay, in.ToProSe, in.ToNetwork = gap("cell", 50), gap("relay", 700), gap("prose", 500), gap("on_network", 1000)
	for _, item := range network.Key("out_of_range").Items(maxSteps) {
		if pair := item.Items(maxSteps); len(pair) != 2 {
			item.Fail("out_of_range needs pairs of members, such as [[Engine 2, Truck 1]]")
		} else {
			in.OutOfRange = append(in.OutOfRange, [2]string{r.memberName(pair[0]), r.memberName(pair[1])})
		}
	}
}
