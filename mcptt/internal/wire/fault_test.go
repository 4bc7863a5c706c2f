package wire

import (
	"errors"
	"strings"
	"testing"
)

func TestMalformedDatagramsAreNamed(t *testing.T) {
	for _, c := range []struct {
		port        uint16
		bytes, want string
	}{
		{FloorPort, "", "0 bytes are too few"},
		{FloorPort, "80cc0001", "the header claims 8 bytes of 4"},
		{FloorPort, "80cc0002 00000003 4d435054 80", "1 bytes are too few"},
		{FloorPort, "80cc0002 00000003 4d435055", "not an RTCP APP packet named MCPT"},
		{FloorPort, "80c90002 00000003 4d435054", "malformed"},
		{FloorPort, "87cc0002 00000003 4d435054", "unknown subtype 7"},
		{FloorPort, "80cc0003 00000003 4d435054 06036162", "field 6 runs past the end"},
		{FloorPort, "80cc0003 00000003 4d435054 00010900", "field 0 has 1 bytes and needs 2"},
		{CallPort, "00", "unknown call control message type 0"},
		{CallPort, "15", "unknown call control message type 21"},
		{CallPort, "01 0002 67", "GROUP CALL PROBE is cut short"},
	} {
		_, err := parse(c.port, unhex(t, c.bytes))
		if !errors.Is(err, ErrMalformed) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v; want %q", c.bytes, err, c.want)
		}
	}
}

func TestMalformedSIPIsNamed(t *testing.T) {
	data, err := invite.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	// Each edit keeps the length, which a header gives.
	for edit, want := range map[[2]string]string{
		{"Via:", "Vib:"}:                     "SIP needs Via",
		{"From:", "Frum:"}:                   "SIP needs Via",
		{"\nTo:", "\nTu:"}:                   "SIP needs Via",
		{"Call-ID:", "Call-IE:"}:             "SIP needs Via",
		{"CSeq:", "CSer:"}:                   "SIP needs Via",
		{"mc_priority=5", "mc_priority=x"}:   `mc_priority "x"`,
		{"v=0", "v:0"}:                       "SDP",
		{"</mcpttinfo>", "</mcpttinfx>"}:     "XML syntax error",
		{"multipart/mixed", "multipart//ix"}: "SIP body",
		{"--mcptt--", "--mcptx--"}:           "SIP body",
	} {
		_, err := ParseSIP([]byte(strings.Replace(string(data), edit[0], edit[1], 1)))
		if !errors.Is(err, ErrMalformed) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v; want %q", edit[1], err, want)
		}
	}
}

func TestUnknownCallElementsAreSkipped(t *testing.T) {
	m, err := ParseCall(unhex(t, "01 0001 67  7f 0001 80  90  81"))
	if err != nil || *m != (Call{Kind: Probe, Group: "g", ProbeResponse: true}) {
		t.Errorf("%+v, %v", m, err)
	}
}

func TestTextMustFitItsLengthField(t *testing.T) {
	for longest, with := range map[int]func(string) Message{
		255:   func(text string) Message { return &Floor{Kind: Taken, Talker: text} },
		65535: func(text string) Message { return &Call{Kind: Probe, Group: text} },
	} {
		_, fits := with(strings.Repeat("x", longest)).MarshalBinary()
		_, tooLong := with(strings.Repeat("x", longest+1)).MarshalBinary()
		if fits != nil || tooLong == nil {
			t.Errorf("%d bytes give %v, and one more %v", longest, fits, tooLong)
		}
	}
}
