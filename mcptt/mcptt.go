// Package mcptt is 3GPP mission-critical push-to-talk, Release 14: call control (TS 24.379) and floor
// control (TS 24.380), on-network and off-network, with the standard's own state and timer names.
//
// A [Client] is one user's part in one call; a [Server] runs that call on-network. Neither has a clock,
// a goroutine, I/O or randomness of its own: a [Host] lends them these. Departures from the standard are
// marked "Departure" where they occur.
package mcptt

import (
	"fmt"
	"time"

	"ptt-tui/mcptt/internal/wire"
)

// Host is the world around a Client or Server. Its methods are called in the middle of a transition,
// so they must not call back into the machine.
type Host interface {
	// Now is the time since 1970, or since any fixed moment that all hosts share.
	Now() time.Duration
	// WakeAt asks for a call to Tick at t, on top of those already asked for.
	WakeAt(t time.Duration)
	// Random draws uniformly from [0, 1).
	Random() float64
	// Send transmits m. A server names the user; a client passes 0, for its server or, off-network, everyone.
	Send(to uint32, m Message)
	// Notify reports something that the user or a trace should know.
	Notify(n Notice)
}

// Message is a signalling message. It is never changed once sent.
type Message = wire.Message

// VoicePort is the UDP port that session descriptions offer for RTP.
const VoicePort = wire.VoicePort

// Parse decodes a datagram that arrived on a message's Port.
func Parse(port uint16, data []byte) ([]Message, error) {
	switch port {
	case wire.FloorPort:
		floors, err := wire.ParseFloor(data)
		var messages []Message
		for _, m := range floors {
			messages = append(messages, m)
		}
		return messages, err
	case wire.CallPort:
		return only(wire.ParseCall(data))
	case wire.SIPPort:
		return only(wire.ParseSIP(data))
	}
	return nil, fmt.Errorf("port %d carries no MCPTT signalling", port)
}

func only[M Message](m M, err error) ([]Message, error) {
	if err != nil {
		return nil, err
	}
	return []Message{m}, nil
}

// User is a member of a call.
type User struct {
	SSRC        uint32 // from 1
	URI         string
	Address     string // IPv4, for SIP and SDP
	Priority    uint8
	ReceiveOnly bool
	// Authority counts before Priority: a dispatcher overrides a responder, whatever priority the responder has.
	// Only a user's own emergency or imminent peril counts before it.
	Authority uint8
}

// Kind is what sort of call a Config describes.
type Kind uint8

// The kinds of call.
const (
	GroupCall Kind = iota
	BroadcastCall
	PrivateCall
)

// Config describes a call. Its clients and server share one; the policy may change between inputs.
type Config struct {
	Kind       Kind
	OffNetwork bool
	URI        string // the group's, or the server's for a private call
	Address    string // the server's, or the multicast address off-network
	Codec      string // an rtpmap encoding, such as "AMR-WB/16000"
	Users      []User
	Timers     Timers
	// ServerPort is the server's port for this call's RTP, with floor control two above it; 0 is VoicePort.
	ServerPort uint16

	Queueing    bool
	QueueLimit  int  // 0 is no limit
	KeepPlace   bool // letting go while queued keeps the place; the grant must then be taken with a press
	DualFloor   bool // on-network: a pre-emptor talks over the talker, who is not cut off
	CutIn       bool // on-network: any request takes the floor
	Acknowledge bool // on-network: Floor Granted and Floor Release ask for a Floor Ack
	AskUser     bool // group calls, and off-network broadcasts, ring until answered
	Confirm     bool // off-network: members answer an announcement with GROUP CALL ACCEPT

	// Gate, if set, is asked before the server gives out a floor that is free. It can refuse, or have the
	// request wait in the queue until Server.Reconsider. Like a Host, it must not call back.
	Gate func(ssrc uint32) (wait bool, refusal Cause)
	// Urgency, if set, tells the server a user's own emergency state, or for 0 the call's type, in place of
	// what users signal. It is for a host that keeps emergencies from one call to the next and decides who may
	// clear them. After a change that no user signals, call Server.Reconsider. It must not call back.
	Urgency func(ssrc uint32) CallType
}

// PayloadType is the RTP payload type that the call's session descriptions offer.
func (c *Config) PayloadType() uint8 { return wire.PayloadType(c.Codec) }

func (c *Config) ssrcOf(uri string) uint32 {
	for i := range c.Users {
		if c.Users[i].URI == uri {
			return c.Users[i].SSRC
		}
	}
	return 0
}

// standing is a user's rank by the configuration alone, which is all that there is to go by where the wire gives none.
func (c *Config) standing(ssrc uint32) claim {
	for i := range c.Users {
		if u := &c.Users[i]; u.SSRC == ssrc {
			return claim{ssrc: ssrc, authority: u.Authority, priority: u.Priority}
		}
	}
	return claim{}
}

// CallType is a call's urgency. A higher type pre-empts a lower one.
type CallType uint8

// The call types, least urgent first.
const (
	Normal CallType = iota
	ImminentPeril
	Emergency
)

func (t CallType) String() string { return [...]string{"normal", "imminent-peril", "emergency"}[t] }

// emergencyPriority is the least floor priority of a user who has declared an emergency.
const emergencyPriority = 7

var typeBits = [...]wire.Indicator{Normal: wire.NormalCall, ImminentPeril: wire.PerilCall, Emergency: wire.EmergencyCall}

func (c *Config) indicator(t CallType) wire.Indicator {
	bits := typeBits[t]
	if c.Kind == BroadcastCall {
		bits = bits&^wire.NormalCall | wire.BroadcastCall
	}
	if c.Queueing {
		bits |= wire.Queueing
	}
	return bits
}

// urgencyIn reads the sender's own emergency state from an off-network Floor Indicator.
//
// Departure: the standard's indicator gives only the call's type, by which any bystander in an emergency call
// would rank with the user in trouble. Ours sets the bit of the sender's own state as well, so the lower bit is that.
func urgencyIn(bits wire.Indicator) CallType {
	for t, bit := range typeBits {
		if bits&bit != 0 {
			return CallType(t)
		}
	}
	return Normal
}
