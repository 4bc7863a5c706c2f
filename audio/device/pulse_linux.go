package device

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"net"
	"strings"
	"sync/atomic"
	"time"

	"github.com/jfreymuth/pulse/proto"
)

// The server converts from this rate, and from mono, to whatever its devices need.
const (
	pulseRate     = 48000
	pulseSecond   = 4 * pulseRate // bytes
	pulsePlayback = pulseSecond * 40 / 1000
	pulseFragment = pulseSecond * 10 / 1000
	pulsePoll     = 23 * time.Millisecond // out of step with any block size, so that errors average out
)

// Where a sound server runs it comes first: PortAudio reaches it through an ALSA plug-in, and after a long
// stall that pair can spin a whole core.
func init() { register(backend{name: "pulse", rank: 0, list: listPulse, open: openPulse}) }

// pulseLink speaks PulseAudio's protocol, which PipeWire serves too. It uses the library's lower layer:
// the upper one gives no stream positions, and can hang when the server dies.
type pulseLink struct {
	client  *proto.Client
	conn    net.Conn
	card    atomic.Pointer[Card] // set once both streams are prepared
	samples [chunk]float32
	bytes   [4 * chunk]byte
}

func connectPulse() (*pulseLink, []Info, error) {
	client, conn, err := proto.Connect("")
	if err != nil {
		return nil, nil, errors.New("no PulseAudio or PipeWire server is running")
	}
	p := &pulseLink{client: client, conn: conn}
	client.Callback = func(message any) { p.handle(message) }
	var (
		server  proto.GetServerInfoReply
		sinks   proto.GetSinkInfoListReply
		sources proto.GetSourceInfoListReply
	)
	name := proto.PropList{"application.name": proto.PropListString("ptt-tui")}
	if err := errors.Join(
		client.Request(&proto.SetClientName{Props: name}, &proto.SetClientNameReply{}),
		client.Request(&proto.GetServerInfo{}, &server),
		client.Request(&proto.GetSinkInfoList{}, &sinks),
		client.Request(&proto.GetSourceInfoList{}, &sources),
	); err != nil {
		p.close()
		return nil, nil, errors.New("the sound server does not answer")
	}
	var devices []Info
	for _, s := range sources {
		devices = append(devices, Info{Name: s.SourceName, Label: s.Device, Input: true, Default: s.SourceName == server.DefaultSourceName})
	}
	for _, s := range sinks {
		devices = append(devices, Info{Name: s.SinkName, Label: s.Device, Output: true, Default: s.SinkName == server.DefaultSinkName})
	}
	return p, devices, nil
}

func (p *pulseLink) close() { _ = p.conn.Close() }

func listPulse() ([]Info, error) {
	p, devices, err := connectPulse()
	if err == nil {
		p.close()
	}
	return devices, err
}

func openPulse(c *Card, o Options) (stop func(), err error) {
	p, devices, err := connectPulse()
	if err != nil {
		return nil, err
	}
	playback, err := p.createPlayback(c, devices, o.Output)
	if err != nil {
		p.close()
		return nil, err
	}
	var record proto.CreateRecordStreamReply
	if !o.NoInput {
		if err := p.createRecord(c, devices, o.Input, &record); err != nil {
			c.noMicrophone(err)
		}
	}
	p.play(c.ear, playback.StreamIndex, playback.Missing)
	p.card.Store(c)
	err = p.client.Request(&proto.CorkPlaybackStream{StreamIndex: playback.StreamIndex}, nil)
	if err == nil && c.mic != nil {
		err = p.client.Request(&proto.CorkRecordStream{StreamIndex: record.StreamIndex}, nil)
	}
	if err != nil {
		p.close()
		return nil, err
	}
	go p.locate(c, playback.StreamIndex, record.StreamIndex)
	return p.close, nil
}

var pulseSpec = proto.SampleSpec{Format: proto.FormatFloat32LE, Channels: 1, Rate: pulseRate}

// Neither stream may be moved to another device when its own is unplugged: its delay would change unseen.
func (p *pulseLink) createPlayback(c *Card, devices []Info, name string) (*proto.CreatePlaybackStreamReply, error) {
	sink, err := Choose(devices, name, false)
	if err != nil {
		return nil, err
	}
	c.prepareEarpiece(sink.Name, pulseRate, 1)
	reply := new(proto.CreatePlaybackStreamReply)
	return reply, p.client.Request(&proto.CreatePlaybackStream{
		SampleSpec: pulseSpec, ChannelMap: proto.ChannelMap{proto.ChannelMono}, SinkIndex: proto.Undefined, SinkName: sink.Name,
		BufferMaxLength: proto.Undefined, BufferTargetLength: pulsePlayback, BufferPrebufferLength: proto.Undefined,
		BufferMinimumRequest: pulseFragment / 2, ChannelVolumes: proto.ChannelVolumes{0x10000}, Corked: true, AdjustLatency: true, NoMove: true,
		Properties: proto.PropList{"media.name": proto.PropListString("earpiece")},
	}, reply)
}

