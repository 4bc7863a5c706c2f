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
	"ptt-tui/engine/internal/vocab/event"
	"ptt-tui/engine/internal/vocab/field"
	"ptt-tui/mcptt"
)

// capture writes capture.pcap: every packet as it leaves its sender. The session starts at 1970's first second.
type capture struct {
	out      *pcapgo.Writer
	buffer   gopacket.SerializeBuffer
	codec    audio.Codec
	voice    func(*event.Spurt) *audio.Spurt
	silence  []byte
	sequence map[rtpStream]uint16
	sampled  map[rtpStream]time.Duration
	spurts   map[*event.Spurt]*capturedSpurt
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
func newCapture(f *file, codec audio.Codec, voice func(*event.Spurt) *audio.Spurt) *capture {
	c := &capture{
		out: pcapgo.NewWriter(f), buffer: gopacket.NewSerializeBuffer(), codec: codec, voice: voice,
		silence: codec.New().Encode(new(audio.Frame)), sequence: map[rtpStream]uint16{}, sampled: map[rtpStream]time.Duration{},
		spurts: map[*event.Spurt]*capturedSpurt{},
	}
	_ = c.out.WriteFileHeader(1<<16, layers.LinkTypeRaw)
	return c
}

func (c *capture) Handle(e event.Event) {
	switch e := e.(type) {
	case *event.Sent:
		payload, _ := e.Message.MarshalBinary()
		c.write(&e.Head, e.Message.Port(), payload)
	case *event.Talking:
		for old := range c.spurts {
			if old.Over && e.At > old.Start+old.Length+forwardedWithin {
				delete(c.spurts, old)
			}
		}
		c.spurts[e.Spurt] = &capturedSpurt{voice: c.voice(e.Spurt), packets: map[int][]byte{}}
	case *event.VoiceSent:
		spurt := c.spurts[e.Spurt]
		if spurt == nil {
			return
		}
		if e.Member != nil {
			spurt.packets[e.Frame] = c.packetise(e, spurt)
			delete(spurt.packets, e.Frame-int(forwardedWithin/audio.FrameTime))
		}
		c.write(&e.Head, mcptt.VoicePort, spurt.packets[e.Frame])
	}
}

func (c *capture) packetise(e *event.VoiceSent, spurt *capturedSpurt) []byte {
	stream := rtpStream{e.Call.SSRC(e.Member), direct(&e.Head)}
	if e.Spurt.Stray { // which the other members are not meant to get, and so must leave no gap in their stream
		stream.ssrc |= 1 << 31
	}
	c.sequence[stream]++
	// A spurt's opening packet is dated a frame before it, which may be before the last spurt's end.
	sampled := max(e.Spurt.Start+time.Duration(e.Frame)*audio.FrameTime, c.sampled[stream]+time.Millisecond)
	c.sampled[stream] = sampled
	packet := rtp.Packet{Payload: c.silence, Header: rtp.Header{
		Version: 2, Marker: len(spurt.packets) == 0, PayloadType: e.Call.Config.PayloadType(), SequenceNumber: c.sequence[stream],
		Timestamp: uint32(sampled / (time.Second / time.Duration(c.codec.Clock))), SSRC: stream.ssrc,
	}}
	if e.Frame != event.OpeningFrame {
		packet.Payload = bytes.Clone(spurt.voice.Next())
	}
	data, _ := packet.Marshal()
	return data
}

func (c *capture) write(e *event.Head, port uint16, payload []byte) {
	from, to, hops := event.ServerAddress, event.ServerAddress, uint8(64)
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
func serverPort(c *event.Call, port uint16) uint16 {
	if port < mcptt.VoicePort {
		return port
	}
	return c.Config.ServerPort + port - mcptt.VoicePort
}

func direct(e *event.Head) bool { return e.Call.Place(e.Member).Link == field.ProSe }

func directTo(e *event.Head) netip.Addr {
	if e.Call.Kind == mcptt.PrivateCall {
		for _, m := range e.Call.Members {
			if m != e.Member {
				return m.Address()
			}
		}
	}
	return e.Call.Multicast()
}
