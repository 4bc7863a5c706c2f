package setup

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/talk"
)

// Member is a person. Members are numbered from 1 in file order.
type Member struct {
	Number   int
	Name     string
	Voice    string
	Priority int // where a group gives none, and in private calls
	Profile
}

// Membership is a member's place in a group.
type Membership struct {
	*Member
	GroupPriority int
	ReceiveOnly   bool
	Link          field.Link // empty for the group's
}

// Group is a talk group.
type Group struct {
	Number      int
	Name        string
	Link        field.Link
	Memberships []*Membership
	Pushers     *Pushers
	Rules

	Queueing, KeepPlace, DualFloor, CutIn, Acknowledge, AskUser bool
	QueueLimit                                                  int
}

// Pushers makes a group's crew press their buttons unscripted.
type Pushers struct {
	Automatic bool
	Gap, Hold talk.Normal

	VoiceActivity, SessionActivity, Contention float64
	Spurts, Sessions                           talk.Lengths
}

// Has reports whether a member is in the group.
func (g *Group) Has(member string) bool {
	return slices.ContainsFunc(g.Memberships, func(m *Membership) bool { return m.Name == member })
}

// Gateway is another radio system, and how it delays its users.
type Gateway struct {
	Name               string
	MouthToEar, Access time.Duration
}

// Transcoding is what a gateway adds to its system's own delay: one more frame.
const Transcoding = 20 * time.Millisecond

// Gateways come from NIST's measurements of real radios (its accessTime data).
var Gateways = []Gateway{
	{"analogue", 77 * time.Millisecond, 186 * time.Millisecond},
	{"p25-direct", 221 * time.Millisecond, 103 * time.Millisecond},
	{"p25-phase-1", 360 * time.Millisecond, 648 * time.Millisecond},
	{"p25-phase-2", 565 * time.Millisecond, 656 * time.Millisecond},
	{"peer", 207 * time.Millisecond, 407 * time.Millisecond},
}

// Profile is what the system knows of a member, as the session starts.
type Profile struct {
	Role             field.Role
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

// Rules are a group's part in the incident.
type Rules struct {
	Parent     string   // announcements to it reach this group too
	Confirm    []string // members who must be in the call before anyone gets the floor
	PreEmptive bool     // it ends ordinary calls when the cell has no bearer free
}

// Below reports whether a group is another, or is under it in the hierarchy.
func (s *Scenario) Below(g, top *Group) bool {
	for g != top {
		parent := slices.IndexFunc(s.Groups, func(other *Group) bool { return other.Name == g.Parent })
		if parent < 0 {
			return false
		}
		g = s.Groups[parent]
	}
	return true
}

// GroupsOf lists a member's groups.
func (s *Scenario) GroupsOf(member string) []*Group {
	return slices.DeleteFunc(slices.Clone(s.Groups), func(g *Group) bool { return !g.Has(member) })
}
