package record

import (
	"bytes"
	"net/netip"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
	"github.com/pion/rtp"

	"ptt-tui/audio"
	"ptt-tui/engine/internal/core"
	"ptt-tui/engine/internal/files/scenario"
	"ptt-tui/mcptt"
)

// capture writes capture.pcap: every packet as it leaves its sender. The session starts at 1970's first second.
type capture struct {
	out      *pcapgo.Writer
	buffer   gopacket.SerializeBuffer
	codec    audio.Codec
	voice    func(*core.Spurt) *audio.Spurt
	silence  []byte
	sequence map[rtpStream]uint16
	sampled  map[rtpStream]time.Duration
	spurts   map[*core.Spurt]*capturedSpurt
}

// rtpStream has sequence numbers of its own. A call's parts on and off the network are two RTP sessions.
type rtpStream struct {
	ssrc   uint32
	direct bool
}

// capturedSpurt keeps a spurt's packets until the server has forwarded them all.
type capturedSpurt struct {
	voice   *audio.Spurt
	packets map[int][]byte
}

// forwardedWithin is far longer than any packet takes to reach the server.
const forwardedWithin = 30 * time.Second

// Writes to a file only append to its buffer, and our own packets always encode, so no error can arise below.
func newCapture(f *file, codec audio.Codec, voice func(*core.Spurt) *audio.Spurt) *capture {
	c := &capture{
		out: pcapgo.NewWriter(f), buffer: gopacket.NewSerializeBuffer(), codec: codec, voice: voice,
		silence: codec.New().Encode(new(audio.Frame)), sequence: map[rtpStream]uint16{}, sampled: map[rtpStream]time.Duration{},
		spurts: map[*core.Spurt]*capturedSpurt{},
	}
	_ = c.out.WriteFileHeader(1<<16, layers.LinkTypeRaw)
	return c
}

func (c *capture) Handle(e *core.Event) {
	switch {
	case e.Kind == core.Sent:
		payload, _ := e.Message.MarshalBinary()
		c.write(e, e.Message.Port(), payload)
	case e.Kind == core.Talking:
		for old := range c.spurts {
			if old.Over && e.At > old.Start+old.Length+forwardedWithin {
				delete(c.spurts, old)
			}
		}
		c.spurts[e.Spurt] = &capturedSpurt{voice: c.voice(e.Spurt), packets: map[int][]byte{}}
	case e.Kind == core.VoiceSent && c.spurts[e.Spurt] != nil:
		spurt := c.spurts[e.Spurt]
		if e.Member != nil {
			spurt.packets[e.N] = c.packetise(e, spurt)
			delete(spurt.packets, e.N-int(forwardedWithin/audio.FrameTime))
		}
		c.write(e, mcptt.VoicePort, spurt.packets[e.N])
	}
}

func (c *capture) packetise(e *core.Event, spurt *capturedSpurt) []byte {
	stream := rtpStream{e.Call.SSRC(e.Member), direct(e)}
	if e.Spurt.Stray { // which the other members are not meant to get, and so must leave no gap in their stream
		stream.ssrc |= 1 << 31
	}
	c.sequence[stream]++
	// A spurt's opening packet is dated a frame before it, which may be before the last spurt's end.
	sampled := max(e.Spurt.Start+time.Duration(e.N)*audio.FrameTime, c.sampled[stream]+time.Millisecond)
	c.sampled[stream] = sampled
	packet := rtp.Packet{Payload: c.silence, Header: rtp.Header{
		Version: 2, Marker: len(spurt.packets) == 0, PayloadType: e.Call.Config().PayloadType(), SequenceNumber: c.sequence[stream],
		Timestamp: uint32(sampled / (time.Second / time.Duration(c.codec.Clock))), SSRC: stream.ssrc,
	}}
	if e.N >= 0 {
		packet.Payload = bytes.Clone(spurt.voice.Next())
	}
	data, _ := packet.Marshal()
	return data
}

func (c *capture) write(e *core.Event, port uint16, payload []byte) {
	from, to, hops := core.ServerAddress, core.ServerAddress, uint8(64)
	fromPort, toPort := port, port
	switch {
	case e.Member == nil:
		to, fromPort = e.Peer.Address(), serverPort(e.Call, port)
	case direct(e):
		from, to, hops = e.Member.Address(), directTo(e), 255
	default:
		from, toPort = e.Member.Address(), serverPort(e.Call, port)
	}
	ip := &layers.IPv4{Version: 4, TTL: hops, Protocol: layers.IPProtocolUDP, SrcIP: from.AsSlice(), DstIP: to.AsSlice()}
	udp := &layers.UDP{SrcPort: layers.UDPPort(fromPort), DstPort: layers.UDPPort(toPort)}
	_ = udp.SetNetworkLayerForChecksum(ip)
	_ = gopacket.SerializeLayers(c.buffer, gopacket.SerializeOptions{FixLengths: true, ComputeChecksums: true}, ip, udp, gopacket.Payload(payload))
	data := c.buffer.Bytes()
	_ = c.out.WritePacket(gopacket.CaptureInfo{Timestamp: time.Unix(0, int64(e.At)), CaptureLength: len(data), Length: len(data)}, data)
}

// serverPort is the server's end of what a radio sends from a port. Each call has its own for voice and floor control.
func serverPort(c *core.Call, port uint16) uint16 {
	if port < mcptt.VoicePort {
		return port
	}
	return c.Config().ServerPort + port - mcptt.VoicePort
}

func direct(e *core.Event) bool { return e.Call.Place(e.Member).Link == scenario.ProSe }

func directTo(e *core.Event) netip.Addr {
	if e.Call.Kind == mcptt.PrivateCall {
		for _, m := range e.Call.Members() {
			if m != e.Member {
				return m.Address()
			}
		}
	}
	return e.Call.Multicast()
}
