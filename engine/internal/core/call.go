package core

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
	"ptt-tui/radio"
)

// Call is a group's call, its broadcast, or a private call between two members. It lasts the whole
// session, through any number of set-ups and releases.
type Call struct {
	ID     int // a group's number for its calls; private calls follow
	Name   string
	Kind   mcptt.Kind
	Group  *scenario.Group // nil for a private call, and for those that a dispatcher makes
	Style  Style
	Closed bool // a dispatcher's call that is no more

	session *Session
	serial  int // no two calls of a session share one
	ports   []*port
	portOf  []*port // by radio
	// Members on the network and members off it hold separate calls under the one name.
	on, off   mcptt.Config
	server    *server
	air       radio.Group
	broadcast *Call
	talkers   []*Spurt
	covert    []*port // those who are sent its voice without being in it
	over      []*Call // the groups that a patch joins, or that an announcement silences
	patch     *Call   // the two-way patch that a group is in
	oneWay    bool    // only its maker talks
	admission
}

// Members lists who can take part.
func (c *Call) Members() []*Member {
	members := make([]*Member, len(c.ports))
	for i, p := range c.ports {
		members[i] = p.member
	}
	return members
}

// Config is the call's present policy.
func (c *Call) Config() *mcptt.Config { return &c.on }

// Place is how a member stands in a call.
type Place struct {
	Link       scenario.Link
	Relays     bool // the member is the relay
	Priority   int
	InCall     bool
	Affiliated bool
}

// Place says how a member of the call stands in it.
func (c *Call) Place(m *Member) Place {
	p := c.portOf[m.radio]
	if p == nil {
		p = m.home
	}
	return Place{Affiliated: p.affiliated(), Link: p.link, Relays: p.link == scenario.Relay && p.via == m, Priority: int(p.user.Priority), InCall: p.inCall}
}

// Links names the links that the call's members are on.
func (c *Call) Links() string {
	var links []string
	for _, p := range c.ports {
		if !slices.Contains(links, string(p.link)) {
			links = append(links, string(p.link))
		}
	}
	return strings.Join(links, ", ")
}

// Has reports whether a member can take part.
func (c *Call) Has(m *Member) bool { return c.portOf[m.radio] != nil }

// ServerAddress is the server's IP address, in captures and session descriptions.
var ServerAddress = netip.AddrFrom4([4]byte{10, 1, 0, 1})

// Address is the member's IP address.
func (m *Member) Address() netip.Addr {
	return netip.AddrFrom4([4]byte{10, 0, byte(m.Number >> 8), byte(m.Number)})
}

// Multicast is the call's address off-network.
func (c *Call) Multicast() netip.Addr {
	return netip.AddrFrom4([4]byte{239, byte(c.Kind), byte(c.ID >> 8), byte(c.ID)})
}

// SSRC is a member's synchronisation source in the call. Each call is an RTP session of its own.
func (c *Call) SSRC(m *Member) uint32 { return uint32(c.serial)<<memberBits | uint32(m.Number) }

// memberBits is how much of an SSRC holds the member's number.
const memberBits = 11

func (s *Session) bySSRC(ssrc uint32) *Member {
	if ssrc == 0 {
		return nil
	}
	return s.Members[ssrc&(1<<memberBits-1)-1]
}

// serverPort gives each call a pair of ports of its own at the server, for voice and floor control.
func serverPort(serial int) uint16 {
	const stride, count = 4, 10000
	return uint16(mcptt.VoicePort + serial%count*stride)
}

// uri makes an MCPTT ID that shows a name, and that its number keeps unique.
func uri(name string, number int, domain string) string {
	label := strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' {
			return r
		}
		return -1
	}, strings.ToLower(name))
	return fmt.Sprintf("sip:%s@%s.example", strings.TrimPrefix(fmt.Sprintf("%s.%d", label, number), "."), domain)
}