func (p *pulseLink) createRecord(c *Card, devices []Info, name string, reply *proto.CreateRecordStreamReply) error {
	source, err := Choose(devices, name, true)
	if err != nil {
		return err
	}
	if name == "" && strings.HasSuffix(source.Name, ".monitor") { // the default when there is no microphone: the earpiece's own sound
		return errNoMicrophone
	}
	c.prepareMicrophone(source.Name, pulseRate, 1)
	if err := p.client.Request(&proto.CreateRecordStream{
		SampleSpec: pulseSpec, ChannelMap: proto.ChannelMap{proto.ChannelMono}, SourceIndex: proto.Undefined, SourceName: source.Name,
		BufferMaxLength: proto.Undefined, BufferFragSize: pulseFragment, DirectOnInputIndex: proto.Undefined,
		ChannelVolumes: proto.ChannelVolumes{0x10000}, Corked: true, AdjustLatency: true, NoMove: true,
		Properties: proto.PropList{"media.name": proto.PropListString("microphone")},
	}, reply); err != nil {
		return fmt.Errorf("the microphone %s is busy or cannot be used: %w", source.Name, err)
	}
	return nil
}

// handle runs on the connection's goroutine, which is this back end's callback.
func (p *pulseLink) handle(message any) {
	c := p.card.Load()
	if c == nil {
		return
	}
	defer c.survive()
	switch m := message.(type) {
	case *proto.Request:
		p.play(c.ear, m.StreamIndex, m.Length)
	case *proto.DataPacket:
		for data := m.Data; len(data) >= 4 && c.mic != nil; {
			samples := p.samples[:min(chunk, len(data)/4)]
			for i := range samples {
				samples[i], data = math.Float32frombits(binary.LittleEndian.Uint32(data)), data[4:]
			}
			c.mic.capture(samples)
		}
	case *proto.Underflow, *proto.Overflow:
		c.noteGap()
	}
}

func (p *pulseLink) play(ear *earpiece, stream, bytes uint32) {
	for frames := int(bytes / 4); frames > 0; frames -= chunk {
		samples := p.samples[:min(chunk, frames)]
		ear.fill(samples)
		for i, v := range samples {
			binary.LittleEndian.PutUint32(p.bytes[4*i:], math.Float32bits(v))
		}
		_ = p.client.Send(stream, p.bytes[:4*len(samples)]) // a dead server shows as a stalled stream
	}
}

// locate keeps asking where both streams are, until the connection ends.
func (p *pulseLink) locate(c *Card, playback, record uint32) {
	microseconds := func(v proto.Microseconds) time.Duration { return time.Duration(v) * time.Microsecond }
	bytes := func(n int64) time.Duration { return time.Duration(n) * time.Second / pulseSecond }
	// ask gives the middle of the exchange, which is about when the server looked.
	ask := func(request proto.RequestArgs, reply proto.Reply) (time.Duration, error) {
		before := c.now()
		err := p.client.Request(request, reply)
		return (before + c.now()) / 2, err
	}
	for ; ; time.Sleep(pulsePoll) {
		var out proto.GetPlaybackLatencyReply
		at, err := ask(&proto.GetPlaybackLatency{StreamIndex: playback}, &out)
		if err != nil && c.now()-time.Duration(c.ear.clock.seen.Load()) > stalled {
			return
		}
		if err == nil && out.Running {
			c.ear.clock.locate(out.ReadIndex/4, pulseRate, at+microseconds(out.Latency))
			c.ear.clock.delay.Store(int64(microseconds(out.Latency) + bytes(out.WriteIndex-out.ReadIndex)))
		}
		if c.mic == nil {
			continue
		}
		var in proto.GetRecordLatencyReply
		if at, err := ask(&proto.GetRecordLatency{StreamIndex: record}, &in); err == nil && in.Running {
			delay := microseconds(in.Latency) - microseconds(in.MonitorLatency)
			c.mic.clock.locate(in.WriteIndex/4, pulseRate, at-delay)
			c.mic.clock.delay.Store(int64(delay + bytes(in.WriteIndex-in.ReadIndex)))
		}
	}
}
