package wire

import (
	"encoding/binary"
	"fmt"
	"math"
)

// CallKind is the type byte of an off-network call control (MONP) message.
type CallKind uint8

// The messages of TS 24.379 clause 15.
const (
	Probe CallKind = iota + 1
	Announcement
	GroupAccept
	EmergencyEnd
	PerilEnd
	Broadcast
	BroadcastEnd
	Setup
	Ringing
	Accept
	Reject
	CallRelease
	ReleaseAck
	AcceptAck
	EmergencyCancel
	EmergencyCancelAck
	Alert
	AlertAck
	AlertCancel
	AlertCancelAck
)

// Values of the call type element.
const (
	TypeBasic = iota + 1
	TypeBroadcast
	TypeEmergency
	TypePeril
	TypePrivate
	TypeEmergencyPrivate
)

// Values of the reason element.
const (
	ReasonRejected = 0
	ReasonBusy     = 2
	ReasonFailed   = 4
)

// Call is an off-network call control message. Kind decides which elements travel.
type Call struct {
	Kind          CallKind
	Type          uint8
	Mode          uint8 // 1 asks for a manual answer
	Reason        uint8
	Confirm       bool
	ProbeResponse bool
	ID            uint16
	Refresh       uint16 // milliseconds
	Started       uint64 // seconds since 1970
	Changed       uint64
	Group         string
	Originator    string // the caller, in a private call
	Callee        string
	Changer       string
	Sender        string
	Organization  string
	SDP           string
	Location      string // an undecoded TS 23.032 shape
}

type element uint8

const (
	eID element = iota
	eType
	eMode
	eReason
	eRefresh
	eStarted
	eChanged
	eGroup
	eOriginator
	eCallee
	eChanger
	eSender
	eOrganization
	eSDP
)

const (
	tagLocation      = 0x78
	tagConfirm       = 0x80
	tagProbeResponse = 0x81
	timeBytes        = 5
)

var (
	endLayout     = []element{eID, eChanged, eChanger, eGroup, eOriginator}
	privateLayout = []element{eID, eOriginator, eCallee}
	alertLayout   = []element{eGroup, eOriginator, eSender}
)

// layouts lists each message's mandatory elements in the order they travel.
var layouts = [...]struct {
	standard, trace string
	elements        []element
}{
	Probe: {"GROUP CALL PROBE", "McpttCallMsgGrpProbe", []element{eGroup}},
	Announcement: {"GROUP CALL ANNOUNCEMENT", "McpttCallMsgGrpAnnoun",
		[]element{eID, eType, eRefresh, eStarted, eChanged, eGroup, eSDP, eOriginator, eChanger}},
	GroupAccept:  {"GROUP CALL ACCEPT", "McpttCallMsgGrpAccept", []element{eID, eType, eGroup, eSender}},
	EmergencyEnd: {"GROUP CALL EMERGENCY END", "McpttCallMsgGrpEmergEnd", endLayout},
	PerilEnd:     {"GROUP CALL IMMINENT PERIL END", "McpttCallMsgGrpImmPerilEnd", endLayout},
	Broadcast:    {"GROUP CALL BROADCAST", "McpttCallMsgGrpBroadcast", []element{eID, eType, eOriginator, eGroup, eSDP}},
	BroadcastEnd: {"GROUP CALL BROADCAST END", "McpttCallMsgGrpBroadcastEnd", []element{eID, eGroup, eOriginator}},
	Setup: {"PRIVATE CALL SETUP REQUEST", "McpttCallMsgPrivateSetupReq",
		[]element{eID, eMode, eType, eOriginator, eCallee, eSDP}},
	Ringing:            {"PRIVATE CALL RINGING", "McpttCallMsgPrivateRinging", privateLayout},
	Accept:             {"PRIVATE CALL ACCEPT", "McpttCallMsgPrivateAccept", []element{eID, eOriginator, eCallee, eSDP}},
	Reject:             {"PRIVATE CALL REJECT", "McpttCallMsgPrivateReject", []element{eID, eReason, eOriginator, eCallee}},
	CallRelease:        {"PRIVATE CALL RELEASE", "McpttCallMsgPrivateRelease", privateLayout},
	ReleaseAck:         {"PRIVATE CALL RELEASE ACK", "McpttCallMsgPrivateReleaseAck", privateLayout},
	AcceptAck:          {"PRIVATE CALL ACCEPT ACK", "McpttCallMsgPrivateAcceptAck", privateLayout},
	EmergencyCancel:    {"PRIVATE EMERGENCY CALL CANCEL", "McpttCallMsgPrivateEmergCancel", privateLayout},
	EmergencyCancelAck: {"PRIVATE EMERGENCY CALL CANCEL ACK", "McpttCallMsgPrivateEmergCancelAck", privateLayout},
	Alert:              {"GROUP EMERGENCY ALERT", "McpttCallMsgGrpEmergAlert", []element{eGroup, eOriginator, eOrganization}},
	AlertAck:           {"GROUP EMERGENCY ALERT ACK", "McpttCallMsgGrpEmergAlertAck", alertLayout},
	AlertCancel:        {"GROUP EMERGENCY ALERT CANCEL", "McpttCallMsgGrpEmergAlertCancel", alertLayout},
	AlertCancelAck:     {"GROUP EMERGENCY ALERT CANCEL ACK", "McpttCallMsgGrpEmergAlertCancelAck", alertLayout},
}