func (s *Session) addCall(c *Call, seats []*scenario.Seat) *Call {
	c.session, c.serial, c.portOf = s, s.serials, make([]*port, len(s.Members))
	s.serials++
	c.on.Kind, c.on.Timers, c.on.Codec = c.Kind, s.Scenario.Timers, s.Scenario.Codec.RTPMap
	c.on.URI, c.on.Address = uri(c.Name, c.ID, "groups"), ServerAddress.String()
	for i, seat := range seats {
		m := s.Members[seat.Number-1]
		p := &port{call: c, member: m, index: i, user: mcptt.User{
			SSRC: c.SSRC(m), URI: uri(m.Name, m.Number, "users"), Address: m.Address().String(),
			Priority: uint8(seat.GroupPriority), ReceiveOnly: seat.ReceiveOnly, Authority: m.Role.Authority(),
		}}
		if m.Status.raised {
			p.user.Priority = uint8(m.Status.Priority)
		}
		c.ports, c.portOf[m.radio], m.ports = append(c.ports, p), p, append(m.ports, p)
		c.on.Users = append(c.on.Users, p.user)
	}
	c.off = c.on
	c.on.Gate, c.on.ServerPort = c.gate, serverPort(c.serial)
	c.on.Urgency = func(ssrc uint32) mcptt.CallType { return s.emergencies.urgency(c, ssrc) }
	c.off.OffNetwork, c.off.Address = true, c.Multicast().String()
	s.Calls = append(s.Calls, c)
	return c
}

func (s *Session) addGroupCall(g *scenario.Group) {
	c := s.addCall(&Call{ID: g.Number, Name: g.Name, Kind: mcptt.GroupCall, Group: g, on: mcptt.Config{
		Queueing: g.Queueing, QueueLimit: g.QueueLimit, KeepPlace: g.KeepPlace, DualFloor: g.DualFloor, CutIn: g.CutIn,
		Acknowledge: g.Acknowledge, AskUser: g.AskUser,
	}}, g.Seats)
	for _, p := range c.ports {
		p.link, p.via = groupRoute(c, p, g.Link)
		if p.member.home == nil {
			p.member.home, p.member.selected = p, p
		}
	}
	for i, seat := range g.Seats {
		if p := c.ports[i]; seat.Link != "" {
			p.link, p.via = seat.Link, p.member
		}
	}
	for i, seat := range g.Seats {
		if p := c.ports[i]; seat.Link == scenario.Relay || p.stranded() {
			p.findRelay()
		}
	}
	c.connect()
}

// groupRoute is how a member travels when the whole group is on one link. The first member is the relay.
func groupRoute(c *Call, p *port, link scenario.Link) (scenario.Link, *Member) {
	if p.member.Gateway != nil { // wired to the core
		return scenario.OnNetwork, p.member
	} else if link == scenario.Relay {
		return link, c.ports[0].member
	}
	return link, p.member
}

// broadcastOf gives a group's broadcast call, which runs beside its ordinary one.
func (s *Session) broadcastOf(group *Call) *Call {
	if group.broadcast == nil {
		c := s.addCall(&Call{ID: group.ID, Name: group.Name, Kind: mcptt.BroadcastCall, Group: group.Group,
			on: mcptt.Config{Acknowledge: group.on.Acknowledge}}, group.Group.Seats)
		for i, p := range c.ports {
			p.follows = group.ports[i]
		}
		c.connect()
		group.broadcast = c
	}
	return group.broadcast
}

func (s *Session) nextID() int {
	s.Incident.lastID = max(s.Incident.lastID, len(s.Scenario.Groups)) + 1
	return s.Incident.lastID
}

// seat is the member's place in a call that is no group's.
func (m *Member) seat() *scenario.Seat {
	return &scenario.Seat{Member: m.Member, GroupPriority: m.Status.Priority}
}

// connect gives the call a new server and new clients, on the links that its ports now have.
func (c *Call) connect() {
	c.server = &server{call: c, random: c.session.Stream("server", c.Name, fmt.Sprint(c.Kind, c.session.now))}
	c.server.Server = mcptt.NewServer(&c.on, c.server)
	for _, p := range c.ports {
		if p.follows != nil {
			p.link, p.via = p.follows.link, p.follows.via
		}
		p.connect()
		p.awayAtServer, p.onAir = !p.present() || p.link == scenario.ProSe, p.present() && p.link == scenario.ProSe
		c.server.SetAway(p.user.SSRC, p.awayAtServer)
	}
	c.gatherAir()
}

// gatherAir lists the radios that listen to the call on the sidelink.
func (c *Call) gatherAir() {
	c.air.Radios = c.air.Radios[:0]
	for _, p := range c.ports {
		if p.onAir {
			c.air.Radios = append(c.air.Radios, p.member.radio)
		}
	}
}

// setPolicy changes a call's rules in mid-call.
func (c *Call) setPolicy(change func(*mcptt.Config)) {
	change(&c.on)
	change(&c.off)
}
