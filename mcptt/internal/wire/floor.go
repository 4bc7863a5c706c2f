package wire

import (
	"encoding/binary"
	"fmt"

	"github.com/pion/rtcp"
)

// FloorKind is the RTCP APP subtype without its acknowledgement bit.
type FloorKind uint8

// The floor control messages of Release 14.
const (
	Request         FloorKind = 0
	Granted         FloorKind = 1
	Taken           FloorKind = 2
	Deny            FloorKind = 3
	Release         FloorKind = 4
	Idle            FloorKind = 5
	Revoke          FloorKind = 6
	PositionRequest FloorKind = 8
	PositionInfo    FloorKind = 9
	Ack             FloorKind = 10
)

var floorNames = [16]struct{ standard, trace string }{
	Request:         {"Floor Request", "McpttFloorMsgRequest"},
	Granted:         {"Floor Granted", "McpttFloorMsgGranted"},
	Taken:           {"Floor Taken", "McpttFloorMsgTaken"},
	Deny:            {"Floor Deny", "McpttFloorMsgDeny"},
	Release:         {"Floor Release", "McpttFloorMsgRelease"},
	Idle:            {"Floor Idle", "McpttFloorMsgIdle"},
	Revoke:          {"Floor Revoke", "McpttFloorMsgRevoke"},
	PositionRequest: {"Floor Queue Position Request", "McpttFloorMsgQueuePositionRequest"},
	PositionInfo:    {"Floor Queue Position Info", "McpttFloorMsgQueuePositionInfo"},
	Ack:             {"Floor Ack", "McpttFloorMsgAck"},
}

// Indicator is the Floor Indicator bit map.
type Indicator uint16

// The Floor Indicator bits that we use: A, B, D, E, F and G.
const (
	NormalCall    Indicator = 0x8000
	BroadcastCall Indicator = 0x4000
	EmergencyCall Indicator = 0x1000
	PerilCall     Indicator = 0x0800
	Queueing      Indicator = 0x0400
	DualFloor     Indicator = 0x0200
)

// NotQueued is the position reported to a user who is not in the queue.
const NotQueued = 254

// Values of the Source field.
const (
	FromParticipant = 0
	FromServer      = 2
)

// Field IDs (8.2.3).
const (
	fieldPriority    = 0
	fieldDuration    = 1
	fieldCause       = 2
	fieldQueueInfo   = 3
	fieldTalker      = 4
	fieldPermission  = 5
	fieldUser        = 6
	fieldQueueSize   = 7
	fieldSequence    = 8
	fieldQueuedUser  = 9
	fieldSource      = 10
	fieldMessageType = 12
	fieldIndicator   = 13
	fieldSSRC        = 14
)

const (
	appName = "MCPT"
	ackBit  = 0x10
)

// Waiting is one user's place in a floor queue. On-network it has no SSRC or User.
type Waiting struct {
	SSRC     uint32
	User     string
	Position uint8
	Priority uint8
}

// Floor is a floor control message. Kind decides which fields travel; a User marks the off-network form.
type Floor struct {
	Kind       FloorKind
	WantAck    bool
	MayRequest bool // Taken
	Priority   uint8
	Acked      FloorKind // Ack
	Indicator  Indicator
	Duration   uint16 // seconds
	Cause      uint16
	Sequence   uint16
	Source     uint16
	SSRC       uint32 // the sender
	Grantee    uint32 // off-network Granted
	User       string
	Talker     string // Granted Party's Identity
	Reason     string // text after the cause
	Queue      []Waiting
}

// Name implements Message.
func (m *Floor) Name() string { return floorNames[m.Kind].standard }

// TraceName implements Message.
func (m *Floor) TraceName() string { return floorNames[m.Kind].trace }

// Port implements Message.
func (*Floor) Port() uint16 { return FloorPort }

// MarshalBinary gives one RTCP APP packet.
func (m *Floor) MarshalBinary() ([]byte, error) {
	var f fields
	if m.User != "" {
		m.offNetworkFields(&f)
	} else {
		m.onNetworkFields(&f)
	}
	if m.Kind != PositionRequest && m.Kind != Ack {
		f.number(fieldIndicator, uint16(m.Indicator))
	}
	if f.err != nil {
		return nil, f.err
	}
	subtype := uint8(m.Kind)
	if m.WantAck {
		subtype |= ackBit
	}
	return rtcp.ApplicationDefined{SubType: subtype, SSRC: m.SSRC, Name: appName, Data: f.data}.Marshal()
}

func (m *Floor) onNetworkFields(f *fields) {
	switch m.Kind {
	case Request:
		f.add(fieldPriority, m.Priority, 0)
	case Granted:
		f.number(fieldDuration, m.Duration)
		f.add(fieldPriority, m.Priority, 0)
	case Taken:
		f.add(fieldTalker, []byte(m.Talker)...)
		permission := uint16(0)
		if m.MayRequest {
			permission = 1
		}
		f.number(fieldPermission, permission)
		f.number(fieldSequence, m.Sequence)
	case Deny, Revoke:
		f.cause(m.Cause, m.Reason)
	case Idle:
		f.number(fieldSequence, m.Sequence)
	case PositionInfo:
		for _, w := range m.Queue {
			f.add(fieldQueueInfo, w.Position, w.Priority)
		}
	case Ack:
		f.number(fieldSource, m.Source)
		f.add(fieldMessageType, byte(m.Acked), 0)
	}
}

