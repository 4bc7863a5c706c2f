package mcptt

import "ptt-tui/mcptt/internal/wire"

const t0Waiting state = "T0: waiting for call to establish"

var (
	groupTypeStates = [...]state{
		Normal:        "T2: in-progress basic group call",
		ImminentPeril: "T3: in-progress imminent peril group call",
		Emergency:     "T1: in-progress emergency group call",
	}
	groupTypeCodes = [...]uint8{Normal: wire.TypeBasic, ImminentPeril: wire.TypePeril, Emergency: wire.TypeEmergency}
	endMessages    = [...]wire.CallKind{ImminentPeril: wire.PerilEnd, Emergency: wire.EmergencyEnd}
)

func groupTypeOf(code uint8) CallType {
	switch code {
	case wire.TypeEmergency:
		return Emergency
	case wire.TypePeril:
		return ImminentPeril
	}
	return Normal
}

// groupType is off-network group call type control (TS 24.379 10.2.3). The type, and who changed it when,
// live in the call's stored announcement.
type groupType struct {
	machine
	g *groupCall

	tfg11, tfg12 *repeater
	tfg13, tfg14 *timer
	echo         *repeater // of the announcement that upgrades the call
}

func newGroupType(g *groupCall) *groupType {
	c := g.c
	t := &groupType{machine: c.machine("McpttCallTypeMachineGrpBasic", t0Waiting), g: g}
	t.tfg11 = c.repeater("TFG11", "CFG11", func() { t.sendEnd(wire.EmergencyEnd) }, nothing)
	t.tfg12 = c.repeater("TFG12", "CFG12", func() { t.sendEnd(wire.PerilEnd) }, nothing)
	t.echo = c.echo(g.announce)
	lapse := func() {
		c.retype(Normal, TimeLimit)
		t.record(Normal, g.stored.Changed, g.stored.Changer)
	}
	t.tfg13, t.tfg14 = c.timer("TFG13", lapse), c.timer("TFG14", lapse)
	return t
}

func (t *groupType) current() CallType { return groupTypeOf(t.g.stored.Type) }

// change is the user's upgrade or downgrade.
func (t *groupType) change(to CallType) {
	from := t.current()
	if to == from {
		if t.g.c.declared > Normal { // whoever made it so may not reach everyone that this user does
			t.echo.begin()
		}
		return
	}
	// Departure: times are whole seconds, and listeners ignore a change that is not later than the last.
	t.record(to, max(t.g.seconds(), t.g.stored.Changed+1), t.g.c.user.URI)
	switch {
	case to > from, to == ImminentPeril:
		t.echo.begin()
	case from == Emergency:
		t.tfg11.begin()
	default:
		t.tfg12.begin()
	}
}

func (t *groupType) announced(m *wire.Call) {
	stored, theirs := &t.g.stored, groupTypeOf(m.Type)
	// Departure: a later change is followed down as well as up, whoever made it, since every END may be missed.
	if m.Changed > stored.Changed || m.Changed == stored.Changed && m.Changer != stored.Changer && theirs >= t.current() {
		t.record(theirs, m.Changed, m.Changer)
	}
}

func (t *groupType) ended(m *wire.Call) {
	if m.ID == t.g.stored.ID && m.Kind == endMessages[t.current()] && m.Changed >= t.g.stored.Changed {
		t.record(Normal, m.Changed, m.Changer)
	}
}

func (t *groupType) record(to CallType, when uint64, who string) {
	stored := &t.g.stored
	stored.Type, stored.Changed, stored.Changer = groupTypeCodes[to], when, who
	t.adopt()
}

// adopt follows the stored announcement.
func (t *groupType) adopt() {
	current := t.current()
	stop(t.tfg13, t.tfg14)
	if current == Normal {
		stop(t.echo.timer)
	}
	if lapse := [...]*timer{ImminentPeril: t.tfg14, Emergency: t.tfg13}[current]; lapse != nil {
		stop(t.tfg11.timer, t.tfg12.timer)
		lapse.startFor(lapse.value - t.g.since(t.g.stored.Changed))
	}
	t.enter(groupTypeStates[current])
	t.g.c.setType(current)
}

func (t *groupType) clear() {
	stop(t.tfg11.timer, t.tfg12.timer, t.tfg13, t.tfg14, t.echo.timer)
	t.enter(t0Waiting)
}

func (t *groupType) sendEnd(kind wire.CallKind) {
	s := &t.g.stored
	t.g.c.send(&wire.Call{Kind: kind, ID: s.ID, Changed: s.Changed, Changer: s.Changer, Group: s.Group, Originator: s.Originator})
}
