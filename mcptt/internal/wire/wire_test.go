package wire

import (
	"encoding/hex"
	"errors"
	"reflect"
	"strings"
	"testing"
)

// The bytes are worked out from the layouts of TS 24.380 8.2 and TS 24.379 15.1, not from our encoder.
var vectors = []struct {
	message Message
	bytes   string
}{
	{&Floor{Kind: Request, SSRC: 3, Priority: 9, Indicator: EmergencyCall},
		"80cc0004 00000003 4d435054 00020900 0d021000"},
	{&Floor{Kind: Release, WantAck: true, SSRC: 0x01020304, Indicator: NormalCall},
		"94cc0003 01020304 4d435054 0d028000"},
	{&Floor{Kind: Taken, Talker: "sip:e@f", MayRequest: true, Sequence: 258, Indicator: NormalCall | DualFloor},
		"82cc0008 00000000 4d435054 04077369 703a6540 66000000 05020001 08020102 0d028200"},
	{&Floor{Kind: Revoke, Cause: 4, Reason: "out", Indicator: PerilCall},
		"86cc0005 00000000 4d435054 02050004 6f757400 0d020800"},
	{&Floor{Kind: PositionInfo, Queue: []Waiting{{Position: 2, Priority: 6}}, Indicator: NormalCall | Queueing},
		"89cc0004 00000000 4d435054 03020206 0d028400"},
	{&Floor{Kind: Ack, Source: FromServer, Acked: Release},
		"8acc0004 00000000 4d435054 0a020002 0c020400"},
	{&Floor{Kind: Granted, SSRC: 1, Grantee: 2, Priority: 3, User: "sip:bb", Indicator: NormalCall,
		Queue: []Waiting{{SSRC: 4, User: "sip:dd", Position: 1, Priority: 2}}},
		"81cc000e 00000001 4d435054 0e060000 00020000 00020300 06067369 703a6262 07020001" +
			"0e060000 00040000 09067369 703a6464 03020102 0d028000"},
	{&Floor{Kind: Granted, Duration: 30, Priority: 2, Indicator: BroadcastCall},
		"81cc0005 00000000 4d435054 0102001e 00020200 0d024000"},
	{&Floor{Kind: Idle, Sequence: 9, Indicator: NormalCall}, "85cc0004 00000000 4d435054 08020009 0d028000"},
	{&Floor{Kind: PositionRequest, SSRC: 2, User: "ab"}, "88cc0003 00000002 4d435054 06026162"},
	{&Floor{Kind: Request, SSRC: 2, Priority: 4, User: "a", Indicator: NormalCall},
		"80cc0005 00000002 4d435054 00020400 06016100 0d028000"},
	{&Floor{Kind: Deny, SSRC: 2, Cause: 1, User: "abc", Indicator: NormalCall},
		"83cc0006 00000002 4d435054 02020001 06036162 63000000 0d028000"},
	{&Floor{Kind: PositionInfo, SSRC: 1, User: "ab", Indicator: NormalCall, Queue: []Waiting{{SSRC: 4, User: "cd", Position: 1, Priority: 2}}},
		"89cc0008 00000001 4d435054 06026162 0e060000 00040000 09026364 03020102 0d028000"},
	{&Call{Kind: Setup, ID: 1, Mode: 1, Type: TypePrivate, Originator: "a", Callee: "b", SDP: "v"}, "08 0001 01 05 000161 000162 000176"},
	{&Call{Kind: AlertCancelAck, Group: "g", Originator: "a", Sender: "b"}, "14 000167 000161 000162"},
	{&Call{Kind: Probe, Group: "g"}, "01 0001 67"},
	{&Call{Kind: Announcement, ID: 0xbeef, Type: TypeEmergency, Refresh: 10000, Started: 1 << 32, Changed: 5,
		Group: "g", SDP: "v", Originator: "a", Changer: "b", Confirm: true, ProbeResponse: true},
		"02 beef 03 2710 0100000000 0000000005 000167 000176 000161 000162 80 81"},
	{&Call{Kind: Reject, ID: 7, Reason: ReasonBusy, Originator: "a", Callee: "b"}, "0b 0007 02 000161 000162"},
	{&Call{Kind: Alert, Group: "g", Originator: "a", Location: "xy"}, "11 000167 000161 0000 78 0002 7879"},
}

