package wire

import (
	"reflect"
	"strings"
	"testing"
)

func TestSIPMessagesCarryWhatTheyShouldAndComeBackWhole(t *testing.T) {
	bye := SIP{Method: BYE, Target: "sip:10.0.0.2:5060", CallID: "c", CSeq: 3, From: "sip:a@test", FromTag: "x", To: "sip:g@test", Via: "10.0.0.1", Branch: "x.3"}
	with := func(change func(*SIP)) *SIP {
		m := bye
		change(&m)
		return &m
	}
	for _, c := range []struct {
		message     *SIP
		name, trace string
		has, lacks  []string
	}{
		{&bye, "BYE", "SIP Request  BYE",
			[]string{"BYE sip:10.0.0.2:5060 SIP/2.0\r\n", "From: <sip:a@test>;tag=x\r\n", "To: <sip:g@test>\r\n", "CSeq: 3 BYE\r\n", "Max-Forwards: 70"},
			[]string{"Contact", "Content-Type", "Answer-Mode"}},
		{invite, "INVITE", "SIP Request  INVITE", []string{"Content-Type: multipart/mixed;boundary=mcptt\r\n"}, nil},
		{with(func(m *SIP) {
			m.Method, m.Manual, m.Info = MESSAGE, true, &Info{Alert: &Flag{true}, Emergency: &Flag{}}
		}), "MESSAGE", "SIP Request  MESSAGE",
			[]string{"Content-Type: application/vnd.3gpp.mcptt-info+xml\r\n", "<alert-ind><mcpttBoolean>true", "Answer-Mode: Manual"},
			[]string{"Resource-Priority", "multipart"}},
		{with(func(m *SIP) { m.Info = &Info{Peril: &Flag{true}} }), "BYE", "SIP Request  BYE", []string{"Resource-Priority"}, nil},
		{with(func(m *SIP) {
			m.Method, m.Target, m.Status, m.ToTag, m.Contact, m.Media = INVITE, "", StatusOK, "y", ContactAt("10.0.0.2"), invite.Media
		}), "200 OK", "SIP Response 200 OK",
			[]string{"SIP/2.0 200 OK\r\n", "To: <sip:g@test>;tag=y\r\n", "Content-Type: application/sdp\r\n"}, []string{"Max-Forwards"}},
		{with(func(m *SIP) { m.Target, m.Status = "", StatusBusy }), "486 Busy Here", "SIP Response 486", []string{"SIP/2.0 486 Busy Here\r\n"}, nil},
	} {
		data, err := c.message.MarshalBinary()
		if err != nil || c.message.Name() != c.name || c.message.TraceName() != c.trace {
			t.Errorf("%s is %q and %q: %v", c.name, c.message.Name(), c.message.TraceName(), err)
		}
		for _, text := range c.has {
			if !strings.Contains(string(data), text) {
				t.Errorf("no %q in\n%s", text, data)
			}
		}
		for _, text := range c.lacks {
			if strings.Contains(string(data), text) {
				t.Errorf("%q is in\n%s", text, data)
			}
		}
		if back, err := ParseSIP(data); err != nil || !reflect.DeepEqual(back, c.message) {
			t.Errorf("%s comes back as %+v, %v", c.name, back, err)
		}
	}
}

// The lines are those of RFC 4566, with the fmtp parameters of TS 24.380 clause 12 and of RFC 4867.
func TestSessionDescriptions(t *testing.T) {
	for media, lines := range map[Media]string{
		{Address: "10.0.0.1", Port: 9000, Version: 2, Codec: "PCMU/8000"}: "o=- 0 2 IN IP4 10.0.0.1|s=-|c=IN IP4 10.0.0.1|t=0 0|" +
			"m=audio 9000 RTP/AVP 0|i=speech|a=rtpmap:0 PCMU/8000",
		{Address: "225.0.0.1", Port: 9004, Codec: "AMR-WB/16000", Floor: true}: "o=- 0 0 IN IP4 225.0.0.1|s=-|c=IN IP4 225.0.0.1/255|t=0 0|" +
			"m=audio 9004 RTP/AVP 96|i=speech|a=rtpmap:96 AMR-WB/16000|a=fmtp:96 octet-align=1|m=application 9006 udp MCPTT",
		{Address: "10.0.0.1", Port: 9000, Codec: "L16/16000", Floor: true, Granted: true, Priority: 1}: "o=- 0 0 IN IP4 10.0.0.1|s=-|c=IN IP4 10.0.0.1|t=0 0|" +
			"m=audio 9000 RTP/AVP 96|i=speech|a=rtpmap:96 L16/16000|m=application 9002 udp MCPTT|a=fmtp:MCPTT mc_priority=1;mc_granted",
	} {
		text := strings.ReplaceAll("v=0|"+lines+"|", "|", "\r\n")
		if got := media.Text(); got != text {
			t.Errorf("got\n%swant\n%s", got, text)
		}
		if got, err := ParseMedia(text); err != nil || got != media {
			t.Errorf("%+v comes back as %+v, %v", media, got, err)
		}
	}
	if got, err := ParseMedia("v=0\r\no=- 0 7 IN IP4 10.0.0.1\r\ns=-\r\nt=0 0\r\n"); err != nil || got != (Media{Version: 7}) {
		t.Errorf("with no connection or stream: %+v, %v", got, err)
	}
}
