package device

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/jfreymuth/pulse/proto"
)

// pulseConnection speaks PulseAudio's protocol, which PipeWire serves too. It uses the library's lower layer:
// the upper one gives no stream positions, and can hang when the server dies. It is for one goroutine at a time.
type pulseConnection struct {
	proto.Client
	socket net.Conn
	packet []byte
}

var errPulseSilent = errors.New("the sound server does not answer")

// connectPulse passes what the server sends unasked to handle, on another goroutine. The library's Connect
// would not do: it reads before it can be given a handler, and then panics if the server hangs up.
func connectPulse(handle func(message any)) (*pulseConnection, error) {
	socket, err := dialPulse()
	if err != nil {
		return nil, err
	}
	p := &pulseConnection{socket: socket}
	p.Callback = handle
	p.SetTimeout(time.Second)
	// The library reads 1 KB at a time, which would be three calls to the system for each block of the microphone's.
	p.Open(struct {
		io.Reader
		io.Writer
	}{bufio.NewReaderSize(socket, 16<<10), socket})
	var auth proto.AuthReply
	if err = p.Request(&proto.Auth{Version: p.Version(), Cookie: pulseCookie()}, &auth); err == nil {
		p.SetVersion(auth.Version)
		err = p.Request(&proto.SetClientName{Props: proto.PropList{"application.name": proto.PropListString("ptt-tui")}}, &proto.SetClientNameReply{})
	}
	if err == nil {
		return p, nil
	}
	p.close()
	if errors.Is(err, proto.ErrAccessDenied) {
		return nil, errors.New("the sound server refuses this user")
	}
	return nil, errPulseSilent
}

// dialPulse tries the addresses in PULSE_SERVER, or else the user's own server.
func dialPulse() (net.Conn, error) {
	addresses := strings.Fields(os.Getenv("PULSE_SERVER"))
	if len(addresses) == 0 {
		addresses = []string{filepath.Join(cmp.Or(os.Getenv("XDG_RUNTIME_DIR"), "/var/run"), "pulse", "native")}
	}
	for _, address := range addresses {
		network, where := pulseAddress(address)
		if socket, err := net.DialTimeout(network, where, time.Second); err == nil {
			return socket, nil
		}
	}
	return nil, errors.New("no PulseAudio or PipeWire server is running")
}

// pulseAddress reads a socket's path or a host and port, which may follow a {machine} and a network's name.
func pulseAddress(text string) (network, address string) {
	text = text[strings.IndexByte(text, '}')+1:]
	if path := strings.TrimPrefix(text, "unix:"); strings.HasPrefix(path, "/") {
		return "unix", path
	}
	network, address, _ = strings.Cut(text, ":")
	if network != "tcp" && network != "tcp4" && network != "tcp6" {
		network, address = "tcp", text
	}
	if _, _, err := net.SplitHostPort(address); err != nil {
		address += ":4713"
	}
	return network, address
}

// pulseCookie is the user's secret. A server that needs none takes any of the right size.
func pulseCookie() []byte {
	cookie := make([]byte, 256)
	stored, _ := os.ReadFile(cmp.Or(os.Getenv("PULSE_COOKIE"), filepath.Join(os.Getenv("HOME"), ".config", "pulse", "cookie")))
	copy(cookie, stored)
	return cookie
}

func (p *pulseConnection) close() { _ = p.socket.Close() }

func (p *pulseConnection) devices() ([]Info, error) {
	var (
		server  proto.GetServerInfoReply
		sinks   proto.GetSinkInfoListReply
		sources proto.GetSourceInfoListReply
	)
	if p.Request(&proto.GetServerInfo{}, &server) != nil ||
		p.Request(&proto.GetSinkInfoList{}, &sinks) != nil ||
		p.Request(&proto.GetSourceInfoList{}, &sources) != nil {
		return nil, errPulseSilent
	}
	var devices []Info
	for _, s := range sources {
		devices = append(devices, Info{Name: s.SourceName, Label: s.Device, Input: true, Default: s.SourceName == server.DefaultSourceName})
	}
	for _, s := range sinks {
		devices = append(devices, Info{Name: s.SinkName, Label: s.Device, Output: true, Default: s.SinkName == server.DefaultSinkName})
	}
	return devices, nil
}

// writeAt puts sound at a byte offset of a stream, over any that is there. The library can only append.
func (p *pulseConnection) writeAt(stream uint32, offset int64, sound []byte) error {
	const seekAbsolute = 1
	header := binary.BigEndian
	p.packet = header.AppendUint32(header.AppendUint32(p.packet[:0], uint32(len(sound))), stream)
	p.packet = header.AppendUint32(header.AppendUint64(p.packet, uint64(offset)), seekAbsolute)
	p.packet = append(p.packet, sound...)
	_, err := p.socket.Write(p.packet)
	return err
}