func (m *Floor) offNetworkFields(f *fields) {
	switch m.Kind {
	case Request:
		f.add(fieldPriority, m.Priority, 0)
	case Granted:
		f.ssrc(m.Grantee)
		f.add(fieldPriority, m.Priority, 0)
	case Deny:
		f.cause(m.Cause, m.Reason)
	}
	f.add(fieldUser, []byte(m.User)...)
	if m.Kind == Granted {
		f.number(fieldQueueSize, uint16(len(m.Queue)))
	}
	for _, w := range m.Queue {
		f.ssrc(w.SSRC)
		f.add(fieldQueuedUser, []byte(w.User)...)
		f.add(fieldQueueInfo, w.Position, w.Priority)
	}
}

// fields builds the body: ID, length, value, and zeros up to a multiple of four bytes.
type fields struct {
	data []byte
	err  error
}

func (f *fields) add(id byte, value ...byte) {
	if len(value) > 255 {
		f.err = fmt.Errorf("floor field %d is %d bytes long; the most is 255", id, len(value))
		return
	}
	f.data = append(append(f.data, id, byte(len(value))), value...)
	for len(f.data)%4 != 0 {
		f.data = append(f.data, 0)
	}
}

func (f *fields) number(id byte, v uint16) { f.add(id, byte(v>>8), byte(v)) }

func (f *fields) ssrc(v uint32) {
	f.add(fieldSSRC, append(binary.BigEndian.AppendUint32(nil, v), 0, 0)...)
}

func (f *fields) cause(cause uint16, text string) {
	f.add(fieldCause, append(binary.BigEndian.AppendUint16(nil, cause), text...)...)
}

// ParseFloor decodes a datagram, which may hold several messages.
func ParseFloor(data []byte) ([]*Floor, error) {
	var messages []*Floor
	for len(data) > 0 || messages == nil {
		if len(data) < 4 {
			return nil, fmt.Errorf("%w: %d bytes are too few for an RTCP header", ErrMalformed, len(data))
		}
		size := 4 * (int(binary.BigEndian.Uint16(data[2:])) + 1)
		if size > len(data) {
			return nil, fmt.Errorf("%w: the header claims %d bytes of %d", ErrMalformed, size, len(data))
		}
		m, err := parseOneFloor(data[:size])
		if err != nil {
			return nil, fmt.Errorf("%w: %w", ErrMalformed, err)
		}
		messages, data = append(messages, m), data[size:]
	}
	return messages, nil
}

func parseOneFloor(packet []byte) (*Floor, error) {
	var app rtcp.ApplicationDefined
	if err := app.Unmarshal(packet); err != nil {
		return nil, err
	}
	if rtcp.PacketType(packet[1]) != rtcp.TypeApplicationDefined || app.Name != appName {
		return nil, fmt.Errorf("not an RTCP APP packet named %s", appName)
	}
	m := &Floor{Kind: FloorKind(app.SubType &^ ackBit), WantAck: app.SubType&ackBit != 0, SSRC: app.SSRC}
	if m.Name() == "" {
		return nil, fmt.Errorf("unknown subtype %d", app.SubType)
	}
	for body := app.Data; len(body) > 0; {
		if len(body) < 2 || 2+int(body[1]) > len(body) {
			return nil, fmt.Errorf("field %d runs past the end", body[0])
		}
		end := 2 + int(body[1])
		if err := m.setField(body[0], body[2:end]); err != nil {
			return nil, err
		}
		body = body[min((end+3)&^3, len(body)):]
	}
	return m, nil
}

var leastLength = [256]int{
	fieldPriority: 2, fieldDuration: 2, fieldCause: 2, fieldQueueInfo: 2, fieldPermission: 2, fieldQueueSize: 2,
	fieldSequence: 2, fieldSource: 2, fieldMessageType: 2, fieldIndicator: 2, fieldSSRC: 6,
}

// setField stores one field. Unknown IDs are skipped: later releases add some.
func (m *Floor) setField(id byte, v []byte) error {
	if len(v) < leastLength[id] {
		return fmt.Errorf("field %d has %d bytes and needs %d", id, len(v), leastLength[id])
	}
	number := binary.BigEndian.Uint16
	switch id {
	case fieldPriority:
		m.Priority = v[0]
	case fieldDuration:
		m.Duration = number(v)
	case fieldCause:
		m.Cause, m.Reason = number(v), string(v[2:])
	case fieldTalker:
		m.Talker = string(v)
	case fieldPermission:
		m.MayRequest = number(v) == 1
	case fieldUser:
		m.User = string(v)
	case fieldSequence:
		m.Sequence = number(v)
	case fieldSource:
		m.Source = number(v)
	case fieldMessageType:
		m.Acked = FloorKind(v[0] & (ackBit - 1))
	case fieldIndicator:
		m.Indicator = Indicator(number(v))
	case fieldSSRC:
		// In Granted the first SSRC names the grantee; every other one opens a queue entry.
		ssrc := binary.BigEndian.Uint32(v)
		if m.Kind == Granted && m.Grantee == 0 {
			m.Grantee = ssrc
		} else {
			m.Queue = append(m.Queue, Waiting{SSRC: ssrc})
		}
	case fieldQueuedUser:
		m.lastWaiting().User = string(v)
	case fieldQueueInfo:
		w := m.lastWaiting()
		w.Position, w.Priority = v[0], v[1]
	}
	return nil
}

func (m *Floor) lastWaiting() *Waiting {
	if len(m.Queue) == 0 {
		m.Queue = append(m.Queue, Waiting{})
	}
	return &m.Queue[len(m.Queue)-1]
}
