// Package wire holds MCPTT's messages and their encodings: floor control (TS 24.380 clause 8),
// off-network call control (TS 24.379 clause 15), and SIP with its bodies.
package wire

import "errors"

// Message is a signalling message. It is not changed once sent, so one value can reach many receivers.
type Message interface {
	// Name is the standard's name, such as "Floor Request".
	Name() string
	// TraceName is the name in ns-3's message trace.
	TraceName() string
	// Port is the UDP port that carries the message.
	Port() uint16
	// MarshalBinary gives the UDP payload.
	MarshalBinary() ([]byte, error)
}

// UDP ports. The standard fixes only CallPort; the others are what our SDP offers.
const (
	SIPPort   = 5060
	CallPort  = 8809
	VoicePort = 9000
	FloorPort = 9002
)

// ErrMalformed is wrapped by every decoding error.
var ErrMalformed = errors.New("malformed message")