// Name implements Message.
func (m *Call) Name() string { return layouts[m.Kind].standard }

// TraceName implements Message.
func (m *Call) TraceName() string { return layouts[m.Kind].trace }

// Port implements Message.
func (*Call) Port() uint16 { return CallPort }

// coder moves one element in either direction, so that encoder and decoder share one layout.
type coder interface {
	number(v uint64, size int) uint64
	text(v string) string
}

func (m *Call) code(c coder) {
	for _, e := range layouts[m.Kind].elements {
		switch e {
		case eID:
			m.ID = uint16(c.number(uint64(m.ID), 2))
		case eType:
			m.Type = uint8(c.number(uint64(m.Type), 1))
		case eMode:
			m.Mode = uint8(c.number(uint64(m.Mode), 1))
		case eReason:
			m.Reason = uint8(c.number(uint64(m.Reason), 1))
		case eRefresh:
			m.Refresh = uint16(c.number(uint64(m.Refresh), 2))
		case eStarted:
			m.Started = c.number(m.Started, timeBytes)
		case eChanged:
			m.Changed = c.number(m.Changed, timeBytes)
		case eGroup:
			m.Group = c.text(m.Group)
		case eOriginator:
			m.Originator = c.text(m.Originator)
		case eCallee:
			m.Callee = c.text(m.Callee)
		case eChanger:
			m.Changer = c.text(m.Changer)
		case eSender:
			m.Sender = c.text(m.Sender)
		case eOrganization:
			m.Organization = c.text(m.Organization)
		case eSDP:
			m.SDP = c.text(m.SDP)
		}
	}
}

// MarshalBinary gives one datagram.
func (m *Call) MarshalBinary() ([]byte, error) {
	w := &writer{data: []byte{byte(m.Kind)}}
	own := *m // code assigns as it goes, and m may be shared
	own.code(w)
	if m.Confirm {
		w.number(tagConfirm, 1)
	}
	if m.ProbeResponse {
		w.number(tagProbeResponse, 1)
	}
	if m.Location != "" {
		w.number(tagLocation, 1)
		w.text(m.Location)
	}
	return w.data, w.err
}

// ParseCall decodes one datagram.
func ParseCall(data []byte) (*Call, error) {
	r := &reader{data: data}
	m := &Call{Kind: CallKind(r.number(0, 1))}
	if m.Kind < Probe || m.Kind > AlertCancelAck {
		return nil, fmt.Errorf("%w: unknown call control message type %d", ErrMalformed, m.Kind)
	}
	m.code(r)
	for len(r.data) > 0 {
		// By TS 24.007's convention a tag with the top bit set stands alone; others are followed by a value.
		switch tag := r.number(0, 1); {
		case tag == tagConfirm:
			m.Confirm = true
		case tag == tagProbeResponse:
			m.ProbeResponse = true
		case tag == tagLocation:
			m.Location = r.text("")
		case tag < 0x80:
			r.text("")
		}
	}
	if r.short {
		return nil, fmt.Errorf("%w: %s is cut short", ErrMalformed, m.Name())
	}
	return m, nil
}

type writer struct {
	data []byte
	err  error
}

func (w *writer) number(v uint64, size int) uint64 {
	w.data = append(w.data, binary.BigEndian.AppendUint64(nil, v)[8-size:]...)
	return v
}

func (w *writer) text(v string) string {
	if len(v) > math.MaxUint16 {
		w.err = fmt.Errorf("a call control element is %d bytes long; the most is %d", len(v), math.MaxUint16)
	}
	w.number(uint64(len(v)), 2)
	w.data = append(w.data, v...)
	return v
}

type reader struct {
	data  []byte
	short bool
}

func (r *reader) take(n int) []byte {
	if n > len(r.data) {
		r.data, r.short = nil, true
		return nil
	}
	taken := r.data[:n]
	r.data = r.data[n:]
	return taken
}

func (r *reader) number(_ uint64, size int) (v uint64) {
	for _, b := range r.take(size) {
		v = v<<8 | uint64(b)
	}
	return v
}

func (r *reader) text(string) string { return string(r.take(int(r.number(0, 2)))) }
