package event

import (
	"net/netip"

	"ptt-tui/engine/internal/vocab/action"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/engine/internal/vocab/setup"
)

// Member is a person with a radio. Only the world changes one, but for Mute and Line.
type Member struct {
	*setup.Member
	MemberState
	Status field.Status
	// Human is set for a member whose button is pressed only by inputs.
	Human bool
	// Mute is set for a member who holds the floor but sends no voice, as the published models assume.
	Mute bool
	// Line is what a human has been asked to say, for a built-in voice to say in their place.
	Line *setup.Words
}

// MemberState is what the world can say of a member at this moment.
type MemberState interface {
	// Selected is the call that the button works on, and Home the group call last selected.
	Selected() *Call
	Home() *Call
	// Calls lists those that the member can take part in.
	Calls() []*Call
	// CallFor is the call on which the member would speak after a command.
	CallFor(action.Command) *Call
	Pressing() bool
	// LastSpurt is nil until the member has talked.
	LastSpurt() *Spurt
	// Attention says how much a call matters to the member's ear, where 0 is not scanned at all, and whether it is
	// heard at full volume in a mix.
	Attention(*Call) (rank int, foreground bool)
}

// Whereabouts is the member's location as others see it. An alert overrides withholding it.
func (m *Member) Whereabouts() string {
	if m.Status.WithholdLocation && !m.Status.Alerting && m.Status.Location != "" {
		return "location withheld"
	}
	return m.Status.Location
}

// Identity is the member's name, and location if that is known.
func (m *Member) Identity() string {
	if where := m.Whereabouts(); where != "" {
		return m.Name + " (" + where + ")"
	}
	return m.Name
}

// ServerAddress is the server's IP address, in captures and session descriptions.
var ServerAddress = netip.AddrFrom4([4]byte{10, 1, 0, 1})

// Address is the member's IP address.
func (m *Member) Address() netip.Addr {
	return netip.AddrFrom4([4]byte{10, 0, byte(m.Number >> 8), byte(m.Number)})
}