func unhex(t testing.TB, text string) []byte {
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func parse(port uint16, data []byte) (Message, error) {
	switch port {
	case CallPort:
		return ParseCall(data)
	case SIPPort:
		return ParseSIP(data)
	}
	messages, err := ParseFloor(data)
	if err != nil {
		return nil, err
	}
	return messages[0], nil
}

func TestVectors(t *testing.T) {
	for _, v := range vectors {
		want := unhex(t, v.bytes)
		if got, err := v.message.MarshalBinary(); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s encodes as %x (%v), want %x", v.message.Name(), got, err, want)
		}
		if got, err := parse(v.message.Port(), want); err != nil || !reflect.DeepEqual(got, v.message) {
			t.Errorf("%s decodes as %+v (%v)", v.message.Name(), got, err)
		}
		if _, err := parse(v.message.Port(), want[:3]); !errors.Is(err, ErrMalformed) {
			t.Errorf("%s cut short gives %v", v.message.Name(), err)
		}
	}
}

func TestFloorDatagramMayHoldSeveralMessagesAndUnknownFields(t *testing.T) {
	messages, err := ParseFloor(unhex(t, "80cc0005 00000003 4d435054 0d021000 17010100 00020900"+vectors[1].bytes))
	if err != nil || len(messages) != 2 || !reflect.DeepEqual(messages[0], vectors[0].message) || messages[1].Kind != Release {
		t.Errorf("got %+v, %v", messages, err)
	}
}

var invite = &SIP{
	Method: INVITE, CallID: "c1@10.0.0.1", CSeq: 2, From: "sip:a@test", FromTag: "x", To: "sip:g@test", Via: "10.0.0.1",
	Target: "sip:g@test", Branch: "x.2", Contact: ContactAt("10.0.0.1"),
	Media: &Media{Address: "10.0.0.1", Port: VoicePort, Version: 3, Codec: "AMR-WB/16000", Floor: true, Queueing: true, Priority: 5, Implicit: true},
	Info:  &Info{Session: "prearranged", Target: "sip:g@test", Caller: "sip:a@test", Emergency: &Flag{Value: true}},
}

func TestInviteCarriesTheMCPTTParts(t *testing.T) {
	text, err := invite.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"INVITE sip:g@test SIP/2.0\r\n", "Accept-Contact: *;+g.3gpp.mcptt;require;explicit", "Resource-Priority: mcpttp.15",
		"branch=z9hG4bKx.2\r\n", "Contact: <sip:10.0.0.1:5060>;+g.3gpp.mcptt", "o=- 0 3 IN IP4 10.0.0.1",
		"m=audio 9000 RTP/AVP 96\r\ni=speech", "m=application 9002 udp MCPTT", "a=fmtp:MCPTT mc_queueing;mc_priority=5;mc_implicit_request",
		"<session-type>prearranged</session-type>", "<emergency-ind><mcpttBoolean>true",
	} {
		if !strings.Contains(string(text), want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

// fuzz checks that whatever decodes can be encoded, and then decodes to the same kind of message.
func fuzz(f *testing.F, port uint16) {
	seeds := []Message{invite}
	for _, v := range vectors {
		seeds = append(seeds, v.message)
	}
	for _, m := range seeds {
		data, _ := m.MarshalBinary()
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := parse(port, data)
		if err != nil {
			if !errors.Is(err, ErrMalformed) {
				t.Errorf("unnamed error %v", err)
			}
			return
		}
		again, err := m.MarshalBinary()
		if port == SIPPort {
			return // SIP's parser admits text that it cannot write back
		}
		if second, parseErr := parse(port, again); err != nil || parseErr != nil || second.Name() != m.Name() {
			t.Errorf("%+v does not survive: %v, %v", m, err, parseErr)
		}
	})
}

func FuzzFloor(f *testing.F) { fuzz(f, FloorPort) }
func FuzzCall(f *testing.F)  { fuzz(f, CallPort) }
func FuzzSIP(f *testing.F)   { fuzz(f, SIPPort) }

func FuzzMedia(f *testing.F) {
	f.Add(invite.Media.Text())
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := ParseMedia(text); err != nil && !errors.Is(err, ErrMalformed) {
			t.Errorf("unnamed error %v", err)
		}
	})
}
