package core

import (
	"slices"
	"time"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
)

// Status is what can change about a member during a session.
type Status struct {
	Priority         int
	Location         string
	WithholdLocation bool
	Scan             []string
	ScanOne          bool
	OverriderOnly    bool
	Busy             bool // not available for private calls
	Alerting         bool
	Inhibited        bool

	raised    bool // the priority was changed, and now holds in every call
	listensTo *Member
	darkUntil time.Duration
	switching *switching
}

func newStatus(m *scenario.Member) Status {
	return Status{
		Priority: m.Priority, Location: m.Location, WithholdLocation: m.WithholdLocation,
		Scan: m.Scan, ScanOne: m.ScanOne, OverriderOnly: m.OverriderOnly,
	}
}

// Whereabouts is the member's location as others see it. An emergency overrides withholding it.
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

func (m *Member) dark(now time.Duration) bool { return now < m.Status.darkUntil }

func (m *Member) gatewayDelay() time.Duration {
	if m.Gateway == nil {
		return 0
	}
	return m.Gateway.MouthToEar + scenario.Transcoding
}

const (
	inhibited     mcptt.Cause = "the radio has been inhibited by dispatch"
	noCoverage    mcptt.Cause = "no coverage"
	notAffiliated mcptt.Cause = "not affiliated to this group"
	linkChanged   mcptt.Cause = "the link changed"
)

// barred says why a member cannot use a call at all.
func (p *port) barred() mcptt.Cause {
	switch {
	case p.member.Status.Inhibited:
		return inhibited
	case p.link == scenario.NoCoverage:
		return noCoverage
	case !p.affiliated():
		return notAffiliated
	case !p.present():
		return "the radio is not in this call"
	}
	return ""
}

// Attention says how much a call matters to a member's ear: 0 is not scanned at all. Emergencies come first,
// then calls to the member alone or to everyone, then the selected call, then the scan list in its order.
// Foreground is whether it is heard at full volume in a mix.
func (m *Member) Attention(c *Call) (rank int, foreground bool) {
	const listed = 1 << 12
	p, scan := c.portOf[m.radio], m.Status.Scan
	place := slices.Index(scan, c.Name)
	switch {
	case c.Style == Ambient && c.ports[0].member != m:
		return 0, false
	case p == nil || c.Kind != mcptt.GroupCall:
		rank = listed + 2
	case p == m.selected:
		rank = listed + 1
	case scan == nil || c.Group == nil:
		rank = 1
	case place >= 0:
		rank = listed - place
	default:
		return 0, false
	}
	if p != nil && p.client.Type() != mcptt.Normal {
		return listed + 2 + int(p.client.Type()), true
	}
	return rank, rank > listed
}
