package wire

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"strconv"
	"strings"

	"github.com/emiago/sipgo/sip"
)

// SIP methods.
const (
	INVITE  = "INVITE"
	ACK     = "ACK"
	BYE     = "BYE"
	CANCEL  = "CANCEL"
	MESSAGE = "MESSAGE"
)

// SIP status codes.
const (
	StatusTrying      = 100
	StatusRinging     = 180
	StatusOK          = 200
	StatusTimeout     = 408
	StatusUnavailable = 480
	StatusNoSuchCall  = 481
	StatusBusy        = 486
	StatusTerminated  = 487
	StatusDeclined    = 603
)

var phrases = map[int]string{
	StatusTrying: "Trying", StatusRinging: "Ringing", StatusOK: "OK", StatusTimeout: "Request Timeout",
	StatusUnavailable: "Temporarily Unavailable", StatusNoSuchCall: "Call/Transaction Does Not Exist",
	StatusBusy: "Busy Here", StatusTerminated: "Request Terminated", StatusDeclined: "Decline",
}

const (
	sdpType  = "application/sdp"
	infoType = "application/vnd.3gpp.mcptt-info+xml"
	boundary = "mcptt"
	// branchCookie opens every branch since RFC 3261.
	branchCookie = "z9hG4bK"
	icsiTag      = `+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"`
)

// SIP is a request, or with a Status the response to a request of that Method.
type SIP struct {
	Method         string
	Target         string // a request's Request-URI
	Status         int
	CallID         string
	CSeq           uint32
	From, To       string // URIs
	FromTag, ToTag string
	Via            string // address of whoever sent the request
	Branch         string // names the transaction
	Contact        string // the URI for later requests in the dialog
	Manual         bool   // Answer-Mode
	Media          *Media
	Info           *Info
}

// ContactAt is the Contact URI of whoever has an address.
func ContactAt(address string) string { return "sip:" + address + ":" + strconv.Itoa(SIPPort) }

// Info is the MCPTT info body (TS 24.379 Annex F.1). A nil flag is left out.
type Info struct {
	Session   string `xml:"mcptt-Params>session-type,omitempty"`
	Target    string `xml:"mcptt-Params>mcptt-request-uri>mcpttURI"`
	Caller    string `xml:"mcptt-Params>mcptt-calling-user-id>mcpttURI"`
	Emergency *Flag  `xml:"mcptt-Params>emergency-ind"`
	Alert     *Flag  `xml:"mcptt-Params>alert-ind"`
	Peril     *Flag  `xml:"mcptt-Params>imminentperil-ind"`
	Broadcast bool   `xml:"mcptt-Params>broadcast-ind,omitempty"`
}

// Flag is an indication that can be true, false or absent.
type Flag struct {
	Value bool `xml:"mcpttBoolean"`
}

// True reports whether the indication is present and true.
func (f *Flag) True() bool { return f != nil && f.Value }

// Name implements Message.
func (m *SIP) Name() string {
	if m.Status == 0 {
		return m.Method
	}
	return strconv.Itoa(m.Status) + " " + phrases[m.Status]
}

// TraceName implements Message.
func (m *SIP) TraceName() string {
	switch m.Status {
	case 0:
		return "SIP Request  " + m.Method
	case StatusTrying, StatusOK:
		return "SIP Response " + m.Name()
	}
	return "SIP Response " + strconv.Itoa(m.Status)
}

// Port implements Message.
func (*SIP) Port() uint16 { return SIPPort }

// MarshalBinary gives the message's text.
func (m *SIP) MarshalBinary() ([]byte, error) {
	var out sip.Message
	if m.Status == 0 {
		var target sip.Uri
		if err := sip.ParseUri(m.Target, &target); err != nil {
			return nil, fmt.Errorf("SIP target %q: %w", m.Target, err)
		}
		out = sip.NewRequest(sip.RequestMethod(m.Method), target)
	} else {
		out = sip.NewResponse(m.Status, phrases[m.Status])
	}
	for _, h := range m.headers() {
		out.AppendHeader(sip.NewHeader(h[0], h[1]))
	}
	kind, body, err := m.body()
	if err != nil {
		return nil, err
	}
	if kind != "" {
		out.AppendHeader(sip.NewHeader("Content-Type", kind))
	}
	out.SetBody(body)
	return []byte(out.String()), nil
}

