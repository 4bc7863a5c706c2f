package scenario

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/files/form"
	"ptt-tui/radio"
)

// Role is what a member is allowed to do. Each includes those before it.
type Role uint8

// The roles.
const (
	Responder Role = iota
	Supervisor
	Dispatcher
	SupervisingDispatcher
	Instructor
)

var roleNames = []string{"responder", "supervisor", "dispatcher", "supervising-dispatcher", "instructor"}

func (r Role) String() string { return roleNames[r] }

// priority makes each role override those below it, and stays under the 7 of an emergency.
func (r Role) priority() int { return [...]int{1, 3, 5, 6, 6}[r] }

// Authority makes a dispatcher override everyone in the field, and a supervising one override a dispatcher,
// whatever priorities they have been given.
func (r Role) Authority() uint8 { return [...]uint8{0, 0, 1, 2, 2}[r] }

// Gateway is another radio system, and how it delays its users.
type Gateway struct {
	Name               string
	MouthToEar, Access time.Duration
}

// Transcoding is what a gateway adds to its system's own delay: one more frame.
const Transcoding = 20 * time.Millisecond

// gateways come from NIST's measurements of real radios (its accessTime data).
var gateways = []Gateway{
	{"analogue", 77 * time.Millisecond, 186 * time.Millisecond},
	{"p25-direct", 221 * time.Millisecond, 103 * time.Millisecond},
	{"p25-phase-1", 360 * time.Millisecond, 648 * time.Millisecond},
	{"p25-phase-2", 565 * time.Millisecond, 656 * time.Millisecond},
	{"peer", 207 * time.Millisecond, 407 * time.Millisecond},
}

// Profile is what the system knows of a member, as the session starts.
type Profile struct {
	Role             Role
	Agency, Area     string
	Location         string
	WithholdLocation bool
	MaxPriority      int // the most that the member may be given on request
	CanRelay         bool
	Gateway          *Gateway
	Scan             []string // groups in order of priority; nil for all the member's own
	ScanOne          bool     // hear one call at a time, not a mix
	OverriderOnly    bool     // under dual floor
}

// readProfile reads a member's keys. They may be given in any one of the member's groups.
func (r *reader) readProfile(m *Member, v form.Value) {
	if role := v.Key("role"); role.Given() {
		m.Role = Role(slices.Index(roleNames, role.Choice(roleNames[0], roleNames...)))
	}
	for _, field := range []struct {
		key string
		to  *string
	}{{"agency", &m.Agency}, {"area", &m.Area}, {"location", &m.Location}} {
		if value := v.Key(field.key); value.Given() {
			*field.to = value.Text("", maxName)
		}
	}
	m.WithholdLocation, m.CanRelay = v.Key("withhold_location").Optional(m.WithholdLocation), v.Key("relay").Optional(m.CanRelay)
	m.OverriderOnly = !v.Key("hear_both").Optional(!m.OverriderOnly)
	if most := v.Key("max_priority"); most.Given() {
		m.MaxPriority = most.Int(0, 0, 255)
	}
	if gateway := v.Key("gateway"); gateway.Given() {
		var names []string
		for _, g := range gateways {
			names = append(names, g.Name)
		}
		m.Gateway = &gateways[slices.Index(names, gateway.Choice(names[0], names...))]
	}
	if mode := v.Key("scan_mode"); mode.Given() {
		m.ScanOne = mode.Choice("mixed", scanModes...) == "one"
	}
	if scan := v.Key("scan"); scan.Given() {
		r.later = append(r.later, func() { m.Scan = r.scanList(scan, m.Name) })
	}
}

var scanModes = []string{"mixed", "one"}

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

// Rules are a group's part in the incident.
type Rules struct {
	Parent     string   // announcements to it reach this group too
	Confirm    []string // members who must be in the call before anyone gets the floor
	PreEmptive bool     // it ends ordinary calls when the cell has no bearer free
}

func (r *reader) readRules(g *Group, v form.Value) {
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

// Below reports whether a group is another, or is under it in the hierarchy.
func (s *Scenario) Below(g, top *Group) bool {
	for ; g != nil && g != top; g = s.group(g.Parent) {
	}
	return g == top
}

// Incident is the network beyond its links' own timing.
type Incident struct {
	CellPriority bool // every member has a mission-critical bearer
	Bearers      int  // how many calls the cell can carry at once; 0 is no limit
	HangTime     time.Duration
	QueueTime    time.Duration // the longest that a call waits for a bearer, or for confirmation
	// How long a radio is silent while it changes cell, or goes over to another link.
	Handover, ToRelay, ToProSe, ToNetwork time.Duration
	OutOfRange                            [][2]string
}

// Gap is how long a radio is silent while it goes over to a link.
func (in *Incident) Gap(to Link) time.Duration {
	switch to {
	case OnNetwork:
		return in.ToNetwork
	case Relay:
		return in.ToRelay
	case ProSe:
		return in.ToProSe
	}
	return 0
}

// MaxLoad bounds network.cell.load.
const MaxLoad = 10

func (r *reader) readIncident(network form.Value) {
	cell, c, in := network.Key("cell"), &r.Network.Cell, &r.Incident
	c.Load = cell.Key("load").Number(0, 0, MaxLoad)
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
