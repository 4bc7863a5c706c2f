package wire

import (
	"fmt"
	"net/netip"
	"strconv"
	"strings"

	"github.com/pion/sdp/v3"
)

// Media is what MCPTT reads from, and puts in, a session description (TS 24.380 clauses 12 and 14).
type Media struct {
	Address  string // IPv4; the group's multicast address off-network
	Port     uint16 // for RTP; floor control is as far above it as FloorPort is above VoicePort
	Version  uint64 // goes up when the description changes
	Codec    string // an rtpmap encoding, such as "AMR-WB/16000"
	Floor    bool   // a floor control stream is offered; the rest are its fmtp parameters
	Queueing bool
	Granted  bool
	Implicit bool
	Priority uint8
}

// PayloadType is the RTP payload type that we offer for an rtpmap encoding.
func PayloadType(codec string) uint8 {
	if codec == "PCMU/8000" {
		return 0
	}
	return 96
}

// Text renders the SDP.
func (m Media) Text() string {
	payload := strconv.Itoa(int(PayloadType(m.Codec)))
	title := sdp.Information("speech")
	voice := &sdp.MediaDescription{
		MediaName:  sdp.MediaName{Media: "audio", Port: sdp.RangedPort{Value: int(m.Port)}, Protos: []string{"RTP", "AVP"}, Formats: []string{payload}},
		MediaTitle: &title,
	}
	voice.WithValueAttribute("rtpmap", payload+" "+m.Codec)
	if strings.HasPrefix(m.Codec, "AMR") {
		voice.WithValueAttribute("fmtp", payload+" octet-align=1")
	}
	connection := m.Address
	if address, err := netip.ParseAddr(m.Address); err == nil && address.IsMulticast() {
		connection += "/255" // a multicast address must have its TTL (RFC 4566 5.7)
	}
	d := sdp.SessionDescription{
		Origin:                sdp.Origin{Username: "-", SessionVersion: m.Version, NetworkType: "IN", AddressType: "IP4", UnicastAddress: m.Address},
		SessionName:           "-",
		ConnectionInformation: &sdp.ConnectionInformation{NetworkType: "IN", AddressType: "IP4", Address: &sdp.Address{Address: connection}},
		TimeDescriptions:      []sdp.TimeDescription{{}},
		MediaDescriptions:     []*sdp.MediaDescription{voice},
	}
	if m.Floor {
		d.WithMedia(m.floorStream())
	}
	text, _ := d.Marshal() // it only appends to a buffer
	return string(text)
}

func (m Media) floorStream() *sdp.MediaDescription {
	stream := &sdp.MediaDescription{
		MediaName: sdp.MediaName{Media: "application", Port: sdp.RangedPort{Value: int(m.Port) + FloorPort - VoicePort}, Protos: []string{"udp"}, Formats: []string{"MCPTT"}},
	}
	var params []string
	if m.Queueing {
		params = append(params, "mc_queueing")
	}
	if m.Priority > 0 {
		params = append(params, "mc_priority="+strconv.Itoa(int(m.Priority)))
	}
	if m.Granted {
		params = append(params, "mc_granted")
	}
	if m.Implicit {
		params = append(params, "mc_implicit_request")
	}
	if params != nil {
		stream.WithValueAttribute("fmtp", "MCPTT "+strings.Join(params, ";"))
	}
	return stream
}

// ParseMedia reads a session description.
func ParseMedia(text string) (Media, error) {
	var d sdp.SessionDescription
	// The library knows the transport only in capitals; the standard writes it small.
	if err := d.UnmarshalString(strings.ReplaceAll(text, " udp MCPTT", " UDP MCPTT")); err != nil {
		return Media{}, fmt.Errorf("%w: SDP: %w", ErrMalformed, err)
	}
	m := Media{Version: d.Origin.SessionVersion}
	if c := d.ConnectionInformation; c != nil && c.Address != nil {
		m.Address, _, _ = strings.Cut(c.Address.Address, "/")
	}
	for _, stream := range d.MediaDescriptions {
		switch stream.MediaName.Media {
		case "audio":
			m.Port = uint16(stream.MediaName.Port.Value)
			rtpmap, _ := stream.Attribute("rtpmap")
			_, m.Codec, _ = strings.Cut(rtpmap, " ")
		case "application":
			m.Floor = true
			fmtp, _ := stream.Attribute("fmtp")
			if err := m.setFloorParams(strings.TrimPrefix(fmtp, "MCPTT ")); err != nil {
				return Media{}, err
			}
		}
	}
	return m, nil
}

func (m *Media) setFloorParams(params string) error {
	for param := range strings.SplitSeq(params, ";") {
		switch name, value, _ := strings.Cut(strings.TrimSpace(param), "="); name {
		case "mc_queueing":
			m.Queueing = true
		case "mc_granted":
			m.Granted = true
		case "mc_implicit_request":
			m.Implicit = true
		case "mc_priority":
			priority, err := strconv.ParseUint(value, 10, 8)
			if err != nil {
				return fmt.Errorf("%w: mc_priority %q", ErrMalformed, value)
			}
			m.Priority = uint8(priority)
		}
	}
	return nil
}