func (m *SIP) headers() [][2]string {
	party := func(uri, tag string) string {
		if tag == "" {
			return "<" + uri + ">"
		}
		return "<" + uri + ">;tag=" + tag
	}
	h := [][2]string{
		{"Via", fmt.Sprintf("SIP/2.0/UDP %s:%d;branch=%s", m.Via, SIPPort, branchCookie+m.Branch)},
		{"From", party(m.From, m.FromTag)},
		{"To", party(m.To, m.ToTag)},
		{"Call-ID", m.CallID},
		{"CSeq", fmt.Sprintf("%d %s", m.CSeq, m.Method)},
	}
	if m.Contact != "" {
		h = append(h, [2]string{"Contact", "<" + m.Contact + ">;+g.3gpp.mcptt;" + icsiTag})
	}
	if m.Status != 0 {
		return h
	}
	h = append(h, [2]string{"Max-Forwards", "70"})
	if m.Info != nil {
		h = append(h, [2]string{"Accept-Contact", "*;+g.3gpp.mcptt;require;explicit"},
			[2]string{"Accept-Contact", "*;" + icsiTag + ";require;explicit"})
		if m.Info.Emergency.True() || m.Info.Peril.True() {
			h = append(h, [2]string{"Resource-Priority", "mcpttp.15"})
		}
	}
	if m.Manual {
		h = append(h, [2]string{"Answer-Mode", "Manual"})
	}
	return h
}

func (m *SIP) body() (kind string, body []byte, err error) {
	if m.Info == nil {
		if m.Media == nil {
			return "", nil, nil
		}
		return sdpType, []byte(m.Media.Text()), nil
	}
	info := bytes.NewBufferString(xml.Header)
	root := xml.StartElement{Name: xml.Name{Space: "urn:3gpp:ns:mcpttInfo:1.0", Local: "mcpttinfo"}}
	if err := xml.NewEncoder(info).EncodeElement(m.Info, root); err != nil {
		return "", nil, err
	}
	if m.Media == nil {
		return infoType, info.Bytes(), nil
	}
	const part = "--" + boundary + "\r\nContent-Type: %s\r\n\r\n%s\r\n"
	body = fmt.Appendf(nil, part+part+"--"+boundary+"--\r\n", sdpType, m.Media.Text(), infoType, info)
	return "multipart/mixed;boundary=" + boundary, body, nil
}

// ParseSIP decodes one datagram.
func ParseSIP(data []byte) (*SIP, error) {
	in, err := sip.ParseMessage(data)
	if err != nil {
		return nil, fmt.Errorf("%w: SIP: %w", ErrMalformed, err)
	}
	via, from, to, id, seq := in.Via(), in.From(), in.To(), in.CallID(), in.CSeq()
	if via == nil || from == nil || to == nil || id == nil || seq == nil {
		return nil, fmt.Errorf("%w: SIP needs Via, From, To, Call-ID and CSeq", ErrMalformed)
	}
	m := &SIP{
		Method: string(seq.MethodName), CallID: id.Value(), CSeq: seq.SeqNo,
		From: from.Address.String(), To: to.Address.String(), Via: via.Host,
	}
	m.FromTag, _ = from.Params.Get("tag")
	m.ToTag, _ = to.Params.Get("tag")
	branch, _ := via.Params.Get("branch")
	m.Branch = strings.TrimPrefix(branch, branchCookie)
	var contact *sip.ContactHeader
	switch in := in.(type) {
	case *sip.Request:
		m.Target, contact = in.Recipient.String(), in.Contact()
	case *sip.Response:
		m.Status, contact = in.StatusCode, in.Contact()
	}
	if contact != nil {
		m.Contact = contact.Address.String()
	}
	for _, h := range in.GetHeaders("Answer-Mode") {
		m.Manual = h.Value() == "Manual"
	}
	for _, h := range in.GetHeaders("Content-Type") {
		if err := m.readBody(h.Value(), in.Body(), true); err != nil {
			return nil, fmt.Errorf("%w: SIP body: %w", ErrMalformed, err)
		}
	}
	return m, nil
}

func (m *SIP) readBody(contentType string, body []byte, outermost bool) error {
	kind, params, err := mime.ParseMediaType(contentType)
	switch {
	case err != nil:
		return err
	case kind == sdpType:
		media, err := ParseMedia(string(body))
		m.Media = &media
		return err
	case kind == infoType:
		m.Info = new(Info)
		return xml.Unmarshal(body, m.Info)
	case kind != "multipart/mixed" || !outermost:
		return nil
	}
	parts := multipart.NewReader(bytes.NewReader(body), params["boundary"])
	for {
		part, err := parts.NextPart()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		content, err := io.ReadAll(part)
		if err != nil {
			return err
		}
		if err := m.readBody(part.Header.Get("Content-Type"), content, false); err != nil {
			return err
		}
	}
}
