package event

import (
	"net/netip"

	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
	"ptt-tui/mcptt"
)

// Call is a group's call, its broadcast, a private call, or one that a dispatcher makes. It lasts through any
// number of set-ups and releases. Only the world changes one.
type Call struct {
	CallState
	ID      int // a group's number for its calls; the others follow
	Serial  int // from 0; no two calls of a session share one
	Name    string
	Kind    mcptt.Kind
	Group   *setup.Group // nil for a private call, and for those that a dispatcher makes
	Style   Style
	Closed  bool          // a dispatcher's call that is no more
	Config  *mcptt.Config // its present policy
	Members []*Member     // who can take part, with its maker first
}

// CallState is what the world can say of a call at this moment.
type CallState interface {
	// Has reports whether a member can take part.
	Has(*Member) bool
	// Place says how a member of the call stands in it.
	Place(*Member) Place
	// Busy reports whether anyone is talking in the call, or asking to.
	Busy() bool
	// Links names the links that its members are on.
	Links() string
}

// Place is how a member stands in a call.
type Place struct {
	Link       field.Link
	Relays     bool // the member is the relay
	Priority   int
	InCall     bool
	Affiliated bool
}

// Multicast is the call's address off-network.
func (c *Call) Multicast() netip.Addr {
	return netip.AddrFrom4([4]byte{239, byte(c.Kind), byte(c.ID >> 8), byte(c.ID)})
}

// memberBits is how much of an SSRC holds the member's number.
const memberBits = 11

// SSRC is a member's synchronisation source in the call. Each call is an RTP session of its own.
func (c *Call) SSRC(m *Member) uint32 { return uint32(c.Serial)<<memberBits | uint32(m.Number) }

// NumberIn gives the number of the member whom an SSRC names.
func NumberIn(ssrc uint32) int { return int(ssrc & (1<<memberBits - 1)) }

// Style marks the calls that are made during a session, on someone's order.
type Style string

// The styles.
const (
	Announcement Style = "announcement"
	System       Style = "system call"
	Patch        Style = "patch"
	AdHoc        Style = "ad hoc group"
	Ambient      Style = "ambient listening"
)

// Passing reports whether a call lasts only as long as its maker stays in it.
func (s Style) Passing() bool { return s == Announcement || s == System || s == Ambient }

// StandsIn reports whether a call takes over its members' talk from their own groups.
func (s Style) StandsIn() bool { return s == Patch || s == AdHoc }
